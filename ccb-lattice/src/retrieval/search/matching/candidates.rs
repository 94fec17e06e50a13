//! Finding the documents that may match, from the rarest lists and without any position.
//!
//! A plan's [`Requirement`] is a conjunction of parts. The cheapest part *leads*: its documents, a window at a time,
//! are the first candidates. Each other part then keeps those that meet it. Document numbers are sorted sets just as
//! positions are, so the same vector kernels unite and intersect them.

use std::ops::Range;

use smallvec::SmallVec;

use crate::algebra::dense::{Dense, DenseRef, Workspace};
use crate::algebra::operator::Operator;
use crate::retrieval::eval::Limits;
use crate::retrieval::plan::{Requirement, TermId};
use crate::retrieval::source::{
    BlockChecker, BlockCursor, PostingList, SearchError, SortedRuns, TermLists, Wanted,
};

/// The leaders have about this many documents in a window.
const WINDOW: u64 = 1 << 11;

/// But there are this many for each list of the plan, to pay for visiting it.
const WINDOW_PER_LIST: u64 = 1 << 4;

/// No window reaches further, in case all the documents of a rare leader stand together.
const LONGEST_WINDOW: u64 = 1 << 20;

/// A word is frequent if one document in so many has it.
const DEFERRED_SHARE: u64 = 16;

/// Copying this many documents of a block costs as much as searching it for one.
const PICK_COST: usize = 16;

/// The postings that must be read to list the documents that meet `requirement`. `None` if any document may.
///
/// `postings` gives those of a term, or `None` to take it as present everywhere.
pub(super) fn cost(requirement: &Requirement, postings: &impl Fn(TermId) -> Option<u64>) -> Option<u64> {
    match requirement {
        Requirement::Always => None,
        Requirement::Never => Some(0),
        &Requirement::Term(term) => postings(term),
        Requirement::All(parts) => parts.iter().filter_map(|part| cost(part, postings)).min(),
        Requirement::Any(parts) => parts.iter().map(|part| cost(part, postings)).sum(),
    }
}

fn parts_of(requirement: &Requirement) -> &[Requirement] {
    if let Requirement::All(parts) = requirement { parts } else { std::slice::from_ref(requirement) }
}

/// The state of finding candidates. Its buffers serve one search after another.
#[derive(Clone, Debug, Default)]
pub(super) struct Candidates {
    /// Those of the current window, in order.
    pub(super) documents: Vec<u32>,
    /// How many documents a window spans.
    pub(super) span: u32,
    /// Every match has one of these terms, unless any document may match.
    leaders: Vec<TermId>,
    has_leaders: bool,
    /// The other parts of the requirement that can rule a document out: the cost and the index of each, cheapest first.
    filters: Vec<(u64, usize)>,
    /// The term that was to be the last of those, and is left to the caller.
    pub(super) deferred: Option<TermId>,
    terms: Vec<TermDocuments>,
    /// Spare sets for the nodes of the requirement.
    spares: Vec<SortedRuns>,
    common: Dense<u32>,
}

#[derive(Clone, Debug, Default)]
struct TermDocuments {
    /// Its postings, or `None` if it is taken as present everywhere.
    postings: Option<u64>,
    /// Its documents among the candidates, and maybe others.
    documents: SortedRuns,
    is_read: bool,
    /// It has no further document before this one.
    next: u32,
}

/// What finding candidates reads from, and works with.
pub(super) struct DocumentLists<'a, C> {
    pub(super) lists: &'a TermLists<C>,
    /// A pass over each of them that is apart from the one for positions, since it goes ahead.
    pub(super) passes: &'a mut [PostingList<C>],
    pub(super) checker: &'a mut BlockChecker,
    pub(super) workspace: &'a mut Workspace<u32>,
    pub(super) limits: &'a Limits,
}

