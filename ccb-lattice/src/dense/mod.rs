//! Finite antichains as sorted arrays: the form for retrieval.

mod chain;
mod choice;
mod construct;
mod methods;
mod nary;
mod value;
mod workspace;

pub(crate) use choice::disjoint_parts;
pub use choice::{MAX_DISJOINT_OPERANDS, TooManyOperands};
pub use construct::DenseError;
pub(crate) use value::Shape;
pub use value::{Dense, DenseRef, Intervals};
pub use workspace::Workspace;
