#![doc = include_str!("../README.md")]
//!
//! ## Where things are
//!
//! | For | See |
//! |---|---|
//! | A tour | [`guide`] |
//! | What an order is | [`Poset`], [`Total`], [`Finite`], [`ChainProduct`], [`Keyed`] |
//! | `∨`, `∧`, `⊤`, `⊥` | [`JoinSemilattice`], [`MeetSemilattice`], [`Lattice`], [`Top`], [`Bottom`] |
//! | `→`, `−` and the negations | [`Implication`], [`Difference`], [`Heyting`], [`Brouwerian`] |
//! | Total orders | [`Natural`], [`Floats`], [`Boolean`], [`Chain`] |
//! | Sets | [`BitSets`], [`Submasks`], [`Subsets`], [`PowerSet`] |
//! | Other stock orders | [`Discrete`], [`Flat`], [`Divisors`] |
//! | A comparison that you already have | [`Partial`], [`from_fn`], [`by_key`], [`by_key_ref`] |
//! | Orders from orders | tuples, arrays, [`Product`], [`product_order!`], [`Dual`], [`Directed`], [`Lexicographic`], [`WithTop`], [`WithBottom`], [`maps`], [`IntervalsOf`] |
//! | Dataflow analysis | [`Solver`], [`least_fixed_point`] |
//! | Graphs and relations | [`FinitePoset`], [`FiniteLattice`], [`DistributiveLattice`] |
//! | Testing | [`laws`] |
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

pub mod finite;
mod fixed_point;
pub mod laws;
mod orders;
pub mod solver;
mod traits;

pub use finite::{DistributiveLattice, FiniteLattice, FinitePoset};
pub use fixed_point::least_fixed_point;
#[doc(hidden)]
pub use orders::factors as __private;
pub use orders::{
    BitSet, BitSets, Boolean, ByKey, ByKeyRef, Chain, Directed, Discrete, Divisors, Dual, Flat, FlatValue,
    Floats, FromFn, IntervalsOf, Lexicographic, Maps, Natural, Partial, PowerSet, Product, Submasks, Subsets,
    WithBottom, WithTop, by_key, by_key_ref, discrete, flat, floats, from_fn, maps, natural, partial,
    subsets,
};
pub use solver::Solver;
pub use traits::{
    Bottom, Brouwerian, ChainProduct, Difference, Finite, Heyting, Implication, JoinSemilattice, Keyed,
    Lattice, MeetSemilattice, Poset, Top, Total,
};

/// The traits of orders and their operations, so that one import makes all their methods available.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{
        Bottom, Brouwerian, Difference, Finite, Heyting, Implication, JoinSemilattice, Lattice,
        MeetSemilattice, Poset, Top, Total,
    };
}

#[doc = include_str!("../docs/guide.md")]
pub mod guide {}
