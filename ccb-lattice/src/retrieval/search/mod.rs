//! Searching a collection: you supply the postings, and get the matching documents, their count or the best.
//!
//! An [`Engine`] lays many documents end to end and runs each operator once on all of them, so short documents cost
//! little more than one long one. It asks for no positions in a document that the rarest operands rule out.
//!
//! | To | Use |
//! |---|---|
//! | Search your own index | Implement [`Postings`] |
//! | Search without one | [`MemoryIndex`](crate::memory::MemoryIndex) |
//! | Get every match with its witnesses | [`Engine::search`] |
//! | Count them, or get the best | [`Engine::count`], [`Engine::best`] |
//! | Rank by relevance | [`Engine::statistics`], then [`Engine::most_relevant`], [`Engine::explain`] and [`Engine::excerpts`] |
//! | Show one | [`Engine::snippets`] |
//!
//! ```
//! use ccb_lattice::memory::MemoryIndex;
//! use ccb_lattice::query::Plan;
//! use ccb_lattice::search::Engine;
//!
//! let mut index = MemoryIndex::new();
//! for line in ["Pease porridge hot", "Some like it hot", "Pease porridge cold"] {
//!     index.add_text(line)?;
//! }
//! let plan = Plan::new(&"pease < (hot OR cold)".parse()?)?;
//! let mut engine = Engine::new();
//! let mut matches = engine.search(&index, &plan)?;
//! let mut found = Vec::new();
//! while let Some(next) = matches.next_match()? {
//!     found.push(format!("{}: {}", next.document, next.witnesses));
//! }
//! assert_eq!(found, ["0: {[0..2]}", "2: {[0..2]}"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod best;
mod cursors;
mod engine;
mod error;
mod expansion;
pub(crate) mod gather;
mod matches;
mod postings;
pub(crate) mod relevant;
mod snippets;

pub use best::Hit;
pub use engine::Engine;
pub use error::SearchError;
pub use matches::{Match, Matches};
pub use postings::{Posting, Postings};
pub use snippets::simple_words;
