//! The operators that keep some intervals of their first operand. When a candidate fails, the later ones that must fail
//! for the same reason are skipped with it.

use super::{Cursor, CursorError, Found, Miss, Stepper, onward};
use crate::algebra::interval::Interval;
use crate::algebra::position::{Position, Wide};

/// How an interval of the first operand stands to one of the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FilterTest {
    Contains,
    StrictlyContains,
    Equals,
    Inside,
}

impl FilterTest {
    #[inline]
    fn holds<P: Position>(self, a: Interval<P>, b: Interval<P>) -> bool {
        match self {
            Self::Contains => a.contains(b),
            Self::StrictlyContains => a.contains(b) && a != b,
            Self::Equals => a == b,
            Self::Inside => b.contains(a),
        }
    }

    /// The one interval of `others` that `a` is related to if it is related to any. The search for one that lies in
    /// `a` stops at `limit`.
    #[inline]
    fn partner<P: Position>(
        self,
        a: Interval<P>,
        others: &mut Stepper<impl Cursor<Position = P>>,
        limit: P,
    ) -> Found<P> {
        if self == Self::Inside {
            others.drop_ending_before(a.right());
            others.first(P::min_value(), P::max_value())
        } else {
            others.first(a.left(), limit)
        }
    }
}

/// The first candidate in `window` that is related to one of the others.
#[inline]
pub(super) fn next_related<P: Position>(
    relation: FilterTest,
    candidates: &mut Stepper<impl Cursor<Position = P>>,
    others: &mut Stepper<impl Cursor<Position = P>>,
    window: Interval<P>,
) -> Found<P> {
    let mut from = window.left();
    loop {
        let a = candidates.first(from, window.right())?;
        let b = relation.partner(a, others, window.right())?;
        if relation.holds(a, b) {
            return Ok(a);
        }
        // `b` is the earliest partner left. A candidate that ends before it cannot contain it, and one that starts
        // before it can neither equal it nor lie in it.
        match relation {
            FilterTest::Contains | FilterTest::StrictlyContains => candidates.drop_ending_before(b.right()),
            FilterTest::Equals | FilterTest::Inside => from = from.max(b.left()),
        }
        candidates.drop_through(a.left());
    }
}

/// The first candidate in `window` that is related to none of the others.
#[inline]
pub(super) fn next_unrelated<P: Position>(
    relation: FilterTest,
    candidates: &mut Stepper<impl Cursor<Position = P>>,
    others: &mut Stepper<impl Cursor<Position = P>>,
    window: Interval<P>,
) -> Found<P> {
    loop {
        let a = candidates.seek_within(window)?;
        let Some(b) = relation.partner(a, others, a.right()).ok().filter(|&b| relation.holds(a, b)) else {
            return Ok(a);
        };
        // The candidates up to the last that lies in `b`, or that starts early enough to contain `b`, are related to it
        // too.
        let last_related = match relation {
            FilterTest::Inside => candidates.advance(a, b.right().min(window.right())),
            _ => b,
        };
        candidates.drop_through(last_related.left());
    }
}

/// The intervals of a cursor that are narrow enough, from [`Cursor::max_width`].
#[derive(Clone, Debug)]
#[must_use = "cursors are lazy"]
pub struct MaxWidth<C: Cursor> {
    width: u64,
    candidates: Stepper<C>,
}

impl<C: Cursor> MaxWidth<C> {
    pub(super) fn new(width: u64, cursor: C) -> Self {
        Self { width, candidates: cursor.intervals() }
    }
}

impl<P: Position, C: Cursor<Position = P>> Cursor for MaxWidth<C> {
    type Position = P;

    #[inline]
    fn seek(&mut self, position: P) -> Option<Interval<P>> {
        self.seek_within(onward(position)).ok()
    }

    fn fault(&self) -> Option<CursorError> {
        self.candidates.fault()
    }

    fn is_top(&mut self) -> bool {
        self.candidates.is_top()
    }

    #[inline]
    fn seek_within(&mut self, window: Interval<P>) -> Found<P> {
        if self.width == 0 {
            return Err(Miss::End);
        }
        loop {
            let candidate = self.candidates.seek_within(window)?;
            if candidate.width() <= self.width.into() {
                return Ok(candidate);
            }
            // Later intervals end further right, so those that start by here are too wide as well.
            self.candidates
                .drop_through(P::clamp_wide(candidate.right().wide() + 1 - i128::from(self.width)));
        }
    }
}
