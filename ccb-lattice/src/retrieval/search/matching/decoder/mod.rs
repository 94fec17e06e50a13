//! From the blocks of an index to batches for the evaluator.
//!
//! Three stretches of documents are at work, each inside the one before:
//!
//! - The *window* is the stretch whose candidates are known.
//! - A *frame* is one position space. Where some lists are lent it is the index's own, and may pass the window.
//! - A *batch* is as far as all lists are read. Reading pauses there so that the positions stay in the CPU's cache.
//!
//! A list may hand over documents that are no candidates, where reading through is cheaper than picking. Such a
//! document lacks a term that the plan needs, and with fewer of its positions it still does, so it cannot match.

mod term;
mod window;

use std::ops::Range;

use smallvec::SmallVec;

use super::candidates::Candidates;
use super::{Detail, Evaluated, MatchBuffers, lent_layers};
use crate::algebra::dense::Workspace;
use crate::retrieval::eval::{Batch, Limits, RunError};
use crate::retrieval::plan::TermId;
use crate::retrieval::source::{
    BlockChecker, BlockCursor, BoundPlan, Frame, Layout, PostingList, SearchError, Source, TermPositions,
};

/// A frame has room for documents of 8,191 words, until longer ones are met.
const LEAST_SHIFT: u32 = 14;

/// A lent term helps to find candidates only if the decoded lists have this many times its postings.
const LENT_ADVANTAGE: u64 = 4;

#[derive(Clone, Debug, Default)]
pub(super) struct DecoderBuffers {
    candidates: Candidates,
    terms: Vec<DecodedTerm>,
    checker: BlockChecker,
    workspace: Workspace<u32>,
    /// If the plan needs them, those of the first candidates of the window.
    candidate_lengths: Vec<u32>,
    /// The same by slot, with 0 for a document that is no candidate.
    slot_lengths: Vec<u32>,
    /// The candidates that the deferred term was found in.
    found: Vec<u32>,
}

impl DecoderBuffers {
    pub(super) fn allocated_bytes(&self) -> usize {
        let terms = self.terms.iter().map(|term| size_of::<DecodedTerm>() + term.positions.allocated_bytes());
        terms.sum::<usize>()
            + self.workspace.allocated_bytes()
            + self.slot_lengths.capacity() * size_of::<u32>()
    }
}

