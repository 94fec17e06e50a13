//! The earliest of some counted times.

mod forest;
mod list;

use alloc::vec::Vec;
use core::fmt;

use forest::Forest;
use list::List;
use order_core::{Dual, Poset};

use crate::error::or_panic;
use crate::{Antichain, Antichains, Error};

/// A count for each time, and the **minimal** times whose count is positive.
///
/// This is what a dataflow tracks progress with, and it agrees with timely's `MutableAntichain`. `P` is
/// the order of the times, with no `Dual`. `Ord` serves only to look them up, and need not agree with it.
///
/// ```
/// use antichain::Frontier;
/// use order_core::natural;
///
/// let mut frontier = Frontier::new((natural(), natural()));
/// assert_eq!(frontier.update([((0, 0), 2), ((0, 1), 1), ((1, 0), 1)]), [((0, 0), 1)]);
/// assert_eq!(frontier.update([((0, 0), -1)]), []); // one is still outstanding
/// assert_eq!(frontier.update([((0, 0), -1)]), [((0, 0), -1), ((0, 1), 1), ((1, 0), 1)]);
/// assert!(frontier.less_equal(&(1, 5)) && !frontier.less_equal(&(0, 0)));
/// ```
#[doc(alias = "MutableAntichain")]
#[derive(Clone, Debug)]
pub struct Frontier<P: Poset> {
    antichains: Antichains<Dual<P>>,
    counts: Counts<P::Element>,
    minima: Antichain<P::Element>,
    /// The updates that are being applied, and then the changes that they made.
    batch: Vec<(P::Element, i64)>,
}

/// Each count is wider than a change, so that no sum overflows.
#[derive(Clone)]
enum Counts<T> {
    Few(List<T>),
    Many(Forest<T>),
}

impl<T: fmt::Debug> fmt::Debug for Counts<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Few(list) => list.fmt(f),
            Self::Many(forest) => forest.fmt(f),
        }
    }
}

impl<P: Poset<Element: Ord + Clone>> Frontier<P> {
    /// A frontier in which every count is zero.
    pub fn new(times: P) -> Self {
        let antichains = Antichains::new(Dual(times));
        let minima = Antichain::new();
        Self { antichains, counts: Counts::Few(List::new([], &minima)), minima, batch: Vec::new() }
    }

    /// The minimal times whose count is positive: an antichain of `Dual<P>`.
    pub fn antichain(&self) -> &Antichain<P::Element> {
        &self.minima
    }

    /// The sum of the updates to `time`. It may be negative, if a decrement overtook its increment.
    pub fn count(&self, time: &P::Element) -> i128 {
        match &self.counts {
            Counts::Few(list) => list.count(time),
            Counts::Many(forest) => forest.count(time),
        }
    }

    /// Whether some time of the frontier is at or before `time`, so that it may still occur.
    pub fn less_equal(&self, time: &P::Element) -> bool {
        self.antichains.dominates(&self.minima, time)
    }

    /// Whether some time of the frontier is strictly before `time`.
    pub fn less_than(&self, time: &P::Element) -> bool {
        self.antichains.strictly_dominates(&self.minima, time)
    }

    /// Adds to the counts, and returns the net changes to the frontier, sorted by time.
    ///
    /// A time that joined has 1, and one that left has −1, so the changes can update another frontier.
    /// Each update takes a look-up and a scan of the frontier. When a time leaves, only some of those after it
    /// are looked at. On a total order with n counts, that is O(log n) amortized time in all.
    ///
    /// # Panics
    ///
    /// If a time is not an element of the poset. See [`try_update`](Self::try_update).
    #[doc(alias = "update_iter")]
    #[inline]
    #[track_caller]
    pub fn update(&mut self, updates: impl IntoIterator<Item = (P::Element, i64)>) -> &[(P::Element, i64)] {
        or_panic(self.try_update(updates))
    }

    /// [`update`](Self::update), for times that may lie outside the poset.
    ///
    /// # Errors
    ///
    /// [`Error::NotAnElement`], for the first such time. No update is then applied.
    #[inline]
    pub fn try_update(
        &mut self,
        updates: impl IntoIterator<Item = (P::Element, i64)>,
    ) -> Result<&[(P::Element, i64)], Error> {
        self.batch.clear();
        self.batch.extend(updates);
        if let Some(index) = self.batch.iter().position(|(time, _)| !self.antichains.order().is_element(time))
        {
            return Err(Error::NotAnElement { index });
        }
        self.apply_batch();
        Ok(&self.batch)
    }

    /// Replaces the updates in `batch` by the changes that they make.
    fn apply_batch(&mut self) {
        let mut updates = self.batch.drain(..);
        let mut may_move = false;
        if let Counts::Few(list) = &mut self.counts {
            while !list.is_full()
                && let Some((time, change)) = updates.next()
            {
                may_move |= list.add(time, change, |time| self.antichains.dominates(&self.minima, time));
            }
            if updates.len() == 0 {
                drop(updates);
                if may_move {
                    list.settle(&self.antichains, &mut self.minima, &mut self.batch);
                }
                return;
            }
            let forest = Forest::new(list.drain(), &self.minima);
            self.counts = Counts::Many(forest);
        }
        let Counts::Many(forest) = &mut self.counts else { return };
        updates.for_each(|(time, change)| forest.add(time, change));
        if forest.is_stale() {
            // A root whose count is zero is dropped here, unseen by `settle`.
            (*forest, may_move) = (Forest::new(forest.drain(), &self.minima), true);
        }
        may_move |= forest.settle(self.antichains.order());
        let minima = may_move.then(|| self.antichains.sorted(forest.minima().cloned().collect()));
        if forest.len() <= list::CAPACITY / 2 {
            let list = List::new(forest.drain(), minima.as_ref().unwrap_or(&self.minima));
            self.counts = Counts::Few(list);
        }
        if let Some(minima) = minima {
            self.advance_to(minima);
        }
    }

    fn advance_to(&mut self, minima: Antichain<P::Element>) {
        self.batch.extend(minima.iter().map(|time| (time.clone(), 1)));
        self.batch.extend(core::mem::replace(&mut self.minima, minima).into_iter().map(|time| (time, -1)));
        self.batch.sort_by(|a, b| a.0.cmp(&b.0));
        self.batch.dedup_by(|next, kept| {
            let stays = next.0 == kept.0;
            kept.1 += i64::from(stays) * next.1;
            stays
        });
        self.batch.retain(|&(_, change)| change != 0);
    }
}

impl<P: Poset<Element: Ord + Clone> + Default> Default for Frontier<P> {
    fn default() -> Self {
        Self::new(P::default())
    }
}
