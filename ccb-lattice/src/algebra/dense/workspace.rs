//! The binary and unary operators, with reused buffers. Top and bottom are settled here, and the kernels see
//! neither.

use super::alternatives::Chains;
use super::at_least::SlidingWindow;
use super::by_width::ByWidth;
use super::disjoint::Schedule;
use super::near::NearSweep;
use super::rows::RowBuffers;
use super::unordered_near::UnorderedNearSearch;
use super::{Dense, DenseRef, Interrupt, Shape};
use crate::algebra::interval::Interval;
use crate::algebra::kernel::{Backend, Criterion, Filter};
use crate::algebra::operator::{Gap, Operator};
use crate::algebra::position::{Position, Wide};

/// Scratch space for computing with [`Dense`] antichains without allocating.
///
/// Every method overwrites `out` and keeps its buffers. Once these and the workspace have grown to fit the input,
/// nothing is allocated. A workspace remembers no result, so one serves any number of queries on its thread.
///
/// ```
/// use ccb_lattice::{Dense, DenseRef, Operator, Workspace};
///
/// let (mut workspace, mut phrase) = (Workspace::new(), Dense::bottom());
/// for (olive, oil) in [([1u32, 7], [2, 5]), ([0, 3], [4, 9])] {
///     let (olive, oil) = (DenseRef::from_positions(&olive)?, DenseRef::from_positions(&oil)?);
///     workspace.apply(Operator::Block, olive, oil, &mut phrase);
///     assert_eq!(phrase.cardinality(), 1);
/// }
/// # Ok::<(), ccb_lattice::DenseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Workspace<P: Position> {
    pub(crate) backend: Backend,
    pub(crate) interrupt: Interrupt,
    /// Spare antichains, taken and given back as a stack so that each keeps its role and its capacity.
    #[allow(clippy::vec_box, reason = "moving a pointer in and out costs less than moving an antichain")]
    spares: Vec<Box<Dense<P>>>,
    /// Operand indices, for the n-ary operators to sort.
    indices: Vec<usize>,
    /// For `at_least`: a pair of buffers for each count of operands.
    pub(super) by_count: Vec<[Dense<P>; 2]>,
    /// For `disjoint`.
    pub(super) schedule: Schedule,
    pub(super) chains: Chains<P>,
    pub(super) by_width: [ByWidth<P>; 2],
    pub(super) near_sweep: NearSweep<P>,
    pub(super) sliding_window: SlidingWindow<P>,
    pub(super) row_buffers: RowBuffers<P>,
    pub(super) unordered_near_search: UnorderedNearSearch<P>,
    /// For a filter: the intervals of all the alternatives of its second operand.
    pub(super) partners: Vec<Interval<P>>,
}

impl<P: Position> Default for Workspace<P> {
    fn default() -> Self {
        Self::new()
    }
}

impl<P: Position> Workspace<P> {
    /// A workspace with the fastest kernels that this CPU runs. Allocates nothing.
    pub fn new() -> Self {
        Self::with_backend(Backend::detect())
    }

    /// A workspace with the given kernels. Every back end gives the same results.
    pub fn with_backend(backend: Backend) -> Self {
        Self {
            backend,
            interrupt: Interrupt::default(),
            spares: Vec::new(),
            indices: Vec::new(),
            by_count: Vec::new(),
            schedule: Schedule::default(),
            chains: Chains::default(),
            by_width: Default::default(),
            near_sweep: NearSweep::default(),
            sliding_window: SlidingWindow::default(),
            row_buffers: RowBuffers::default(),
            unordered_near_search: UnorderedNearSearch::default(),
            partners: Vec::new(),
        }
    }

    /// The bytes of its scratch space.
    pub(crate) fn allocated_bytes(&self) -> usize {
        let spares: usize = self.spares.iter().map(|spare| spare.allocated_bytes()).sum();
        let by_width: usize = self.by_width.iter().map(ByWidth::allocated_bytes).sum();
        spares
            + by_width
            + self.by_count.iter().flatten().map(Dense::allocated_bytes).sum::<usize>()
            + self.chains.allocated_bytes()
            + self.near_sweep.allocated_bytes()
            + self.sliding_window.allocated_bytes()
            + self.row_buffers.allocated_bytes()
            + self.unordered_near_search.allocated_bytes()
            + self.partners.capacity() * size_of::<Interval<P>>()
    }

    /// Frees its scratch space.
    pub(crate) fn release(&mut self) {
        *self = Self::with_backend(self.backend);
    }

    /// Writes `operator(a, b)` to `out`.
    ///
    /// Takes O(m + n) time. When one operand is much the shorter, it takes O(m log(n/m)) plus the time to write
    /// the result.
    #[inline]
    pub fn apply(&mut self, operator: Operator, a: DenseRef<'_, P>, b: DenseRef<'_, P>, out: &mut Dense<P>) {
        self.binary(operator, &a, &b, out);
    }

