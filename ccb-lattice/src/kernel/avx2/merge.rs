//! Merging two increasing slices, several registers at a step.
//!
//! The lane-wise minimum of k values of one side and k of the other, reversed, holds the least k of all, rising and
//! then falling. The comparison alone says how far each side advances, so the next step need not wait for the
//! network that sorts this one.

use super::lanes::{Avx2, LANES, Lanes};
use super::positions::Coding;
use super::sink::{IN_ORDER, Sink};
use crate::dense::{Dense, DenseRef};

impl Avx2 {
    /// `out` already has its shape.
    #[inline(always)]
    pub(crate) fn union(self, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
        let merge = if a.size() + b.size() <= 2 * LANES { merge::<2> } else { merge::<4> };
        merge(self, a.lefts, b.lefts, &mut out.lefts);
        if !out.is_points() {
            merge(self, a.rights, b.rights, &mut out.rights);
        }
    }
}

fn merge<const N: usize>(cpu: Avx2, a: &[u32], b: &[u32], out: &mut Vec<u32>) {
    cpu.run(
        #[inline(always)]
        move || {
            let (total, step) = (a.len() + b.len(), N * LANES);
            let mut sink = Sink::new(out, total);
            // Anything but the first value, which must not pass for a repeat.
            let mut merger = Merger { last: cpu.splat(!a[0].min(b[0])), i: 0, j: 0 };
            let (mut from_a, mut from_b) = ([merger.last; N], [merger.last; N]);
            // On short lists, masked loads cost less than the mispredicted branch of changing loops.
            while total > 8 * step && merger.i + step <= a.len() && merger.j + step <= b.len() {
                // SAFETY: the loop's condition keeps the loads in range, and the step within `total`.
                unsafe {
                    for register in 0..N {
                        from_a[register] = cpu.load(a, merger.i + register * LANES);
                        from_b[register] = cpu.load(b, merger.j + register * LANES);
                    }
                    merger.step(from_a, from_b, step, &mut sink);
                }
            }
            // Padding sorts last. If it ties with a real `u32::MAX`, it is the same value.
            while merger.i + merger.j < total {
                for register in 0..N {
                    from_a[register] = Coding::flipped(cpu).load_padded(a, merger.i, register).lanes();
                    from_b[register] = Coding::flipped(cpu).load_padded(b, merger.j, register).lanes();
                }
                // SAFETY: each step advances `i + j` by its width, and keeps no more than are left of `total`.
                unsafe { merger.step(from_a, from_b, step.min(total - merger.i - merger.j), &mut sink) };
            }
        },
    );
}

struct Merger {
    /// The last value written, in the last lane.
    last: Lanes,
    i: usize,
    j: usize,
}

impl Merger {
    /// Writes the least `count` values, less repeats.
    ///
    /// # Safety
    /// The registers hold `count` lanes or more, and the sink has room for as many.
    #[inline(always)]
    unsafe fn step<const N: usize>(
        &mut self,
        a: [Lanes; N],
        b: [Lanes; N],
        count: usize,
        sink: &mut Sink<'_>,
    ) {
        let reversed = self.last.cpu().lanes(&[7, 6, 5, 4, 3, 2, 1, 0]);
        let (mut least, mut from_a) = (a, 0);
        for register in 0..N {
            least[register] = a[register].min(b[N - 1 - register].pick(reversed));
            from_a += least[register].eq(a[register]).bits().count_ones() as usize;
        }
        self.i += from_a;
        self.j += N * LANES - from_a;

        // Left alone, the compiler puts the advance last, where it queues behind the whole network.
        least[0] = least[0].once([self.i, self.j]);
        let sorted = sort_bitonic(least);
        let mut repeats = 0;
        for (register, lanes) in sorted.into_iter().enumerate() {
            repeats |= u64::from(lanes.eq(lanes.after(self.last)).bits()) << (register * LANES);
            self.last = lanes;
        }
        let wanted = (1 << count) - 1;
        // SAFETY: both branches keep at most `count` values.
        unsafe {
            // Two words never share a position, so for terms this branch is predictable.
            if repeats & wanted == 0 {
                return sink.push(sorted, count);
            }
            for (register, lanes) in sorted.into_iter().enumerate() {
                let kept = ((wanted & !repeats) >> (register * LANES)) as u32 & 0xff;
                sink.push([IN_ORDER.pack(lanes, kept)], kept.count_ones() as usize);
            }
        }
    }
}

/// Sorts two or four registers of values that rise and then fall, comparing at distances that halve down to 1.
#[inline(always)]
fn sort_bitonic<const N: usize>(mut values: [Lanes; N]) -> [Lanes; N] {
    #[inline(always)]
    fn order([a, b]: [Lanes; 2]) -> [Lanes; 2] {
        [a.min(b), a.max(b)]
    }
    if let [a, b, c, d] = &mut values[..] {
        ([*a, *c], [*b, *d]) = (order([*a, *c]), order([*b, *d]));
    }
    for pair in values.as_chunks_mut().0 {
        let [low, high] = order(*pair);
        let [low, high] = order(low.halves(high));
        let [low, high] = order(low.zip(high));
        let [low, high] = order(low.zip(high));
        let [low, high] = low.zip(high);
        *pair = low.halves(high);
    }
    values
}
