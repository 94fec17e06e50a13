//! Sixteen lanes, with masks and unsigned comparisons.

/// Calls intrinsics that touch no memory, where an `Avx512` or some `Lanes` are at hand.
macro_rules! vector {
    ($intrinsics:expr) => {
        // SAFETY: these need only the features that `Avx512::detect` found.
        unsafe { $intrinsics }
    };
}

mod lanes;
mod sweep;
mod window;

use std::arch::x86_64::*;

use self::lanes::{LANES, Lanes, first_lanes};
use super::probe::Probe;
use super::registers::Cpu;
use crate::kernel::DenseRef;
use crate::kernel::{SHORT, SPARSE};

/// Proof that the CPU has AVX-512, and all that [`Avx2`](super::Avx2) proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub(crate) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            // It is not used. It rules out the first CPUs with AVX-512, which lower their clock for it.
            && is_x86_feature_detected!("avx512vbmi2");
        super::Avx2::detect().filter(|_| present).map(|_| Self(()))
    }
}

impl Cpu for Avx512 {
    type Lanes = Lanes;
    type Positions = Lanes;

    #[inline(always)]
    fn suits_merge(self, a: usize, b: usize) -> bool {
        a.min(b) > 0 && a + b > LANES && a.max(b) <= 64 * a.min(b) + 128
    }

    /// Comparing into a mask takes long, so on operands of like size, or short ones, AVX2 is faster.
    #[inline(always)]
    fn suits_sweep(self, a: usize, b: usize) -> bool {
        b > SHORT && a <= b / SPARSE && b <= 96 * a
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
    unsafe fn load(self, values: &[u32], at: usize) -> Lanes {
        debug_assert!(at + LANES <= values.len());
        // SAFETY: the caller vouches for the range.
        Lanes(unsafe { _mm512_loadu_si512(values.as_ptr().add(at).cast()) })
    }

    #[inline(always)]
    fn load_padded(self, values: &[u32], at: usize, register: usize) -> Lanes {
        assert!(register < 4);
        let present = first_lanes(self, values.len().saturating_sub(at)) >> (register * LANES);
        // SAFETY: only the lanes that lie in `values` are chosen.
        unsafe { self.splat(u32::MAX).load_where(present as u16, values, at + register * LANES) }
    }

    #[inline(always)]
    fn sweep(
        self,
        a: &DenseRef<'_, u32>,
        reach: u32,
        b: &DenseRef<'_, u32>,
        probe: &mut impl Probe<Self>,
    ) -> usize {
        sweep::sweep(self, a, reach, b, probe)
    }
}