    pub(crate) fn binary(
        &mut self,
        operator: Operator,
        a: &DenseRef<'_, P>,
        b: &DenseRef<'_, P>,
        out: &mut Dense<P>,
    ) {
        use Criterion::{Contains, Equals, Inside, Reaches, StrictlyContains};
        let filter = match operator {
            Operator::Join => return self.join(a, b, out),
            Operator::Meet => return self.meet(a, b, out),
            Operator::Ordered => return self.follow(a, Gap::ANY, b, out),
            Operator::Block => return self.follow(a, Gap::NONE, b, out),
            Operator::SymmetricDifference => return self.symmetric_difference(a, b, out),
            Operator::Near(gap) => return self.near(gap, a, b, out),
            Operator::Before => return before(a, b, out),
            Operator::After => return after(a, b, out),
            Operator::Intersection => Filter::some(Equals),
            Operator::Containing => Filter::some(Contains),
            Operator::NotContaining => Filter::none(Contains),
            Operator::ContainedIn => Filter::some(Inside),
            Operator::NotContainedIn => Filter::none(Inside),
            Operator::StrictlyContaining => Filter::some(StrictlyContains),
            Operator::NotStrictlyContaining => Filter::none(StrictlyContains),
            Operator::Overlapping => Filter::some(Reaches(0)),
            Operator::NotOverlapping => Filter::none(Reaches(0)),
            Operator::CloseTo(gap) => Filter::some(Reaches(gap.saturating_add(1))),
            Operator::NotCloseTo(gap) => Filter::none(Reaches(gap.saturating_add(1))),
        };
        self.filter(filter, a, b, out);
    }

    /// Writes the intervals of `a` with at most `width` positions to `out`. Takes linear time.
    #[inline]
    pub fn max_width(&mut self, width: u64, a: DenseRef<'_, P>, out: &mut Dense<P>) {
        match a.shape {
            Shape::Top => out.reset(Shape::Top),
            _ if width == 0 => out.clear(),
            Shape::Points => out.assign(a),
            Shape::Wide => self.backend.max_width(width, &a, out),
        }
    }

    /// Widens each interval of `a` by `left` and `right` positions, clips it to `domain`, and writes the minimal
    /// ones to `out`. Intervals that do not lie in the domain are dropped, and top stays top. Takes linear time.
    pub fn extend(
        &mut self,
        left: u64,
        right: u64,
        a: DenseRef<'_, P>,
        domain: Interval<P>,
        out: &mut Dense<P>,
    ) {
        out.reset(a.shape);
        for interval in a.within(domain) {
            out.append_minimal(Interval::of(
                P::clamp_wide(interval.left().wide() - i128::from(left)).max(domain.left()),
                P::clamp_wide(interval.right().wide() + i128::from(right)).min(domain.right()),
            ));
        }
    }

    #[inline(always)]
    pub(super) fn join(&mut self, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
        if a.size() == 0 || b.size() == 0 {
            copy(if a.is_top() || b.is_bottom() { a } else { b }, out);
        } else if self.is_stopped(a, b) {
            out.clear();
        } else if a.is_points() && b.is_points() {
            self.backend.union(a, b, out);
        } else {
            self.union_of_survivors(Criterion::StrictlyContains, a, b, out);
        }
    }

    #[inline(always)]
    pub(super) fn meet(&mut self, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
        if handle_top_or_bottom(a, b, out) {
            return;
        }
        if self.is_stopped(a, b) {
            out.clear();
        } else if a.is_points() || b.is_points() {
            self.backend.meet_points(a, b, out);
        } else {
            self.meet_wide(a, b, out);
        }
    }

    /// Counts the work of a kernel on these operands, and says whether to leave it undone.
    #[inline(always)]
    fn is_stopped(&mut self, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>) -> bool {
        self.interrupt.stops_before(a.size() + b.size())
    }

    #[inline(never)]
    fn meet_wide(&mut self, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
        self.with_two_spares(|this, first, second| this.backend.meet(a, b, [first, second], out));
    }

    /// The minimal spans of an interval of `a` and one of `b` that follows it at an allowed gap.
    #[inline(always)]
    pub(crate) fn follow(&mut self, a: &DenseRef<'_, P>, gap: Gap, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
        if !handle_top_or_bottom(a, b, out) {
            if self.is_stopped(a, b) { out.clear() } else { self.backend.follow(a, gap, b, out) }
        }
    }

    #[inline(always)]
    fn filter(&mut self, filter: Filter, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
        if a.size() > 0 && b.size() > 0 {
            return if self.is_stopped(a, b) { out.clear() } else { self.backend.filter(filter, a, b, out) };
        }
        // With top or bottom on either side, all intervals of `a` fare alike.
        let related = match filter.criterion {
            Criterion::Contains => b.is_top(),
            Criterion::StrictlyContains => b.is_top() && !a.is_top(),
            Criterion::Equals => b.is_top() && a.is_top(),
            Criterion::Inside => a.is_top() && !b.is_bottom(),
            Criterion::Reaches(_) => false,
        };
        if related == filter.keep { copy(a, out) } else { out.clear() }
    }

