//! Why a document has its score.

use std::fmt;

use crate::retrieval::plan::TermId;

/// A document's score and its parts, from [`Search::explain`](crate::search::Search::explain).
///
/// `Display` gives a line for the document and one for each term. It is for people, and no stored form.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// The sum of the terms' scores.
    pub score: f64,
    /// The words of the document.
    pub length: u32,
    /// The words of an average document.
    pub average_length: f64,
    /// The documents of the collection.
    pub documents: u64,
    /// The terms that count, in the order of the query.
    pub terms: Vec<TermScore>,
}

/// What one term adds to a score. Each [`Ranking`](crate::relevance::Ranking) defines the quantities.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TermScore {
    /// Which term of the plan.
    pub term: TermId,
    /// Its kind and text, such as `word:hot`.
    pub name: String,
    /// The documents of the collection that have it.
    pub documents: u64,
    /// How rare it is.
    pub idf: f64,
    /// Its occurrences that count.
    pub frequency: u32,
    /// How near it stands to the best place, from 0 to 1. For [`Bm25`](super::Bm25), how near to the other terms.
    pub closeness: f64,
    /// After how many words it has appeared. For [`Bm25`](super::Bm25), both it and another term, if another does.
    pub lead: Option<u64>,
    /// What the frequency adds: plain BM25.
    pub frequency_score: f64,
    /// What the closeness adds.
    pub closeness_score: f64,
    /// What the lead adds.
    pub lead_score: f64,
}

impl TermScore {
    /// The three parts together.
    pub fn score(&self) -> f64 {
        self.frequency_score + self.closeness_score + self.lead_score
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { score, length, average_length, documents, terms } = self;
        write!(f, "{score:.3} at length {length}, where {documents} documents average {average_length:.1}")?;
        terms.iter().try_for_each(|term| write!(f, "\n  {term}"))
    }
}

impl fmt::Display for TermScore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.3} for {} (in {}, idf {:.3}): ", self.score(), self.name, self.documents, self.idf)?;
        write!(f, "{:.3} for frequency {}", self.frequency_score, self.frequency)?;
        if let Some(lead) = self.lead {
            write!(f, ", {:.3} for closeness {:.3}", self.closeness_score, self.closeness)?;
            write!(f, ", {:.3} for lead {lead}", self.lead_score)?;
        }
        Ok(())
    }
}
