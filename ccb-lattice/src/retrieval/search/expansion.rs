//! From the terms of a plan to the lists of an index.

use smallvec::SmallVec;

use super::{Postings, SearchError};
use crate::retrieval::plan::{Plan, Term, TermId};

/// What a list is opened by.
#[derive(Clone, Copy, Debug)]
pub(super) enum Name<'a> {
    Word(&'a str),
    Region(&'a str),
}

impl Name<'_> {
    #[inline]
    pub(super) fn open<'p, P: Postings>(
        self,
        postings: &'p P,
    ) -> Result<Option<P::List<'p>>, SearchError<P::Error>> {
        match self {
            Self::Word(word) => postings.open(word).map_err(SearchError::Postings),
            Self::Region(name) => match postings.open_region(name).map_err(SearchError::Postings)? {
                // An index without documents has had no occasion to learn the name.
                None if postings.documents() > 0 => Err(SearchError::UnknownRegion(name.to_owned())),
                list => Ok(list),
            },
        }
    }
}

/// An `L` for each word or region that a term of the plan stands for. A short query allocates nothing.
#[derive(Debug)]
pub(super) struct Expanded<L> {
    pub(super) lists: SmallVec<[L; 6]>,
    /// Where those of each term start, and then where the last end.
    pub(super) starts: SmallVec<[usize; 7]>,
}

impl<L> Expanded<L> {
    #[inline]
    pub(super) fn new<P: Postings>(
        postings: &P,
        plan: &Plan,
        open: impl Fn(Name<'_>) -> Result<Option<L>, SearchError<P::Error>>,
    ) -> Result<Self, SearchError<P::Error>> {
        let (mut lists, mut starts) = (SmallVec::new(), SmallVec::new());
        for term in (0..plan.terms().len()).map(TermId) {
            starts.push(lists.len());
            for_each_name(postings, plan, term, |name| {
                if let Some(list) = open(name)? {
                    lists.push(list);
                }
                Ok(())
            })?;
        }
        starts.push(lists.len());
        Ok(Self { lists, starts })
    }

    #[inline]
    pub(super) fn of(&self, term: TermId) -> &[L] {
        &self.lists[self.starts[term.index()]..self.starts[term.index() + 1]]
    }

    #[inline]
    pub(super) fn of_mut(&mut self, term: TermId) -> &mut [L] {
        &mut self.lists[self.starts[term.index()]..self.starts[term.index() + 1]]
    }
}

/// Visits the words or the region that `term` stands for. The index may lack a word that the term names outright.
#[inline]
pub(super) fn for_each_name<P: Postings>(
    postings: &P,
    plan: &Plan,
    term: TermId,
    mut visit: impl FnMut(Name<'_>) -> Result<(), SearchError<P::Error>>,
) -> Result<(), SearchError<P::Error>> {
    match &plan.terms()[term.index()] {
        Term::Word(word) => visit(Name::Word(word)),
        Term::Region(name) => visit(Name::Region(name)),
        _ => {
            let set = plan.word_set(term).map_err(|error| SearchError::Pattern {
                pattern: error.pattern.clone(),
                reason: error.reason.clone(),
            })?;
            set.select(
                |start| postings.word_from(start).map_err(SearchError::Postings),
                |word| visit(Name::Word(word)),
            )
        }
    }
}
