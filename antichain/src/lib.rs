#![doc = include_str!("../README.md")]
//!
//! ## Where things are
//!
//! | Completion | Of | Its values |
//! |---|---|---|
//! | [`Antichains::new`] | any poset | [`Antichain`] |
//! | [`Antichains::finite`] | a finite poset, even one without meets | [`Antichain`] |
//! | [`LowerSets::new`] | a finite poset | [`LowerSet`] |
//!
//! Order, join, meet, difference and implication are methods of the traits in [`order_core::prelude`].
//! An [`Archive`] and a [`Frontier`] each keep one antichain up to date. The [`guide`] is a tour of it all.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod antichains;
#[cfg(feature = "quickcheck")]
mod arbitrary;
mod archive;
mod dominance;
mod dualization;
mod error;
mod frontier;
mod index;
mod lower_sets;
#[cfg(feature = "serde")]
mod serialization;
mod tabulated;

pub use antichains::{Antichain, Antichains, IntoIter};
#[cfg(feature = "quickcheck")]
pub use arbitrary::ArbitraryAntichain;
pub use archive::{Archive, ArchiveIter};
pub use error::Error;
pub use frontier::Frontier;
pub use lower_sets::{LowerSet, LowerSets};
pub use order_core;
pub use tabulated::Tabulated;

#[doc = include_str!("../docs/guide.md")]
pub mod guide {}
