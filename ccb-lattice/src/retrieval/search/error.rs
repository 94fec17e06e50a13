//! Why a search fails.

use std::fmt;

use crate::retrieval::eval::RunError;
use crate::retrieval::score::StatisticsError;
use crate::retrieval::snippet::InvalidWord;

/// Why a collection could not be searched. `E` is the error of its [`Postings`](super::Postings).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchError<E> {
    /// The index could not be read.
    Postings(E),
    /// The plan could not be run on some document.
    Run(RunError),
    /// The index has no regions of this name.
    UnknownRegion(String),
    /// A regex, wildcard or fuzzy word is malformed or too large, or needs the feature `patterns`.
    #[non_exhaustive]
    Pattern {
        /// The pattern, or its start if it is long.
        pattern: String,
        /// What is wrong.
        reason: String,
    },
    /// The index has no document of this number.
    UnknownDocument(u32),
    /// A list of the index went back to this document.
    OutOfOrder(u32),
    /// The words given for a snippet do not fit the text or the index.
    Snippet(InvalidWord),
    /// The counts of the index contradict each other.
    Statistics(StatisticsError),
}

impl<E> From<RunError> for SearchError<E> {
    fn from(error: RunError) -> Self {
        Self::Run(error)
    }
}

impl<E: fmt::Display> fmt::Display for SearchError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Postings(error) => write!(f, "the index cannot be read: {error}"),
            Self::Run(error) => error.fmt(f),
            Self::UnknownRegion(name) => write!(f, "the index has no regions named @{name}"),
            Self::Pattern { pattern, reason } => write!(f, "cannot search for {pattern:?}: {reason}"),
            Self::UnknownDocument(document) => write!(f, "the index has no document {document}"),
            Self::OutOfOrder(document) => write!(f, "a list of the index went back to document {document}"),
            Self::Snippet(error) => error.fmt(f),
            Self::Statistics(error) => error.fmt(f),
        }
    }
}

impl<E: std::error::Error> std::error::Error for SearchError<E> {}
