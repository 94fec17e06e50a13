#![doc = include_str!("../README.md")]
//!
//! ## Where things are
//!
//! | For | See |
//! |---|---|
//! | What an order is | [`Poset`], [`Total`], [`Finite`] |
//! | `∨`, `∧`, `⊤`, `⊥` | [`JoinSemilattice`], [`MeetSemilattice`], [`Lattice`], [`Top`], [`Bottom`] |
//! | `→`, `−` and the negations | [`Implication`], [`Difference`], [`Heyting`], [`Brouwerian`] |
//! | Total orders | [`Natural`], [`Floats`], [`Boolean`], [`Chain`] |
//! | Other stock orders | [`Discrete`], [`Subsets`], [`PowerSet`], [`Submasks`], [`Divisors`] |
//! | A comparison that you already have | [`Partial`], [`from_fn`], [`by_key`] |
//! | Orders from orders | tuples, arrays, [`Product`], [`Dual`], [`Lexicographic`], [`WithTop`], [`WithBottom`] |
//! | Graphs and relations | [`FinitePoset`], [`FiniteLattice`] |
//! | Testing | [`laws`] |
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

pub mod finite;
pub mod laws;
mod orders;
mod traits;

pub use finite::{FiniteLattice, FinitePoset};
pub use orders::{
    Boolean, ByKey, Chain, Discrete, Divisors, Dual, Floats, FromFn, Lexicographic, Natural, Partial,
    PowerSet, Product, Submasks, Subsets, WithBottom, WithTop, by_key, discrete, floats, from_fn, natural,
    partial, subsets,
};
pub use traits::{
    Bottom, Brouwerian, Difference, Finite, Heyting, Implication, JoinSemilattice, Lattice, MeetSemilattice,
    Poset, Top, Total,
};

/// Every trait, so that one import makes all their methods available.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{
        Bottom, Brouwerian, Difference, Finite, Heyting, Implication, JoinSemilattice, Lattice,
        MeetSemilattice, Poset, Top, Total,
    };
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/orders.md")]
struct Manual;
