//! Completions of a poset.
#![no_std]

extern crate alloc;

mod antichains;
mod dominance;
mod error;
mod finite_antichains;
mod lower_sets;

pub use antichains::{Antichain, Antichains, IntoIter};
pub use error::Error;
pub use finite_antichains::FiniteAntichains;
pub use lower_sets::{LowerSet, LowerSets};
pub use order_core;
