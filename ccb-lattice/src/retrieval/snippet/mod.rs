//! What a reader sees of a match: which positions to show, and their text.

mod concordance;
mod excerpt;
mod html;
mod layout;
mod lines;
mod piece;
mod shortest;
mod text;

pub use concordance::ConcordanceLine;
pub use excerpt::Excerpt;
pub use layout::SnippetOptions;
#[cfg(feature = "text")]
pub(crate) use lines::{is_break, line_breaks};
pub use piece::{Piece, PieceKind};
pub use shortest::shortest_disjoint;
pub use text::{InvalidWord, Snippet, Word};
