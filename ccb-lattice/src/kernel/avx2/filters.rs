//! The kernels that keep some intervals of their first operand.

use super::lanes::{Avx2, LANES};
use super::positions::{Coding, Positions};
use super::saturate;
use super::sink::IN_ORDER;
use super::spans::Spans;
use super::sweep::{Ends, Pairs, Probe, sweep};
use super::window::End;
use crate::dense::{Dense, DenseRef, Shape};
use crate::kernel::{Filter, Relation};

impl Avx2 {
    #[inline(always)]
    pub(crate) fn filter(
        self,
        filter: Filter,
        a: &DenseRef<'_, u32>,
        b: &DenseRef<'_, u32>,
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

    #[inline(always)]
    fn filter_by(
        self,
        test: impl Test,
        keep: bool,
        a: &DenseRef<'_, u32>,
        b: &DenseRef<'_, u32>,
        out: &mut Dense<u32>,
    ) {
        self.run(
            #[inline(always)]
            move || {
                let flip = if keep { 0 } else { u32::MAX };
                let done = sweep(
                    self,
                    a,
                    0,
                    b,
                    &mut Filtering { test, flip, out: Spans::new(out, a.shape, a.size()) },
                );
                if !keep {
                    out.append_all(a.slice(done..a.size()));
                }
            },
        );
    }

    pub(crate) fn max_width(self, width: u64, a: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
        self.run(
            #[inline(always)]
            move || {
                let mut out = Spans::new(out, Shape::Wide, a.size());
                for at in (0..a.size()).step_by(LANES) {
                    let (lefts, rights) = (
                        Coding::plain(self).load_padded(a.lefts, at, 0),
                        Coding::plain(self).load_padded(a.rights, at, 0),
                    );
                    let narrow = rights.past(lefts).le(self.splat(saturate(width - 1))).bits();
                    let present = (1 << (a.size() - at).min(LANES)) - 1;
                    // SAFETY: only lanes that lie in `a` are kept.
                    unsafe { out.push(&IN_ORDER, lefts.lanes(), rights.lanes(), narrow & present) };
                }
            },
        );
    }
}

/// A relation, as a search and a test of the one interval found.
trait Test {
    const TARGET: End = End::Left;
    const KEY: End = End::Left;

    #[inline(always)]
    fn target(&self, ends: Positions) -> Positions {
        ends
    }

    /// A bit for each lane where the relation holds. Higher bits may be set too.
    fn holds(&self, own: Ends, other: Ends) -> u32;
}

struct Contains;
struct StrictlyContains;
struct Equals;
struct Inside;
struct Reaches(u32);

impl Test for Contains {
    #[inline(always)]
    fn holds(&self, own: Ends, other: Ends) -> u32 {
        !other.right.gt(own.right).bits()
    }
}

impl Test for StrictlyContains {
    #[inline(always)]
    fn holds(&self, own: Ends, other: Ends) -> u32 {
        Contains.holds(own, other) & !Equals.holds(own, other)
    }
}

impl Test for Equals {
    #[inline(always)]
    fn holds(&self, own: Ends, other: Ends) -> u32 {
        other.left.eq(own.left).and(other.right.eq(own.right)).bits()
    }
}

impl Test for Inside {
    const TARGET: End = End::Right;
    const KEY: End = End::Right;

    #[inline(always)]
    fn holds(&self, own: Ends, other: Ends) -> u32 {
        !other.left.gt(own.left).bits()
    }
}

impl Reaches {
    #[inline(always)]
    fn back_from(&self, ends: Positions) -> Positions {
        ends.coding.code(ends.lanes().saturating_sub(ends.coding.cpu.splat(self.0)))
    }
}

impl Test for Reaches {
    const KEY: End = End::Right;

    #[inline(always)]
    fn target(&self, ends: Positions) -> Positions {
        self.back_from(ends)
    }

    #[inline(always)]
    fn holds(&self, own: Ends, other: Ends) -> u32 {
        !self.back_from(other.left).gt(own.right).bits()
    }
}

struct Filtering<'a, T> {
    test: T,
    flip: u32,
    out: Spans<'a>,
}

impl<T: Test> Probe for Filtering<'_, T> {
    const TARGET: End = T::TARGET;
    const KEY: End = T::KEY;

    #[inline(always)]
    fn target(&self, ends: Positions) -> Positions {
        self.test.target(ends)
    }

    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs) {
        // SAFETY: `filter_by` asks for room for all of A.
        unsafe { self.out.keep(pairs, pairs.own.right, self.test.holds(pairs.own, pairs.other) ^ self.flip) }
    }
}
