//! Passing over a cursor's blocks: checking them, and choosing between reading one through and picking from it.

use std::ops::Range;

use super::{BlockCursor, SearchError};
use crate::algebra::dense::gallop;
use crate::algebra::kernel::Backend;
use crate::algebra::kernel::postings::BATCH;

/// The most documents of a block that are taken at once.
const LONGEST_RUN: usize = 256;

/// So many picks from one block are counted without a branch.
const FEW_PICKS: usize = 7;

/// Checking this many documents costs less than what the vector kernel saves on the search for one.
const CHECKED_PER_PICK: usize = 64;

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

/// Checks the documents of blocks, and keeps those that are chosen while their cursor is asked for more.
#[derive(Clone, Debug, Default)]
pub(crate) struct BlockChecker {
    pub(crate) backend: Backend,
    pub(crate) document_count: u32,
    /// The documents of a run.
    run: Vec<u32>,
    picks: Option<Box<Picks>>,
}

/// Single documents of a block, with their indices there.
#[derive(Clone, Debug)]
struct Picks {
    documents: [u32; BATCH],
    indices: [usize; BATCH],
}

/// What is taken of a block. Its documents are in the [`BlockChecker`].
enum Choice {
    /// The postings at these indices.
    Run(Range<usize>),
    /// So many single ones.
    Picks(usize),
}

impl BlockChecker {
    /// Fails unless `documents`, of which there is one at least, increase and are the index's.
    #[inline]
    fn check<E>(&self, documents: &[u32]) -> Result<(), SearchError<E>> {
        if !self.backend.increases(documents) {
            return Err(out_of_order(documents));
        }
        match documents.last() {
            Some(&last) if last >= self.document_count => Err(SearchError::UnknownDocument(last)),
            _ => Ok(()),
        }
    }

    /// The index of the first document of `block` from `target` on.
    ///
    /// It checks a block of the usual size whole. Of a longer one, which may be a whole list, it checks one run.
    #[inline(always)]
    fn enter<E>(&self, block: &[u32], target: u32) -> Result<usize, SearchError<E>> {
        let start = if block[0] >= target { 0 } else { block.partition_point(|&document| document < target) };
        let from = if block.len() <= LONGEST_RUN { 0 } else { start.saturating_sub(1) };
        self.check(&block[from..block.len().min(start + LONGEST_RUN)])?;
        match block.get(start) {
            Some(&first) if first >= target => Ok(start),
            _ => Err(out_of_order(&block[from..])),
        }
    }

    /// Chooses postings of `block` from `*next` on and before `end`, and moves `next` past those that it has dealt with.
    ///
    /// With some `wanted` documents, of which the first is `*next`, it picks those if that is cheaper than a run.
    #[inline(always)]
    fn choose<E>(
        &mut self,
        block: &[u32],
        wanted: Option<&[u32]>,
        pick_cost: usize,
        next: &mut u32,
        end: u32,
    ) -> Result<Choice, SearchError<E>> {
        if let Some(wanted) = wanted.filter(|_| block.len() <= LONGEST_RUN) {
            // The commonest case, a few picks from a short block, need not wait for a search for where to start.
            let last = block[block.len() - 1];
            let count = wanted.iter().take(FEW_PICKS + 1).filter(|&&document| document <= last).count();
            if (1..=FEW_PICKS).contains(&count) && count * pick_cost < block.len() {
                self.check(block)?;
                *next = block[0].max(wanted[count - 1] + 1);
                return Ok(Choice::Picks(self.pick(block, 0, &wanted[..count])?));
            }
        }
        let start = self.enter(block, *next)?;
        let rest = &block[start..];
        if let Some(wanted) = wanted {
            let (wanted, last) = (&wanted[..wanted.len().min(BATCH)], rest[rest.len() - 1]);
            let inside = &wanted[..gallop(wanted, 1, |&document| document <= last)];
            let furthest = inside[inside.len() - 1];
            let reach =
                if rest.len() <= LONGEST_RUN { rest.len() } else { gallop(rest, 1, |&it| it <= furthest) };
            if inside.len() * pick_cost < reach {
                *next = rest[0].max(furthest + 1);
                return Ok(Choice::Picks(self.pick(&rest[..reach], start, inside)?));
            }
        }
        let run = &rest[..rest.len().min(LONGEST_RUN)];
        let last = run[run.len() - 1];
        let len = if last < end { run.len() } else { run.partition_point(|&document| document < end) };
        *next = run.get(len).map_or(last + 1, |&later| later);
        self.run.clear();
        self.run.extend_from_slice(&run[..len]);
        Ok(Choice::Run(start..start + len))
    }

