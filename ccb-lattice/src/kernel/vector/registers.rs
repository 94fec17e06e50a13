//! What the kernels ask of an instruction set.
//!
//! Every method is inlined into the closure of [`Cpu::run`]. A set of lanes is a `u32` with the first lane lowest.

use super::probe::Probe;
use crate::kernel::DenseRef;

/// Proof that the CPU has an instruction set.
pub(in crate::kernel) trait Cpu: Copy {
    type Lanes: Register;
    type Positions: Comparable<Lanes = Self::Lanes>;

    /// Whether this beats the other kernels at merging operands of these sizes.
    fn suits_merge(self, a: usize, b: usize) -> bool;

    /// The same for a sweep in which the intervals of A search those of B. Neither has only a few.
    fn suits_sweep(self, a: usize, b: usize) -> bool;

    /// Runs `kernel`, which must be marked `#[inline(always)]`, with the instructions enabled.
    fn run<T>(self, kernel: impl FnOnce() -> T) -> T;

    fn splat(self, value: u32) -> Self::Lanes;

    /// # Safety
    /// `values` has a register's worth from `at` on.
    unsafe fn load(self, values: &[u32], at: usize) -> Self::Lanes;

    /// One of four registers of the values from `at` on, with `u32::MAX` in the lanes that lie past the end.
    fn load_padded(self, values: &[u32], at: usize, register: usize) -> Self::Lanes;

    /// Runs `probe` until either side ends, and returns how many intervals of A found one of B. The rest have none.
    ///
    /// No target is more than `reach` past the right end of its interval. An interval for which that sum would
    /// wrap finds nothing.
    fn sweep(
        self,
        a: &DenseRef<'_, u32>,
        reach: u32,
        b: &DenseRef<'_, u32>,
        probe: &mut impl Probe<Self>,
    ) -> usize;
}

/// Unsigned lanes. Only a [`Cpu`] makes them, so having some is the same proof.
pub(in crate::kernel) trait Register: Copy {
    const LANES: usize;

    /// # Safety
    /// A register's worth of values may be written at `to`.
    unsafe fn store(self, to: *mut u32);

    /// The same lanes, but the compiler must have computed `counts` before it uses them. Emits no instruction.
    fn once(self, counts: [usize; 2]) -> Self;

    /// The same lanes, of which the compiler may assume nothing. Emits no instruction.
    fn opaque(self) -> Self;

    /// Wraps.
    fn sub(self, other: Self) -> Self;

    fn min(self, other: Self) -> Self;

    fn max(self, other: Self) -> Self;

    /// The lanes that are equal.
    fn where_equal(self, other: Self) -> u32;

    /// The lanes where `self` is at most `other`.
    fn where_at_most(self, other: Self) -> u32;

    fn reversed(self) -> Self;

    /// The last lane of `earlier`, and then all but the last of `self`.
    fn after(self, earlier: Self) -> Self;

    /// Sorts each of two registers whose values rise and then fall, or are a rotation of such.
    fn sort_bitonic(pair: [Self; 2]) -> [Self; 2];

    /// Moves the `kept` lanes to the front. Bits past the last lane are ignored.
    fn pack(self, kept: u32) -> Packed<Self>;

    /// The same for two registers, taking a lane of each by turns.
    fn pack_by_turns(pair: [Self; 2], kept: [u32; 2]) -> [Packed<Self>; 2];
}

/// A register of which the first `count` lanes matter.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Packed<R> {
    pub(super) lanes: R,
    pub(super) count: usize,
}

/// Positions in whatever form the instruction set compares fastest.
pub(in crate::kernel) trait Comparable: Copy {
    type Lanes: Register;

    fn lanes(self) -> Self::Lanes;

    /// The lanes where `self` is the greater.
    fn where_past(self, other: Self) -> u32;

    /// The lanes that are equal.
    fn where_at(self, other: Self) -> u32;

    fn later(self, other: Self) -> Self;

    /// Wraps.
    fn plus(self, distance: Self::Lanes) -> Self;

    /// Stops at 0.
    fn minus(self, distance: Self::Lanes) -> Self;

    /// How far `self` is past `other`. Wraps.
    fn distance_from(self, other: Self) -> Self::Lanes;
}
