//! Tantivy's `Weight` and `Scorer` over a matcher.

use std::ops::Range;
use std::sync::Arc;

use tantivy::query::{Explanation, Scorer, Weight};
use tantivy::{DocId, DocSet, Score, SeekDangerResult, SegmentReader, TERMINATED, TantivyError};

use super::Error;
use super::program::Program;
use super::segment::{Matcher, Purpose};
use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;
use crate::retrieval::score::Scoring;

/// The most witnesses that an explanation lists one by one.
const EXPLAINED: usize = 16;

/// What a candidate costs for each term, where a step of a term query costs 1. Tantivy's phrases say the same.
const COST_PER_TERM: u64 = 10;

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
        crate::retrieval::score::score(self, witnesses) as Score
    }
}

pub(super) struct IntervalWeight {
    pub(super) program: Arc<Program>,
    pub(super) scoring: Arc<dyn SharedScoring>,
    pub(super) scores_wanted: bool,
}

impl IntervalWeight {
    fn judge(
        &self,
        segment: &SegmentReader,
        boost: Score,
        scores_wanted: bool,
    ) -> Result<WitnessScorer, Error> {
        let purpose = if scores_wanted { Purpose::Witnesses } else { Purpose::Existence };
        let matcher = Matcher::open(&self.program, segment, purpose)?;
        Ok(WitnessScorer { matcher, scoring: scores_wanted.then(|| Arc::clone(&self.scoring)), boost })
    }

    /// A scorer that has yet to be moved to a document.
    fn lazy_scorer(&self, segment: &SegmentReader, boost: Score) -> Result<LazyScorer, Error> {
        let judge = self.judge(segment, boost, self.scores_wanted)?;
        Ok(LazyScorer { judge, terms: self.program.bindings.len(), current: None, ahead: 0..0 })
    }
}

impl Weight for IntervalWeight {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        if self.program.may_fail() {
            let mut hits = Vec::new();
            self.judge(segment, boost, self.scores_wanted)?.for_each(|hit| hits.push(hit))?;
            return Ok(Box::new(ListScorer { hits, next: 0 }));
        }
        let mut scorer = self.lazy_scorer(segment, boost)?;
        scorer.seek(0);
        Ok(Box::new(scorer))
    }

    fn scorer_danger(
        &self,
        segment: &SegmentReader,
        target: DocId,
        boost: Score,
    ) -> tantivy::Result<(SeekDangerResult, Box<dyn Scorer>)> {
        let mut scorer = if self.program.may_fail() {
            self.scorer(segment, boost)?
        } else {
            Box::new(self.lazy_scorer(segment, boost)?)
        };
        Ok((scorer.seek_danger(target), scorer))
    }

    fn count(&self, segment: &SegmentReader) -> tantivy::Result<u32> {
        Ok(Matcher::open(&self.program, segment, Purpose::Existence)?.count()?)
    }

    fn for_each(&self, segment: &SegmentReader, take: &mut dyn FnMut(DocId, Score)) -> tantivy::Result<()> {
        Ok(self.judge(segment, 1.0, self.scores_wanted)?.for_each(|hit| take(hit.document, hit.score))?)
    }

    fn for_each_pruning(
        &self,
        mut threshold: Score,
        segment: &SegmentReader,
        take: &mut dyn FnMut(DocId, Score) -> Score,
    ) -> tantivy::Result<()> {
        Ok(self.judge(segment, 1.0, self.scores_wanted)?.for_each(|hit| {
            if hit.score > threshold {
                threshold = take(hit.document, hit.score);
            }
        })?)
    }

    fn explain(&self, segment: &SegmentReader, document: DocId) -> tantivy::Result<Explanation> {
        let mut matcher = Matcher::open(&self.program, segment, Purpose::Hit(document))?;
        let witnesses = matcher.witnesses(document)?;
        if witnesses.is_bottom() {
            return Err(TantivyError::InvalidArgument(format!("Document #({document}) does not match")));
        }
        let description = format!("IntervalQuery({}: {})", self.program.field.name(), self.program.query);
        let mut explanation = Explanation::new_with_string(description, self.scoring.score(witnesses));
        let weight = |witness| self.scoring.weight_of(witness);
        for witness in witnesses.into_iter().take(EXPLAINED) {
            let description = format!("weight of the witness {witness}");
            explanation.add_detail(Explanation::new_with_string(description, weight(witness) as Score));
        }
        if witnesses.size() > EXPLAINED {
            let description = format!("weight of {} more witnesses", witnesses.size() - EXPLAINED);
            let rest: f64 = witnesses.into_iter().skip(EXPLAINED).map(weight).sum();
            explanation.add_detail(Explanation::new_with_string(description, rest as Score));
        }
        if witnesses.is_top() {
            explanation.add_context("the only witness is the empty interval, which has no weight".to_owned());
        }
        Ok(explanation)
    }
}

