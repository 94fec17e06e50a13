//! Merging two increasing slices, sixteen values at a step.
//!
//! The lane-wise minimum of sixteen values of one side and sixteen of the other, reversed, holds the least sixteen
//! of all, rising and then falling. The comparison alone says how far each side advances, so the next step need not
//! wait for the network that sorts this one.

use super::lanes::{Avx2, LANES, Lanes};
use super::sink::{IN_ORDER, Sink};
use crate::dense::{Dense, DenseRef};

const STEP: usize = 2 * LANES;

impl Avx2 {
    /// `out` already has its shape.
    #[inline]
    pub(crate) fn union(self, a: DenseRef<'_, u32>, b: DenseRef<'_, u32>, out: &mut Dense<u32>) {
        self.merge(a.lefts, b.lefts, &mut out.lefts);
        if !out.is_points() {
            self.merge(a.rights, b.rights, &mut out.rights);
        }
    }

    fn merge(self, a: &[u32], b: &[u32], out: &mut Vec<u32>) {
        self.run(
            #[inline(always)]
            || {
                let total = a.len() + b.len();
                let mut sink = Sink::new(out, total);
                // Anything but the first value, which must not pass for a repeat.
                let mut merger = Merger { cpu: self, last: self.splat(!a[0].min(b[0])), i: 0, j: 0 };
                while merger.i + STEP <= a.len() && merger.j + STEP <= b.len() {
                    let (i, j) = (merger.i, merger.j);
                    // SAFETY: the loop's condition keeps the loads in range, and the step within `total`.
                    unsafe {
                        let from_a = [self.load(a, i), self.load(a, i + LANES)];
                        merger.step(from_a, [self.load(b, j), self.load(b, j + LANES)], STEP, &mut sink);
                    }
                }
                // Padding sorts last. If it ties with a real `u32::MAX`, it is the same value.
                while merger.i + merger.j < total {
                    let (i, j) = (merger.i, merger.j);
                    let from_a = [self.load_padded(a, i), self.load_padded(a, i + LANES)];
                    let from_b = [self.load_padded(b, j), self.load_padded(b, j + LANES)];
                    // SAFETY: each step advances `i + j` by 16, and keeps no more than are left of `total`.
                    unsafe { merger.step(from_a, from_b, STEP.min(total - i - j), &mut sink) };
                }
            },
        );
    }
}

struct Merger {
    cpu: Avx2,
    /// The last value written, in the first lane.
    last: Lanes,
    i: usize,
    j: usize,
}

impl Merger {
    /// Writes the least `count` values, less repeats.
    ///
    /// # Safety
    /// `count` is at most 16, and the sink has room for as many.
    #[inline(always)]
    unsafe fn step(&mut self, a: [Lanes; 2], b: [Lanes; 2], count: usize, sink: &mut Sink<'_>) {
        let reversed = self.cpu.lanes(&[7, 6, 5, 4, 3, 2, 1, 0]);
        let least = [a[0].min(b[1].pick(reversed)), a[1].min(b[0].pick(reversed))];
        let from_a = (least[0].eq(a[0]).bits().count_ones() + least[1].eq(a[1]).bits().count_ones()) as usize;
        self.i += from_a;
        self.j += STEP - from_a;

        let sorted = sort_bitonic(least);
        let rotated = self.cpu.lanes(&[7, 0, 1, 2, 3, 4, 5, 6]);
        let previous = [sorted[0].pick(rotated), sorted[1].pick(rotated)];
        let repeats = sorted[0].eq(previous[0].blend::<1>(self.last)).bits()
            | sorted[1].eq(previous[1].blend::<1>(previous[0])).bits() << LANES;
        self.last = previous[1];
        // SAFETY: both branches keep at most `count` values.
        unsafe {
            // Two words never share a position, so for terms this branch is predictable.
            if count == STEP && repeats == 0 {
                sink.push(sorted[0], 8);
                sink.push(sorted[1], 8);
            } else {
                let kept = !repeats & ((1 << count) - 1);
                sink.push(IN_ORDER.pack(self.cpu, sorted[0], kept), (kept & 0xff).count_ones());
                sink.push(IN_ORDER.pack(self.cpu, sorted[1], kept >> LANES), (kept >> LANES).count_ones());
            }
        }
    }
}

/// Sorts sixteen values that rise and then fall, comparing at distances 8, 4, 2 and 1.
#[inline(always)]
fn sort_bitonic(values: [Lanes; 2]) -> [Lanes; 2] {
    #[inline(always)]
    fn order([a, b]: [Lanes; 2]) -> [Lanes; 2] {
        [a.min(b), a.max(b)]
    }
    let [low, high] = order(values);
    let [low, high] = order(low.halves(high));
    let [low, high] = order(low.zip(high));
    let [low, high] = order(low.zip(high));
    let [low, high] = low.zip(high);
    low.halves(high)
}
