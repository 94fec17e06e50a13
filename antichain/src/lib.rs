//! Completions of a poset.
#![no_std]

extern crate alloc;

mod antichains;
#[cfg(feature = "quickcheck")]
mod arbitrary;
mod dominance;
mod error;
mod finite_antichains;
mod lower_sets;
#[cfg(feature = "serde")]
mod serialization;

pub use antichains::{Antichain, Antichains, IntoIter};
#[cfg(feature = "quickcheck")]
pub use arbitrary::ArbitraryAntichain;
pub use error::Error;
pub use finite_antichains::FiniteAntichains;
pub use lower_sets::{LowerSet, LowerSets};
pub use order_core;
