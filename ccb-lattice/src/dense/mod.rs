//! Finite antichains as sorted arrays: the form for retrieval.

mod alternatives;
mod by_width;
mod chain;
mod choice;
mod construct;
mod gallop;
mod layers;
mod methods;
mod nary;
mod near;
mod workspace;

pub(crate) use alternatives::Operands;
pub(crate) use choice::disjoint_parts;
pub use choice::{MAX_DISJOINT_OPERANDS, TooManyOperands};
pub use construct::DenseError;
pub(crate) use gallop::gallop;
pub(crate) use near::{Order, near_parts};
pub use workspace::Workspace;

pub(crate) use crate::kernel::Shape;
pub use crate::kernel::{Dense, DenseRef, Intervals};
