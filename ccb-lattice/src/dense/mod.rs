//! Finite antichains as sorted arrays: the form for retrieval.

mod chain;
mod choice;
mod construct;
mod methods;
mod nary;
mod workspace;

pub(crate) use choice::disjoint_parts;
pub use choice::{MAX_DISJOINT_OPERANDS, TooManyOperands};
pub use construct::DenseError;
pub use workspace::Workspace;

pub(crate) use crate::kernel::Shape;
pub use crate::kernel::{Dense, DenseRef, Intervals};
