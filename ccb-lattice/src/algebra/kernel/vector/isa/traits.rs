//! What the kernels ask of an instruction set. Every method is inlined into the closure of [`Cpu::run`].

use std::ops::{BitAnd, BitOr, BitXor, Not};

/// The lanes of the widest register.
pub(in crate::algebra::kernel) const MOST_LANES: usize = 16;

/// How many times the size of one operand the other may be before another kernel is faster.
#[derive(Clone, Copy)]
pub(in crate::algebra::kernel) struct Ratios {
    /// Past this, copying the stretches of the longer operand beats merging.
    pub(in crate::algebra::kernel) merge: usize,
    /// Past this, searching a long B in batches beats reading all of it.
    pub(in crate::algebra::kernel) long_b: usize,
    /// Past this, the portable kernels, in which B searches a long A, beat a sweep.
    pub(in crate::algebra::kernel) long_a: usize,
}

/// Proof that the CPU has an instruction set.
pub(in crate::algebra::kernel) trait Cpu: Copy {
    type Lanes: Register<Mask = Self::Mask>;
    type Mask: Mask;

    /// How many registers of spans a sweep can keep at hand during a search, without spilling.
    const SPARE_SPANS: usize;

    fn name(self) -> &'static str;

    fn ratios(self) -> Ratios;

    /// Runs `kernel`, which must be marked `#[inline(always)]`, with the instructions enabled.
    fn run<T>(self, kernel: impl FnOnce() -> T) -> T;

    fn splat(self, value: u32) -> Self::Lanes;

    /// The lanes that hold one of `count` values, in a register that starts with the one at `offset`.
    ///
    /// An offset is a constant of at most three registers, so that several of them share the work on `count`.
    fn present(self, count: usize, offset: usize) -> Self::Mask;

    /// The first `count` lanes, or all of them.
    #[inline(always)]
    fn first(self, count: usize) -> Self::Mask {
        self.present(count, 0)
    }

    /// # Safety
    /// `values` has a register's worth from `at` on.
    unsafe fn load(self, values: &[u32], at: usize) -> Self::Lanes;

    /// The values from `start + offset` on, with `u32::MAX` in the lanes that lie past the end. The offset is as for
    /// [`present`](Self::present).
    fn load_padded(self, values: &[u32], start: usize, offset: usize) -> Self::Lanes;

    /// All lanes or none.
    #[inline(always)]
    fn all_if(self, condition: bool) -> Self::Mask {
        self.first(usize::from(condition) * Self::Lanes::LANES)
    }

    /// The value at `index(lane)` in each lane. Gather instructions are no faster than plain loads on many CPUs.
    ///
    /// # Safety
    /// Each index lies in `values`.
    #[inline(always)]
    unsafe fn gather(self, values: &[u32], index: impl Fn(usize) -> usize) -> Self::Lanes {
        let mut lanes = [0; MOST_LANES];
        for (lane, value) in lanes[..Self::Lanes::LANES].iter_mut().enumerate() {
            // SAFETY: the caller vouches for the index.
            *value = unsafe { *values.get_unchecked(index(lane)) };
        }
        // SAFETY: the array fills any register.
        unsafe { self.load(&lanes, 0) }
    }
}

/// A set of lanes.
pub(in crate::algebra::kernel) trait Mask:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    /// The lanes in one, two or four sets together.
    fn count(masks: &[Self]) -> usize;

    fn is_empty(self) -> bool;

    /// See [`Register::zip`].
    fn zip(pair: [Self; 2]) -> [Self; 2];
}

/// Lanes of `u32`. Only a [`Cpu`] makes them, so having some is the same proof.
pub(in crate::algebra::kernel) trait Register: Copy {
    type Mask: Mask;
    /// For each lane, an index into the values of two registers, in whatever form makes `fetch` fastest.
    type UnzippedIndex: Copy;

    const LANES: usize;
    /// Whether `greater` and `search` take the lanes for `i32`. The other methods never do.
    const SIGNED: bool;

    /// # Safety
    /// A register's worth of values may be written at `to`.
    unsafe fn store(self, to: *mut u32);

    /// The same lanes, but the compiler cannot tell how they were made. Emits no instruction.
    fn opaque(self) -> Self;

