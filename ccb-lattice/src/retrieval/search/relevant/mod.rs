//! Ranking a collection by BM25 with proximity.

mod positions;
mod prospects;
mod summaries;

use self::positions::DocumentPositions;
pub(crate) use self::prospects::Prospects;
use self::summaries::ListSummaries;
pub(crate) use self::summaries::Summaries;
use super::best::Best;
use super::cursors::seek;
use super::expansion::Expanded;
use super::gather::Detail;
use super::{Engine, Hit, Matches, Postings, SearchError};
use crate::retrieval::plan::{Plan, Requirement, TermId};
use crate::retrieval::score::{Bm25Scorer, Examiner, Explanation, Statistics, scored_terms};
use crate::retrieval::snippet::{Excerpt, SnippetOptions};

impl Engine {
    /// The statistics of `postings` for `plan`. Deleted documents count, as they do in [`Postings::frequency`].
    ///
    /// A word takes one look-up, and an expansion a pass over the documents of its words.
    ///
    /// # Errors
    /// If the index cannot be read, or has a word in more documents than it has.
    pub fn statistics<P: Postings>(
        &self,
        postings: &P,
        plan: &Plan,
    ) -> Result<Statistics, SearchError<P::Error>> {
        let mut lists = Expanded::new(postings, plan, |name| name.open(postings))?;
        let mut frequencies = vec![0; plan.terms().len()];
        for term in scored_terms(plan) {
            frequencies[term.index()] = holders(postings, lists.of_mut(term))?;
        }
        let words = postings.words().map_err(SearchError::Postings)?;
        Statistics::new(plan, postings.documents().into(), words, |term| frequencies[term.index()].into())
            .map_err(SearchError::Statistics)
    }

    /// Up to `count` matching documents with the highest [`Bm25`](crate::relevance::Bm25) scores, the best first. Of
    /// equals, the earlier is better. `scorer` must be for the same plan.
    ///
    /// The result is that of scoring every match. But a document is examined only if a bound from its length and
    /// frequencies can reach the best so far, and in a union the frequent words soon stop proposing documents.
    ///
    /// ```
    /// use ccb_lattice::memory::MemoryIndex;
    /// use ccb_lattice::query::Plan;
    /// use ccb_lattice::relevance::Bm25;
    /// use ccb_lattice::search::Engine;
    ///
    /// let mut index = MemoryIndex::new();
    /// for text in ["hot soup in a pot", "soup in a hot pot", "hot tea"] {
    ///     index.add_text(text)?;
    /// }
    /// let (plan, mut engine) = (Plan::new(&"hot OR pot".parse()?)?, Engine::new());
    /// let scorer = Bm25::default().scorer(&plan, &engine.statistics(&index, &plan)?)?;
    /// let best = engine.most_relevant(&index, &plan, &scorer, 10)?;
    /// assert_eq!(best.iter().map(|hit| hit.document).collect::<Vec<_>>(), [1, 0, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`count`](Self::count).
    pub fn most_relevant<P: Postings>(
        &mut self,
        postings: &P,
        plan: &Plan,
        scorer: &Bm25Scorer,
        count: usize,
    ) -> Result<Vec<Hit>, SearchError<P::Error>> {
        let scored = scored_terms(plan);
        let matches = if needs_one_of(&plan.requirement(), &scored) {
            None
        } else {
            Some(self.matching(postings, plan)?)
        };
        let mut prospects =
            Prospects::new(ListSummaries::open(postings, plan)?, scorer, &scored, matches.as_deref());
        let (mut positions, mut best) = (DocumentPositions::open(postings, plan)?, Best::new(count));
        let mut examiner = Examiner::new(plan);
        while let Some(window) = prospects.next_window(best.threshold())? {
            for prospect in window {
                if prospect.bound() > best.threshold()
                    && let Some(evidence) =
                        positions.examine(prospect.document, &mut examiner, &mut self.evaluator)?
                {
                    best.offer(Hit {
                        document: prospect.document,
                        score: scorer.score(prospect.length, evidence),
                    });
                }
            }
        }
        Ok(best.into_sorted())
    }

    fn matching<P: Postings>(
        &mut self,
        postings: &P,
        plan: &Plan,
    ) -> Result<Vec<u32>, SearchError<P::Error>> {
        let mut matches = Matches::new(postings, plan, &mut self.evaluator, Detail::Presence)?;
        let mut documents = Vec::new();
        while let Some(found) = matches.next_match()? {
            documents.push(found.document);
        }
        Ok(documents)
    }

    /// Why `document` has its score, or `None` if it does not match.
    ///
    /// # Errors
    /// If the index has no such document, and as for [`count`](Self::count).
    pub fn explain<P: Postings>(
        &mut self,
        postings: &P,
        plan: &Plan,
        scorer: &Bm25Scorer,
        document: u32,
    ) -> Result<Option<Explanation>, SearchError<P::Error>> {
        let mut examiner = Examiner::new(plan);
        let evidence =
            DocumentPositions::open(postings, plan)?.examine(document, &mut examiner, &mut self.evaluator)?;
        let length = postings.length(document).map_err(SearchError::Postings)?;
        Ok(evidence.map(|evidence| scorer.explain(length, evidence)))
    }

    /// Up to `count` passages of `document` that show the most of the query in the least text, best first.
    ///
    /// They are those of [`Examiner::excerpts`], and [`Snippet::all`](crate::relevance::Snippet::all) finds their text.
    ///
    /// # Errors
    /// As for [`explain`](Self::explain).
    pub fn excerpts<P: Postings>(
        &mut self,
        postings: &P,
        plan: &Plan,
        scorer: &Bm25Scorer,
        document: u32,
        count: usize,
        options: SnippetOptions,
    ) -> Result<Vec<Excerpt>, SearchError<P::Error>> {
        let mut examiner = Examiner::new(plan);
        DocumentPositions::open(postings, plan)?.examine(document, &mut examiner, &mut self.evaluator)?;
        Ok(examiner.excerpts(count, options, Some(scorer)))
    }
}

/// Whether the requirement is just that a document have one of the `scored` terms.
pub(crate) fn needs_one_of(requirement: &Requirement, scored: &[TermId]) -> bool {
    let mut scored = scored.to_vec();
    scored.sort_unstable();
    let is_scored =
        |part: &Requirement| matches!(part, Requirement::Term(term) if scored.binary_search(term).is_ok());
    match requirement {
        Requirement::Any(parts) => parts.iter().all(is_scored),
        part => is_scored(part),
    }
}

/// How many documents are in any of `lists`.
fn holders<P: Postings>(postings: &P, lists: &mut [P::List<'_>]) -> Result<u32, SearchError<P::Error>> {
    if lists.len() < 2 {
        return Ok(lists.first().map_or(0, |list| postings.frequency(list)));
    }
    let mut held = vec![0u64; postings.documents().div_ceil(u64::BITS) as usize];
    for list in lists {
        let mut document = seek(postings, list, 0)?;
        while document != u32::MAX {
            held[(document / u64::BITS) as usize] |= 1 << (document % u64::BITS);
            document = seek(postings, list, document + 1)?;
        }
    }
    Ok(held.iter().map(|bits| bits.count_ones()).sum())
}
