//! Tables that stand in for the mask instructions that only AVX-512 has.

use super::{Cpu, Register};

/// For each set of lanes, as bits with the first lane lowest, the shuffle that moves them to the front.
#[repr(align(32))]
pub(super) struct Packing<const LANES: usize, const SETS: usize>([[u32; LANES]; SETS]);

impl<const LANES: usize, const SETS: usize> Packing<LANES, SETS> {
    /// `identity` is the shuffle that moves nothing.
    pub(super) const fn of(identity: [u32; LANES]) -> Self {
        let mut table = [identity; SETS];
        let mut set = 0;
        while set < SETS {
            let (mut rest, mut written) = (set, 0);
            while rest != 0 {
                table[set][written] = identity[rest.trailing_zeros() as usize];
                (rest, written) = (rest & (rest - 1), written + 1);
            }
            set += 1;
        }
        Self(table)
    }

    #[inline(always)]
    pub(super) fn shuffle(&self, set: u32) -> &[u32; LANES] {
        &self.0[set as usize % SETS]
    }
}

/// All ones in the first `count` lanes.
#[inline(always)]
pub(super) fn prefix<C: Cpu>(cpu: C, count: usize) -> C::Lanes {
    const ONES: usize = 8;
    const TABLE: &[u32; 2 * ONES] = &[!0, !0, !0, !0, !0, !0, !0, !0, 0, 0, 0, 0, 0, 0, 0, 0];
    const { assert!(C::Lanes::LANES <= ONES) };
    // SAFETY: the load starts in the first half of the table, or just past it.
    unsafe { cpu.load(TABLE, ONES - count.min(ONES)) }
}

/// An array of exactly one register's worth.
#[inline(always)]
pub(super) fn lanes_of<C: Cpu, const N: usize>(cpu: C, values: &[u32; N]) -> C::Lanes {
    const { assert!(N == C::Lanes::LANES) };
    // SAFETY: as just checked.
    unsafe { cpu.load(values, 0) }
}
