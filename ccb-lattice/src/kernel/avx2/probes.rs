//! What each kernel seeks in the sweep, and which spans it keeps.

use super::lanes::{Avx2, LANES, Lanes};
use super::sink::{HALVES_BY_TURNS, IN_ORDER, Packing, Sink};
use super::sweep::End::{self, Left, Right};
use super::sweep::{Probe, Step, sweep};
use crate::dense::{Dense, DenseRef, Shape};
use crate::interval::Interval;
use crate::kernel::{Filter, Relation};
use crate::operator::Gap;

impl Avx2 {
    pub(crate) fn filter(
        self,
        filter: Filter,
        a: DenseRef<'_, u32>,
        b: DenseRef<'_, u32>,
        out: &mut Dense<u32>,
    ) {
        let keep = filter.keep;
        match filter.relation {
            Relation::Contains => self.filter_by(Contains, keep, a, b, out),
            Relation::StrictlyContains => self.filter_by(StrictlyContains, keep, a, b, out),
            Relation::Equals => self.filter_by(Equals, keep, a, b, out),
            Relation::Inside => self.filter_by(Inside, keep, a, b, out),
            Relation::Reaches(reach) => self.filter_by(Reaches(saturate(reach)), keep, a, b, out),
        }
    }

    fn filter_by(
        self,
        test: impl Test,
        keep: bool,
        a: DenseRef<'_, u32>,
        b: DenseRef<'_, u32>,
        out: &mut Dense<u32>,
    ) {
        self.run(
            #[inline(always)]
            || {
                let flip = if keep { 0 } else { u32::MAX };
                let done = sweep(
                    self,
                    a,
                    b,
                    &mut Filtering { test, flip, out: Spans::new(self, out, a.shape, a.size()) },
                );
                if !keep && done < a.size() {
                    out.append_all(a.slice(done..a.size()));
                }
            },
        );
    }

    pub(crate) fn follow(self, a: DenseRef<'_, u32>, gap: Gap, b: DenseRef<'_, u32>, out: &mut Dense<u32>) {
        let Some(least) = saturate(gap.min()).checked_add(1) else { return out.clear() };
        let slack = saturate(gap.max()).saturating_add(1) - least;
        self.run(
            #[inline(always)]
            || {
                let out = Spans::new(self, out, Shape::Wide, a.size());
                sweep(self, a, b, &mut Following { least: self.splat(least), slack: self.splat(slack), out });
            },
        );
    }

    /// The intervals of the meet that start where one of `a` does.
    pub(crate) fn meet_from(self, a: DenseRef<'_, u32>, b: DenseRef<'_, u32>, out: &mut Dense<u32>) {
        self.run(
            #[inline(always)]
            || {
                sweep(self, a, b, &mut MeetingFrom(Spans::new(self, out, Shape::Wide, a.size())));
            },
        );
    }

    /// The whole meet, when `b` is points: each interval of `a` then starts at most one span and ends at most one.
    pub(crate) fn meet_points(self, a: DenseRef<'_, u32>, b: DenseRef<'_, u32>, out: &mut Dense<u32>) {
        self.run(
            #[inline(always)]
            || {
                let done =
                    sweep(self, a, b, &mut MeetingPoints(Spans::new(self, out, Shape::Wide, 2 * a.size())));
                // The last point may still start a span, with the first interval past it.
                if let (Some(&point), Some(&right)) = (b.lefts.last(), a.rights.get(done))
                    && (done == 0 || a.lefts[done - 1] < point)
                {
                    out.append(Interval::of(point, right));
                }
            },
        );
    }

    pub(crate) fn max_width(self, width: u64, a: DenseRef<'_, u32>, out: &mut Dense<u32>) {
        self.run(
            #[inline(always)]
            || {
                let mut out = Spans::new(self, out, Shape::Wide, a.size());
                for at in (0..a.size()).step_by(LANES) {
                    let (lefts, rights) = (self.load_padded(a.lefts, at), self.load_padded(a.rights, at));
                    let narrow = rights.sub(lefts).le(self.splat(saturate(width - 1))).bits();
                    // SAFETY: the mask keeps only lanes that lie in `a`.
                    unsafe {
                        out.push(&IN_ORDER, lefts, rights, narrow & ((1 << (a.size() - at).min(LANES)) - 1))
                    };
                }
            },
        );
    }
}

/// No two positions are more than `u32::MAX` apart, so greater distances all act alike.
fn saturate(distance: u64) -> u32 {
    u32::try_from(distance).unwrap_or(u32::MAX)
}

/// Sinks for both ends of the result.
struct Spans<'a> {
    cpu: Avx2,
    lefts: Sink<'a>,
    rights: Option<Sink<'a>>,
}

impl<'a> Spans<'a> {
    #[inline(always)]
    fn new(cpu: Avx2, out: &'a mut Dense<u32>, shape: Shape, room: usize) -> Self {
        out.reset(shape);
        let rights = if shape == Shape::Wide { Some(Sink::new(&mut out.rights, room)) } else { None };
        Self { cpu, lefts: Sink::new(&mut out.lefts, room), rights }
    }

    /// # Safety
    /// `kept` has at most eight bits, and the bits of all calls together fit the room asked for.
    #[inline(always)]
    unsafe fn push(&mut self, packing: &Packing, lefts: Lanes, rights: Lanes, kept: u32) {
        // SAFETY: both sinks have that room.
        unsafe {
            self.lefts.push(packing.pack(self.cpu, lefts, kept), kept.count_ones());
            if let Some(sink) = &mut self.rights {
                sink.push(packing.pack(self.cpu, rights, kept), kept.count_ones());
            }
        }
    }

