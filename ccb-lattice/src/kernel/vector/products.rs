//! The kernels that span an interval of each operand: ordered, block and meet.

use super::probe::{End, Pairs, Probe};
use super::registers::{Comparable, Cpu, Register};
use super::saturate;
use super::spans::Spans;
use crate::interval::Interval;
use crate::kernel::{Dense, DenseRef, Shape};
use crate::operator::Gap;

#[inline(always)]
pub(in crate::kernel) fn follow(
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
            cpu.sweep(
                a,
                least,
                b,
                &mut Following::<_, BOUNDED, SLACK> {
                    least: cpu.splat(least).opaque(),
                    slack: cpu.splat(slack),
                    out,
                },
            );
        },
    );
}

/// [`follow`] for a gap of one size, in which the intervals of `b` search those of `a`.
#[inline(always)]
pub(in crate::kernel) fn precede(
    cpu: impl Cpu,
    a: &DenseRef<'_, u32>,
    gap: u64,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    let Some(distance) = saturate(gap).checked_add(1) else { return out.clear() };
    cpu.run(
        #[inline(always)]
        move || {
            let out = Spans::new(out, Shape::Wide, b.size());
            cpu.sweep(b, 0, a, &mut Preceding { distance: cpu.splat(distance), out });
        },
    );
}

/// The intervals of the meet that start where one of `a` does.
pub(in crate::kernel) fn meet_from(
    cpu: impl Cpu,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    cpu.run(
        #[inline(always)]
        move || {
            cpu.sweep(a, 0, b, &mut MeetingFrom(Spans::new(out, Shape::Wide, a.size())));
        },
    );
}

/// The whole meet, when `b` is points: each interval of `a` then starts at most one span and ends at most one.
#[inline(always)]
pub(in crate::kernel) fn meet_points(
    cpu: impl Cpu,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    cpu.run(
        #[inline(always)]
        move || {
            let done = cpu.sweep(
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

/// The lanes where the next interval of A ends after `limit`, or there is no next. Higher bits may be set too.
#[inline(always)]
fn next_ends_after<V: Comparable>(pairs: &Pairs<V>, limit: V) -> u32 {
    pairs.next_right.end.where_past(limit) | pairs.next_right.missing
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
    fn target(&self, ends: C::Positions) -> C::Positions {
        ends.plus(self.least)
    }

    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs<C::Positions>) {
        let (target, start) = (Probe::<C>::target(self, pairs.own.right), pairs.other.left);
        let mut kept = match (BOUNDED, SLACK) {
            (true, false) => start.where_at(target),
            (true, true) => start.distance_from(target).where_at_most(self.slack),
            (false, _) => u32::MAX,
        };
        if SLACK {
            // If the next interval of A reaches the same one of B, its span is the shorter.
            kept &=
                Probe::<C>::target(self, pairs.next_right.end).where_past(start) | pairs.next_right.missing;
        }
        // SAFETY: `follow_by` asks for room for all of A.
        unsafe { self.out.keep(pairs, pairs.other.right, kept) }
    }
}

struct Preceding<'a, R> {
    distance: R,
    out: Spans<'a>,
}

impl<C: Cpu> Probe<C> for Preceding<'_, C::Lanes> {
    const KEY: End = End::Right;

    #[inline(always)]
    fn target(&self, ends: C::Positions) -> C::Positions {
        ends.minus(self.distance)
    }

    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs<C::Positions>) {
        let Pairs { found, own, other, .. } = *pairs;
        let is_exact = own.left.distance_from(other.right).where_equal(self.distance);
        let kept = found & is_exact & own.left.where_past(other.right);
        // SAFETY: each interval is found at most once, and `precede` asks for room for all.
        unsafe { self.out.push(other.left.lanes().pack(kept), own.right.lanes().pack(kept)) }
    }
}

struct MeetingFrom<'a>(Spans<'a>);

impl<C: Cpu> Probe<C> for MeetingFrom<'_> {
    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs<C::Positions>) {
        // The span is minimal unless the next interval of A fits it with the same interval of B.
        let minimal = next_ends_after(pairs, pairs.other.right) | pairs.other.left.where_at(pairs.own.left);
        // SAFETY: `meet_from` asks for room for all of A.
        unsafe { self.0.keep(pairs, pairs.own.right.later(pairs.other.right), minimal) }
    }
}

struct MeetingPoints<'a>(Spans<'a>);

impl<C: Cpu> Probe<C> for MeetingPoints<'_> {
    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs<C::Positions>) {
        let Pairs { found, own, previous_left: previous, preceding_left: preceding, .. } = *pairs;
        let point = pairs.other.left;
        // A span back to the preceding point, if the interval holds no point and is the first past that one.
        let is_first_past = preceding.end.where_past(previous.end) | previous.missing;
        let back = is_first_past & !preceding.missing & point.where_past(own.right) & found;
        // Then a span on to the point found.
        let on = next_ends_after(pairs, point) & found;
        let lefts = Register::pack_by_turns([preceding.end.lanes(), own.left.lanes()], [back, on]);
        let rights = Register::pack_by_turns([own.right.lanes(), own.right.later(point).lanes()], [back, on]);
        // SAFETY: at most two spans for each interval found, and `meet_points` asks for that much room.
        unsafe {
            self.0.push(lefts[0], rights[0]);
            self.0.push(lefts[1], rights[1]);
        }
    }
}