    /// Notes those of `wanted` that are among `documents`, which start at index `start`, and returns how many they are.
    #[inline(always)]
    fn pick<E>(&mut self, documents: &[u32], start: usize, wanted: &[u32]) -> Result<usize, SearchError<E>> {
        // The first run of the documents is checked already. No vector kernel may see any that are not.
        let backend = match documents.len() {
            ..=LONGEST_RUN => self.backend,
            len if len <= wanted.len() * CHECKED_PER_PICK => self.check(documents).map(|()| self.backend)?,
            _ => Backend::PORTABLE,
        };
        let picks = self.picks.get_or_insert_with(|| Box::new(Picks { documents: [0; _], indices: [0; _] }));
        backend.ranks(documents, wanted, &mut picks.indices);
        let mut count = 0;
        for (place, &document) in wanted.iter().enumerate() {
            // Each is written, and the count moves or not, so no branch depends on what was found.
            let index = picks.indices[place % BATCH].min(documents.len() - 1);
            (picks.documents[count % BATCH], picks.indices[count % BATCH]) = (document, start + index);
            count += usize::from(documents[index] == document);
        }
        Ok(count)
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
        let mut goes_on = true;
        while *next < end {
            if !goes_on {
                return Ok(false);
            }
            if let Some(rest) = &mut rest {
                *rest = &rest[gallop(rest, 0, |document| document < next)..];
                *next = rest[0];
            }
            match *cursor.seek_block(*next).map_err(SearchError::Postings)? {
                [] => *next = u32::MAX,
                // An index that gives one document at a time pays for nothing that blocks need.
                [only] => {
                    if only < *next || only >= checker.document_count {
                        return checker.enter(&[only], *next).map(|_| false);
                    }
                    let is_wanted = if rest.is_some() { only == *next } else { only < end };
                    *next = only + u32::from(is_wanted);
                    goes_on = !is_wanted || take(cursor, 0..1, &[only])?;
                }
                ref block => match checker.choose(block, rest, pick_cost, next, end)? {
                    Choice::Run(postings) => {
                        goes_on = postings.is_empty() || take(cursor, postings, &checker.run)?
                    }
                    Choice::Picks(count) => {
                        let Some(picks) = &checker.picks else { continue };
                        for (&document, &index) in picks.documents[..count].iter().zip(&picks.indices) {
                            goes_on &= take(cursor, index..index + 1, &[document])?;
                        }
                    }
                },
            }
        }
        // Nobody will ask for a later document, but a list that has one is faulty.
        if *next == checker.document_count {
            first_in(checker, cursor, std::mem::replace(next, u32::MAX))?;
        }
        Ok(true)
    }

    /// Moves to the list's first document from `target` on, and returns it, or `u32::MAX`. Its blocks must be single
    /// documents, and it must not be reopened.
    #[inline(always)]
    pub(crate) fn seek_document(
        &mut self,
        checker: &BlockChecker,
        target: u32,
    ) -> Result<u32, SearchError<C::Error>> {
        self.next = match *self.cursor.seek_block(target).map_err(SearchError::Postings)? {
            [] => u32::MAX,
            [only] if target <= only && only < checker.document_count => only,
            ref block => return checker.enter(block, target).and(Err(SearchError::InvalidBlock(target))),
        };
        Ok(self.next)
    }

    /// Passes the document that [`seek_document`](Self::seek_document) has just found, and gives the cursor to read it.
    #[inline(always)]
    pub(crate) fn take_document(&mut self) -> &mut C {
        self.next += 1;
        &mut self.cursor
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
            self.next = first_in(checker, reopened.as_mut().unwrap_or(&mut self.cursor), target)?;
        }
        Ok(self.next)
    }
}

/// The first document of `cursor` from `target` on, or `u32::MAX`.
fn first_in<C: BlockCursor>(
    checker: &BlockChecker,
    cursor: &mut C,
    target: u32,
) -> Result<u32, SearchError<C::Error>> {
    match cursor.seek_block(target).map_err(SearchError::Postings)? {
        [] => Ok(u32::MAX),
        block => Ok(block[checker.enter(block, target)?]),
    }
}
