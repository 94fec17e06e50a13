//! Why a question about a finite lattice has no answer.

use std::fmt;

/// Why a question about a finite lattice has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FiniteError {
    /// The lattice is past the limit of the method that was called.
    TooManyPositions {
        /// The n of the lattice.
        positions: u64,
        /// The greatest n that the method takes.
        limit: u64,
    },
    /// An interval does not lie in the domain.
    OutsideDomain,
    /// A chain of a supposed cover does not strictly increase.
    NotAChain {
        /// Which chain, from 0.
        index: u64,
    },
    /// A supposed cover leaves elements out.
    Uncovered {
        /// How many.
        elements: u64,
    },
    /// The memory for one pair of levels could not be reserved.
    OutOfMemory {
        /// About how much is needed.
        bytes: u64,
    },
    /// The checker refused the links between two levels. This would be a bug.
    Rejected {
        /// The rank of the upper level.
        rank: u64,
    },
    /// The chain cover has more chains than the largest level has elements, so it only bounds the width.
    Undecided {
        /// The size of the largest level.
        at_least: u64,
        /// The number of chains.
        at_most: u64,
    },
}

impl fmt::Display for FiniteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManyPositions { positions, limit } => {
                write!(f, "E_{positions} is too large: the limit is {limit} positions")
            }
            Self::OutsideDomain => f.write_str("an interval does not lie in the domain"),
            Self::NotAChain { index } => write!(f, "chain {index} does not strictly increase"),
            Self::Uncovered { elements } => write!(f, "the chains miss {elements} of the elements"),
            Self::OutOfMemory { bytes } => {
                write!(f, "cannot reserve the {} MiB of memory that this needs", bytes.div_ceil(1 << 20))
            }
            Self::Rejected { rank } => write!(f, "the chain cover fails its check below rank {rank}"),
            Self::Undecided { at_least, at_most } => {
                write!(f, "the width is from {at_least} to {at_most}, and matching levels cannot decide it")
            }
        }
    }
}

impl std::error::Error for FiniteError {}
