//! A guard around a query whose documents are excluded.
//!
//! Tantivy asks such a query about each candidate, even one that the query has already moved past. Its ranges and
//! phrases do not expect that, and panic in a debug build.

use tantivy::query::{EnableScoring, Explanation, Query, Scorer, Weight};
use tantivy::{DocId, DocSet, Score, SeekDangerResult, SegmentReader};

#[derive(Debug)]
pub(super) struct Excluded(pub(super) Box<dyn Query>);

impl Clone for Excluded {
    fn clone(&self) -> Self {
        Self(self.0.box_clone())
    }
}

impl Query for Excluded {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        Ok(Box::new(ExcludedWeight(self.0.weight(scoring)?)))
    }
}

struct ExcludedWeight(Box<dyn Weight>);

impl Weight for ExcludedWeight {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        let scorer = self.0.scorer(segment, boost)?;
        Ok(Box::new(ForwardOnly { next: scorer.doc(), scorer }))
    }

    fn explain(&self, segment: &SegmentReader, document: DocId) -> tantivy::Result<Explanation> {
        self.0.explain(segment, document)
    }
}

struct ForwardOnly {
    scorer: Box<dyn Scorer>,
    /// The scorer has ruled out the documents before this one.
    next: DocId,
}

impl DocSet for ForwardOnly {
    fn advance(&mut self) -> DocId {
        self.next = self.scorer.advance();
        self.next
    }

    fn seek(&mut self, target: DocId) -> DocId {
        self.next = self.scorer.seek(target);
        self.next
    }

    fn seek_danger(&mut self, target: DocId) -> SeekDangerResult {
        if target >= self.next {
            match self.scorer.seek_danger(target) {
                SeekDangerResult::Found => return SeekDangerResult::Found,
                SeekDangerResult::SeekLowerBound(next) => self.next = next,
            }
        }
        SeekDangerResult::SeekLowerBound(self.next)
    }

    fn doc(&self) -> DocId {
        self.scorer.doc()
    }

    fn size_hint(&self) -> u32 {
        self.scorer.size_hint()
    }
}

impl Scorer for ForwardOnly {
    fn score(&mut self) -> Score {
        self.scorer.score()
    }
}
