//! Eight unsigned lanes behind a safe interface.

use std::arch::asm;
use std::arch::x86_64::*;

use super::Avx2;
use super::packing::{HALVES_BY_TURNS, IN_ORDER};
use crate::kernel::vector::registers::{Packed, Register};

pub(super) const LANES: usize = 8;

/// Eight `u32`. Only an [`Avx2`] makes one, so having one is the same proof.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Lanes(pub(super) __m256i);

impl Lanes {
    #[inline(always)]
    pub(super) fn cpu(self) -> Avx2 {
        Avx2(())
    }

    /// The values from `at` on in the lanes whose top bit is set, and 0 in the others, which are not read.
    ///
    /// # Safety
    /// The lanes whose top bit is set lie in `values`.
    #[inline(always)]
    pub(super) unsafe fn load_where_negative(self, values: &[u32], at: usize) -> Self {
        debug_assert!(self.bits() == 0 || at + (self.bits().ilog2() as usize) < values.len());
        // SAFETY: the caller vouches for the lanes that are read.
        Self(unsafe { _mm256_maskload_epi32(values.as_ptr().wrapping_add(at).cast(), self.0) })
    }

    #[inline(always)]
    pub(super) fn to_array(self) -> [u32; LANES] {
        let mut values = [0; LANES];
        // SAFETY: the array has eight values.
        unsafe { self.store(values.as_mut_ptr()) };
        values
    }

    /// Wraps.
    #[inline(always)]
    pub(super) fn add(self, other: Self) -> Self {
        Self(vector!(_mm256_add_epi32(self.0, other.0)))
    }

    #[inline(always)]
    pub(super) fn and(self, other: Self) -> Self {
        Self(vector!(_mm256_and_si256(self.0, other.0)))
    }

    #[inline(always)]
    pub(super) fn or(self, other: Self) -> Self {
        Self(vector!(_mm256_or_si256(self.0, other.0)))
    }

    #[inline(always)]
    pub(super) fn xor(self, other: Self) -> Self {
        Self(vector!(_mm256_xor_si256(self.0, other.0)))
    }

    #[inline(always)]
    pub(super) fn signed_max(self, other: Self) -> Self {
        Self(vector!(_mm256_max_epi32(self.0, other.0)))
    }

    #[inline(always)]
    pub(super) fn signed_gt(self, other: Self) -> Self {
        Self(vector!(_mm256_cmpgt_epi32(self.0, other.0)))
    }

    /// All ones in the lanes that are equal.
    #[inline(always)]
    pub(super) fn eq(self, other: Self) -> Self {
        Self(vector!(_mm256_cmpeq_epi32(self.0, other.0)))
    }

    /// All ones in the lanes where `self` is at most `other`.
    #[inline(always)]
    pub(super) fn le(self, other: Self) -> Self {
        self.min(other).eq(self)
    }

    /// One bit per lane of a comparison, the first lane lowest.
    #[inline(always)]
    pub(super) fn bits(self) -> u32 {
        vector!(_mm256_movemask_ps(_mm256_castsi256_ps(self.0))).cast_unsigned()
    }

    /// Lane `indices[i] % 8` in each lane `i`.
    #[inline(always)]
    pub(super) fn pick(self, indices: Self) -> Self {
        Self(vector!(_mm256_permutevar8x32_epi32(self.0, indices.0)))
    }

    /// `other` in the lanes that `mask` sets, and `self` in the rest.
    #[inline(always)]
    pub(super) fn choose(self, other: Self, mask: Self) -> Self {
        Self(vector!(_mm256_blendv_epi8(self.0, other.0, mask.0)))
    }

    /// The last seven lanes of `self`, and then the first of `later`.
    #[inline(always)]
    pub(super) fn before(self, later: Self) -> Self {
        Self(vector!(_mm256_alignr_epi8::<4>(_mm256_permute2x128_si256::<0x21>(self.0, later.0), self.0)))
    }

