//! What can go wrong with runs and their lattices.

/// Why an operation on runs, or on a lattice over a domain, has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunsError {
    /// A run starts or stops beyond the position type.
    #[error("the result needs position {position}, which is beyond the position type")]
    Overflow {
        /// A position that the type does not hold.
        position: i128,
    },
    /// The antichain is endless, and a finite one is needed.
    #[error("the antichain is endless, and a finite one is needed")]
    Endless,
    /// There are too many intervals to write out.
    #[error("{intervals} intervals are too many to write out: the limit is {limit}")]
    TooLarge {
        /// How many there are.
        intervals: u128,
        /// The most that are allowed.
        limit: usize,
    },
    /// The allocator refused the memory for the intervals.
    #[error("there is no memory for {intervals} intervals")]
    OutOfMemory {
        /// How many there are.
        intervals: usize,
    },
    /// The first and last intervals of a run differ in width.
    #[error("the first and last intervals of a run must have the same width")]
    UnevenRun,
    /// The last interval of a run is left of the first.
    #[error("the run ends before it starts")]
    ReversedRun,
    /// The domain is endless, and a finite one is needed.
    #[error("the domain is endless, and a finite one is needed")]
    EndlessDomain,
    /// An interval does not lie in the domain.
    #[error("an interval does not lie in the domain")]
    OutsideDomain,
}
