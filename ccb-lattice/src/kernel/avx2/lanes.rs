//! Eight unsigned lanes behind a safe interface.
//!
//! Everything here is inlined into the closure of [`Avx2::run`], which is compiled for AVX2.

use std::arch::asm;
use std::arch::x86_64::*;

pub(super) const LANES: usize = 8;

/// Proof that the CPU has AVX2 and the bit instructions that came with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Avx2(());

/// Eight `u32`. Only an [`Avx2`] makes one, so having one is the same proof.
#[derive(Clone, Copy)]
pub(super) struct Lanes(__m256i);

/// Calls intrinsics that touch no memory, from a method of `Avx2` or `Lanes`.
macro_rules! vector {
    ($intrinsics:expr) => {
        // SAFETY: these need only AVX2, which `self` proves.
        unsafe { $intrinsics }
    };
}

impl Avx2 {
    pub(crate) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }

    /// Runs `kernel`, which must be marked `#[inline(always)]`, with vector instructions enabled.
    #[inline(always)]
    pub(super) fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: `detect` found these four features.
        unsafe { enabled(kernel) }
    }

    #[inline(always)]
    pub(super) fn splat(self, value: u32) -> Lanes {
        Lanes(vector!(_mm256_set1_epi32(value.cast_signed())))
    }

    #[inline(always)]
    pub(super) fn lanes(self, values: &[u32; LANES]) -> Lanes {
        // SAFETY: the array has eight values.
        unsafe { self.load(values, 0) }
    }

    /// # Safety
    /// `values` has eight values from `at` on.
    #[inline(always)]
    pub(super) unsafe fn load(self, values: &[u32], at: usize) -> Lanes {
        debug_assert!(at + LANES <= values.len());
        // SAFETY: the caller vouches for the range.
        Lanes(unsafe { _mm256_loadu_si256(values.as_ptr().add(at).cast()) })
    }
}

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

    /// # Safety
    /// Eight values may be written at `to`.
    #[inline(always)]
    pub(super) unsafe fn store(self, to: *mut u32) {
        // SAFETY: the caller vouches for the range.
        unsafe { _mm256_storeu_si256(to.cast(), self.0) }
    }

    #[inline(always)]
    pub(super) fn to_array(self) -> [u32; LANES] {
        let mut values = [0; LANES];
        // SAFETY: the array has eight values.
        unsafe { self.store(values.as_mut_ptr()) };
        values
    }

    /// The same lanes, but the compiler must have computed `counts` before it uses them. Emits no instruction.
    #[inline(always)]
    pub(super) fn once(self, counts: [usize; 2]) -> Self {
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

    /// The same lanes, of which the compiler may assume nothing. Emits no instruction.
    #[inline(always)]
    pub(super) fn opaque(self) -> Self {
        #[target_feature(enable = "avx2")]
        #[inline]
        fn hide(mut lanes: __m256i) -> __m256i {
            // SAFETY: the template is a comment.
            unsafe { asm!("/* {} */", inout(ymm_reg) lanes, options(pure, nomem, nostack, preserves_flags)) };
            lanes
        }
        Self(vector!(hide(self.0)))
    }

    /// Wraps.
    #[inline(always)]
    pub(super) fn add(self, other: Self) -> Self {
        Self(vector!(_mm256_add_epi32(self.0, other.0)))
    }

    /// Wraps.
    #[inline(always)]
    pub(super) fn sub(self, other: Self) -> Self {
        Self(vector!(_mm256_sub_epi32(self.0, other.0)))
    }

    #[inline(always)]
    pub(super) fn saturating_sub(self, other: Self) -> Self {
        self.max(other).sub(other)
    }

    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        Self(vector!(_mm256_min_epu32(self.0, other.0)))
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Self(vector!(_mm256_max_epu32(self.0, other.0)))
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

    /// The last lane of `earlier`, and then the first seven of `self`.
    #[inline(always)]
    pub(super) fn after(self, earlier: Self) -> Self {
        Self(vector!(_mm256_alignr_epi8::<12>(self.0, _mm256_permute2x128_si256::<0x21>(earlier.0, self.0))))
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
    pub(super) fn halves(self, other: Self) -> [Self; 2] {
        vector!([
            Self(_mm256_permute2x128_si256::<0x20>(self.0, other.0)),
            Self(_mm256_permute2x128_si256::<0x31>(self.0, other.0)),
        ])
    }

    /// Within each half: the first two lanes of the two by turns, and the last two.
    #[inline(always)]
    pub(super) fn zip(self, other: Self) -> [Self; 2] {
        vector!([Self(_mm256_unpacklo_epi32(self.0, other.0)), Self(_mm256_unpackhi_epi32(self.0, other.0))])
    }
}
