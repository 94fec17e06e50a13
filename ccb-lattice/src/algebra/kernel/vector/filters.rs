//! The kernels that keep some intervals of their first operand.

use super::isa::{Cpu, Register};
use super::positions::Positions;
use super::probe::{End, Ends, Pairs, Probe};
use super::saturate;
use super::spans::{Selection, SpanSinks, Spans};
use super::sweep::sweep;
use crate::algebra::kernel::{Criterion, Dense, DenseRef, Filter, Shape};

#[inline(always)]
pub(super) fn filter(
    cpu: impl Cpu,
    filter: Filter,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    let keep = filter.keep;
    match filter.criterion {
        Criterion::Contains => filter_by(cpu, Contains, keep, a, b, out),
        Criterion::StrictlyContains => filter_by(cpu, StrictlyContains, keep, a, b, out),
        Criterion::Equals => filter_by(cpu, Equals, keep, a, b, out),
        Criterion::Inside => filter_by(cpu, Inside, keep, a, b, out),
        Criterion::Reaches(reach) => filter_by(cpu, Reaches(cpu, saturate(reach)), keep, a, b, out),
    }
}

#[inline(always)]
fn filter_by<C: Cpu>(
    cpu: C,
    test: impl Predicate<C>,
    keep: bool,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    out: &mut Dense<u32>,
) {
    let done = sweep(cpu, a, b, Filtering { cpu, test, keep, shape: a.shape }, out);
    if !keep {
        // The intervals of A for which the search found nothing have no partner, so a negated filter keeps them all.
        out.append_all(a.slice(done..a.size()));
    }
}

pub(super) fn max_width<C: Cpu>(cpu: C, width: u64, a: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
    cpu.run(
        #[inline(always)]
        move || {
            let mut out = SpanSinks::new(out, Shape::Wide, a.size());
            for at in (0..a.size()).step_by(C::Lanes::LANES) {
                let (lefts, rights) = (cpu.load_padded(a.lefts, at, 0), cpu.load_padded(a.rights, at, 0));
                let narrow = rights.sub(lefts).at_most(cpu.splat(saturate(width - 1)));
                // SAFETY: only lanes that lie in `a` are kept.
                unsafe {
                    Spans::<C> { lefts, rights, kept: narrow & cpu.first(a.size() - at) }.write(&mut out)
                };
            }
        },
    );
}

/// A criterion, as a search and a test of the one interval found.
///
/// The search settles one of the criterion's two inequalities. For `Contains` it finds the first interval of B that
/// starts no earlier than A's own. That one also ends first, so comparing the right ends decides for all of B.
trait Predicate<C: Cpu> {
    const TARGET: End = End::Left;
    const KEY: End = End::Left;

    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        ends
    }

    /// The lanes where the criterion holds.
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask;
}

struct Contains;
struct StrictlyContains;
struct Equals;
struct Inside;
struct Reaches<C>(C, u32);

impl<C: Cpu> Predicate<C> for Contains {
    #[inline(always)]
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask {
        !other.right.greater(own.right)
    }
}

impl<C: Cpu> Predicate<C> for StrictlyContains {
    #[inline(always)]
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask {
        Predicate::<C>::holds(&Contains, own, other) & !Predicate::<C>::holds(&Equals, own, other)
    }
}

impl<C: Cpu> Predicate<C> for Equals {
    #[inline(always)]
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask {
        other.left.equal(own.left) & other.right.equal(own.right)
    }
}

impl<C: Cpu> Predicate<C> for Inside {
    const TARGET: End = End::Right;
    const KEY: End = End::Right;

    #[inline(always)]
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask {
        !other.left.greater(own.left)
    }
}

impl<C: Cpu> Reaches<C> {
    #[inline(always)]
    fn back_from(&self, ends: Positions<C>) -> Positions<C> {
        ends.saturating_sub(self.0.splat(self.1))
    }
}

impl<C: Cpu> Predicate<C> for Reaches<C> {
    const KEY: End = End::Right;

    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        self.back_from(ends)
    }

    #[inline(always)]
    fn holds(&self, own: Ends<C>, other: Ends<C>) -> C::Mask {
        !self.back_from(other.left).greater(own.right)
    }
}

struct Filtering<C, T> {
    cpu: C,
    test: T,
    keep: bool,
    shape: Shape,
}

impl<C: Cpu, T: Predicate<C>> Probe<C> for Filtering<C, T> {
    type Selection = Spans<C>;

    const TARGET: End = T::TARGET;
    const KEY: End = T::KEY;

    #[inline(always)]
    fn shape(&self) -> Shape {
        self.shape
    }

    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        self.test.target(ends)
    }

    #[inline(always)]
    fn select(&self, &Pairs { own, other, .. }: &Pairs<C>) -> Spans<C> {
        // XOR with all lanes negates the test without a branch.
        Spans::new(own.left, own.right, self.test.holds(own, other) ^ self.cpu.all_if(!self.keep))
    }
}
