//! Why a query cannot be searched for, or a text cannot be searched.

use std::{fmt, io};

use super::{MAX_COMPILED_REGEX_BYTES, MAX_REGEX_BYTES, MAX_REGION_NESTING, MAX_UNICODE_CLASSES};
use crate::retrieval::eval::RunError;
use crate::retrieval::plan::PlanError;
use crate::sources::markup::MarkupError;

/// Why a query makes no [`Searcher`](super::Searcher).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryError {
    /// It could not be planned.
    Plan(PlanError),
    /// Plain text has no region of this name. [`Searcher::for_markup`](super::Searcher::for_markup) takes any.
    UnknownRegion(String),
    /// A regex is malformed.
    #[non_exhaustive]
    InvalidRegex {
        /// The regex.
        pattern: String,
        /// What is wrong with it.
        cause: String,
    },
    /// The regexes and wildcards together pass [`MAX_REGEX_BYTES`].
    RegexTooLong,
    /// The regexes and wildcards together pass [`MAX_COMPILED_REGEX_BYTES`].
    RegexTooLarge,
    /// The regexes together pass [`MAX_UNICODE_CLASSES`].
    TooManyClasses,
    /// A fuzzy word is too long, alone or with the others.
    #[non_exhaustive]
    InvalidFuzzyWord {
        /// The word, or its start.
        word: String,
        /// The limit that it passes.
        cause: String,
    },
}

impl fmt::Display for QueryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plan(error) => error.fmt(f),
            Self::UnknownRegion(name) => {
                write!(f, "there is no region @{name}; text has @line, @sentence and @paragraph")
            }
            Self::InvalidRegex { pattern, cause } => write!(f, "the regex /{pattern}/ is malformed: {cause}"),
            Self::InvalidFuzzyWord { word, cause } => write!(f, "cannot search for {word}~: {cause}"),
            Self::RegexTooLong => {
                write!(
                    f,
                    "the query's regexes are longer than the limit of {MAX_REGEX_BYTES} bytes, with its wildcards"
                )
            }
            Self::RegexTooLarge => write!(
                f,
                "the query's regexes compile to more than the limit of {}; use smaller repetition counts",
                Size(MAX_COMPILED_REGEX_BYTES)
            ),
            Self::TooManyClasses => write!(
                f,
                "the query's regexes have more than the limit of {MAX_UNICODE_CLASSES} Unicode classes, such as \\pL or [\\w-]"
            ),
        }
    }
}

impl std::error::Error for QueryError {}

impl From<PlanError> for QueryError {
    fn from(error: PlanError) -> Self {
        Self::Plan(error)
    }
}

/// Why a text could not be searched.
#[derive(Debug)]
#[non_exhaustive]
pub enum SearchError {
    /// The reader failed, or compressed input is damaged.
    Io(io::Error),
    /// The input is compressed, or has a NUL byte near its start. See [`ReadOptions::binary`](super::ReadOptions::binary).
    Binary,
    /// A document has more than `u32::MAX` words.
    TooManyWords,
    /// A document's text takes more than the memory limit, which is this many bytes.
    TextTooLong(usize),
    /// The positions of the query's terms in a document take more than their share of the memory limit, which is
    /// this many bytes.
    TooManyOccurrences(usize),
    /// The query could not be run on a document, or the search passed one of its [limits](super::Searcher::with_limits).
    Run(RunError),
    /// Snippets were asked for, but [`ReadOptions::snippets`](super::ReadOptions::snippets) is off.
    TextNotKept,
    /// The system refused memory for a document, although no limit was passed.
    OutOfMemory,
    /// The input is not in the format that was given to [`Documents::with_markup`](super::Documents::with_markup).
    Markup(MarkupError),
    /// Regions that the query names nest deeper than [`MAX_REGION_NESTING`].
    NestedTooDeep,
    /// A score was asked for, but the searcher has no [ranking](super::Searcher::with_ranking).
    NoRanking,
}

impl fmt::Display for SearchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut too_large = |what, limit| write!(f, "{what} memory limit of {}", Size(limit));
        match *self {
            Self::TextTooLong(limit) => too_large("the text of a document takes more than the", limit),
            Self::TooManyOccurrences(limit) => {
                too_large("the query's terms in a document take more than their", limit)
            }
            Self::Run(RunError::MemoryLimit(limit)) => {
                too_large("the query's results in a document take more than their", limit)
            }
            Self::OutOfMemory => f.write_str("the system has no more memory for this document"),
            Self::Run(ref error) => error.fmt(f),
            Self::Io(ref error) => error.fmt(f),
            Self::Markup(ref error) => error.fmt(f),
            Self::NestedTooDeep => {
                write!(f, "regions of the query nest deeper than the limit of {MAX_REGION_NESTING} levels")
            }
            Self::NoRanking => f.write_str("the searcher has no ranking; give it one with `with_ranking`"),
            Self::Binary => f.write_str("the input is binary"),
            Self::TooManyWords => write!(f, "a document has more than the limit of {} words", u32::MAX),
            Self::TextNotKept => f.write_str("the text was not kept, so there are no snippets"),
        }
    }
}

impl std::error::Error for SearchError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            // Its own message is already this error's.
            Self::Io(error) => error.source(),
            _ => None,
        }
    }
}

impl From<io::Error> for SearchError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<RunError> for SearchError {
    fn from(error: RunError) -> Self {
        Self::Run(error)
    }
}

struct Size(usize);

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            bytes if bytes.is_multiple_of(1 << 20) => write!(f, "{} MiB", bytes >> 20),
            bytes => write!(f, "{bytes} bytes"),
        }
    }
}
