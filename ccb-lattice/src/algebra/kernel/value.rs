//! The dense antichain and how to read it.

use std::hash::{Hash, Hasher};
use std::iter::{FusedIterator, Zip};
use std::marker::PhantomData;
use std::ops::Range;
use std::{fmt, slice};

use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

/// A finite antichain of intervals: no one contains another, so both their ends increase.
///
/// `Dense<P>` owns its arrays and [`DenseRef`] borrows them; the methods serve both. They allocate their result.
/// To reuse buffers, and for the n-ary operators, see [`Workspace`](crate::Workspace).
///
/// Bottom has no interval. Top has the empty interval alone, which [`intervals`](Self::intervals) cannot yield:
/// ask [`is_top`](Self::is_top). `<=` is the order of the lattice, and `|`, `&`, `-` and `^` are its join, meet,
/// pseudo-difference and symmetric difference.
///
/// ```
/// use ccb_lattice::DenseRef;
///
/// let pease = DenseRef::from_positions(&[0u32, 3, 6])?;
/// let hot = DenseRef::from_positions(&[2, 17])?;
/// let both = pease & hot;
/// assert_eq!((both.lefts(), both.rights()), (&[0, 2, 6][..], &[2, 3, 17][..]));
/// assert!(both <= hot);
/// assert_eq!(both.max_width(3).cardinality(), 2);
/// # Ok::<(), ccb_lattice::DenseError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Dense<P, S = Vec<P>> {
    pub(crate) lefts: S,
    /// Unused by an owned antichain of points; the same slice as `lefts` in a borrowed one.
    pub(crate) rights: S,
    pub(crate) shape: Shape,
    pub(super) position: PhantomData<P>,
}

/// A [`Dense`] antichain over borrowed slices. It is `Copy`.
pub type DenseRef<'a, P> = Dense<P, &'a [P]>;

/// A whole word, so that a copy of an antichain never has to wait for a narrower store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub(crate) enum Shape {
    /// Every interval is one position, so one array holds both ends.
    Points,
    /// Two arrays. They may still happen to be equal.
    Wide,
    /// The empty interval, and empty arrays.
    Top,
}

impl<P: Position, S: AsRef<[P]>> Dense<P, S> {
    /// Borrows the antichain, in constant time.
    #[inline]
    pub fn view(&self) -> DenseRef<'_, P> {
        DenseRef::of(self.lefts(), self.rights(), self.shape)
    }

    /// The left ends of the non-empty intervals, increasing.
    #[inline]
    pub fn lefts(&self) -> &[P] {
        self.lefts.as_ref()
    }

    /// The right ends of the non-empty intervals, increasing.
    #[inline]
    pub fn rights(&self) -> &[P] {
        if self.is_points() { self.lefts.as_ref() } else { self.rights.as_ref() }
    }

    /// The non-empty intervals from left to right. Top yields none, like bottom.
    #[inline]
    pub fn intervals(&self) -> Intervals<'_, P> {
        self.view().into_iter()
    }

    /// The non-empty interval with `index` others before it.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Interval<P>> {
        Some(Interval::of(*self.lefts().get(index)?, *self.rights().get(index)?))
    }

    /// The number of intervals, counting top's empty one.
    #[inline]
    pub fn cardinality(&self) -> usize {
        self.size() + usize::from(self.is_top())
    }

    /// Whether this is the greatest antichain, `{[]}`: a match that needs no text.
    #[inline]
    pub fn is_top(&self) -> bool {
        self.shape == Shape::Top
    }

    /// Whether this is the least antichain, `{}`: no match.
    #[inline]
    pub fn is_bottom(&self) -> bool {
        self.cardinality() == 0
    }

    /// Whether `interval` is one of the intervals. Takes O(log n) time.
    pub fn contains(&self, interval: Interval<P>) -> bool {
        self.first_from(interval.left()) == Some(interval)
    }

    /// The first interval that starts at or after `position`. Takes O(log n) time.
    pub fn first_from(&self, position: P) -> Option<Interval<P>> {
        self.get(self.lefts().partition_point(|&left| left < position))
    }

    /// The intervals that lie in `window`, without copying. Takes O(log n) time.
    pub fn within(&self, window: Interval<P>) -> DenseRef<'_, P> {
        self.view().clip(window)
    }

    /// Copies the antichain into arrays of its own.
    pub fn to_dense(&self) -> Dense<P> {
        let mut owned = Dense::bottom();
        owned.assign(self.view());
        owned
    }

    /// The number of non-empty intervals.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.lefts().len()
    }

    #[inline]
    pub(crate) fn is_points(&self) -> bool {
        self.shape == Shape::Points
    }
}

