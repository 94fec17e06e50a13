//! Antichains of intervals.

mod dense;
mod interval;
mod kernel;
mod operator;
mod position;
pub mod query;
pub mod rank;

pub use dense::{Dense, DenseError, DenseRef, Intervals, MAX_DISJOINT_OPERANDS, TooManyOperands, Workspace};
pub use interval::{Interval, ReversedInterval};
pub use kernel::Backend;
pub use operator::{Gap, Gapped, Operator, ReversedGap};
pub use position::Position;
