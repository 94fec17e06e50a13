//! The frequencies of a plan's terms, read ahead of their positions.

use std::ops::Range;

use super::positions::{Bookmark, bookmarks};
use crate::retrieval::plan::{Plan, TermId};
use crate::retrieval::search::cursors::seek;
use crate::retrieval::search::expansion::Expanded;
use crate::retrieval::search::{Posting, Postings, SearchError};

/// What [`Prospects`](super::Prospects) ask of an index. Each term is asked for increasing documents.
pub(crate) trait Summaries {
    type Error;

    /// One more than the greatest number of a document.
    fn documents(&self) -> u32;

    /// For each word of `term`, how many documents have it.
    fn frequencies(&self, term: TermId) -> impl Iterator<Item = u32>;

    /// The length that the document is scored with.
    fn length(&self, document: u32) -> Result<u32, Self::Error>;

    /// The first document of `term` from `target` on, or `u32::MAX`.
    fn first_from(&mut self, term: TermId, target: u32) -> Result<u32, Self::Error>;

    /// Appends the postings that each word of `term` has in `documents`.
    fn read(
        &mut self,
        term: TermId,
        documents: Range<u32>,
        out: &mut Vec<Posting>,
    ) -> Result<(), Self::Error>;
}

pub(super) struct ListSummaries<'a, P: Postings> {
    postings: &'a P,
    lists: Expanded<Bookmark<P::List<'a>>>,
}

impl<'a, P: Postings> ListSummaries<'a, P> {
    pub(super) fn open(postings: &'a P, plan: &Plan) -> Result<Self, SearchError<P::Error>> {
        Ok(Self { postings, lists: bookmarks(postings, plan)? })
    }
}

impl<P: Postings> Summaries for ListSummaries<'_, P> {
    type Error = SearchError<P::Error>;

    fn documents(&self) -> u32 {
        self.postings.documents()
    }

    fn frequencies(&self, term: TermId) -> impl Iterator<Item = u32> {
        self.lists.of(term).iter().map(|bookmark| self.postings.frequency(&bookmark.list))
    }

    #[inline]
    fn length(&self, document: u32) -> Result<u32, Self::Error> {
        self.postings.length(document).map_err(SearchError::Postings)
    }

    fn first_from(&mut self, term: TermId, target: u32) -> Result<u32, Self::Error> {
        self.lists.of_mut(term).iter_mut().try_fold(u32::MAX, |first, Bookmark { list, next }| {
            if *next <= target {
                *next = seek(self.postings, list, target)?;
            }
            Ok(first.min(*next))
        })
    }

    #[inline]
    fn read(
        &mut self,
        term: TermId,
        documents: Range<u32>,
        out: &mut Vec<Posting>,
    ) -> Result<(), Self::Error> {
        for bookmark in self.lists.of_mut(term).iter_mut().filter(|bookmark| bookmark.next < documents.end) {
            self.postings
                .summarize(&mut bookmark.list, documents.clone(), out)
                .map_err(SearchError::Postings)?;
        }
        match out.iter().find(|posting| !documents.contains(&posting.document)) {
            Some(stray) => Err(SearchError::OutOfOrder(stray.document)),
            None => Ok(()),
        }
    }
}
