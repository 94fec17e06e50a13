//! Ordered and block.

use super::{BatchSearcher, MaybeSpan, spans};
use crate::algebra::kernel::{Dense, DenseRef, Shape};
use crate::algebra::operator::Gap;
use crate::algebra::position::{Position, Wide};

/// Pairs each interval of the shorter side with the nearest on the other that leaves the least gap allowed.
#[inline(never)]
pub(in crate::algebra::kernel) fn follow<P: Position, const N: usize>(
    a: &DenseRef<'_, P>,
    gap: Gap,
    b: &DenseRef<'_, P>,
    out: &mut Dense<P>,
    searcher: impl BatchSearcher<P, N>,
) {
    out.reset(Shape::Wide);
    let least = i128::from(gap.min()) + 1;
    let is_allowed = |end: P, start: P| (start.wide() - end.wide() - 1) as u64 <= gap.max();
    // Of the intervals that find the same partner, the nearest to it makes the minimal span. Dropping those that
    // are too near an end of the type to have one makes the targets exact.
    if a.size() <= b.size() {
        let fits = |right: &P| right.wide() + least <= P::max_value().wide();
        let kept = if a.rights.last().is_none_or(fits) { a.size() } else { a.rights.partition_point(fits) };
        let (a, b) = (a.slice(0..kept), b.slice(0..b.size()));
        let target = |right: P| P::wrap_wide(right.wide() + least);
        spans(a.rights, target, b.lefts, searcher, out, |i, j| {
            let (&start, &right) = b.lefts.get(j).zip(b.rights.get(j))?;
            // If the next interval of `a` reaches the same partner, its span lies inside this one.
            let is_nearest = a.rights.get(i + 1).is_none_or(|&next| target(next) > start);
            Some(MaybeSpan { left: a.lefts[i], right, keep: is_nearest & is_allowed(a.rights[i], start) })
        });
    } else {
        // The mirror image: each interval of `b` seeks the last one of `a` that ends early enough.
        let is_early = |left: &P| left.wide() - least < P::min_value().wide();
        let dropped =
            if b.lefts.first().is_some_and(is_early) { b.lefts.partition_point(is_early) } else { 0 };
        let (a, b) = (a.slice(0..a.size()), b.slice(dropped..b.size()));
        let target = |left: P| P::wrap_wide(left.wide() - least + 1);
        spans(b.lefts, target, a.rights, searcher, out, |j, count| {
            let i = count.wrapping_sub(1);
            let (&left, &end) = a.lefts.get(i).zip(a.rights.get(i))?;
            let is_nearest = b.lefts.get(j.wrapping_sub(1)).is_none_or(|&previous| target(previous) <= end);
            Some(MaybeSpan { left, right: b.rights[j], keep: is_nearest & is_allowed(end, b.lefts[j]) })
        });
    }
}
