//! The query language, from text to witnesses and back to words.

mod allocation;
mod alternatives;
mod captures;
mod collections;
#[path = "../common/definitions.rs"]
mod definitions;
mod document;
#[cfg(feature = "elasticsearch")]
mod elasticsearch;
mod evaluation;
mod index;
mod lenient;
mod lint;
mod notes;
mod occurrences;
#[cfg(feature = "patterns")]
mod patterns;
mod plain;
mod planning;
#[path = "../common/random.rs"]
mod random;
mod syntax;
mod trees;
