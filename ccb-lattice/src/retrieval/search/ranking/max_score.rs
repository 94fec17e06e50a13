//! Turtle and Flood's MaxScore, a window of documents at a time.
//!
//! The terms are ordered by the most that they can add. Those that together cannot pass the threshold are
//! *non-essential*: a document needs one of the others, so only the essential terms propose candidates. A candidate's
//! bound is then completed term by term from its frequencies, and it is dropped as soon as the terms that are left
//! cannot lift it over the threshold. Only the survivors have their positions read.

use std::ops::Range;

use super::{Collector, ScoredPlan};
use crate::retrieval::plan::TermId;
use crate::retrieval::score::{TermBound, UpperBound};
use crate::retrieval::source::{BlockChecker, BlockCursor, PostingList, SearchError, Source, Wanted};

/// Windows double from the first size to the last: small ones while the threshold rises fast.
const FIRST_WINDOW: u32 = 64;
const LAST_WINDOW: u32 = 4096;

/// Reading the frequencies of this many postings in a row costs as much as searching for one.
const PICK_COST: usize = 12;

/// Gives the first match from a document on. The documents that it is asked for never decrease.
pub(crate) type NextMatch<'a, E> = &'a mut dyn FnMut(u32) -> Result<Option<u32>, SearchError<E>>;

/// The buffers of ranking, which serve one search after another.
#[derive(Clone, Debug, Default)]
pub(crate) struct MaxScore {
    checker: BlockChecker,
    window: Range<u32>,
    /// The documents of the window that may still pass the threshold, in order.
    candidates: Vec<u32>,
    /// For each of them, the most that the terms seen so far add.
    bounds: Vec<UpperBound>,
    /// The postings of the term that was read last: documents, their frequencies, their norms, and what the term adds.
    documents: Vec<u32>,
    frequencies: Vec<u32>,
    norms: Vec<u32>,
    term_bounds: Vec<UpperBound>,
    /// Two tables by a document's place in the window. All their entries are the default between uses.
    frequency_table: Vec<u32>,
    bound_table: Vec<UpperBound>,
}

