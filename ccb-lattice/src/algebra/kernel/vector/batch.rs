//! A batch of searches in a much longer list.

use std::hint::select_unpredictable;

use super::isa::{Cpu, MOST_LANES, Mask, Register};
use super::positions::Coding;
use crate::algebra::kernel::search::{BATCH, SearchBatch};

/// The keys that are compared at once, in place of the last steps of a bisection. They fill a cache line.
const BLOCK: usize = 16;

/// The targets that are compared with the end of each stride.
const GROUP: usize = MOST_LANES;

/// For each target, writes how many keys are less. The counts past the last target keep their values, or repeat the
/// last answer.
#[inline(never)]
pub(super) fn count<C: Cpu>(cpu: C, batch: &SearchBatch<'_, u32>, counts: &mut [usize; BATCH]) {
    let SearchBatch { keys, targets, stride, .. } = *batch;
    // The stride is a power of two, so keys that far apart would compete for a few sets of the cache. An odd number of
    // blocks in a span spreads them over all sets.
    let blocks = stride.div_ceil(BLOCK).max(1);
    let span = BLOCK * if blocks > 4 { (blocks - 1) | 1 } else { blocks };
    if keys.len() < span || u32::try_from(keys.len()).is_err() {
        return batch.gallop(counts);
    }
    cpu.run(
        #[inline(always)]
        move || {
            if Coding::<C>::is_plain(keys[keys.len() - 1] | targets[targets.len() - 1]) {
                count_in_stages(Coding::plain(cpu), batch, span, counts);
            } else {
                count_in_stages(Coding::full(cpu), batch, span, counts);
            }
        },
    );
}

/// Finds each target's span of keys, narrows that to a block, and counts in the block. Each stage goes through the
/// whole batch, so that its cache misses overlap.
///
/// `span` is a number of whole blocks, from one to all the keys, whose number fits a `u32`.
#[inline(always)]
fn count_in_stages<C: Cpu>(
    coding: Coding<C>,
    &SearchBatch { keys, targets, from, .. }: &SearchBatch<'_, u32>,
    span: usize,
    counts: &mut [usize; BATCH],
) {
    let (cpu, last_start) = (coding.cpu, (keys.len() - span) as u32);
    // Each answer is among the `span` keys from its start on, or just past them.
    let mut starts = [0; BATCH];
    // Starting on a line of the cache keeps each block in one.
    let mut start = from.saturating_sub(keys[from..].as_ptr().addr() / size_of::<u32>() % BLOCK);
    for (targets, starts) in targets.chunks(GROUP).zip(starts.as_chunks_mut::<GROUP>().0) {
        let passed = spans_passed(coding, &keys[start..], span, targets);
        for (found, passed) in starts.iter_mut().zip(passed) {
            *found = last_start.min(start as u32 + passed * span as u32);
        }
        start = starts[GROUP - 1] as usize;
    }

    // Bisect every span down to one block. The inner loop is over the targets, whose loads are independent.
    let mut blocks = span / BLOCK;
    while blocks > 1 {
        let half = blocks / 2 * BLOCK;
        for (start, &target) in starts.iter_mut().zip(targets) {
            // SAFETY: this ends the first half of the keys that are left.
            let key = unsafe { *keys.get_unchecked(*start as usize + half - 1) };
            *start = select_unpredictable(key < target, *start + half as u32, *start);
        }
        blocks -= blocks / 2;
    }

    // The keys are sorted, so the number of lanes below the target is its offset in the block.
    let (registers, mut less) = (BLOCK / C::Lanes::LANES, [cpu.first(0); 4]);
    for ((count, &start), &target) in counts.iter_mut().zip(&starts).zip(targets) {
        for (register, less) in less[..registers].iter_mut().enumerate() {
            // SAFETY: a whole block is left.
            let block = unsafe { cpu.load(keys, start as usize + register * C::Lanes::LANES) };
            *less = coding.code(cpu.splat(target)).greater(coding.code(block));
        }
        *count = start as usize + Mask::count(&less[..registers]);
    }
}

/// For each of a group of targets, how many whole spans of keys are less.
///
/// The last key of each span is compared with all the targets at once, so the only branch on the keys ends the loop.
#[inline(always)]
fn spans_passed<C: Cpu>(coding: Coding<C>, keys: &[u32], span: usize, targets: &[u32]) -> [u32; GROUP] {
    const AT_ONCE: usize = 4;
    let (cpu, lanes, last) = (coding.cpu, C::Lanes::LANES, targets[targets.len() - 1]);
    let mut group = [(coding.code(cpu.splat(0)), cpu.splat(0)); 4];
    let group = &mut group[..GROUP / lanes];
    for (register, (lanes_of_targets, _)) in group.iter_mut().enumerate() {
        *lanes_of_targets = coding.code(match targets.first_chunk::<GROUP>() {
            // SAFETY: the registers together have a group's worth.
            Some(whole) => unsafe { cpu.load(whole, register * lanes) },
            None => cpu.load_padded(targets, 0, register * lanes),
        });
    }
    macro_rules! increment_where {
        ($key:expr) => {
            for (targets, passed) in &mut *group {
                *passed = passed.increment_where(targets.greater(coding.code(cpu.splat($key))));
            }
        };
    }
    let mut rest = keys;
    loop {
        let Some((spans, later)) = rest.split_at_checked(AT_ONCE * span) else {
            for keys in rest.chunks_exact(span) {
                increment_where!(keys[span - 1]);
            }
            break;
        };
        for passed in 0..AT_ONCE {
            // SAFETY: this ends one of the spans, which are not empty.
            increment_where!(unsafe { *spans.get_unchecked(passed * span + span - 1) });
        }
        if spans[spans.len() - 1] >= last {
            break;
        }
        rest = later;
    }
    let mut all = [0; GROUP];
    for (register, (_, passed)) in group.iter().enumerate() {
        // SAFETY: the registers together have a group's worth.
        unsafe { passed.store(all.as_mut_ptr().add(register * lanes)) };
    }
    all
}
