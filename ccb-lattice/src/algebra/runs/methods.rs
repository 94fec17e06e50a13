//! The operators as methods and as symbols, and the order of the lattice. Top is settled here, and the sweeps
//! never see it.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr, BitXor, Not, Sub};

use super::sweep::{self, Relation};
use super::wide_run::{RunList, shift};
use super::{Runs, RunsError};
use crate::algebra::operator::Operator;
use crate::algebra::position::{ABOVE, BELOW, Position};

/// The operators take time linear in the number of runs.
impl<P: Position> Runs<P> {
    /// `operator(self, other)`, for any operator, the proximity ones included.
    ///
    /// # Errors
    /// If the result reaches [past the position type](Self#past-the-position-type).
    pub fn apply(&self, operator: Operator, other: &Self) -> Result<Self, RunsError> {
        let close = |gap: u64| Relation::Reaches(i128::from(gap) + 1);
        let exact = match operator {
            Operator::Join => self.join(other),
            Operator::Meet => self.meet(other),
            Operator::SymmetricDifference => self.symmetric_difference(other),
            Operator::Intersection => self.intersection(other),
            Operator::Containing => self.containing(other),
            Operator::NotContaining => self.not_containing(other),
            Operator::ContainedIn => self.contained_in(other),
            Operator::NotContainedIn => self.not_contained_in(other),
            Operator::StrictlyContaining => self.strictly_containing(other),
            Operator::NotStrictlyContaining => self.not_strictly_containing(other),
            Operator::Ordered => self.product(other, |a, b| sweep::follow(a, None, b)),
            Operator::Block => self.product(other, |a, b| sweep::follow(a, Some(0), b)),
            Operator::Near(gap) => {
                let (a, b) = (&self.runs, &other.runs);
                Self::of(sweep::join(&sweep::follow(a, Some(gap), b), &sweep::follow(b, Some(gap), a)))
            }
            Operator::Overlapping => self.filter(Relation::Reaches(0), true, other),
            Operator::NotOverlapping => self.filter(Relation::Reaches(0), false, other),
            Operator::CloseTo(gap) => self.filter(close(gap), true, other),
            Operator::NotCloseTo(gap) => self.filter(close(gap), false, other),
            Operator::Before => {
                other.runs.last().map(|last| self.between(BELOW, shift(last.last, -1))).unwrap_or_default()
            }
            Operator::After => {
                let first = other.runs.first();
                first.map(|first| self.between(shift(first.first_right(), 1), ABOVE)).unwrap_or_default()
            }
        };
        exact.checked()
    }

    /// The minimal intervals of `self` and `other` together: "or", and `|`.
    #[must_use]
    pub fn join(&self, other: &Self) -> Self {
        if self.is_top() || other.is_top() {
            return Self::top();
        }
        Self::of(sweep::join(&self.runs, &other.runs))
    }

    /// The minimal spans of an interval of `self` and one of `other`: "and", and `&`.
    #[must_use]
    pub fn meet(&self, other: &Self) -> Self {
        self.product(other, sweep::meet)
    }

