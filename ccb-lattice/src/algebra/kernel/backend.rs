//! Which form of a kernel runs: vector for `u32` operands whose sizes suit it, portable for the rest.

use std::fmt;
use std::hint::select_unpredictable;

use super::portable::BatchSearcher;
use super::search::{BATCH, BinarySearch, SearchBatch};
use super::vector::{self, Isa};
use super::{Criterion, Dense, DenseRef, FEW, Filter, SHORT, Seek, Seeker, Shape, portable};
use crate::algebra::operator::Gap;
use crate::algebra::position::Position;

/// A set of kernels that this CPU can run. All give the same results.
///
/// [`Workspace::new`](crate::Workspace::new) picks the fastest, so only tests and benchmarks need to choose. It
/// displays as `portable`, `neon`, `sse4`, `avx2` or `avx512`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Backend {
    pub(super) isa: Option<Isa>,
}

/// If there are vector kernels for these positions and `$suits` holds, makes the call and returns.
macro_rules! try_vector {
    ($backend:ident, [$($operand:ident),+], $out:ident, |$isa:ident| if $suits:expr => $call:expr) => {
        if let (Some($isa), $(Some($operand)),+, Some($out)) =
            ($backend.isa, $(vector::cast($operand)),+, vector::cast_mut($out))
            && $suits
        {
            return $call;
        }
    };
}

#[inline(always)]
fn is_few<P: Position>(a: &DenseRef<'_, P>, b: &DenseRef<'_, P>) -> bool {
    a.size().min(b.size()) <= FEW
}

/// Whether `a` is short, or at most about `ratio` times as long as `b`.
#[inline(always)]
fn is_within<P: Position>(ratio: usize, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>) -> bool {
    a.size() <= b.size().saturating_mul(ratio).saturating_add(SHORT)
}

/// Whether [`is_within`] holds both ways round.
#[inline(always)]
fn are_within<P: Position>(ratio: usize, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>) -> bool {
    is_within(ratio, a, b) && is_within(ratio, b, a)
}

impl Backend {
    /// The kernels in plain Rust, which run anywhere.
    pub const PORTABLE: Self = Self { isa: None };

    /// The fastest back end for this CPU, found at run time.
    pub fn detect() -> Self {
        Self { isa: Isa::available().last() }
    }

    /// Every back end that this CPU can run, from the portable one to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::PORTABLE].into_iter().chain(Isa::available().map(|isa| Self { isa: Some(isa) }))
    }

    /// The union of two parts of one antichain, which may be empty or share intervals.
    ///
    /// Both ends increase throughout the result, so the left ends and the right ends are merged on their own.
    #[inline(always)]
    pub(crate) fn union<P: Position>(self, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
        out.reset(if a.is_points() && b.is_points() { Shape::Points } else { Shape::Wide });
        let (short, long) = (a.size().min(b.size()), a.size().max(b.size()));
        if short > 0 && short + long > 2 * FEW {
            try_vector!(self, [a, b], out, |isa| if are_within(isa.ratios().merge, a, b) => isa.union(a, b, out));
        }
        let merge = |a: &[P], b: &[P], out: &mut Vec<P>| match short {
            _ if long / 8 <= short => portable::merge(a, b, out),
            ..=FEW => portable::insert(a, b, out, binary_search()),
            _ => portable::insert(a, b, out, self.searcher()),
        };
        merge(a.lefts, b.lefts, &mut out.lefts);
        if !out.is_points() {
            merge(a.rights, b.rights, &mut out.rights);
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
            return portable::meet_by_seeking::<P, BinarySearch>(a, b, out);
        }
        // The vector kernel wants points second, and does most of its work for the first operand.
        let swap = !b.is_points() | (a.is_points() & (b.size() < a.size()));
        let (a, b) = (select_unpredictable(swap, b, a), select_unpredictable(swap, a, b));
        try_vector!(self, [a, b], out, |isa| if is_within(isa.ratios().long_a, a, b) => isa.meet_points(a, b, out));
        portable_meet(a, b, out);
    }

    #[inline(always)]
    pub(crate) fn meet<P: Position>(
        self,
        a: &DenseRef<'_, P>,
        b: &DenseRef<'_, P>,
        [first_spare, second_spare]: [&mut Dense<P>; 2],
        out: &mut Dense<P>,
    ) {
        if is_few(a, b) {
            return portable::meet_by_seeking::<P, BinarySearch>(a, b, out);
        }
        // Each span of the meet starts where an interval of one operand does. So one sweep for each operand finds them
        // all, and both results are parts of the same antichain.
        if let (Some(from_a), Some(from_b)) = (vector::cast_mut(first_spare), vector::cast_mut(second_spare))
        {
            try_vector!(self, [a, b], out, |isa| if are_within(isa.ratios().long_a, a, b) => {
                isa.meet_from(a, b, from_a);
                isa.meet_from(b, a, from_b);
                self.union(&from_a.view(), &from_b.view(), out)
            });
        }
        portable_meet(a, b, out);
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
            return portable::follow(a, gap, b, out, binary_search());
        }
        // A sweep does most of its work for the side that searches.
        try_vector!(self, [a, b], out, |isa| if true => {
            if is_within(2, a, b) { isa.follow(a, gap, b, out) } else { isa.precede(a, gap, b, out) }
        });
        portable::follow(a, gap, b, out, self.searcher());
    }

    #[inline(always)]
    pub(crate) fn filter<P: Position>(
        self,
        filter: Filter,
        a: &DenseRef<'_, P>,
        b: &DenseRef<'_, P>,
        out: &mut Dense<P>,
    ) {
        // A point strictly contains only the empty interval, which no kernel is given.
        if filter.criterion == Criterion::StrictlyContains && a.is_points() {
            return if filter.keep { out.clear() } else { out.assign(*a) };
        }
        if is_few(a, b) {
            return portable::filter(filter, a, b, out, binary_search());
        }
        try_vector!(self, [a, b], out, |isa| if is_within(isa.ratios().long_a, a, b) => isa.filter(filter, a, b, out));
        portable::filter(filter, a, b, out, self.searcher());
    }

    /// Makes a batch of searches at a time, with vector instructions if there are any for `P`.
    #[inline(always)]
    fn searcher<P: Position>(self) -> impl BatchSearcher<P, BATCH> {
        move |batch: &SearchBatch<'_, P>, counts: &mut _| match (self.isa, vector::cast_batch(batch)) {
            (Some(isa), Some(batch)) => isa.count(batch, counts),
            _ => batch.count(counts),
        }
    }

    /// `a` is wide, and `width` is at least 1.
    #[inline(always)]
    pub(crate) fn max_width<P: Position>(self, width: u64, a: &DenseRef<'_, P>, out: &mut Dense<P>) {
        try_vector!(self, [a], out, |isa| if true => isa.max_width(width, a, out));
        portable::max_width(width, a, out);
    }
}

/// Makes one search at a time.
#[inline(always)]
fn binary_search<P: Position>() -> impl BatchSearcher<P, 1> {
    #[inline(always)]
    |batch: &SearchBatch<'_, P>, counts: &mut [usize; 1]| {
        counts[0] =
            BinarySearch::new(batch.keys.len(), 1).count(|index| batch.keys[index] < batch.targets[0]);
    }
}

#[inline(always)]
fn portable_meet<P: Position>(a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
    if are_within(6, a, b) {
        portable::meet_by_merging(a, b, out);
    } else {
        portable::meet_by_seeking::<P, Seeker>(a, b, out);
    }
}

impl Default for Backend {
    fn default() -> Self {
        Self::detect()
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.isa.map_or("portable", Isa::name))
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Backend({self})")
    }
}
