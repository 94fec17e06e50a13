//! Why a question about a finite lattice has no answer.

use std::fmt;

/// Why a question about a finite lattice has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FiniteError {
    /// The lattice is past the limit of the function that was called.
    TooManyPositions {
        /// The n of the lattice.
        positions: u128,
        /// The greatest n that the function takes.
        limit: u64,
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

impl FiniteError {
    /// Gives back `positions`, if it is within `limit`.
    pub(super) fn check_limit(positions: impl Into<u128>, limit: u64) -> Result<u32, Self> {
        let positions = positions.into();
        let within = u32::try_from(positions).ok().filter(|&positions| u64::from(positions) <= limit);
        within.ok_or(Self::TooManyPositions { positions, limit })
    }
}

impl fmt::Display for FiniteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManyPositions { positions, limit } => {
                write!(f, "E_{positions} is too large: the limit is {limit} positions")
            }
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
