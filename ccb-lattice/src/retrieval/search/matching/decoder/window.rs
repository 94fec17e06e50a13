//! Starting a window: finding its candidates, or deciding to read it through.

use std::ops::Range;

use super::term::POSITIONS;
use super::{Decoder, DecoderBuffers, Window};
use crate::retrieval::eval::Limits;
use crate::retrieval::search::matching::Detail;
use crate::retrieval::search::matching::candidates::DocumentLists;
use crate::retrieval::source::{BlockCursor, BoundPlan, SearchError, Source};

/// After a window in which picking saved nothing, so many windows' worth is read through without finding candidates.
const WINDOWS_READ_THROUGH: u32 = 8;

impl<C: BlockCursor> Decoder<C> {
    /// Starts a window at the first of `documents`. If it has no candidate, it is over at once.
    pub(super) fn open_window<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        buffers: &mut DecoderBuffers,
        limits: &Limits,
        documents: Range<u32>,
    ) -> Result<(), SearchError<C::Error>> {
        if C::IS_BY_DOCUMENT && self.conjunction.is_some() {
            return self.leapfrog(bound, buffers, limits, documents);
        }
        let Window { has_candidates, postings, runs, .. } = self.window;
        let DecoderBuffers { candidates, checker, workspace, candidate_lengths, .. } = buffers;
        let up_to = |span: u32| documents.end.min(documents.start.saturating_add(span));
        // A caller that asks for a few documents is told where the next candidate is, which takes finding it.
        if self.may_read_through && documents.end == bound.source.document_count() {
            let was_read_through = has_candidates && postings > 32 * runs;
            if self.has_nothing_to_pick || was_read_through {
                let end = if was_read_through {
                    up_to(candidates.span * WINDOWS_READ_THROUGH)
                } else {
                    documents.end
                };
                self.window = Window { end, resume: end, ..Window::default() };
                return Ok(());
            }
        }
        if self.for_documents.is_empty() {
            self.for_documents = bound.lists.open();
        }
        let mut from =
            DocumentLists { lists: bound.lists, passes: &mut self.for_documents, checker, workspace, limits };
        let window = documents.start..up_to(candidates.span);
        let resume = candidates.find(bound.plan.cached_requirement(), &mut from, window)?;
        // The matcher asks the caller's filter, so that it is asked only about matches.
        candidates.documents.retain(|&document| bound.source.is_live(document));
        candidate_lengths.clear();
        let end = candidates.documents.last().map_or(0, |last| last + 1);
        self.window = Window { end, resume, has_candidates: true, ..Window::default() };
        Ok(())
    }

    /// Starts a window in an index that gives one document at a time, for a plan that needs several words.
    ///
    /// There a seek costs as much for a document as for a block. So each list seeks the document that the one before it
    /// stopped at, and where all agree their positions are read at once, in the same pass.
    fn leapfrog<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        DecoderBuffers { candidates, terms, checker, .. }: &mut DecoderBuffers,
        limits: &Limits,
        documents: Range<u32>,
    ) -> Result<(), SearchError<C::Error>> {
        if self.for_positions.is_empty() {
            self.for_positions = bound.lists.open();
        }
        terms[..bound.plan.terms().len()].iter_mut().for_each(|term| term.positions.clear());
        self.window.end = documents.end;
        (self.frame, self.bits) = (self.frame_from(documents.start), 0);
        let (frame, lists) = (self.frame, &mut self.for_positions[..]);
        let conjunction = self.conjunction.as_deref().unwrap_or_default();
        let enough = POSITIONS.min(limits.memory.map_or(usize::MAX, |bytes| bytes / 16)) / conjunction.len();
        let (mut target, mut is_full) = (documents.start, false);
        candidates.documents.clear();
        'documents: for step in 0.. {
            if target >= frame.end || is_full {
                break;
            }
            limits.check_at_step(step)?;
            for (place, &term) in conjunction.iter().enumerate() {
                let list = &mut lists[bound.lists.range(term).start];
                let found = if list.next > target { list.next } else { list.seek_document(checker, target)? };
                if std::mem::replace(&mut target, found) < found && (place > 0 || found >= frame.end) {
                    continue 'documents;
                }
            }
            if bound.source.is_live(target) {
                candidates.documents.push(target);
                for &term in conjunction {
                    let (cursor, positions) = (
                        lists[bound.lists.range(term).start].take_document(),
                        &mut terms[term.index()].positions,
                    );
                    match self.detail {
                        Detail::Presence => positions.add_presence(frame, &[target]),
                        Detail::Positions => {
                            let block = cursor.read(0..1).map_err(SearchError::Postings)?;
                            positions.add(checker.backend, frame, &[target], block, false)?;
                        }
                    }
                    is_full |= positions.len() >= enough;
                }
            }
            target += 1;
        }
        conjunction
            .iter()
            .try_for_each(|term| terms[term.index()].positions.end_list(checker.backend, frame))?;
        let end = candidates.documents.last().map_or(0, |last| last + 1);
        self.window = Window { end, resume: target, has_candidates: true, ..Window::default() };
        Ok(())
    }
}