    #[inline(never)]
    fn symmetric_difference(&mut self, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
        if a.is_top() == b.is_top() {
            self.union_of_survivors(Criterion::Contains, a, b, out);
        } else {
            out.reset(Shape::Top);
        }
    }

    #[inline(never)]
    fn near(&mut self, gap: u64, a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
        if a.is_top() || b.is_top() {
            return out.clear();
        }
        self.with_two_spares(|this, a_first, b_first| {
            this.follow(a, Gap::at_most(gap), b, a_first);
            this.follow(b, Gap::at_most(gap), a, b_first);
            this.join(&a_first.view(), &b_first.view(), out);
        });
    }

    /// Drops from each side the intervals that meet `criterion` with one of the other side, and merges the rest.
    ///
    /// With `StrictlyContains` that is the join: an interval that both have survives twice, and is merged into one.
    /// With `Contains` it is dropped from both, which gives the symmetric difference.
    #[inline(never)]
    fn union_of_survivors(
        &mut self,
        criterion: Criterion,
        a: &DenseRef<'_, P>,
        b: &DenseRef<'_, P>,
        out: &mut Dense<P>,
    ) {
        self.with_two_spares(|this, of_a, of_b| {
            this.filter(Filter::none(criterion), a, b, of_a);
            this.filter(Filter::none(criterion), b, a, of_b);
            this.backend.union(&of_a.view(), &of_b.view(), out);
        });
    }

    /// Runs `steps` steps from `first`, alternating between two buffers so that the last lands in `out`.
    #[inline(always)]
    pub(super) fn fold(
        &mut self,
        first: &DenseRef<'_, P>,
        steps: usize,
        out: &mut Dense<P>,
        mut step: impl FnMut(&mut Self, usize, &DenseRef<'_, P>, &mut Dense<P>),
    ) {
        if steps == 0 {
            return out.assign(*first);
        }
        self.with_spare(|this, spare| {
            let (mut done, mut next) = if steps % 2 == 1 { (out, spare) } else { (spare, out) };
            step(this, 0, first, done);
            for index in 1..steps {
                step(this, index, &done.view(), next);
                std::mem::swap(&mut done, &mut next);
            }
        });
    }

    /// Lends the empty list of indices. The binary operators, which `work` calls, never use it.
    #[inline]
    pub(super) fn with_indices(&mut self, work: impl FnOnce(&mut Self, &mut Vec<usize>)) {
        let mut indices = std::mem::take(&mut self.indices);
        indices.clear();
        work(self, &mut indices);
        self.indices = indices;
    }

    /// Lends a scratch antichain, which may hold anything.
    #[inline]
    pub(super) fn with_spare(&mut self, work: impl FnOnce(&mut Self, &mut Dense<P>)) {
        let mut spare = self.spares.pop().unwrap_or_default();
        work(self, &mut spare);
        self.spares.push(spare);
    }

    #[inline]
    pub(super) fn with_two_spares(&mut self, work: impl FnOnce(&mut Self, &mut Dense<P>, &mut Dense<P>)) {
        self.with_spare(|this, first| this.with_spare(|this, second| work(this, first, second)));
    }
}

/// For an operator with top as identity and bottom as zero: if either operand is one of them, writes the result and
/// returns `true`.
#[inline(always)]
fn handle_top_or_bottom<P: Position>(a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) -> bool {
    if a.size() > 0 && b.size() > 0 {
        return false;
    }
    copy(if a.is_top() || b.is_bottom() { b } else { a }, out);
    true
}

/// Out of line, so that the operators need no frame of their own on the way to a kernel.
#[inline(never)]
fn copy<P: Position>(antichain: &DenseRef<'_, P>, out: &mut Dense<P>) {
    out.assign(*antichain);
}

#[inline(never)]
fn before<P: Position>(a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
    // An interval lies before some interval of `b` exactly if it lies before the last.
    match b.lefts.last() {
        Some(last) if !a.is_top() => out.assign(a.slice(0..a.rights.partition_point(|right| right < last))),
        _ => out.clear(),
    }
}

#[inline(never)]
fn after<P: Position>(a: &DenseRef<'_, P>, b: &DenseRef<'_, P>, out: &mut Dense<P>) {
    // An interval lies after some interval of `b` exactly if it lies after the first.
    match b.rights.first() {
        Some(first) if !a.is_top() => {
            out.assign(a.slice(a.lefts.partition_point(|left| left <= first)..a.size()))
        }
        _ => out.clear(),
    }
}
