//! What an order is, and the structure that it may have.

mod lattice;
mod pointers;
mod poset;

pub use lattice::{
    Bottom, Brouwerian, Difference, Heyting, Implication, JoinSemilattice, Lattice, MeetSemilattice, Top,
};
pub use poset::{Finite, Poset, Total};
