//! Finding the matches of a plan in an index, a batch of documents at a time.
//!
//! Where all lists are lent, the index's own frames are the batches. Otherwise the [`Decoder`] finds the candidates
//! from document numbers alone, and packs their positions.

mod candidates;
mod decoder;

use std::ops::Range;

use self::decoder::{Decoder, DecoderBuffers};
use super::Match;
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Batch, Evaluator, Layer, for_each_interval};
use crate::retrieval::plan::{Plan, Term};
use crate::retrieval::source::{BlockCursor, BoundPlan, SearchError, Source};

/// What is read of a word in a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Positions,
    /// Only whether it is there, if that tells whether the document matches. Its witnesses then mean nothing.
    Presence,
}

impl Detail {
    /// No less than it takes to tell whether a document matches `plan`.
    fn for_plan(self, plan: &Plan) -> Self {
        let has_regions = || plan.terms().iter().any(|term| matches!(term, Term::Region(_)));
        if self == Self::Positions || plan.root.needs_positions() || has_regions() {
            Self::Positions
        } else {
            self
        }
    }
}

/// The memory that matching reuses from one search to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct MatchBuffers {
    pub(crate) evaluator: Evaluator,
    decoder: DecoderBuffers,
}

impl MatchBuffers {
    /// Roughly the memory that it holds.
    #[allow(dead_code, reason = "sources that are behind features use it")]
    pub(crate) fn allocated_bytes(&self) -> usize {
        self.evaluator.allocated_bytes() + self.decoder.allocated_bytes()
    }
}

/// One pass over the matches, in the order of the documents. Each method takes the same plan and buffers.
///
/// It borrows nothing, so that Tantivy's scorers, which must own all that they use, can hold one.
#[derive(Debug)]
pub(crate) struct Matcher<C> {
    /// `None` if all lists are lent.
    decoder: Option<Decoder<C>>,
    /// The first document that is neither evaluated nor ruled out.
    next_document: u32,
    /// The document in slot 0 of the batch that was evaluated last.
    first_document: u32,
    /// The first of that batch's matches that is not passed.
    next_match: usize,
}

impl<C: BlockCursor> Matcher<C> {
    #[inline]
    pub(crate) fn new<S: Source<Error = C::Error> + ?Sized>(
        bound: BoundPlan<'_, S, C>,
        buffers: &mut MatchBuffers,
        detail: Detail,
    ) -> Self {
        let BoundPlan { source, plan, lists, .. } = bound;
        buffers.evaluator.forget_matches();
        let is_all_lent = lists.layout(source.document_count()).is_some_and(|layout| {
            lists.terms().all(|term| lists.lent(term, layout) == lists.range(term).len())
                && (!layout.lengths.is_empty() || !plan.needs_length())
        });
        let decoder = (!is_all_lent).then(|| Decoder::new(bound, buffers, detail.for_plan(plan)));
        Self { decoder, next_document: 0, first_document: 0, next_match: 0 }
    }

    /// No document before this one matches, but for those that were evaluated.
    #[allow(dead_code, reason = "sources that are behind features use it")]
    pub(crate) fn frontier(&self) -> u32 {
        self.next_document
    }

