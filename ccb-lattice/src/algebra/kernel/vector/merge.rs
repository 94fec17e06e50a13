//! Merging two increasing slices, several registers at a step.
//!
//! The lane-wise minimum of k values of one side and k of the other, reversed, holds the least k of all, rising and
//! then falling. The comparison alone says how far each side advances, so the next step need not wait for the
//! network that sorts this one.

use super::isa::{Cpu, Mask, Register};
use super::sink::Sink;
use crate::algebra::kernel::{Dense, DenseRef};

/// `out` already has its shape.
#[inline(always)]
pub(super) fn union<C: Cpu>(cpu: C, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>) {
    let merge = if a.size() + b.size() <= 2 * C::Lanes::LANES { merge::<C, 2> } else { merge::<C, 4> };
    merge(cpu, a.lefts, b.lefts, &mut out.lefts);
    if !out.is_points() {
        merge(cpu, a.rights, b.rights, &mut out.rights);
    }
}

fn merge<C: Cpu, const N: usize>(cpu: C, a: &[u32], b: &[u32], out: &mut Vec<u32>) {
    cpu.run(
        #[inline(always)]
        move || {
            let (total, step) = (a.len() + b.len(), N * C::Lanes::LANES);
            let mut sink = Sink::new(out, total);
            // `last` starts as anything but the first value, which must not be taken for a duplicate.
            let mut merger = Merger { cpu, a, b, i: 0, j: 0, last: cpu.splat(!a[0].min(b[0])) };
            let mut least = merger.take_padded::<N>();
            // On short lists, padded loads cost less than the mispredicted branch of changing loops.
            if total > 8 * step {
                while merger.i + step <= a.len() && merger.j + step <= b.len() {
                    // SAFETY: the loop's condition keeps the loads in range, and both steps within `total`.
                    unsafe {
                        // Sorting a step late gives the processor work while it waits for the loads.
                        let next = merger.take_whole();
                        merger.write(std::mem::replace(&mut least, next), step, &mut sink);
                    }
                }
            }
            loop {
                let padding = (merger.i + merger.j).saturating_sub(total);
                // SAFETY: each step advances `i + j` by its width, and keeps no more than were left of `total`.
                unsafe { merger.write(least, step - padding, &mut sink) };
                if merger.i + merger.j >= total {
                    break;
                }
                least = merger.take_padded();
            }
        },
    );
}

struct Merger<'a, C: Cpu> {
    cpu: C,
    a: &'a [u32],
    b: &'a [u32],
    /// How many values of each side are taken.
    i: usize,
    j: usize,
    /// The last value written, in the last lane.
    last: C::Lanes,
}

impl<C: Cpu> Merger<'_, C> {
    /// Padding sorts last. If it ties with a real `u32::MAX`, it is the same value.
    #[inline(always)]
    fn take_padded<const N: usize>(&mut self) -> [C::Lanes; N] {
        let (mut a, mut b) = ([self.last; N], [self.last; N]);
        for register in 0..N {
            a[register] = self.cpu.load_padded(self.a, self.i, register * C::Lanes::LANES);
            b[register] = self.cpu.load_padded(self.b, self.j, register * C::Lanes::LANES);
        }
        self.take(a, b)
    }

    /// # Safety
    /// Each side has `N` registers left.
    #[inline(always)]
    unsafe fn take_whole<const N: usize>(&mut self) -> [C::Lanes; N] {
        let (mut a, mut b) = ([self.last; N], [self.last; N]);
        for register in 0..N {
            // SAFETY: the caller vouches for the range.
            unsafe {
                a[register] = self.cpu.load(self.a, self.i + register * C::Lanes::LANES);
                b[register] = self.cpu.load(self.b, self.j + register * C::Lanes::LANES);
            }
        }
        self.take(a, b)
    }

    /// Takes the lesser half of the values in these registers, and advances each side past its share. They are returned
    /// as a bitonic sequence: those of `a` rising, and then those of `b` falling.
    #[inline(always)]
    fn take<const N: usize>(&mut self, a: [C::Lanes; N], b: [C::Lanes; N]) -> [C::Lanes; N] {
        let (mut least, mut is_from_a) = (a, [self.cpu.first(0); N]);
        for register in 0..N {
            least[register] = a[register].min(b[N - 1 - register].reversed());
            is_from_a[register] = least[register].equal(a[register]);
        }
        let from_a = Mask::count(&is_from_a);
        self.i += from_a;
        self.j += N * C::Lanes::LANES - from_a;
        least
    }

    /// Sorts what was taken, and writes the first `count` values, less repeats.
    ///
    /// # Safety
    /// The registers hold `count` lanes or more, and the sink has room for as many.
    #[inline(always)]
    unsafe fn write<const N: usize>(&mut self, mut least: [C::Lanes; N], count: usize, sink: &mut Sink<'_>) {
        // Left alone, the compiler puts the advance last, where it queues behind the whole network.
        least[0] = least[0].ordered_after([self.i, self.j]);
        let (none, mut sorted) = (self.cpu.first(0), sort_bitonic(least));
        let (mut kept, mut repeats) = ([none; N], none);
        for register in 0..N {
            // Without this barrier the compiler folds the next shuffle into those of the sorting network, at twice the
            // cost.
            sorted[register] = sorted[register].opaque();
            let wanted = self.cpu.present(count, register * C::Lanes::LANES);
            // Once sorted, a value that both sides have equals the lane before it.
            let is_repeat = wanted & sorted[register].equal(sorted[register].after(self.last));
            (kept[register], repeats, self.last) =
                (wanted ^ is_repeat, repeats | is_repeat, sorted[register]);
        }
        // SAFETY: both branches keep at most `count` values.
        unsafe {
            // Two words never share a position, so for terms this branch is predictable.
            if repeats.is_empty() {
                return sink.push(sorted, count);
            }
            for register in 0..N {
                sink.push([sorted[register].compress(kept[register])], Mask::count(&[kept[register]]));
            }
        }
    }
}

/// Sorts two or four registers of values that rise and then fall, comparing at distances that halve down to 1.
#[inline(always)]
fn sort_bitonic<R: Register, const N: usize>(mut values: [R; N]) -> [R; N] {
    #[inline(always)]
    fn order<R: Register>([a, b]: [R; 2]) -> [R; 2] {
        [a.min(b), a.max(b)]
    }
    if let [a, b, c, d] = &mut values[..] {
        ([*a, *c], [*b, *d]) = (order([*a, *c]), order([*b, *d]));
    }
    for pair in values.as_chunks_mut().0 {
        *pair = R::sort_bitonic(order(*pair));
    }
    values
}
