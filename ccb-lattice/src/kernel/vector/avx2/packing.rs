//! Moving chosen lanes to the front, by table.

use super::lanes::{LANES, Lanes};
use crate::kernel::vector::registers::Packed;

/// For each set of lanes, their indices in the order in which to write them.
#[repr(align(32))]
pub(super) struct Packing([[u32; LANES]; 256]);

pub(super) static IN_ORDER: Packing = Packing::of([0, 1, 2, 3, 4, 5, 6, 7]);
pub(super) static HALVES_BY_TURNS: Packing = Packing::of([0, 4, 1, 5, 2, 6, 3, 7]);

impl Packing {
    const fn of(order: [u32; LANES]) -> Self {
        let mut table = [[0; LANES]; 256];
        let mut chosen = 0;
        while chosen < 256 {
            let (mut turn, mut written) = (0, 0);
            while turn < LANES {
                if chosen >> order[turn] & 1 == 1 {
                    table[chosen][written] = order[turn];
                    written += 1;
                }
                turn += 1;
            }
            chosen += 1;
        }
        Self(table)
    }

    /// Moves the lanes of the low eight bits of `chosen` to the front.
    #[inline(always)]
    pub(super) fn pack(&self, lanes: Lanes, chosen: u32) -> Packed<Lanes> {
        let chosen = (chosen & 0xff) as usize;
        Packed { lanes: lanes.pick(lanes.cpu().lanes(&self.0[chosen])), count: chosen.count_ones() as usize }
    }
}