impl Candidates {
    /// Chooses the leaders and the filters. `postings` is as for [`cost`].
    #[inline]
    pub(super) fn start<C: BlockCursor>(
        &mut self,
        requirement: &Requirement,
        lists: &TermLists<C>,
        document_count: u32,
        postings: impl Fn(TermId) -> Option<u64>,
    ) {
        for term in lists.terms() {
            if term.index() == self.terms.len() {
                self.terms.push(TermDocuments::default());
            }
            self.terms[term.index()].postings = postings(term);
        }
        self.documents.clear();
        self.leaders.clear();
        self.filters.clear();
        let parts = parts_of(requirement);
        let leading =
            parts.iter().enumerate().filter_map(|(index, part)| Some((self.cost(part)?, index))).min();
        self.has_leaders = leading.is_some();
        if let Some((_, index)) = leading {
            self.add_leaders(&parts[index]);
            self.leaders.sort_unstable();
            self.leaders.dedup();
        }
        // A wide term costs a visit to each of its words, and reading its positions makes those visits anyway.
        for term in
            lists.terms().filter(|&term| lists.is_wide(term) && self.leaders.binary_search(&term).is_err())
        {
            self.terms[term.index()].postings = None;
        }
        let is_term = |part: &Requirement| matches!(part, Requirement::Term(_));
        for (index, part) in parts.iter().enumerate() {
            let is_union =
                is_term(part) || matches!(part, Requirement::Any(terms) if terms.iter().all(is_term));
            if !(is_union && leading.is_some_and(|(_, leading)| leading == index)) {
                self.filters.extend(self.cost(part).map(|cost| (cost, index)));
            }
        }
        self.filters.sort_unstable();
        self.deferred = None;
        let led = leading.map_or(u64::from(document_count), |(cost, _)| cost);
        let window = WINDOW.max(WINDOW_PER_LIST * lists.len() as u64);
        let span =
            if led <= window { LONGEST_WINDOW } else { window.saturating_mul(document_count.into()) / led };
        self.span = span.clamp(1, LONGEST_WINDOW) as u32;
    }

    /// Leaves the last filter to the caller, if it is a frequent word that `may_defer` allows.
    ///
    /// Such a word keeps most candidates, and searching its list costs as much as reading its positions does. So the
    /// caller reads it before the other terms, and [drops](Self::keep_only) the candidates that lack it then.
    pub(super) fn defer_last_filter(
        &mut self,
        requirement: &Requirement,
        document_count: u32,
        may_defer: impl Fn(TermId) -> bool,
    ) {
        if let Some(&(postings, index)) = self.filters.last()
            && let Requirement::Term(term) = parts_of(requirement)[index]
            && postings * DEFERRED_SHARE >= document_count.into()
            && may_defer(term)
        {
            self.filters.pop();
            self.deferred = Some(term);
        }
    }

    /// The terms of the requirement, the rarest first, if it asks just for all of two or more.
    pub(super) fn conjunction(&self, requirement: &Requirement) -> Option<SmallVec<[TermId; 4]>> {
        let Requirement::All(parts) = requirement else { return None };
        let term = |part: &Requirement| if let &Requirement::Term(term) = part { Some(term) } else { None };
        let mut terms = parts.iter().map(term).collect::<Option<SmallVec<[_; 4]>>>()?;
        terms.sort_unstable_by_key(|term| self.terms[term.index()].postings);
        Some(terms)
    }

    /// Of the candidates in `documents`, keeps only those that were `found`.
    pub(super) fn keep_only(&mut self, documents: Range<u32>, found: &[u32]) {
        let [from, to] =
            [documents.start, documents.end].map(|end| self.documents.partition_point(|&it| it < end));
        self.documents.splice(from..to.max(from), found.iter().copied());
    }

    fn cost(&self, requirement: &Requirement) -> Option<u64> {
        cost(requirement, &|term| self.terms[term.index()].postings)
    }

    /// Adds the cheapest terms of which every document that meets `requirement` has one.
    fn add_leaders(&mut self, requirement: &Requirement) {
        match requirement {
            Requirement::Always | Requirement::Never => {}
            &Requirement::Term(term) => self.leaders.push(term),
            Requirement::All(parts) => {
                let cheapest = parts.iter().min_by_key(|part| self.cost(part).unwrap_or(u64::MAX));
                cheapest.into_iter().for_each(|part| self.add_leaders(part));
            }
            Requirement::Any(parts) => parts.iter().for_each(|part| self.add_leaders(part)),
        }
    }

