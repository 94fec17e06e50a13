//! A query's text through a field's analyzers.

mod alphabet;
mod context;
mod grams;
mod graph;
mod planner;
mod reader;
mod removed;
mod slots;

pub(super) use grams::Grams;
pub(super) use graph::MAX_READINGS;
pub(super) use planner::{AnalyzedQuery, analyze};
pub(super) use slots::Sought;

/// What it means when a query's analyzer puts several tokens at one position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stacked {
    /// A document must have them all there, as for Tantivy's phrase query. This suits the parts of a compound,
    /// n-grams, and synonyms that were added to the documents too.
    #[default]
    All,
    /// A document must have one of them, which suits synonyms that are added to queries only.
    ///
    /// A token whose `position_length` is above 1 is an alternative to the tokens that it spans, as in the graphs of
    /// Lucene's synonym filter. The readings become the operands of `any`.
    Any,
}
