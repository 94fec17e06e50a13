//! Sixteen lanes, with masks and unsigned comparisons.

use std::arch::x86_64::*;

use super::avx2::Avx2;
use super::tables::{by_lane, lanes_of};
use super::{Cpu, Mask, Ratios, Register};

const LANES: usize = 16;

/// Proof that the CPU has AVX-512, and all that [`Avx2`] proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::algebra::kernel) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            // No kernel uses VBMI2. Asking for it rules out the first CPUs with AVX-512, which lower their clock for
            // it.
            && is_x86_feature_detected!("avx512vbmi2");
        Avx2::detect().filter(|_| present).map(|_| Self(()))
    }
}

impl Cpu for Avx512 {
    type Lanes = Lanes;
    type Mask = u16;

    const SPARE_SPANS: usize = 4;

    fn name(self) -> &'static str {
        "avx512"
    }

    #[inline(always)]
    fn ratios(self) -> Ratios {
        Ratios { merge: 48, long_b: 12, long_a: 28 }
    }

    #[inline(always)]
    fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
        fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: `detect` found these features.
        unsafe { enabled(kernel) }
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Lanes {
        Lanes(vector!(_mm512_set1_epi32(value.cast_signed())))
    }

    #[inline(always)]
    fn present(self, count: usize, offset: usize) -> u16 {
        (vector!(_bzhi_u64(u64::MAX, count.min(4 * LANES) as u32)) >> offset) as u16
    }

    #[inline(always)]
    unsafe fn load(self, values: &[u32], at: usize) -> Lanes {
        debug_assert!(at + LANES <= values.len());
        // SAFETY: the caller vouches for the range.
        Lanes(unsafe { _mm512_loadu_si512(values.as_ptr().add(at).cast()) })
    }

    #[inline(always)]
    fn load_padded(self, values: &[u32], start: usize, offset: usize) -> Lanes {
        let (at, present) = (start + offset, self.present(values.len().saturating_sub(start), offset));
        let padding = self.splat(u32::MAX);
        // SAFETY: only the lanes that lie in `values` are read.
        Lanes(unsafe { _mm512_mask_loadu_epi32(padding.0, present, values.as_ptr().wrapping_add(at).cast()) })
    }
}

impl Mask for u16 {
    #[inline(always)]
    fn count(masks: &[Self]) -> usize {
        masks.iter().map(|mask| mask.count_ones() as usize).sum()
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self == 0
    }

    #[inline(always)]
    fn zip([first, second]: [Self; 2]) -> [Self; 2] {
        let both = vector!(_pdep_u32(first.into(), 0x5555_5555) | _pdep_u32(second.into(), 0xaaaa_aaaa));
        [both as u16, (both >> LANES) as u16]
    }
}

/// Sixteen `u32`.
#[derive(Clone, Copy)]
pub(in crate::algebra::kernel) struct Lanes(__m512i);

impl Lanes {
    #[inline(always)]
    fn cpu(self) -> Avx512 {
        Avx512(())
    }

    /// Adds `value` in the `chosen` lanes.
    #[inline(always)]
    fn add_where(self, chosen: u16, value: u32) -> Self {
        // Knowing the value, the compiler would expand the mask to a register, which takes longer.
        Self(vector!(_mm512_mask_add_epi32(self.0, chosen, self.0, self.cpu().splat(value).opaque().0)))
    }
}

impl Register for Lanes {
    type Mask = u16;
    type UnzippedIndex = Self;

    const LANES: usize = LANES;
    const SIGNED: bool = false;

    fences!("avx512f", __m512i, zmm_reg, "{}");

    binary! {
        add = _mm512_add_epi32,
        sub = _mm512_sub_epi32,
        xor = _mm512_xor_si512,
        or = _mm512_or_si512,
        min = _mm512_min_epu32,
        max = _mm512_max_epu32,
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u32) {
        // SAFETY: the caller vouches for the range.
        unsafe { _mm512_storeu_si512(to.cast(), self.0) }
    }

    #[inline(always)]
    fn increment_where(self, chosen: u16) -> Self {
        self.add_where(chosen, 1)
    }

    #[inline(always)]
    fn equal(self, other: Self) -> u16 {
        vector!(_mm512_cmpeq_epu32_mask(self.0, other.0))
    }

    #[inline(always)]
    fn greater(self, other: Self) -> u16 {
        vector!(_mm512_cmpgt_epu32_mask(self.0, other.0))
    }

    #[inline(always)]
    fn only(self, kept: Self::Mask) -> Self {
        Self(vector!(_mm512_maskz_mov_epi32(kept, self.0)))
    }

    #[inline(always)]
    fn shuffled(self, source: impl Fn(u32) -> u32) -> Self {
        Self(vector!(_mm512_permutexvar_epi32(by_lane::<_, LANES>(self.cpu(), source).0, self.0)))
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        Self::fetch([self; 2], lanes_of(self.cpu(), &[15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0]))
    }

    #[inline(always)]
    fn after(self, earlier: Self) -> Self {
        Self(vector!(_mm512_alignr_epi32::<15>(self.0, earlier.0)))
    }

    #[inline(always)]
    fn zip(pair: [Self; 2]) -> [Self; 2] {
        let cpu = pair[0].cpu();
        let first = lanes_of(cpu, &[0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23]);
        [Self::fetch(pair, first), Self::fetch(pair, first.add(cpu.splat(8)))]
    }

    #[inline(always)]
    fn compress(self, kept: u16) -> Self {
        // Merging into `self` keeps AMD's CPUs from waiting for whatever register the result would go to.
        Self(vector!(_mm512_mask_compress_epi32(self.0, kept, self.0)))
    }

    /// Finds the quarter, a pair in it, and then one of the two. Bisecting would be a longer chain of waits.
    #[inline(always)]
    fn search(targets: Self, keys: [Self; 2], pivots: [Self; 3]) -> Self {
        let cpu = targets.cpu();
        let mut quarter = cpu.splat(0);
        for pivot in pivots {
            quarter = quarter.add_where(targets.greater(pivot), 8);
        }
        let mut pair = quarter;
        for odd in [1, 3, 5] {
            pair = pair.add_where(targets.greater(Self::fetch(keys, quarter.add(cpu.splat(odd)))), 2);
        }
        pair.increment_where(targets.greater(Self::fetch(keys, pair)))
    }

    #[inline(always)]
    fn fetch([first, second]: [Self; 2], place: Self) -> Self {
        Self(vector!(_mm512_permutex2var_epi32(first.0, place.0, second.0)))
    }
}
