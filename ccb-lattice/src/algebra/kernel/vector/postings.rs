//! The vector form of the kernels in [`kernel::postings`](crate::algebra::kernel::postings). They take any input.

use super::isa::{Cpu, MOST_LANES, Mask, Register};
use crate::algebra::kernel::{Encoding, Packing};

/// `values` is longer than a register.
#[inline(always)]
pub(super) fn increases<C: Cpu>(cpu: C, values: &[u32]) -> bool {
    let last = values.len().checked_sub(C::Lanes::LANES + 1).expect("there is more than a register");
    cpu.run(
        #[inline(always)]
        move || {
            let (mut falls, mut at) = (cpu.first(0), 0);
            loop {
                // The last step overlaps the one before it, so no lane lies past the end.
                let start = last.min(at);
                // SAFETY: a register and one more value are left from `last` on.
                let (lanes, next) = unsafe { (cpu.load(values, start), cpu.load(values, start + 1)) };
                falls = falls | next.at_most(lanes);
                if at >= last {
                    return falls.is_empty();
                }
                at += C::Lanes::LANES;
            }
        },
    )
}

#[inline(always)]
pub(super) fn pack<C: Cpu>(cpu: C, encoding: Encoding, values: &[u32], out: &mut [u32]) -> Packing {
    assert!(out.len() >= values.len() + MOST_LANES);
    cpu.run(
        #[inline(always)]
        move || match encoding {
            // SAFETY: the room was just checked.
            Encoding::Absolute => unsafe { pack_as::<C, false>(cpu, values, out) },
            // SAFETY: the room was just checked.
            Encoding::Deltas => unsafe { pack_as::<C, true>(cpu, values, out) },
        },
    )
}

/// Two prefix scans in each register, by Hillis and Steele's doubling: in round k a lane takes in the one 2ᵏ before it.
///
/// The first is a running maximum, which spreads each document's slot over its positions. The second sums the deltas.
/// A lane adds only lanes of its own slot, so the sum starts anew with each document, and nothing branches.
///
/// # Safety
/// `out` is a register longer than `values`.
#[inline(always)]
unsafe fn pack_as<C: Cpu, const DELTAS: bool>(cpu: C, values: &[u32], out: &mut [u32]) -> Packing {
    let (lanes, zero) = (C::Lanes::LANES, cpu.splat(0));
    // What the register before this one ended with: its slot and its position, in every lane.
    let (mut last_slot, mut last_position) = (zero, zero);
    let (mut earlier, mut bits, mut falls) = (zero, zero, cpu.first(0));
    // The very first position has none before it to exceed.
    let mut compared = !cpu.first(1);
    let mut at = 0;
    while at < values.len() {
        let present = cpu.first(values.len() - at);
        let mut positions = cpu.load_padded(values, at, 0).only(present);
        // SAFETY: `out` has a register's worth from any index of `values` on.
        let mut slots = unsafe { cpu.load(out, at) };
        for distance in [1, 2, 4, 8] {
            if distance < lanes {
                slots = slots.max(slots.moved_up(distance));
            }
        }
        slots = slots.max(last_slot);
        if DELTAS {
            for distance in [1, 2, 4, 8] {
                if distance < lanes {
                    let same_document = slots.equal(slots.moved_up(distance)) & !cpu.first(distance);
                    positions = positions.add(positions.moved_up(distance).only(same_document));
                }
            }
            positions = positions.add(last_position.only(slots.equal(last_slot)));
            last_position = positions.last();
        }
        last_slot = slots.last();
        let packed = slots.or(positions);
        bits = bits.or(positions);
        falls = falls | (packed.at_most(packed.after(earlier)) & present & compared);
        (earlier, compared) = (packed, cpu.all_if(true));
        // SAFETY: as for the load.
        unsafe { packed.store(out.as_mut_ptr().add(at)) };
        at += lanes;
    }
    let mut all = [0; MOST_LANES];
    // SAFETY: the array holds any register.
    unsafe { bits.store(all.as_mut_ptr()) };
    Packing { bits: all.into_iter().fold(0, |bits, lane| bits | lane), increases: falls.is_empty() }
}

/// `packed` is not empty.
#[inline(always)]
pub(super) fn document_starts<C: Cpu>(
    cpu: C,
    packed: &[u32],
    position_mask: u32,
    starts: &mut [u32],
) -> usize {
    const INDICES: [u32; MOST_LANES] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    assert!(starts.len() >= packed.len() + MOST_LANES);
    cpu.run(
        #[inline(always)]
        move || {
            let (mut count, mut at) = (1, 1);
            starts[0] = 0;
            while at < packed.len() {
                // Two neighbors are in different documents if they differ in a bit above the mask.
                let differences = cpu.load_padded(packed, at, 0).xor(cpu.load_padded(packed, at - 1, 0));
                let is_start = !differences.at_most(cpu.splat(position_mask)) & cpu.first(packed.len() - at);
                // SAFETY: the table fills any register. `count` is at most `at`, so `starts` has a register's room.
                unsafe {
                    let indices = cpu.load(&INDICES, 0).add(cpu.splat(at as u32));
                    indices.compress(is_start).store(starts.as_mut_ptr().add(count));
                }
                count += Mask::count(&[is_start]);
                at += C::Lanes::LANES;
            }
            count
        },
    )
}