    /// Keeps at most one span for each interval found. The room must be at least the size of A.
    #[inline(always)]
    fn keep<const EDGE: bool>(&mut self, step: &Step<'_, EDGE>, rights: Lanes, kept: u32) {
        // SAFETY: each interval of A is found at most once, and every probe in this file asks for that much room.
        unsafe { self.push(&IN_ORDER, step.own(Left), rights, kept & step.found) }
    }
}

/// A relation, as a search and a test of the one interval found.
trait Test {
    const ENDS: [End; 2] = [Left, Left];

    #[inline(always)]
    fn target(&self, _cpu: Avx2, ends: Lanes) -> Lanes {
        ends
    }

    fn holds<const EDGE: bool>(&self, cpu: Avx2, step: &Step<'_, EDGE>) -> Lanes;
}

struct Contains;
struct StrictlyContains;
struct Equals;
struct Inside;
struct Reaches(u32);

impl Test for Contains {
    #[inline(always)]
    fn holds<const EDGE: bool>(&self, _: Avx2, step: &Step<'_, EDGE>) -> Lanes {
        step.other(Right).le(step.own(Right))
    }
}

impl Test for StrictlyContains {
    #[inline(always)]
    fn holds<const EDGE: bool>(&self, cpu: Avx2, step: &Step<'_, EDGE>) -> Lanes {
        Contains.holds(cpu, step).and_not(Equals.holds(cpu, step))
    }
}

impl Test for Equals {
    #[inline(always)]
    fn holds<const EDGE: bool>(&self, _: Avx2, step: &Step<'_, EDGE>) -> Lanes {
        step.other(Left).eq(step.own(Left)).and(step.other(Right).eq(step.own(Right)))
    }
}

impl Test for Inside {
    const ENDS: [End; 2] = [Right, Right];

    #[inline(always)]
    fn holds<const EDGE: bool>(&self, _: Avx2, step: &Step<'_, EDGE>) -> Lanes {
        step.other(Left).le(step.own(Left))
    }
}

impl Test for Reaches {
    const ENDS: [End; 2] = [Left, Right];

    #[inline(always)]
    fn target(&self, cpu: Avx2, ends: Lanes) -> Lanes {
        ends.saturating_sub(cpu.splat(self.0))
    }

    #[inline(always)]
    fn holds<const EDGE: bool>(&self, cpu: Avx2, step: &Step<'_, EDGE>) -> Lanes {
        step.other(Left).le(step.own(Right).saturating_add(cpu.splat(self.0)))
    }
}

struct Filtering<'a, T> {
    test: T,
    flip: u32,
    out: Spans<'a>,
}

impl<T: Test> Probe for Filtering<'_, T> {
    const ENDS: [End; 2] = T::ENDS;

    #[inline(always)]
    fn target(&self, ends: Lanes) -> Lanes {
        self.test.target(self.out.cpu, ends)
    }

    #[inline(always)]
    fn emit<const EDGE: bool>(&mut self, step: &Step<'_, EDGE>) {
        self.out.keep(step, step.own(Right), self.test.holds(self.out.cpu, step).bits() ^ self.flip);
    }
}

struct Following<'a> {
    /// The least distance from a right end of A to a left end of B, and how much more it may be.
    least: Lanes,
    slack: Lanes,
    out: Spans<'a>,
}

impl Probe for Following<'_> {
    const ENDS: [End; 2] = [Right, Left];

    #[inline(always)]
    fn target(&self, ends: Lanes) -> Lanes {
        ends.saturating_add(self.least)
    }

    #[inline(always)]
    fn emit<const EDGE: bool>(&mut self, step: &Step<'_, EDGE>) {
        // Where the target saturated, the excess wraps to more than any slack.
        let latest_end = step.other(Left).sub(self.least);
        let allowed = latest_end.sub(step.own(Right)).le(self.slack).bits();
        self.out.keep(step, step.other(Right), allowed & step.next_ends_after(latest_end));
    }
}

struct MeetingFrom<'a>(Spans<'a>);

impl Probe for MeetingFrom<'_> {
    const ENDS: [End; 2] = [Left, Left];

    #[inline(always)]
    fn emit<const EDGE: bool>(&mut self, step: &Step<'_, EDGE>) {
        // The span is minimal unless the next interval of A fits it with the same interval of B.
        let minimal = step.next_ends_after(step.other(Right)) | step.other(Left).eq(step.own(Left)).bits();
        self.0.keep(step, step.own(Right).max(step.other(Right)), minimal);
    }
}

struct MeetingPoints<'a>(Spans<'a>);

impl Probe for MeetingPoints<'_> {
    const ENDS: [End; 2] = [Left, Left];

    #[inline(always)]
    fn emit<const EDGE: bool>(&mut self, step: &Step<'_, EDGE>) {
        let (left, right, point, preceding) =
            (step.own(Left), step.own(Right), step.other(Left), step.preceding());
        // A span back to the preceding point, if the interval holds no point; then a span on to the point found.
        let back = preceding.fresh & !point.le(right).bits() & step.found;
        let on = step.next_ends_after(point) & step.found;
        let (lefts, rights) = (preceding.lefts.halves(left), right.halves(right.max(point)));
        // SAFETY: at most two spans for each interval found, and `meet_points` asks for that much room.
        unsafe {
            self.0.push(&HALVES_BY_TURNS, lefts[0], rights[0], back & 0x0f | (on & 0x0f) << 4);
            self.0.push(&HALVES_BY_TURNS, lefts[1], rights[1], back >> 4 | on & 0xf0);
        }
    }
}
