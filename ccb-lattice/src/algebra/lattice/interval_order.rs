//! The poset whose completion the lattice is.

use std::cmp::{Ordering, Reverse};
use std::iter;

use order_core::{Bottom, Finite, JoinSemilattice, MeetSemilattice, Poset, Top};

use crate::algebra::domain::Domain;
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

/// The intervals of a domain under reverse inclusion: the smaller interval is the greater element.
///
/// `None` is the empty interval, the top. The join is the intersection and the meet is the span. The elements
/// are values of `Interval<P>`, so an endless domain counts here only as far as the position type goes.
///
/// The generic completion of this poset is the reference that the fast forms are tested against:
///
/// ```
/// use antichain::Antichains;
/// use ccb_lattice::{Domain, Interval, IntervalOrder};
/// use order_core::MeetSemilattice;
///
/// let generic = Antichains::new(IntervalOrder::new(Domain::with_len(8u32)));
/// let at = |position| generic.antichain([Some(Interval::point(position))]);
/// assert_eq!(generic.meet(&at(2), &at(5)).as_slice(), [Some(Interval::new(2, 5)?)]);
/// # Ok::<(), ccb_lattice::ReversedInterval>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct IntervalOrder<P: Position> {
    domain: Domain<P>,
}

impl<P: Position> IntervalOrder<P> {
    /// The intervals that lie in `domain`. The default takes every interval.
    pub const fn new(domain: Domain<P>) -> Self {
        Self { domain }
    }

    /// The domain.
    pub const fn domain(&self) -> Domain<P> {
        self.domain
    }
}

impl<P: Position> Poset for IntervalOrder<P> {
    type Element = Option<Interval<P>>;

    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
        b.is_none_or(|b| a.is_some_and(|a| a.contains(b)))
    }

    fn is_element(&self, value: &Self::Element) -> bool {
        self.domain.contains(*value)
    }

    fn axes(&self) -> Option<usize> {
        Some(2)
    }

    fn compare_axis(&self, axis: usize, a: &Self::Element, b: &Self::Element) -> Ordering {
        match (a, b) {
            (Some(a), Some(b)) if axis == 0 => a.left().cmp(&b.left()),
            (Some(a), Some(b)) => Reverse(a.right()).cmp(&Reverse(b.right())),
            _ => a.is_none().cmp(&b.is_none()),
        }
    }
}

impl<P: Position> JoinSemilattice for IntervalOrder<P> {
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        (*a)?.intersection((*b)?)
    }
}

impl<P: Position> MeetSemilattice for IntervalOrder<P> {
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a.iter().chain(b).copied().reduce(Interval::span)
    }
}

impl<P: Position> Top for IntervalOrder<P> {
    fn top(&self) -> Self::Element {
        None
    }
}

impl<P: Position> Bottom for IntervalOrder<P> {
    fn bottom(&self) -> Self::Element {
        self.domain.representable()
    }
}

impl<P: Position> Finite for IntervalOrder<P> {
    /// By left end, then by right end, and the empty interval last: 1 + n(n + 1)/2 for n positions.
    fn elements(&self) -> impl Iterator<Item = Self::Element> {
        let up_to =
            |first: P, last: P| iter::successors(Some(first), move |&x| (x < last).then(|| x + P::one()));
        let intervals = self.domain.representable().into_iter().flat_map(move |whole| {
            up_to(whole.left(), whole.right())
                .flat_map(move |left| up_to(left, whole.right()).map(move |right| Interval::of(left, right)))
        });
        intervals.map(Some).chain([None])
    }
}
