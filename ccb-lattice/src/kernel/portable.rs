//! The kernels for any position type and CPU. Each walks the shorter operand and seeks in the longer.

use super::seeker::{Batch, stride};
use super::{Filter, Relation, Seek, Seeker};
use crate::interval::Interval;
use crate::kernel::{Dense, DenseRef, Shape};
use crate::operator::Gap;
use crate::position::{Position, Wide};

/// Merges two increasing slices onto `out`, keeping one of each tie.
#[inline(never)]
pub(super) fn merge<P: Position>(a: &[P], b: &[P], out: &mut Vec<P>) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    out.reserve(a.len() + b.len());
    let (mut i, mut j) = (0, 0);
    if long.len() / 8 > short.len() {
        let mut seeker = Seeker::new(long.len(), short.len());
        for &next in short {
            let below = seeker.count(|index| long[index] < next);
            out.extend_from_slice(&long[j..below]);
            out.push(next);
            j = below + usize::from(long.get(below) == Some(&next));
        }
    } else {
        while let (Some(&x), Some(&y)) = (short.get(i), long.get(j)) {
            out.push(x.min(y));
            i += usize::from(x <= y);
            j += usize::from(y <= x);
        }
        out.extend_from_slice(&short[i..]);
    }
    out.extend_from_slice(&long[j..]);
}

/// Finds the earliest end of a span, then the latest start for that end, and goes on from just past that start.
#[inline(never)]
pub(super) fn meet<P: Position, S: Seek>(a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
    out.reset(Shape::Wide);
    let searches = a.size().min(b.size());
    let (mut a_ends, mut b_ends) = (S::new(a.size(), searches), S::new(b.size(), searches));
    let (mut i, mut j) = (0, 0);
    while let (Some(&a_right), Some(&b_right)) = (a.rights.get(i), b.rights.get(j)) {
        if a_right < b_right {
            i = last_up_to(b_right, i, a.rights, &mut a_ends);
        } else {
            j = last_up_to(a_right, j, b.rights, &mut b_ends);
        }
        let (a_left, b_left) = (a.lefts[i], b.lefts[j]);
        out.append(Interval::of(a_left.min(b_left), a_right.max(b_right)));
        i += usize::from(a_left <= b_left);
        j += usize::from(b_left <= a_left);
    }
}

/// The index of the last of `ends` that is at most `limit`, given that the one at `from` is.
#[inline(always)]
fn last_up_to<P: Position>(limit: P, from: usize, ends: &[P], seeker: &mut impl Seek) -> usize {
    if ends.get(from + 1).is_none_or(|&next| next > limit) {
        from
    } else {
        seeker.count(|index| ends[index] <= limit) - 1
    }
}

/// Pairs each interval of the shorter side with the nearest on the other that leaves the least gap allowed.
#[inline(never)]
pub(super) fn follow<P: Position, const N: usize>(
    a: &DenseRef<'_, P>,
    gap: Gap,
    b: &DenseRef<'_, P>,
    out: &mut Dense<P>,
    counts: impl Fn(&Batch<'_, P, N>) -> [usize; N],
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
        spans(a.rights, target, b.lefts, counts, out, |i, j| {
            let (&start, &right) = b.lefts.get(j).zip(b.rights.get(j))?;
            let is_nearest = a.rights.get(i + 1).is_none_or(|&next| target(next) > start);
            Some(Candidate { left: a.lefts[i], right, keep: is_nearest & is_allowed(a.rights[i], start) })
        });
    } else {
        let is_early = |left: &P| left.wide() - least < P::min_value().wide();
        let dropped =
            if b.lefts.first().is_some_and(is_early) { b.lefts.partition_point(is_early) } else { 0 };
        let (a, b) = (a.slice(0..a.size()), b.slice(dropped..b.size()));
        let target = |left: P| P::wrap_wide(left.wide() - least + 1);
        spans(b.lefts, target, a.rights, counts, out, |j, count| {
            let i = count.wrapping_sub(1);
            let (&left, &end) = a.lefts.get(i).zip(a.rights.get(i))?;
            let is_nearest = b.lefts.get(j.wrapping_sub(1)).is_none_or(|&previous| target(previous) <= end);
            Some(Candidate { left, right: b.rights[j], keep: is_nearest & is_allowed(end, b.lefts[j]) })
        });
    }
}

