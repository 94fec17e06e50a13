//! The exact width: a level is an antichain, and a checked cover by as many chains shows that none is larger.

mod check;
mod cover;
mod level;
mod matching;
mod path;
mod proof;

use std::num::NonZeroUsize;

pub use cover::MAX_COVER_POSITIONS;

use super::FiniteError;
use crate::lattice::DenseLattice;
use crate::position::Position;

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

impl<P: Position> DenseLattice<P> {
    /// The exact width, proved by a chain cover that is checked link by link and then dropped.
    ///
    /// It runs on every core. The time is about linear in the size of the lattice, which grows nearly fourfold with
    /// each position: under a second for n = 14, minutes from n = 19, and over half an hour on two cores for n = 21.
    ///
    /// ```
    /// use ccb_lattice::{DenseLattice, Domain};
    ///
    /// let width = DenseLattice::new(Domain::with_len(8u32))?.width()?;
    /// assert_eq!(width.get(), 338);
    /// assert!(width.is_sperner());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// At once, if there are more than [`MAX_WIDTH_POSITIONS`] positions or the memory cannot be reserved. At the
    /// end, if the cover has more chains than the largest level has elements. Up to n = 20 it has as many.
    pub fn width(&self) -> Result<Width, FiniteError> {
        self.width_with(WidthOptions::default(), |_| {})
    }

    /// [`width`](Self::width), with options and a report of progress.
    ///
    /// `progress` is called from any thread with a number of newly checked links. These add up to the size of the
    /// lattice, less its width, less one for top.
    ///
    /// # Errors
    /// As for `width`.
    ///
    /// ```
    /// use ccb_lattice::finite::WidthOptions;
    /// use ccb_lattice::{DenseLattice, Domain};
    ///
    /// let mut options = WidthOptions::default();
    /// options.threads = 1.try_into()?;
    /// let width = DenseLattice::new(Domain::with_len(6u32))?.width_with(options, |_new_links| {})?;
    /// assert_eq!(width.get(), 44);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn width_with(
        &self,
        options: WidthOptions,
        progress: impl Fn(u64) + Sync,
    ) -> Result<Width, FiniteError> {
        let positions = self.positions_up_to(MAX_WIDTH_POSITIONS)?;
        proof::prove(positions, options, &|_, links| progress(links.len() as u64))
    }
}
