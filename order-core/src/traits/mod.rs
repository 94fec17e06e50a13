//! What an order is, and the structure that it may have.

mod chain_product;
mod keyed;
mod lattice;
mod pointers;
mod poset;

pub use chain_product::ChainProduct;
pub use keyed::Keyed;
pub use lattice::{
    Bottom, Brouwerian, Difference, Heyting, Implication, JoinSemilattice, Lattice, MeetSemilattice, Top,
};
pub use poset::{Finite, Poset, Total};
