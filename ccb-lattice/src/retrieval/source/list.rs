//! Passing over a cursor's blocks: checking them, and choosing between reading one through and picking from it.

use std::ops::Range;

use super::{BlockCursor, SearchError};
use crate::algebra::dense::gallop;
use crate::algebra::kernel::Backend;

/// The most documents of a block that are taken at once.
const LONGEST_RUN: usize = 256;

/// The documents that a list is asked for.
#[derive(Clone, Debug)]
pub(crate) enum Wanted<'a> {
    All(Range<u32>),
    /// These, which increase. Others between them may be handed over too, where that is cheaper than leaving them out.
    These(&'a [u32]),
}

impl Wanted<'_> {
    /// The document after the last that is wanted.
    #[inline]
    pub(crate) fn end(&self) -> u32 {
        match self {
            Self::All(range) => range.end,
            Self::These(documents) => documents.last().map_or(0, |last| last + 1),
        }
    }

    /// Those before `end`.
    #[inline]
    pub(crate) fn before(&self, end: u32) -> Self {
        match self {
            Self::All(range) => Self::All(range.start..range.end.min(end)),
            Self::These(documents) if self.end() <= end => Self::These(documents),
            Self::These(documents) => {
                Self::These(&documents[..documents.partition_point(|&next| next < end)])
            }
        }
    }
}

/// Checks the documents of blocks, and keeps a copy while their cursor is asked for more.
#[derive(Clone, Debug, Default)]
pub(crate) struct BlockChecker {
    pub(crate) backend: Backend,
    pub(crate) document_count: u32,
    copy: Vec<u32>,
}

/// Some documents of a cursor's current block: checked, not empty, and none before the target.
struct CheckedBlock<'a> {
    /// The index of the first of them in the cursor's block.
    start: usize,
    documents: &'a [u32],
}

impl BlockChecker {
    #[inline]
    fn seek<'c, C: BlockCursor>(
        &self,
        cursor: &'c mut C,
        target: u32,
    ) -> Result<Option<CheckedBlock<'c>>, SearchError<C::Error>> {
        let all = cursor.seek_block(target).map_err(SearchError::Postings)?;
        let Some(&first) = all.first() else { return Ok(None) };
        let start = if first >= target { 0 } else { all.partition_point(|&document| document < target) };
        let end = all.len().min(start + LONGEST_RUN);
        // A block of the usual size is checked whole, and a longer one as far as it is used.
        let checked = &all[if all.len() <= LONGEST_RUN { 0 } else { start.saturating_sub(1) }..end];
        if start == end || all[start] < target || !self.backend.increases(checked) {
            return Err(out_of_order(checked));
        }
        if all[end - 1] >= self.document_count {
            return Err(SearchError::UnknownDocument(all[end - 1]));
        }
        Ok(Some(CheckedBlock { start, documents: &all[start..end] }))
    }
}

#[cold]
fn out_of_order<E>(documents: &[u32]) -> SearchError<E> {
    let fall = documents.windows(2).find(|pair| pair[0] >= pair[1]).map(|pair| pair[1]);
    SearchError::OutOfOrder(fall.or(documents.last().copied()).unwrap_or_default())
}

/// One pass over the postings of a word or a region.
#[derive(Clone, Debug)]
pub(crate) struct PostingList<C> {
    cursor: C,
    /// The list has nothing before this document that is still to be handed over. `u32::MAX` after its end.
    pub(crate) next: u32,
    /// A pattern may stand for a million rare words, too many to keep open. Such a list works on a clone of its cursor
    /// and drops that after each visit, which costs little since the list is short.
    is_reopened: bool,
}

impl<C: BlockCursor> PostingList<C> {
    #[inline]
    pub(crate) fn new(cursor: &C, is_reopened: bool) -> Self {
        Self { cursor: cursor.clone(), next: 0, is_reopened }
    }

    /// Hands the `wanted` documents that the list has to `take`, in runs and in order, while that says to go on.
    ///
    /// `take` gets the cursor, the run's indices in its block, and its documents, which are checked. `pick_cost` says
    /// how many postings of a run cost as much as one alone. Returns whether it got to the end of `wanted`.
    #[inline]
    pub(crate) fn visit(
        &mut self,
        checker: &mut BlockChecker,
        wanted: &Wanted<'_>,
        pick_cost: usize,
        mut take: impl FnMut(&mut C, Range<usize>, &[u32]) -> Result<bool, SearchError<C::Error>>,
    ) -> Result<bool, SearchError<C::Error>> {
        let end = wanted.end();
        if self.next >= end {
            return Ok(true);
        }
        let mut reopened = self.is_reopened.then(|| self.cursor.clone());
        let (cursor, next) = (reopened.as_mut().unwrap_or(&mut self.cursor), &mut self.next);
        let mut rest = match *wanted {
            Wanted::All(ref range) => {
                *next = range.start.max(*next);
                None
            }
            Wanted::These(documents) => Some(documents),
        };
        while *next < end {
            if let Some(rest) = &mut rest {
                *rest = &rest[gallop(rest, 0, |document| document < next)..];
                *next = rest[0];
            }
            let Some(CheckedBlock { start, documents }) = checker.seek(cursor, *next)? else {
                *next = u32::MAX;
                break;
            };
            let (first, last) = (documents[0], documents[documents.len() - 1]);
            if first >= end {
                *next = first;
                break;
            }
            // The wanted documents that this block may have.
            let inside = rest.map(|rest| {
                let from = gallop(rest, 0, |&document| document < first);
                &rest[from..gallop(rest, from, |&document| document <= last)]
            });
            let goes_on = match inside {
                Some([]) => {
                    *next = last + 1;
                    true
                }
                None if first == last => {
                    *next = last + 1;
                    take(cursor, start..start + 1, &[first])?
                }
                Some(&[document]) => {
                    let index = documents.partition_point(|&other| other < document);
                    let is_there = documents[index] == document;
                    *next = documents[index] + u32::from(is_there);
                    !is_there || take(cursor, start + index..start + index + 1, &[document])?
                }
                _ => {
                    let len = if last < end {
                        documents.len()
                    } else {
                        documents.partition_point(|&other| other < end)
                    };
                    *next = documents.get(len).map_or(last + 1, |&later| later);
                    checker.copy.clear();
                    checker.copy.extend_from_slice(&documents[..len]);
                    match inside.filter(|inside| inside.len() * pick_cost < len) {
                        None => take(cursor, start..start + len, &checker.copy)?,
                        Some(inside) => {
                            let mut goes_on = true;
                            for document in inside {
                                if let Ok(index) = checker.copy.binary_search(document) {
                                    goes_on &= take(cursor, start + index..start + index + 1, &[*document])?;
                                }
                            }
                            goes_on
                        }
                    }
                }
            };
            if !goes_on {
                return Ok(*next >= end);
            }
        }
        if *next == checker.document_count {
            // Nobody will ask for a later document, but a list that has one is faulty.
            checker.seek(cursor, std::mem::replace(next, u32::MAX))?;
        }
        Ok(true)
    }

    /// Moves on to the list's first document from `target` on, and returns it, or `u32::MAX`.
    #[inline]
    pub(crate) fn first_from(
        &mut self,
        checker: &BlockChecker,
        target: u32,
    ) -> Result<u32, SearchError<C::Error>> {
        if self.next <= target {
            let mut reopened = self.is_reopened.then(|| self.cursor.clone());
            let block = checker.seek(reopened.as_mut().unwrap_or(&mut self.cursor), target)?;
            self.next = block.map_or(u32::MAX, |block| block.documents[0]);
        }
        Ok(self.next)
    }
}