#[derive(Clone, Copy)]
struct ScoredMatch {
    document: DocId,
    score: Score,
}

impl ScoredMatch {
    #[inline]
    fn new(
        document: DocId,
        witnesses: DenseRef<'_, u32>,
        scoring: Option<&dyn SharedScoring>,
        boost: Score,
    ) -> Self {
        Self { document, score: scoring.map_or(boost, |scoring| boost * scoring.score(witnesses)) }
    }
}

/// Finds the matches, and scores them if there is a `scoring`.
struct WitnessScorer {
    matcher: Matcher,
    scoring: Option<Arc<dyn SharedScoring>>,
    boost: Score,
}

impl WitnessScorer {
    /// The first hit from the start of `wanted` on. It may miss those after its end.
    fn first_in(&mut self, wanted: Range<DocId>) -> Result<Option<ScoredMatch>, Error> {
        let found = self.matcher.first_in(wanted)?;
        Ok(found.map(|found| {
            ScoredMatch::new(found.document, found.witnesses, self.scoring.as_deref(), self.boost)
        }))
    }

    fn for_each(self, mut take: impl FnMut(ScoredMatch)) -> Result<(), Error> {
        let Self { matcher, scoring, boost } = self;
        matcher.for_each(|document, witnesses| {
            take(ScoredMatch::new(document, witnesses, scoring.as_deref(), boost))
        })
    }
}

const END: ScoredMatch = ScoredMatch { document: TERMINATED, score: 0.0 };
const CANNOT_FAIL: &str = "a program that may fail, but for a lack of memory, is given a ListScorer";

/// A target this near the last one continues a scan.
const NEAR: u32 = 16;

/// Evaluates only around the documents that it is moved to.
struct LazyScorer {
    judge: WitnessScorer,
    terms: usize,
    /// The last hit. After a miss of `seek_danger` it is stale, which that method's contract allows.
    current: Option<ScoredMatch>,
    /// The documents that `seek_danger` last had evaluated.
    ahead: Range<DocId>,
}

impl LazyScorer {
    /// The current document, unless it is before `target`.
    fn reached(&self, target: DocId) -> Option<DocId> {
        self.current.map(|hit| hit.document).filter(|&document| document >= target)
    }
}

impl DocSet for LazyScorer {
    fn advance(&mut self) -> DocId {
        self.seek((self.doc() + 1).min(TERMINATED))
    }

    fn seek(&mut self, target: DocId) -> DocId {
        self.reached(target).unwrap_or_else(|| {
            self.current
                .insert(self.judge.first_in(target..TERMINATED).expect(CANNOT_FAIL).unwrap_or(END))
                .document
        })
    }

    /// Looks at `target` alone, so that an intersection decodes no document which its other parts rule out. But while
    /// the targets come close together, it looks further and further ahead.
    fn seek_danger(&mut self, target: DocId) -> SeekDangerResult {
        if self.reached(target).is_none() {
            if target >= self.ahead.end {
                let span = if target - self.ahead.end < NEAR { 2 * self.ahead.len() as u32 } else { 0 };
                self.ahead = target..target.saturating_add(span.max(1));
            }
            self.current = self.judge.first_in(target..self.ahead.end).expect(CANNOT_FAIL).or(self.current);
        }
        match self.reached(target) {
            Some(next) if next == target && next != TERMINATED => SeekDangerResult::Found,
            Some(next) => SeekDangerResult::SeekLowerBound(next),
            None => SeekDangerResult::SeekLowerBound(self.judge.matcher.frontier()),
        }
    }

    fn doc(&self) -> DocId {
        self.current.map_or(0, |hit| hit.document)
    }

    fn size_hint(&self) -> u32 {
        self.judge.matcher.size_hint()
    }

    fn cost(&self) -> u64 {
        u64::from(self.size_hint()) * COST_PER_TERM * self.terms.max(1) as u64
    }
}

impl Scorer for LazyScorer {
    fn score(&mut self) -> Score {
        self.current.unwrap_or(END).score
    }
}

/// A segment's hits, found beforehand because a `DocSet` has no way to report an error.
struct ListScorer {
    hits: Vec<ScoredMatch>,
    next: usize,
}

impl ListScorer {
    fn current(&self) -> ScoredMatch {
        self.hits.get(self.next).copied().unwrap_or(END)
    }
}

impl DocSet for ListScorer {
    fn advance(&mut self) -> DocId {
        self.next = (self.next + 1).min(self.hits.len());
        self.doc()
    }

    fn seek(&mut self, target: DocId) -> DocId {
        self.next += self.hits[self.next..].iter().take_while(|hit| hit.document < target).count();
        self.doc()
    }

    fn doc(&self) -> DocId {
        self.current().document
    }

    fn size_hint(&self) -> u32 {
        self.hits.len() as u32
    }
}

impl Scorer for ListScorer {
    fn score(&mut self) -> Score {
        self.current().score
    }
}
