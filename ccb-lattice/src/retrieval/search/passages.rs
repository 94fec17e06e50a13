//! The passages of an index: one pass over each term to learn its rarity, and one over the matches.

use super::matching::{Detail, MatchBuffers, Matcher};
use super::ranking::ScoredPlan;
use crate::algebra::interval::Interval;
use crate::retrieval::passage::{DocumentMatch, PassageSelection, STRETCH_WORDS, stretch_statistics};
use crate::retrieval::plan::{Operand, Plan};
use crate::retrieval::score::{Ranking, Scorer, StatisticsError, scored_terms};
use crate::retrieval::source::{BlockCursor, BoundPlan, SearchError, Source};

/// How many stretches of [`STRETCH_WORDS`] the live documents of some indexes have, and how many of those have each term.
pub(crate) struct StretchCounts {
    stretches: u64,
    words: u64,
    by_term: Vec<u64>,
}

impl StretchCounts {
    pub(crate) fn new(plan: &Plan) -> Self {
        Self { stretches: 0, words: 0, by_term: vec![0; plan.terms().len()] }
    }

    /// Counts a whole index, whatever its filter.
    pub(crate) fn add<S: Source<Error = C::Error> + ?Sized, C: BlockCursor>(
        &mut self,
        BoundPlan { source, plan, lists, .. }: BoundPlan<'_, S, C>,
        buffers: &mut MatchBuffers,
    ) -> Result<(), SearchError<C::Error>> {
        for document in (0..source.document_count()).filter(|&document| source.is_live(document)) {
            buffers.evaluator.limits().check_at_step(document as usize)?;
            let length = source.norm(document).map_err(SearchError::Postings)?;
            self.stretches += u64::from(length.div_ceil(STRETCH_WORDS));
            self.words += u64::from(length);
        }
        for term in scored_terms(plan) {
            let (plan, lists) = (&plan.part(&Operand::Term(term)).0, &lists.only(term));
            let bound = BoundPlan { source, plan, lists, filter: None };
            let mut matcher = Matcher::new(bound, buffers, Detail::Positions);
            while let Some(found) = matcher.next(bound, buffers)? {
                let stretches =
                    found.witnesses.lefts().chunk_by(|a, b| a / STRETCH_WORDS == b / STRETCH_WORDS);
                self.by_term[term.index()] += stretches.count() as u64;
            }
        }
        Ok(())
    }

    /// What weighs the terms of `plan` by these counts.
    pub(crate) fn scorer(&self, plan: &Plan) -> Result<Scorer, StatisticsError> {
        Scorer::new(
            Ranking::Relevance,
            plan,
            &stretch_statistics(plan, self.stretches, self.words, &self.by_term)?,
        )
    }
}

/// Offers every match of `plan` to `selection`, under its `name`. `sentences` is asked in the order of the documents.
pub(crate) fn select<S, C, D, E>(
    plan: ScoredPlan<'_, S, C>,
    buffers: &mut MatchBuffers,
    selection: &mut PassageSelection<D>,
    name: impl Fn(u32) -> D,
    mut sentences: impl FnMut(u32) -> Result<Vec<Interval<u32>>, E>,
) -> Result<(), E>
where
    S: Source<Error = C::Error> + ?Sized,
    C: BlockCursor,
    D: Ord + Clone,
    E: From<SearchError<C::Error>>,
{
    let ScoredPlan { bound, scorer, reader, examiner, evaluator, .. } = plan;
    let mut matcher = Matcher::new(bound, buffers, Detail::Presence);
    while let Some(document) = matcher.next(bound, buffers)?.map(|found| found.document) {
        evaluator.limits().check().map_err(SearchError::Run)?;
        let is_match = reader.examine(bound, evaluator, examiner, document)?;
        let matched = is_match.then(|| DocumentMatch::new(examiner, scorer));
        let Some(matched) = matched.filter(|matched| selection.may_keep(matched)) else { continue };
        let (source, sentences) = (bound.source, sentences(document)?);
        let length = match sentences.last() {
            _ if source.has_exact_lengths() => source.document_length(document),
            Some(last) => Ok(last.right().saturating_add(1)),
            None => source.norm(document),
        };
        let length = length.map_err(SearchError::Postings)?;
        let added = selection.add(&name(document), &matched, &sentences, length, evaluator.limits(), |_| ());
        added.map_err(SearchError::Run)?;
    }
    Ok(())
}
