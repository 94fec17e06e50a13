//! Runs of searches in one sorted list, each at or past the one before.

use std::hint::select_unpredictable;

/// A way to make searches one after another.
pub(crate) trait Seek {
    fn new(items: usize, searches: usize) -> Self;

    /// The partition point: how many indices, from 0 on, are `before` the one sought. It must not decrease from call to
    /// call.
    fn count(&mut self, before: impl Fn(usize) -> bool) -> usize;
}

/// Bisects the whole list for each search. It has nothing to set up, and never branches on the items.
pub(super) struct BinarySearch {
    items: usize,
}

impl Seek for BinarySearch {
    #[inline(always)]
    fn new(items: usize, _searches: usize) -> Self {
        Self { items }
    }

    #[inline(always)]
    fn count(&mut self, before: impl Fn(usize) -> bool) -> usize {
        let (unknown, quarter) = (self.items + 1, (self.items + 1) / 4);
        if quarter < 2 {
            return bisect(0, unknown, before);
        }
        // Three reads at once, so that their cache misses overlap.
        let quarters = usize::from(before(quarter - 1))
            + usize::from(before(2 * quarter - 1))
            + usize::from(before(3 * quarter - 1));
        bisect(quarters * quarter, unknown - 3 * quarter, before)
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
    #[inline]
    fn new(items: usize, searches: usize) -> Self {
        Self { items, base: 0, stride: stride(items, searches) }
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

/// How many searches are best made at once.
pub(crate) const BATCH: usize = 64;

/// Searches to be made at once: for each target, how many keys are less?
#[derive(Clone, Copy)]
pub(super) struct SearchBatch<'a, P> {
    pub(super) keys: &'a [P],
    /// The values sought. There is at least one, and they do not decrease.
    pub(super) targets: &'a [P],
    /// A lower bound on every answer.
    pub(super) from: usize,
    /// A power of two near the expected distance between two successive answers.
    pub(super) stride: usize,
}

impl<P: Copy + Ord> SearchBatch<'_, P> {
    /// Answers in whichever way suits the stride.
    pub(super) fn count(&self, counts: &mut [usize; BATCH]) {
        if self.stride <= LEAST_STRIDE { self.merge(counts) } else { self.gallop(counts) }
    }

    /// Compares four targets with four keys at a step, and passes those of each that are settled.
    fn merge(&self, counts: &mut [usize; BATCH]) {
        let (Self { keys, targets, .. }, mut i, mut j) = (*self, 0, self.from);
        let counts = &mut counts[..targets.len()];
        while let (Some(four_targets), Some(four_keys)) =
            (targets[i..].first_chunk::<4>(), keys[j..].first_chunk::<4>())
        {
            let less = four_targets
                .map(|target| four_keys.iter().map(|&key| usize::from(key < target)).sum::<usize>());
            // All four counts are written, but only a target up to the last of these keys is settled. The others are
            // overwritten in a later step, which saves a branch.
            counts[i..i + 4].copy_from_slice(&less.map(|less| j + less));
            i += four_targets.iter().map(|&target| usize::from(target <= four_keys[3])).sum::<usize>();
            j += less[3];
        }
        for (count, &target) in counts[i..].iter_mut().zip(&targets[i..]) {
            j += keys[j..].iter().take_while(|&&key| key < target).count();
            *count = j;
        }
    }

    /// The bisections go in step and without branches, so the processor runs them side by side.
    pub(super) fn gallop(&self, counts: &mut [usize; BATCH]) {
        const GROUP: usize = 16;
        let (Self { keys, targets, stride, .. }, mut from) = (*self, self.from);
        for (chunk, group) in targets.chunks(GROUP).zip(counts.as_chunks_mut::<GROUP>().0) {
            let padded = |_| std::array::from_fn(|index| chunk[index.min(chunk.len() - 1)]);
            let targets = <[P; GROUP]>::try_from(chunk).unwrap_or_else(padded);
            let (mut counts, mut end) = ([from; GROUP], from);
            // Gallop past the greatest target of the group, which bounds all of its answers.
            while keys.get(end).is_some_and(|&key| key < targets[GROUP - 1]) {
                end += stride * GROUP / 2;
            }
            // Each count lies from its present value to `unknown - 1` past it.
            let mut unknown = end.min(keys.len()) - from + 1;
            while unknown > 1 {
                let half = unknown / 2;
                for (count, target) in counts.iter_mut().zip(targets) {
                    *count = select_unpredictable(keys[*count + half - 1] < target, *count + half, *count);
                }
                unknown -= half;
            }
            (from, *group) = (counts[GROUP - 1], counts);
        }
    }
}

const LEAST_STRIDE: usize = 4;

/// A power of two near `items / searches`, without dividing.
#[inline(always)]
pub(super) fn stride(items: usize, searches: usize) -> usize {
    // The difference of the leading zeros is the difference of the logarithms.
    LEAST_STRIDE.max(1 << (searches | 1).leading_zeros().saturating_sub(items.leading_zeros()))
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
