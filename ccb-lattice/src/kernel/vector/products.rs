//! The kernels that span an interval of each operand: ordered, block and meet.

use super::isa::{Cpu, Mask, Register};
use super::positions::Positions;
use super::probe::{End, Pairs, Probe};
use super::saturate;
use super::spans::Spans;
use super::sweep::sweep;
use crate::interval::Interval;
use crate::kernel::{Dense, DenseRef, Shape};
use crate::operator::Gap;

#[inline(always)]
pub(super) fn follow(
    cpu: impl Cpu,
    a: &DenseRef<'_, u32>,
    gap: Gap,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    let Some(least) = saturate(gap.min()).checked_add(1) else { return out.clear() };
    let most = saturate(gap.max()).saturating_add(1);
    match most {
        _ if most == least => follow_by::<true, false>(cpu, a, least, 0, b, out),
        u32::MAX => follow_by::<false, true>(cpu, a, least, 0, b, out),
        _ => follow_by::<true, true>(cpu, a, least, most - least, b, out),
    }
}

#[inline(always)]
fn follow_by<const BOUNDED: bool, const SLACK: bool>(
    cpu: impl Cpu,
    a: &DenseRef<'_, u32>,
    least: u32,
    slack: u32,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    cpu.run(
        #[inline(always)]
        move || {
            let out = Spans::new(out, Shape::Wide, a.size());
            sweep(
                cpu,
                a,
                least,
                b,
                &mut Following::<_, BOUNDED, SLACK> { least: cpu.splat(least), slack: cpu.splat(slack), out },
            );
        },
    );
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
    cpu.run(
        #[inline(always)]
        move || {
            let spans = Spans::new(out, Shape::Wide, b.size());
            let done = sweep(
                cpu,
                b,
                0,
                a,
                &mut Preceding { least_gap: cpu.splat(least_gap), most: cpu.splat(most), out: spans },
            );
            // The last interval of `a` may still start a span, with the first of `b` that is far enough past it.
            if let (Some(first), Some(second)) = (a.intervals().next_back(), b.get(done))
                && second.left() - first.right() <= most
                && (done == 0 || b.lefts[done - 1].saturating_sub(least_gap) <= first.right())
            {
                out.append(first.span(second));
            }
        },
    );
}

/// The intervals of the meet that start where one of `a` does.
pub(super) fn meet_from(cpu: impl Cpu, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
    cpu.run(
        #[inline(always)]
        move || {
            sweep(cpu, a, 0, b, &mut MeetingFrom(Spans::new(out, Shape::Wide, a.size())));
        },
    );
}

/// The whole meet, when `b` is points: each interval of `a` then starts at most one span and ends at most one.
#[inline(always)]
pub(super) fn meet_points(cpu: impl Cpu, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
    cpu.run(
        #[inline(always)]
        move || {
            let done = sweep(
                cpu,
                a,
                0,
                &DenseRef::points(b.lefts),
                &mut MeetingPoints(Spans::new(out, Shape::Wide, 2 * a.size())),
            );
            // The last point may still start a span, with the first interval past it.
            if let (Some(&point), Some(&right)) = (b.lefts.last(), a.rights.get(done))
                && (done == 0 || a.lefts[done - 1] < point)
            {
                out.append(Interval::of(point, right));
            }
        },
    );
}

/// The lanes where the next interval of A ends after `limit`, or there is no next.
#[inline(always)]
fn next_ends_after<C: Cpu>(pairs: &Pairs<C>, limit: Positions<C>) -> C::Mask {
    pairs.next.right.past(limit) | pairs.next.missing
}

/// `BOUNDED` gaps have a greatest size. Without `SLACK` they have one size, and every span is minimal.
struct Following<'a, R, const BOUNDED: bool, const SLACK: bool> {
    /// The least distance from a right end of A to a left end of B, and how much more it may be.
    least: R,
    slack: R,
    out: Spans<'a>,
}

impl<C: Cpu, const BOUNDED: bool, const SLACK: bool> Probe<C> for Following<'_, C::Lanes, BOUNDED, SLACK> {
    const TARGET: End = End::Right;

    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        ends.plus(self.least)
    }

    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs<C>) {
        let (target, start) = (self.target(pairs.own.right), pairs.other.left);
        let mut kept = match (BOUNDED, SLACK) {
            (true, false) => start.at(target),
            (true, true) => start.distance_from(target).at_most(self.slack),
            (false, _) => pairs.found,
        };
        if SLACK {
            // If the next interval of A reaches the same one of B, its span is the shorter.
            kept = kept & (self.target(pairs.next.right).past(start) | pairs.next.missing);
        }
        // SAFETY: `follow_by` asks for room for all of A.
        unsafe { self.out.keep(pairs, pairs.other.right, kept) }
    }
}

/// Here A is the operand that comes second in a span.
struct Preceding<'a, R> {
    least_gap: R,
    /// The greatest distance from a right end of B to a left end of A.
    most: R,
    out: Spans<'a>,
}

impl<C: Cpu> Probe<C> for Preceding<'_, C::Lanes> {
    const KEY: End = End::Right;

    /// The first interval that ends too late, so that the preceding one is the partner.
    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        ends.minus(self.least_gap)
    }

    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs<C>) {
        let Pairs { found, own, previous, preceding, .. } = *pairs;
        // If the previous interval of A reaches the same one of B, its span is the shorter.
        let is_nearest = !self.target(previous.left).past(preceding.right) | previous.missing;
        let is_allowed = own.left.distance_from(preceding.right).at_most(self.most);
        let kept = found & !preceding.missing & is_nearest & is_allowed;
        // SAFETY: each interval is found at most once, and `precede` asks for room for all.
        unsafe { self.out.push(preceding.left.lanes(), own.right.lanes(), kept) }
    }
}

struct MeetingFrom<'a>(Spans<'a>);

impl<C: Cpu> Probe<C> for MeetingFrom<'_> {
    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs<C>) {
        // The span is minimal unless the next interval of A fits it with the same interval of B.
        let minimal = next_ends_after(pairs, pairs.other.right) | pairs.other.left.at(pairs.own.left);
        // SAFETY: `meet_from` asks for room for all of A.
        unsafe { self.0.keep(pairs, pairs.own.right.later(pairs.other.right), minimal) }
    }
}

struct MeetingPoints<'a>(Spans<'a>);

impl<C: Cpu> Probe<C> for MeetingPoints<'_> {
    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs<C>) {
        let Pairs { found, own, previous, preceding, .. } = *pairs;
        let point = pairs.other.left;
        // A span back to the preceding point, if the interval holds no point and is the first past that one.
        let is_first_past = preceding.left.past(previous.left) | previous.missing;
        let back = is_first_past & !preceding.missing & point.past(own.right) & found;
        // Then a span on to the point found.
        let on = next_ends_after(pairs, point) & found;
        let lefts = Register::zip([preceding.left.lanes(), own.left.lanes()]);
        let rights = Register::zip([own.right.lanes(), own.right.later(point).lanes()]);
        let kept = Mask::zip([back, on]);
        // SAFETY: at most two spans for each interval found, and `meet_points` asks for that much room.
        unsafe {
            self.0.push(lefts[0], rights[0], kept[0]);
            self.0.push(lefts[1], rights[1], kept[1]);
        }
    }
}
