//! Searching plain text without an index. Needs the feature `text`.
//!
//! ```
//! use ccb_lattice::relevance::{self, InverseWidth, SnippetOptions};
//! use ccb_lattice::text::Searcher;
//!
//! let mut searcher = Searcher::new(&"porridge < (hot OR cold)".parse()?)?;
//! let mut document = searcher.search("Pease porridge hot!\nPease porridge, nine days cold!")?;
//! assert_eq!(format!("{:?}", document.witnesses()), "{[1..2], [4..7]}");
//! assert_eq!(relevance::score(&InverseWidth, document.witnesses()), 0.75);
//!
//! let snippets = document.snippets(3, SnippetOptions::default())?;
//! assert_eq!((snippets[1].line(), snippets[1].to_string()), (2, "Pease porridge, nine days cold!".into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Searcher::read`] does the same for files and streams: it finds their encoding, and can take each line or
//! paragraph as a document. [`words`] says what a word is, [`fold`] when two are the same, and [`WordOptions`]
//! changes both. [The guide](crate::guide::text) has the rules for words, regions and encodings.
//! [`Searcher::for_markup`] searches HTML, XML and other [markup](crate::markup).
//!
//! A [`PassageCollector`] gathers the best passages of many documents.
//!
//! # Relevance
//!
//! A [`Ranking`](crate::relevance::Ranking) needs the statistics of all documents, so read them twice. If that cannot be
//! done, [hold](Document::hold) the matches.
//!
//! ```
//! use ccb_lattice::relevance::Ranking;
//! use ccb_lattice::text::{ReadOptions, Searcher, Unit};
//!
//! let stream = "cold porridge\ncold tea\nhot tea\nno match".as_bytes();
//! let mut searcher = Searcher::new(&"hot OR cold".parse()?)?;
//! let mut documents = searcher.read(stream, ReadOptions::default().with_unit(Unit::Line));
//! let mut matches = Vec::new();
//! while let Some(mut document) = documents.next_match()? {
//!     matches.push(document.hold()?);
//! }
//!
//! let statistics = searcher.take_statistics();
//! let mut searcher = searcher.with_ranking(Ranking::Relevance, &statistics)?;
//! let cold = searcher.search_held(&mut matches[0])?.score()?;
//! let hot = searcher.search_held(&mut matches[2])?.score()?;
//! assert!(hot > cold, "the rarer word is worth more");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod captures;
mod document;
mod error;
mod input;
mod location;
mod passages;
mod scan;
mod searcher;
mod structure;
mod words;

pub use captures::CapturedText;
pub use document::{Document, HeldDocument, Place};
pub use error::{QueryError, SearchError};
pub use input::{Compression, Decoding, Documents, Encoding, ReadOptions, Unit, UnknownEncoding};
pub use passages::{PassageCollector, TextPassage};
pub use searcher::Searcher;
pub use structure::MAX_REGION_NESTING;
#[cfg(feature = "languages")]
pub use words::{Language, UnknownLanguage};
pub use words::{TextAnalyzer, WordOptions, Words, fold, words};

pub use crate::retrieval::plan::{MAX_COMPILED_REGEX_BYTES, MAX_REGEX_BYTES, MAX_UNICODE_CLASSES};
