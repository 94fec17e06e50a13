//! Searching a collection: an index and a query's text in, and counts, matches, ranks and snippets out.
//!
//! A [`Search`] lays many documents end to end and runs each operator once on all of them, so short documents cost
//! little more than one long one. [The guide](crate::guide::search) goes through it step by step.
//!
//! | To search | Give it |
//! |---|---|
//! | Your own index | An implementation of [`Source`] and [`BlockCursor`] |
//! | The same, with its frequent words kept in memory | [`Cached`] around it |
//! | An index that gives one document at a time | [`PostingsSource`] around its [`Postings`] |
//! | Texts that have no index yet | A [`MemoryIndex`](crate::memory::MemoryIndex) |

pub use crate::retrieval::search::*;
pub use crate::retrieval::source::*;
