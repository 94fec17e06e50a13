//! Partial orders and lattices.
#![no_std]

extern crate alloc;

pub mod finite;
pub mod laws;
mod orders;
mod traits;

pub use finite::{FiniteLattice, FinitePoset};
pub use orders::{
    Boolean, Chain, Discrete, Divisors, Dual, Floats, FromFn, Lexicographic, Natural, Partial, PowerSet,
    Product, Submasks, Subsets, WithBottom, WithTop, discrete, floats, from_fn, natural, partial, subsets,
};
pub use traits::{
    Bottom, Brouwerian, Difference, Finite, Heyting, Implication, JoinSemilattice, Lattice, MeetSemilattice,
    Poset, Top, Total,
};
