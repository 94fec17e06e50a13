//! Turtle and Flood's MaxScore, a window of documents at a time.
//!
//! The terms are ordered by the most that they can add. Those that together cannot pass the threshold are
//! *non-essential*: a document needs one of the others, so only the essential terms propose candidates. A candidate's
//! bound is then completed term by term from frequencies and first positions, and it is dropped as soon as the terms that are left
//! cannot lift it over the threshold. Only the survivors have their positions read.

use super::term_postings::{Summary, TermPostings};
use super::{Collector, ScoredPlan};
use crate::algebra::dense::Workspace;
use crate::retrieval::eval::RunError;
use crate::retrieval::score::{TermBound, UpperBound};
use crate::retrieval::source::{
    BlockChecker, BlockCursor, PostingList, SearchError, SortedRuns, Source, Wanted,
};

/// A window has about this many candidates at most.
const MOST_CANDIDATES: u64 = 2048;

/// The threshold rises fast at first, and a window is pruned by the one that it starts with. So the first window has
/// only this many documents, and a later one at most twice as many as all before it.
const FIRST_WINDOW: u32 = 48;

/// Gives the first match from a document on. The documents that it is asked for never decrease.
pub(crate) type NextMatch<'a, E> = &'a mut dyn FnMut(u32) -> Result<Option<u32>, SearchError<E>>;

/// The buffers of ranking, which serve one search after another.
#[derive(Clone, Debug, Default)]
pub(crate) struct MaxScore {
    checker: BlockChecker,
    workspace: Workspace<u32>,
    /// The documents of the window that may still pass the threshold, in order.
    candidates: SortedRuns,
    /// For each of them, the most that the terms seen so far add.
    bounds: Vec<UpperBound>,
    /// Those of each essential term in the window. The first then serves each of the other terms.
    postings: Vec<TermPostings>,
    found: FoundCandidates,
}

/// The candidates that have one term, as one array for each field.
#[derive(Clone, Debug, Default)]
struct FoundCandidates {
    /// Their indices among the candidates.
    indices: Vec<u32>,
    summaries: Vec<Summary>,
    norms: Vec<u32>,
    /// The most that the term adds to each.
    bounds: Vec<UpperBound>,
}

struct RankedTerm<C> {
    /// Which of the plans it belongs to.
    plan: usize,
    /// Those of all its lists together.
    postings: u64,
    lists: Vec<PostingList<C>>,
    bound: TermBound,
    /// The most that it and all lesser terms add to any document.
    with_lesser: UpperBound,
}

