//! The matches of a search, one after another.

use std::fmt;

use super::cursors::Cursors;
use super::expansion::Expanded;
use super::gather::{Detail, Gatherer};
use super::{Postings, SearchError};
use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Batch, Evaluator, Layer, for_each_interval};
use crate::retrieval::plan::Plan;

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
        place: Progress,
    },
    Gathered(Box<(Cursors<'a, P>, Gatherer)>),
    Failed,
}

/// How far the stored batches are evaluated.
#[derive(Clone, Copy, Default)]
struct Progress {
    batch: usize,
    /// The document in slot 0 of the batch.
    first: u32,
    /// The first slot that is not evaluated.
    slot: u32,
}

impl Progress {
    /// What is left of the present batch, or else of the next.
    #[inline]
    fn rest<'p>(&mut self, postings: &'p impl Postings) -> Option<Batch<'p>> {
        let whole = postings.stored_batch(self.batch)?;
        let end = whole.slots().end;
        if self.slot < end {
            return Some(if self.slot == 0 { whole } else { whole.part(self.slot..end) });
        }
        *self = Self { batch: self.batch + 1, first: self.first + end, slot: 0 };
        postings.stored_batch(self.batch)
    }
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
            Source::Stored { lists, place: Progress::default() }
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
            Source::Stored { place, .. } => place.first + slot,
            Source::Gathered(both) => both.1.document(slot),
            Source::Failed => return Ok(None),
        };
        Ok(Some(Match { document, witnesses }))
    }

    /// Visits each witness of the matches that are left, with its document. `None` is the empty interval, the one
    /// witness of a match that needs no text.
    ///
    /// Where documents have only a few witnesses each, this is up to three times as fast as
    /// [`next_match`](Self::next_match), since nothing branches on where a document ends.
    ///
    /// ```
    /// use ccb_lattice::memory::MemoryIndex;
    /// use ccb_lattice::query::Plan;
    /// use ccb_lattice::search::Engine;
    ///
    /// let mut index = MemoryIndex::new();
    /// index.add_text("cold")?;
    /// index.add_text("hot pot, hot pan")?;
    /// let mut starts = Vec::new();
    /// let (mut engine, plan) = (Engine::new(), Plan::new(&r#""hot _""#.parse()?)?);
    /// engine.search(&index, &plan)?.for_each_witness(|document, witness| {
    ///     starts.extend(witness.map(|witness| (document, witness.left())));
    /// })?;
    /// assert_eq!(starts, [(1, 0), (1, 2)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for `next_match`.
    #[inline]
    pub fn for_each_witness(
        mut self,
        mut visit: impl FnMut(u32, Option<Interval<u32>>),
    ) -> Result<(), SearchError<P::Error>> {
        while (self.next < self.evaluator.matches() || !matches!(self.source, Source::Stored { .. }))
            && let Some(found) = self.next_match()?
        {
            for_each_interval(found.witnesses, |witness| visit(found.document, witness));
        }
        let Source::Stored { lists, place } = &mut self.source else { return Ok(()) };
        while let Some(rest) = place.rest(self.postings) {
            let Progress { batch, first, .. } = *place;
            let layers = |term| stored_layers(self.postings, lists.of(term), batch);
            place.slot = self
                .evaluator
                .visit_batch(self.plan, rest, layers, |slot, witness| visit(first + slot, witness))?;
        }
        Ok(())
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
            Source::Stored { lists, place } => {
                while let Some(rest) = place.rest(*postings) {
                    let layers = |term| stored_layers(*postings, lists.of(term), place.batch);
                    place.slot = evaluator.run_batch(plan, rest, layers)?;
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

#[inline]
fn stored_layers<'a, 'p, P: Postings>(
    postings: &'p P,
    lists: &'a [P::List<'p>],
    batch: usize,
) -> impl Iterator<Item = Layer<'p>> + use<'a, 'p, P> {
    lists.iter().flat_map(move |list| postings.stored_layers(list, batch)).map(|layer| layer.view().into())
}

impl<P: Postings> fmt::Debug for Matches<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("plan", self.plan).finish_non_exhaustive()
    }
}
