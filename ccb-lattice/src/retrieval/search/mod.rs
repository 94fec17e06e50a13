//! A query on an index: its matches, the best of them, and what to show of each.

pub(crate) mod document;
mod engine;
mod front_door;
mod matches;
pub(crate) mod matching;
pub(crate) mod passages;
pub(crate) mod ranking;

#[allow(deprecated, reason = "released programs use them")]
pub use engine::{Engine, Matches, simple_words};
pub use front_door::Search;
pub use matches::{Hit, Match, MatchStream};
pub use ranking::TopK;
