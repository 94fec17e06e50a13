//! The one loop behind the filters, meet, ordered and block.
//!
//! Each step takes sixteen intervals of A and a window of sixteen of B, and searches the window, inside registers,
//! for the first key that is at least each interval's target. How far both sides advance follows from comparing
//! with their last values, so the next step waits for neither the search nor the output.

use super::lanes::{Avx2, LANES, Lanes};
use super::positions::{Coding, Positions, Prefix};
use crate::dense::DenseRef;

const WINDOW: usize = 2 * LANES;

/// Up to this many intervals, masked loads cost less than the mispredicted branch of changing loops.
const SHORT: usize = 256;

/// What a kernel seeks in B, and what it does with the intervals found.
pub(super) trait Probe {
    /// The end of A's intervals from which the targets come.
    const TARGET: End = End::Left;
    /// The end of B's intervals that is searched.
    const KEY: End = End::Left;

    /// The targets for these ends. They must not decrease as the ends of A increase.
    #[inline(always)]
    fn target(&self, ends: Positions) -> Positions {
        ends
    }

    /// Takes eight intervals of A. Over a sweep, each is among the `found` lanes at most once.
    fn emit(&mut self, pairs: &Pairs);
}

#[derive(Clone, Copy)]
pub(super) enum End {
    Left,
    Right,
}

/// Eight intervals of A and the intervals of B that they found. What a probe does not read is never computed.
pub(super) struct Pairs {
    /// A bit for each lane that found its interval in this step. The other lanes hold nothing of use.
    pub(super) found: u32,
    pub(super) own: Ends,
    pub(super) other: Ends,
    /// The right end of the next interval of A, and a bit for the lane that has none.
    pub(super) next_right: Neighbor,
    /// The left end of the previous interval of A.
    pub(super) previous_left: Neighbor,
    /// The left end of the interval of B before the one found.
    pub(super) preceding_left: Neighbor,
}

#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub(super) left: Positions,
    pub(super) right: Positions,
}

#[derive(Clone, Copy)]
pub(super) struct Neighbor {
    pub(super) end: Positions,
    /// A bit for each lane that has no such neighbor.
    pub(super) missing: u32,
}

/// Runs `probe` until either side ends, and returns how many intervals of A found one of B. The rest have none.
///
/// No target is more than `reach` past the right end of its interval, and that sum does not wrap.
#[inline(always)]
pub(super) fn sweep(
    cpu: Avx2,
    a: &DenseRef<'_, u32>,
    reach: u32,
    b: &DenseRef<'_, u32>,
    probe: &mut impl Probe,
) -> usize {
    let (Some(last_of_a), Some(last_of_b)) = (a.rights.last(), b.rights.last()) else { return 0 };
    let (plain, flipped) = (Coding::plain(cpu), Coding::flipped(cpu));
    if !Coding::is_plain((last_of_a + reach) | last_of_b) {
        // Positions this large are rare, so they get the one loop that serves every size.
        let (mut a, mut b) = (Side::new(flipped, a), Side::new(flipped, b));
        while a.at < a.lefts.len() && b.at < b.lefts.len() {
            step::<true, 2, _>(&mut a, &mut b, probe);
        }
        a.at
    } else if b.is_points() {
        // With one slice for both ends of B, the compiler fetches them once.
        sweep_sides(Side::new(plain, a), Side::new(plain, &DenseRef::points(b.lefts)), probe)
    } else {
        sweep_sides(Side::new(plain, a), Side::new(plain, b), probe)
    }
}

#[inline(always)]
fn sweep_sides(mut a: Side<'_>, mut b: Side<'_>, probe: &mut impl Probe) -> usize {
    let (m, n) = (a.lefts.len(), b.lefts.len());
    if m <= LANES {
        while a.at < m && b.at < n {
            step::<true, 1, _>(&mut a, &mut b, probe);
        }
        return a.at;
    }
    while a.at < m && b.at < n {
        step::<true, 2, _>(&mut a, &mut b, probe);
        if m + n > SHORT && a.at > 0 && b.at > 0 {
            while a.at + WINDOW < m && b.at + WINDOW <= n {
                step::<false, 2, _>(&mut a, &mut b, probe);
            }
        }
    }
    a.at
}

