//! Which form of a kernel runs: vector for `u32` operands of like size, portable for the rest.

use std::fmt;
#[cfg(target_arch = "x86_64")]
use std::hint::select_unpredictable;

#[cfg(target_arch = "x86_64")]
use super::avx2::{self, Avx2};
use super::seeker::{BATCH, Batch, Bisector};
use super::{FEW, Filter, Seeker, portable};
use crate::dense::{Dense, DenseRef, Shape};
use crate::operator::Gap;
use crate::position::Position;

/// A set of kernels that this CPU can run. All give the same results.
///
/// [`Workspace::new`](crate::Workspace::new) picks the fastest, so only tests and benchmarks need to choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Backend(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
}

/// Runs the vector call and returns, if the back end, the position type and the sizes allow it.
macro_rules! try_vector {
    ($backend:ident, $a:ident, $b:ident, $out:ident, |$cpu:ident| $call:expr) => {
        #[cfg(target_arch = "x86_64")]
        if let Kind::Avx2($cpu) = $backend.0
            && avx2::suits($a.size(), $b.size())
            && let (Some($a), Some($b), Some($out)) = (avx2::cast($a), avx2::cast($b), avx2::cast_mut($out))
        {
            return $call;
        }
    };
}

/// Calls a portable kernel with the way of seeking that suits the sizes.
macro_rules! by_size {
    ($a:ident, $b:ident, portable::$kernel:ident $arguments:tt) => {
        if $a.size().min($b.size()) <= FEW {
            portable::$kernel::<P, Bisector> $arguments
        } else {
            portable::$kernel::<P, Seeker> $arguments
        }
    };
}

impl Backend {
    /// The kernels in plain Rust, which run anywhere.
    pub const PORTABLE: Self = Self(Kind::Portable);

    /// The fastest back end for this CPU, found at run time.
    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(cpu) = Avx2::detect() {
            return Self(Kind::Avx2(cpu));
        }
        Self::PORTABLE
    }

    /// Every back end that this CPU can run, the portable one first.
    pub fn available() -> impl Iterator<Item = Self> {
        std::iter::once(Self::PORTABLE).chain(Some(Self::detect()).filter(|&best| best != Self::PORTABLE))
    }

    /// The union of two parts of one antichain, which may be empty or share intervals.
    ///
    /// Both ends increase throughout the result, so the left ends and the right ends are merged on their own.
    #[inline(always)]
    pub(crate) fn union<P: Position>(self, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
        out.reset(if a.is_points() && b.is_points() { Shape::Points } else { Shape::Wide });
        try_vector!(self, a, b, out, |cpu| cpu.union(a, b, out));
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
        try_vector!(self, a, b, out, |cpu| {
            // The kernel wants points second, and does most of its work for the first operand.
            let swap = !b.is_points() | (a.is_points() & (b.size() < a.size()));
            cpu.meet_points(select_unpredictable(swap, b, a), select_unpredictable(swap, a, b), out);
        });
        by_size!(a, b, portable::meet(a, b, out));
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
        #[cfg(target_arch = "x86_64")]
        if let [Some(from_a), Some(from_b)] = spares.map(avx2::cast_mut) {
            try_vector!(self, a, b, out, |cpu| {
                cpu.meet_from(a, b, from_a);
                cpu.meet_from(b, a, from_b);
                self.union(&from_a.view(), &from_b.view(), out);
            });
        }
        by_size!(a, b, portable::meet(a, b, out));
    }

    #[inline(always)]
    pub(crate) fn follow<P: Position>(
        self,
        a: &DenseRef<'_, P>,
        gap: Gap,
        b: &DenseRef<'_, P>,
        out: &mut Dense<P>,
    ) {
        try_vector!(self, a, b, out, |cpu| cpu.follow(a, gap, b, out));
        if a.size().min(b.size()) <= FEW {
            portable::follow(
                a,
                gap,
                b,
                out,
                #[inline(always)]
                |batch| batch.bisect(),
            );
        } else {
            portable::follow(a, gap, b, out, move |batch| self.counts(batch));
        }
    }

    #[inline(always)]
    fn counts<P: Position>(self, batch: &Batch<'_, P, BATCH>) -> [usize; BATCH] {
        #[cfg(target_arch = "x86_64")]
        if let (Kind::Avx2(cpu), Some(batch)) = (self.0, avx2::cast_batch(batch)) {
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
        try_vector!(self, a, b, out, |cpu| cpu.filter(filter, a, b, out));
        by_size!(a, b, portable::filter(filter, a, b, out));
    }

    /// `width` is at least 1.
    #[inline(always)]
    pub(crate) fn max_width<P: Position>(self, width: u64, a: &DenseRef<'_, P>, out: &mut Dense<P>) {
        #[cfg(target_arch = "x86_64")]
        if let (Kind::Avx2(cpu), Some(a), Some(out)) = (self.0, avx2::cast(a), avx2::cast_mut(out)) {
            return cpu.max_width(width, a, out);
        }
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
        f.write_str(match self.0 {
            Kind::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2(_) => "avx2",
        })
    }
}
