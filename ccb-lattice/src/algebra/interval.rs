//! Finite intervals, and the poset that they form under reverse inclusion.

use std::fmt;
use std::ops::RangeInclusive;

use crate::algebra::position::{Position, Wide};

/// The positions from `left` to `right`, both included. Never empty.
///
/// Where the empty interval is needed, it is the `None` of an `Option<Interval<P>>`.
///
/// ```
/// use ccb_lattice::Interval;
///
/// let phrase = Interval::new(3u32, 5)?;
/// assert_eq!(phrase.width(), 3);
/// assert!(phrase.contains(Interval::point(4)));
/// assert_eq!(phrase.to_string(), "[3..5]");
/// # Ok::<(), ccb_lattice::ReversedInterval>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Interval<P> {
    left: P,
    right: P,
}

impl<P: Position> Interval<P> {
    /// The interval `[left..right]`.
    ///
    /// # Errors
    /// If `left` is greater than `right`.
    pub fn new(left: P, right: P) -> Result<Self, ReversedInterval> {
        if left <= right {
            Ok(Self { left, right })
        } else {
            Err(ReversedInterval { left: left.wide(), right: right.wide() })
        }
    }

    /// The interval that holds `position` alone.
    pub fn point(position: P) -> Self {
        Self { left: position, right: position }
    }

    /// For ends that are in order by construction.
    #[inline]
    pub(crate) fn of(left: P, right: P) -> Self {
        debug_assert!(left <= right);
        Self { left, right }
    }

    /// The first position.
    pub fn left(self) -> P {
        self.left
    }

    /// The last position.
    pub fn right(self) -> P {
        self.right
    }

    /// The number of positions, which for the widest interval is more than `P` holds.
    #[inline]
    pub fn width(self) -> u128 {
        self.right.wide().abs_diff(self.left.wide()) + 1
    }

    /// Whether every position of `other` is in `self`.
    pub fn contains(self, other: Self) -> bool {
        self.left <= other.left && other.right <= self.right
    }

    /// Whether the two share a position.
    pub fn overlaps(self, other: Self) -> bool {
        self.left <= other.right && other.left <= self.right
    }

    /// The least interval that contains both.
    #[must_use]
    pub fn span(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.max(other.right) }
    }

    /// The positions in both, if there are any.
    pub fn intersection(self, other: Self) -> Option<Self> {
        Self::new(self.left.max(other.left), self.right.min(other.right)).ok()
    }
}

impl<P: Position> From<P> for Interval<P> {
    fn from(position: P) -> Self {
        Self::point(position)
    }
}

impl<P: Position> From<Interval<P>> for RangeInclusive<P> {
    fn from(interval: Interval<P>) -> Self {
        interval.left..=interval.right
    }
}

impl<P: Position> fmt::Display for Interval<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.left == self.right {
            write!(f, "[{}]", self.left)
        } else {
            write!(f, "[{}..{}]", self.left, self.right)
        }
    }
}

impl<P: Position> fmt::Debug for Interval<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// An interval was asked to end before it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the interval [{left}..{right}] ends before it starts")]
pub struct ReversedInterval {
    left: i128,
    right: i128,
}
