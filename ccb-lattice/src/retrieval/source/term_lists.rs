//! The terms of a plan, looked up in an index.

use std::cmp::Reverse;
use std::ops::{ControlFlow, Range};

use smallvec::SmallVec;

use super::{BlockChecker, BlockCursor, Layout, PostingList, SearchError, Source, Wanted};
use crate::retrieval::eval::{Limits, RunError};
use crate::retrieval::plan::{Plan, Term, TermId};

/// A term of more words than this is *wide*. Only so many of its lists go to the evaluator as they are.
const FEW_LISTS: usize = 32;

/// In a wide term, only the lists of at least this many documents stay open between visits.
const LEAST_KEPT_OPEN: u32 = 512;

/// A cursor that has not moved for each word or region that a plan's terms stand for. A short query allocates nothing.
#[derive(Clone, Debug)]
pub(crate) struct TermLists<C> {
    /// Term by term, and the most frequent of each first.
    cursors: SmallVec<[C; 4]>,
    /// Where those of each term start, and then where the last end.
    starts: SmallVec<[usize; 8]>,
}

impl<C> Default for TermLists<C> {
    #[inline]
    fn default() -> Self {
        Self { cursors: SmallVec::new(), starts: SmallVec::new() }
    }
}

impl<C: BlockCursor> TermLists<C> {
    /// Whether [`look_up`](Self::look_up) has succeeded since it was last cleared.
    #[inline]
    pub(crate) fn is_looked_up(&self) -> bool {
        !self.starts.is_empty()
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.cursors.clear();
        self.starts.clear();
    }

