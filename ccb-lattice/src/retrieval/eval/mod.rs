//! Running a plan on a batch of documents, given the positions of its terms.
//!
//! [`Evaluator`] owns the buffers, and cuts a [`Batch`] down to a size that suits the cache. `machine` walks the plan
//! over it, `witnesses` splits the result into documents, and `trace` finds the words that made a witness.
//!
//! A *witness* is what Lucene calls a match or an interval: a minimal interval that satisfies the query. *Bottom* is no
//! match. *Top* is a match that needs no text, as that of `NOT a` in a document without `a`.

mod batch;
mod error;
mod evaluator;
mod limits;
mod machine;
mod trace;
mod witnesses;

pub(crate) use batch::{Batch, Layer};
pub use error::RunError;
pub use evaluator::Evaluator;
pub use limits::Limits;
pub use trace::{Capture, Occurrence, Trace};
pub(crate) use witnesses::for_each_interval;
