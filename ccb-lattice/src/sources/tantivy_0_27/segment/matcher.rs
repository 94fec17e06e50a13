//! The matches of a program in a segment, in increasing order.

use std::ops::Range;
use std::sync::Arc;

use tantivy::{DocId, SegmentReader, TERMINATED};

use super::sources::Sources;
use crate::algebra::dense::DenseRef;
use crate::retrieval::eval::{Evaluator, Trace};
use crate::retrieval::score::{Evidence, Examiner};
use crate::retrieval::search::Match;
use crate::retrieval::search::gather::{Detail, Gatherer, Lists};
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::program::Program;

/// What a matcher will be asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Only which documents match.
    Existence,
    /// Anything, of any document.
    Witnesses,
    /// Anything, of this document.
    Hit(DocId),
}

pub(crate) struct Matcher {
    program: Arc<Program>,
    sources: Sources,
    gatherer: Gatherer,
    evaluator: Evaluator,
    /// The first match in the evaluator that is not passed.
    next: usize,
}

impl Matcher {
    pub(crate) fn open(
        program: &Arc<Program>,
        segment: &SegmentReader,
        purpose: Purpose,
    ) -> Result<Self, Error> {
        program.field.check_schema(segment.schema())?;
        let detail = if purpose == Purpose::Existence { Detail::Presence } else { Detail::Positions };
        let only = if let Purpose::Hit(document) = purpose { Some(document) } else { None };
        let (sources, starts) = Sources::open(program, segment, detail.for_plan(&program.plan), only)?;
        Ok(Self {
            gatherer: Gatherer::new(&program.plan, starts, &sources),
            evaluator: Evaluator::new().with_memory_limit(program.field.memory_limit.unwrap_or(usize::MAX)),
            program: Arc::clone(program),
            sources,
            next: 0,
        })
    }

    /// No fewer than the matches.
    pub(crate) fn size_hint(&self) -> u32 {
        self.gatherer.most()
    }

    /// The first match from the start of `wanted` on. It may miss those after its end. Starts must not decrease.
    pub(crate) fn first_in(&mut self, wanted: Range<DocId>) -> Result<Option<Match<'_>>, Error> {
        while self.next < self.evaluator.matches() && self.get(self.next).document < wanted.start {
            self.next += 1;
        }
        let is_found = self.next < self.evaluator.matches() || self.advance(wanted)?;
        Ok(is_found.then(|| self.get(self.next)))
    }

    /// After a miss, a document before which there is no further match, or `TERMINATED`.
    pub(crate) fn frontier(&self) -> DocId {
        Some(self.gatherer.frontier()).filter(|&next| next < self.sources.documents()).unwrap_or(TERMINATED)
    }

    #[inline]
    pub(crate) fn for_each(mut self, mut visit: impl FnMut(DocId, DenseRef<'_, u32>)) -> Result<(), Error> {
        while self.advance(0..TERMINATED)? {
            for found in (0..self.evaluator.matches()).map(|index| self.get(index)) {
                visit(found.document, found.witnesses);
            }
        }
        Ok(())
    }

    pub(crate) fn count(mut self) -> Result<u32, Error> {
        let mut count = 0;
        while self.advance(0..TERMINATED)? {
            count += self.evaluator.matches() as u32;
        }
        Ok(count)
    }

    /// The witnesses of one document: bottom if it is deleted, or not in the segment.
    pub(crate) fn witnesses(&mut self, document: DocId) -> Result<DenseRef<'_, u32>, Error> {
        let found = self.first_in(document..document.saturating_add(1))?;
        Ok(found.filter(|found| found.document == document).map_or(DenseRef::BOTTOM, |found| found.witnesses))
    }

    /// The same with the words that made them, if it matches. The matcher must be asked for single documents only.
    pub(crate) fn trace(&mut self, document: DocId) -> Result<Option<Trace<'_>>, Error> {
        self.gatherer.trace(&self.program.plan, &mut self.sources, &mut self.evaluator, document)
    }

    /// What BM25 needs of one document, if it matches. The same holds.
    pub(crate) fn examine<'e>(
        &mut self,
        document: DocId,
        examiner: &'e mut Examiner,
    ) -> Result<Option<&'e Evidence>, Error> {
        let Some(words) = self.gatherer.load(&mut self.sources, &mut self.evaluator, document)? else {
            return Ok(None);
        };
        Ok(examiner.examine(&mut self.evaluator, words, |term| self.gatherer.layers(term))?)
    }

    fn advance(&mut self, wanted: Range<DocId>) -> Result<bool, Error> {
        self.next = 0;
        self.gatherer.advance(&self.program.plan, &mut self.sources, &mut self.evaluator, wanted)
    }

    #[inline]
    fn get(&self, index: usize) -> Match<'_> {
        let (slot, witnesses) = self.evaluator.found(index);
        Match { document: self.gatherer.document(slot), witnesses }
    }
}
