//! One run, as users build and read it.

use std::marker::PhantomData;

use super::RunsError;
use super::wide_run::{WideRun, is_finite};
use crate::algebra::interval::Interval;
use crate::algebra::position::{ABOVE, BELOW, Position, Wide};

/// One or more intervals of one width, each a step right of the last. It may be endless on either side.
///
/// ```
/// use ccb_lattice::{Interval, Run};
///
/// let pairs = Run::new(Interval::new(0i64, 1)?, Interval::new(98, 99)?)?;
/// assert_eq!((pairs.width(), pairs.cardinality()), (2, Some(99)));
/// assert_eq!(Run::starting_at(Interval::point(7i64)).to_string(), "[7]...");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Run<P> {
    /// Its first and last intervals, where it has them, fit `P`.
    pub(crate) wide: WideRun,
    position: PhantomData<P>,
}

impl<P: Position> Run<P> {
    /// The run `first...last`.
    ///
    /// # Errors
    /// If the two differ in width, or `last` is left of `first`.
    pub fn new(first: Interval<P>, last: Interval<P>) -> Result<Self, RunsError> {
        if first.width() != last.width() {
            Err(RunsError::UnevenRun)
        } else if last.left() < first.left() {
            Err(RunsError::ReversedRun)
        } else {
            Ok(Self::of(WideRun { last: last.left().wide(), ..first.into() }))
        }
    }

    /// The run `first...`, endless on the right.
    pub fn starting_at(first: Interval<P>) -> Self {
        Self::of(WideRun { last: ABOVE, ..first.into() })
    }

    /// The run `...last`, endless on the left.
    pub fn ending_at(last: Interval<P>) -> Self {
        Self::of(WideRun { first: BELOW, ..last.into() })
    }

    /// The run `...interval...`: every interval of that width.
    pub fn through(interval: Interval<P>) -> Self {
        Self::of(WideRun::everywhere(WideRun::from(interval).extent))
    }

    pub(crate) const fn of(wide: WideRun) -> Self {
        Self { wide, position: PhantomData }
    }

    /// The first interval, unless the run is endless on the left.
    pub fn first(self) -> Option<Interval<P>> {
        is_finite(self.wide.first).then(|| self.wide.interval(self.wide.first))
    }

    /// The last interval, unless the run is endless on the right.
    pub fn last(self) -> Option<Interval<P>> {
        is_finite(self.wide.last).then(|| self.wide.interval(self.wide.last))
    }

    /// The number of positions in each interval.
    pub fn width(self) -> u128 {
        self.wide.extent.unsigned_abs() + 1
    }

    /// The number of intervals, unless the run is endless.
    pub fn cardinality(self) -> Option<u128> {
        self.wide.count()
    }
}

impl<P: Position> From<Interval<P>> for Run<P> {
    fn from(interval: Interval<P>) -> Self {
        Self::of(interval.into())
    }
}

impl<P: Position> From<P> for Run<P> {
    fn from(position: P) -> Self {
        Interval::point(position).into()
    }
}
