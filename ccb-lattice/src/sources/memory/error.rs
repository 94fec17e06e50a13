//! Why something cannot be added to an index in memory.

use std::fmt;

/// Why a document or its regions were not added to a [`MemoryIndex`](super::MemoryIndex).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AddError {
    /// The index has 2³² − 1 documents.
    Full,
    /// The document has 2³² words or more.
    TooManyWords,
    /// A word or a region lies past the end of the document.
    #[non_exhaustive]
    PastTheEnd {
        /// Where it lies.
        position: u32,
        /// How many positions the document has.
        length: u32,
    },
    /// Regions were given before any document.
    NoDocument,
    /// The document has regions of this name already.
    RepeatedRegion(String),
}

impl fmt::Display for AddError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Full => write!(f, "an index holds at most {} documents", u32::MAX),
            Self::TooManyWords => write!(f, "a document has at most {} words", u32::MAX),
            Self::PastTheEnd { position, length } => {
                write!(f, "position {position} is past the end of a document of {length} words")
            }
            Self::NoDocument => f.write_str("regions belong to the last document, and there is none yet"),
            Self::RepeatedRegion(name) => {
                write!(f, "the document has its regions @{name} already; give them all at once")
            }
        }
    }
}

impl std::error::Error for AddError {}
