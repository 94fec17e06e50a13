//! Eight positions in a form that compares in one instruction.

use super::Avx2;
use super::lanes::{LANES, Lanes};
use crate::kernel::vector::registers::{Comparable, Cpu, Register};

const TOP_BIT: u32 = 1 << 31;

/// How positions are put in registers. AVX2 compares only signed lanes.
///
/// It is a constant in every loop once inlined, so [`Coding::plain`] costs nothing.
#[derive(Clone, Copy)]
pub(super) struct Coding {
    pub(super) cpu: Avx2,
    flip: u32,
}

impl Coding {
    /// As they are, which orders those that are [`is_plain`](Self::is_plain).
    #[inline(always)]
    pub(super) fn plain(cpu: Avx2) -> Self {
        Self { cpu, flip: 0 }
    }

    /// With the top bit flipped, which orders all of `u32`.
    #[inline(always)]
    pub(super) fn flipped(cpu: Avx2) -> Self {
        Self { cpu, flip: TOP_BIT }
    }

    /// Whether all of the positions whose bits are gathered here may be coded as they are.
    #[inline(always)]
    pub(super) fn is_plain(positions: u32) -> bool {
        positions & TOP_BIT == 0
    }

    #[inline(always)]
    pub(super) fn code(self, lanes: Lanes) -> Positions {
        Positions { coded: lanes.xor(self.cpu.splat(self.flip)), coding: self }
    }

    /// The lanes of `values` from `at` on that `prefix` has, and the greatest code in the others.
    ///
    /// # Safety
    /// Those lanes lie in `values`.
    #[inline(always)]
    pub(super) unsafe fn load_prefix(self, values: &[u32], at: usize, prefix: Prefix) -> Positions {
        let padding = prefix.0.and(self.cpu.splat(!TOP_BIT | self.flip));
        // SAFETY: the caller vouches for the lanes whose top bit is set.
        Positions { coded: unsafe { prefix.0.load_where_negative(values, at) }.xor(padding), coding: self }
    }

    /// A register of the values from `at` on, with the greatest code in the lanes that lie past the end.
    #[inline(always)]
    pub(super) fn load_padded(self, values: &[u32], at: usize, register: usize) -> Positions {
        let prefix = Prefix::of(self.cpu, values.len().saturating_sub(at), register);
        // SAFETY: the prefix has only the lanes that lie in `values`.
        unsafe { self.load_prefix(values, at + register * LANES, prefix) }
    }
}

/// Eight coded positions. Those that meet in one operation have the same coding.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Positions {
    coded: Lanes,
    coding: Coding,
}

impl Positions {
    #[inline(always)]
    fn with(self, coded: Lanes) -> Self {
        Self { coded, ..self }
    }

    /// All ones in the lanes where `self` is the greater.
    #[inline(always)]
    pub(super) fn gt(self, other: Self) -> Lanes {
        self.coded.signed_gt(other.coded)
    }

    /// See [`Register::once`].
    #[inline(always)]
    pub(super) fn once(self, counts: [usize; 2]) -> Self {
        self.with(self.coded.once(counts))
    }

    /// See [`Lanes::pick`].
    #[inline(always)]
    pub(super) fn pick(self, indices: Lanes) -> Self {
        self.with(self.coded.pick(indices))
    }

    /// See [`Lanes::choose`].
    #[inline(always)]
    pub(super) fn choose(self, other: Self, mask: Lanes) -> Self {
        self.with(self.coded.choose(other.coded, mask))
    }

    /// See [`Lanes::unzip`].
    #[inline(always)]
    pub(super) fn unzip(self, other: Self) -> [Self; 2] {
        let [evens, odds] = self.coded.unzip(other.coded);
        [self.with(evens), self.with(odds)]
    }

    /// See [`Lanes::before`].
    #[inline(always)]
    pub(super) fn before(self, later: Self) -> Self {
        self.with(self.coded.before(later.coded))
    }

    /// See [`Register::after`].
    #[inline(always)]
    pub(super) fn after(self, earlier: Self) -> Self {
        self.with(self.coded.after(earlier.coded))
    }
}

impl Comparable for Positions {
    type Lanes = Lanes;

    #[inline(always)]
    fn lanes(self) -> Lanes {
        self.coding.code(self.coded).coded
    }

    #[inline(always)]
    fn where_past(self, other: Self) -> u32 {
        self.gt(other).bits()
    }

    #[inline(always)]
    fn where_at(self, other: Self) -> u32 {
        self.coded.where_equal(other.coded)
    }

    #[inline(always)]
    fn later(self, other: Self) -> Self {
        self.with(self.coded.signed_max(other.coded))
    }

    #[inline(always)]
    fn plus(self, distance: Lanes) -> Self {
        self.with(self.coded.add(distance))
    }

    #[inline(always)]
    fn minus(self, distance: Lanes) -> Self {
        self.coding.code(self.lanes().max(distance).sub(distance))
    }

    #[inline(always)]
    fn distance_from(self, other: Self) -> Lanes {
        self.coded.sub(other.coded)
    }
}

/// The most values that a kernel reads from one place in a step.
const REACH: usize = 4 * LANES;

/// A mask for the first few lanes. Its top bits select them, and its other bits turn the rest into padding.
#[derive(Clone, Copy)]
pub(super) struct Prefix(Lanes);

static PREFIXES: [u32; 2 * REACH] = {
    let mut table = [!TOP_BIT; 2 * REACH];
    let mut index = 0;
    while index < REACH {
        table[index] = TOP_BIT;
        index += 1;
    }
    table
};

impl Prefix {
    /// The lanes of the given register that hold one of `values` values, laid out from register 0 on.
    #[inline(always)]
    pub(super) fn of(cpu: Avx2, values: usize, register: usize) -> Self {
        assert!(register < REACH / LANES);
        // SAFETY: the offset is at most `REACH + REACH - LANES`.
        Self(unsafe { cpu.load(&PREFIXES, REACH - values.min(REACH) + register * LANES) })
    }
}
