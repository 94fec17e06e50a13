//! All that a plan's terms have in one document.

use crate::algebra::dense::Dense;
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Evaluator;
use crate::retrieval::plan::{Plan, Term, TermId};
use crate::retrieval::score::{Evidence, Examiner};
use crate::retrieval::search::cursors::seek;
use crate::retrieval::search::expansion::Expanded;
use crate::retrieval::search::{Postings, SearchError};

/// Reads documents in increasing order, each once.
pub(super) struct DocumentPositions<'a, P: Postings> {
    postings: &'a P,
    plan: &'a Plan,
    lists: Expanded<Bookmark<P::List<'a>>>,
    /// By term. Only regions that nest have more than one.
    layers: Vec<Vec<Dense<u32>>>,
    regions: Vec<Interval<u32>>,
}

pub(super) struct Bookmark<L> {
    pub(super) list: L,
    /// The list has no unread document before this one.
    pub(super) next: u32,
}

pub(super) fn bookmarks<'a, P: Postings>(
    postings: &'a P,
    plan: &Plan,
) -> Result<Expanded<Bookmark<P::List<'a>>>, SearchError<P::Error>> {
    Expanded::new(postings, plan, |name| Ok(name.open(postings)?.map(|list| Bookmark { list, next: 0 })))
}

impl<'a, P: Postings> DocumentPositions<'a, P> {
    pub(super) fn open(postings: &'a P, plan: &'a Plan) -> Result<Self, SearchError<P::Error>> {
        let lists = bookmarks(postings, plan)?;
        let layers = vec![vec![Dense::bottom()]; plan.terms().len()];
        Ok(Self { postings, plan, lists, layers, regions: Vec::new() })
    }

    /// The evidence in `document`, if it matches.
    pub(super) fn examine<'e>(
        &mut self,
        document: u32,
        examiner: &'e mut Examiner,
        evaluator: &mut Evaluator,
    ) -> Result<Option<&'e Evidence>, SearchError<P::Error>> {
        if document >= self.postings.documents() {
            return Err(SearchError::UnknownDocument(document));
        }
        if self.postings.is_deleted(document) {
            return Ok(None);
        }
        (0..self.layers.len()).try_for_each(|term| self.read(TermId(term), document))?;
        let words = self.postings.length(document).map_err(SearchError::Postings)?;
        Ok(examiner.examine(evaluator, words, |term| self.layers[term.index()].iter().map(Dense::view))?)
    }

    fn read(&mut self, term: TermId, document: u32) -> Result<(), SearchError<P::Error>> {
        let (postings, layers) = (self.postings, &mut self.layers[term.index()]);
        let is_region = matches!(self.plan.terms()[term.index()], Term::Region(_));
        if !is_region {
            layers[0].lefts.clear();
        }
        for Bookmark { list, next } in
            self.lists.of_mut(term).iter_mut().filter(|bookmark| bookmark.next <= document)
        {
            *next = seek(postings, list, document)?;
            let read = match is_region {
                _ if *next != document => continue,
                true => postings.regions(list, &mut self.regions),
                false => postings.positions(list, &mut layers[0].lefts),
            };
            read.map_err(SearchError::Postings)?;
        }
        if is_region {
            *layers = Dense::layers(self.regions.drain(..));
        } else if !layers[0].lefts.is_sorted_by(|one, next| one < next) {
            layers[0].lefts.sort_unstable();
            layers[0].lefts.dedup();
        }
        Ok(())
    }
}
