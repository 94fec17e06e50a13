//! The join and the meet of any number of cursors.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::{Cursor, CursorError, Found, Miss, Stepper, onward};
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

/// The join of all `operands`: bottom if there are none.
///
/// Each interval that is read of k operands takes O(log k) time, so thousands of operands are fine. For operands of
/// different types, use [`Cursor::boxed`].
///
/// ```
/// use ccb_lattice::cursor::{self, Cursor};
///
/// let multiples = [3u32, 5, 7].map(|factor| cursor::from_iter((1..).map(move |n| n * factor)));
/// let lefts: Vec<u32> = cursor::join_all(multiples).intervals().take(6).map(|it| it.left()).collect();
/// assert_eq!(lefts, [3, 5, 6, 7, 9, 10]);
/// ```
pub fn join_all<P: Position, C: Cursor<Position = P>>(operands: impl IntoIterator<Item = C>) -> JoinAll<C> {
    let operands: Vec<_> = operands.into_iter().map(Cursor::intervals).collect();
    let unread = |operand| Reverse(LastAnswer { right: P::min_value(), left: None, operand });
    JoinAll { queue: (0..operands.len()).map(unread).collect(), operands, is_top: None }
}

/// The join of many cursors, from [`join_all`].
#[derive(Clone, Debug)]
#[must_use = "cursors are lazy"]
pub struct JoinAll<C: Cursor> {
    operands: Vec<Stepper<C>>,
    /// The operands that have not ended. An entry that is out of date sorts too early, never too late.
    queue: BinaryHeap<Reverse<LastAnswer<C::Position>>>,
    is_top: Option<bool>,
}

/// An operand's last answer. The least is the one that ends first, and then the narrowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct LastAnswer<P> {
    right: P,
    /// `None` after a miss, when `right` is only a lower bound.
    left: Option<Reverse<P>>,
    operand: usize,
}

impl<P: Position, C: Cursor<Position = P>> Cursor for JoinAll<C> {
    type Position = P;

    fn seek(&mut self, position: P) -> Option<Interval<P>> {
        self.seek_within(onward(position)).ok()
    }

    fn fault(&self) -> Option<CursorError> {
        self.operands.iter().find_map(Cursor::fault)
    }

    fn is_top(&mut self) -> bool {
        *self.is_top.get_or_insert_with(|| self.operands.iter_mut().any(Cursor::is_top))
    }

    fn seek_within(&mut self, window: Interval<P>) -> Found<P> {
        if self.is_top() {
            return Err(Miss::End);
        }
        // Entries are refreshed only when they reach the top. One that is up to date there beats all the others, since
        // theirs can only move later.
        while let Some(mut least) = self.queue.peek_mut() {
            let LastAnswer { right, left, operand } = least.0;
            if right > window.right() {
                return Err(Miss::Later(right));
            }
            if let Some(Reverse(left)) = left.filter(|left| left.0 >= window.left()) {
                return Ok(Interval::of(left, right));
            }
            match self.operands[operand].seek_within(window) {
                Ok(next) => {
                    least.0 = LastAnswer { right: next.right(), left: Some(Reverse(next.left())), operand }
                }
                Err(Miss::Later(right)) => least.0 = LastAnswer { right, left: None, operand },
                Err(Miss::End) => _ = PeekMut::pop(least),
            }
        }
        Err(Miss::End)
    }
}

/// The meet of all `operands`: top if there are none.
///
/// Each interval of the result takes O(k) time for k operands, besides reading them. For operands of different
/// types, use [`Cursor::boxed`].
pub fn meet_all<C: Cursor>(operands: impl IntoIterator<Item = C>) -> MeetAll<C> {
    MeetAll { operands: operands.into_iter().map(Cursor::intervals).collect(), tops_removed: false }
}

/// The meet of many cursors, from [`meet_all`].
#[derive(Clone, Debug)]
#[must_use = "cursors are lazy"]
pub struct MeetAll<C: Cursor> {
    operands: Vec<Stepper<C>>,
    tops_removed: bool,
}

impl<P: Position, C: Cursor<Position = P>> Cursor for MeetAll<C> {
    type Position = P;

    fn seek(&mut self, position: P) -> Option<Interval<P>> {
        self.seek_within(onward(position)).ok()
    }

    fn fault(&self) -> Option<CursorError> {
        self.operands.iter().find_map(Cursor::fault)
    }

    fn is_top(&mut self) -> bool {
        if !std::mem::replace(&mut self.tops_removed, true) {
            self.operands.retain_mut(|operand| !operand.is_top());
        }
        self.operands.is_empty()
    }

    fn seek_within(&mut self, window: Interval<P>) -> Found<P> {
        if self.is_top() {
            return Err(Miss::End);
        }
        // The first pass finds the earliest end of a span, and the second the latest start for that end.
        let mut right = window.left();
        for operand in &mut self.operands {
            right = right.max(operand.seek_within(window)?.right());
        }
        self.operands.iter_mut().try_fold(Interval::point(right), |span, operand| {
            let head = operand.seek_within(window)?;
            Ok(span.span(operand.advance(head, right)))
        })
    }
}
