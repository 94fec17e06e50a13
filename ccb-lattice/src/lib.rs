#![doc = include_str!("../README.md")]

pub mod cursor;
mod dense;
pub mod finite;
mod interval;
mod kernel;
mod lattice;
mod literal;
pub mod memory;
mod operator;
mod position;
pub mod query;
pub mod rank;
mod runs;
pub mod search;
#[cfg(feature = "with-tantivy-0_27")]
#[path = "tantivy/mod.rs"]
pub mod tantivy_0_27;
#[cfg(feature = "text")]
pub mod text;

pub use dense::{Dense, DenseError, DenseRef, Intervals, MAX_DISJOINT_OPERANDS, TooManyOperands, Workspace};
pub use interval::{Interval, ReversedInterval};
pub use kernel::Backend;
pub use lattice::{
    CriticalLattice, CriticalSet, DenseLattice, Domain, ExtendedInterval, IntervalOrder, RunsLattice,
};
pub use literal::{LiteralError, LiteralErrorKind};
pub use operator::{Gap, Gapped, Operator, ReversedGap};
pub use position::Position;
pub use runs::{MAX_EXPANSION, Run, Runs, RunsError};

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct WorkspaceReadme;
