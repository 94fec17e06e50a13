//! The public modules that gather their items from several folders.

pub mod query;
pub mod relevance;
pub mod search;
