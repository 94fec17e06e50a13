//! What can go wrong, and what to change.

use std::{fmt, io};

use tantivy::error::DataCorruption;
use tantivy::{DocAddress, Score, TantivyError};

use super::analysis::MAX_READINGS;
use crate::retrieval::eval::RunError;
use crate::retrieval::plan::PlanError;
use crate::retrieval::query::ParseError;
use crate::retrieval::score::StatisticsError;
use crate::retrieval::source::SearchError;

/// Why an interval query could not be made or run. It converts to a [`TantivyError`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The field, of this number, is not in the index's schema.
    UnknownField(u32),
    /// The field of this name is not a text field.
    NotText(String),
    /// The field of this name was given a path, and is not a JSON field.
    NotJson(String),
    /// The field of this name is not indexed with positions.
    NoPositions(String),
    /// The field of this name asks for a tokenizer that the index lacks.
    UnknownTokenizer {
        /// The field's name.
        field: String,
        /// The tokenizer's name.
        tokenizer: String,
    },
    /// The query was made for a field of this name, which the index at hand lacks or indexes differently.
    OtherSchema(String),
    /// The query's syntax is wrong.
    Parse(ParseError),
    /// The query has text without a word.
    Plan(PlanError),
    /// A regex is malformed, or a regex, wildcard or fuzzy word is too large.
    Regex {
        /// The pattern.
        pattern: String,
        /// What is wrong with it.
        reason: String,
    },
    /// The field of this name holds n-grams, which do not tell what words a pattern matches.
    PatternOnGrams(String),
    /// The field of this name gives a whole value one position, and the query asks for those of its words.
    NoWordPositions(String),
    /// The synonyms in the text that starts so overlap in too many ways.
    TooManyReadings(String),
    /// The normalizer does not make exactly one token of this text.
    InvalidNormalizer(String),
    /// No region of this name is bound.
    UnknownRegion(String),
    /// The query needs the length of documents, and the field of this name is not stored.
    NoLength(String),
    /// [`Length::Estimated`](super::Length::Estimated) was asked of a field without field norms.
    NoFieldNorms(String),
    /// The field of this name was given for lengths, but is not a fast `u64` field with values below 2³².
    InvalidLengthField(String),
    /// The text of the field of this name is needed, and it is not stored.
    NotStored(String),
    /// The text of the field of this name does not give the words that were indexed.
    TextMismatch(String),
    /// A query over several fields was given none.
    NoFields,
    /// A field's boost is negative or not finite.
    InvalidBoost {
        /// The field's name.
        field: String,
        /// The boost.
        boost: Score,
    },
    /// This tie breaker is not from 0 to 1.
    InvalidTieBreaker(Score),
    /// One of several fields refuses the query.
    InField {
        /// The field's name.
        field: String,
        /// Why.
        error: Box<Error>,
    },
    /// The statistics for BM25 contradict themselves, or are those of another query.
    Statistics(StatisticsError),
    /// The searcher has no document at this address.
    UnknownDocument(DocAddress),
    /// The search passed one of its limits.
    Run(RunError),
    /// Tantivy, or a caller's source of regions, failed.
    Tantivy(TantivyError),
    /// The index is damaged, in the way that this says.
    Damaged(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownField(id) => {
                write!(f, "the schema has no field {id}: take the field from this index")
            }
            Self::NotText(field) => write!(
                f,
                "`{field}` is not a text field: add it with `add_text_field`, or give a JSON field's path to `IntervalField::at_path`"
            ),
            Self::NotJson(field) => {
                write!(f, "`{field}` is not a JSON field, so it has no paths: use `IntervalField::new`")
            }
            Self::NoPositions(field) => write!(
                f,
                "`{field}` has no positions: index it as `TEXT`, or with `IndexRecordOption::WithFreqsAndPositions`"
            ),
            Self::UnknownTokenizer { field, tokenizer } => {
                write!(
                    f,
                    "`{field}` uses the tokenizer `{tokenizer}`: register it in `Index::tokenizers` first"
                )
            }
            Self::OtherSchema(field) => write!(
                f,
                "this index does not have `{field}` as the query knows it: make the query from an `IntervalField` of this index"
            ),
            Self::Parse(error) => error.fmt(f),
            Self::Plan(error) => error.fmt(f),
            Self::Regex { pattern, reason } => write!(f, "the pattern /{pattern}/ cannot be used: {reason}"),
            Self::PatternOnGrams(field) => write!(
                f,
                "`{field}` holds n-grams, which do not tell what words a pattern matches: search for plain text, or in a field of whole words"
            ),
            Self::NoWordPositions(field) => write!(
                f,
                "`{field}` gives a whole value one position, so its words have no order or distance: search in a field whose tokenizer splits words"
            ),
            Self::TooManyReadings(text) => write!(
                f,
                "the synonyms in {text:?} overlap in over {MAX_READINGS} ways: split the phrase, or use fewer"
            ),
            Self::InvalidNormalizer(text) => write!(
                f,
                "the normalizer does not make one token of {text:?}: build it on `RawTokenizer`, with no filter that splits or removes"
            ),
            Self::UnknownRegion(name) => {
                write!(f, "the index does not know @{name}: bind it with `IntervalField::with_region`")
            }
            Self::NoLength(field) => write!(
                f,
                "the query needs to know where documents end, which the index does not record: store `{field}`, or choose `Length::FastField` or `Length::Estimated`"
            ),
            Self::NoFieldNorms(field) => {
                write!(
                    f,
                    "`{field}` has no field norms to estimate from: enable them, or choose another `Length`"
                )
            }
            Self::InvalidLengthField(field) => {
                write!(
                    f,
                    "`{field}` cannot give lengths: it must be a `FAST` u64 field with values below 2^32"
                )
            }
            Self::NotStored(field) => write!(f, "the text of `{field}` is needed: index it as `STORED`"),
            Self::TextMismatch(field) => write!(
                f,
                "the text of `{field}` does not give the words that were indexed: use the same text and tokenizer, and pass pre-tokenized text to `snippets_in`"
            ),
            Self::NoFields => f.write_str("there is no field to search: give at least one"),
            Self::InvalidBoost { field, boost } => {
                write!(f, "the boost of `{field}` is {boost}: give a finite number that is not negative")
            }
            Self::InvalidTieBreaker(share) => write!(f, "the tie breaker is {share}: give one from 0 to 1"),
            Self::InField { field, error } => write!(f, "in `{field}`: {error}"),
            Self::UnknownDocument(DocAddress { segment_ord, doc_id }) => write!(
                f,
                "there is no document {doc_id} in segment {segment_ord}: use the searcher that gave the address"
            ),
            Self::Statistics(error) => error.fmt(f),
            Self::Run(error) => error.fmt(f),
            Self::Tantivy(error) => error.fmt(f),
            Self::Damaged(how) => write!(f, "the index is damaged: {how}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<ParseError> for Error {
    fn from(error: ParseError) -> Self {
        Self::Parse(error)
    }
}

impl From<PlanError> for Error {
    fn from(error: PlanError) -> Self {
        Self::Plan(error)
    }
}

impl From<StatisticsError> for Error {
    fn from(error: StatisticsError) -> Self {
        Self::Statistics(error)
    }
}

impl From<RunError> for Error {
    fn from(error: RunError) -> Self {
        Self::Run(error)
    }
}

impl From<TantivyError> for Error {
    fn from(error: TantivyError) -> Self {
        Self::Tantivy(error)
    }
}

/// The engine finds fault only with what a segment hands over, so its other errors mean damage.
impl From<SearchError<Box<Error>>> for Error {
    fn from(error: SearchError<Box<Error>>) -> Self {
        match error {
            SearchError::Postings(error) => *error,
            SearchError::Run(error) => Self::Run(error),
            SearchError::Statistics(error) => Self::Statistics(error),
            error => Self::Damaged(error.to_string()),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Tantivy(error.into())
    }
}

impl From<Error> for TantivyError {
    fn from(error: Error) -> Self {
        match error {
            Error::Tantivy(error) => error,
            Error::Damaged(how) => DataCorruption::comment_only(how).into(),
            error => Self::InvalidArgument(error.to_string()),
        }
    }
}
