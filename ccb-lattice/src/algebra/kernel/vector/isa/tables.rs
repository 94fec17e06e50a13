//! Registers that are loaded from constants.

use super::{Cpu, Register};

/// [`Cpu::present`], as all ones in those lanes.
#[inline(always)]
pub(super) fn present<C: Cpu>(cpu: C, count: usize, offset: usize) -> C::Lanes {
    const ONES: usize = 32;
    // The table is ones and then zeros. A load that starts `count` before the zeros has `count` lanes of ones.
    const TABLE: &[[u32; ONES]] = &[[!0; ONES], [0; ONES]];
    assert!(offset + C::Lanes::LANES <= ONES);
    // SAFETY: as just checked, the load ends in the table even if it starts past all the ones.
    unsafe { cpu.load(TABLE.as_flattened(), ONES - count.min(ONES) + offset) }
}

/// An array of exactly one register's worth.
#[inline(always)]
pub(super) fn lanes_of<C: Cpu, const N: usize>(cpu: C, values: &[u32; N]) -> C::Lanes {
    const { assert!(N == C::Lanes::LANES) };
    // SAFETY: as just checked.
    unsafe { cpu.load(values, 0) }
}

/// `value(i)` in each lane `i` of a register of `N`.
#[inline(always)]
pub(super) fn by_lane<C: Cpu, const N: usize>(cpu: C, value: impl Fn(u32) -> u32) -> C::Lanes {
    let mut values = [0; N];
    for (lane, slot) in values.iter_mut().enumerate() {
        *slot = value(lane as u32);
    }
    lanes_of(cpu, &values)
}
