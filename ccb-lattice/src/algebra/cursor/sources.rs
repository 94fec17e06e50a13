//! Cursors over dense antichains, runs and iterators.

use std::fmt;
use std::marker::PhantomData;

use super::{Cursor, CursorError};
use crate::algebra::dense::{Dense, gallop};
use crate::algebra::interval::Interval;
use crate::algebra::position::{Position, Wide};
use crate::algebra::runs::Runs;
use crate::algebra::runs::wide_run::WideRun;

impl<P: Position, S: AsRef<[P]>> Dense<P, S> {
    /// A cursor that borrows the antichain.
    pub fn cursor(&self) -> DenseCursor<P, &[P]> {
        self.view().into_cursor()
    }

    /// A cursor that holds the antichain. For a [`DenseRef`](crate::DenseRef), it lives as long as the slices do.
    pub fn into_cursor(self) -> DenseCursor<P, S> {
        DenseCursor { antichain: self, index: 0 }
    }
}

/// A cursor over a [`Dense`] antichain, from [`Dense::cursor`]. Passing d intervals takes O(log d) time.
#[derive(Clone)]
#[must_use = "cursors are lazy"]
pub struct DenseCursor<P, S = Vec<P>> {
    antichain: Dense<P, S>,
    index: usize,
}

impl<P: Position, S: AsRef<[P]>> Cursor for DenseCursor<P, S> {
    type Position = P;

    #[inline]
    fn seek(&mut self, position: P) -> Option<Interval<P>> {
        self.index = gallop(self.antichain.lefts(), self.index, |&left| left < position);
        self.antichain.get(self.index)
    }

    fn is_top(&mut self) -> bool {
        self.antichain.is_top()
    }

    #[inline]
    fn skip_within(&mut self, window: Interval<P>) -> Option<Interval<P>> {
        self.seek_within(window).ok()?;
        self.index = gallop(self.antichain.rights(), self.index + 1, |&right| right <= window.right());
        self.antichain.get(self.index - 1)
    }
}

impl<P: Position, S: AsRef<[P]>> fmt::Debug for DenseCursor<P, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DenseCursor").field("antichain", &self.antichain).field("index", &self.index).finish()
    }
}

impl<P: Position> Runs<P> {
    /// A cursor over the intervals that `P` can name: an endless run stops at the end of the type.
    pub fn cursor(&self) -> RunsCursor<'_, P> {
        RunsCursor { runs: self.runs.as_slice(), is_top: self.is_top(), position: PhantomData }
    }
}

/// A cursor over [`Runs`], from [`Runs::cursor`]. Passing d runs takes O(log d) time, however long they are.
#[derive(Clone, Debug)]
#[must_use = "cursors are lazy"]
pub struct RunsCursor<'a, P> {
    /// The runs that are not yet passed.
    runs: &'a [WideRun],
    is_top: bool,
    position: PhantomData<P>,
}

impl<P: Position> Cursor for RunsCursor<'_, P> {
    type Position = P;

    #[inline]
    fn seek(&mut self, position: P) -> Option<Interval<P>> {
        self.runs = &self.runs[gallop(self.runs, 0, |run| run.last < position.wide())..];
        let rest = self.runs.first()?.within(position.wide(), P::max_value().wide())?;
        Some(rest.interval(rest.first))
    }

    fn is_top(&mut self) -> bool {
        self.is_top
    }

    #[inline]
    fn skip_within(&mut self, window: Interval<P>) -> Option<Interval<P>> {
        let (low, high) = (window.left().wide(), window.right().wide());
        let begun = gallop(self.runs, 0, |run| run.first_right() <= high);
        self.runs = &self.runs[begun.checked_sub(1)?..];
        self.runs[0].within(low, high).map(|part| part.interval(part.last))
    }
}

/// A cursor over intervals or positions that come from left to right. It reads none before it must.
///
/// It ends at the first item that does not start and end after the one before. That is a [`fault`](Cursor::fault)
/// of every operator over it, and an error of [`into_dense`](Cursor::into_dense).
///
/// ```
/// use ccb_lattice::cursor::{self, Cursor, CursorError};
///
/// let mut unsorted = cursor::from_iter([1u32, 5, 3, 8]);
/// assert_eq!((&mut unsorted).intervals().count(), 2);
/// assert_eq!(unsorted.check(), Err(CursorError::OutOfOrder { index: 2 }));
/// assert!(cursor::from_iter([1u32, 5, 3]).max_width(1).into_dense().is_err());
/// ```
pub fn from_iter<P: Position, I: IntoIterator<Item: Into<Interval<P>>>>(
    items: I,
) -> FromIter<P, I::IntoIter> {
    FromIter { items: items.into_iter(), head: None, read: 0, ended: None }
}

/// A cursor over an iterator, from [`from_iter`]. It seeks by reading every item on the way.
#[derive(Clone, Debug)]
#[must_use = "cursors are lazy"]
pub struct FromIter<P: Position, I> {
    items: I,
    head: Option<Interval<P>>,
    read: u64,
    ended: Option<Result<(), CursorError>>,
}

impl<P: Position, I> FromIter<P, I> {
    /// Checks the items that were read so far.
    ///
    /// # Errors
    /// If the cursor ended early, at an item that was out of order.
    pub fn check(&self) -> Result<(), CursorError> {
        self.ended.unwrap_or(Ok(()))
    }
}

impl<P: Position, I: Iterator<Item: Into<Interval<P>>>> Cursor for FromIter<P, I> {
    type Position = P;

    #[inline]
    fn seek(&mut self, position: P) -> Option<Interval<P>> {
        while self.ended.is_none() {
            if self.head.is_some_and(|head| head.left() >= position) {
                return self.head;
            }
            match (self.head, self.items.next().map(Into::into)) {
                (_, None) => self.ended = Some(Ok(())),
                (Some(head), Some(next)) if next.left() <= head.left() || next.right() <= head.right() => {
                    self.ended = Some(Err(CursorError::OutOfOrder { index: self.read }));
                }
                (_, next) => (self.head, self.read) = (next, self.read + 1),
            }
        }
        None
    }

    fn fault(&self) -> Option<CursorError> {
        self.check().err()
    }
}
