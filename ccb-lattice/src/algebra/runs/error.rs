//! What can go wrong with runs and their lattices.

use std::fmt;

/// Why an operation on runs, or on a lattice over a domain, has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunsError {
    /// A run starts or stops beyond the position type.
    Overflow {
        /// A position that the type does not hold.
        position: i128,
    },
    /// The antichain is endless, and a finite one is needed.
    Endless,
    /// There are too many intervals to write out.
    TooLarge {
        /// How many there are.
        intervals: u128,
        /// The most that are allowed.
        limit: usize,
    },
    /// The allocator refused the memory for the intervals.
    OutOfMemory {
        /// How many there are.
        intervals: usize,
    },
    /// The first and last intervals of a run differ in width.
    UnevenRun,
    /// The last interval of a run is left of the first.
    ReversedRun,
    /// The domain is endless, and a finite one is needed.
    EndlessDomain,
    /// An interval does not lie in the domain.
    OutsideDomain,
}

impl fmt::Display for RunsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overflow { position } => {
                write!(f, "the result needs position {position}, which is beyond the position type")
            }
            Self::Endless => f.write_str("the antichain is endless, and a finite one is needed"),
            Self::TooLarge { intervals, limit } => {
                write!(f, "{intervals} intervals are too many to write out: the limit is {limit}")
            }
            Self::OutOfMemory { intervals } => write!(f, "there is no memory for {intervals} intervals"),
            Self::UnevenRun => f.write_str("the first and last intervals of a run must have the same width"),
            Self::ReversedRun => f.write_str("the run ends before it starts"),
            Self::EndlessDomain => f.write_str("the domain is endless, and a finite one is needed"),
            Self::OutsideDomain => f.write_str("an interval does not lie in the domain"),
        }
    }
}

impl std::error::Error for RunsError {}
