//! Running a plan on a batch of documents, given the positions of its terms.

mod batch;
mod error;
mod evaluator;
mod found;
mod limits;
mod machine;
mod trace;

pub(crate) use batch::{Batch, Layer};
pub use error::RunError;
pub use evaluator::Evaluator;
pub(crate) use found::for_each_interval;
pub use limits::Limits;
pub use trace::{Capture, Occurrence, Trace};
