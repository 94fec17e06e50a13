//! The stored forms: literals, by `Display` and `FromStr`, and serde. `docs/formats.md` specifies both.

mod error;
mod parse;
mod print;
mod scanner;
#[cfg(feature = "serde")]
mod serde;

pub use error::{LiteralError, LiteralErrorKind};

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/formats.md")]
struct Manual;
