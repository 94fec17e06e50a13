//! Eight lanes, with signed comparisons only.

/// Calls intrinsics that touch no memory, from a method of `Avx2` or `Lanes`.
macro_rules! vector {
    ($intrinsics:expr) => {
        // SAFETY: these need only AVX2, which `self` proves.
        unsafe { $intrinsics }
    };
}

mod batch;
mod lanes;
mod packing;
mod positions;
mod sweep;
mod window;

use std::arch::x86_64::*;

use self::lanes::{LANES, Lanes};
use self::positions::{Coding, Positions};
use super::probe::Probe;
use super::registers::{Comparable, Cpu};
use crate::kernel::DenseRef;
use crate::kernel::FEW;

/// Proof that the CPU has AVX2 and the bit instructions that came with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(crate) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }

    #[inline(always)]
    fn lanes(self, values: &[u32; LANES]) -> Lanes {
        // SAFETY: the array has eight values.
        unsafe { self.load(values, 0) }
    }
}

impl Cpu for Avx2 {
    type Lanes = Lanes;
    type Positions = Positions;

    #[inline(always)]
    fn suits_merge(self, a: usize, b: usize) -> bool {
        a.min(b) > FEW && self.suits_sweep(a, b)
    }

    #[inline(always)]
    fn suits_sweep(self, a: usize, b: usize) -> bool {
        a.max(b) <= 16 * a.min(b) + 128
    }

    #[inline(always)]
    fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: `detect` found these four features.
        unsafe { enabled(kernel) }
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Lanes {
        Lanes(vector!(_mm256_set1_epi32(value.cast_signed())))
    }

    #[inline(always)]
    unsafe fn load(self, values: &[u32], at: usize) -> Lanes {
        debug_assert!(at + LANES <= values.len());
        // SAFETY: the caller vouches for the range.
        Lanes(unsafe { _mm256_loadu_si256(values.as_ptr().add(at).cast()) })
    }

    #[inline(always)]
    fn load_padded(self, values: &[u32], at: usize, register: usize) -> Lanes {
        Coding::flipped(self).load_padded(values, at, register).lanes()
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