impl<'a, P: Position> DenseRef<'a, P> {
    /// For arrays that are an antichain by construction.
    #[inline]
    pub(crate) const fn of(lefts: &'a [P], rights: &'a [P], shape: Shape) -> Self {
        Self { lefts, rights, shape, position: PhantomData }
    }

    /// For positions that increase by construction.
    #[inline]
    pub(crate) const fn points(positions: &'a [P]) -> Self {
        Self::of(positions, positions, Shape::Points)
    }

    /// [`within`](Dense::within), for as long as the slices live.
    pub(crate) fn clip(self, window: Interval<P>) -> Self {
        let start = self.lefts.partition_point(|&left| left < window.left());
        let end = self.rights.partition_point(|&right| right <= window.right());
        self.slice(start..end.max(start))
    }

    #[inline]
    pub(crate) fn slice(self, range: Range<usize>) -> Self {
        Self::of(&self.lefts[range.clone()], &self.rights[range], self.shape)
    }
}

impl<'a, P: Position, S: AsRef<[P]>> From<&'a Dense<P, S>> for DenseRef<'a, P> {
    #[inline]
    fn from(antichain: &'a Dense<P, S>) -> Self {
        antichain.view()
    }
}

impl<P: Position, S: AsRef<[P]>, T: AsRef<[P]>> PartialEq<Dense<P, T>> for Dense<P, S> {
    fn eq(&self, other: &Dense<P, T>) -> bool {
        self.is_top() == other.is_top() && self.lefts() == other.lefts() && self.rights() == other.rights()
    }
}

impl<P: Position, S: AsRef<[P]>> Eq for Dense<P, S> {}

impl<P: Position, S: AsRef<[P]>> Hash for Dense<P, S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.is_top(), self.lefts(), self.rights()).hash(state);
    }
}

impl<P: Position, S: AsRef<[P]>> fmt::Debug for Dense<P, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_top() { f.write_str("{[]}") } else { f.debug_set().entries(self.intervals()).finish() }
    }
}

/// The non-empty intervals of a [`Dense`] antichain, from left to right.
#[derive(Clone)]
pub struct Intervals<'a, P>(Zip<slice::Iter<'a, P>, slice::Iter<'a, P>>);

impl<P: Position> Iterator for Intervals<'_, P> {
    type Item = Interval<P>;

    #[inline]
    fn next(&mut self) -> Option<Interval<P>> {
        self.0.next().map(|(&left, &right)| Interval::of(left, right))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<P: Position> DoubleEndedIterator for Intervals<'_, P> {
    #[inline]
    fn next_back(&mut self) -> Option<Interval<P>> {
        self.0.next_back().map(|(&left, &right)| Interval::of(left, right))
    }
}

impl<P: Position> ExactSizeIterator for Intervals<'_, P> {}

impl<P: Position> FusedIterator for Intervals<'_, P> {}

impl<P: Position> fmt::Debug for Intervals<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<'a, P: Position> IntoIterator for DenseRef<'a, P> {
    type Item = Interval<P>;
    type IntoIter = Intervals<'a, P>;

    #[inline]
    fn into_iter(self) -> Intervals<'a, P> {
        Intervals(self.lefts.iter().zip(self.rights))
    }
}

impl<'a, P: Position, S: AsRef<[P]>> IntoIterator for &'a Dense<P, S> {
    type Item = Interval<P>;
    type IntoIter = Intervals<'a, P>;

    #[inline]
    fn into_iter(self) -> Intervals<'a, P> {
        self.intervals()
    }
}
