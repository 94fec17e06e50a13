//! The written form of the language, which search and eval share, and its tree.

mod advice;
mod error;
mod functions;
pub(crate) mod lenient;
pub(crate) mod lexer;
mod parser;
mod phrase;
mod print;
mod region;
mod tree;
mod word_functions;

pub use error::{BuildError, ParseError, ParseErrorKind};
pub use lenient::LenientQuery;
pub(crate) use lenient::parse_lenient;
pub(crate) use lexer::{Infix, Lexeme, Token, lexemes};
pub(crate) use parser::{Dialect, parse};
pub use phrase::MAX_EDITS;
pub(crate) use phrase::{Fuzzy, Glob, PhrasePart};
pub use region::RegionName;
pub(crate) use region::is_name;
pub(crate) use tree::{Arrangement, Construct, Node, Words};
pub use tree::{MAX_BYTES, MAX_DEPTH, MAX_NODES};
