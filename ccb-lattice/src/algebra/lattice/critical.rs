//! Antichains of possibly infinite intervals, and the two maps between them and runs, over all integers.

use std::cmp::Ordering;
use std::iter;
use std::marker::PhantomData;

use crate::algebra::domain::Domain;
use crate::algebra::extended::ExtendedInterval;
use crate::algebra::interval::Interval;
use crate::algebra::position::{ABOVE, BELOW, Position};
use crate::algebra::runs::profile::{Line, LineSegment, comparisons, ends, envelope, reaches};
use crate::algebra::runs::sweep::{self, Relation};
use crate::algebra::runs::wide_run::{RunList, WideRun, is_finite, narrow, reduce_balanced};
use crate::algebra::runs::{Run, Runs, RunsError};

/// An antichain of [possibly infinite intervals](ExtendedInterval): the critical intervals of some [`Runs`].
///
/// The critical intervals of an antichain are the maximal ones that contain none of its intervals.
/// [`RunsLattice::critical`](crate::RunsLattice::critical) finds them, and
/// [`from_critical`](crate::RunsLattice::from_critical) goes back. The sets are ordered to match: `s <= t` when
/// every interval of `t` lies in one of `s`. So the empty set is top.
///
/// The form is canonical: at most one interval that is endless on the left, maximal runs of finite intervals, and
/// at most one that is endless on the right. Every operator takes time linear in the number of runs. Like `Runs`,
/// a set can reach [past the position type](Runs#past-the-position-type).
///
/// ```
/// use ccb_lattice::CriticalSet;
///
/// let s: CriticalSet<i64> = "{(..4],[9..)}".parse()?;
/// let t: CriticalSet<i64> = "{[3..10]}".parse()?;
/// assert_eq!(s.join(&t).to_string(), "{[3..4],[9..10]}");
/// assert_eq!(s.meet(&t).to_string(), "{(..4],[3..10],[9..)}");
/// # Ok::<(), ccb_lattice::LiteralError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct CriticalSet<P> {
    /// The right end of the interval that is endless on the left: +∞ for all integers.
    pub(crate) head: Option<i128>,
    pub(crate) runs: RunList,
    /// The left end of the interval that is endless on the right alone.
    pub(crate) tail: Option<i128>,
    /// Whether the set has no interval at all. If it is not top and the other fields are empty, it holds the empty
    /// interval.
    top: bool,
    position: PhantomData<P>,
}

impl<P: Position> CriticalSet<P> {
    /// The greatest set, which has no interval. It belongs to the top antichain.
    pub const fn top() -> Self {
        Self { head: None, runs: RunList::new(), tail: None, top: true, position: PhantomData }
    }

    /// The maximal ones among intervals or runs in any order. Takes O(n log n) time.
    pub fn maximized(parts: impl IntoIterator<Item: Into<Self>>) -> Self {
        reduce_balanced(parts.into_iter().map(Into::into), Self::meet).unwrap_or_else(Self::top)
    }

    /// Whether this is the greatest set, `{}`.
    pub fn is_top(&self) -> bool {
        self.top
    }

    /// The number of intervals, if there are finitely many.
    pub fn cardinality(&self) -> Option<u128> {
        let others = [self.head.is_some(), self.tail.is_some(), self.holds_empty()];
        self.runs.iter().map(WideRun::count).chain(others.map(|held| Some(held.into()))).sum()
    }

    /// The intervals from left to right, lazily.
    ///
    /// # Errors
    /// If there are infinitely many, or one ends past the position type.
    pub fn intervals(&self) -> Result<impl Iterator<Item = ExtendedInterval<P>>, RunsError> {
        self.cardinality().ok_or(RunsError::Endless)?;
        self.check()?;
        let [head, tail] = self.rays()?;
        let finite = self.runs.iter().flat_map(|run| {
            (run.first..=run.last).map(move |left| ExtendedInterval::Finite(run.interval(left)))
        });
        Ok(self
            .holds_empty()
            .then_some(ExtendedInterval::Empty)
            .into_iter()
            .chain(head)
            .chain(finite)
            .chain(tail))
    }

    /// The intervals that are neither empty nor infinite, as an antichain. There may be infinitely many.
    pub fn finite_intervals(&self) -> Runs<P> {
        Runs::of(self.runs.clone())
    }

    /// The infinite intervals, of which there are two at most, from left to right.
    ///
    /// # Errors
    /// If one ends past the position type.
    pub fn infinite_intervals(
        &self,
    ) -> Result<impl Iterator<Item = ExtendedInterval<P>> + use<P>, RunsError> {
        self.rays().map(|rays| rays.into_iter().flatten())
    }

    /// The same set, if `P` can name all its intervals and runs, so that its literal can be read back.
    ///
    /// # Errors
    /// If it reaches [past the position type](Runs#past-the-position-type).
    pub fn checked(self) -> Result<Self, RunsError> {
        self.check().map(|()| self)
    }

    /// The maximal intersections of an interval of `self` with one of `other`.
    #[must_use]
    pub fn join(&self, other: &Self) -> Self {
        if self.top || other.top {
            return Self::top();
        }
        Self::maximal(envelope(self.reaches(), Ordering::Less, other.reaches()))
    }

    /// The maximal intervals of `self` and `other` together.
    #[must_use]
    pub fn meet(&self, other: &Self) -> Self {
        if self.top && other.top {
            return Self::top();
        }
        Self::maximal(envelope(self.reaches(), Ordering::Greater, other.reaches()))
    }