    /// The even and the odd lanes of the two. Of the sixteen, the evens come in the order 0 2 8 10 4 6 12 14.
    #[inline(always)]
    pub(super) fn unzip(self, other: Self) -> [Self; 2] {
        vector!({
            let (a, b) = (_mm256_castsi256_ps(self.0), _mm256_castsi256_ps(other.0));
            [
                Self(_mm256_castps_si256(_mm256_shuffle_ps::<0x88>(a, b))),
                Self(_mm256_castps_si256(_mm256_shuffle_ps::<0xdd>(a, b))),
            ]
        })
    }

    /// The first halves of the two, and the second halves.
    #[inline(always)]
    fn halves(self, other: Self) -> [Self; 2] {
        vector!([
            Self(_mm256_permute2x128_si256::<0x20>(self.0, other.0)),
            Self(_mm256_permute2x128_si256::<0x31>(self.0, other.0)),
        ])
    }

    /// Within each half: the first two lanes of the two by turns, and the last two.
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        vector!([Self(_mm256_unpacklo_epi32(self.0, other.0)), Self(_mm256_unpackhi_epi32(self.0, other.0))])
    }
}

impl Register for Lanes {
    const LANES: usize = LANES;

    #[inline(always)]
    unsafe fn store(self, to: *mut u32) {
        // SAFETY: the caller vouches for the range.
        unsafe { _mm256_storeu_si256(to.cast(), self.0) }
    }

    #[inline(always)]
    fn once(self, counts: [usize; 2]) -> Self {
        #[target_feature(enable = "avx2")]
        #[inline]
        fn tie(mut lanes: __m256i, [a, b]: [usize; 2]) -> __m256i {
            // SAFETY: the template is a comment.
            unsafe {
                asm!("/* {} {} {} */", inout(ymm_reg) lanes, in(reg) a, in(reg) b, options(nomem, nostack, preserves_flags));
            }
            lanes
        }
        Self(vector!(tie(self.0, counts)))
    }

    #[inline(always)]
    fn opaque(self) -> Self {
        #[target_feature(enable = "avx2")]
        #[inline]
        fn hide(mut lanes: __m256i) -> __m256i {
            // SAFETY: the template is a comment.
            unsafe { asm!("/* {} */", inout(ymm_reg) lanes, options(pure, nomem, nostack, preserves_flags)) };
            lanes
        }
        Self(vector!(hide(self.0)))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(vector!(_mm256_sub_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(vector!(_mm256_min_epu32(self.0, other.0)))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(vector!(_mm256_max_epu32(self.0, other.0)))
    }

    #[inline(always)]
    fn after(self, earlier: Self) -> Self {
        Self(vector!(_mm256_alignr_epi8::<12>(self.0, _mm256_permute2x128_si256::<0x21>(earlier.0, self.0))))
    }

    #[inline(always)]
    fn where_equal(self, other: Self) -> u32 {
        self.eq(other).bits()
    }

    #[inline(always)]
    fn where_at_most(self, other: Self) -> u32 {
        self.le(other).bits()
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        self.pick(self.cpu().lanes(&[7, 6, 5, 4, 3, 2, 1, 0]))
    }

    #[inline(always)]
    fn sort_bitonic([first, second]: [Self; 2]) -> [Self; 2] {
        let [mut a, mut b] = first.halves(second);
        for _ in 0..LANES.ilog2() {
            [a, b] = a.min(b).zip(a.max(b));
        }
        a.halves(b)
    }

    #[inline(always)]
    fn pack(self, kept: u32) -> Packed<Self> {
        IN_ORDER.pack(self, kept)
    }

    #[inline(always)]
    fn pack_by_turns([a, b]: [Self; 2], [of_a, of_b]: [u32; 2]) -> [Packed<Self>; 2] {
        let [low, high] = a.halves(b);
        [
            HALVES_BY_TURNS.pack(low, of_a & 0x0f | of_b << 4),
            HALVES_BY_TURNS.pack(high, of_a >> 4 & 0x0f | of_b & 0xf0),
        ]
    }
}
