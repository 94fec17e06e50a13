//! The kernels for any position type and CPU.
//!
//! On operands of like size they merge without a branch on positions. Otherwise the shorter searches the longer.

mod filters;
mod follow;
mod merges;

pub(super) use filters::{filter, max_width};
pub(super) use follow::follow;
pub(super) use merges::{insert, meet_by_merging, meet_by_seeking, merge};

use super::search::{SearchBatch, stride};
use super::{Dense, DenseRef};
use crate::algebra::position::Position;

/// Answers a batch of at most `N` searches: for each target, how many keys are less.
pub(super) trait BatchSearcher<P, const N: usize>:
    Fn(&SearchBatch<'_, P>, &mut [usize; N]) + Copy
{
}

impl<P, const N: usize, F: Fn(&SearchBatch<'_, P>, &mut [usize; N]) + Copy> BatchSearcher<P, N> for F {}

/// Searches in one list, a batch after another.
struct Searches<'a, P, const N: usize> {
    keys: &'a [P],
    from: usize,
    stride: usize,
    targets: [P; N],
    counts: [usize; N],
}

impl<'a, P: Position, const N: usize> Searches<'a, P, N> {
    #[inline(always)]
    fn new(keys: &'a [P], searches: usize) -> Self {
        Self { keys, from: 0, stride: stride(keys.len(), searches), targets: [P::zero(); N], counts: [0; N] }
    }

    /// For each of 1 to `N` ends, how many keys are less than its target.
    #[inline(always)]
    fn count(&mut self, ends: &[P], target: impl Fn(P) -> P, searcher: impl BatchSearcher<P, N>) -> &[usize] {
        let size = ends.len().clamp(1, N);
        for (slot, &end) in self.targets.iter_mut().zip(ends) {
            *slot = target(end);
        }
        let Self { keys, from, stride, .. } = *self;
        searcher(&SearchBatch { keys, targets: &self.targets[..size], from, stride }, &mut self.counts);
        self.from = self.counts[size - 1];
        &self.counts[..size]
    }
}

/// A candidate for the result. `keep` is a value, where an `Option` would cost a branch.
struct MaybeSpan<P> {
    left: P,
    right: P,
    keep: bool,
}

/// For each of `ends`, counts the keys less than its target, and appends the span that its index and that count give.
#[inline(always)]
fn spans<P: Position, const N: usize>(
    ends: &[P],
    target: impl Fn(P) -> P,
    keys: &[P],
    searcher: impl BatchSearcher<P, N>,
    out: &mut Dense<P>,
    span: impl Fn(usize, usize) -> Option<MaybeSpan<P>>,
) {
    let mut searches = Searches::new(keys, ends.len());
    if N == 1 {
        // For a single span, the branch costs less than writing it and taking it back.
        for (index, &end) in ends.iter().enumerate() {
            if let Some(MaybeSpan { left, right, keep: true }) =
                span(index, searches.count(&[end], &target, searcher)[0])
            {
                out.lefts.push(left);
                if !out.is_points() {
                    out.rights.push(right);
                }
            }
        }
        return;
    }
    let (mut lefts, mut rights) = ([P::zero(); N], [P::zero(); N]);
    for (number, chunk) in ends.chunks(N).enumerate() {
        // Every span is written and only some are counted, since whether one is kept cannot be predicted.
        let mut kept = 0;
        for (index, &count) in searches.count(chunk, &target, searcher).iter().enumerate() {
            if let Some(MaybeSpan { left, right, keep }) = span(number * N + index, count) {
                // `kept` is below `N` here. The remainder tells the compiler so, in place of a bounds check.
                (lefts[kept % N], rights[kept % N]) = (left, right);
                kept += usize::from(keep);
            }
        }
        out.append_all(DenseRef::of(&lefts[..kept], &rights[..kept], out.shape));
    }
}
