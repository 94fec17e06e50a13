//! The sweep of sixteen intervals of A against sixteen of B.

use super::Avx2;
use super::lanes::{LANES, Lanes};
use super::positions::{Coding, Positions};
use super::window::{Fit, INNER, MASKED, SLIDING, Side, WINDOW, Window};
use crate::kernel::DenseRef;
use crate::kernel::vector::probe::{End, Ends, Neighbor, Pairs, Probe, within_reach};
use crate::kernel::vector::registers::{Cpu, Register};
use crate::kernel::{SHORT, SPARSE};

#[inline(always)]
pub(super) fn sweep(
    cpu: Avx2,
    a: &DenseRef<'_, u32>,
    reach: u32,
    b: &DenseRef<'_, u32>,
    probe: &mut impl Probe<Avx2>,
) -> usize {
    let (Some(last_of_a), Some(last_of_b)) = (a.rights.last(), b.rights.last()) else { return 0 };
    let (plain, flipped) = (Coding::plain(cpu), Coding::flipped(cpu));
    if !Coding::is_plain(last_of_a.saturating_add(reach) | last_of_b) {
        // Positions this large are rare, so they get the one loop that serves every size.
        let a = within_reach(a, reach);
        finish::<MASKED, 2>(Side::new(flipped, &a), Side::new(flipped, b), probe)
    } else if b.is_points() {
        // With one slice for both ends of B, the compiler fetches them once.
        sweep_sides(Side::new(plain, a), Side::new(plain, &DenseRef::points(b.lefts)), probe)
    } else {
        sweep_sides(Side::new(plain, a), Side::new(plain, b), probe)
    }
}

#[inline(always)]
fn sweep_sides(mut a: Side<'_>, mut b: Side<'_>, probe: &mut impl Probe<Avx2>) -> usize {
    let (m, n) = (a.len(), b.len());
    if m <= LANES {
        return finish::<MASKED, 1>(a, b, probe);
    }
    if m.min(n) < WINDOW {
        return finish::<MASKED, 2>(a, b, probe);
    }
    // On short operands, sliding windows cost less than the mispredicted branch of changing loops.
    if m + n > 2 * SHORT {
        while (a.at == 0 || b.at == 0) && a.at < m && b.at < n {
            // SAFETY: both sides have a window's worth.
            unsafe { step::<SLIDING, 2, _>(&mut a, &mut b, probe) };
        }
        // SAFETY: unless a side has ended, the first loop left both cursors past 0.
        unsafe {
            // A second register of a sparse A would mostly lie past the window.
            if m <= n / SPARSE {
                inner::<1>(&mut a, &mut b, probe)
            } else {
                inner::<2>(&mut a, &mut b, probe)
            }
        }
    }
    finish::<SLIDING, 2>(a, b, probe)
}

/// # Safety
/// Both cursors are past 0, or a side has ended.
#[inline(always)]
unsafe fn inner<const N: usize>(a: &mut Side<'_>, b: &mut Side<'_>, probe: &mut impl Probe<Avx2>) {
    while a.at + WINDOW < a.len() && b.at + WINDOW <= b.len() {
        // SAFETY: there is room after both cursors, and the caller vouches for that before them.
        unsafe { step::<INNER, N, _>(a, b, probe) };
    }
}

#[inline(always)]
fn finish<const FIT: Fit, const N: usize>(
    mut a: Side<'_>,
    mut b: Side<'_>,
    probe: &mut impl Probe<Avx2>,
) -> usize {
    assert!(FIT == MASKED || (FIT == SLIDING && a.len().min(b.len()) >= WINDOW));
    while a.at < a.len() && b.at < b.len() {
        // SAFETY: as just checked.
        unsafe { step::<FIT, N, _>(&mut a, &mut b, probe) };
    }
    a.at
}