    /// Whether every interval of `other` lies in one of `self`: the order of the lattice, and `<=`.
    pub fn leq(&self, other: &Self) -> bool {
        other.top || !self.top && comparisons(self.reaches(), other.reaches()).all(|(_, order)| order.is_ge())
    }

    /// The maximal ones among the intervals, each cut to `domain`.
    #[must_use]
    pub fn within(&self, domain: impl Into<Domain<P>>) -> Self {
        self.join(&ExtendedInterval::from(domain.into()).into())
    }

    pub(crate) fn check(&self) -> Result<(), RunsError> {
        self.rays()?;
        self.runs.iter().try_for_each(WideRun::check::<P>)
    }

    pub(crate) fn holds_empty(&self) -> bool {
        !self.top && self.head.is_none() && self.tail.is_none() && self.runs.is_empty()
    }

    fn rays(&self) -> Result<[Option<ExtendedInterval<P>>; 2], RunsError> {
        let head = self.head.map(|right| match right {
            ABOVE => Ok(ExtendedInterval::All),
            _ => narrow(right).map(ExtendedInterval::EndingAt),
        });
        let tail = self.tail.map(|left| narrow(left).map(ExtendedInterval::StartingAt));
        Ok([head.transpose()?, tail.transpose()?])
    }

    /// How far right the intervals go that start at or before each position.
    fn reaches(&self) -> impl Iterator<Item = LineSegment> {
        let before_tail = self.tail.map_or(ABOVE, |left| left - 1);
        reaches(self.head.unwrap_or(BELOW), self.runs.iter())
            .map(move |piece| LineSegment { to: piece.to.min(before_tail), ..piece })
            .chain([LineSegment { from: before_tail + 1, to: ABOVE, line: Line::Flat(ABOVE) }])
            .filter(LineSegment::is_inhabited)
    }

    /// The maximal ones among the intervals from each `x` to a function of `x` that never falls, and the empty one.
    fn maximal(pieces: impl Iterator<Item = LineSegment>) -> Self {
        let mut set = Self { top: false, ..Self::top() };
        // An interval is maximal exactly if it ends after all that start earlier. So a flat segment gives at most its
        // first interval, and a rising one gives all but perhaps its first.
        let mut reached = BELOW;
        for LineSegment { from, to, line } in pieces {
            match line {
                Line::Flat(right) if right > reached && right >= from => {
                    match (from, right) {
                        (BELOW, _) => set.head = Some(right),
                        (_, ABOVE) => set.tail = Some(from),
                        _ => set.runs.push(WideRun::single(from, right)),
                    }
                    reached = right;
                }
                Line::Rising(extent) if extent >= 0 => {
                    let whole = WideRun { first: from, last: to, extent };
                    let first = from + i128::from(is_finite(from) && whole.first_right() == reached);
                    if first <= to {
                        set.runs.push(WideRun { first, ..whole });
                    }
                    reached = whole.last_right();
                }
                _ => {}
            }
        }
        set
    }

    /// The critical intervals over all integers: from `x`, an interval can go up to just before `end(x)`.
    pub(super) fn of(antichain: &Runs<P>) -> Self {
        if antichain.is_top() {
            return Self::top();
        }
        Self::maximal(ends(antichain.runs.iter()).map(|piece| piece.raised(-1)))
    }

    /// The minimal finite intervals that lie in none of these, over all integers: `end(x)` is just past
    /// `reach(x)`, and at least `x`.
    pub(super) fn antichain(&self) -> Runs<P> {
        if self.top {
            return Runs::top();
        }
        let past = self.reaches().map(|piece| piece.raised(1));
        Runs::of(sweep::minimal(envelope(past, Ordering::Greater, iter::once(WideRun::everywhere(0).into()))))
    }

    /// Each interval of a finite set, as a set of its own.
    pub(super) fn singles(self) -> impl Iterator<Item = Self> {
        let empty = || Self::from(ExtendedInterval::Empty);
        let head = self.head.map(|right| Self { head: Some(right), ..empty() });
        let tail = self.tail.map(|left| Self { tail: Some(left), ..empty() });
        let first = self.holds_empty().then(empty).or(head);
        first.into_iter().chain(self.runs.singles().map(move |runs| Self { runs, ..empty() })).chain(tail)
    }

    /// The intervals that contain some interval of `antichain`.
    pub(super) fn containing(self, antichain: &Runs<P>) -> Self {
        if antichain.is_top() {
            return self;
        }
        let (first, last) = (antichain.runs.first(), antichain.runs.last());
        let kept = Self {
            head: self.head.filter(|&right| first.is_some_and(|first| first.first_right() <= right)),
            runs: sweep::filter(&self.runs, Relation::Contains, true, &antichain.runs),
            tail: self.tail.filter(|&left| last.is_some_and(|last| left <= last.last)),
            ..self
        };
        if kept.holds_empty() { Self::top() } else { kept }
    }
}

impl<P: Position> From<ExtendedInterval<P>> for CriticalSet<P> {
    fn from(interval: ExtendedInterval<P>) -> Self {
        let piece = |(from, right)| LineSegment { from, to: ABOVE, line: Line::Flat(right) };
        Self::maximal(interval.bounds().map(piece).into_iter())
    }
}

impl<P: Position> From<Interval<P>> for CriticalSet<P> {
    fn from(interval: Interval<P>) -> Self {
        Run::from(interval).into()
    }
}

impl<P: Position> From<Run<P>> for CriticalSet<P> {
    fn from(run: Run<P>) -> Self {
        Self::maximal(iter::once(run.wide.into()))
    }
}
