//! The second layer: the way of a query, from its text to ranked snippets. It reads no text and no index itself.
//!
//! Each module uses only the algebra and those listed before it.

pub(crate) mod query;

pub(crate) mod plan;

pub(crate) mod eval;

pub(crate) mod snippet;

pub(crate) mod score;

pub(crate) mod passage;

pub(crate) mod source;

pub(crate) mod search;
