//! What a match is worth: a collection's statistics, the ranking models, and bounds on their scores.

mod bm25;
mod ranking;
mod scoring;

pub use bm25::{
    Bm25, Bm25Scorer, Evidence, Examiner, Explanation, InvalidParameter, Statistics, StatisticsError,
    TermScore, scored_terms,
};
pub(crate) use bm25::{TermBound, UpperBound};
pub use ranking::Ranking;
pub(crate) use ranking::Scorer;
pub use scoring::{Cutoff, InvalidPivot, InverseWidth, Saturating, Scoring, score};