#[derive(Clone, Debug, Default)]
struct DecodedTerm {
    positions: TermPositions,
    /// How many of its lists are lent, in the index's own frames.
    lent: usize,
    /// Its positions for each document, in what was read last.
    term_frequency: usize,
    /// Its lists that have paused: the index of each, in order.
    paused: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Decoder<C> {
    /// Two passes over each list. The first finds candidates, and is opened when it is first needed.
    for_documents: Vec<PostingList<C>>,
    for_positions: Vec<PostingList<C>>,
    detail: Detail,
    needs_length: bool,
    window: Window,
    frame: Frame,
    /// Which of the index's own frames that is, if any.
    lent_frame: Option<usize>,
    /// The bits of the positions and lengths that were met in the frame.
    bits: u32,
    /// The document after the batch.
    batch_end: u32,
    /// Whether finding candidates could not save any reading.
    has_nothing_to_pick: bool,
    /// Whether it may be left out. Lengths and regions can be costly, and are read for candidates only.
    may_read_through: bool,
    /// The terms that [`leapfrog`](Self::leapfrog) intersects, if it finds the candidates.
    conjunction: Option<SmallVec<[TermId; 4]>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Window {
    end: u32,
    /// The first document after it that may match.
    resume: u32,
    /// If not, all its documents are read.
    has_candidates: bool,
    /// The deferred term has been read for the candidates before this document.
    filtered: u32,
    /// How many postings were read in it, and in how many runs.
    postings: usize,
    runs: usize,
}

impl<C: BlockCursor> Decoder<C> {
    #[inline(never)]
    pub(super) fn new<S: Source<Error = C::Error> + ?Sized>(
        bound: BoundPlan<'_, S, C>,
        MatchBuffers { evaluator, decoder: buffers }: &mut MatchBuffers,
        detail: Detail,
    ) -> Self {
        let (lists, document_count) = (bound.lists, bound.source.document_count());
        (buffers.checker.document_count, buffers.checker.backend) = (document_count, evaluator.backend());
        buffers.workspace.backend = evaluator.backend();
        buffers.workspace.interrupt.arm(&evaluator.limits().stop);
        let (layout, mut decoded_postings) = (lists.layout(document_count), 0);
        for term in lists.terms() {
            if term.index() == buffers.terms.len() {
                buffers.terms.push(DecodedTerm::default());
            }
            let decoded = &mut buffers.terms[term.index()];
            decoded.positions.clear();
            decoded.paused.clear();
            (decoded.lent, decoded.term_frequency) = (layout.map_or(0, |layout| lists.lent(term, layout)), 1);
            let frequencies = lists.of(term)[decoded.lent..].iter().map(C::document_frequency);
            decoded_postings += frequencies.map(u64::from).sum::<u64>();
        }
        let (terms, candidates) = (&buffers.terms, &mut buffers.candidates);
        candidates.start(bound.plan.cached_requirement(), lists, document_count, |term| {
            let postings = lists.postings(term);
            (terms[term.index()].lent == 0 || postings * LENT_ADVANTAGE < decoded_postings)
                .then_some(postings)
        });
        let (needs_length, requirement) = (bound.plan.needs_length(), bound.plan.cached_requirement());
        let may_read_through = !needs_length && !lists.terms().any(|term| bound.is_region(term));
        let is_all_read = |term: TermId| {
            terms[term.index()].lent == lists.range(term).len() || candidates.include_all_of(term)
        };
        let has_nothing_to_pick = lists.terms().all(is_all_read);
        let conjunction = (C::IS_BY_DOCUMENT && layout.is_none() && may_read_through)
            .then(|| candidates.conjunction(requirement))
            .flatten()
            .filter(|terms| terms.iter().all(|&term| lists.range(term).len() == 1));
        candidates.defer_last_filter(requirement, document_count, |term| {
            conjunction.is_none()
                && may_read_through
                && lists.range(term).len() == 1
                && terms[term.index()].lent == 0
        });
        Self {
            for_documents: Vec::new(),
            for_positions: Vec::new(),
            detail,
            needs_length,
            window: Window::default(),
            frame: Frame::default(),
            lent_frame: None,
            bits: 0,
            batch_end: 0,
            has_nothing_to_pick,
            may_read_through,
            conjunction,
        }
    }

    /// Evaluates the next batch that starts from `next` on and before `end`. It moves `next` past what it rules out.
    pub(super) fn evaluate<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        MatchBuffers { evaluator, decoder: buffers }: &mut MatchBuffers,
        next: &mut u32,
        end: u32,
    ) -> Result<Option<Evaluated>, SearchError<C::Error>> {
        loop {
            if *next >= self.window.end {
                *next = self.window.resume.max(*next);
            } else if self.window.has_candidates {
                let first = buffers.candidates.documents.get(buffers.candidates_in(*next..u32::MAX).start);
                *next = first.copied().unwrap_or(self.window.resume);
            }
            if *next >= end {
                return Ok(None);
            }
            if *next < self.window.end {
                break;
            }
            evaluator.limits().check()?;
            self.open_window(bound, buffers, evaluator.limits(), *next..end)?;
            buffers.workspace.interrupt.outcome().map_err(RunError::from)?;
        }
        let layout = bound.lists.layout(bound.source.document_count());
        if *next >= self.batch_end {
            self.read_batch(bound, buffers, evaluator.limits(), layout, *next)?;
            buffers.workspace.interrupt.outcome().map_err(RunError::from)?;
        }
        let (frame, documents) = (self.frame, *next..self.batch_end);
        let mut batch = frame.batch(documents.clone(), &buffers.slot_lengths, 0);
        if let Some((layout, index)) = layout.zip(self.lent_frame) {
            batch.words = layout.words_in(index, &documents);
        } else {
            if self.window.has_candidates {
                batch.documents = buffers.candidates_in(documents).len() as u32;
            }
            let read: usize =
                bound.lists.terms().map(|term| buffers.terms[term.index()].positions.len()).sum();
            // Most documents are much shorter than the longest.
            batch.words = (read as u64).max(u64::from(batch.documents) * u64::from(self.bits / 8));
        }
        let batch = evaluator.evaluate(bound.plan, batch, |term| {
            let DecodedTerm { positions, lent, .. } = &buffers.terms[term.index()];
            let lent = &bound.lists.of(term)[..self.lent_frame.map_or(0, |_| *lent)];
            lent_layers(lent, self.lent_frame.unwrap_or(0)).chain(positions.layers())
        })?;
        Ok(Some(Evaluated { first_document: frame.first, batch: batch.detached() }))
    }

    /// Reads all lists from `start` on, as far as one batch goes.
    fn read_batch<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        buffers: &mut DecoderBuffers,
        limits: &Limits,
        layout: Option<&Layout>,
        start: u32,
    ) -> Result<(), SearchError<C::Error>> {
        let term_count = bound.plan.terms().len();
        buffers.terms[..term_count].iter_mut().for_each(|term| term.positions.drop_before(self.frame, start));
        if start >= self.frame.end {
            self.lent_frame = layout.map(|layout| layout.frame_of(start));
            self.frame = match layout.zip(self.lent_frame) {
                Some((layout, index)) => layout.frames()[index],
                None => self.frame_from(start),
            };
            self.bits = 0;
        }
        if self.for_positions.is_empty() {
            self.for_positions = bound.lists.open();
        }
        let end = loop {
            let mut end = self.window.end.min(self.frame.end);
            let deferred = buffers.candidates.deferred;
            for term in deferred.into_iter().chain(bound.lists.terms().filter(|&term| Some(term) != deferred))
            {
                end = self.read_term(bound, buffers, limits, term, start..end)?;
                limits.check_at_step(term.index())?;
            }
            if self.needs_length {
                self.read_lengths(bound, buffers, limits, start..end)?;
            }
            match self.first_misfit(buffers, term_count, start..end) {
                None => break end,
                Some(document) if document > start => break document,
                // The first document is too long for the frame. In a new one, lent lists have to be read too.
                Some(_) => {
                    buffers.terms[..term_count].iter_mut().for_each(|term| term.positions.unpack(self.frame));
                    (self.frame, self.lent_frame) = (self.frame_from(start), None);
                }
            }
        };
        for DecodedTerm { positions, .. } in &mut buffers.terms[..term_count] {
            positions.finish(self.frame, end, &mut buffers.workspace);
        }
        if self.needs_length {
            let candidates = buffers.candidates_in(start..end);
            buffers.slot_lengths.truncate((start - self.frame.first) as usize);
            buffers.slot_lengths.resize((end - self.frame.first) as usize, 0);
            for index in candidates {
                let slot = buffers.candidates.documents[index] - self.frame.first;
                buffers.slot_lengths[slot as usize] = buffers.candidate_lengths[index];
            }
        }
        self.batch_end = end;
        Ok(())
    }

