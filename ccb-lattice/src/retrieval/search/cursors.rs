//! Reading a user's [`Postings`] in bulk.

use super::expansion::{Expanded, Name};
use super::gather::{Among, Detail, Gatherer, Lists, Occurrences, Reading, leapfrog};
use super::{Postings, SearchError};
use crate::algebra::interval::Interval;
use crate::retrieval::plan::Plan;

pub(super) struct Cursors<'p, P: Postings> {
    postings: &'p P,
    pairs: Vec<Pair<P::List<'p>>>,
    detail: Detail,
    positions: Vec<u32>,
    regions: Vec<Interval<u32>>,
}

/// One cursor goes ahead to find the candidates, and the other reads them.
struct Pair<L> {
    scout: L,
    reader: L,
    is_region: bool,
}

impl<'p, P: Postings> Cursors<'p, P> {
    pub(super) fn open(
        postings: &'p P,
        plan: &Plan,
        detail: Detail,
    ) -> Result<(Self, Gatherer), SearchError<P::Error>> {
        let Expanded { lists, starts } = Expanded::new(postings, plan, |name| {
            let (both, is_region) =
                (name.open(postings)?.zip(name.open(postings)?), matches!(name, Name::Region(_)));
            Ok(both.map(|(scout, reader)| Pair { scout, reader, is_region }))
        })?;
        let (pairs, detail) = (lists.into_vec(), detail.for_plan(plan));
        let cursors = Self { postings, pairs, detail, positions: Vec::new(), regions: Vec::new() };
        let gatherer = Gatherer::new(plan, starts.into_vec(), &cursors);
        Ok((cursors, gatherer))
    }
}

/// The first document of `list` from `target` on, or `u32::MAX`.
#[inline]
pub(super) fn seek<P: Postings>(
    postings: &P,
    list: &mut P::List<'_>,
    target: u32,
) -> Result<u32, SearchError<P::Error>> {
    match postings.seek(list, target).map_err(SearchError::Postings)? {
        Some(document) if document < target => Err(SearchError::OutOfOrder(document)),
        Some(document) if document >= postings.documents() => Err(SearchError::UnknownDocument(document)),
        document => Ok(document.unwrap_or(u32::MAX)),
    }
}

impl<P: Postings> Lists for Cursors<'_, P> {
    type Error = SearchError<P::Error>;

    fn documents(&self) -> u32 {
        self.postings.documents()
    }

    fn frequency(&self, list: usize) -> u32 {
        self.postings.frequency(&self.pairs[list].scout)
    }

    fn holders(&mut self, list: usize, among: Among<'_>, out: &mut Vec<u32>) -> Result<u32, Self::Error> {
        among.find(&mut self.pairs[list].scout, |scout, target| seek(self.postings, scout, target), out)
    }

    fn drop_deleted(&self, documents: &mut Vec<u32>) {
        documents.retain(|&document| !self.postings.is_deleted(document));
    }

    fn read(
        &mut self,
        list: usize,
        reading: Reading<'_>,
        out: &mut Occurrences,
    ) -> Result<usize, Self::Error> {
        let (postings, Pair { reader, is_region, .. }) = (self.postings, &mut self.pairs[list]);
        let seek = |reader: &mut P::List<'_>, target| seek(postings, reader, target);
        leapfrog(reader, reading.documents, seek, |reader, index| {
            let slot = reading.slot(index);
            if *is_region {
                postings.regions(reader, &mut self.regions).map_err(SearchError::Postings)?;
                out.add_regions(slot, self.regions.drain(..));
            } else if self.detail == Detail::Presence {
                out.add_positions(slot, [0]);
            } else {
                postings.positions(reader, &mut self.positions).map_err(SearchError::Postings)?;
                out.add_positions(slot, self.positions.drain(..));
            }
            Ok(out.len() < reading.enough)
        })
    }

    fn length(&mut self, document: u32, least: u32) -> Result<u32, Self::Error> {
        match self.postings.length(document).map_err(SearchError::Postings)? {
            words if words < least => {
                Err(crate::retrieval::eval::RunError::PastTheEnd { position: least - 1, words }.into())
            }
            words => Ok(words),
        }
    }
}
