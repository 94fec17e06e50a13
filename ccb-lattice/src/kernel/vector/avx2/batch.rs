//! Sixteen searches at once in a much longer list.

use std::hint::select_unpredictable;

use super::Avx2;
use super::lanes::LANES;
use crate::kernel::seeker::{BATCH, Batch};
use crate::kernel::vector::registers::{Cpu, Register};

/// The keys that are compared at once, in place of the last steps of a bisection.
const BLOCK: usize = 2 * LANES;

impl Avx2 {
    /// Compares the end of each stride with all the targets, so that only the end of the batch is a branch to
    /// guess. Then it narrows each target's stride to a block, and counts in that.
    #[inline(always)]
    pub(in crate::kernel) fn counts(self, batch: &Batch<'_, u32, BATCH>) -> [usize; BATCH] {
        let Batch { keys, ref targets, from, stride } = *batch;
        let Some(last_block) = keys.len().checked_sub(BLOCK) else { return batch.gallop() };
        self.run(
            #[inline(always)]
            move || {
                let (mut span, (halves, _)) = ((stride / 2).max(BLOCK), targets.as_chunks());
                let halves = [self.lanes(&halves[0]), self.lanes(&halves[1])];
                // Keys are distinct, so there are at most 2³² of them, and a count of strides fits a lane.
                let (mut strides, mut short_of) = (0, [self.splat(0); 2]);
                for &key in keys[from..].iter().skip(span - 1).step_by(span) {
                    if key >= targets[BATCH - 1] {
                        break;
                    }
                    for (short_of, half) in short_of.iter_mut().zip(halves) {
                        *short_of = short_of.sub(half.le(self.splat(key)));
                    }
                    strides += 1;
                }
                let short_of = [short_of[0].to_array(), short_of[1].to_array()];
                let mut counts = [0; BATCH];
                for (count, &short_of) in counts.iter_mut().zip(short_of.as_flattened()) {
                    *count = from + (strides - short_of as usize) * span;
                }
                while span > BLOCK {
                    span /= 2;
                    for (count, &target) in counts.iter_mut().zip(targets) {
                        let key = keys[(*count + span - 1).min(keys.len() - 1)];
                        *count = select_unpredictable(key < target, *count + span, *count);
                    }
                }
                for (count, &target) in counts.iter_mut().zip(targets) {
                    let (start, target) = (last_block.min(*count), self.splat(target));
                    // SAFETY: the block starts no later than the last one.
                    let block = unsafe { [self.load(keys, start), self.load(keys, start + LANES)] };
                    let beyond =
                        target.le(block[0]).bits().count_ones() + target.le(block[1]).bits().count_ones();
                    *count = start + BLOCK - beyond as usize;
                }
                counts
            },
        )
    }
}
