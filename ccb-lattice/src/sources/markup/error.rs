//! Why some markup cannot be read.

use std::fmt;
use std::ops::Range;

use crate::retrieval::snippet::line_breaks;

/// Why a [`Reader`](super::Reader) makes no text of a source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarkupError {
    /// The source breaks a rule of its format.
    #[non_exhaustive]
    Malformed {
        /// Where, from 1.
        line: u64,
        /// Which rule.
        cause: String,
    },
    /// The entities of an XML file nest more than 16 deep, or expand to more than the file's length and 1 MiB.
    #[non_exhaustive]
    EntityExpansion {
        /// Where the reference stands that passes the limit, from 1.
        line: u64,
    },
    /// The source or its text takes 4 GiB or more.
    TooLong,
    /// These bytes were given for a region, and are not whole characters of the text.
    NotInText(Range<usize>),
}

impl MarkupError {
    /// The error for a fault at the byte `at` of `source`.
    pub fn malformed(source: &str, at: usize, cause: impl fmt::Display) -> Self {
        Self::Malformed { line: line_of(source, at), cause: cause.to_string() }
    }

    /// This error with its line counted from the start of the file, which has so many `lines` before the source.
    pub(in crate::sources) fn after_lines(mut self, lines: u64) -> Self {
        if let Self::Malformed { line, .. } | Self::EntityExpansion { line } = &mut self {
            *line += lines;
        }
        self
    }
}

pub(super) fn line_of(source: &str, at: usize) -> u64 {
    1 + line_breaks(&source.as_bytes()[..at.min(source.len())])
}

impl fmt::Display for MarkupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed { line, cause } => write!(f, "line {line}: {cause}"),
            Self::EntityExpansion { line } => write!(
                f,
                "line {line}: entities pass the limit of 16 levels, or expand to more than the file's length and 1 MiB"
            ),
            Self::TooLong => f.write_str("the markup passes the limit of 4 GiB"),
            Self::NotInText(bytes) => write!(f, "the bytes {bytes:?} are not whole characters of the text"),
        }
    }
}

impl std::error::Error for MarkupError {}
