//! Searching plain text without an index. Needs the feature `text`.
//!
//! ```
//! use ccb_lattice::rank::{self, InverseWidth, SnippetOptions};
//! use ccb_lattice::text::Searcher;
//!
//! let mut searcher = Searcher::new(&"porridge < (hot OR cold)".parse()?)?;
//! let mut document = searcher.search("Pease porridge hot!\nPease porridge, nine days cold!")?;
//! assert_eq!(format!("{:?}", document.witnesses()), "{[1..2], [4..7]}");
//! assert_eq!(rank::score(&InverseWidth, document.witnesses()), 0.75);
//!
//! let snippets = document.snippets(3, SnippetOptions::default())?;
//! assert_eq!((snippets[1].line(), snippets[1].to_string()), (2, "Pease porridge, nine days cold!".into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Searcher::read`] does the same for files and streams: it finds their encoding, and can take each line or
//! paragraph as a document. [`words`] says what a word is, [`fold`] when two are the same, and [`WordOptions`]
//! changes both.
//!
//! # Regions
//!
//! | Region | Ends at |
//! |---|---|
//! | `@line` | LF, CRLF or CR |
//! | `@paragraph` | A line with nothing but white space |
//! | `@sentence` | The end of a paragraph, or where Unicode's rules end a sentence: but not at a mere line break, nor after initials or a common abbreviation |

mod document;
mod error;
mod input;
mod scan;
mod searcher;
mod words;

pub use document::{Document, Place};
pub use error::{QueryError, SearchError};
pub use input::{Compression, Decoding, Documents, Encoding, ReadOptions, Unit, UnknownEncoding};
pub use scan::{MAX_COMPILED_REGEX_BYTES, MAX_REGEX_BYTES, MAX_UNICODE_CLASSES};
pub use searcher::Searcher;
pub use words::{TextAnalyzer, WordOptions, Words, fold, words};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/search.md")]
struct Manual;
