//! The choice of a ranking model, and the scorer that serves them all.

use super::bm25::{Bm25, Bm25Scorer, Examiner, Explanation, Statistics, StatisticsError, TermBound};
use crate::retrieval::plan::{Plan, TermId};

/// How a search orders its matches.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Ranking {
    /// The recommended model: BM25, with a bonus for words that come early and for the document's best place.
    ///
    /// A document's score is a sum over the [scored terms](super::scored_terms) that [count](Examiner) in it:
    ///
    /// ```text
    /// (k1 + 1) · idf · ( f / (f + K)  +  0.3 · 10 / (10 + first)  +  0.27 · 10 / (10 + d) )
    /// ```
    ///
    /// idf, f and K are those of [`Bm25`], with k1 = 1.2 and b = 0.75, and `first` is the term's first position. d is
    /// the distance from the *best place* to the term's nearest occurrence. The best place is the occurrence of any
    /// term at which the score is greatest, so it is where the most of the query stands together. In a document with
    /// over 64 of the terms, only the 64 rarest have a part in it.
    #[default]
    Relevance,
    /// BM25 with a bonus for each pair of terms that stand close, or plain BM25 if its proximity is 0.
    Bm25(Bm25),
}

/// A [`Ranking`] for one plan in one collection.
#[derive(Clone, Debug)]
pub(crate) struct Scorer {
    /// The weights of the terms, which the models share.
    bm25: Bm25Scorer,
    has_best_place: bool,
}

impl From<Bm25Scorer> for Scorer {
    fn from(bm25: Bm25Scorer) -> Self {
        Self { bm25, has_best_place: false }
    }
}

impl Scorer {
    pub(crate) fn new(
        ranking: Ranking,
        plan: &Plan,
        statistics: &Statistics,
    ) -> Result<Self, StatisticsError> {
        match ranking {
            Ranking::Relevance => {
                Ok(Self { bm25: Bm25::default().scorer(plan, statistics)?, has_best_place: true })
            }
            Ranking::Bm25(bm25) => bm25.scorer(plan, statistics).map(Self::from),
        }
    }

    /// Whether it is that of [`Ranking::Relevance`].
    pub(crate) fn is_recommended(&self) -> bool {
        self.has_best_place
    }

    /// The weights of the terms.
    pub(crate) fn weights(&self) -> &Bm25Scorer {
        &self.bm25
    }

    /// The score of the document that `examiner` has just found to match, whose norm is `length`.
    #[inline]
    pub(crate) fn score(&self, length: u32, examiner: &mut Examiner) -> f64 {
        if self.has_best_place {
            self.bm25.score_by_best_place(length, examiner.best_place(&self.bm25))
        } else {
            self.bm25.score(length, examiner.evidence())
        }
    }

    /// The same score, with what each term adds and why.
    pub(crate) fn explain(&self, length: u32, examiner: &mut Examiner) -> Explanation {
        if self.has_best_place {
            self.bm25.explain_by_best_place(length, examiner.best_place(&self.bm25))
        } else {
            self.bm25.explain(length, examiner.evidence())
        }
    }

    /// What bounds the part of `term` in a score.
    pub(crate) fn bound(&self, term: TermId) -> TermBound {
        if self.has_best_place { self.bm25.best_place_bound(term) } else { self.bm25.pairs_bound(term) }
    }
}
