//! Why a search fails.

use crate::retrieval::eval::RunError;
use crate::retrieval::plan::PlanError;
use crate::retrieval::query::ParseError;
use crate::retrieval::score::StatisticsError;
use crate::retrieval::snippet::InvalidWord;

/// Why a collection could not be searched. `E` is the error of its [`Source`](super::Source).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError<E> {
    /// The index could not be read.
    #[error("the index cannot be read: {0}")]
    Postings(E),
    /// The plan could not be run on some document, or the search passed one of its limits.
    #[error(transparent)]
    Run(#[from] RunError),
    /// The index has no regions of this name.
    #[error("the index has no regions named @{0}")]
    UnknownRegion(String),
    /// A regex, wildcard or fuzzy word is malformed or too large, or needs the feature `patterns`.
    #[error("cannot search for {pattern:?}: {reason}")]
    #[non_exhaustive]
    Pattern {
        /// The pattern, or its start if it is long.
        pattern: String,
        /// What is wrong.
        reason: String,
    },
    /// The index has no document of this number.
    #[error("the index has no document {0}")]
    UnknownDocument(u32),
    /// A list of the index went back to this document.
    #[error("a list of the index went back to document {0}")]
    OutOfOrder(u32),
    /// The words given for a snippet do not fit the text or the index.
    #[error(transparent)]
    Snippet(InvalidWord),
    /// The counts of the index contradict each other.
    #[error(transparent)]
    Statistics(StatisticsError),
    /// The query's syntax is wrong. [`ParseError::render`] shows the place.
    #[error(transparent)]
    Parse(ParseError),
    /// The query has text without a word.
    #[error(transparent)]
    Plan(PlanError),
    /// The [`Block`](super::Block) that has this document contradicts itself, or gives regions for a word.
    #[error("the index has offsets or positions that do not fit, at or soon after document {0}")]
    InvalidBlock(u32),
    /// The index's dictionary went back to this word.
    #[error("the dictionary of the index went back to the word {0:?}")]
    WordOutOfOrder(String),
}
