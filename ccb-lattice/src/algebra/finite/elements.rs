//! Every element, each made from the one before.

use std::iter::FusedIterator;
use std::sync::Arc;

use crate::algebra::dense::{Dense, Shape};
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

/// The elements of a finite lattice, from [`DenseLattice::enumerate`](crate::DenseLattice::enumerate).
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Elements<P: Position> {
    domain: Option<Interval<P>>,
    /// The element that was yielded last.
    current: Option<Arc<Dense<P>>>,
}

impl<P: Position> Elements<P> {
    pub(super) fn over(domain: Option<Interval<P>>) -> Self {
        Self { domain, current: None }
    }
}

impl<P: Position> Iterator for Elements<P> {
    type Item = Arc<Dense<P>>;

    #[inline]
    fn next(&mut self) -> Option<Arc<Dense<P>>> {
        match (&mut self.current, self.domain) {
            (None, _) => self.current = Some(Arc::default()),
            (Some(element), _) if element.is_top() => return None,
            (Some(element), Some(domain)) => advance(Arc::make_mut(element), domain),
            (Some(element), None) => Arc::make_mut(element).reset(Shape::Top),
        }
        self.current.clone()
    }
}

impl<P: Position> FusedIterator for Elements<P> {}

/// One step of a depth-first walk in which a child has one more interval on the right. The antichain is the stack.
#[inline]
fn advance<P: Position>(element: &mut Dense<P>, domain: Interval<P>) {
    let (one, end) = (P::one(), domain.right());
    let next = match element.intervals().next_back() {
        None => {
            element.reset(Shape::Wide);
            Interval::point(domain.left())
        }
        // Descend to the first child: the least interval that can follow the last.
        Some(last) if last.right() < end => Interval::of(last.left() + one, last.right() + one),
        // The last interval reaches the end, so go on to its next sibling: the shortest that starts one later.
        Some(last) if last.left() < end => {
            pop(element);
            let left = last.left() + one;
            Interval::of(left, element.rights.last().map_or(left, |&right| left.max(right + one)))
        }
        // It has no further sibling, so go on to the next sibling of its parent, which is one wider.
        Some(_) => {
            pop(element);
            let Some(parent) = pop(element) else { return element.reset(Shape::Top) };
            Interval::of(parent.left(), parent.right() + one)
        }
    };
    element.append(next);
}

#[inline]
fn pop<P: Position>(element: &mut Dense<P>) -> Option<Interval<P>> {
    Some(Interval::of(element.lefts.pop()?, element.rights.pop()?))
}
