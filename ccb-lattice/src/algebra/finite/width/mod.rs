//! The exact width: a level is an antichain, and a checked cover by as many chains shows that none is larger.

mod check;
mod cover;
mod level;
mod matching;
mod path;
mod proof;

use std::num::NonZeroUsize;

pub use cover::MAX_COVER_POSITIONS;
pub(super) use cover::{chain_cover, check_chain_cover};

#[cfg(doc)]
use super::DenseLattice;
use super::FiniteError;

/// The greatest n for [`DenseLattice::width`]: the largest level of the next lattice has more than 2³² elements.
pub const MAX_WIDTH_POSITIONS: u64 = 21;

/// The width of E_n, proved by a level and a chain cover of the same size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Width {
    chains: u64,
    rank: u64,
}

impl Width {
    /// The width: the size of a largest antichain of the lattice, and the number of chains in the checked cover.
    pub fn get(self) -> u64 {
        self.chains
    }

    /// The rank of the lowest of the largest levels.
    pub fn largest_level_rank(self) -> u64 {
        self.rank
    }

    /// Whether no antichain of the lattice is larger than its largest level. That holds of every `Width`.
    ///
    /// Matching levels can prove this Sperner property but not refute it: without it, [`DenseLattice::width`] gives
    /// [`FiniteError::Undecided`].
    pub fn is_sperner(self) -> bool {
        true
    }
}

/// What [`DenseLattice::width_with`] may use. No option changes the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct WidthOptions {
    /// The most threads to use, the caller's included. The default is the number of cores.
    pub threads: NonZeroUsize,
    /// No thread is added that would take the memory past this many bytes. The default is 8 GiB.
    ///
    /// A thread needs 2.25 bytes per element of the largest level, and one always runs.
    pub memory: u64,
}

impl Default for WidthOptions {
    fn default() -> Self {
        Self { threads: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN), memory: 8 << 30 }
    }
}

pub(super) fn measure(
    positions: u32,
    options: WidthOptions,
    progress: impl Fn(u64) + Sync,
) -> Result<Width, FiniteError> {
    proof::prove(positions, options, &|_, links| progress(links.len() as u64))
}
