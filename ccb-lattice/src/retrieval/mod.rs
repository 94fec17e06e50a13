//! The second layer: queries, their evaluation over documents, and ranking. It reads no text and no index.
//!
//! Each module uses only the algebra and those listed before it.

pub mod query;

pub mod relevance;

pub mod search;