    /// The pseudo-difference `self - other`: the least `c` with `self <= other | c`.
    ///
    /// It equals [`not_containing`](Self::not_containing).
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.not_containing(other)
    }

    /// The join of the two pseudo-differences, and `^`.
    #[must_use]
    pub fn symmetric_difference(&self, other: &Self) -> Self {
        self.difference(other).join(&other.difference(self))
    }

    /// The intervals that are in both.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.filter(Relation::Equals, true, other)
    }

    /// The intervals of `self` that contain some interval of `other`.
    #[must_use]
    pub fn containing(&self, other: &Self) -> Self {
        self.filter(Relation::Contains, true, other)
    }

    /// The intervals of `self` that contain no interval of `other`.
    #[must_use]
    pub fn not_containing(&self, other: &Self) -> Self {
        self.filter(Relation::Contains, false, other)
    }

    /// The intervals of `self` that lie in some interval of `other`.
    #[must_use]
    pub fn contained_in(&self, other: &Self) -> Self {
        self.filter(Relation::Inside, true, other)
    }

    /// The intervals of `self` that lie in no interval of `other`.
    #[must_use]
    pub fn not_contained_in(&self, other: &Self) -> Self {
        self.filter(Relation::Inside, false, other)
    }

    /// The intervals of `self` that contain a smaller interval of `other`.
    #[must_use]
    pub fn strictly_containing(&self, other: &Self) -> Self {
        self.filter(Relation::StrictlyContains, true, other)
    }

    /// The intervals of `self` that contain no smaller interval of `other`.
    #[must_use]
    pub fn not_strictly_containing(&self, other: &Self) -> Self {
        self.filter(Relation::StrictlyContains, false, other)
    }

    /// The minimal spans of an interval of `self` and one of `other` wholly after it. Top is the identity.
    ///
    /// # Errors
    /// If the result reaches [past the position type](Self#past-the-position-type). Widths add up here, so a few
    /// dozen steps without that check would outgrow any integer.
    pub fn ordered(&self, other: &Self) -> Result<Self, RunsError> {
        self.apply(Operator::Ordered, other)
    }

    /// The spans of an interval of `self` and one of `other` right after it: a phrase. Top is the identity.
    ///
    /// # Errors
    /// If the result reaches [past the position type](Self#past-the-position-type).
    pub fn block(&self, other: &Self) -> Result<Self, RunsError> {
        self.apply(Operator::Block, other)
    }

    /// The intervals with at most `width` positions.
    #[must_use]
    pub fn max_width(&self, width: u64) -> Self {
        if self.is_top() {
            return Self::top();
        }
        Self::of(self.runs.iter().filter(|run| run.extent < width.into()).collect())
    }

    /// The pseudo-complement, `NOT` and `!`: top for bottom, and bottom for anything else.
    #[must_use]
    pub fn pseudo_complement(&self) -> Self {
        if self.is_bottom() { Self::top() } else { Self::bottom() }
    }

    /// Whether every interval of `self` contains one of `other`: the order of the lattice, and `<=`.
    pub fn leq(&self, other: &Self) -> bool {
        other.is_top() || !self.is_top() && sweep::leq(&self.runs, &other.runs)
    }

    /// An operator with top as its identity.
    fn product(&self, other: &Self, operator: impl Fn(&RunList, &RunList) -> RunList) -> Self {
        match (self.is_top(), other.is_top()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => Self::of(operator(&self.runs, &other.runs)),
        }
    }

    fn filter(&self, relation: Relation, keep: bool, other: &Self) -> Self {
        // With top on either side, all intervals of `self` fare alike.
        let related = match (relation, self.is_top(), other.is_top()) {
            (_, false, false) => {
                return Self::of(sweep::filter(&self.runs, relation, keep, &other.runs));
            }
            (Relation::Contains, _, true) | (Relation::StrictlyContains, false, true) => true,
            (Relation::Equals, true, true) => true,
            (Relation::Inside, true, _) => !other.is_bottom(),
            _ => false,
        };
        if related == keep { self.clone() } else { Self::bottom() }
    }
}

impl<P: Position> PartialOrd for Runs<P> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if self == other {
            Some(Ordering::Equal)
        } else if self.leq(other) {
            Some(Ordering::Less)
        } else {
            other.leq(self).then_some(Ordering::Greater)
        }
    }

    fn le(&self, other: &Self) -> bool {
        self.leq(other)
    }

    fn ge(&self, other: &Self) -> bool {
        other.leq(self)
    }
}

/// Implements the symbols for one mix of values and references.
macro_rules! symbols {
    ($first:ty, $second:ty) => {
        symbols!($first, $second: BitOr bitor join, BitAnd bitand meet, Sub sub difference);
        symbols!($first, $second: BitXor bitxor symmetric_difference);
    };
    ($first:ty, $second:ty: $($symbol:ident $call:ident $method:ident),*) => {$(
        impl<P: Position> $symbol<$second> for $first {
            type Output = Runs<P>;

            fn $call(self, other: $second) -> Runs<P> {
                self.$method(&other)
            }
        }
    )*};
}

symbols!(Runs<P>, Runs<P>);
symbols!(Runs<P>, &Runs<P>);
symbols!(&Runs<P>, Runs<P>);
symbols!(&Runs<P>, &Runs<P>);

impl<P: Position> Not for &Runs<P> {
    type Output = Runs<P>;

    fn not(self) -> Runs<P> {
        self.pseudo_complement()
    }
}

impl<P: Position> Not for Runs<P> {
    type Output = Self;

    fn not(self) -> Self {
        self.pseudo_complement()
    }
}
