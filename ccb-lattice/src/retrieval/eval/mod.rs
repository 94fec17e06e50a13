//! Running a plan on a batch of documents, given the positions of its terms.

mod batch;
mod evaluator;
mod found;
mod machine;
mod trace;

pub(crate) use batch::{Batch, Layer};
pub use evaluator::{Evaluator, RunError};
pub(crate) use found::for_each_interval;
pub use trace::{Capture, Occurrence, Trace};