    /// Evaluates the next batch that starts in `wanted`, if there is one. After an error there is none.
    #[inline(never)]
    fn evaluate<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        buffers: &mut MatchBuffers,
        wanted: Range<u32>,
    ) -> Result<Option<Batch<'static>>, SearchError<C::Error>> {
        let (end, next) = (wanted.end.min(bound.source.document_count()), &mut self.next_document);
        *next = wanted.start.max(*next);
        buffers.evaluator.forget_matches();
        self.next_match = 0;
        let outcome = match &mut self.decoder {
            _ if *next >= end => Ok(None),
            Some(decoder) => decoder.evaluate(bound, buffers, next, end),
            None => evaluate_lent(bound, &mut buffers.evaluator, *next..end),
        };
        match outcome {
            Ok(Some(Evaluated { first_document, batch })) => {
                (self.first_document, *next) = (first_document, first_document + batch.slots().end);
                Ok(Some(batch))
            }
            Ok(None) => Ok(None),
            Err(error) => {
                *next = u32::MAX;
                Err(error)
            }
        }
    }

    /// Moves to the first match from the start of `wanted` on, and returns its document. It may miss those after the
    /// end. Starts must not decrease.
    #[inline]
    pub(crate) fn seek<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        buffers: &mut MatchBuffers,
        wanted: Range<u32>,
    ) -> Result<Option<u32>, SearchError<C::Error>> {
        loop {
            while self.next_match < buffers.evaluator.matches() {
                let document = self.first_document + buffers.evaluator.found_slot(self.next_match);
                if document >= wanted.start && bound.accepts(document) {
                    return Ok(Some(document));
                }
                self.next_match += 1;
            }
            let Some(batch) = self.evaluate(bound, buffers, wanted.clone())? else { return Ok(None) };
            buffers.evaluator.split(&batch);
        }
    }

    /// The match that [`seek`](Self::seek) has just found.
    #[inline]
    pub(crate) fn current<'b>(&self, buffers: &'b MatchBuffers) -> Match<'b> {
        let (slot, witnesses) = buffers.evaluator.found(self.next_match);
        Match { document: self.first_document + slot, witnesses }
    }

    /// Returns the next match, and passes it.
    #[inline]
    pub(crate) fn next<'b, S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        buffers: &'b mut MatchBuffers,
    ) -> Result<Option<Match<'b>>, SearchError<C::Error>> {
        let found = self.seek(bound, buffers, 0..u32::MAX)?.map(|_| self.current(buffers));
        self.next_match += 1;
        Ok(found)
    }

    /// Visits each witness of the matches that are left. It never cuts a batch into its documents.
    #[inline]
    pub(crate) fn for_each_witness<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        buffers: &mut MatchBuffers,
        mut visit: impl FnMut(u32, Option<Interval<u32>>),
    ) -> Result<(), SearchError<C::Error>> {
        // A filter is the caller's code, and is asked once for a document and not for each witness.
        while (self.next_match < buffers.evaluator.matches() || bound.filter.is_some())
            && let Some(found) = self.next(bound, buffers)?
        {
            for_each_interval(found.witnesses, |witness| visit(found.document, witness));
        }
        while self.next_document < bound.source.document_count()
            && let Some(batch) = self.evaluate(bound, buffers, 0..u32::MAX)?
        {
            let first = self.first_document;
            buffers.evaluator.visit(&batch, |slot, witness| {
                if bound.source.is_live(first + slot) {
                    visit(first + slot, witness);
                }
            });
        }
        Ok(())
    }

    /// How many matches there are. None must have been taken.
    pub(crate) fn count<S: Source<Error = C::Error> + ?Sized>(
        mut self,
        bound: BoundPlan<'_, S, C>,
        buffers: &mut MatchBuffers,
    ) -> Result<u32, SearchError<C::Error>> {
        let mut count = 0;
        while let Some(batch) = self.evaluate(bound, buffers, 0..u32::MAX)? {
            let evaluator = &mut buffers.evaluator;
            evaluator.split(&batch);
            let documents =
                (0..evaluator.matches()).map(|index| self.first_document + evaluator.found_slot(index));
            count += documents.filter(|&document| bound.accepts(document)).count() as u32;
        }
        Ok(count)
    }
}

/// A batch whose witnesses the evaluator holds.
struct Evaluated {
    /// The document in slot 0.
    first_document: u32,
    batch: Batch<'static>,
}

/// Evaluates the first of `documents` in the frame that the index keeps them in.
#[inline]
fn evaluate_lent<S: Source + ?Sized, C: BlockCursor>(
    BoundPlan { source, plan, lists, .. }: BoundPlan<'_, S, C>,
    evaluator: &mut Evaluator,
    documents: Range<u32>,
) -> Result<Option<Evaluated>, SearchError<C::Error>> {
    let Some(layout) = lists.layout(source.document_count()) else { return Ok(None) };
    let index = layout.frame_of(documents.start);
    let frame = layout.frames()[index];
    let documents = documents.start..documents.end.min(frame.end);
    let lengths = layout.lengths.get(frame.first as usize..).unwrap_or_default();
    let batch = frame.batch(documents.clone(), lengths, layout.words_in(index, &documents));
    let batch = evaluator.evaluate(plan, batch, |term| lent_layers(lists.of(term), index))?;
    Ok(Some(Evaluated { first_document: frame.first, batch: batch.detached() }))
}

/// What some lent lists have in the frame of this index.
#[inline]
fn lent_layers<C: BlockCursor>(lists: &[C], frame: usize) -> impl Iterator<Item = Layer<'_>> {
    let packed = lists.iter().filter_map(C::packed);
    packed.flat_map(move |packed| packed.list.layers_in(frame)).map(|layer| layer.view().into())
}

/// No fewer than the documents that match, from the frequencies of the lists alone.
#[allow(dead_code, reason = "sources that are behind features use it")]
pub(crate) fn most_matches<S: Source + ?Sized, C: BlockCursor>(bound: BoundPlan<'_, S, C>) -> u32 {
    let cost = candidates::cost(bound.plan.cached_requirement(), &|term| Some(bound.lists.postings(term)));
    cost.unwrap_or(u64::MAX).min(bound.source.document_count().into()) as u32
}
