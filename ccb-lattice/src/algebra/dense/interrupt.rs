//! Stopping an operator in the middle of its work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The clock is read once in this many units of work. A unit is about one interval, and takes 0.1 to 20 ns.
const WORK_BETWEEN_CHECKS: usize = 1 << 16;

/// Why work was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Deadline,
    Cancelled,
}

/// When to stop. The default is never.
#[derive(Clone, Debug, Default)]
pub(crate) struct StopCondition {
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancellation: Option<Arc<AtomicBool>>,
}

impl StopCondition {
    #[inline]
    pub(crate) fn is_set(&self) -> bool {
        self.deadline.is_some() || self.cancellation.is_some()
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), Stop> {
        if self.cancellation.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stop::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Deadline)
        } else {
            Ok(())
        }
    }
}

/// Counts a workspace's work, and checks a [`StopCondition`] now and then.
///
/// Operators cannot fail. Once it has stopped they return at once with some valid antichain, which means nothing. So
/// whoever [arms](Self::arm) it must ask for the [`outcome`](Self::outcome) before using a result.
#[derive(Clone, Debug, Default)]
pub(crate) struct Interrupt {
    condition: StopCondition,
    /// The work that may be done before the next check. It is 0 once stopped.
    allowance: usize,
    stop: Option<Stop>,
}

impl Interrupt {
    /// Starts to watch `condition`, and forgets an earlier stop.
    #[inline]
    pub(crate) fn arm(&mut self, condition: &StopCondition) {
        if condition.is_set() || self.condition.is_set() {
            *self = Self { condition: condition.clone(), allowance: WORK_BETWEEN_CHECKS, stop: None };
        }
    }

    #[inline]
    pub(crate) fn outcome(&self) -> Result<(), Stop> {
        self.stop.map_or(Ok(()), Err)
    }

    /// Counts `work` that is about to be done, and says whether to stop in place of doing it.
    #[inline(always)]
    pub(crate) fn stops_before(&mut self, work: usize) -> bool {
        if work < self.allowance {
            self.allowance -= work;
            return false;
        }
        self.check()
    }

    #[cold]
    fn check(&mut self) -> bool {
        self.stop = self.stop.or_else(|| self.condition.check().err());
        self.allowance = match self.stop {
            Some(_) => 0,
            None if self.condition.is_set() => WORK_BETWEEN_CHECKS,
            None => usize::MAX,
        };
        self.stop.is_some()
    }

    /// Sorts `items`, or empties them if it is stopped meanwhile.
    pub(crate) fn sort_by_key<T, K: Ord>(&mut self, items: &mut Vec<T>, key: impl Fn(&T) -> K + Copy) {
        self.sort_from(items, 0, key);
    }

    /// Sorts the items from index `start` on, or removes them if it is stopped meanwhile.
    pub(crate) fn sort_from<T, K: Ord>(
        &mut self,
        items: &mut Vec<T>,
        start: usize,
        key: impl Fn(&T) -> K + Copy,
    ) {
        if self.sort_part(&mut items[start..], key).is_none() {
            items.truncate(start);
        }
    }

    /// The standard sort cannot be stopped. So a long list is first split as in quicksort, until the parts are short.
    fn sort_part<T, K: Ord>(&mut self, mut items: &mut [T], key: impl Fn(&T) -> K + Copy) -> Option<()> {
        const SHORT: usize = 1 << 15;
        while items.len() > SHORT && self.condition.is_set() {
            // The median of a sample that is spread over the list keeps the parts even.
            let mut sample: [K; 63] =
                std::array::from_fn(|index| key(&items[(items.len() / 63) * index + index]));
            sample.sort_unstable();
            let (pivot, mut less, mut greater, mut next) = (&sample[31], 0, items.len(), 0);
            // A three-way partition, so that many equal keys cannot keep a part from shrinking.
            while next < greater {
                (!self.stops_before(1)).then_some(())?;
                match key(&items[next]).cmp(pivot) {
                    std::cmp::Ordering::Less => {
                        items.swap(less, next);
                        (less, next) = (less + 1, next + 1);
                    }
                    std::cmp::Ordering::Equal => next += 1,
                    std::cmp::Ordering::Greater => {
                        greater -= 1;
                        items.swap(next, greater);
                    }
                }
            }
            // Only the shorter part is sorted by recursion, which keeps the stack shallow.
            let (front, back) = items.split_at_mut(greater);
            let (front, back) = (&mut front[..less], back);
            let (shorter, longer) = if front.len() < back.len() { (front, back) } else { (back, front) };
            self.sort_part(shorter, key)?;
            items = longer;
        }
        (!self.stops_before(2 * items.len())).then(|| items.sort_unstable_by_key(key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_is_sorted_or_emptied() {
        let flag = Arc::new(AtomicBool::new(false));
        let mut interrupt = Interrupt::default();
        interrupt.arm(&StopCondition { deadline: None, cancellation: Some(Arc::clone(&flag)) });
        for distinct in [1, 7, u32::MAX] {
            let mut items =
                Vec::from_iter((0..100_000u32).map(|index| index.wrapping_mul(0x9e37_79b9) % distinct));
            let mut want = items.clone();
            want.sort_unstable();
            interrupt.sort_by_key(&mut items, |&item| item);
            assert!(items == want && interrupt.outcome().is_ok());
        }
        flag.store(true, Ordering::Relaxed);
        let mut items = Vec::from_iter((0..100_000).rev());
        interrupt.sort_by_key(&mut items, |&item| item);
        assert!(items.is_empty() && interrupt.outcome() == Err(Stop::Cancelled));
    }
}