    /// Whether the candidates would be all the documents of `term`, so that finding them saves it no reading.
    pub(super) fn include_all_of(&self, term: TermId) -> bool {
        self.filters.is_empty() && (!self.has_leaders || self.leaders.binary_search(&term).is_ok())
    }

    /// Finds the candidates in `window`, and returns the first document after it that may be one.
    pub(super) fn find<C: BlockCursor>(
        &mut self,
        requirement: &Requirement,
        from: &mut DocumentLists<'_, C>,
        window: Range<u32>,
    ) -> Result<u32, SearchError<C::Error>> {
        from.lists.terms().for_each(|term| self.terms[term.index()].is_read = false);
        let mut found = self.spare();
        let mut next = if self.has_leaders { u32::MAX } else { window.end };
        for &term in &self.leaders {
            let term_documents = &mut self.terms[term.index()];
            term_documents.read(term, from, &Wanted::All(window.clone()))?;
            found.push(&term_documents.documents.values);
            next = next.min(term_documents.next);
        }
        if !self.has_leaders {
            found.values.extend(window.clone());
        }
        found.merge(from.workspace);
        std::mem::swap(&mut self.documents, &mut found.values);
        for index in 0..self.filters.len() {
            if self.documents.is_empty() {
                break;
            }
            let (part, all) =
                (&parts_of(requirement)[self.filters[index].1], std::mem::take(&mut self.documents));
            found.clear();
            self.add_meeting(part, from, &all, &all, &mut found)?;
            found.merge(from.workspace);
            self.documents = std::mem::replace(&mut found.values, all);
            if let Requirement::Term(term) = part {
                next = next.max(self.terms[term.index()].next);
            }
        }
        self.spares.push(found);
        Ok(next.max(window.end))
    }

    fn spare(&mut self) -> SortedRuns {
        let mut spare = self.spares.pop().unwrap_or_default();
        spare.clear();
        spare
    }

    /// Adds those of `some` candidates that meet `requirement`. A term is read once, so for `all` of them.
    fn add_meeting<C: BlockCursor>(
        &mut self,
        requirement: &Requirement,
        from: &mut DocumentLists<'_, C>,
        all: &[u32],
        some: &[u32],
        out: &mut SortedRuns,
    ) -> Result<(), SearchError<C::Error>> {
        match requirement {
            Requirement::Never => {}
            &Requirement::Term(term) if self.terms[term.index()].postings.is_some() => {
                let term_documents = &mut self.terms[term.index()];
                term_documents.read(term, from, &Wanted::These(all))?;
                let (some, others) = (DenseRef::points(some), term_documents.documents.view());
                from.workspace.binary(Operator::Intersection, &some, &others, &mut self.common);
                out.push(self.common.lefts());
            }
            Requirement::Always | Requirement::Term(_) => out.push(some),
            Requirement::Any(parts) => {
                parts.iter().try_for_each(|part| self.add_meeting(part, from, all, some, out))?;
            }
            Requirement::All(parts) => {
                let (mut kept, mut fewer) = (self.spare(), self.spare());
                kept.push(some);
                for part in parts {
                    fewer.clear();
                    self.add_meeting(part, from, all, &kept.values, &mut fewer)?;
                    fewer.merge(from.workspace);
                    std::mem::swap(&mut kept, &mut fewer);
                }
                out.push(&kept.values);
                self.spares.extend([kept, fewer]);
            }
        }
        Ok(())
    }
}

impl TermDocuments {
    #[inline]
    fn read<C: BlockCursor>(
        &mut self,
        term: TermId,
        from: &mut DocumentLists<'_, C>,
        wanted: &Wanted<'_>,
    ) -> Result<(), SearchError<C::Error>> {
        if std::mem::replace(&mut self.is_read, true) {
            return Ok(());
        }
        self.documents.clear();
        self.next = u32::MAX;
        for index in from.lists.range(term) {
            let list = &mut from.passes[index];
            list.visit(
                from.checker,
                wanted,
                PICK_COST,
                #[inline(always)]
                |_, _, documents| {
                    self.documents.push(documents);
                    Ok(true)
                },
            )?;
            self.next = self.next.min(list.next);
            from.limits.check_at_step(index)?;
        }
        self.documents.merge(from.workspace);
        Ok(())
    }
}