    /// A frame with room for documents twice as long as those that were met in the last.
    fn frame_from(&self, start: u32) -> Frame {
        let least_shift = LEAST_SHIFT.max(Batch::shift_for(self.bits.saturating_mul(2)));
        Frame::for_documents(start..self.window.end, least_shift)
    }

    /// Sees that the lengths of the candidates in `documents` are known, and that no position lies past them.
    fn read_lengths<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        buffers: &mut DecoderBuffers,
        limits: &Limits,
        documents: Range<u32>,
    ) -> Result<(), SearchError<C::Error>> {
        let wanted = buffers.candidates_in(documents);
        let DecoderBuffers { candidates, candidate_lengths: lengths, terms, workspace, .. } = buffers;
        let known = wanted.start.max(lengths.len());
        lengths.resize(known.max(wanted.end), 0);
        let (fresh, lengths) = (&candidates.documents[known..lengths.len()], &mut lengths[known..]);
        for term in bound.lists.terms() {
            let DecodedTerm { positions, lent, .. } = &mut terms[term.index()];
            positions.raise_lengths(self.frame, fresh, lengths, workspace);
            if let Some(index) = self.lent_frame {
                for layer in lent_layers(&bound.lists.of(term)[..*lent], index) {
                    self.frame.raise_lengths(layer.intervals.rights(), fresh, lengths);
                }
            }
        }
        for (step, (&document, length)) in fresh.iter().zip(lengths).enumerate() {
            let stated = bound.source.document_length(document).map_err(SearchError::Postings)?;
            *length = bound.checked_length(stated, *length)?;
            self.bits |= *length;
            limits.check_at_step(step)?;
        }
        Ok(())
    }

    /// The first of `documents` that is too long for the frame.
    #[inline]
    fn first_misfit(
        &mut self,
        buffers: &mut DecoderBuffers,
        term_count: usize,
        documents: Range<u32>,
    ) -> Option<u32> {
        let mut misfit = None;
        if self.needs_length {
            let mut candidates = buffers.candidates_in(documents.clone());
            if let Some(index) = candidates.find(|&index| !self.frame.fits(buffers.candidate_lengths[index]))
            {
                misfit = Some(buffers.candidates.documents[index]);
                self.bits |= buffers.candidate_lengths[index];
            }
        }
        for DecodedTerm { positions, .. } in &mut buffers.terms[..term_count] {
            if let Some(found) = positions.first_misfit(self.frame, misfit.unwrap_or(documents.end)) {
                misfit = Some(found.document);
                self.bits |= found.position;
            }
        }
        misfit
    }
}

impl DecoderBuffers {
    /// The indices of the candidates that lie in `documents`.
    #[inline]
    fn candidates_in(&self, documents: Range<u32>) -> Range<usize> {
        let all = &self.candidates.documents;
        let count_before = |limit: u32| match all[..] {
            [first, ..] if first >= limit => 0,
            [.., last] if last < limit => all.len(),
            _ => all.partition_point(|&document| document < limit),
        };
        count_before(documents.start)..count_before(documents.end)
    }
}
