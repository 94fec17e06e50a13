//! Tantivy's `Weight` for an interval query.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use tantivy::query::{Explanation, Weight};
use tantivy::{
    COLLECT_BLOCK_BUFFER_LEN, DocId, DocSet, Score, SeekDangerResult, SegmentReader, TantivyError,
};

use super::program::Program;
use super::scorer::{LazyScorer, ListScorer, Scores};
use super::segment::{Needs, SegmentSearch};
use super::{Error, explanation};
use crate::retrieval::eval::Limits;
use crate::retrieval::search::matching::Detail;
use crate::retrieval::search::ranking::Collector;

/// The limits of a query's searches, and the error that ended one. The query's clones share it.
#[derive(Default)]
pub(super) struct Watch {
    pub(super) limits: Limits,
    error: Mutex<Option<Error>>,
    reports: AtomicUsize,
}

impl Watch {
    pub(super) fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// Keeps `error` unless there is an earlier one, and gives it as Tantivy's.
    pub(super) fn report(&self, error: Error) -> TantivyError {
        self.error.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert_with(|| error.clone());
        self.reports.fetch_add(1, Ordering::Relaxed);
        error.into()
    }

    /// Runs `search`, and fails if a scorer has reported an error meanwhile. A scorer cannot return one itself.
    pub(super) fn guard<T>(&self, search: impl FnOnce() -> tantivy::Result<T>) -> tantivy::Result<T> {
        let reports = self.reports.load(Ordering::Relaxed);
        let found = search()?;
        match &*self.error.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(error) if self.reports.load(Ordering::Relaxed) != reports => Err(error.clone().into()),
            _ => Ok(found),
        }
    }

    pub(super) fn take_error(&self) -> Option<Error> {
        self.error.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

pub(super) struct IntervalWeight {
    pub(super) program: Arc<Program>,
    pub(super) watch: Arc<Watch>,
    pub(super) scores: Scores,
}

impl IntervalWeight {
    fn open(&self, segment: &SegmentReader, scores: &Scores) -> Result<SegmentSearch, Error> {
        let detail =
            if matches!(scores, Scores::OfWitnesses(_)) { Detail::Positions } else { Detail::Presence };
        let needs = Needs { norms: matches!(scores, Scores::Relevance(_)), only_words: None };
        SegmentSearch::open(&self.program, segment, &self.watch.limits, detail, needs)
    }

    /// What `ask` makes of the search of `segment`. An error is also kept for the query.
    fn with_search<T>(
        &self,
        segment: &SegmentReader,
        scores: &Scores,
        ask: impl FnOnce(&mut SegmentSearch) -> Result<T, Error>,
    ) -> tantivy::Result<T> {
        self.open(segment, scores)
            .and_then(|mut search| ask(&mut search))
            .map_err(|error| self.watch.report(error))
    }

    /// A scorer that has yet to be moved to a document.
    fn lazy_scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<LazyScorer> {
        let search = self.open(segment, &self.scores).map_err(|error| self.watch.report(error))?;
        Ok(LazyScorer::new(
            search,
            self.scores.clone(),
            boost,
            self.program.bindings.len(),
            Arc::clone(&self.watch),
        ))
    }

    fn list_scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<ListScorer> {
        let mut list = ListScorer::default();
        self.for_each(segment, &mut |document, score| list.push(document, boost * score))?;
        Ok(list)
    }

    /// A scorer cannot return an error. So where one is to be expected and the caller has set no limits, which would
    /// have told it to ask for errors, the whole segment is searched beforehand.
    fn searches_beforehand(&self) -> bool {
        self.program.may_fail() && self.watch.limits.is_unlimited()
    }
}

impl Weight for IntervalWeight {
    fn scorer(
        &self,
        segment: &SegmentReader,
        boost: Score,
    ) -> tantivy::Result<Box<dyn tantivy::query::Scorer>> {
        if self.searches_beforehand() {
            return Ok(Box::new(self.list_scorer(segment, boost)?));
        }
        let mut scorer = self.lazy_scorer(segment, boost)?;
        scorer.seek(0);
        Ok(Box::new(scorer.unless_failed()?))
    }

    fn scorer_danger(
        &self,
        segment: &SegmentReader,
        target: DocId,
        boost: Score,
    ) -> tantivy::Result<(SeekDangerResult, Box<dyn tantivy::query::Scorer>)> {
        if self.searches_beforehand() {
            let mut scorer = self.list_scorer(segment, boost)?;
            return Ok((scorer.seek_danger(target), Box::new(scorer)));
        }
        let mut scorer = self.lazy_scorer(segment, boost)?;
        Ok((scorer.seek_danger(target), Box::new(scorer.unless_failed()?)))
    }

    fn count(&self, segment: &SegmentReader) -> tantivy::Result<u32> {
        self.with_search(segment, &Scores::None, SegmentSearch::count)
    }

    fn for_each(&self, segment: &SegmentReader, take: &mut dyn FnMut(DocId, Score)) -> tantivy::Result<()> {
        self.with_search(segment, &self.scores, |search| match &self.scores {
            Scores::None => search.for_each_match(|document, _| take(document, 1.0)),
            Scores::OfWitnesses(scoring) => {
                search.for_each_match(|document, witnesses| take(document, scoring.score(witnesses)))
            }
            Scores::Relevance(scorer) => {
                let mut next = 0;
                while let Some(document) = search.seek(next..u32::MAX)?.map(|found| found.document) {
                    take(document, search.ranker(scorer, 1.0).plan.score(document)?.unwrap_or(0.0) as Score);
                    next = document + 1;
                }
                Ok(())
            }
        })
    }

    fn for_each_no_score(
        &self,
        segment: &SegmentReader,
        take: &mut dyn FnMut(&[DocId]),
    ) -> tantivy::Result<()> {
        let (mut block, mut len) = ([0; COLLECT_BLOCK_BUFFER_LEN], 0);
        self.with_search(segment, &Scores::None, |search| {
            search.for_each_match(|document, _| {
                block[len] = document;
                len = (len + 1) % block.len();
                if len == 0 {
                    take(&block);
                }
            })
        })?;
        take(&block[..len]);
        Ok(())
    }

    fn for_each_pruning(
        &self,
        threshold: Score,
        segment: &SegmentReader,
        take: &mut dyn FnMut(DocId, Score) -> Score,
    ) -> tantivy::Result<()> {
        let mut collector = Pruning { threshold, take };
        match &self.scores {
            Scores::Relevance(scorer) => self.with_search(segment, &self.scores, |search| {
                Ok(search.ranker(scorer, 1.0).rank(&mut collector)?)
            }),
            _ => self.for_each(segment, &mut |document, score| collector.collect(document, score.into())),
        }
    }

    fn explain(&self, segment: &SegmentReader, document: DocId) -> tantivy::Result<Explanation> {
        let explanation = self.with_search(segment, &self.scores, |search| {
            if document >= segment.max_doc() {
                return Ok(None);
            }
            explanation::explain(&self.program, search, &self.scores, document)
        })?;
        explanation
            .ok_or_else(|| TantivyError::InvalidArgument(format!("Document #({document}) does not match")))
    }
}

/// Tantivy's collector of the best, which answers each hit with its new threshold.
pub(super) struct Pruning<'a> {
    pub(super) threshold: Score,
    pub(super) take: &'a mut dyn FnMut(DocId, Score) -> Score,
}

impl Collector for Pruning<'_> {
    #[inline]
    fn threshold(&self) -> f64 {
        self.threshold.into()
    }

    #[inline]
    fn collect(&mut self, document: DocId, score: f64) {
        if score as Score > self.threshold {
            self.threshold = (self.take)(document, score as Score);
        }
    }
}
