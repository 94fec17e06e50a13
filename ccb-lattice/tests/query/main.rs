//! The query language, from text to witnesses and back to words.

mod allocation;
mod collections;
#[path = "../common/definitions.rs"]
mod definitions;
mod document;
mod evaluation;
mod index;
mod lint;
mod notes;
mod occurrences;
mod planning;
#[path = "../common/random.rs"]
mod random;
mod syntax;
mod trees;
