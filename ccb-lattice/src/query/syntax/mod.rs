//! The written form of the language, which search and eval share, and its tree.

mod error;
mod functions;
mod lexer;
mod parser;
mod print;
mod tree;

pub use error::{BuildError, ParseError, ParseErrorKind};
pub(crate) use lexer::is_name;
pub(crate) use parser::{Dialect, parse};
pub(crate) use tree::{Kind, Node, Piece};
pub use tree::{MAX_BYTES, MAX_DEPTH, MAX_NODES};
