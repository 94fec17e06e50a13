//! How an index hands over its postings, and how they become what the evaluator takes.
//!
//! Everything that comes from an index passes through [`PostingList`] and [`TermPositions`], which check its order and
//! range. Only [`Packed`] positions go to the kernels as they are, since only this crate can make them.

mod adapter;
mod block;
mod cache;
mod error;
mod list;
mod packed;
mod packed_cursor;
mod positions;
mod postings;
mod runs;
mod term_lists;
mod traits;

pub use adapter::{PostingsCursor, PostingsSource};
pub use block::{Block, BlockCursor, Occurrences};
#[allow(unused_imports, reason = "sources that are behind features use them")]
pub(crate) use cache::WordCache;
pub use cache::{Cached, CachedCursor};
pub use error::SearchError;
pub(crate) use list::{BlockChecker, PostingList, Wanted};
pub use packed::Packed;
pub(crate) use packed::{Frame, Layout, PackedList, packed_interval};
pub use packed_cursor::PackedCursor;
pub(crate) use positions::TermPositions;
pub use postings::{Posting, Postings};
pub(crate) use runs::SortedRuns;
pub(crate) use term_lists::{BoundPlan, TermLists};
pub use traits::Source;
