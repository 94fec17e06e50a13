//! The one loop behind the filters, meet, ordered and block.
//!
//! Each step takes eight intervals of A and a window of eight of B, and searches the window, inside a register, for
//! the first key that is at least each interval's target. How far both sides advance follows from two comparisons,
//! so the next step waits for neither the search nor the output.

use super::lanes::{Avx2, LANES, Lanes};
use crate::dense::DenseRef;

/// What a kernel seeks in B, and what it does with the intervals found.
pub(super) trait Probe {
    /// The end of A's intervals from which the targets come, and the end of B's that is searched.
    const ENDS: [End; 2];

    /// The targets for these ends. They must not decrease as the ends increase.
    #[inline(always)]
    fn target(&self, ends: Lanes) -> Lanes {
        ends
    }

    /// Takes the results of a step. Over a sweep, each interval of A is in `step.found` at most once.
    fn emit<const EDGE: bool>(&mut self, step: &Step<'_, EDGE>);
}

#[derive(Clone, Copy)]
pub(super) enum End {
    Left,
    Right,
}

impl End {
    #[inline(always)]
    fn of(self, antichain: DenseRef<'_, u32>) -> &[u32] {
        match self {
            Self::Left => antichain.lefts,
            Self::Right => antichain.rights,
        }
    }
}

/// Runs `probe` until either side ends, and returns how many intervals of A found one of B. The rest have none.
#[inline(always)]
pub(super) fn sweep(cpu: Avx2, a: DenseRef<'_, u32>, b: DenseRef<'_, u32>, probe: &mut impl Probe) -> usize {
    let (m, n) = (a.size(), b.size());
    assert!(a.rights.len() == m && b.rights.len() == n);
    let mut at = Cursor { i: 0, j: 0 };
    // On short lists, masked loads cost less than the mispredicted branches of changing loops.
    if m + n > 32 * LANES {
        while (at.i == 0 || at.j == 0) && at.i < m && at.j < n {
            at = Step::<true>::run(cpu, a, b, at, probe);
        }
        while at.i + LANES < m && at.j + LANES <= n {
            at = Step::<false>::run(cpu, a, b, at, probe);
        }
    }
    while at.i < m && at.j < n {
        at = Step::<true>::run(cpu, a, b, at, probe);
    }
    at.i
}

#[derive(Clone, Copy)]
struct Cursor {
    i: usize,
    j: usize,
}

/// Eight intervals of A, and those of B that they found.
///
/// Only `sweep` makes one. Both cursors are in range. Unless `EDGE` is set, so are the eight intervals from each,
/// the one before each, and the ninth of A.
pub(super) struct Step<'a, const EDGE: bool> {
    cpu: Avx2,
    a: DenseRef<'a, u32>,
    b: DenseRef<'a, u32>,
    at: Cursor,
    /// For each lane, the index in the window of the interval found.
    index: Lanes,
    /// A bit for each lane that found its interval. The other lanes hold nothing of use.
    pub(super) found: u32,
}

impl<'a, const EDGE: bool> Step<'a, EDGE> {
    #[inline(always)]
    fn run<K: Probe>(
        cpu: Avx2,
        a: DenseRef<'a, u32>,
        b: DenseRef<'a, u32>,
        at: Cursor,
        probe: &mut K,
    ) -> Cursor {
        let mut step = Self { cpu, a, b, at, index: cpu.splat(0), found: 0 };
        let (ends, keys) = (K::ENDS[0].of(a), K::ENDS[1].of(b));
        let (targets, window) = (probe.target(step.load(ends, at.i)), step.load(keys, at.j));

        step.found = targets.le(step.splat(keys, at.j + LANES - 1)).bits();
        if EDGE {
            step.found &= (1 << (ends.len() - at.i).min(LANES)) - 1;
        }
        let last_target = probe.target(step.splat(ends, at.i + LANES - 1));
        let passed = LANES - last_target.le(window).bits().count_ones() as usize;

        let half = cpu.splat(4).and_not(targets.le(step.splat(keys, at.j + 3)));
        let quarter = half.add(cpu.splat(2).and_not(targets.le(window.pick(half.add(cpu.splat(1))))));
        step.index = quarter.add(cpu.splat(1).and_not(targets.le(window.pick(quarter))));
        probe.emit(&step);
        Cursor { i: at.i + step.found.count_ones() as usize, j: at.j + passed }
    }

    /// One end of the intervals of A.
    #[inline(always)]
    pub(super) fn own(&self, end: End) -> Lanes {
        self.load(end.of(self.a), self.at.i)
    }

    /// One end of the intervals found in B.
    #[inline(always)]
    pub(super) fn other(&self, end: End) -> Lanes {
        self.load(end.of(self.b), self.at.j).pick(self.index)
    }

    /// The lanes where the next interval of A ends after `limit`, or there is no next.
    #[inline(always)]
    pub(super) fn next_ends_after(&self, limit: Lanes) -> u32 {
        let after = !self.load(self.a.rights, self.at.i + 1).le(limit).bits();
        if EDGE { after | 1 << (self.a.size() - 1 - self.at.i).min(LANES) } else { after }
    }

    /// The left ends of the intervals of B just before those found, and the lanes where there is one and it starts
    /// after the previous interval of A does.
    #[inline(always)]
    pub(super) fn preceding(&self) -> Preceding {
        let lefts = self.load_previous(self.b.lefts, self.at.j).pick(self.index);
        let mut fresh = !lefts.le(self.load_previous(self.a.lefts, self.at.i)).bits();
        if EDGE {
            fresh |= u32::from(self.at.i == 0);
            fresh &= !(self.index.eq(self.cpu.splat(0)).bits() * u32::from(self.at.j == 0));
        }
        Preceding { lefts, fresh }
    }

    #[inline(always)]
    fn load(&self, values: &[u32], at: usize) -> Lanes {
        // SAFETY: without `EDGE`, this type's invariant covers every offset that its methods pass.
        if EDGE { self.cpu.load_padded(values, at) } else { unsafe { self.cpu.load(values, at) } }
    }

    /// The values from `at - 1` on. At the start of the slice, the first lane holds nothing of use.
    #[inline(always)]
    fn load_previous(&self, values: &[u32], at: usize) -> Lanes {
        if EDGE {
            let shifted = self.load(values, at).pick(self.cpu.lanes(&[0, 0, 1, 2, 3, 4, 5, 6]));
            shifted.blend::<1>(self.splat(values, at.saturating_sub(1)))
        } else {
            self.load(values, at - 1)
        }
    }

    /// The value at `at`, or the last if that is past the end, in every lane.
    #[inline(always)]
    fn splat(&self, values: &[u32], at: usize) -> Lanes {
        let at = if EDGE { at.min(values.len() - 1) } else { at };
        debug_assert!(at < values.len());
        // SAFETY: the slice holds the cursor, so it is not empty. Without `EDGE`, as for `load`.
        self.cpu.splat(unsafe { *values.get_unchecked(at) })
    }
}

pub(super) struct Preceding {
    pub(super) lefts: Lanes,
    pub(super) fresh: u32,
}
