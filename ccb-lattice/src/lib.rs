#![doc = include_str!("../README.md")]

// Three layers, each of which uses only those before it.
mod algebra;
mod retrieval;
mod sources;

mod api;
pub mod guide;

pub use algebra::dense::{
    Dense, DenseError, DenseRef, Intervals, MAX_DISJOINT_OPERANDS, TooManyOperands, Workspace,
};
pub use algebra::domain::Domain;
pub use algebra::extended::ExtendedInterval;
pub use algebra::finite::lattice::DenseLattice;
pub use algebra::interval::{Interval, ReversedInterval};
pub use algebra::kernel::Backend;
pub use algebra::lattice::{CriticalLattice, CriticalSet, IntervalOrder, RunsLattice};
pub use algebra::literal::{LiteralError, LiteralErrorKind};
pub use algebra::operator::{Gap, Gapped, Operator, ReversedGap};
pub use algebra::position::Position;
pub use algebra::runs::{MAX_EXPANSION, Run, Runs, RunsError};
pub use algebra::{cursor, finite};
pub use api::{query, relevance, search};
pub use order_core;
#[cfg(feature = "text")]
pub use sources::markup;
pub use sources::memory;
#[cfg(feature = "with-tantivy-0_27")]
pub use sources::tantivy_0_27;
#[cfg(feature = "text")]
pub use sources::text;

/// Another name for [`relevance`]. The rank of an element of the lattice is [`RunsLattice::rank`].
#[doc(no_inline)]
pub use self::relevance as rank;

// A link, so that the package has it too.
#[cfg(doctest)]
#[doc = include_str!("../docs/workspace-readme.md")]
struct WorkspaceReadme;
