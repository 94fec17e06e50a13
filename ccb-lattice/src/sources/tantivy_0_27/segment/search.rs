//! A query at work on one segment. It owns all that it uses, as Tantivy's scorers must.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use tantivy::{DocId, SegmentReader, TERMINATED};

use super::cursor::SegmentCursor;
use super::{Needs, SegmentSource};
use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Evaluator, Limits, Trace};
use crate::retrieval::plan::TermId;
use crate::retrieval::score::{Examiner, Scorer};
use crate::retrieval::search::Match;
use crate::retrieval::search::document::DocumentReader;
use crate::retrieval::search::matching::{Detail, MatchBuffers, Matcher, most_matches};
use crate::retrieval::search::passages::StretchCounts;
use crate::retrieval::search::ranking::{MaxScore, Ranker, ScoredPlan};
use crate::retrieval::source::{BoundPlan, Cached, CachedCursor, Source, TermLists};
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::program::Program;

/// Buffers that have grown beyond this are freed, and not kept for the next search.
const MOST_KEPT_BYTES: usize = 8 << 20;
const MOST_KEPT_BUFFERS: usize = 64;

type Segment = Cached<SegmentSource>;
type Cursor = CachedCursor<SegmentCursor>;

#[derive(Default)]
struct Buffers {
    matching: MatchBuffers,
    /// For single documents, while the other evaluator holds a batch of matches.
    evaluator: Evaluator,
    reader: DocumentReader<Cursor>,
    max_score: MaxScore,
}

/// The buffers of searches that have ended. Growing new ones takes longer than a search for rare words.
#[derive(Default)]
#[allow(clippy::vec_box, reason = "a search takes its buffers out, and they are large")]
pub(crate) struct BufferPool(Mutex<Vec<Box<Buffers>>>);

pub(crate) struct SegmentSearch {
    terms: SegmentTerms,
    /// `None` only while it is dropped.
    buffers: Option<Box<Buffers>>,
    detail: Detail,
    matcher: Option<Matcher<Cursor>>,
    examiner: Option<Box<Examiner>>,
}

/// A program's terms, looked up in a segment.
struct SegmentTerms {
    program: Arc<Program>,
    source: Segment,
    lists: TermLists<Cursor>,
}

impl SegmentTerms {
    #[inline]
    fn bound(&self) -> BoundPlan<'_, Segment, Cursor> {
        BoundPlan { source: &self.source, plan: &self.program.plan, lists: &self.lists, filter: None }
    }
}

#[inline]
fn held(buffers: &mut Option<Box<Buffers>>) -> &mut Buffers {
    buffers.as_mut().expect("the search is not dropped")
}

impl SegmentSearch {
    /// Looks the program's terms up. `detail` is what its matches will be asked for.
    pub(crate) fn open(
        program: &Arc<Program>,
        segment: &SegmentReader,
        limits: &Limits,
        detail: Detail,
        needs: Needs,
    ) -> Result<Self, Error> {
        let field = &program.field;
        let cached = field.cache.as_ref().and_then(|cache| cache.words_of(field, segment.segment_id()));
        let source = Cached::with_words(SegmentSource::open(program, segment, needs)?, cached);
        let mut terms = SegmentTerms { program: Arc::clone(program), source, lists: TermLists::default() };
        terms.lists.look_up(&terms.source, &program.plan, limits)?;
        let kept = field.shared.buffers.0.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let mut buffers = kept.unwrap_or_default();
        for evaluator in [&mut buffers.matching.evaluator, &mut buffers.evaluator] {
            evaluator.set_limits(limits.clone());
            evaluator.set_memory_limit(limits.memory.or(field.memory_limit));
        }
        Ok(Self { terms, buffers: Some(buffers), detail, matcher: None, examiner: None })
    }

    #[inline]
    fn matching(&mut self) -> (&mut Matcher<Cursor>, BoundPlan<'_, Segment, Cursor>, &mut MatchBuffers) {
        let (bound, buffers) = (self.terms.bound(), &mut held(&mut self.buffers).matching);
        (self.matcher.get_or_insert_with(|| Matcher::new(bound, buffers, self.detail)), bound, buffers)
    }