/// Takes `N` registers of A. Both cursors are in range. Unless `EDGE` is set, so are a whole window from each, the
/// interval before each, and the one after A's window.
#[inline(always)]
fn step<const EDGE: bool, const N: usize, K: Probe>(a: &mut Side<'_>, b: &mut Side<'_>, probe: &mut K) {
    let (own, other) = (Window::<EDGE>::new(a), Window::<EDGE>::new(b));
    // At an edge, the window may be partly empty, or have slid back over intervals that are done.
    let (present, fresh) =
        if EDGE { ((1 << own.size) - 1, u32::MAX << (a.at - own.start)) } else { (u32::MAX, u32::MAX) };
    let is_last = if EDGE { u32::from(own.start + own.size == a.lefts.len()) << (own.size - 1) } else { 0 };

    let (last_target, last_key) = (probe.target(own.last(K::TARGET)), other.last(K::KEY));
    let (ends, keys) = (own.load(K::TARGET), other.load(K::KEY));
    let (mut targets, mut found) = (ends, [0; 2]);
    (a.at, b.at) = (own.start, other.start);
    for register in 0..N {
        targets[register] = probe.target(ends[register]);
        found[register] = !targets[register].gt(last_key).bits() & (present >> (register * LANES)) & 0xff;
        a.at += found[register].count_ones() as usize;
    }
    for keys in keys {
        b.at += last_target.gt(keys).bits().count_ones() as usize;
    }

    // Left alone, the compiler puts the advance last, where it queues behind the whole search.
    let middle = other.splat(K::KEY, (other.size - 1).min(7)).once([a.at, b.at]);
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
        let place = Place::search(targets[register], keys, middle);
        let at_start = if EDGE && other.start == 0 { place.is_first() } else { 0 };
        probe.emit(&Pairs {
            found: found[register] & (fresh >> shift),
            own: Ends { left: lefts[register], right: rights[register] },
            other: Ends { left: place.fetch(other_lefts), right: place.fetch(other_rights) },
            next_right: Neighbor { end: next[register], missing: is_last >> shift },
            previous_left: Neighbor {
                end: previous[register],
                missing: u32::from(EDGE && own.start + shift == 0),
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
    /// Bisects the odd keys for a pair, and then looks at its even key.
    #[inline(always)]
    fn search(targets: Positions, [evens, odds]: [Positions; 2], middle: Positions) -> Self {
        // Unzipping swaps the two high bits of a pair's index.
        let half = targets.gt(middle);
        let cpu = half.cpu();
        let half = half.and(cpu.splat(2));
        let quarter = half.or(targets.gt(odds.pick(half.or(cpu.splat(1)))).and(cpu.splat(4)));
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

/// An operand, and how much of it is done.
#[derive(Clone, Copy)]
struct Side<'a> {
    coding: Coding,
    lefts: &'a [u32],
    /// As long as `lefts`.
    rights: &'a [u32],
    at: usize,
}

impl<'a> Side<'a> {
    #[inline(always)]
    fn new(coding: Coding, antichain: &DenseRef<'a, u32>) -> Self {
        Self { coding, lefts: antichain.lefts, rights: &antichain.rights[..antichain.size()], at: 0 }
    }
}

/// The intervals `start..start + size` of a side. There is one at least, and without `EDGE`, see [`step`].
struct Window<'a, const EDGE: bool> {
    side: Side<'a>,
    start: usize,
    size: usize,
}

impl<'a, const EDGE: bool> Window<'a, EDGE> {
    /// Near the end, the window slides back and does not shrink, so no load waits for a new mask.
    #[inline(always)]
    fn new(side: &Side<'a>) -> Self {
        let size = if EDGE { side.lefts.len().min(WINDOW) } else { WINDOW };
        Self { side: *side, start: if EDGE { side.at.min(side.lefts.len() - size) } else { side.at }, size }
    }

    #[inline(always)]
    fn values(&self, end: End) -> &'a [u32] {
        match end {
            End::Left => self.side.lefts,
            End::Right => self.side.rights,
        }
    }

    #[inline(always)]
    fn load(&self, end: End) -> [Positions; 2] {
        self.load_from(self.values(end), self.start)
    }

    #[inline(always)]
    fn load_next(&self) -> [Positions; 2] {
        let Side { coding, rights, .. } = self.side;
        if EDGE {
            [coding.load_padded(rights, self.start + 1, 0), coding.load_padded(rights, self.start + 1, 1)]
        } else {
            self.load_from(rights, self.start + 1)
        }
    }

    /// At the start of the side, the first lane holds nothing of use.
    #[inline(always)]
    fn load_previous(&self) -> [Positions; 2] {
        if EDGE {
            let [first, second] = self.load(End::Left);
            [first.after(self.splat_at(End::Left, self.start.saturating_sub(1))), second.after(first)]
        } else {
            self.load_from(self.side.lefts, self.start - 1)
        }
    }

    #[inline(always)]
    fn load_from(&self, values: &[u32], at: usize) -> [Positions; 2] {
        let coding @ Coding { cpu, .. } = self.side.coding;
        // SAFETY: with `EDGE`, `at` is the window's start and the masks stop at its size. Without, a whole window
        // may be read from one before its start, or, of the right ends of A, from one after.
        unsafe {
            if EDGE {
                [
                    coding.load_prefix(values, at, Prefix::of(cpu, self.size, 0)),
                    coding.load_prefix(values, at + LANES, Prefix::of(cpu, self.size, 1)),
                ]
            } else {
                [coding.code(cpu.load(values, at)), coding.code(cpu.load(values, at + LANES))]
            }
        }
    }

    #[inline(always)]
    fn last(&self, end: End) -> Positions {
        self.splat(end, self.size - 1)
    }

    /// `offset` is less than the size.
    #[inline(always)]
    fn splat(&self, end: End, offset: usize) -> Positions {
        self.splat_at(end, self.start + offset)
    }

    #[inline(always)]
    fn splat_at(&self, end: End, at: usize) -> Positions {
        debug_assert!(at < self.start + self.size && at < self.values(end).len());
        // SAFETY: every caller passes an index before the window's end. The read is volatile so that it stays a
        // broadcast from memory; the compiler would otherwise take the value from a register, which is slower.
        let value = unsafe { self.values(end).as_ptr().add(at).read_volatile() };
        self.side.coding.code(self.side.coding.cpu.splat(value))
    }
}
