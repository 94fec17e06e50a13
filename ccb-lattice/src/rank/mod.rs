//! Scores and snippets from a document's witnesses.
//!
//! Nothing here splits text into words or looks beyond one document, so it serves any source of positions, and
//! scores from different shards can be compared.
//!
//! | To | Use |
//! |---|---|
//! | Score a document | [`score`], with [`InverseWidth`], [`Cutoff`], [`Saturating`] or your own [`Scoring`] |
//! | Choose the witnesses to show | [`shortest_disjoint`] |
//! | Find the words that made one | [`Trace::occurrences`](crate::query::Trace::occurrences) |
//! | Show it in its text | [`Snippet::new`] |
//!
//! ```
//! use ccb_lattice::DenseRef;
//! use ccb_lattice::rank::{self, InverseWidth};
//!
//! let witnesses = DenseRef::from_ends(&[0u32, 1, 6], &[1, 4, 9])?;
//! assert_eq!(rank::score(&InverseWidth, witnesses), 1.0 / 2.0 + 1.0 / 4.0 + 1.0 / 4.0);
//! assert_eq!(format!("{:?}", rank::shortest_disjoint(witnesses, 3)), "[[0..1], [6..9]]");
//! # Ok::<(), ccb_lattice::DenseError>(())
//! ```

mod choice;
mod layout;
mod lines;
mod piece;
mod scoring;
mod snippet;

pub use choice::shortest_disjoint;
pub use layout::SnippetOptions;
pub use piece::{Piece, PieceKind};
pub use scoring::{Cutoff, InvalidPivot, InverseWidth, Saturating, Scoring, score};
pub use snippet::{InvalidWord, Snippet, Word};

#[cfg(feature = "text")]
pub(crate) use lines::{is_break, line_breaks};
