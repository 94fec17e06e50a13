//! The sweep that reads all of B, a window at a time, and searches inside registers.

use super::window::{Fit, Window, inner_starts};
use crate::algebra::kernel::DenseRef;
use crate::algebra::kernel::vector::isa::{Cpu, Mask, Register};
use crate::algebra::kernel::vector::positions::Positions;
use crate::algebra::kernel::vector::probe::{Ends, Neighbor, Pairs, Probe};
use crate::algebra::kernel::vector::spans::{Selection, SpanSinks};

/// `is_plain` says that the plain coding orders all targets and ends.
///
/// # Safety
/// The ends of both operands strictly increase, and `out` has room for the most that all of `a` can then give.
#[inline(always)]
pub(super) unsafe fn sweep<C: Cpu>(
    cpu: C,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    is_plain: bool,
    probe: &impl Probe<C>,
    out: &mut SpanSinks<'_>,
) -> usize {
    let mut sweep = Sweep { cpu, probe, out, done_a: 0, done_b: 0 };
    let lanes = C::Lanes::LANES;
    if a.size() <= lanes {
        sweep.padded_steps::<1>(a, b);
    } else if a.size().min(b.size()) < 2 * lanes || !is_plain {
        // Positions that are not plain are rare, so they get the one loop that serves every size.
        sweep.padded_steps::<2>(a, b);
    } else if b.is_points() {
        // With one slice for both ends of B, the compiler fetches them once.
        sweep.plain_steps(a, &DenseRef::points(b.lefts));
    } else {
        sweep.plain_steps(a, b);
    }
    sweep.done_a
}

struct Sweep<'a, 'out, C, K> {
    cpu: C,
    probe: &'a K,
    /// It has room for the most that all of A can give.
    out: &'a mut SpanSinks<'out>,
    /// How many intervals of each operand the sweep has finished with.
    done_a: usize,
    done_b: usize,
}

impl<C: Cpu, K: Probe<C>> Sweep<'_, '_, C, K> {
    #[inline(always)]
    fn padded_steps<const N: usize>(&mut self, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>) {
        while self.done_a < a.size() && self.done_b < b.size() {
            let (own, other) =
                (Window::padded(self.cpu, a, self.done_a), Window::padded(self.cpu, b, self.done_b));
            let selected = self.step::<_, N>(own, other);
            self.write(selected);
        }
    }

    /// Uses sliding windows near the two ends of the operands, and the faster inner windows between.
    #[inline(always)]
    fn plain_steps(&mut self, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>) {
        // On short operands, sliding costs less than the mispredicted branches of changing loops.
        let mut wants_inner = a.size() + b.size() > 24 * C::Lanes::LANES;
        while self.done_a < a.size() && self.done_b < b.size() {
            let (own, other) =
                (Window::sliding(self.cpu, a, self.done_a), Window::sliding(self.cpu, b, self.done_b));
            let selected = self.step::<_, 2>(own, other);
            self.write(selected);
            if wants_inner && self.done_a > 0 && self.done_b > 0 {
                wants_inner = false;
                // A second register of a sparse A would mostly lie past the window.
                if a.size() <= b.size() / 2 {
                    self.inner_steps::<1>(a, b)
                } else {
                    self.inner_steps::<2>(a, b)
                }
            }
        }
    }

    #[inline(always)]
    fn inner_steps<const N: usize>(&mut self, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>) {
        let (inner_a, inner_b) = (inner_starts::<C>(a), inner_starts::<C>(b));
        assert!(self.done_a >= inner_a.start && self.done_b >= inner_b.start);
        // Writing a step late hides the wait for its search, if there are registers to keep the spans in.
        let is_late = N * K::Selection::MOST <= C::SPARE_SPANS;
        let mut waiting = [K::Selection::none(self.cpu); N];
        while self.done_a < inner_a.end && self.done_b < inner_b.end {
            // SAFETY: as just checked, since neither side goes back.
            let (own, other) =
                unsafe { (Window::inner(self.cpu, a, self.done_a), Window::inner(self.cpu, b, self.done_b)) };
            let selected = self.step::<_, N>(own, other);
            self.write(if is_late { std::mem::replace(&mut waiting, selected) } else { selected });
        }
        if is_late {
            self.write(waiting);
        }
    }

