//! The results of a search.

use std::fmt;

use super::matching::{Detail, MatchBuffers, Matcher};
use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;
use crate::retrieval::source::{BoundPlan, SearchError, Source};

/// A document that matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match<'a> {
    /// Its number.
    pub document: u32,
    /// Its witnesses, with positions counted from its start. They are never bottom.
    pub witnesses: DenseRef<'a, u32>,
}

/// A document with its score.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// Its number.
    pub document: u32,
    /// Its score.
    pub score: f64,
}

/// The matches of a [`Search`](super::Search), in the order of the documents.
///
/// It evaluates a batch of documents when the last is used up, so stopping early saves the rest. It is no
/// `Iterator`, because a match borrows its witnesses.
pub struct MatchStream<'s, 'a, S: Source + ?Sized + 'a> {
    bound: BoundPlan<'s, S, S::Cursor<'a>>,
    buffers: &'s mut MatchBuffers,
    matcher: Matcher<S::Cursor<'a>>,
}

impl<'s, 'a, S: Source + ?Sized> MatchStream<'s, 'a, S> {
    #[inline]
    pub(super) fn new(bound: BoundPlan<'s, S, S::Cursor<'a>>, buffers: &'s mut MatchBuffers) -> Self {
        Self { matcher: Matcher::new(bound, buffers, Detail::Positions), bound, buffers }
    }

    /// The next match, or `None` after the last.
    ///
    /// # Errors
    /// As for any method of [`Search`](super::Search). The matches end there.
    #[inline]
    pub fn next_match(&mut self) -> Result<Option<Match<'_>>, SearchError<S::Error>> {
        self.matcher.next(self.bound, self.buffers)
    }

    /// Visits each witness of the matches that are left, with its document. `None` is the empty interval, the one
    /// witness of a match that needs no text.
    ///
    /// Where documents have only a few witnesses each, this is up to three times as fast as
    /// [`next_match`](Self::next_match), since nothing branches on where a document ends.
    ///
    /// ```
    /// # use ccb_lattice::{memory::MemoryIndex, search::Search};
    /// let index = MemoryIndex::from_texts(["cold", "hot pot, hot pan"])?;
    /// let mut starts = Vec::new();
    /// Search::new(&index, r#""hot _""#)?.matches()?.for_each_witness(|document, witness| {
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
        visit: impl FnMut(u32, Option<Interval<u32>>),
    ) -> Result<(), SearchError<S::Error>> {
        self.matcher.for_each_witness(self.bound, self.buffers, visit)
    }
}

impl<S: Source + ?Sized> fmt::Debug for MatchStream<'_, '_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MatchStream").field("plan", self.bound.plan).finish_non_exhaustive()
    }
}