struct Candidate<P> {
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
    counts: impl Fn(&Batch<'_, P, N>) -> [usize; N],
    out: &mut Dense<P>,
    span: impl Fn(usize, usize) -> Option<Candidate<P>>,
) {
    let (mut from, stride) = (0, stride(keys.len(), ends.len()));
    for (number, chunk) in ends.chunks(N).enumerate() {
        let padded = |_| std::array::from_fn(|index| chunk[index.min(chunk.len() - 1)]);
        let targets = <[P; N]>::try_from(chunk).unwrap_or_else(padded).map(&target);
        let counts = counts(&Batch { keys, targets, from, stride });
        from = counts[N - 1];
        // For a single span, the branch costs less than writing it and taking it back.
        if N == 1 {
            if let Some(Candidate { left, right, keep: true }) = span(number, from) {
                out.lefts.push(left);
                out.rights.push(right);
            }
            continue;
        }
        // Every span is written and only some are counted, since whether one is kept cannot be predicted.
        let (mut lefts, mut rights, mut kept) = (targets, targets, 0);
        for (index, &count) in counts[..chunk.len()].iter().enumerate() {
            if let Some(Candidate { left, right, keep }) = span(number * N + index, count) {
                (lefts[kept % N], rights[kept % N]) = (left, right);
                kept += usize::from(keep);
            }
        }
        let size = out.size() + kept;
        for (ends, written) in [(&mut out.lefts, lefts), (&mut out.rights, rights)] {
            ends.extend_from_slice(&written);
            ends.truncate(size);
        }
    }
}

#[inline(never)]
pub(super) fn filter<P: Position, S: Seek>(
    filter: Filter,
    a: &DenseRef<'_, P>,
    b: &DenseRef<'_, P>,
    out: &mut Dense<P>,
) {
    out.reset(a.shape);
    let keep = filter.keep;
    match filter.relation {
        Relation::Contains => sweep::<P, S>(keep, a, b, out, Covering(|_, _| true)),
        Relation::StrictlyContains => sweep::<P, S>(keep, a, b, out, Covering(|a, b| a != b)),
        Relation::Equals => sweep::<P, S>(keep, a, b, out, Covering(|a, b| a == b)),
        Relation::Inside => sweep::<P, S>(keep, a, b, out, Inside),
        Relation::Reaches(reach) => sweep::<P, S>(keep, a, b, out, Reaching(i128::from(reach))),
    }
}

/// A relation that holds between an interval and a stretch of an antichain, whichever side the interval is on.
trait Stretch<P> {
    /// Whether `a` is too far left to be related to `b` or to anything after it.
    fn too_early(&self, a: Interval<P>, b: Interval<P>) -> bool;

    /// Whether `a` is too far right to be related to `b` or to anything before it.
    fn too_late(&self, a: Interval<P>, b: Interval<P>) -> bool;

    /// A further test, whose answer is the same throughout a stretch.
    fn accepts(&self, _a: Interval<P>, _b: Interval<P>) -> bool {
        true
    }
}

struct Covering<F>(F);
struct Inside;
struct Reaching(i128);

impl<P: Position, F: Fn(Interval<P>, Interval<P>) -> bool> Stretch<P> for Covering<F> {
    fn too_early(&self, a: Interval<P>, b: Interval<P>) -> bool {
        a.right() < b.right()
    }

    fn too_late(&self, a: Interval<P>, b: Interval<P>) -> bool {
        a.left() > b.left()
    }

    // In antichains, two equal intervals are each other's whole stretch.
    fn accepts(&self, a: Interval<P>, b: Interval<P>) -> bool {
        self.0(a, b)
    }
}

impl<P: Position> Stretch<P> for Inside {
    fn too_early(&self, a: Interval<P>, b: Interval<P>) -> bool {
        a.left() < b.left()
    }

    fn too_late(&self, a: Interval<P>, b: Interval<P>) -> bool {
        a.right() > b.right()
    }
}

impl<P: Position> Stretch<P> for Reaching {
    fn too_early(&self, a: Interval<P>, b: Interval<P>) -> bool {
        a.right().wide() + self.0 < b.left().wide()
    }

    fn too_late(&self, a: Interval<P>, b: Interval<P>) -> bool {
        a.left().wide() > b.right().wide() + self.0
    }
}

fn sweep<P: Position, S: Seek>(
    keep: bool,
    a: &DenseRef<'_, P>,
    b: &DenseRef<'_, P>,
    out: &mut Dense<P>,
    stretch: impl Stretch<P>,
) {
    let at = |side: &DenseRef<'_, P>, index: usize| Interval::of(side.lefts[index], side.rights[index]);
    if a.size() / 4 <= b.size() {
        let mut seeker = S::new(b.size(), a.size());
        for interval in a {
            let first = b.get(seeker.count(|index| stretch.too_late(interval, at(b, index))));
            let related = |other| !stretch.too_early(interval, other) && stretch.accepts(interval, other);
            if first.is_some_and(related) == keep {
                out.append(interval);
            }
        }
        return;
    }
    let (mut starts, mut ends) = (S::new(a.size(), b.size()), S::new(a.size(), b.size()));
    let mut settled = 0;
    for other in b {
        let start = starts.count(|index| stretch.too_early(at(a, index), other)).max(settled);
        let end = ends.count(|index| !stretch.too_late(at(a, index), other));
        if start < end && stretch.accepts(at(a, start), other) {
            out.append_all(a.slice(if keep { start..end } else { settled..start }));
            settled = end;
        }
    }
    if !keep {
        out.append_all(a.slice(settled..a.size()));
    }
}

#[inline(never)]
pub(super) fn max_width<P: Position>(width: u64, a: &DenseRef<'_, P>, out: &mut Dense<P>) {
    out.reset(Shape::Wide);
    a.intervals()
        .filter(|interval| interval.width() <= u128::from(width))
        .for_each(|interval| out.append(interval));
}
