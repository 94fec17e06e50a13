//! The sweep that reads all of B, a window at a time, and searches inside registers.

use super::window::{Window, is_inner};
use crate::kernel::DenseRef;
use crate::kernel::vector::isa::{Cpu, Mask, Register};
use crate::kernel::vector::positions::{Coding, Positions};
use crate::kernel::vector::probe::{Ends, Neighbor, Pairs, Probe};

/// How many intervals of each operand are done.
#[derive(Clone, Copy)]
struct Done {
    a: usize,
    b: usize,
}

/// `is_plain` says that [`Coding::plain`] orders all targets and ends.
#[inline(always)]
pub(super) fn sweep<C: Cpu>(
    cpu: C,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    is_plain: bool,
    probe: &mut impl Probe<C>,
) -> usize {
    // On short operands, padded loads cost less than the mispredicted branches of changing loops.
    let is_long = a.size() + b.size() > 12 * C::Lanes::LANES;
    let mut done = Done { a: 0, b: 0 };
    while done.a < a.size() && done.b < b.size() {
        if !(is_long && is_inner::<C>(a, done.a) && is_inner::<C>(b, done.b)) {
            let (own, other) = (Window::edge(cpu, a, done.a), Window::edge(cpu, b, done.b));
            emit::<C, 2>(&step::<C, true, 2, _>(own, other, &mut done, probe), probe);
        } else if !is_plain {
            inner_steps::<C, 2>(Coding::full(cpu), a, b, &mut done, probe);
        } else if b.is_points() {
            // With one slice for both ends of B, the compiler fetches them once.
            plain_steps(cpu, a, &DenseRef::points(b.lefts), &mut done, probe);
        } else {
            plain_steps(cpu, a, b, &mut done, probe);
        }
    }
    done.a
}

#[inline(always)]
fn plain_steps<C: Cpu>(
    cpu: C,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    done: &mut Done,
    probe: &mut impl Probe<C>,
) {
    // A second register of a sparse A would mostly lie past the window.
    if a.size() <= b.size() / 2 {
        inner_steps::<C, 1>(Coding::plain(cpu), a, b, done, probe);
    } else {
        inner_steps::<C, 2>(Coding::plain(cpu), a, b, done, probe);
    }
}

#[inline(always)]
fn inner_steps<C: Cpu, const N: usize>(
    coding: Coding<C>,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    done: &mut Done,
    probe: &mut impl Probe<C>,
) {
    let mut waiting = [Pairs::none(coding); 2];
    while is_inner::<C>(a, done.a) && is_inner::<C>(b, done.b) {
        // SAFETY: as just checked.
        let (own, other) = unsafe { (Window::inner(coding, a, done.a), Window::inner(coding, b, done.b)) };
        let pairs = step::<C, false, N, _>(own, other, done, probe);
        emit::<C, N>(if C::DELAYS_OUTPUT { &waiting } else { &pairs }, probe);
        waiting = pairs;
    }
    if C::DELAYS_OUTPUT {
        emit::<C, N>(&waiting, probe);
    }
}

/// Takes `N` registers of A.
#[inline(always)]
fn step<C: Cpu, const EDGE: bool, const N: usize, K: Probe<C>>(
    own: Window<'_, C, EDGE>,
    other: Window<'_, C, EDGE>,
    done: &mut Done,
    probe: &K,
) -> [Pairs<C>; 2] {
    let lanes = C::Lanes::LANES;
    let last_target = probe.target(own.splat(K::TARGET, N * lanes - 1));
    let last_key = other.splat(K::KEY, 2 * lanes - 1);
    let keys = [other.load(K::KEY, 0), other.load(K::KEY, 1)];
    let (mut targets, mut found) = ([last_target; N], [own.present(0); N]);
    for register in 0..N {
        targets[register] = probe.target(own.load(K::TARGET, register));
        found[register] = own.present(register) & !targets[register].past(last_key);
    }
    done.a += Mask::count(&found);
    done.b += Mask::count(&[last_target.past(keys[0]), last_target.past(keys[1])]);

    // Left alone, the compiler puts the advance last, where it queues behind the whole search.
    let middle = other.splat(K::KEY, lanes - 1).coded.once([done.a, done.b]);
    let pivots =
        [other.splat(K::KEY, lanes / 2 - 1).coded, middle, other.splat(K::KEY, lanes * 3 / 2 - 1).coded];
    let last = N - 1;
    [
        pair::<C, EDGE, K>(own, 0, targets[0], found[0], other, pivots),
        pair::<C, EDGE, K>(own, last, targets[last], found[last], other, pivots),
    ]
}

#[inline(always)]
fn emit<C: Cpu, const N: usize>([first, second]: &[Pairs<C>; 2], probe: &mut impl Probe<C>) {
    probe.emit(first);
    if N == 2 {
        probe.emit(second);
    }
}

/// Searches `other` for the targets of one register of `own`.
#[inline(always)]
fn pair<C: Cpu, const EDGE: bool, K: Probe<C>>(
    own: Window<'_, C, EDGE>,
    register: usize,
    targets: Positions<C>,
    found: C::Mask,
    other: Window<'_, C, EDGE>,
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
        found,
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
