//! Finite antichains as sorted arrays: the form for retrieval.
//!
//! `workspace` has the binary operators, which call the kernels. Each other operator has a file with its methods of
//! [`Workspace`] and its scratch space.
//!
//! An operand may be a list of *alternatives*, each an antichain. Their join would drop an interval that contains
//! another, and some operators need it: in `block(any(new, "new york"), city)` only the longer alternative reaches
//! `city`. The methods that end in `_of_any` take such operands.

mod alternatives;
mod at_least;
mod by_width;
mod chain;
mod construct;
mod disjoint;
mod filters;
mod gallop;
mod interrupt;
mod interval_list;
mod methods;
mod nary;
mod near;
mod operands;
mod rows;
mod unordered_near;
mod workspace;

pub(crate) use at_least::at_least_bytes;
pub use construct::DenseError;
pub(crate) use disjoint::disjoint_parts;
pub use disjoint::{MAX_DISJOINT_OPERANDS, TooManyOperands};
pub(crate) use gallop::gallop;
pub(crate) use interrupt::{Interrupt, Stop, StopCondition};
pub(crate) use near::{Order, near_parts};
pub(crate) use operands::Operands;
pub(crate) use rows::{Counts, RowRequest, TooManyRows, antichains_of, row_parts};
pub(crate) use unordered_near::unordered_near_parts;
pub use workspace::Workspace;

pub(crate) use crate::algebra::kernel::Shape;
pub use crate::algebra::kernel::{Dense, DenseRef, Intervals};