    /// Looks up the terms of `plan`, and expands its patterns.
    #[inline]
    pub(crate) fn look_up<'a, S: Source<Cursor<'a> = C, Error = C::Error> + ?Sized>(
        &mut self,
        source: &'a S,
        plan: &Plan,
        limits: &Limits,
    ) -> Result<(), SearchError<C::Error>> {
        self.clear();
        self.starts.push(0);
        let mut expanded = 0;
        let outcome = plan.terms().iter().enumerate().try_for_each(|(index, term)| {
            let (start, mut excess) = (self.cursors.len(), None);
            let is_named = matches!(term, Term::Word(_) | Term::Region(_));
            source.look_up(plan, TermId(index), limits, |_, cursor| {
                self.cursors.push(cursor);
                if !is_named || self.cursors.len() > start + 1 {
                    expanded += 1;
                    excess = passed_limit(limits, expanded, size_of::<PostingList<C>>());
                }
                if excess.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
            excess.map_or_else(|| limits.check_at_step(index), Err)?;
            if self.cursors.len() > start + 1 {
                self.cursors[start..].sort_unstable_by_key(|cursor| Reverse(cursor.document_frequency()));
            }
            self.starts.push(self.cursors.len());
            Ok(())
        });
        outcome.inspect_err(|_| self.clear())
    }

    #[inline]
    pub(crate) fn terms(&self) -> impl Iterator<Item = TermId> + use<C> {
        (0..self.starts.len() - 1).map(TermId)
    }

    /// The places of the lists of `term` among all, as [`open`](Self::open) has them.
    #[inline]
    pub(crate) fn range(&self, term: TermId) -> Range<usize> {
        self.starts[term.index()]..self.starts[term.index() + 1]
    }

    #[inline]
    pub(crate) fn of(&self, term: TermId) -> &[C] {
        &self.cursors[self.range(term)]
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.cursors.len()
    }

    #[inline]
    pub(crate) fn is_wide(&self, term: TermId) -> bool {
        self.range(term).len() > FEW_LISTS
    }

    /// The postings of all the lists of `term`: no fewer than the documents that have it.
    #[inline]
    pub(crate) fn postings(&self, term: TermId) -> u64 {
        self.of(term).iter().map(|cursor| u64::from(cursor.document_frequency())).sum()
    }

    /// The lists for the plan that is `term` alone.
    pub(crate) fn only(&self, term: TermId) -> Self {
        Self {
            cursors: self.of(term).iter().cloned().collect(),
            starts: [0, self.range(term).len()].into_iter().collect(),
        }
    }

    /// Starts a pass over all lists.
    #[inline]
    pub(crate) fn open(&self) -> Vec<PostingList<C>> {
        let mut lists = Vec::with_capacity(self.len());
        self.terms().for_each(|term| lists.extend(self.open_term(term)));
        lists
    }

    #[inline]
    pub(crate) fn open_term(&self, term: TermId) -> impl Iterator<Item = PostingList<C>> {
        let is_wide = self.is_wide(term);
        let open = move |cursor: &C| {
            PostingList::new(cursor, is_wide && cursor.document_frequency() < LEAST_KEPT_OPEN)
        };
        self.of(term).iter().map(open)
    }

    /// The layout of the packed lists, if there is one that has all the `documents`.
    #[inline]
    pub(crate) fn layout(&self, documents: u32) -> Option<&Layout> {
        let layout = self.terms().find_map(|term| self.of(term).first()?.packed())?.layout;
        (layout.documents() == documents).then_some(layout)
    }

    /// How many of the first lists of `term` are *lent*: they go to the evaluator as they are kept, in `layout`.
    #[inline]
    pub(crate) fn lent(&self, term: TermId, layout: &Layout) -> usize {
        let is_lent = |cursor: &&C| cursor.packed().is_some_and(|packed| std::ptr::eq(packed.layout, layout));
        self.of(term).iter().take(FEW_LISTS).take_while(is_lent).count()
    }

    /// How many documents have `term`. For a pattern it takes a pass over the documents of its words.
    pub(crate) fn document_frequency(
        &self,
        term: TermId,
        document_count: u32,
        limits: &Limits,
    ) -> Result<u32, SearchError<C::Error>> {
        if self.range(term).len() <= 1 {
            return Ok(self.postings(term) as u32);
        }
        let mut checker = BlockChecker::default();
        checker.document_count = document_count;
        let (mut seen, mut steps) = (vec![0u64; document_count.div_ceil(u64::BITS) as usize], 0..);
        for mut list in self.open_term(term) {
            list.visit(&mut checker, &Wanted::All(0..document_count), 1, |_, _, documents| {
                documents
                    .iter()
                    .for_each(|next| seen[(next / u64::BITS) as usize] |= 1 << (next % u64::BITS));
                limits.check_at_step(steps.next().unwrap_or_default())?;
                Ok(true)
            })?;
        }
        Ok(seen.iter().map(|bits| bits.count_ones()).sum())
    }
}

/// The limit that so many `words` of patterns pass, if each takes `bytes` in each of three passes over its list.
#[inline]
fn passed_limit(limits: &Limits, words: usize, bytes: usize) -> Option<RunError> {
    let too_many = limits.expansion.filter(|&most| words > most).map(RunError::TooManyWords);
    too_many.or_else(|| limits.memory.filter(|&most| 3 * words * bytes > most).map(RunError::MemoryLimit))
}

/// A plan with the index that it runs on, and its terms' lists there.
pub(crate) struct BoundPlan<'a, S: ?Sized, C> {
    pub(crate) source: &'a S,
    pub(crate) plan: &'a Plan,
    pub(crate) lists: &'a TermLists<C>,
    /// Only the documents that it accepts may match.
    pub(crate) filter: Option<&'a dyn Fn(u32) -> bool>,
}

impl<S: ?Sized, C> Clone for BoundPlan<'_, S, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized, C> Copy for BoundPlan<'_, S, C> {}

impl<S: Source + ?Sized, C> BoundPlan<'_, S, C> {
    /// Whether `document` is neither deleted nor filtered out.
    #[inline]
    pub(crate) fn accepts(&self, document: u32) -> bool {
        self.source.is_live(document) && self.filter.is_none_or(|filter| filter(document))
    }

    #[inline]
    pub(crate) fn is_region(&self, term: TermId) -> bool {
        matches!(self.plan.terms()[term.index()], Term::Region(_))
    }

    /// The length of `document`, in which the query's terms reach up to `least` positions.
    #[inline]
    pub(crate) fn checked_length(&self, length: u32, least: u32) -> Result<u32, RunError> {
        if length < least && self.source.has_exact_lengths() {
            return Err(RunError::PastTheEnd { position: least - 1, words: length });
        }
        Ok(length.max(least))
    }
}
