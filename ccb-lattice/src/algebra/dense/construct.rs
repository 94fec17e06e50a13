//! Building dense antichains. The invariant is checked here, once, and trusted everywhere else.

use std::cmp::Reverse;

use super::{Dense, DenseRef, Shape};
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

impl<'a, P: Position> DenseRef<'a, P> {
    /// The least antichain, which has no interval.
    pub const BOTTOM: Self = Self::of(&[], &[], Shape::Points);

    /// The greatest antichain, which has the empty interval alone.
    pub const TOP: Self = Self::of(&[], &[], Shape::Top);

    /// A term's positions as an antichain, without copying. Checks them in one pass.
    ///
    /// ```
    /// use ccb_lattice::DenseRef;
    ///
    /// assert_eq!(DenseRef::from_positions(&[2u32, 17])?.to_string(), "{[2],[17]}");
    /// assert!(DenseRef::from_positions(&[17u32, 2]).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the positions do not strictly increase. [`Dense::minimized`] takes them in any order.
    #[inline]
    pub fn from_positions(positions: &'a [P]) -> Result<Self, DenseError> {
        check_increasing(positions)?;
        Ok(Self::points(positions))
    }

    /// The intervals `[lefts[i]..rights[i]]` as an antichain, without copying. Checks them in linear time.
    ///
    /// # Errors
    /// If the slices differ in length, an interval ends before it starts, or either slice does not strictly
    /// increase.
    pub fn from_ends(lefts: &'a [P], rights: &'a [P]) -> Result<Self, DenseError> {
        if lefts.len() != rights.len() {
            return Err(DenseError::LengthMismatch { lefts: lefts.len(), rights: rights.len() });
        }
        if let Some(index) = lefts.iter().zip(rights).position(|(left, right)| left > right) {
            return Err(DenseError::Reversed { index });
        }
        check_increasing(lefts)?;
        check_increasing(rights)?;
        Ok(Self::of(lefts, rights, Shape::Wide))
    }
}

#[inline]
fn check_increasing<P: Position>(ends: &[P]) -> Result<(), DenseError> {
    let mut neighbors = ends.iter().zip(ends.get(1..).unwrap_or_default());
    // A pass without an early exit vectorizes; only bad input pays for the second.
    if neighbors.clone().fold(true, |sorted, (a, b)| sorted & (a < b)) {
        return Ok(());
    }
    neighbors.position(|(a, b)| a >= b).map_or(Ok(()), |at| Err(DenseError::OutOfOrder { index: at + 1 }))
}

impl<P: Position> Dense<P> {
    /// The minimal ones among intervals or positions in any order, nested or repeated. Takes O(n log n) time.
    ///
    /// ```
    /// use ccb_lattice::{Dense, Interval};
    ///
    /// let antichain = Dense::minimized([Interval::new(4u32, 9)?, Interval::point(5), Interval::new(0, 2)?]);
    /// assert_eq!(format!("{antichain:?}"), "{[0..2], [5]}");
    /// # Ok::<(), ccb_lattice::ReversedInterval>(())
    /// ```
    pub fn minimized(intervals: impl IntoIterator<Item: Into<Interval<P>>>) -> Self {
        let mut sorted: Vec<Interval<P>> = intervals.into_iter().map(Into::into).collect();
        sorted.sort_unstable_by_key(|interval| (interval.right(), Reverse(interval.left())));
        let mut minimal = Self::bottom();
        for interval in sorted {
            if minimal.lefts.last().is_none_or(|&left| left < interval.left()) {
                minimal.append(interval);
            }
        }
        minimal
    }

    /// Splits intervals that may nest, in any order, into the fewest antichains. Takes O(n log n) time.
    ///
    /// The first holds the minimal intervals, the second those that are minimal among the rest, and so on.
    /// [`Evaluator::run_nested`](crate::query::Evaluator::run_nested) takes them as one region.
    ///
    /// ```
    /// use ccb_lattice::{Dense, Interval};
    ///
    /// let items = [Interval::new(0u32, 9)?, Interval::new(2, 4)?, Interval::new(6, 9)?, Interval::new(12, 13)?];
    /// assert_eq!(format!("{:?}", Dense::layers(items)), "[{[2..4], [6..9], [12..13]}, {[0..9]}]");
    /// # Ok::<(), ccb_lattice::ReversedInterval>(())
    /// ```
    pub fn layers(intervals: impl IntoIterator<Item: Into<Interval<P>>>) -> Vec<Self> {
        let mut sorted: Vec<Interval<P>> = intervals.into_iter().map(Into::into).collect();
        sorted.sort_unstable_by_key(|interval| (interval.right(), Reverse(interval.left())));
        sorted.dedup();
        let mut layers: Vec<Self> = Vec::new();
        for interval in sorted {
            // No earlier interval ends later, so this one contains those that start no earlier. It goes in the first
            // layer that has none of them. As in patience sorting, the layers' last left ends are in order, so a binary
            // search finds that layer.
            let height = layers.partition_point(|layer| layer.lefts.last() >= Some(&interval.left()));
            if height == layers.len() {
                layers.push(Self::bottom());
            }
            layers[height].append(interval);
        }
        layers
    }

    /// Intervals or positions that already are an antichain, from left to right. Takes linear time.
    ///
    /// # Errors
    /// If they are unsorted, nested or repeated. [`Dense::minimized`] accepts those.
    pub fn from_sorted(intervals: impl IntoIterator<Item: Into<Interval<P>>>) -> Result<Self, DenseError> {
        let mut antichain = Self::bottom();
        intervals.into_iter().try_for_each(|interval| antichain.push(interval))?;
        Ok(antichain)
    }

    /// Adds an interval or a position on the right, in amortized constant time.
    ///
    /// # Errors
    /// Unless both its ends are past those of the last interval. Top takes no further interval.
    #[inline]
    pub fn push(&mut self, interval: impl Into<Interval<P>>) -> Result<(), DenseError> {
        let interval = interval.into();
        let follows = |last: Interval<P>| last.left() < interval.left() && last.right() < interval.right();
        if self.is_top() || !self.intervals().next_back().is_none_or(follows) {
            return Err(DenseError::OutOfOrder { index: self.cardinality() });
        }
        self.append(interval);
        Ok(())
    }
}

impl<P: Position> Default for Dense<P> {
    fn default() -> Self {
        Self::bottom()
    }
}

impl<P: Position> Default for DenseRef<'_, P> {
    fn default() -> Self {
        Self::BOTTOM
    }
}

/// Why some input is not a sorted antichain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DenseError {
    /// An item does not start and end after the one before it: the input is unsorted, nested or repeated.
    #[error(
        "item {index} does not start and end after the one before it: the input is unsorted, nested or repeated"
    )]
    OutOfOrder {
        /// Which item, from 0.
        index: usize,
    },
    /// An interval ends before it starts.
    #[error("interval {index} ends before it starts")]
    Reversed {
        /// Which interval, from 0.
        index: usize,
    },
    /// The left ends and the right ends differ in number.
    #[error("there are {lefts} left ends but {rights} right ends")]
    LengthMismatch {
        /// The number of left ends.
        lefts: usize,
        /// The number of right ends.
        rights: usize,
    },
}
