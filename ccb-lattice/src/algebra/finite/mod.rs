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
mod elements;
mod error;
pub(crate) mod lattice;
mod mountain;
mod random;
mod width;

pub use count::MAX_COUNTED_POSITIONS;
pub use elements::Elements;
pub use error::FiniteError;
use lattice::DenseLattice;
pub use width::{MAX_COVER_POSITIONS, MAX_WIDTH_POSITIONS, Width, WidthOptions};
