//! All that a plan's terms have in one document: for its score, its explanation and its snippets.

use crate::algebra::dense::{DenseRef, Workspace};
use crate::retrieval::eval::{Evaluator, RunError, Trace};
use crate::retrieval::plan::TermId;
use crate::retrieval::score::Examiner;
use crate::retrieval::source::{
    BlockChecker, BlockCursor, BoundPlan, Frame, PostingList, SearchError, Source, TermPositions, Wanted,
};

/// Reads one document after another. That is fastest in increasing order, since going back starts each list anew.
#[derive(Debug)]
pub(crate) struct DocumentReader<C> {
    lists: Vec<PostingList<C>>,
    /// The first document that the lists can still give. `None` if they must be opened.
    next: Option<u32>,
    terms: Vec<TermPositions>,
    /// That of the loaded document, if the plan needs it, and otherwise no less than its terms reach.
    length: u32,
    needs_length: bool,
    checker: BlockChecker,
    workspace: Workspace<u32>,
}

impl<C> Default for DocumentReader<C> {
    fn default() -> Self {
        let (checker, workspace) = Default::default();
        Self {
            lists: Vec::new(),
            next: None,
            terms: Vec::new(),
            length: 0,
            needs_length: false,
            checker,
            workspace,
        }
    }
}

impl<C: BlockCursor> DocumentReader<C> {
    /// Forgets its lists, because the next plan has others.
    pub(crate) fn close(&mut self) {
        self.lists.clear();
        self.next = None;
    }

    /// Roughly the memory that it holds.
    #[allow(dead_code, reason = "sources that are behind features use it")]
    pub(crate) fn allocated_bytes(&self) -> usize {
        self.terms.iter().map(|term| size_of::<TermPositions>() + term.allocated_bytes()).sum()
    }

    /// Reads `document`, unless it is deleted or filtered out.
    fn load<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        evaluator: &Evaluator,
        document: u32,
    ) -> Result<bool, SearchError<C::Error>> {
        if document >= bound.source.document_count() {
            return Err(SearchError::UnknownDocument(document));
        }
        if !bound.accepts(document) {
            return Ok(false);
        }
        if self.next.is_none_or(|next| document < next) {
            (self.lists, self.needs_length) = (bound.lists.open(), bound.plan.needs_length());
            self.terms.resize_with(bound.plan.terms().len(), TermPositions::default);
            (self.checker.document_count, self.checker.backend) =
                (bound.source.document_count(), evaluator.backend());
        }
        self.next = Some(document + 1);
        self.workspace.interrupt.arm(&evaluator.limits().stop);
        let (frame, wanted, limits) =
            (Frame::of_one(document), Wanted::All(document..document + 1), evaluator.limits());
        let (backend, mut least, mut read) = (self.checker.backend, 0, 0);
        for (term, positions) in bound.lists.terms().zip(&mut self.terms) {
            positions.clear();
            for index in bound.lists.range(term) {
                self.lists[index].visit(
                    &mut self.checker,
                    &wanted,
                    1,
                    #[inline(always)]
                    |cursor, postings, _| {
                        let block = cursor.read(postings).map_err(SearchError::Postings)?;
                        positions.add_alone(backend, frame, block, bound.is_region(term)).map(|()| true)
                    },
                )?;
                limits.check_at_step(index)?;
            }
            read += positions.len();
            if let Some(bytes) = limits.memory.filter(|&bytes| read > bytes / size_of::<u32>()) {
                return Err(RunError::MemoryLimit(bytes).into());
            }
            positions.finish(frame, frame.end, &mut self.workspace);
            let last = positions.layers().filter_map(|layer| layer.intervals.rights().last().copied()).max();
            least = last.map_or(least, |last| last.saturating_add(1).max(least));
        }
        self.workspace.interrupt.outcome().map_err(RunError::from)?;
        self.length = match self.needs_length {
            true => bound.checked_length(
                bound.source.document_length(document).map_err(SearchError::Postings)?,
                least,
            )?,
            false => least,
        };
        Ok(true)
    }

    #[inline]
    fn layers(&self, term: TermId) -> impl Iterator<Item = DenseRef<'_, u32>> {
        self.terms[term.index()].layers().map(|layer| layer.intervals)
    }

    /// Whether `document` matches. If so, `examiner` then holds the occurrences that count.
    #[inline]
    pub(crate) fn examine<S: Source<Error = C::Error> + ?Sized>(
        &mut self,
        bound: BoundPlan<'_, S, C>,
        evaluator: &mut Evaluator,
        examiner: &mut Examiner,
        document: u32,
    ) -> Result<bool, SearchError<C::Error>> {
        let repeats = |this: &Self, term: TermId| this.terms[term.index()].repeats;
        Ok(self.load(bound, evaluator, document)?
            && examiner.find(evaluator, self.length, |term| self.layers(term), |term| repeats(self, term))?)
    }

    /// The witnesses of `document` and the words that made them, if it matches.
    pub(crate) fn trace<'a, S: Source<Error = C::Error> + ?Sized>(
        &'a mut self,
        bound: BoundPlan<'a, S, C>,
        evaluator: &mut Evaluator,
        document: u32,
    ) -> Result<Option<Trace<'a>>, SearchError<C::Error>> {
        if !self.load(bound, evaluator, document)? {
            return Ok(None);
        }
        let this = &*self;
        let trace = evaluator.trace_nested(bound.plan, this.length, |term| this.layers(term))?;
        Ok(Some(trace).filter(|trace| !trace.witnesses().is_bottom()))
    }
}
