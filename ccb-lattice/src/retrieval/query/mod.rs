//! The language: from a query's text, or from Elasticsearch's JSON, to a syntax tree.

pub(crate) mod action;
mod analyzer;
mod build;
#[cfg(feature = "elasticsearch")]
mod elasticsearch;
mod expression;
mod notes;
pub(crate) mod syntax;

pub(crate) use action::{Action, classes_of, group_by_class};
pub use analyzer::{Analyzer, SimpleAnalyzer, Slot};
pub use build::Query;
#[cfg(feature = "elasticsearch")]
pub use elasticsearch::IntervalsRule;
pub use expression::{EvalError, Expression, MAX_HELD_RUNS, MAX_OPERAND_INTERVALS, Value};
pub use notes::{HiddenAlternative, Note, NoteKind};
pub use syntax::{
    BuildError, LenientQuery, MAX_BYTES, MAX_DEPTH, MAX_EDITS, MAX_NODES, ParseError, ParseErrorKind,
    RegionName,
};
