//! The query language, from text to witnesses and back to words.

#![allow(deprecated, reason = "released entry points keep their tests")]

mod allocation;
mod alternatives;
mod blocks;
mod captures;
mod collections;
#[path = "../common/definitions.rs"]
mod definitions;
mod document;
#[cfg(feature = "elasticsearch")]
mod elasticsearch;
mod evaluation;
mod front_door;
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
mod sources;
mod syntax;
mod trees;
