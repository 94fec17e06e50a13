//! Runs in wide arithmetic, and canonical lists of them.

use super::RunsError;
use crate::algebra::interval::Interval;
use crate::algebra::position::{ABOVE, BELOW, Position, Wide};

pub(crate) const fn is_finite(value: i128) -> bool {
    BELOW < value && value < ABOVE
}

/// `value + by`, where the infinities stay.
pub(crate) const fn shift(value: i128, by: i128) -> i128 {
    if is_finite(value) { value + by } else { value }
}

/// `value` as a position, or the error that names it.
pub(crate) fn narrow<P: Position>(value: i128) -> Result<P, RunsError> {
    P::from_wide(value).ok_or(RunsError::Overflow { position: value })
}

/// A run in `i128` arithmetic: the intervals `[x..x + extent]` for `x` from `first` to `last`, which may be infinite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WideRun {
    pub(crate) first: i128,
    pub(crate) last: i128,
    pub(crate) extent: i128,
}

impl WideRun {
    pub(crate) const fn single(left: i128, right: i128) -> Self {
        Self { first: left, last: left, extent: right - left }
    }

    pub(crate) const fn everywhere(extent: i128) -> Self {
        Self { first: BELOW, last: ABOVE, extent }
    }

    pub(crate) const fn first_right(self) -> i128 {
        shift(self.first, self.extent)
    }

    pub(crate) const fn last_right(self) -> i128 {
        shift(self.last, self.extent)
    }

    /// The number of intervals, if it is finite.
    pub(crate) fn count(self) -> Option<u128> {
        (is_finite(self.first) && is_finite(self.last)).then(|| self.last.abs_diff(self.first) + 1)
    }

    /// The intervals that lie between `low` and `high`, if any do.
    pub(crate) fn within(self, low: i128, high: i128) -> Option<Self> {
        let (first, last) = (self.first.max(low), self.last.min(shift(high, -self.extent)));
        (first <= last).then_some(Self { first, last, ..self })
    }

    /// The left ends of the intervals by which a literal names this run.
    pub(crate) fn anchors(self) -> [i128; 2] {
        match (is_finite(self.first), is_finite(self.last)) {
            (true, true) => [self.first, self.last],
            (true, false) => [self.first; 2],
            (false, true) => [self.last; 2],
            (false, false) => [0; 2],
        }
    }

    /// Checks that a literal can name this run by positions of type `P`.
    pub(crate) fn check<P: Position>(self) -> Result<(), RunsError> {
        let [first, last] = self.anchors();
        narrow::<P>(first).and(narrow::<P>(last + self.extent)).map(drop)
    }

    /// The interval that starts at `left`, which is known to fit `P`.
    pub(crate) fn interval<P: Position>(self, left: i128) -> Interval<P> {
        Interval::of(P::clamp_wide(left), P::clamp_wide(left + self.extent))
    }
}

impl<P: Position> From<Interval<P>> for WideRun {
    fn from(interval: Interval<P>) -> Self {
        Self::single(interval.left().wide(), interval.right().wide())
    }
}

/// An antichain of non-empty intervals as its maximal runs, from left to right.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RunList(Vec<WideRun>);

impl RunList {
    pub(crate) const fn new() -> Self {
        Self(Vec::new())
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = WideRun> + ExactSizeIterator + Clone {
        self.0.iter().copied()
    }

    pub(crate) fn as_slice(&self) -> &[WideRun] {
        &self.0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn first(&self) -> Option<WideRun> {
        self.0.first().copied()
    }

    pub(crate) fn last(&self) -> Option<WideRun> {
        self.0.last().copied()
    }

    /// Each interval of a finite antichain, as an antichain of its own.
    pub(crate) fn singles(self) -> impl Iterator<Item = Self> {
        self.0.into_iter().flat_map(|run| {
            (run.first..=run.last).map(move |left| Self(vec![WideRun::single(left, left + run.extent)]))
        })
    }

    /// Adds a run that starts and ends after the last interval.
    pub(crate) fn push(&mut self, run: WideRun) {
        match self.0.last_mut() {
            Some(last) if last.extent == run.extent && last.last + 1 == run.first => last.last = run.last,
            _ => self.0.push(run),
        }
    }

    /// Adds a run that starts after the last interval, and drops that interval if the two end together.
    pub(crate) fn push_minimal(&mut self, run: WideRun) {
        if let Some(last) = self.0.last_mut().filter(|last| last.last_right() == run.first_right()) {
            last.last -= 1;
            if last.last < last.first {
                self.0.pop();
            }
        }
        self.push(run);
    }
}

impl FromIterator<WideRun> for RunList {
    fn from_iter<I: IntoIterator<Item = WideRun>>(sorted: I) -> Self {
        let mut runs = Self::new();
        sorted.into_iter().for_each(|run| runs.push(run));
        runs
    }
}

/// Combines values as a balanced tree, so that n small ones take O(n log n) time and not O(n²).
pub(crate) fn reduce_balanced<T>(
    values: impl Iterator<Item = T>,
    combine: impl Fn(&T, &T) -> T,
) -> Option<T> {
    let mut pending: Vec<T> = Vec::new();
    for (index, value) in values.enumerate() {
        // `pending` works as a binary counter: it has a tree for each set bit of `index`, and each carry combines two
        // trees of the same size.
        let complete = pending.len() - index.trailing_ones() as usize;
        let merged = pending.drain(complete..).rfold(value, |right, left| combine(&left, &right));
        pending.push(merged);
    }
    pending.into_iter().rev().reduce(|right, left| combine(&left, &right))
}
