//! Runs of searches in one sorted list, each at or past the one before.

use std::hint::select_unpredictable;

/// A way to make a run of searches.
pub(crate) trait Seek {
    /// Whether the searches are so many that [`Seeker::counts`] pays.
    const BATCHED: bool;

    fn new(items: usize, searches: usize) -> Self;

    /// The number of indices that are `before` the one sought. It must not decrease from call to call.
    fn count(&mut self, before: impl Fn(usize) -> bool) -> usize;
}

/// How many searches [`Seeker::counts`] makes at once.
pub(super) const BATCH: usize = 16;

/// Bisects the whole list for each search. It has nothing to set up, and never branches on the items.
pub(super) struct Bisector {
    items: usize,
}

impl Seek for Bisector {
    const BATCHED: bool = false;

    #[inline(always)]
    fn new(items: usize, _searches: usize) -> Self {
        Self { items }
    }

    #[inline(always)]
    fn count(&mut self, before: impl Fn(usize) -> bool) -> usize {
        let (mut count, mut unknown) = (0, self.items + 1);
        while unknown > 1 {
            let half = unknown / 2;
            count = select_unpredictable(before(count + half - 1), count + half, count);
            unknown -= half;
        }
        count
    }
}

/// Gallops in strides sized to the expected distance between searches, then bisects one stride.
///
/// m searches in n items take O(m log(n/m)) time. The next search starts from the stride and not from the answer,
/// so the processor overlaps the bisections and their cache misses.
#[derive(Clone, Debug)]
pub(crate) struct Seeker {
    items: usize,
    base: usize,
    stride: usize,
}

impl Seek for Seeker {
    const BATCHED: bool = true;

    #[inline]
    fn new(items: usize, searches: usize) -> Self {
        // A power of two near the quotient, without dividing.
        let log_ratio = (searches | 1).leading_zeros().saturating_sub(items.leading_zeros());
        Self { items, base: 0, stride: 1 << log_ratio.max(2) }
    }

    #[inline]
    fn count(&mut self, before: impl Fn(usize) -> bool) -> usize {
        let before = |index: usize| index < self.items && before(index);
        while before(self.base + self.stride - 1) {
            self.base += self.stride;
        }
        let (mut count, mut half) = (self.base, self.stride / 2);
        while half > 0 {
            count = select_unpredictable(before(count + half - 1), count + half, count);
            half /= 2;
        }
        count
    }
}

impl Seeker {
    /// For each of some increasing targets, the number of indices that are `before` it.
    ///
    /// The bisections go in step and without branches, so the processor runs them side by side.
    #[inline]
    pub(super) fn counts<T: Copy>(
        &mut self,
        targets: &[T; BATCH],
        before: impl Fn(usize, T) -> bool,
    ) -> [usize; BATCH] {
        let (mut counts, mut end) = ([self.base; BATCH], self.base);
        while end < self.items && before(end, targets[BATCH - 1]) {
            end += self.stride * BATCH / 2;
        }
        // Each count lies from its present value to `unknown - 1` past it.
        let mut unknown = end.min(self.items) - self.base + 1;
        while unknown > 1 {
            let half = unknown / 2;
            for (count, &target) in counts.iter_mut().zip(targets) {
                *count = select_unpredictable(before(*count + half - 1, target), *count + half, *count);
            }
            unknown -= half;
        }
        self.base = counts[BATCH - 1];
        counts
    }
}
