//! The kernels that span an interval of each operand: ordered, block and meet.

use super::lanes::{Avx2, Lanes};
use super::positions::Positions;
use super::saturate;
use super::sink::HALVES_BY_TURNS;
use super::spans::Spans;
use super::sweep::{Pairs, Probe, sweep};
use super::window::End;
use crate::dense::{Dense, DenseRef, Shape};
use crate::interval::Interval;
use crate::operator::Gap;

impl Avx2 {
    #[inline(always)]
    pub(crate) fn follow(self, a: &DenseRef<'_, u32>, gap: Gap, b: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
        let Some(least) = saturate(gap.min()).checked_add(1) else { return out.clear() };
        let most = saturate(gap.max()).saturating_add(1);
        match most {
            _ if most == least => self.follow_by::<true, false>(a, least, 0, b, out),
            u32::MAX => self.follow_by::<false, true>(a, least, 0, b, out),
            _ => self.follow_by::<true, true>(a, least, most - least, b, out),
        }
    }

    #[inline(always)]
    fn follow_by<const BOUNDED: bool, const SLACK: bool>(
        self,
        a: &DenseRef<'_, u32>,
        least: u32,
        slack: u32,
        b: &DenseRef<'_, u32>,
        out: &mut Dense<u32>,
    ) {
        self.run(
            #[inline(always)]
            move || {
                let out = Spans::new(out, Shape::Wide, a.size());
                sweep(
                    self,
                    a,
                    least,
                    b,
                    &mut Following::<BOUNDED, SLACK> {
                        least: self.splat(least).opaque(),
                        slack: self.splat(slack),
                        out,
                    },
                );
            },
        );
    }

    /// The intervals of the meet that start where one of `a` does.
    pub(crate) fn meet_from(self, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
        self.run(
            #[inline(always)]
            move || {
                sweep(self, a, 0, b, &mut MeetingFrom(Spans::new(out, Shape::Wide, a.size())));
            },
        );
    }

    /// The whole meet, when `b` is points: each interval of `a` then starts at most one span and ends at most one.
    #[inline(always)]
    pub(crate) fn meet_points(self, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
        self.run(
            #[inline(always)]
            move || {
                let done = sweep(
                    self,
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
}

/// The lanes where the next interval of A ends after `limit`, or there is no next. Higher bits may be set too.
#[inline(always)]
fn next_ends_after(pairs: &Pairs, limit: Positions) -> u32 {
    pairs.next_right.end.gt(limit).bits() | pairs.next_right.missing
}

/// `BOUNDED` gaps have a greatest size. Without `SLACK` they have one size, and every span is minimal.
struct Following<'a, const BOUNDED: bool, const SLACK: bool> {
    /// The least distance from a right end of A to a left end of B, and how much more it may be.
    least: Lanes,
    slack: Lanes,
    out: Spans<'a>,
}

impl<const BOUNDED: bool, const SLACK: bool> Probe for Following<'_, BOUNDED, SLACK> {
    const TARGET: End = End::Right;

    #[inline(always)]
    fn target(&self, ends: Positions) -> Positions {
        ends.plus(self.least)
    }

    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs) {
        let (target, start) = (self.target(pairs.own.right), pairs.other.left);
        let mut kept = match (BOUNDED, SLACK) {
            (true, false) => start.eq(target).bits(),
            (true, true) => start.past(target).le(self.slack).bits(),
            (false, _) => u32::MAX,
        };
        if SLACK {
            // If the next interval of A reaches the same one of B, its span is the shorter.
            kept &= self.target(pairs.next_right.end).gt(start).bits() | pairs.next_right.missing;
        }
        // SAFETY: `follow_by` asks for room for all of A.
        unsafe { self.out.keep(pairs, pairs.other.right, kept) }
    }
}

struct MeetingFrom<'a>(Spans<'a>);

impl Probe for MeetingFrom<'_> {
    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs) {
        // The span is minimal unless the next interval of A fits it with the same interval of B.
        let minimal = next_ends_after(pairs, pairs.other.right) | pairs.other.left.eq(pairs.own.left).bits();
        // SAFETY: `meet_from` asks for room for all of A.
        unsafe { self.0.keep(pairs, pairs.own.right.max(pairs.other.right), minimal) }
    }
}

struct MeetingPoints<'a>(Spans<'a>);

impl Probe for MeetingPoints<'_> {
    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs) {
        let Pairs { found, own, previous_left: previous, preceding_left: preceding, .. } = *pairs;
        let point = pairs.other.left;
        // A span back to the preceding point, if the interval holds no point and is the first past that one.
        let is_first_past = preceding.end.gt(previous.end).bits() | previous.missing;
        let back = is_first_past & !preceding.missing & point.gt(own.right).bits() & found;
        // Then a span on to the point found.
        let on = next_ends_after(pairs, point) & found;
        let lefts = preceding.end.lanes().halves(own.left.lanes());
        let rights = own.right.lanes().halves(own.right.max(point).lanes());
        // SAFETY: at most two spans for each interval found, and `meet_points` asks for that much room.
        unsafe {
            self.0.push(&HALVES_BY_TURNS, lefts[0], rights[0], back & 0x0f | (on & 0x0f) << 4);
            self.0.push(&HALVES_BY_TURNS, lefts[1], rights[1], back >> 4 | on & 0xf0);
        }
    }
}
