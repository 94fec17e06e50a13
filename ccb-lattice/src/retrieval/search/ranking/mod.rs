//! The best documents by relevance. The result is that of scoring every match, but most are passed over by a bound.

mod max_score;
mod term_postings;
mod top_k;

pub(crate) use self::max_score::MaxScore;
pub use self::top_k::TopK;
use super::document::DocumentReader;
use super::matching::{Detail, MatchBuffers, Matcher};
use crate::retrieval::eval::{Evaluator, Limits};
use crate::retrieval::passage;
use crate::retrieval::plan::{Requirement, TermId};
use crate::retrieval::score::{Examiner, Explanation, Scorer, Statistics, scored_terms};
use crate::retrieval::snippet::{Excerpt, SnippetOptions};
use crate::retrieval::source::{BlockCursor, BoundPlan, SearchError, Source};

/// Where ranking puts the documents that it scores, which come in increasing order.
pub(crate) trait Collector {
    /// What a further document must score above. It never falls.
    fn threshold(&self) -> f64;

    /// Whether `document`, which may pass the threshold, is wanted at all.
    #[inline]
    fn accepts(&mut self, document: u32) -> bool {
        let _ = document;
        true
    }

    fn collect(&mut self, document: u32, score: f64);
}

impl Collector for TopK<u32> {
    #[inline]
    fn threshold(&self) -> f64 {
        self.threshold()
    }

    #[inline]
    fn collect(&mut self, document: u32, score: f64) {
        self.offer(score, document);
    }
}

/// One plan that adds to a document's score. A search of several fields has one for each.
pub(crate) struct ScoredPlan<'a, S: ?Sized, C> {
    pub(crate) bound: BoundPlan<'a, S, C>,
    pub(crate) scorer: &'a Scorer,
    pub(crate) boost: f32,
    pub(crate) reader: &'a mut DocumentReader<C>,
    pub(crate) examiner: &'a mut Examiner,
    pub(crate) evaluator: &'a mut Evaluator,
}

impl<S: Source<Error = C::Error> + ?Sized, C: BlockCursor> ScoredPlan<'_, S, C> {
    /// The score of `document`, if it matches.
    #[inline]
    pub(crate) fn score(&mut self, document: u32) -> Result<Option<f64>, SearchError<C::Error>> {
        if !self.reader.examine(self.bound, self.evaluator, self.examiner, document)? {
            return Ok(None);
        }
        let norm = self.bound.source.norm(document).map_err(SearchError::Postings)?;
        Ok(Some(f64::from(self.boost) * self.scorer.score(norm, self.examiner)))
    }

    /// Why `document` has its score, if it matches. The boost is left out.
    pub(crate) fn explain(&mut self, document: u32) -> Result<Option<Explanation>, SearchError<C::Error>> {
        if !self.reader.examine(self.bound, self.evaluator, self.examiner, document)? {
            return Ok(None);
        }
        let norm = self.bound.source.norm(document).map_err(SearchError::Postings)?;
        Ok(Some(self.scorer.explain(norm, self.examiner)))
    }

    /// Up to `count` stretches of `document` that show the most of the query, best first.
    pub(crate) fn excerpts(
        &mut self,
        document: u32,
        count: usize,
        options: SnippetOptions,
    ) -> Result<Vec<Excerpt>, SearchError<C::Error>> {
        let matches = self.reader.examine(self.bound, self.evaluator, self.examiner, document)?;
        Ok(if matches {
            passage::excerpts(self.examiner, self.scorer, count, options, self.evaluator.limits())?
        } else {
            Vec::new()
        })
    }
}

/// A plan with the buffers that ranking its matches needs.
pub(crate) struct Ranker<'a, S: ?Sized, C> {
    pub(crate) plan: ScoredPlan<'a, S, C>,
    pub(crate) buffers: &'a mut MatchBuffers,
    pub(crate) max_score: &'a mut MaxScore,
}

impl<S: Source<Error = C::Error> + ?Sized, C: BlockCursor> Ranker<'_, S, C> {
    /// Gives `collector` the matches that pass its threshold.
    pub(crate) fn rank(self, collector: &mut dyn Collector) -> Result<(), SearchError<C::Error>> {
        let Self { plan, buffers, max_score } = self;
        let bound = plan.bound;
        if is_union_of(bound.plan.cached_requirement(), plan.examiner.scored_terms()) {
            return max_score.rank(&mut [plan], None, collector);
        }
        // Most documents with one of the terms do not match, and a batch finds that out fastest.
        let mut matcher = Matcher::new(bound, buffers, Detail::Presence);
        max_score.rank(&mut [plan], Some(&mut |from| matcher.seek(bound, buffers, from..u32::MAX)), collector)
    }
}

/// Whether the requirement is just that a document have one of the `scored` terms.
pub(crate) fn is_union_of(requirement: &Requirement, scored: &[TermId]) -> bool {
    let mut scored = scored.to_vec();
    scored.sort_unstable();
    let is_scored =
        |part: &Requirement| matches!(part, Requirement::Term(term) if scored.binary_search(term).is_ok());
    match requirement {
        Requirement::Any(parts) => parts.iter().all(is_scored),
        part => is_scored(part),
    }
}

/// The statistics of the whole index for a plan. Deleted documents count, as they do in a document frequency.
pub(crate) fn statistics<S: Source<Error = C::Error> + ?Sized, C: BlockCursor>(
    BoundPlan { source, plan, lists, .. }: BoundPlan<'_, S, C>,
    limits: &Limits,
) -> Result<Statistics, SearchError<C::Error>> {
    let (documents, mut frequencies) = (source.document_count(), vec![0; plan.terms().len()]);
    for term in scored_terms(plan) {
        frequencies[term.index()] = lists.document_frequency(term, documents, limits)?;
    }
    let words = source.total_length().map_err(SearchError::Postings)?;
    Statistics::new(plan, documents.into(), words, |term| frequencies[term.index()].into())
        .map_err(SearchError::Statistics)
}
