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

/// How many neighboring keys are compared at once, in place of the last steps of a bisection.
const BLOCK: usize = 16;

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
        bisect(0, self.items + 1, before)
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
        bisect(self.base, self.stride, before)
    }
}

impl Seeker {
    /// For each of some increasing targets, the number of `keys` that are less.
    ///
    /// Each stride is compared with all the targets at once, so only the end of the batch is a branch to guess.
    #[inline(always)]
    pub(super) fn counts<T: Copy + Ord>(&mut self, keys: &[T], targets: &[T; BATCH]) -> [usize; BATCH] {
        // The last bound keeps the number of strides within `u32`.
        let (start, stride) =
            (self.base, (self.stride / 2).max(BLOCK).max((keys.len() >> 31).next_power_of_two()));
        let mut strides = [0u32; BATCH];
        while let Some(&key) = keys.get(self.base + stride - 1).filter(|&&key| key < targets[BATCH - 1]) {
            for (strides, &target) in strides.iter_mut().zip(targets) {
                *strides += u32::from(key < target);
            }
            self.base += stride;
        }
        let mut counts = [0; BATCH];
        for (count, strides) in counts.iter_mut().zip(strides) {
            *count = start + strides as usize * stride;
        }
        narrow(keys, targets, &mut counts, stride);
        counts
    }
}

/// Makes each count exact, given that the number of keys less than its target lies from it to `span` past it.
///
/// The bisections go in step and without branches, so the processor runs them side by side.
#[inline(always)]
fn narrow<T: Copy + Ord>(keys: &[T], targets: &[T; BATCH], counts: &mut [usize; BATCH], mut span: usize) {
    let Some(last_block) = keys.len().checked_sub(BLOCK) else {
        *counts = targets.map(|target| keys.partition_point(|&key| key < target));
        return;
    };
    while span > BLOCK {
        span /= 2;
        for (count, &target) in counts.iter_mut().zip(targets) {
            let key = keys[(*count + span - 1).min(keys.len() - 1)];
            *count = select_unpredictable(key < target, *count + span, *count);
        }
    }
    for (count, &target) in counts.iter_mut().zip(targets) {
        let start = last_block.min(*count);
        let block = &keys[start..start + BLOCK];
        *count = start + block.iter().map(|&key| u32::from(key < target)).sum::<u32>() as usize;
    }
}

/// The number of indices that are `before` the one sought, which is among `unknown` values from `least` on.
#[inline(always)]
fn bisect(mut least: usize, mut unknown: usize, before: impl Fn(usize) -> bool) -> usize {
    while unknown > 1 {
        let half = unknown / 2;
        least = select_unpredictable(before(least + half - 1), least + half, least);
        unknown -= half;
    }
    least
}
