//! The matches of a search, one after another.

use std::fmt;

use super::cursors::Cursors;
use super::expansion::Expanded;
use super::gather::{Detail, Gatherer};
use super::{Postings, SearchError};
use crate::dense::DenseRef;
use crate::query::{Evaluator, Layer, Plan};

/// A document that matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match<'a> {
    /// Its number.
    pub document: u32,
    /// Its witnesses, with positions counted from its start. They are never bottom.
    pub witnesses: DenseRef<'a, u32>,
}

/// The matches of [`Engine::search`](super::Engine::search), in the order of the documents.
///
/// It evaluates a batch of documents when the last is used up, so stopping early saves the rest. It is no
/// `Iterator`, because a match borrows its witnesses.
pub struct Matches<'a, P: Postings> {
    postings: &'a P,
    plan: &'a Plan,
    evaluator: &'a mut Evaluator,
    source: Source<'a, P>,
    /// The first match in the evaluator that was not handed out.
    next: usize,
}

enum Source<'a, P: Postings> {
    /// The index has its batches ready.
    Stored {
        lists: Expanded<P::List<'a>>,
        batch: usize,
        /// The document in slot 0 of the batch.
        first: u32,
        /// The first slot that was not evaluated.
        slot: u32,
    },
    Gathered(Box<(Cursors<'a, P>, Gatherer)>),
    Failed,
}

impl<'a, P: Postings> Matches<'a, P> {
    #[inline]
    pub(super) fn new(
        postings: &'a P,
        plan: &'a Plan,
        evaluator: &'a mut Evaluator,
        detail: Detail,
    ) -> Result<Self, SearchError<P::Error>> {
        let source = if postings.stored_batch(0).is_some() {
            let lists = Expanded::new(postings, plan, |name| name.open(postings))?;
            Source::Stored { lists, batch: 0, first: 0, slot: 0 }
        } else {
            Source::Gathered(Box::new(Cursors::open(postings, plan, detail)?))
        };
        evaluator.forget_matches();
        Ok(Self { postings, plan, evaluator, source, next: 0 })
    }

    /// The next match, or `None` after the last.
    ///
    /// # Errors
    /// If the index cannot be read or is inconsistent, or a document passes the evaluator's limits. The search ends
    /// there.
    #[inline]
    pub fn next_match(&mut self) -> Result<Option<Match<'_>>, SearchError<P::Error>> {
        if self.next == self.evaluator.matches() && !self.refill()? {
            return Ok(None);
        }
        let (slot, witnesses) = self.evaluator.found(self.next);
        self.next += 1;
        let document = match &self.source {
            Source::Stored { first, .. } => first + slot,
            Source::Gathered(both) => both.1.document(slot),
            Source::Failed => return Ok(None),
        };
        Ok(Some(Match { document, witnesses }))
    }

    pub(super) fn count(mut self) -> Result<u32, SearchError<P::Error>> {
        let mut count = 0;
        while self.refill()? {
            count += self.evaluator.matches() as u32;
        }
        Ok(count)
    }

    /// Evaluates batches until one has a match.
    #[inline(never)]
    fn refill(&mut self) -> Result<bool, SearchError<P::Error>> {
        self.next = 0;
        self.evaluator.forget_matches();
        let outcome = self.evaluate();
        if outcome.is_err() {
            self.source = Source::Failed;
        }
        outcome
    }

    #[inline]
    fn evaluate(&mut self) -> Result<bool, SearchError<P::Error>> {
        let Self { postings, plan, evaluator, .. } = self;
        match &mut self.source {
            Source::Stored { lists, batch, first, slot } => {
                while let Some(whole) = postings.stored_batch(*batch) {
                    let end = whole.slots().end;
                    if *slot == end {
                        (*batch, *first, *slot) = (*batch + 1, *first + end, 0);
                        continue;
                    }
                    *slot = evaluator.run_batch(plan, whole.part(*slot..end), |term| {
                        let layers =
                            lists.of(term).iter().flat_map(|list| postings.stored_layers(list, *batch));
                        layers.map(|layer| Layer::from(layer.view()))
                    })?;
                    if evaluator.matches() > 0 {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Source::Gathered(both) => both.1.advance(plan, &mut both.0, evaluator, 0..u32::MAX),
            Source::Failed => Ok(false),
        }
    }
}

impl<P: Postings> fmt::Debug for Matches<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("plan", self.plan).finish_non_exhaustive()
    }
}
