//! The kernels that span an interval of each operand: ordered, block and meet.

use super::isa::{Cpu, Register};
use super::positions::Positions;
use super::probe::{End, Pairs, Probe};
use super::saturate;
use super::spans::Spans;
use super::sweep::sweep;
use crate::algebra::interval::Interval;
use crate::algebra::kernel::{Dense, DenseRef, Shape};
use crate::algebra::operator::Gap;

#[inline(always)]
pub(super) fn follow<C: Cpu>(
    cpu: C,
    a: &DenseRef<'_, u32>,
    gap: Gap,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    // A gap of g positions is a distance of g + 1 from one end to the next.
    let Some(least) = saturate(gap.min()).checked_add(1) else { return out.clear() };
    let most = saturate(gap.max()).saturating_add(1);
    let slack = most - least;
    if slack > 0 && most == u32::MAX {
        sweep(cpu, a, b, Following::<C, false, true> { cpu, least, slack, shape: Shape::Wide }, out);
    } else if slack > 0 {
        sweep(cpu, a, b, Following::<C, true, true> { cpu, least, slack, shape: Shape::Wide }, out);
    } else {
        // Spans of two points all have one width, and it costs less to fill in their right ends afterwards.
        let shape = if a.is_points() && b.is_points() { Shape::Points } else { Shape::Wide };
        sweep(cpu, a, b, Following::<C, true, false> { cpu, least, slack, shape }, out);
        if out.is_points() {
            out.rights.extend(out.lefts.iter().map(|left| left + least));
            out.shape = Shape::Wide;
        }
    }
}

/// [`follow`], in which the intervals of `b` search those of `a`.
#[inline(always)]
pub(super) fn precede(
    cpu: impl Cpu,
    a: &DenseRef<'_, u32>,
    gap: Gap,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    let (least_gap, most) = (saturate(gap.min()), saturate(gap.max()).saturating_add(1));
    let done = sweep(cpu, b, a, Preceding { cpu, least_gap, most }, out);
    // The last interval of `a` may still start a span, with the first of `b` that is far enough past it.
    if let (Some(first), Some(second)) = (a.intervals().next_back(), b.get(done))
        && second.left() - first.right() <= most
        && (done == 0 || b.lefts[done - 1].saturating_sub(least_gap) <= first.right())
    {
        out.append(first.span(second));
    }
}

/// The intervals of the meet that start where one of `a` does.
#[inline(always)]
pub(super) fn meet_from(cpu: impl Cpu, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
    sweep(cpu, a, b, MeetingFrom, out);
}

/// The whole meet, when `b` is points: each interval of `a` then starts at most one span and ends at most one.
#[inline(always)]
pub(super) fn meet_points(cpu: impl Cpu, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
    let done = sweep(cpu, a, b, MeetingPoints, out);
    // The last point may still start a span, with the first interval past it.
    if let (Some(&point), Some(&right)) = (b.lefts.last(), a.rights.get(done))
        && (done == 0 || a.lefts[done - 1] < point)
    {
        out.append(Interval::of(point, right));
    }
}

/// The lanes where the next interval of A ends after `limit`, or there is no next.
#[inline(always)]
fn next_ends_after<C: Cpu>(pairs: &Pairs<C>, limit: Positions<C>) -> C::Mask {
    pairs.next.right.greater(limit) | pairs.next.missing
}

/// Each interval of A seeks the first of B that starts at least the minimum gap after it.
///
/// `BOUNDED` says that the gap has a maximum. Without `SLACK` it has one exact size, and every span is minimal.
struct Following<C, const BOUNDED: bool, const SLACK: bool> {
    cpu: C,
    /// The least distance from a right end of A to a left end of B, and how much more it may be.
    least: u32,
    slack: u32,
    /// Only without `SLACK` can it be points.
    shape: Shape,
}

impl<C: Cpu, const BOUNDED: bool, const SLACK: bool> Probe<C> for Following<C, BOUNDED, SLACK> {
    type Selection = Spans<C>;

    const TARGET: End = End::Right;

    #[inline(always)]
    fn shape(&self) -> Shape {
        if SLACK { Shape::Wide } else { self.shape }
    }

    #[inline(always)]
    fn reach(&self) -> u32 {
        self.least
    }

    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        ends.wrapping_add(self.cpu.splat(self.least))
    }

    #[inline(always)]
    fn select(&self, pairs: &Pairs<C>) -> Spans<C> {
        let (target, start) = (self.target(pairs.own.right), pairs.other.left);
        // If the next interval of A reaches the same one of B, its span is the shorter.
        let is_nearest = self.target(pairs.next.right).greater(start) | pairs.next.missing;
        let kept = match (BOUNDED, SLACK) {
            (true, false) => start.equal(target),
            (true, true) => is_nearest & start.distance_from(target).at_most(self.cpu.splat(self.slack)),
            (false, _) => is_nearest,
        };
        Spans::new(pairs.own.left, pairs.other.right, kept)
    }
}

/// The mirror image of [`Following`]: here A, the side that searches, is the operand that comes second in a span.
struct Preceding<C> {
    cpu: C,
    least_gap: u32,
    /// The greatest distance from a right end of B to a left end of A.
    most: u32,
}

impl<C: Cpu> Probe<C> for Preceding<C> {
    type Selection = Spans<C>;

    const KEY: End = End::Right;

    /// A sweep finds only "the first at or after". So this seeks the first interval of B that ends too late, and the
    /// one before that is the partner.
    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        ends.saturating_sub(self.cpu.splat(self.least_gap))
    }

    #[inline(always)]
    fn select(&self, &Pairs { own, previous, preceding, .. }: &Pairs<C>) -> Spans<C> {
        // If the previous interval of A reaches the same one of B, its span is the shorter.
        let is_nearest = !self.target(previous.left).greater(preceding.right) | previous.missing;
        let is_allowed = own.left.distance_from(preceding.right).at_most(self.cpu.splat(self.most));
        Spans::new(preceding.left, own.right, !preceding.missing & is_nearest & is_allowed)
    }
}

/// Spans each interval of A with the first of B that starts no earlier.
struct MeetingFrom;

impl<C: Cpu> Probe<C> for MeetingFrom {
    type Selection = Spans<C>;

    #[inline(always)]
    fn select(&self, pairs @ &Pairs { own, other, .. }: &Pairs<C>) -> Spans<C> {
        // The span is minimal unless the next interval of A fits it with the same interval of B.
        let is_minimal = next_ends_after(pairs, other.right) | other.left.equal(own.left);
        Spans::new(own.left, own.right.max(other.right), is_minimal)
    }
}

/// Spans each interval of A with the point before its start, and with the first point from its start on.
struct MeetingPoints;

impl<C: Cpu> Probe<C> for MeetingPoints {
    type Selection = [Spans<C>; 2];

    const NEEDS_POINTS: bool = true;

    #[inline(always)]
    fn select(&self, pairs @ &Pairs { own, other, previous, preceding, .. }: &Pairs<C>) -> [Spans<C>; 2] {
        let (point, is_first_past) = (other.left, preceding.left.greater(previous.left) | previous.missing);
        [
            // A span back to the preceding point, if the interval holds no point and is the first past that one.
            Spans::new(
                preceding.left,
                own.right,
                is_first_past & !preceding.missing & point.greater(own.right),
            ),
            // Then a span on to the point found.
            Spans::new(own.left, own.right.max(point), next_ends_after(pairs, point)),
        ]
    }
}
