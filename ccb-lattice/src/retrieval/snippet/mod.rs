//! What a reader sees of a match: which positions to show, and their text.

mod concordance;
mod excerpt;
mod html;
mod layout;
mod lines;
mod piece;
mod quotation;
mod shortest;
mod text;

pub use concordance::ConcordanceLine;
pub use excerpt::Excerpt;
pub use layout::SnippetOptions;
#[cfg(feature = "text")]
pub(crate) use lines::{is_break, line_breaks};
pub use piece::{Piece, PieceKind};
pub(crate) use quotation::Quotation;
#[cfg(feature = "text")]
pub(crate) use quotation::SourcePlaces;
pub use shortest::shortest_disjoint;
pub use text::{InvalidWord, Snippet, Word};