    /// No fewer than the matches.
    pub(crate) fn size_hint(&self) -> u32 {
        most_matches(self.terms.bound())
    }

    /// How many documents have `term`, deleted ones too.
    pub(crate) fn document_frequency(&mut self, term: TermId) -> Result<u32, Error> {
        let limits = held(&mut self.buffers).evaluator.limits();
        Ok(self.terms.lists.document_frequency(term, self.terms.source.document_count(), limits)?)
    }

    /// The first match from the start of `wanted` on. It may miss those after its end. Starts must not decrease.
    #[inline]
    pub(crate) fn seek(&mut self, wanted: Range<DocId>) -> Result<Option<Match<'_>>, Error> {
        let (matcher, bound, buffers) = self.matching();
        Ok(matcher.seek(bound, buffers, wanted)?.map(|_| matcher.current(buffers)))
    }

    /// After a miss, a document before which there is no further match, or `TERMINATED`.
    pub(crate) fn frontier(&self) -> DocId {
        let next = self.matcher.as_ref().map_or(0, Matcher::frontier);
        if next < self.terms.source.document_count() { next } else { TERMINATED }
    }

    #[inline]
    pub(crate) fn for_each_match(
        &mut self,
        mut visit: impl FnMut(DocId, DenseRef<'_, u32>),
    ) -> Result<(), Error> {
        let (matcher, bound, buffers) = self.matching();
        while let Some(found) = matcher.next(bound, buffers)? {
            visit(found.document, found.witnesses);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn for_each_witness(
        &mut self,
        visit: impl FnMut(DocId, Option<Interval<u32>>),
    ) -> Result<(), Error> {
        let (matcher, bound, buffers) = self.matching();
        Ok(matcher.for_each_witness(bound, buffers, visit)?)
    }

    pub(crate) fn count(&mut self) -> Result<u32, Error> {
        let (bound, buffers) = (self.terms.bound(), &mut held(&mut self.buffers).matching);
        Ok(Matcher::new(bound, buffers, Detail::Presence).count(bound, buffers)?)
    }

    /// It must have been opened with the field norms.
    pub(crate) fn count_stretches(&mut self, counts: &mut StretchCounts) -> Result<(), Error> {
        Ok(counts.add(self.terms.bound(), &mut held(&mut self.buffers).matching)?)
    }

    /// The witnesses of `document` with the words that made them, if it matches.
    pub(crate) fn trace(&mut self, document: DocId) -> Result<Option<Trace<'_>>, Error> {
        let Buffers { evaluator, reader, .. } = held(&mut self.buffers);
        Ok(reader.trace(self.terms.bound(), evaluator, document)?)
    }

    /// What scores its documents. It must have been opened with the field norms, unless only excerpts are asked for.
    #[inline]
    pub(crate) fn ranker<'a>(&'a mut self, scorer: &'a Scorer, boost: f32) -> Ranker<'a, Segment, Cursor> {
        let Buffers { matching, evaluator, reader, max_score } = held(&mut self.buffers);
        let examiner = self.examiner.get_or_insert_with(|| Box::new(self.terms.program.examiner().clone()));
        let plan = ScoredPlan { bound: self.terms.bound(), scorer, boost, reader, examiner, evaluator };
        Ranker { plan, buffers: matching, max_score }
    }
}

impl Drop for SegmentSearch {
    fn drop(&mut self) {
        let Some(mut buffers) = self.buffers.take() else { return };
        buffers.reader.close();
        let bytes = buffers.matching.allocated_bytes()
            + buffers.evaluator.allocated_bytes()
            + buffers.reader.allocated_bytes();
        let mut kept =
            self.terms.program.field.shared.buffers.0.lock().unwrap_or_else(PoisonError::into_inner);
        if bytes <= MOST_KEPT_BYTES && kept.len() < MOST_KEPT_BUFFERS && !std::thread::panicking() {
            kept.push(buffers);
        }
    }
}
