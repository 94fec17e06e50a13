//! The names of the binary operators, and the gaps that some of them allow.

/// A binary operator on antichains of intervals that needs no domain.
///
/// Below, A is the first operand and B the second. The gap between two intervals is the number of positions
/// strictly between them. The empty interval, which only top holds, lies in every interval; it overlaps nothing,
/// is close to nothing, and is neither before nor after anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// The minimal intervals of A and B together: "or".
    Join,
    /// The minimal spans of an interval of A and one of B: "and".
    Meet,
    /// The join of the two pseudo-differences.
    SymmetricDifference,
    /// The intervals that are in both A and B.
    Intersection,
    /// The intervals of A that contain some interval of B.
    Containing,
    /// The intervals of A that contain no interval of B. This is the pseudo-difference A − B.
    NotContaining,
    /// The intervals of A that lie in some interval of B.
    ContainedIn,
    /// The intervals of A that lie in no interval of B.
    NotContainedIn,
    /// The intervals of A that contain a smaller interval of B.
    StrictlyContaining,
    /// The intervals of A that contain no smaller interval of B.
    NotStrictlyContaining,
    /// The minimal spans of an interval of A and one of B wholly after it. Top is the identity.
    Ordered,
    /// The spans of an interval of A and one of B right after it: a phrase. Top is the identity.
    Block,
    /// The minimal spans of an interval of A and one of B, in either order, that do not overlap and have at most
    /// this gap.
    Near(u64),
    /// The intervals of A that share a position with some interval of B.
    Overlapping,
    /// The intervals of A that share a position with no interval of B.
    NotOverlapping,
    /// The intervals of A that some interval of B overlaps, or has at most this gap to.
    CloseTo(u64),
    /// The intervals of A that no interval of B overlaps, or has at most this gap to.
    NotCloseTo(u64),
    /// The intervals of A that lie wholly before some interval of B.
    Before,
    /// The intervals of A that lie wholly after some interval of B.
    After,
}

/// How many positions may lie between two neighbors in a block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gap {
    min: u64,
    max: u64,
}

impl Gap {
    /// No position between: the neighbors touch, as in a phrase.
    pub const NONE: Self = Self::exactly(0);

    /// Any number of positions between.
    pub const ANY: Self = Self::at_most(u64::MAX);

    /// From `min` to `max` positions between, both included.
    ///
    /// # Errors
    /// If `min` is greater than `max`.
    pub const fn new(min: u64, max: u64) -> Result<Self, ReversedGap> {
        if min <= max { Ok(Self { min, max }) } else { Err(ReversedGap { min, max }) }
    }

    /// Just `positions` between.
    pub const fn exactly(positions: u64) -> Self {
        Self { min: positions, max: positions }
    }

    /// Up to `positions` between.
    pub const fn at_most(positions: u64) -> Self {
        Self { min: 0, max: positions }
    }

    /// The fewest positions allowed.
    pub const fn min(self) -> u64 {
        self.min
    }

    /// The most positions allowed.
    pub const fn max(self) -> u64 {
        self.max
    }

    /// Both gaps in a row. Saturating is exact, as no two positions have `u64::MAX` between them.
    pub(crate) const fn plus(self, other: Self) -> Self {
        Self { min: self.min.saturating_add(other.min), max: self.max.saturating_add(other.max) }
    }
}

/// An operand of a block, with the gap before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gapped<T> {
    /// How many positions may lie between the previous operand and this one.
    pub gap: Gap,
    /// The operand.
    pub operand: T,
}

/// A gap was asked for whose least size is more than its greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a gap cannot be at least {min} and at most {max} positions")]
pub struct ReversedGap {
    min: u64,
    max: u64,
}
