//! The lattice E_n over n positions, as a finite object.

mod count;
mod error;
mod width;

pub use count::{MAX_COUNTED_POSITIONS, level_sizes, size};
pub use error::FiniteError;
pub use width::{MAX_WIDTH_POSITIONS, Width, WidthOptions, width, width_with};
