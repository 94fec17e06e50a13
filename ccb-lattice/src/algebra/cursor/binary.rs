//! The operators on two cursors.
//!
//! None keeps a place of its own. It drops from its operands what can make no further result, so asking twice gives
//! the same answer, and a search that met its limit resumes where it stopped.

use std::cmp::Reverse;

use super::filter::{self, FilterTest};
use super::{Cursor, CursorError, Found, Miss, Stepper, after, onward};
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

#[derive(Clone, Copy, Debug)]
pub(super) enum Rule {
    Join,
    Meet,
    SymmetricDifference,
    Ordered,
    Block,
    /// The intervals of the first operand that are so related to some interval of the second.
    Keep(FilterTest),
    /// The intervals of the first operand that are so related to no interval of the second.
    Drop(FilterTest),
}

/// What is left of an operator once it is known which operands are top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reduced {
    Top,
    Bottom,
    First,
    Second,
    Both,
}

/// A lazy operator on two cursors, from a method of [`Cursor`] such as [`meet`](Cursor::meet).
///
/// Reading all of it takes a constant number of calls for each interval of its operands, and fewer where they can
/// jump.
#[derive(Clone, Debug)]
#[must_use = "cursors are lazy"]
pub struct Binary<A: Cursor, B: Cursor> {
    rule: Rule,
    a: Stepper<A>,
    b: Stepper<B>,
    reduced: Option<Reduced>,
}

impl<P: Position, A: Cursor<Position = P>, B: Cursor<Position = P>> Binary<A, B> {
    pub(super) fn new(rule: Rule, a: A, b: B) -> Self {
        Self { rule, a: a.intervals(), b: b.intervals(), reduced: None }
    }

    #[inline]
    fn reduced(&mut self) -> Reduced {
        self.reduced.unwrap_or_else(|| self.reduce())
    }

    #[cold]
    fn reduce(&mut self) -> Reduced {
        let (a_is_top, b_is_top) = (self.a.is_top(), self.b.is_top());
        let first = if a_is_top { Reduced::Top } else { Reduced::First };
        let reduced = match self.rule {
            _ if !a_is_top && !b_is_top => Reduced::Both,
            Rule::SymmetricDifference if a_is_top && b_is_top => Reduced::Bottom,
            Rule::Join | Rule::SymmetricDifference => Reduced::Top,
            Rule::Meet | Rule::Ordered | Rule::Block if b_is_top => first,
            Rule::Meet | Rule::Ordered | Rule::Block => Reduced::Second,
            Rule::Keep(relation) | Rule::Drop(relation) => {
                let related = match relation {
                    FilterTest::Contains => b_is_top,
                    FilterTest::StrictlyContains => !a_is_top,
                    FilterTest::Equals => a_is_top && b_is_top,
                    FilterTest::Inside => a_is_top && (&mut self.b).has_match(),
                };
                if related == matches!(self.rule, Rule::Keep(_)) { first } else { Reduced::Bottom }
            }
        };
        *self.reduced.insert(reduced)
    }

    /// The next interval of the join, and whether both operands have it.
    #[inline]
    fn join_next(&mut self, from: P, limit: P) -> Result<(Interval<P>, bool), Miss<P>> {
        let a = self.a.first(from, limit);
        // The next minimal interval is the one that ends first, so `b` need not search past the end of `a`'s.
        match (a, self.b.first(from, a.map_or(limit, Interval::right))) {
            (Ok(a), Ok(b)) => Ok((std::cmp::min_by_key(a, b, |it| (it.right(), Reverse(it.left()))), a == b)),
            (Ok(only), Err(_)) | (Err(_), Ok(only)) => Ok((only, false)),
            (Err(a), Err(b)) => Err(a.earlier(b)),
        }
    }

    /// The symmetric difference is the join, less the intervals that both operands have.
    fn symmetric_difference_next(&mut self, mut from: P, limit: P) -> Found<P> {
        loop {
            let (interval, shared) = self.join_next(from, limit)?;
            if !shared {
                return Ok(interval);
            }
            from = after(interval.left())?;
        }
    }

    #[inline]
    fn meet_next(&mut self, from: P, limit: P) -> Found<P> {
        let (a, b) = (self.a.first(from, limit)?, self.b.first(from, limit)?);
        // No span ends before both heads do. Taking each operand's last interval within that end makes it minimal.
        let right = a.right().max(b.right());
        Ok(self.a.advance(a, right).span(self.b.advance(b, right)))
    }

    /// The next interval of the first operand, and the first of the second that is wholly after it.
    #[inline]
    fn pair(&mut self, from: P, limit: P) -> Result<[Interval<P>; 2], Miss<P>> {
        let a = self.a.first(from, limit)?;
        Ok([a, self.b.first(after(a.right())?, limit)?])
    }

    #[inline]
    fn ordered_next(&mut self, from: P, limit: P) -> Found<P> {
        let [a, b] = self.pair(from, limit)?;
        // The last interval of the first operand that still ends before `b` makes the minimal span.
        Ok(self.a.advance(a, b.left() - P::one()).span(b))
    }

    #[inline]
    fn block_next(&mut self, from: P, limit: P) -> Found<P> {
        loop {
            let [a, b] = self.pair(from, limit)?;
            let just_before = b.left() - P::one();
            let a = self.a.advance(a, just_before);
            if a.right() == just_before {
                return Ok(a.span(b));
            }
            self.a.drop_through(a.left());
        }
    }
}

impl<P: Position, A: Cursor<Position = P>, B: Cursor<Position = P>> Cursor for Binary<A, B> {
    type Position = P;

    #[inline]
    fn seek(&mut self, position: P) -> Option<Interval<P>> {
        self.seek_within(onward(position)).ok()
    }

    fn fault(&self) -> Option<CursorError> {
        self.a.fault().or_else(|| self.b.fault())
    }

    fn is_top(&mut self) -> bool {
        self.reduced() == Reduced::Top
    }

    fn seek_within(&mut self, window: Interval<P>) -> Found<P> {
        let (from, limit) = (window.left(), window.right());
        match (self.reduced(), self.rule) {
            (Reduced::Top | Reduced::Bottom, _) => Err(Miss::End),
            (Reduced::First, _) => self.a.first(from, limit),
            (Reduced::Second, _) => self.b.first(from, limit),
            (_, Rule::Join) => self.join_next(from, limit).map(|(interval, _)| interval),
            (_, Rule::Meet) => self.meet_next(from, limit),
            (_, Rule::SymmetricDifference) => self.symmetric_difference_next(from, limit),
            (_, Rule::Ordered) => self.ordered_next(from, limit),
            (_, Rule::Block) => self.block_next(from, limit),
            (_, Rule::Keep(relation)) => filter::next_related(relation, &mut self.a, &mut self.b, window),
            (_, Rule::Drop(relation)) => filter::next_unrelated(relation, &mut self.a, &mut self.b, window),
        }
    }
}
