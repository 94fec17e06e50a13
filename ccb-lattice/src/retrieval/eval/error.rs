//! Why evaluation stops.

use crate::algebra::dense::{Stop, TooManyRows};

/// Why a plan could not be run on a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The document needs more than these bytes, the limit of [`Limits::with_memory`](super::Limits::with_memory) or of
    /// [`Evaluator::with_memory_limit`](super::Evaluator::with_memory_limit).
    #[error("the query needs more than {0} bytes for its intermediate results on this document")]
    MemoryLimit(usize),
    /// The system has no room for an intermediate result of this many bytes.
    #[error("out of memory: the query needs {0} more bytes for an intermediate result")]
    OutOfMemory(usize),
    /// Under a memory limit, a `disjoint` or `near` of many operands that overlap would take more than seconds.
    #[error(
        "a disjoint or near has too many operands that overlap for a document this long; use fewer or rarer ones"
    )]
    TooManyPlacements,
    /// A `repeat` has more rows in the document than the [limit](crate::guide::language#limits).
    #[error("a repeat has too many rows in this document; use smaller counts")]
    TooManyRows,
    /// The plan [needs the length](crate::query::Plan::needs_length) of the document, and a term stands past its end.
    #[error(
        "a term is at position {position} of a document of {words} words; count the words that are not indexed too"
    )]
    #[non_exhaustive]
    PastTheEnd {
        /// Where the term stands.
        position: u32,
        /// The length that was given.
        words: u32,
    },
    /// The search reached its [deadline](super::Limits::with_deadline).
    #[error("the search passed its deadline")]
    Deadline,
    /// The search was [cancelled](super::Limits::with_cancellation).
    #[error("the search was cancelled")]
    Cancelled,
    /// The query's patterns stand for more than this many words, the [limit](super::Limits::with_expansion).
    #[error("the query's patterns expand to more than {0} words; make them more specific")]
    TooManyWords(usize),
}

impl From<Stop> for RunError {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Deadline => Self::Deadline,
            Stop::Cancelled => Self::Cancelled,
        }
    }
}

impl From<TooManyRows> for RunError {
    fn from(_: TooManyRows) -> Self {
        Self::TooManyRows
    }
}