    /// The same lanes, but the compiler must have computed `counts` before it uses them. Emits no instruction.
    fn ordered_after(self, counts: [usize; 2]) -> Self;

    /// Adds lane by lane, wrapping.
    fn add(self, other: Self) -> Self;

    /// Subtracts lane by lane, wrapping.
    fn sub(self, other: Self) -> Self;

    /// Adds 1 in the `chosen` lanes.
    fn increment_where(self, chosen: Self::Mask) -> Self;

    fn xor(self, other: Self) -> Self;

    fn or(self, other: Self) -> Self;

    /// The `kept` lanes, and 0 in the others.
    fn only(self, kept: Self::Mask) -> Self;

    /// Lane `source(i)` in each lane `i`. It is one instruction if `source` is known when compiling.
    fn shuffled(self, source: impl Fn(u32) -> u32) -> Self;

    /// Each lane moved `distance` places toward the last. The first lane fills the places that are left.
    #[inline(always)]
    fn moved_up(self, distance: usize) -> Self {
        self.shuffled(
            #[inline(always)]
            |lane| lane.saturating_sub(distance as u32),
        )
    }

    /// The last lane in every lane.
    #[inline(always)]
    fn last(self) -> Self {
        self.shuffled(
            #[inline(always)]
            |_| Self::LANES as u32 - 1,
        )
    }

    fn min(self, other: Self) -> Self;

    fn max(self, other: Self) -> Self;

    fn equal(self, other: Self) -> Self::Mask;

    fn greater(self, other: Self) -> Self::Mask;

    #[inline(always)]
    fn at_most(self, other: Self) -> Self::Mask {
        // `min` is unsigned everywhere, so it gives an unsigned comparison where `greater` is signed.
        if Self::SIGNED { self.min(other).equal(self) } else { !self.greater(other) }
    }

    fn reversed(self) -> Self;

    /// The last lane of `earlier`, and then all but the last of `self`.
    fn after(self, earlier: Self) -> Self;

    /// The first halves of the two, a lane of each by turns, and then the second halves.
    fn zip(pair: [Self; 2]) -> [Self; 2];

    /// Sorts each of two registers whose values rise and then fall, or are a rotation of such.
    #[inline(always)]
    fn sort_bitonic(mut pair: [Self; 2]) -> [Self; 2] {
        // Zipping rotates the bits of a value's place, so each round compares along the next bit.
        for _ in 0..Self::LANES.ilog2() {
            let [a, b] = Self::zip(pair);
            pair = [a.min(b), a.max(b)];
        }
        Self::zip(pair)
    }

    /// Moves the `kept` lanes to the front, in order, as AVX-512's `vpcompressd` does. The other lanes are unspecified.
    fn compress(self, kept: Self::Mask) -> Self;

    /// [`zip`](Self::zip), and then [`compress`](Self::compress).
    #[inline(always)]
    fn compress_interleaved(pair: [Self; 2], kept: [Self::Mask; 2]) -> [Compressed<Self>; 2] {
        let (pair, kept) = (Self::zip(pair), Mask::zip(kept));
        [Compressed::of(pair[0], kept[0]), Compressed::of(pair[1], kept[1])]
    }

    /// For each lane, the first of the sorted `keys` that is at least its target, or any if there is none.
    ///
    /// The `pivots` have, in every lane, the keys that end the first three quarters.
    fn search(targets: Self, keys: [Self; 2], pivots: [Self; 3]) -> Self::UnzippedIndex;

    /// For each lane, the one of `values` at the index that [`search`](Self::search) gave.
    fn fetch(values: [Self; 2], place: Self::UnzippedIndex) -> Self;
}

/// A register whose first `count` lanes are wanted.
#[derive(Clone, Copy)]
pub(in crate::algebra::kernel) struct Compressed<R> {
    pub(in crate::algebra::kernel) lanes: R,
    pub(in crate::algebra::kernel) count: usize,
}

impl<R: Register> Compressed<R> {
    #[inline(always)]
    pub(in crate::algebra::kernel) fn of(lanes: R, kept: R::Mask) -> Self {
        Self { lanes: lanes.compress(kept), count: Mask::count(&[kept]) }
    }
}
