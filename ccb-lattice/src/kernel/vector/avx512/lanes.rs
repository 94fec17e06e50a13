//! Sixteen unsigned lanes behind a safe interface.

use std::arch::asm;
use std::arch::x86_64::*;

use super::Avx512;
use crate::kernel::vector::registers::{Comparable, Packed, Register};

pub(super) const LANES: usize = 16;

/// Sixteen `u32`. Only an [`Avx512`] makes one, so having one is the same proof.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Lanes(pub(super) __m512i);

/// The indices that `$index` gives for each `$lane`, as a constant.
macro_rules! indices {
    (|$lane:ident| $index:expr) => {
        &const {
            let (mut indices, mut $lane) = ([0; 16], 0u32);
            while $lane < 16 {
                indices[$lane as usize] = $index;
                $lane += 1;
            }
            indices
        }
    };
}
pub(super) use indices;

/// The first `count` of 64 bits, or all of them.
#[inline(always)]
pub(super) fn first_lanes(_proof: Avx512, count: usize) -> u64 {
    vector!(_bzhi_u64(u64::MAX, count.min(64) as u32))
}

impl Lanes {
    /// The values from `at` on in the `chosen` lanes, and `self` in the others, which are not read.
    ///
    /// # Safety
    /// The chosen lanes lie in `values`. `at` may be a wrapped -1.
    #[inline(always)]
    pub(super) unsafe fn load_where(self, chosen: u16, values: &[u32], at: usize) -> Self {
        debug_assert!((0..LANES).all(|lane| chosen >> lane & 1 == 0 || at.wrapping_add(lane) < values.len()));
        // SAFETY: the caller vouches for the lanes that are read.
        Self(unsafe { _mm512_mask_loadu_epi32(self.0, chosen, values.as_ptr().wrapping_add(at).cast()) })
    }

    /// The lanes where `self` is the greater.
    #[inline(always)]
    pub(super) fn gt(self, other: Self) -> u16 {
        vector!(_mm512_cmpgt_epu32_mask(self.0, other.0))
    }

    /// Adds `other` in the `chosen` lanes. Wraps.
    #[inline(always)]
    pub(super) fn add_where(self, chosen: u16, other: Self) -> Self {
        Self(vector!(_mm512_mask_add_epi32(self.0, chosen, self.0, other.0)))
    }

    /// `other` in the `chosen` lanes, and `self` in the rest.
    #[inline(always)]
    pub(super) fn choose(self, other: Self, chosen: u16) -> Self {
        Self(vector!(_mm512_mask_blend_epi32(chosen, self.0, other.0)))
    }

    /// Lane `indices[i] % 16` in each lane `i`.
    #[inline(always)]
    pub(super) fn pick(self, indices: Self) -> Self {
        Self(vector!(_mm512_permutexvar_epi32(indices.0, self.0)))
    }

    /// Lane `indices[i] % 32` of the pair in each lane `i`.
    #[inline(always)]
    pub(super) fn pick_of([first, second]: [Self; 2], indices: Self) -> Self {
        Self(vector!(_mm512_permutex2var_epi32(first.0, indices.0, second.0)))
    }

    /// The same for constant indices.
    #[inline(always)]
    pub(super) fn shuffle(pair: [Self; 2], indices: &[u32; LANES]) -> Self {
        // SAFETY: the array has sixteen values, and the pair is proof of the CPU.
        Self::pick_of(pair, Self(unsafe { _mm512_loadu_si512(indices.as_ptr().cast()) }))
    }

    /// The first halves of the two, a lane of each by turns, and then the second halves.
    #[inline(always)]
    fn zip(pair: [Self; 2]) -> [Self; 2] {
        [
            Self::shuffle(pair, indices!(|lane| lane / 2 + lane % 2 * 16)),
            Self::shuffle(pair, indices!(|lane| lane / 2 + lane % 2 * 16 + 8)),
        ]
    }
}

impl Register for Lanes {
    const LANES: usize = LANES;

