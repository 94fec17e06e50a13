//! BM25 with proximity, in two halves: what a document shows, and what that is worth in a collection.

mod best_place;
mod bound;
mod condition;
mod evidence;
mod examiner;
mod explanation;
mod scorer;
mod selection;
mod statistics;

pub(crate) use bound::{TermBound, UpperBound};
pub use condition::scored_terms;
pub use evidence::Evidence;
pub use examiner::Examiner;
pub use explanation::{Explanation, TermScore};
pub use scorer::Bm25Scorer;
pub use statistics::{Statistics, StatisticsError};

/// No useful parameter comes near it, and below it no score overflows.
const MAX_PARAMETER: f64 = 1000.0;

/// The parameters of BM25 with proximity: relevance from rarity, frequency, length and the witnesses.
///
/// A document's score is a sum over the [scored terms](scored_terms) that count in it:
///
/// ```text
/// (k1 + 1) · idf · ( f / (f + K)  +  proximity · ( c / (c + K)  +  10 / (10 + lead) ) )
/// ```
///
/// | Symbol | Meaning |
/// |---|---|
/// | idf | ln(1 + (N − n + ½) / (n + ½)), where n of the N documents have the term |
/// | K | k1 · (1 − b + b · length / average length) |
/// | f | The occurrences of the term that [count](Examiner) |
/// | c | Its *closeness*. Each witness of it and another term, d < 8 positions apart, adds 1 / (d² · q), where the query names the two q terms apart |
/// | lead | The width of the shortest start of the document that holds it and another term. Titles and first sentences say what a text is about |
///
/// Where only one term counts, the second half is 0, and the score is that of plain BM25 as Tantivy computes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bm25 {
    k1: f64,
    b: f64,
    proximity: f64,
}

/// k1 = 1.2, b = 0.75 and proximity = 0.4.
impl Default for Bm25 {
    fn default() -> Self {
        Self { k1: 1.2, b: 0.75, proximity: 0.4 }
    }
}

impl Bm25 {
    /// Other parameters than the default ones. A `proximity` of 0 gives plain BM25.
    ///
    /// # Errors
    /// Unless `b` is from 0 to 1, and the other two are from 0 to 1000.
    pub fn new(k1: f64, b: f64, proximity: f64) -> Result<Self, InvalidParameter> {
        let check = |name, value, max| {
            if (0.0..=max).contains(&value) { Ok(value) } else { Err(InvalidParameter { name, value, max }) }
        };
        Ok(Self {
            k1: check("k1", k1, MAX_PARAMETER)?,
            b: check("b", b, 1.0)?,
            proximity: check("proximity", proximity, MAX_PARAMETER)?,
        })
    }

    /// How slowly the repeats of a term lose their worth.
    pub const fn k1(self) -> f64 {
        self.k1
    }

    /// How much a document's length counts against it.
    pub const fn b(self) -> f64 {
        self.b
    }

    /// The weight of where the terms stand, beside 1 for how often.
    pub const fn proximity(self) -> f64 {
        self.proximity
    }
}

/// A parameter of [`Bm25`] is out of its range.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("{name} must be from 0 to {max}, not {value}")]
pub struct InvalidParameter {
    name: &'static str,
    value: f64,
    max: f64,
}
