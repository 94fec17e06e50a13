//! Reading the lists of one term for a batch.

use std::ops::Range;

use super::{DecodedTerm, Decoder, DecoderBuffers};
use crate::retrieval::eval::{Limits, RunError};
use crate::retrieval::plan::TermId;
use crate::retrieval::search::matching::Detail;
use crate::retrieval::source::{BlockCursor, BoundPlan, SearchError, Source, Wanted};

/// Reading pauses when the terms together have about this many positions waiting.
pub(super) const POSITIONS: usize = 1 << 16;

/// But each list may add this many, to pay for the visit.
const POSITIONS_PER_LIST: usize = 1 << 10;

impl<C: BlockCursor> Decoder<C> {
    /// Reads the lists of `term` in `documents`, and returns the first document that one of them has yet to read.
    #[inline]
    pub(super) fn read_term<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        buffers: &mut DecoderBuffers,
        limits: &Limits,
        term: TermId,
        documents: Range<u32>,
    ) -> Result<u32, SearchError<C::Error>> {
        let wanted = match self.window.has_candidates {
            true => Wanted::These(&buffers.candidates.documents[buffers.candidates_in(documents.clone())]),
            false => Wanted::All(documents.clone()),
        };
        let DecodedTerm { positions, lent, term_frequency, paused } = &mut buffers.terms[term.index()];
        let (lists, mut end) = (bound.lists.range(term), documents.end);
        let (frame, backend, is_region) = (self.frame, buffers.checker.backend, bound.is_region(term));
        let term_count = bound.plan.terms().len();
        let budget = POSITIONS_PER_LIST.max(POSITIONS / term_count).max(lists.len());
        let room = limits.memory.map_or(usize::MAX, |bytes| bytes / size_of::<u32>() / term_count);
        let budget = budget.min(room / 4 / lists.len().clamp(1, 16));
        // A list that paused further on has enough waiting. It only limits the batch.
        paused.retain(|&index| self.for_positions[index].next > documents.start);
        end = paused.iter().fold(end, |end, &index| end.min(self.for_positions[index].next));
        let mut wanted = wanted.before(end);
        let is_deferred = self.window.has_candidates && buffers.candidates.deferred == Some(term);
        let (found, mut has_runs) = (&mut buffers.found, false);
        found.clear();
        for index in lists.start + self.lent_frame.map_or(0, |_| *lent)..lists.end {
            let (list, enough) = (&mut self.for_positions[index], positions.len().saturating_add(budget));
            let pick_cost = match self.detail {
                Detail::Presence => 12,
                // Picking a document costs some 8 ns, reading through one 0.8 ns, and a position 0.3 ns either way.
                Detail::Positions => (27 + *term_frequency) / (3 + *term_frequency),
            };
            let (window, before) =
                (&mut self.window, (self.detail == Detail::Positions).then(|| positions.len()));
            let postings_before = window.postings;
            let is_done = list.visit(
                &mut buffers.checker,
                &wanted,
                pick_cost,
                #[inline(always)]
                |cursor, postings, documents| {
                    (window.postings, window.runs) = (window.postings + documents.len(), window.runs + 1);
                    match *documents {
                        [only] if is_deferred => found.push(only),
                        _ => has_runs = true,
                    }
                    if before.is_none() {
                        positions.add_presence(frame, documents);
                    } else {
                        let block = cursor.read(postings).map_err(SearchError::Postings)?;
                        positions.add(backend, frame, documents, block, is_region)?;
                    }
                    limits.check_at_step(window.runs)?;
                    Ok(positions.len() < enough)
                },
            )?;
            positions.end_list(backend, frame)?;
            if let Some(before) = before.filter(|_| window.postings > postings_before + 16) {
                *term_frequency = (positions.len() - before) / (window.postings - postings_before);
            }
            if !is_done {
                paused.push(index);
                end = list.next;
                wanted = wanted.before(end);
            }
            limits.check_at_step(index)?;
        }
        // A run has documents that are no candidates, and it is taken only where few are ruled out.
        if is_deferred {
            let unfiltered = documents.start.max(self.window.filtered)..end;
            self.window.filtered = end.max(self.window.filtered);
            if !has_runs {
                buffers.candidates.keep_only(unfiltered, &buffers.found);
            }
        }
        self.bits |= std::mem::take(&mut positions.bits);
        match limits.memory {
            Some(bytes) if positions.len() > room && positions.len_in(frame, documents.start) > room => {
                Err(RunError::MemoryLimit(bytes).into())
            }
            _ => Ok(end),
        }
    }
}
