//! Scores and snippets from a document's positions and witnesses.
//!
//! Nothing here splits text into words or reads an index, so it serves any source of positions.
//!
//! | To | Use |
//! |---|---|
//! | Score a document's relevance | [`Bm25`], with the [`Evidence`] of an [`Examiner`] and the collection's [`Statistics`] |
//! | Score its witnesses alone | [`score`], with [`InverseWidth`], [`Cutoff`], [`Saturating`] or your own [`Scoring`] |
//! | Choose what to show | [`Examiner::excerpts`] for the most of the query, or [`shortest_disjoint`] for witnesses |
//! | Find the words that made a witness | [`Trace::occurrences`](crate::query::Trace::occurrences) |
//! | Show it in its text | [`Snippet::all`], [`Snippet::new`] |
//! | Show every witness in its context | [`ConcordanceLine::all`] |
//!
//! ```
//! use ccb_lattice::DenseRef;
//! use ccb_lattice::relevance::{self, InverseWidth};
//!
//! let witnesses = DenseRef::from_ends(&[0u32, 1, 6], &[1, 4, 9])?;
//! assert_eq!(relevance::score(&InverseWidth, witnesses), 1.0 / 2.0 + 1.0 / 4.0 + 1.0 / 4.0);
//! assert_eq!(format!("{:?}", relevance::shortest_disjoint(witnesses, 3)), "[[0..1], [6..9]]");
//! # Ok::<(), ccb_lattice::DenseError>(())
//! ```

pub use crate::retrieval::passage::Passage;
pub use crate::retrieval::score::*;
pub use crate::retrieval::snippet::*;
