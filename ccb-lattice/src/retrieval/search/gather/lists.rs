//! What gathering asks of an index: many documents at a call.

use std::ops::Range;

use super::Occurrences;
use crate::algebra::dense::gallop;
use crate::retrieval::eval::RunError;
use crate::retrieval::plan::{Plan, Term};

/// The lists that the terms of a plan stand for, by number. Each is only asked for later and later documents, by
/// [`holders`](Self::holders) and by [`read`](Self::read) apart.
pub(crate) trait Lists {
    type Error: From<RunError>;

    /// One more than the greatest number of a document.
    fn documents(&self) -> u32;

    /// Roughly how many documents `list` has.
    fn frequency(&self, list: usize) -> u32;

    /// Appends, in order, the documents of `list` that are `among` those asked for. Given single ones, it may add
    /// more of its documents. Returns a document before which it has none beyond those asked for.
    fn holders(&mut self, list: usize, among: Among<'_>, out: &mut Vec<u32>) -> Result<u32, Self::Error>;

    fn drop_deleted(&self, documents: &mut Vec<u32>);

    /// Adds what `list` has in the first few of some documents, and returns how many those are: one at least.
    fn read(
        &mut self,
        list: usize,
        reading: Reading<'_>,
        out: &mut Occurrences,
    ) -> Result<usize, Self::Error>;

    /// The length of `document`. What the lists have in it reaches up to `least`.
    fn length(&mut self, document: u32, least: u32) -> Result<u32, Self::Error>;
}

/// What is read of a word in a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Positions,
    /// Position 0 stands in for its own.
    Presence,
}

impl Detail {
    /// No less than it takes to tell whether a document matches `plan`.
    pub(crate) fn for_plan(self, plan: &Plan) -> Self {
        let has_regions = || plan.terms().iter().any(|term| matches!(term, Term::Region(_)));
        if self == Self::Positions || plan.root.needs_positions() || has_regions() {
            Self::Positions
        } else {
            self
        }
    }
}

/// Some documents, one at least.
#[derive(Clone, Debug)]
pub(crate) enum Among<'a> {
    All(Range<u32>),
    These(&'a [u32]),
}

impl Among<'_> {
    /// [`Lists::holders`] for a `cursor` that can `seek` as for [`leapfrog`].
    #[inline]
    pub(crate) fn find<C, E>(
        self,
        cursor: &mut C,
        mut seek: impl FnMut(&mut C, u32) -> Result<u32, E>,
        out: &mut Vec<u32>,
    ) -> Result<u32, E> {
        match self {
            Self::All(range) => {
                let mut document = seek(cursor, range.start)?;
                while document < range.end {
                    out.push(document);
                    document = seek(cursor, document + 1)?;
                }
                Ok(document)
            }
            Self::These(documents) => {
                let mut last = 0;
                let seek = |cursor: &mut C, target| seek(cursor, target).inspect(|&document| last = document);
                leapfrog(cursor, documents, seek, |_, index| {
                    out.push(documents[index]);
                    Ok(true)
                })?;
                Ok(last)
            }
        }
    }
}

/// The documents to read, in order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading<'a> {
    pub(crate) documents: &'a [u32],
    pub(super) first_slot: u32,
    /// Reading should stop soon after the output has this many occurrences.
    pub(crate) enough: usize,
}

impl Reading<'_> {
    /// The name in the output of one of the `documents`.
    #[inline]
    pub(crate) fn slot(&self, index: usize) -> u32 {
        self.first_slot + index as u32
    }
}

/// Visits the indices of the `documents` that `cursor` has, while `visit` says to go on, and returns how many
/// documents are dealt with. `seek` gives the cursor's first document from a target on, or one past all.
#[inline]
pub(crate) fn leapfrog<C, E>(
    cursor: &mut C,
    documents: &[u32],
    mut seek: impl FnMut(&mut C, u32) -> Result<u32, E>,
    mut visit: impl FnMut(&mut C, usize) -> Result<bool, E>,
) -> Result<usize, E> {
    let mut index = 0;
    while let Some(&target) = documents.get(index) {
        let found = seek(cursor, target)?;
        if found > target {
            index = gallop(documents, index + 1, |&document| document < found);
        } else if visit(cursor, index)? {
            index += 1;
        } else {
            return Ok(index + 1);
        }
    }
    Ok(index)
}
