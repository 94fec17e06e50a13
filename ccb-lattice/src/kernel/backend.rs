//! Which form of a kernel runs: vector for `u32` operands whose sizes suit it, portable for the rest.

use std::fmt;
use std::hint::select_unpredictable;

use super::seeker::{BATCH, Batch, Bisector};
#[cfg(target_arch = "x86_64")]
use super::vector::{self, Avx2, Avx512, Cpu};
use super::{FEW, Filter, SHORT, SPARSE, Seeker, portable};
use crate::kernel::{Dense, DenseRef, Shape};
use crate::operator::Gap;
use crate::position::Position;

/// A set of kernels that this CPU can run. All give the same results.
///
/// [`Workspace::new`](crate::Workspace::new) picks the fastest, so only tests and benchmarks need to choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Backend {
    #[cfg(target_arch = "x86_64")]
    avx2: Option<Avx2>,
    /// Only with `avx2`, which is still the faster for some sizes.
    #[cfg(target_arch = "x86_64")]
    avx512: Option<Avx512>,
}

/// If the positions are `u32`, runs the call on the widest registers for which `$suits` holds, and returns.
macro_rules! try_vector {
    ($backend:ident, [$($operand:ident),+], $out:ident, |$cpu:ident| if $suits:expr => $call:expr) => {
        #[cfg(target_arch = "x86_64")]
        if let ($(Some($operand)),+, Some($out)) = ($(vector::cast($operand)),+, vector::cast_mut($out)) {
            if let Some($cpu) = $backend.avx512
                && $suits
            {
                return $call;
            }
            if let Some($cpu) = $backend.avx2
                && $suits
            {
                return $call;
            }
        }
    };
}

#[inline(always)]
fn is_few<P: Position>(a: &DenseRef<'_, P>, b: &DenseRef<'_, P>) -> bool {
    a.size().min(b.size()) <= FEW
}

impl Backend {
    /// The kernels in plain Rust, which run anywhere.
    pub const PORTABLE: Self = Self {
        #[cfg(target_arch = "x86_64")]
        avx2: None,
        #[cfg(target_arch = "x86_64")]
        avx512: None,
    };

    /// The fastest back end for this CPU, found at run time.
    pub fn detect() -> Self {
        Self::available().last().unwrap_or(Self::PORTABLE)
    }

    /// Every back end that this CPU can run, from the portable one to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        let all = [
            Some(Self::PORTABLE),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(|cpu| Self { avx2: Some(cpu), avx512: None }),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(|cpu| Self { avx2: Avx2::detect(), avx512: Some(cpu) }),
        ];
        all.into_iter().flatten()
    }

    /// The union of two parts of one antichain, which may be empty or share intervals.
    ///
    /// Both ends increase throughout the result, so the left ends and the right ends are merged on their own.
    #[inline(always)]
    pub(crate) fn union<P: Position>(self, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
        out.reset(if a.is_points() && b.is_points() { Shape::Points } else { Shape::Wide });
        try_vector!(self, [a, b], out, |cpu| if cpu.suits_merge(a.size(), b.size()) => vector::union(cpu, a, b, out));
        portable::merge(a.lefts, b.lefts, &mut out.lefts);
        if !out.is_points() {
            portable::merge(a.rights, b.rights, &mut out.rights);
        }
    }

    /// The meet, when at least one operand is points.
    #[inline(always)]
    pub(crate) fn meet_points<P: Position>(
        self,
        a: &DenseRef<'_, P>,
        b: &DenseRef<'_, P>,
        out: &mut Dense<P>,
    ) {
        if is_few(a, b) {
            return portable::meet::<P, Bisector>(a, b, out);
        }
        // The vector kernel wants points second, and does most of its work for the first operand.
        let swap = !b.is_points() | (a.is_points() & (b.size() < a.size()));
        let (a, b) = (select_unpredictable(swap, b, a), select_unpredictable(swap, a, b));
        try_vector!(self, [a, b], out, |cpu| if cpu.suits_sweep(a.size(), b.size()) => {
            vector::meet_points(cpu, a, b, out)
        });
        portable::meet::<P, Seeker>(a, b, out);
    }

    #[inline(always)]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub(crate) fn meet<P: Position>(
        self,
        a: &DenseRef<'_, P>,
        b: &DenseRef<'_, P>,
        spares: [&mut Dense<P>; 2],
        out: &mut Dense<P>,
    ) {
        if is_few(a, b) {
            return portable::meet::<P, Bisector>(a, b, out);
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(cpu) = self.avx2
            && cpu.suits_sweep(a.size(), b.size())
            && let [Some(from_a), Some(from_b)] = spares.map(vector::cast_mut)
            && let (Some(a), Some(b), Some(out)) = (vector::cast(a), vector::cast(b), vector::cast_mut(out))
        {
            vector::meet_from(cpu, a, b, from_a);
            vector::meet_from(cpu, b, a, from_b);
            return self.union(&from_a.view(), &from_b.view(), out);
        }
        portable::meet::<P, Seeker>(a, b, out);
    }

    #[inline(always)]
    pub(crate) fn follow<P: Position>(
        self,
        a: &DenseRef<'_, P>,
        gap: Gap,
        b: &DenseRef<'_, P>,
        out: &mut Dense<P>,
    ) {
        if is_few(a, b) {
            return portable::follow(
                a,
                gap,
                b,
                out,
                #[inline(always)]
                |batch| batch.bisect(),
            );
        }
        // A sweep does most of its work for the side that searches, and at an exact gap either side can.
        if gap.min() == gap.max() && a.size() > SHORT && b.size() <= a.size() / SPARSE {
            try_vector!(self, [a, b], out, |cpu| if cpu.suits_sweep(b.size(), a.size()) => {
                vector::precede(cpu, a, gap.min(), b, out)
            });
        }
        try_vector!(self, [a, b], out, |cpu| if cpu.suits_sweep(a.size(), b.size()) => {
            vector::follow(cpu, a, gap, b, out)
        });
        portable::follow(a, gap, b, out, move |batch| self.counts(batch));
    }

    #[inline(always)]
    fn counts<P: Position>(self, batch: &Batch<'_, P, BATCH>) -> [usize; BATCH] {
        #[cfg(target_arch = "x86_64")]
        if let (Some(cpu), Some(batch)) = (self.avx2, vector::cast_batch(batch)) {
            return cpu.counts(batch);
        }
        batch.gallop()
    }

    #[inline(always)]
    pub(crate) fn filter<P: Position>(
        self,
        filter: Filter,
        a: &DenseRef<'_, P>,
        b: &DenseRef<'_, P>,
        out: &mut Dense<P>,
    ) {
        if is_few(a, b) {
            return portable::filter::<P, Bisector>(filter, a, b, out);
        }
        try_vector!(self, [a, b], out, |cpu| if cpu.suits_sweep(a.size(), b.size()) => {
            vector::filter(cpu, filter, a, b, out)
        });
        portable::filter::<P, Seeker>(filter, a, b, out);
    }

    /// `width` is at least 1.
    #[inline(always)]
    pub(crate) fn max_width<P: Position>(self, width: u64, a: &DenseRef<'_, P>, out: &mut Dense<P>) {
        try_vector!(self, [a], out, |cpu| if true => vector::max_width(cpu, width, a, out));
        portable::max_width(width, a, out);
    }
}

impl Default for Backend {
    fn default() -> Self {
        Self::detect()
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(target_arch = "x86_64")]
        if self.avx2.is_some() {
            return f.write_str(if self.avx512.is_some() { "avx512" } else { "avx2" });
        }
        f.write_str("portable")
    }
}