/// Takes `N` registers of A.
///
/// # Safety
/// Both cursors are in range, and both sides are as `FIT` says.
#[inline(always)]
unsafe fn step<const FIT: Fit, const N: usize, K: Probe<Avx2>>(
    a: &mut Side<'_>,
    b: &mut Side<'_>,
    probe: &mut K,
) {
    // SAFETY: the caller vouches for both.
    let (own, other) = unsafe { (Window::<FIT>::new(a), Window::<FIT>::new(b)) };
    // The window may be partly empty, or have slid back over intervals that are done.
    let (present, fresh) = ((1 << own.size) - 1, u32::MAX << (a.at - own.start));
    let is_last = u32::from(FIT != INNER && own.start + own.size == a.len()) << (own.size - 1);

    let (last_target, last_key) =
        (probe.target(own.splat(K::TARGET, N * LANES - 1)), other.splat(K::KEY, WINDOW - 1));
    let (mut targets, keys, mut found) = (own.load(K::TARGET), other.load(K::KEY), [0; 2]);
    (a.at, b.at) = (own.start, other.start);
    for register in 0..N {
        targets[register] = probe.target(targets[register]);
        found[register] = !targets[register].gt(last_key).bits() & (present >> (register * LANES)) & 0xff;
        a.at += found[register].count_ones() as usize;
    }
    for keys in keys {
        b.at += last_target.gt(keys).bits().count_ones() as usize;
    }

    // Left alone, the compiler puts the advance last, where it queues behind the whole search.
    let middle = other.splat(K::KEY, 7).once([a.at, b.at]);
    let pivots = [other.splat(K::KEY, 3), middle, other.splat(K::KEY, 11)];
    let [lefts, rights, previous] = [own.load(End::Left), own.load(End::Right), own.load_previous()];
    let next = own.load_next();
    let [keys, other_lefts, other_rights, preceding] = [
        unzip(keys),
        unzip(other.load(End::Left)),
        unzip(other.load(End::Right)),
        unzip(other.load_previous()),
    ];
    for register in 0..N {
        let shift = register * LANES;
        let place = Place::search(targets[register], keys, pivots);
        let at_start = place.is_first() & u32::from(FIT != INNER && other.start == 0).wrapping_neg();
        probe.emit(&Pairs {
            found: found[register] & (fresh >> shift),
            own: Ends { left: lefts[register], right: rights[register] },
            other: Ends { left: place.fetch(other_lefts), right: place.fetch(other_rights) },
            next_right: Neighbor { end: next[register], missing: is_last >> shift },
            previous_left: Neighbor {
                end: previous[register],
                missing: u32::from(FIT != INNER && own.start + shift == 0),
            },
            preceding_left: Neighbor { end: place.fetch(preceding), missing: at_start },
        });
    }
}

#[inline(always)]
fn unzip([first, second]: [Positions; 2]) -> [Positions; 2] {
    first.unzip(second)
}

/// For each lane, a place in an unzipped window.
#[derive(Clone, Copy)]
struct Place {
    pair: Lanes,
    is_odd: Lanes,
}

impl Place {
    /// Finds the quarter by the `pivots` that end the first three, a pair by its odd key, and then one of the two.
    #[inline(always)]
    fn search(targets: Positions, [evens, odds]: [Positions; 2], pivots: [Positions; 3]) -> Self {
        let past = [targets.gt(pivots[0]), targets.gt(pivots[1]), targets.gt(pivots[2])];
        let cpu = past[0].cpu();
        // Unzipping swaps the two high bits of a pair's index.
        let quarter = past[1].and(cpu.splat(2)).or(past[0].xor(past[1]).xor(past[2]).and(cpu.splat(4)));
        let pair = quarter.sub(targets.gt(odds.pick(quarter)));
        Self { pair, is_odd: targets.gt(evens.pick(pair)) }
    }

    #[inline(always)]
    fn fetch(self, [evens, odds]: [Positions; 2]) -> Positions {
        evens.pick(self.pair).choose(odds.pick(self.pair), self.is_odd)
    }

    #[inline(always)]
    fn is_first(self) -> u32 {
        self.pair.or(self.is_odd).eq(self.pair.cpu().splat(0)).bits()
    }
}
