//! Why a question about a finite lattice has no answer.

/// Why a question about a finite lattice has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FiniteError {
    /// The lattice is past the limit of the method that was called.
    #[error("E_{positions} is too large: the limit is {limit} positions")]
    TooManyPositions {
        /// The n of the lattice.
        positions: u64,
        /// The greatest n that the method takes.
        limit: u64,
    },
    /// An interval does not lie in the domain.
    #[error("an interval does not lie in the domain")]
    OutsideDomain,
    /// A chain of a supposed cover does not strictly increase.
    #[error("chain {index} does not strictly increase")]
    NotAChain {
        /// Which chain, from 0.
        index: u64,
    },
    /// A supposed cover leaves elements out.
    #[error("the chains miss {elements} of the elements")]
    Uncovered {
        /// How many.
        elements: u64,
    },
    /// The memory for one pair of levels could not be reserved.
    #[error("cannot reserve the {} MiB of memory that this needs", .bytes.div_ceil(1 << 20))]
    OutOfMemory {
        /// About how much is needed.
        bytes: u64,
    },
    /// The checker refused the links between two levels. This would be a bug.
    #[error("the chain cover fails its check below rank {rank}")]
    Rejected {
        /// The rank of the upper level.
        rank: u64,
    },
    /// The chain cover has more chains than the largest level has elements, so it only bounds the width.
    #[error("the width is from {at_least} to {at_most}, and matching levels cannot decide it")]
    Undecided {
        /// The size of the largest level.
        at_least: u64,
        /// The number of chains.
        at_most: u64,
    },
}
