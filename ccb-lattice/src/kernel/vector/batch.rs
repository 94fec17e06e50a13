//! A batch of searches in a much longer list.

use std::hint::select_unpredictable;

use super::isa::{Cpu, MOST_LANES, Mask, Register};
use super::positions::Coding;
use crate::kernel::search::{BATCH, Batch};

/// The keys that are compared at once, in place of the last steps of a bisection: a line of the cache.
const BLOCK: usize = 16;

/// The targets that are compared with the end of each stride.
const GROUP: usize = MOST_LANES;

/// Writes a count for each target. Any other count is left alone, or repeats the last.
///
/// It finds each target's stride, narrows that to a block, and counts in the block. Each stage goes through the
/// whole batch, so that its cache misses overlap.
#[inline(never)]
pub(super) fn count<C: Cpu>(cpu: C, batch: &Batch<'_, u32>, counts: &mut [usize; BATCH]) {
    let Batch { keys, targets, from, stride } = *batch;
    let mut span = stride.max(BLOCK).next_power_of_two();
    let Some(last_start) = keys.len().checked_sub(span) else { return batch.gallop(counts) };
    let counts = &mut counts[..targets.len()];
    cpu.run(
        #[inline(always)]
        move || {
            // Starting on a line of the cache keeps each block in one.
            let mut start = from.saturating_sub(keys[from..].as_ptr().addr() / size_of::<u32>() % BLOCK);
            for (targets, counts) in targets.chunks(GROUP).zip(counts.chunks_mut(GROUP)) {
                let passed = strides_passed(cpu, &keys[start..], span, targets);
                for (count, passed) in counts.iter_mut().zip(passed) {
                    *count = last_start.min(start + passed as usize * span);
                }
                start += passed[targets.len() - 1] as usize * span;
            }
            // From here on, each count is the start of `span` keys, and the answer is among them or just past them.
            while span > BLOCK {
                span /= 2;
                for (count, &target) in counts.iter_mut().zip(targets) {
                    // SAFETY: this is in the first half of the span before.
                    let key = unsafe { *keys.get_unchecked(*count + span - 1) };
                    *count = select_unpredictable(key < target, *count + span, *count);
                }
            }
            let (registers, mut beyond) = (BLOCK / C::Lanes::LANES, [cpu.first(0); 4]);
            for (count, &target) in counts.iter_mut().zip(targets) {
                for (register, beyond) in beyond[..registers].iter_mut().enumerate() {
                    // SAFETY: the span is now a block, since it was a power of two.
                    let block = unsafe { cpu.load(keys, *count + register * C::Lanes::LANES) };
                    *beyond = cpu.splat(target).at_most(block);
                }
                *count += BLOCK - Mask::count(&beyond[..registers]);
            }
        },
    );
}

/// For each of a group of targets, how many whole strides of keys are less. Only its end is a branch to guess.
#[inline(always)]
fn strides_passed<C: Cpu>(cpu: C, keys: &[u32], stride: usize, targets: &[u32]) -> [u32; GROUP] {
    let (coding, lanes, last) = (Coding::full(cpu), C::Lanes::LANES, targets[targets.len() - 1]);
    let mut group = [(coding.code(cpu.splat(0)), cpu.splat(0)); 4];
    let group = &mut group[..GROUP / lanes];
    for (register, (lanes_of_targets, _)) in group.iter_mut().enumerate() {
        *lanes_of_targets = coding.code(cpu.load_padded(targets, register * lanes));
    }
    // Keys are distinct, so there are at most 2³² of them, and a count of strides fits a lane.
    let mut end = stride - 1;
    while let Some(&key) = keys.get(end)
        && key < last
    {
        for (targets, passed) in &mut *group {
            *passed = passed.tally(targets.past(coding.code(cpu.splat(key))));
        }
        end += stride;
    }
    let mut all = [0; GROUP];
    for (register, (_, passed)) in group.iter().enumerate() {
        // SAFETY: the registers together have a group's worth.
        unsafe { passed.store(all.as_mut_ptr().add(register * lanes)) };
    }
    all
}
