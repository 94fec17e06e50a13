//! Partial orders and lattices.
#![no_std]

extern crate alloc;

mod traits;

pub use traits::{
    Bottom, Brouwerian, Difference, Finite, Heyting, Implication, JoinSemilattice, Lattice, MeetSemilattice,
    Poset, Top,
};