    /// Searches `N` registers of A in two of B, advances both sides, and returns what the probe selects.
    #[inline(always)]
    fn step<const FIT: Fit, const N: usize>(
        &mut self,
        own: Window<'_, C, FIT>,
        other: Window<'_, C, FIT>,
    ) -> [K::Selection; N] {
        let (lanes, first_new) = (C::Lanes::LANES, self.done_a);
        // Left alone, the compiler computes the last target in one lane and spreads it afterwards, which takes longer.
        let last_end = own.coding.coded(own.splat(K::TARGET, N * lanes - 1).coded.opaque());
        let last_target = self.probe.target(last_end);
        let last_key = other.splat(K::KEY, 2 * lanes - 1);
        let keys = [other.load(K::KEY, 0), other.load(K::KEY, 1)];
        let (mut targets, mut unfound) = ([last_target; N], [own.present(0); N]);
        for register in 0..N {
            targets[register] = self.probe.target(own.load(K::TARGET, register));
            unfound[register] = !own.present(register) | targets[register].greater(last_key);
        }
        // A target past the last key waits for a later window of B. A key below the last target is of no use to any
        // later target, and if a target is left waiting, that is every key.
        self.done_a = own.start + N * lanes - Mask::count(&unfound);
        self.done_b =
            other.start + Mask::count(&[last_target.greater(keys[0]), last_target.greater(keys[1])]);

        // Left alone, the compiler puts the advance last, where it queues behind the whole search.
        let middle = other.splat(K::KEY, lanes - 1).coded.ordered_after([self.done_a, self.done_b]);
        let pivots =
            [other.splat(K::KEY, lanes / 2 - 1).coded, middle, other.splat(K::KEY, lanes * 3 / 2 - 1).coded];
        let mut selected = [K::Selection::none(self.cpu); N];
        for register in 0..N {
            let pairs = pair::<C, FIT, K>(own, register, targets[register], other, pivots);
            // A window that slid back holds intervals that an earlier step has written already.
            selected[register] =
                self.probe.select(&pairs).only(!unfound[register] & own.not_before(first_new, register));
        }
        selected
    }

    #[inline(always)]
    fn write<const N: usize>(&mut self, selected: [K::Selection; N]) {
        for selection in selected {
            // SAFETY: a step keeps spans only for the intervals that it passes, and is written once.
            unsafe { selection.write(self.out) };
        }
    }
}

/// Searches `other` for the targets of one register of `own`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pair<C: Cpu, const FIT: Fit, K: Probe<C>>(
    own: Window<'_, C, FIT>,
    register: usize,
    targets: Positions<C>,
    other: Window<'_, C, FIT>,
    pivots: [C::Lanes; 3],
) -> Pairs<C> {
    let keys = [other.load(K::KEY, 0).coded, other.load(K::KEY, 1).coded];
    let place = Register::search(targets.coded, keys, pivots);
    macro_rules! fetch {
        ($intervals:ident.$end:ident) => {{
            let values = [other.$intervals(0).$end.coded, other.$intervals(1).$end.coded];
            own.coding.coded(Register::fetch(values, place))
        }};
    }
    Pairs {
        own: own.ends(register),
        other: Ends { left: fetch!(ends.left), right: fetch!(ends.right) },
        next: own.next(register),
        previous: own.previous(register),
        preceding: Neighbor {
            left: fetch!(previous.left),
            right: fetch!(previous.right),
            missing: other.none_less(K::KEY, targets),
        },
    }
}
