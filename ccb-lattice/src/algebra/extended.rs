//! Intervals that may be empty or infinite.

use crate::algebra::interval::Interval;
use crate::algebra::position::{ABOVE, BELOW, Position, Wide};

/// An interval of integers that may be empty or infinite. These make up a [`CriticalSet`](crate::CriticalSet).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ExtendedInterval<P> {
    /// `[]`: no position.
    Empty,
    /// `[left..right]`.
    Finite(Interval<P>),
    /// `(..right]`: this position and all before it.
    EndingAt(P),
    /// `[left..)`: this position and all after it.
    StartingAt(P),
    /// `(..)`: every integer.
    All,
}

impl<P: Position> ExtendedInterval<P> {
    /// The first position, unless the interval is empty or endless on the left.
    pub fn left(self) -> Option<P> {
        match self {
            Self::Finite(interval) => Some(interval.left()),
            Self::StartingAt(left) => Some(left),
            Self::Empty | Self::EndingAt(_) | Self::All => None,
        }
    }

    /// The last position, unless the interval is empty or endless on the right.
    pub fn right(self) -> Option<P> {
        match self {
            Self::Finite(interval) => Some(interval.right()),
            Self::EndingAt(right) => Some(right),
            Self::Empty | Self::StartingAt(_) | Self::All => None,
        }
    }

    /// Whether every position of `other` is in `self`.
    pub fn contains(self, other: impl Into<Self>) -> bool {
        let holds = |(left, right)| self.bounds().is_some_and(|(low, high)| low <= left && right <= high);
        other.into().bounds().is_none_or(holds)
    }

    /// Both ends, perhaps infinite, unless the interval is empty.
    pub(crate) fn bounds(self) -> Option<(i128, i128)> {
        (self != Self::Empty)
            .then(|| (self.left().map_or(BELOW, Wide::wide), self.right().map_or(ABOVE, Wide::wide)))
    }
}

impl<P: Position> From<Interval<P>> for ExtendedInterval<P> {
    fn from(interval: Interval<P>) -> Self {
        Self::Finite(interval)
    }
}

/// `None` is the empty interval.
impl<P: Position> From<Option<Interval<P>>> for ExtendedInterval<P> {
    fn from(interval: Option<Interval<P>>) -> Self {
        interval.map_or(Self::Empty, Self::Finite)
    }
}