impl MaxScore {
    /// Gives `collector` each document whose score, summed over the `plans` that it matches, may pass the threshold.
    ///
    /// With `matches`, only those documents are considered, even if they match none of the plans. Without, those are
    /// that have a scored term.
    pub(crate) fn rank<S: Source<Error = C::Error> + ?Sized, C: BlockCursor>(
        &mut self,
        plans: &mut [ScoredPlan<'_, S, C>],
        mut matches: Option<NextMatch<'_, C::Error>>,
        collector: &mut dyn Collector,
    ) -> Result<(), SearchError<C::Error>> {
        let Some(first) = plans.first() else { return Ok(()) };
        let (document_count, limits) =
            (first.bound.source.document_count(), first.evaluator.limits().clone());
        (self.checker.document_count, self.checker.backend) = (document_count, first.evaluator.backend());
        self.workspace.backend = self.checker.backend;
        self.workspace.interrupt.arm(&limits.stop);
        let (mut terms, mut next, mut passed) = (ranked_terms(plans), 0u32, 0u32);
        self.postings.resize_with(self.postings.len().max(terms.len()), TermPostings::default);
        loop {
            limits.check()?;
            let threshold = (collector.threshold() as f32).next_down();
            let non_essential = terms.partition_point(|term| term.with_lesser.alone <= threshold);
            if non_essential == terms.len() && threshold >= 0.0 {
                return Ok(());
            }
            let (lesser, essential) = match matches {
                Some(_) => (&mut terms[..], &mut [][..]),
                None => terms.split_at_mut(non_essential),
            };
            let longest = FIRST_WINDOW.max(passed.saturating_mul(2));
            self.candidates.clear();
            self.bounds.clear();
            let end = match &mut matches {
                Some(next_match) => self.propose_matches(*next_match, next, longest)?,
                None => self.propose(plans, essential, next, longest)?,
            };
            let (Some(end), start) = (end, self.candidates.values.first().copied()) else { return Ok(()) };
            (next, passed) = (end, passed.saturating_add(end - start.unwrap_or(end)));
            for term in lesser.iter_mut().rev() {
                self.retain(|bound| bound.with_others + term.with_lesser.with_others > threshold);
                let (plan, wanted) = (&plans[term.plan], Wanted::These(&self.candidates.values));
                self.postings[0].read(&mut term.lists, &wanted, &mut self.checker, &limits)?;
                self.add_term(plan, term.bound, 0)?;
            }
            self.retain(|bound| bound.alone > threshold);
            for (&document, bound) in self.candidates.values.iter().zip(&self.bounds) {
                // A bound of 0 is exact, and any other is above the score.
                if f64::from(bound.alone) > collector.threshold() && collector.accepts(document) {
                    limits.check()?;
                    let mut sum = matches.is_some().then_some(0.0);
                    for plan in &mut *plans {
                        sum = plan.score(document)?.map(|score| sum.unwrap_or(0.0) + score).or(sum);
                    }
                    sum.into_iter().for_each(|score| collector.collect(document, score));
                }
            }
        }
    }

    /// Makes the next matches from `from` on the candidates, in a window of at most `longest` documents. Returns where
    /// that ends, unless there is no match left.
    fn propose_matches<E>(
        &mut self,
        next_match: NextMatch<'_, E>,
        from: u32,
        longest: u32,
    ) -> Result<Option<u32>, SearchError<E>> {
        let (candidates, mut next) = (&mut self.candidates.values, next_match(from)?);
        while let Some(document) = next.filter(|&document| {
            candidates.first().is_none_or(|first| document - first < longest)
                && candidates.len() < MOST_CANDIDATES as usize
        }) {
            candidates.push(document);
            next = next_match(document + 1)?;
        }
        self.bounds.resize(candidates.len(), UpperBound::default());
        Ok(candidates.last().map(|last| next.unwrap_or(last + 1)))
    }

    /// The same for the documents of the `essential` terms, with the most that those terms add to each.
    fn propose<S: Source<Error = C::Error> + ?Sized, C: BlockCursor>(
        &mut self,
        plans: &[ScoredPlan<'_, S, C>],
        essential: &mut [RankedTerm<C>],
        from: u32,
        longest: u32,
    ) -> Result<Option<u32>, SearchError<C::Error>> {
        let (document_count, limits) = (self.checker.document_count, plans[0].evaluator.limits());
        let (mut start, mut postings, mut lists) = (u32::MAX, 0, 0);
        for term in &mut *essential {
            for (step, list) in term.lists.iter_mut().enumerate() {
                start = start.min(list.first_from(&self.checker, from)?);
                limits.check_at_step(step)?;
            }
            (postings, lists) = (postings + term.postings, lists + term.lists.len() as u64);
        }
        if start >= document_count {
            return Ok(None);
        }
        // With many lists a window is longer, to pay for visiting them all.
        let span = MOST_CANDIDATES.max(8 * lists).saturating_mul(document_count.into()) / postings.max(1);
        let window = start..start.saturating_add(span.clamp(1, longest.into()) as u32).min(document_count);
        for (term, postings) in essential.iter_mut().zip(&mut self.postings) {
            postings.read(&mut term.lists, &Wanted::All(window.clone()), &mut self.checker, limits)?;
            postings.runs().for_each(|run| self.candidates.push(&postings.documents[run]));
        }
        self.candidates.merge(&mut self.workspace);
        self.workspace.interrupt.outcome().map_err(RunError::from)?;
        self.bounds.resize(self.candidates.values.len(), UpperBound::default());
        for (index, term) in essential.iter().enumerate() {
            self.add_term(&plans[term.plan], term.bound, index)?;
        }
        Ok(Some(window.end))
    }

    /// Raises the bounds of the candidates that have a term, whose postings are those of this `index`.
    ///
    /// Each step is a loop of its own over arrays, so that none branches and the compiler vectorizes the arithmetic.
    fn add_term<S: Source<Error = C::Error> + ?Sized, C: BlockCursor>(
        &mut self,
        plan: &ScoredPlan<'_, S, C>,
        bound: TermBound,
        index: usize,
    ) -> Result<(), SearchError<C::Error>> {
        let (candidates, FoundCandidates { indices, summaries, norms, bounds }) =
            (&self.candidates.values[..], &mut self.found);
        self.postings[index].find(self.checker.backend, candidates, indices, summaries);
        norms.resize(indices.len(), 0);
        let source = plan.bound.source;
        for (norm, &index) in norms.iter_mut().zip(&*indices) {
            *norm = source.norm(candidates[index as usize]).map_err(SearchError::Postings)?;
        }
        let each = norms.iter().zip(&*summaries);
        bounds.clear();
        if bound.gains_from_pairs() {
            bounds.extend(each.map(|(&norm, it)| bound.at(norm, it.frequency, it.first_position)));
        } else {
            let alone = each.map(|(&norm, it)| bound.alone_at(norm, it.frequency, it.first_position));
            bounds.extend(alone.map(|alone| UpperBound { with_others: alone, alone }));
        }
        let sums = &mut self.bounds[..];
        for (&index, &bound) in indices.iter().zip(&*bounds) {
            sums[index as usize] = sums[index as usize].plus(bound);
        }
        Ok(())
    }

    /// Keeps the candidates whose bound `stays`. Each is written back, and the end moves or not, so nothing branches.
    #[inline]
    fn retain(&mut self, stays: impl Fn(UpperBound) -> bool) {
        let (candidates, mut kept) = (&mut self.candidates.values[..], 0);
        let bounds = &mut self.bounds[..candidates.len()];
        for index in 0..candidates.len() {
            let bound = bounds[index];
            (candidates[kept], bounds[kept]) = (candidates[index], bound);
            kept += usize::from(stays(bound));
        }
        self.candidates.values.truncate(kept);
        self.bounds.truncate(kept);
    }
}

/// The scored terms that the index has, from the one that can add least.
fn ranked_terms<S: Source + ?Sized, C: BlockCursor>(plans: &[ScoredPlan<'_, S, C>]) -> Vec<RankedTerm<C>> {
    let mut terms = Vec::new();
    for (index, plan) in plans.iter().enumerate() {
        // The scorer's own margin for rounding covers the terms of one plan.
        let boost = plan.boost * (1.0 + 4.0 * plans.len() as f32 * f32::EPSILON);
        for &id in plan.examiner.scored_terms().iter().filter(|&&id| !plan.bound.lists.of(id).is_empty()) {
            let (lists, bound) =
                (plan.bound.lists.open_term(id).collect(), plan.scorer.bound(id).times(boost));
            terms.push(RankedTerm {
                plan: index,
                postings: plan.bound.lists.postings(id),
                lists,
                bound,
                with_lesser: bound.at(0, u32::MAX, 0),
            });
        }
    }
    terms.sort_by(|one, other| one.with_lesser.with_others.total_cmp(&other.with_lesser.with_others));
    for index in 1..terms.len() {
        terms[index].with_lesser = terms[index - 1].with_lesser.plus(terms[index].with_lesser);
    }
    terms
}
