//! A cursor with its place remembered. Every operator reads its operands through one.

use std::iter::FusedIterator;

use super::{Cursor, CursorError, Found, Miss, after, ending_by, onward};
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

/// The intervals of a cursor, to step through and to seek in, in any mix. From [`Cursor::intervals`].
///
/// [`next`](Iterator::next) takes an interval. [`seek`](Cursor::seek) drops those that start before a position, and
/// shows the next without taking it. A stepper never goes back: seeking an earlier position drops nothing. It is
/// itself a cursor, over the intervals that are left.
///
/// ```
/// use ccb_lattice::cursor::{self, Cursor};
/// use ccb_lattice::Interval;
///
/// let mut tens = cursor::from_iter((0u32..).step_by(10)).intervals();
/// assert_eq!(tens.seek(25), Some(Interval::point(30)));
/// assert_eq!(tens.next(), Some(Interval::point(30)));
/// assert_eq!(tens.seek(0), Some(Interval::point(40)));
/// ```
#[derive(Clone, Debug)]
#[must_use = "cursors are lazy"]
pub struct Stepper<C: Cursor> {
    cursor: C,
    /// The intervals that start before this position are dropped.
    floor: C::Position,
    /// The cursor's last answer. An interval holds until the floor passes its left end; a miss holds for good.
    known: Found<C::Position>,
}

impl<P: Position, C: Cursor<Position = P>> Stepper<C> {
    pub(super) fn new(cursor: C) -> Self {
        Self { cursor, floor: P::min_value(), known: Err(Miss::Later(P::min_value())) }
    }

    /// Drops what starts before `from`, and shows the next interval if it ends by `limit`.
    ///
    /// Whatever the cursor says, an interval from here lies between the floor and the limit, and a miss is past the
    /// limit. That is why the operators' loops end.
    #[inline]
    pub(super) fn first(&mut self, from: P, limit: P) -> Found<P> {
        self.floor = self.floor.max(from);
        match self.known {
            Ok(head) if head.left() >= self.floor => return ending_by(head, limit),
            Err(Miss::Later(end)) if end > limit => return self.known,
            Err(Miss::End) => return self.known,
            _ => {}
        }
        let window = Interval::new(self.floor, limit).map_err(|_| Miss::Later(self.floor))?;
        self.known = match self.cursor.seek_within(window) {
            Ok(head) if window.contains(head) => Ok(head),
            Err(Miss::Later(end)) => after(limit).and_then(|least| Err(Miss::Later(end.max(least)))),
            _ => Err(Miss::End),
        };
        self.known
    }

    /// Moves from `head`, which [`first`](Self::first) just showed, to the last interval that ends by `limit`.
    #[inline]
    pub(super) fn advance(&mut self, head: Interval<P>, limit: P) -> Interval<P> {
        if head.right() >= limit {
            return head;
        }
        let rest = Interval::of(head.left() + P::one(), limit);
        let last = self.cursor.skip_within(rest).filter(|&last| rest.contains(last)).unwrap_or(head);
        self.known = Ok(last);
        last
    }

    /// Drops what starts at or before `position`.
    #[inline]
    pub(super) fn drop_through(&mut self, position: P) {
        match after(position) {
            Ok(next) => self.floor = self.floor.max(next),
            Err(end) => self.known = Err(end),
        }
    }

    /// Drops what ends before `position`.
    #[inline]
    pub(super) fn drop_ending_before(&mut self, position: P) {
        if let Some(limit) = position.checked_sub(&P::one()) {
            self.skip_within(Interval::of(P::min_value(), limit));
        }
    }
}

impl<P: Position, C: Cursor<Position = P>> Cursor for Stepper<C> {
    type Position = P;

    #[inline]
    fn seek(&mut self, position: P) -> Option<Interval<P>> {
        self.seek_within(onward(position)).ok()
    }

    fn fault(&self) -> Option<CursorError> {
        self.cursor.fault()
    }

    fn is_top(&mut self) -> bool {
        self.cursor.is_top()
    }

    #[inline]
    fn seek_within(&mut self, window: Interval<P>) -> Found<P> {
        self.first(window.left(), window.right())
    }

    #[inline]
    fn skip_within(&mut self, window: Interval<P>) -> Option<Interval<P>> {
        let head = self.seek_within(window).ok()?;
        let last = self.advance(head, window.right());
        self.drop_through(last.left());
        Some(last)
    }
}

impl<P: Position, C: Cursor<Position = P>> Iterator for Stepper<C> {
    type Item = Interval<P>;

    #[inline]
    fn next(&mut self) -> Option<Interval<P>> {
        self.seek(self.floor).inspect(|head| self.drop_through(head.left()))
    }
}

impl<C: Cursor> FusedIterator for Stepper<C> {}
