//! The kernels that keep some intervals of their first operand.

use super::probe::{End, Ends, Pairs, Probe};
use super::registers::{Comparable, Cpu, Register};
use super::saturate;
use super::spans::Spans;
use crate::kernel::{Dense, DenseRef, Shape};
use crate::kernel::{Filter, Relation};

#[inline(always)]
pub(in crate::kernel) fn filter(
    cpu: impl Cpu,
    filter: Filter,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    let keep = filter.keep;
    match filter.relation {
        Relation::Contains => filter_by(cpu, Contains, keep, a, b, out),
        Relation::StrictlyContains => filter_by(cpu, StrictlyContains, keep, a, b, out),
        Relation::Equals => filter_by(cpu, Equals, keep, a, b, out),
        Relation::Inside => filter_by(cpu, Inside, keep, a, b, out),
        Relation::Reaches(reach) => filter_by(cpu, Reaches(cpu, saturate(reach)), keep, a, b, out),
    }
}

#[inline(always)]
fn filter_by<C: Cpu>(
    cpu: C,
    test: impl Test<C>,
    keep: bool,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    cpu.run(
        #[inline(always)]
        move || {
            let flip = if keep { 0 } else { u32::MAX };
            let done =
                cpu.sweep(a, 0, b, &mut Filtering { test, flip, out: Spans::new(out, a.shape, a.size()) });
            if !keep {
                out.append_all(a.slice(done..a.size()));
            }
        },
    );
}

pub(in crate::kernel) fn max_width<C: Cpu>(cpu: C, width: u64, a: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
    cpu.run(
        #[inline(always)]
        move || {
            let mut out = Spans::new(out, Shape::Wide, a.size());
            for at in (0..a.size()).step_by(C::Lanes::LANES) {
                let (lefts, rights) = (cpu.load_padded(a.lefts, at, 0), cpu.load_padded(a.rights, at, 0));
                let narrow = rights.sub(lefts).where_at_most(cpu.splat(saturate(width - 1)));
                let kept = narrow & ((1 << (a.size() - at).min(C::Lanes::LANES)) - 1);
                // SAFETY: only lanes that lie in `a` are kept.
                unsafe { out.push(lefts.pack(kept), rights.pack(kept)) };
            }
        },
    );
}

/// A relation, as a search and a test of the one interval found.
trait Test<C: Cpu> {
    const TARGET: End = End::Left;
    const KEY: End = End::Left;

    #[inline(always)]
    fn target(&self, ends: C::Positions) -> C::Positions {
        ends
    }

    /// A bit for each lane where the relation holds. Higher bits may be set too.
    fn holds(&self, own: Ends<C::Positions>, other: Ends<C::Positions>) -> u32;
}

struct Contains;
struct StrictlyContains;
struct Equals;
struct Inside;
struct Reaches<C>(C, u32);

impl<C: Cpu> Test<C> for Contains {
    #[inline(always)]
    fn holds(&self, own: Ends<C::Positions>, other: Ends<C::Positions>) -> u32 {
        !other.right.where_past(own.right)
    }
}

impl<C: Cpu> Test<C> for StrictlyContains {
    #[inline(always)]
    fn holds(&self, own: Ends<C::Positions>, other: Ends<C::Positions>) -> u32 {
        Test::<C>::holds(&Contains, own, other) & !Test::<C>::holds(&Equals, own, other)
    }
}

impl<C: Cpu> Test<C> for Equals {
    #[inline(always)]
    fn holds(&self, own: Ends<C::Positions>, other: Ends<C::Positions>) -> u32 {
        other.left.where_at(own.left) & other.right.where_at(own.right)
    }
}

impl<C: Cpu> Test<C> for Inside {
    const TARGET: End = End::Right;
    const KEY: End = End::Right;

    #[inline(always)]
    fn holds(&self, own: Ends<C::Positions>, other: Ends<C::Positions>) -> u32 {
        !other.left.where_past(own.left)
    }
}

impl<C: Cpu> Reaches<C> {
    #[inline(always)]
    fn back_from(&self, ends: C::Positions) -> C::Positions {
        ends.minus(self.0.splat(self.1))
    }
}

impl<C: Cpu> Test<C> for Reaches<C> {
    const KEY: End = End::Right;

    #[inline(always)]
    fn target(&self, ends: C::Positions) -> C::Positions {
        self.back_from(ends)
    }

    #[inline(always)]
    fn holds(&self, own: Ends<C::Positions>, other: Ends<C::Positions>) -> u32 {
        !self.back_from(other.left).where_past(own.right)
    }
}

struct Filtering<'a, T> {
    test: T,
    flip: u32,
    out: Spans<'a>,
}

impl<C: Cpu, T: Test<C>> Probe<C> for Filtering<'_, T> {
    const TARGET: End = T::TARGET;
    const KEY: End = T::KEY;

    #[inline(always)]
    fn target(&self, ends: C::Positions) -> C::Positions {
        self.test.target(ends)
    }

    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs<C::Positions>) {
        // SAFETY: `filter_by` asks for room for all of A.
        unsafe { self.out.keep(pairs, pairs.own.right, self.test.holds(pairs.own, pairs.other) ^ self.flip) }
    }
}
