//! The antichain of runs, and how to build and read it.

use std::marker::PhantomData;

use super::wide_run::{RunList, WideRun, reduce_balanced};
use super::{Run, RunsError, sweep};
use crate::algebra::domain::Domain;
use crate::algebra::interval::Interval;
use crate::algebra::position::{Position, Wide};

/// An antichain of intervals of integers, finite or endless, kept as its maximal [runs](Run).
///
/// The form is canonical, so `==` and `Hash` go by the antichain. `<=` is the order of the lattice, and `|`, `&`,
/// `-` and `^` are its join, meet, pseudo-difference and symmetric difference. Every operator takes time linear in
/// the number of runs, however many intervals they hold. Implication, normal forms and rank depend on a domain:
/// see [`RunsLattice`](crate::RunsLattice).
///
/// ```
/// use ccb_lattice::Runs;
///
/// let words: Runs<i64> = "{[0]...}".parse()?;
/// let pairs = words.block(&words)?;
/// assert_eq!(pairs.to_string(), "{[0..1]...}");
/// let marks = Runs::minimized([1_000_000i64]);
/// assert_eq!((&pairs | &marks).to_string(), "{[0..1]...[999998..999999],[1000000],[1000001..1000002]...}");
/// assert!(pairs < words);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Past the position type
///
/// An endless run goes on past the ends of `P`, so an operator can cut it at a place that `P` cannot name. This
/// never happens to operands that are finite. Nothing wraps and nothing is rounded:
///
/// - The lattice operations and the filters always return the exact antichain, so their laws hold without exception.
/// - [`apply`](Self::apply), [`ordered`](Self::ordered) and [`block`](Self::block) refuse such a result with
///   [`RunsError::Overflow`], and [`checked`](Self::checked) does the same for any value.
/// - So does all that hands out positions: [`runs`](Self::runs), [`to_dense`](Self::to_dense) and serialization.
///   `Display` writes the exact numbers.
///
/// ```
/// use ccb_lattice::{Operator, Runs, RunsError};
///
/// let (all, last): (Runs<u8>, Runs<u8>) = ("{[0]...}".parse()?, "{[255]}".parse()?);
/// assert_eq!(all.apply(Operator::NotContaining, &last), Err(RunsError::Overflow { position: 256 }));
/// assert_eq!((&all - &last) | &last, all);
/// # Ok::<(), ccb_lattice::LiteralError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Runs<P> {
    /// Empty in top.
    pub(crate) runs: RunList,
    top: bool,
    position: PhantomData<P>,
}

impl<P: Position> Runs<P> {
    /// The least antichain, which has no interval. Allocates nothing.
    pub const fn bottom() -> Self {
        Self::of(RunList::new())
    }

    /// The greatest antichain, which has the empty interval alone. Allocates nothing.
    pub const fn top() -> Self {
        Self { runs: RunList::new(), top: true, position: PhantomData }
    }

    /// Every interval of `width` positions, over all integers. For a width of 0 that is top.
    pub fn windows(width: u64) -> Self {
        match width.checked_sub(1) {
            Some(extent) => Self::of(RunList::from_iter([WideRun::everywhere(extent.into())])),
            None => Self::top(),
        }
    }

    /// The minimal intervals among runs, intervals or positions in any order. Takes O(n log n) time.
    pub fn minimized(runs: impl IntoIterator<Item: Into<Run<P>>>) -> Self {
        let singles = runs.into_iter().map(|run| RunList::from_iter([run.into().wide]));
        Self::of(reduce_balanced(singles, sweep::join).unwrap_or_default())
    }

    pub(crate) const fn of(runs: RunList) -> Self {
        Self { runs, top: false, position: PhantomData }
    }

    /// Whether this is the greatest antichain, `{[]}`.
    pub fn is_top(&self) -> bool {
        self.top
    }

    /// Whether this is the least antichain, `{}`.
    pub fn is_bottom(&self) -> bool {
        !self.top && self.runs.is_empty()
    }

    /// Whether there are finitely many intervals. Takes constant time.
    pub fn is_finite(&self) -> bool {
        self.runs.first().into_iter().chain(self.runs.last()).all(|run| run.count().is_some())
    }

    /// The number of intervals, counting top's empty one, unless the antichain is endless.
    pub fn cardinality(&self) -> Option<u128> {
        self.runs.iter().map(WideRun::count).chain([Some(self.top.into())]).sum()
    }

    /// Whether `interval` is one of the intervals. Takes O(log n) time.
    pub fn contains(&self, interval: Interval<P>) -> bool {
        let (runs, left) = (self.runs.as_slice(), interval.left().wide());
        runs.get(runs.partition_point(|run| run.last < left))
            .is_some_and(|run| run.first <= left && left + run.extent == interval.right().wide())
    }

    /// The maximal runs from left to right. Top yields none, like bottom.
    ///
    /// # Errors
    /// If one starts or stops [past the position type](Self#past-the-position-type).
    pub fn runs(
        &self,
    ) -> Result<impl DoubleEndedIterator<Item = Run<P>> + ExactSizeIterator + Clone, RunsError> {
        self.check()?;
        Ok(self.runs.iter().map(Run::of))
    }

    /// The same antichain, if `P` can name all its runs, so that its literal can be read back.
    ///
    /// # Errors
    /// If a run starts or stops [past the position type](Self#past-the-position-type).
    pub fn checked(self) -> Result<Self, RunsError> {
        self.check().map(|()| self)
    }

    pub(crate) fn check(&self) -> Result<(), RunsError> {
        self.runs.iter().try_for_each(WideRun::check::<P>)
    }

    /// The intervals that lie in `domain`. Top stays top.
    #[doc(alias = "restrict")]
    #[must_use]
    pub fn within(&self, domain: impl Into<Domain<P>>) -> Self {
        match domain.into().bounds() {
            _ if self.top => Self::top(),
            Some((low, high)) => self.between(low, high),
            None => Self::bottom(),
        }
    }

    /// The non-empty intervals that lie between two bounds.
    pub(super) fn between(&self, low: i128, high: i128) -> Self {
        Self::of(self.runs.iter().filter_map(|run| run.within(low, high)).collect())
    }
}

impl<P: Position> Default for Runs<P> {
    fn default() -> Self {
        Self::bottom()
    }
}