struct RankedTerm<C> {
    /// Which of the plans it belongs to.
    plan: usize,
    id: TermId,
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
        matches: Option<NextMatch<'_, C::Error>>,
        collector: &mut dyn Collector,
    ) -> Result<(), SearchError<C::Error>> {
        // An error may leave entries in the tables.
        self.rank_windows(plans, matches, collector).inspect_err(|_| *self = Self::default())
    }

    fn rank_windows<S: Source<Error = C::Error> + ?Sized, C: BlockCursor>(
        &mut self,
        plans: &mut [ScoredPlan<'_, S, C>],
        mut matches: Option<NextMatch<'_, C::Error>>,
        collector: &mut dyn Collector,
    ) -> Result<(), SearchError<C::Error>> {
        let Some(first) = plans.first() else { return Ok(()) };
        let (document_count, limits) =
            (first.bound.source.document_count(), first.evaluator.limits().clone());
        (self.checker.document_count, self.checker.backend) = (document_count, first.evaluator.backend());
        let table_size = self.bound_table.len().max(LAST_WINDOW.min(document_count) as usize);
        self.frequency_table.resize(table_size, 0);
        self.bound_table.resize(table_size, UpperBound::default());
        let (mut terms, mut size) = (ranked_terms(plans), FIRST_WINDOW);
        self.window = 0..0;
        loop {
            limits.check()?;
            let threshold = (collector.threshold() as f32).next_down();
            let mut non_essential = terms.partition_point(|term| term.with_lesser.alone <= threshold);
            if non_essential == terms.len() && threshold >= 0.0 {
                return Ok(());
            }
            let mut start = u32::MAX;
            if let Some(next_match) = &mut matches {
                (start, non_essential) = (next_match(self.window.end)?.unwrap_or(u32::MAX), terms.len());
            }
            for list in terms[non_essential..].iter_mut().flat_map(|term| &mut term.lists) {
                start = start.min(list.first_from(&self.checker, self.window.end)?);
            }
            if start >= document_count {
                return Ok(());
            }
            self.window = start..start.saturating_add(size).min(document_count);
            size = LAST_WINDOW.min(2 * size);
            let (lesser, essential) = terms.split_at_mut(non_essential);
            match &mut matches {
                Some(next_match) => self.propose_matches(*next_match)?,
                None => self.propose(plans, essential)?,
            }
            for term in lesser.iter_mut().rev() {
                self.retain(|bound| bound.with_others + term.with_lesser.with_others > threshold);
                self.complete(&plans[term.plan], term)?;
            }
            self.retain(|bound| bound.alone > threshold);
            for (&document, bound) in self.candidates.iter().zip(&self.bounds) {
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

    /// Makes the matches in the window the candidates.
    fn propose_matches<E>(&mut self, next_match: NextMatch<'_, E>) -> Result<(), SearchError<E>> {
        self.candidates.clear();
        let mut next = Some(self.window.start);
        while let Some(document) = next.filter(|&document| document < self.window.end) {
            self.candidates.push(document);
            next = next_match(document + 1)?;
        }
        self.bounds.clear();
        self.bounds.resize(self.candidates.len(), UpperBound::default());
        Ok(())
    }

    /// Makes the documents of the `essential` terms in the window the candidates.
    fn propose<S: Source<Error = C::Error> + ?Sized, C: BlockCursor>(
        &mut self,
        plans: &[ScoredPlan<'_, S, C>],
        essential: &mut [RankedTerm<C>],
    ) -> Result<(), SearchError<C::Error>> {
        let (window, is_one_list) =
            (self.window.clone(), matches!(essential, [term] if term.lists.len() == 1));
        let mut proposed = [0u64; (LAST_WINDOW / u64::BITS) as usize];
        for term in essential {
            let plan = &plans[term.plan];
            read(
                plan,
                term,
                &Wanted::All(window.clone()),
                &mut self.checker,
                &mut self.documents,
                &mut self.frequencies,
            )?;
            if term.lists.len() > 1 {
                self.sum_by_document();
            }
            self.bound_postings(plan, term.bound)?;
            if is_one_list {
                std::mem::swap(&mut self.candidates, &mut self.documents);
                std::mem::swap(&mut self.bounds, &mut self.term_bounds);
                return Ok(());
            }
            for (&document, &bound) in self.documents.iter().zip(&self.term_bounds) {
                let place = (document - window.start) as usize;
                self.bound_table[place] = self.bound_table[place].plus(bound);
                proposed[place / 64] |= 1 << (place % 64);
            }
        }
        self.candidates.clear();
        self.bounds.clear();
        for (base, mut bits) in (0..).step_by(64).zip(proposed) {
            while bits != 0 {
                let place = base + bits.trailing_zeros();
                self.candidates.push(window.start + place);
                self.bounds.push(std::mem::take(&mut self.bound_table[place as usize]));
                bits &= bits - 1;
            }
        }
        Ok(())
    }

    /// The words of a pattern are one term, so their postings in one document become one.
    fn sum_by_document(&mut self) {
        self.fill_frequency_table();
        let (table, start) = (&mut self.frequency_table, self.window.start);
        self.frequencies.clear();
        self.documents.retain(|document| {
            let frequency = std::mem::take(&mut table[(document - start) as usize]);
            self.frequencies.extend((frequency > 0).then_some(frequency));
            frequency > 0
        });
    }

    #[inline]
    fn fill_frequency_table(&mut self) {
        for (&document, &frequency) in self.documents.iter().zip(&self.frequencies) {
            let sum = &mut self.frequency_table[(document - self.window.start) as usize];
            *sum = sum.saturating_add(frequency);
        }
    }

    /// Adds what `term` may add to each candidate.
    fn complete<S: Source<Error = C::Error> + ?Sized, C: BlockCursor>(
        &mut self,
        plan: &ScoredPlan<'_, S, C>,
        term: &mut RankedTerm<C>,
    ) -> Result<(), SearchError<C::Error>> {
        let wanted = Wanted::These(&self.candidates);
        read(plan, term, &wanted, &mut self.checker, &mut self.documents, &mut self.frequencies)?;
        if self.documents.is_empty() {
            return Ok(());
        }
        self.fill_frequency_table();
        let (table, start) = (&mut self.frequency_table[..], self.window.start);
        self.frequencies.clear();
        self.frequencies.extend(self.candidates.iter().map(|document| table[(document - start) as usize]));
        self.documents.iter().for_each(|document| table[(document - start) as usize] = 0);
        self.documents.clone_from(&self.candidates);
        self.bound_postings(plan, term.bound)?;
        for ((bound, &term_bound), &frequency) in
            self.bounds.iter_mut().zip(&self.term_bounds).zip(&self.frequencies)
        {
            *bound =
                bound.plus(std::hint::select_unpredictable(frequency > 0, term_bound, UpperBound::default()));
        }
        Ok(())
    }

    /// Writes the `term_bounds` of the postings. The arithmetic has a loop of its own, which the compiler vectorizes.
    #[inline]
    fn bound_postings<S: Source<Error = C::Error> + ?Sized, C: BlockCursor>(
        &mut self,
        plan: &ScoredPlan<'_, S, C>,
        bound: TermBound,
    ) -> Result<(), SearchError<C::Error>> {
        let source = plan.bound.source;
        self.norms.resize(self.documents.len(), 0);
        for (norm, &document) in self.norms.iter_mut().zip(&self.documents) {
            *norm = source.norm(document).map_err(SearchError::Postings)?;
        }
        let postings = self.norms.iter().zip(&self.frequencies);
        self.term_bounds.clear();
        if bound.gains_from_pairs() {
            self.term_bounds.extend(postings.map(|(&norm, &frequency)| bound.at(norm, frequency)));
        } else {
            let alone = postings.map(|(&norm, &frequency)| bound.alone_at(norm, frequency));
            self.term_bounds.extend(alone.map(|alone| UpperBound { with_others: alone, alone }));
        }
        Ok(())
    }

    /// Keeps the candidates whose bound `stays`. Each is written back, and the end moves or not, so nothing branches.
    #[inline]
    fn retain(&mut self, stays: impl Fn(UpperBound) -> bool) {
        let (candidates, mut kept) = (&mut self.candidates[..], 0);
        let bounds = &mut self.bounds[..candidates.len()];
        for index in 0..candidates.len() {
            let bound = bounds[index];
            (candidates[kept], bounds[kept]) = (candidates[index], bound);
            kept += usize::from(stays(bound));
        }
        self.candidates.truncate(kept);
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
            terms.push(RankedTerm { plan: index, id, lists, bound, with_lesser: bound.at(0, u32::MAX) });
        }
    }
    terms.sort_by(|one, other| one.with_lesser.with_others.total_cmp(&other.with_lesser.with_others));
    for index in 1..terms.len() {
        terms[index].with_lesser = terms[index - 1].with_lesser.plus(terms[index].with_lesser);
    }
    terms
}

/// Writes the postings of each list of `term` in the `wanted` documents, and maybe in some between them.
#[inline]
fn read<S: Source<Error = C::Error> + ?Sized, C: BlockCursor>(
    plan: &ScoredPlan<'_, S, C>,
    term: &mut RankedTerm<C>,
    wanted: &Wanted<'_>,
    checker: &mut BlockChecker,
    documents: &mut Vec<u32>,
    frequencies: &mut Vec<u32>,
) -> Result<(), SearchError<C::Error>> {
    documents.clear();
    frequencies.clear();
    for (step, list) in plan.bound.lists.range(term.id).zip(&mut term.lists) {
        list.visit(checker, wanted, PICK_COST, |cursor, postings, run| {
            cursor.term_frequencies(postings, frequencies).map_err(SearchError::Postings)?;
            match run {
                &[only] => documents.push(only),
                _ => documents.extend_from_slice(run),
            }
            if documents.len() == frequencies.len() {
                Ok(true)
            } else {
                Err(SearchError::InvalidBlock(run[0]))
            }
        })?;
        plan.evaluator.limits().check_at_step(step)?;
    }
    Ok(())
}
