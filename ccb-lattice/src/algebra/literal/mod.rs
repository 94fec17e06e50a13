//! The stored forms: literals, by `Display` and `FromStr`, and serde. [The guide](crate::guide::formats) specifies
//! both.

mod error;
mod parse;
mod print;
mod scanner;
#[cfg(feature = "serde")]
mod serde;

pub use error::{LiteralError, LiteralErrorKind};
