//! An owned antichain as a buffer to write results to. Nothing here checks the invariant.

use std::marker::PhantomData;

use super::{Dense, DenseRef, Shape};
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

impl<P: Position> Dense<P> {
    /// The least antichain, which has no interval. Allocates nothing.
    pub const fn bottom() -> Self {
        Self { lefts: Vec::new(), rights: Vec::new(), shape: Shape::Points, position: PhantomData }
    }

    /// The greatest antichain, which has the empty interval alone. Allocates nothing.
    pub const fn top() -> Self {
        Self { lefts: Vec::new(), rights: Vec::new(), shape: Shape::Top, position: PhantomData }
    }

    /// Makes this bottom, and keeps its buffers.
    #[inline]
    pub fn clear(&mut self) {
        self.reset(Shape::Points);
    }

    /// Makes this a copy of `other`, and keeps its buffers.
    #[inline]
    pub fn assign(&mut self, other: DenseRef<'_, P>) {
        self.reset(other.shape);
        self.append_all(other);
    }

    #[inline]
    pub(crate) fn allocated_bytes(&self) -> usize {
        (self.lefts.capacity() + self.rights.capacity()) * size_of::<P>()
    }

    #[inline]
    pub(crate) fn reset(&mut self, shape: Shape) {
        self.lefts.clear();
        self.rights.clear();
        self.shape = shape;
    }

    /// Adds an interval that is known to follow the last.
    #[inline]
    pub(crate) fn append(&mut self, interval: Interval<P>) {
        if self.is_points() && interval.left() != interval.right() {
            self.rights.extend_from_slice(&self.lefts);
            self.shape = Shape::Wide;
        }
        self.lefts.push(interval.left());
        if !self.is_points() {
            self.rights.push(interval.right());
        }
    }

    /// Adds an interval whose ends are no less than those of the last, and drops whichever contains the other.
    #[inline]
    pub(crate) fn append_minimal(&mut self, interval: Interval<P>) {
        match self.intervals().next_back() {
            Some(last) if last.left() == interval.left() => {}
            Some(last) if last.right() == interval.right() => {
                let index = self.size() - 1;
                self.lefts[index] = interval.left();
            }
            _ => self.append(interval),
        }
    }

    /// Adds intervals of this shape that are known to follow the last.
    #[inline]
    pub(crate) fn append_all(&mut self, other: DenseRef<'_, P>) {
        self.lefts.extend_from_slice(other.lefts);
        if !self.is_points() {
            self.rights.extend_from_slice(other.rights);
        }
    }
}
