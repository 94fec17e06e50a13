//! Appending chosen lanes to a vector without a branch.

use super::lanes::{LANES, Lanes};
use super::positions::REACH;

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
    pub(super) fn pack(&self, lanes: Lanes, chosen: u32) -> Lanes {
        lanes.pick(lanes.cpu().lanes(&self.0[(chosen & 0xff) as usize]))
    }
}

/// Writes whole registers into the spare capacity of a vector, and sets its length when dropped.
pub(super) struct Sink<'a> {
    values: &'a mut Vec<u32>,
    next: *mut u32,
}

impl<'a> Sink<'a> {
    /// Empties `values`, and makes room to keep `room` values.
    #[inline(always)]
    pub(super) fn new(values: &'a mut Vec<u32>, room: usize) -> Self {
        values.clear();
        values.reserve(room + REACH);
        let next = values.as_mut_ptr();
        Self { values, next }
    }

    /// Keeps the first `count` lanes of the registers.
    ///
    /// # Safety
    /// The registers hold `count` lanes or more, and all counts together are at most the room asked for.
    #[inline(always)]
    pub(super) unsafe fn push<const N: usize>(&mut self, registers: [Lanes; N], count: usize) {
        const { assert!(N * LANES <= REACH) };
        debug_assert!(count <= N * LANES && self.written() + REACH <= self.values.capacity());
        // SAFETY: `REACH` values are reserved beyond the room.
        unsafe {
            for (index, lanes) in registers.into_iter().enumerate() {
                lanes.store(self.next.add(index * LANES));
            }
            self.next = self.next.add(count);
        }
    }

    #[inline(always)]
    fn written(&self) -> usize {
        (self.next.addr() - self.values.as_ptr().addr()) / size_of::<u32>()
    }
}

impl Drop for Sink<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: `push` has written every value before `next`, within the capacity.
        unsafe { self.values.set_len(self.written()) }
    }
}
