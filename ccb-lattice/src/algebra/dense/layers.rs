//! Intervals that nest, as several antichains.

use std::cmp::Reverse;

use super::Dense;
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

impl<P: Position> Dense<P> {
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
            let height = layers.partition_point(|layer| layer.lefts.last() >= Some(&interval.left()));
            if height == layers.len() {
                layers.push(Self::bottom());
            }
            layers[height].append(interval);
        }
        layers
    }
}
