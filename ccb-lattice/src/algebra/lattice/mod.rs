//! What depends on a domain: the poset of intervals, the lattices over it, normal forms and rank.

mod critical;
mod critical_lattice;
mod interval_order;
mod normal_forms;
mod rank;
mod runs_lattice;

pub use critical::CriticalSet;
pub use critical_lattice::CriticalLattice;
pub use interval_order::IntervalOrder;
pub use runs_lattice::RunsLattice;
