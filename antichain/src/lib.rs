//! Completions of a poset.
#![no_std]

extern crate alloc;

mod antichains;
mod error;
mod maxima;

pub use antichains::{Antichain, Antichains, IntoIter};
pub use error::Error;
