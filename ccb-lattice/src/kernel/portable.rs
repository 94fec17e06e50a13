//! The kernels for any position type and CPU. Each walks the shorter operand and seeks in the longer.

use super::{Filter, Relation, Seeker};
use crate::dense::{Dense, DenseRef, Shape};
use crate::interval::Interval;
use crate::operator::Gap;
use crate::position::{Position, Wide};

/// Merges two increasing slices onto `out`, keeping one of each tie.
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
pub(super) fn meet<P: Position>(a: DenseRef<'_, P>, b: DenseRef<'_, P>, out: &mut Dense<P>) {
    out.reset(Shape::Wide);
    let searches = a.size().min(b.size());
    let (mut a_ends, mut b_ends) = (Seeker::new(a.size(), searches), Seeker::new(b.size(), searches));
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
#[inline]
fn last_up_to<P: Position>(limit: P, from: usize, ends: &[P], seeker: &mut Seeker) -> usize {
    if ends.get(from + 1).is_none_or(|&next| next > limit) {
        from
    } else {
        seeker.count(|index| ends[index] <= limit) - 1
    }
}

/// Pairs each interval of the shorter side with the nearest on the other that leaves the least gap allowed.
pub(super) fn follow<P: Position>(a: DenseRef<'_, P>, gap: Gap, b: DenseRef<'_, P>, out: &mut Dense<P>) {
    out.reset(Shape::Wide);
    let (least, most) = (i128::from(gap.min()) + 1, i128::from(gap.max()) + 1);
    let mut pair = |first: Interval<P>, second: Interval<P>| {
        if second.left().wide() - first.right().wide() <= most {
            out.append_minimal(Interval::of(first.left(), second.right()));
        }
    };
    if a.size() <= b.size() {
        let mut seeker = Seeker::new(b.size(), a.size());
        for first in a {
            let Some(earliest) = P::from_wide(first.right().wide() + least) else { break };
            let Some(second) = b.get(seeker.count(|index| b.lefts[index] < earliest)) else { break };
            pair(first, second);
        }
    } else {
        let mut seeker = Seeker::new(a.size(), b.size());
        for second in b {
            let Some(latest) = P::from_wide(second.left().wide() - least) else { continue };
            let Some(first) = a.get(seeker.count(|index| a.rights[index] <= latest).wrapping_sub(1)) else {
                continue;
            };
            pair(first, second);
        }
    }
}

pub(super) fn filter<P: Position>(
    filter: Filter,
    a: DenseRef<'_, P>,
    b: DenseRef<'_, P>,
    out: &mut Dense<P>,
) {
    out.reset(a.shape);
    let keep = filter.keep;
    match filter.relation {
        Relation::Contains => sweep(keep, a, b, out, Covering(|_, _| true)),
        Relation::StrictlyContains => sweep(keep, a, b, out, Covering(|a, b| a != b)),
        Relation::Equals => sweep(keep, a, b, out, Covering(|a, b| a == b)),
        Relation::Inside => sweep(keep, a, b, out, Inside),
        Relation::Reaches(reach) => sweep(keep, a, b, out, Reaching(i128::from(reach))),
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

fn sweep<P: Position>(
    keep: bool,
    a: DenseRef<'_, P>,
    b: DenseRef<'_, P>,
    out: &mut Dense<P>,
    stretch: impl Stretch<P>,
) {
    let at = |side: DenseRef<'_, P>, index: usize| Interval::of(side.lefts[index], side.rights[index]);
    if a.size() / 4 <= b.size() {
        let mut seeker = Seeker::new(b.size(), a.size());
        for interval in a {
            let first = b.get(seeker.count(|index| stretch.too_late(interval, at(b, index))));
            let related = |other| !stretch.too_early(interval, other) && stretch.accepts(interval, other);
            if first.is_some_and(related) == keep {
                out.append(interval);
            }
        }
        return;
    }
    let (mut starts, mut ends) = (Seeker::new(a.size(), b.size()), Seeker::new(a.size(), b.size()));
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

pub(super) fn max_width<P: Position>(width: u64, a: DenseRef<'_, P>, out: &mut Dense<P>) {
    out.reset(Shape::Wide);
    a.into_iter()
        .filter(|interval| interval.width() <= u128::from(width))
        .for_each(|interval| out.append(interval));
}
