//! Tantivy's `Scorer` for an interval query, which other queries move from one document to another.

use std::ops::Range;
use std::sync::Arc;

use tantivy::{DocId, DocSet, Score, SeekDangerResult, TERMINATED, TantivyError};

use super::Error;
use super::segment::SegmentSearch;
use super::weight::Watch;
use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;
use crate::retrieval::score::{self, Scorer, Scoring};

/// What a candidate costs for each term, where a step of a term query costs 1. Tantivy's phrases say the same.
const COST_PER_TERM: u64 = 10;

/// A target this near the last one continues a scan.
const NEAR: u32 = 16;

/// A [`Scoring`] that takes one virtual call for a document, and not one for each witness.
///
/// It does not extend `Scoring`: an `Arc` of it would then be one too, and make a call for each witness after all.
pub(super) trait SharedScoring: Send + Sync {
    fn weight_of(&self, witness: Interval<u32>) -> f64;

    fn score(&self, witnesses: DenseRef<'_, u32>) -> Score;
}

impl<S: Scoring + Send + Sync> SharedScoring for S {
    fn weight_of(&self, witness: Interval<u32>) -> f64 {
        self.weight(witness.width() as u64)
    }

    fn score(&self, witnesses: DenseRef<'_, u32>) -> Score {
        score::score(self, witnesses) as Score
    }
}

/// How a search scores its matches.
#[derive(Clone)]
pub(super) enum Scores {
    /// Its collector wants none, so each is 1.
    None,
    OfWitnesses(Arc<dyn SharedScoring>),
    Relevance(Arc<Scorer>),
}

/// Evaluates only around the documents that it is moved to. After an error it has no further document, and the query
/// keeps the error.
pub(super) struct LazyScorer {
    search: SegmentSearch,
    scores: Scores,
    boost: Score,
    terms: usize,
    watch: Arc<Watch>,
    error: Option<TantivyError>,
    /// The last hit. After a miss of `seek_danger` it is stale, which that method's contract allows.
    current: Option<DocId>,
    /// The score of the current hit, without the boost. Relevance is worked out only if it is asked for.
    score: Option<Score>,
    /// The documents that `seek_danger` last had evaluated.
    ahead: Range<DocId>,
}

impl LazyScorer {
    pub(super) fn new(
        search: SegmentSearch,
        scores: Scores,
        boost: Score,
        terms: usize,
        watch: Arc<Watch>,
    ) -> Self {
        Self { search, scores, boost, terms, watch, error: None, current: None, score: None, ahead: 0..0 }
    }

    /// The error of its first move, which can still be returned.
    pub(super) fn unless_failed(mut self) -> tantivy::Result<Self> {
        self.error.take().map_or(Ok(self), Err)
    }

    /// The current document, unless it is before `target`.
    fn reached(&self, target: DocId) -> Option<DocId> {
        self.current.filter(|&document| document >= target)
    }

    /// Moves to the first hit from the start of `wanted` on, if it finds one. It may miss those after its end.
    fn move_to(&mut self, wanted: Range<DocId>) {
        match self.search.seek(wanted) {
            _ if self.error.is_some() => self.current = Some(TERMINATED),
            Ok(Some(found)) => {
                self.current = Some(found.document);
                self.score = match &self.scores {
                    Scores::None => Some(1.0),
                    Scores::OfWitnesses(scoring) => Some(scoring.score(found.witnesses)),
                    Scores::Relevance(_) => None,
                };
            }
            Ok(None) => {}
            Err(error) => {
                self.fail(error);
                self.current = Some(TERMINATED);
            }
        }
    }

    #[cold]
    fn fail(&mut self, error: Error) {
        self.error = Some(self.watch.report(error));
    }
}

impl DocSet for LazyScorer {
    fn advance(&mut self) -> DocId {
        self.seek((self.doc() + 1).min(TERMINATED))
    }

    fn seek(&mut self, target: DocId) -> DocId {
        if self.reached(target).is_none() {
            self.move_to(target..TERMINATED);
        }
        *self.current.insert(self.reached(target).unwrap_or(TERMINATED))
    }

    /// Looks at `target` alone, so that an intersection decodes no document which its other parts rule out. But while
    /// the targets come close together, it looks further and further ahead.
    fn seek_danger(&mut self, target: DocId) -> SeekDangerResult {
        if self.reached(target).is_none() {
            if target >= self.ahead.end {
                let span = if target - self.ahead.end < NEAR { 2 * self.ahead.len() as u32 } else { 0 };
                self.ahead = target..target.saturating_add(span.max(1));
            }
            self.move_to(target..self.ahead.end);
        }
        match self.reached(target) {
            Some(next) if next == target && next != TERMINATED => SeekDangerResult::Found,
            Some(next) => SeekDangerResult::SeekLowerBound(next),
            None => SeekDangerResult::SeekLowerBound(self.search.frontier()),
        }
    }

    fn doc(&self) -> DocId {
        self.current.unwrap_or(0)
    }

    fn size_hint(&self) -> u32 {
        self.search.size_hint()
    }

    fn cost(&self) -> u64 {
        u64::from(self.size_hint()) * COST_PER_TERM * self.terms.max(1) as u64
    }
}

impl tantivy::query::Scorer for LazyScorer {
    fn score(&mut self) -> Score {
        let Some(document) = self.current.filter(|&document| document != TERMINATED) else { return 0.0 };
        if let (None, Scores::Relevance(scorer)) = (self.score, &self.scores) {
            match self.search.ranker(scorer, 1.0).plan.score(document) {
                Ok(score) => self.score = score.map(|score| score as Score),
                Err(error) => self.fail(error.into()),
            }
        }
        self.boost * self.score.unwrap_or(0.0)
    }
}

/// A segment's hits, found beforehand because a `DocSet` has no way to report an error.
#[derive(Default)]
pub(super) struct ListScorer {
    documents: Vec<DocId>,
    scores: Vec<Score>,
    next: usize,
}

impl ListScorer {
    pub(super) fn push(&mut self, document: DocId, score: Score) {
        self.documents.push(document);
        self.scores.push(score);
    }
}

impl DocSet for ListScorer {
    fn advance(&mut self) -> DocId {
        self.next = (self.next + 1).min(self.documents.len());
        self.doc()
    }

    fn seek(&mut self, target: DocId) -> DocId {
        self.next += self.documents[self.next..].iter().take_while(|&&document| document < target).count();
        self.doc()
    }

    fn doc(&self) -> DocId {
        self.documents.get(self.next).copied().unwrap_or(TERMINATED)
    }

    fn size_hint(&self) -> u32 {
        self.documents.len() as u32
    }
}

impl tantivy::query::Scorer for ListScorer {
    fn score(&mut self) -> Score {
        self.scores.get(self.next).copied().unwrap_or(0.0)
    }
}
