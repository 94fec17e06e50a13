//! The kernels that keep some intervals of their first operand.

use super::isa::{Cpu, Register};
use super::positions::Positions;
use super::probe::{End, Ends, Pairs, Probe};
use super::saturate;
use super::spans::Spans;
use super::sweep::sweep;
use crate::kernel::{Dense, DenseRef, Shape};
use crate::kernel::{Filter, Relation};

#[inline(always)]
pub(super) fn filter(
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
            let flip = cpu.all_if(!keep);
            let done =
                sweep(cpu, a, 0, b, &mut Filtering { test, flip, out: Spans::new(out, a.shape, a.size()) });
            if !keep {
                out.append_all(a.slice(done..a.size()));
            }
        },
    );
}

pub(super) fn max_width<C: Cpu>(cpu: C, width: u64, a: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
    cpu.run(
        #[inline(always)]
        move || {
            let mut out = Spans::new(out, Shape::Wide, a.size());
            for at in (0..a.size()).step_by(C::Lanes::LANES) {
                let (lefts, rights) = (cpu.load_padded(a.lefts, at), cpu.load_padded(a.rights, at));
                let narrow = rights.sub(lefts).at_most(cpu.splat(saturate(width - 1)));
                // SAFETY: only lanes that lie in `a` are kept.
                unsafe { out.push(lefts, rights, narrow & cpu.first(a.size() - at)) };
            }
        },
    );
}

/// A relation, as a search and a test of the one interval found.
trait Test<C: Cpu> {
    const TARGET: End = End::Left;
    const KEY: End = End::Left;

    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        ends
    }

    /// The lanes where the relation holds.
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask;
}

struct Contains;
struct StrictlyContains;
struct Equals;
struct Inside;
struct Reaches<C>(C, u32);

impl<C: Cpu> Test<C> for Contains {
    #[inline(always)]
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask {
        !other.right.past(own.right)
    }
}

impl<C: Cpu> Test<C> for StrictlyContains {
    #[inline(always)]
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask {
        Test::<C>::holds(&Contains, own, other) & !Test::<C>::holds(&Equals, own, other)
    }
}

impl<C: Cpu> Test<C> for Equals {
    #[inline(always)]
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask {
        other.left.at(own.left) & other.right.at(own.right)
    }
}

impl<C: Cpu> Test<C> for Inside {
    const TARGET: End = End::Right;
    const KEY: End = End::Right;

    #[inline(always)]
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask {
        !other.left.past(own.left)
    }
}

impl<C: Cpu> Reaches<C> {
    #[inline(always)]
    fn back_from(&self, ends: Positions<C>) -> Positions<C> {
        ends.minus(self.0.splat(self.1))
    }
}

impl<C: Cpu> Test<C> for Reaches<C> {
    const KEY: End = End::Right;

    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        self.back_from(ends)
    }

    #[inline(always)]
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask {
        !self.back_from(other.left).past(own.right)
    }
}

struct Filtering<'a, C: Cpu, T> {
    test: T,
    flip: C::Mask,
    out: Spans<'a>,
}

impl<C: Cpu, T: Test<C>> Probe<C> for Filtering<'_, C, T> {
    const TARGET: End = T::TARGET;
    const KEY: End = T::KEY;

    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        self.test.target(ends)
    }

    #[inline(always)]
    fn emit(&mut self, pairs: &Pairs<C>) {
        // SAFETY: `filter_by` asks for room for all of A.
        unsafe { self.out.keep(pairs, pairs.own.right, self.test.holds(pairs.own, pairs.other) ^ self.flip) }
    }
}