    #[inline(always)]
    unsafe fn store(self, to: *mut u32) {
        // SAFETY: the caller vouches for the range.
        unsafe { _mm512_storeu_si512(to.cast(), self.0) }
    }

    #[inline(always)]
    fn once(self, counts: [usize; 2]) -> Self {
        #[target_feature(enable = "avx512f")]
        #[inline]
        fn tie(mut lanes: __m512i, [a, b]: [usize; 2]) -> __m512i {
            // SAFETY: the template is a comment.
            unsafe {
                asm!("/* {} {} {} */", inout(zmm_reg) lanes, in(reg) a, in(reg) b, options(nomem, nostack, preserves_flags));
            }
            lanes
        }
        Self(vector!(tie(self.0, counts)))
    }

    #[inline(always)]
    fn opaque(self) -> Self {
        #[target_feature(enable = "avx512f")]
        #[inline]
        fn hide(mut lanes: __m512i) -> __m512i {
            // SAFETY: the template is a comment.
            unsafe { asm!("/* {} */", inout(zmm_reg) lanes, options(pure, nomem, nostack, preserves_flags)) };
            lanes
        }
        Self(vector!(hide(self.0)))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(vector!(_mm512_sub_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(vector!(_mm512_min_epu32(self.0, other.0)))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(vector!(_mm512_max_epu32(self.0, other.0)))
    }

    #[inline(always)]
    fn where_equal(self, other: Self) -> u32 {
        vector!(_mm512_cmpeq_epu32_mask(self.0, other.0)).into()
    }

    #[inline(always)]
    fn where_at_most(self, other: Self) -> u32 {
        vector!(_mm512_cmple_epu32_mask(self.0, other.0)).into()
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        Self::shuffle([self; 2], indices!(|lane| 15 - lane))
    }

    #[inline(always)]
    fn after(self, earlier: Self) -> Self {
        Self(vector!(_mm512_alignr_epi32::<15>(self.0, earlier.0)))
    }

    /// Zipping rotates the five bits of a value's place, so each round compares along the next bit.
    #[inline(always)]
    fn sort_bitonic(mut pair: [Self; 2]) -> [Self; 2] {
        for _ in 0..LANES.ilog2() {
            let [a, b] = Self::zip(pair);
            pair = [a.min(b), a.max(b)];
        }
        Self::zip(pair)
    }

    #[inline(always)]
    fn pack(self, kept: u32) -> Packed<Self> {
        let kept = kept as u16;
        // Merging into `self` keeps AMD's CPUs from waiting for whatever register the result would go to.
        let lanes = Self(vector!(_mm512_mask_compress_epi32(self.0, kept, self.0)));
        Packed { lanes, count: kept.count_ones() as usize }
    }

    #[inline(always)]
    fn pack_by_turns(pair: [Self; 2], [first, second]: [u32; 2]) -> [Packed<Self>; 2] {
        let kept = vector!(_pdep_u32(first, 0x5555_5555) | _pdep_u32(second, 0xaaaa_aaaa));
        let [low, high] = Self::zip(pair);
        [low.pack(kept), high.pack(kept >> LANES)]
    }
}

impl Comparable for Lanes {
    type Lanes = Self;

    #[inline(always)]
    fn lanes(self) -> Self {
        self
    }

    #[inline(always)]
    fn where_past(self, other: Self) -> u32 {
        self.gt(other).into()
    }

    #[inline(always)]
    fn where_at(self, other: Self) -> u32 {
        self.where_equal(other)
    }

    #[inline(always)]
    fn later(self, other: Self) -> Self {
        self.max(other)
    }

    #[inline(always)]
    fn plus(self, distance: Self) -> Self {
        Self(vector!(_mm512_add_epi32(self.0, distance.0)))
    }

    #[inline(always)]
    fn minus(self, distance: Self) -> Self {
        self.max(distance).sub(distance)
    }

    #[inline(always)]
    fn distance_from(self, other: Self) -> Self {
        self.sub(other)
    }
}
