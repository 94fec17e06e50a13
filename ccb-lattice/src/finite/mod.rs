//! E<sub>n</sub> as a finite object: the types and limits of these methods of [`DenseLattice`].
//!
//! | Question | Method | Greatest n |
//! |---|---|---|
//! | How high is this, and the lattice? | [`rank`], [`height`] | any |
//! | What is just above or below this? | [`upper_covers`], [`lower_covers`] | any |
//! | What are the elements? | [`enumerate`], [`random_element`] | any |
//! | How many are there? | [`cardinality`], [`level_sizes`] | [`MAX_COUNTED_POSITIONS`] |
//! | How large can an antichain of them be? | [`width`], [`width_with`] | [`MAX_WIDTH_POSITIONS`] |
//! | Which chains prove it? | [`chain_cover`], [`check_chain_cover`] | [`MAX_COVER_POSITIONS`] |
//!
//! ```
//! use ccb_lattice::{DenseLattice, Domain};
//!
//! let lattice = DenseLattice::new(Domain::with_len(4u32))?;
//! assert_eq!((lattice.cardinality()?, lattice.enumerate().count()), (43, 43));
//! assert_eq!(lattice.width()?.get(), 7);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`rank`]: DenseLattice::rank
//! [`height`]: DenseLattice::height
//! [`upper_covers`]: DenseLattice::upper_covers
//! [`lower_covers`]: DenseLattice::lower_covers
//! [`enumerate`]: DenseLattice::enumerate
//! [`random_element`]: DenseLattice::random_element
//! [`cardinality`]: DenseLattice::cardinality
//! [`level_sizes`]: DenseLattice::level_sizes
//! [`width`]: DenseLattice::width
//! [`width_with`]: DenseLattice::width_with
//! [`chain_cover`]: DenseLattice::chain_cover
//! [`check_chain_cover`]: DenseLattice::check_chain_cover

mod count;
mod covers;
mod elements;
mod error;
mod random;
mod width;

pub use count::MAX_COUNTED_POSITIONS;
pub use elements::Elements;
pub use error::FiniteError;
pub use width::{MAX_COVER_POSITIONS, MAX_WIDTH_POSITIONS, Width, WidthOptions};

use crate::dense::Dense;
use crate::interval::Interval;
use crate::lattice::DenseLattice;
use crate::position::{Position, Wide};

impl<P: Position> DenseLattice<P> {
    /// The n of E_n.
    fn positions(&self) -> u64 {
        self.domain().representable().map_or(0, |domain| domain.width() as u64)
    }

    fn positions_up_to(&self, limit: u64) -> Result<u32, FiniteError> {
        let positions = self.positions();
        if positions <= limit {
            Ok(positions as u32)
        } else {
            Err(FiniteError::TooManyPositions { positions, limit })
        }
    }

    /// The element of a mountain path: n + 1 ups (`true`) and as many downs, never below the ground.
    ///
    /// It holds `[l..r]` when the path has a valley after l + 1 downs and r + 1 ups. Each element but top has one
    /// such path.
    fn element_of(&self, steps: impl Iterator<Item = bool>) -> Dense<P> {
        let before_first = self.domain().first().map_or(0, Wide::wide) - 1;
        let (mut left, mut right, mut was_up) = (before_first, before_first, true);
        let mut element = Dense::bottom();
        for up in steps {
            if up && !was_up {
                element.append(Interval::of(P::clamp_wide(left), P::clamp_wide(right)));
            }
            *(if up { &mut right } else { &mut left }) += 1;
            was_up = up;
        }
        element
    }
}
