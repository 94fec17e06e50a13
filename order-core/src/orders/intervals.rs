use core::cmp::Ordering;
use core::ops::RangeInclusive;

use super::adjoined::{compare, ignoring_none};
use crate::{Bottom, Finite, JoinSemilattice, Lattice, MeetSemilattice, Poset, Top};

/// The intervals of any poset under reverse inclusion: the smaller interval is the greater element.
///
/// `Some(l..=r)`, with `l ≤ r` in `P`, stands for all that lies between the two. The range only holds
/// the ends: its own methods go by `PartialOrd`, not by `P`. `None` is the empty interval, the top.
///
/// If `P` is a lattice, so is this: the meet is the span, and the join the intersection. The antichains
/// of this order are minimal-interval semantics over `P`.
///
/// ```
/// use order_core::prelude::*;
/// use order_core::{Divisors, IntervalsOf};
///
/// let intervals = IntervalsOf(Divisors::of(60));
/// assert!(intervals.leq(&Some(2..=60), &Some(4..=12)));
/// assert_eq!(intervals.meet(&Some(4..=4), &Some(6..=6)), Some(2..=12));
/// assert_eq!(intervals.join(&Some(1..=4), &Some(3..=6)), None);
/// assert!(!intervals.is_element(&Some(4..=6)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct IntervalsOf<P>(pub P);

impl<P: Poset> Poset for IntervalsOf<P> {
    type Element = Option<RangeInclusive<P::Element>>;

    #[inline]
    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
        match (a, b) {
            (Some(a), Some(b)) => self.0.leq(a.start(), b.start()) && self.0.leq(b.end(), a.end()),
            _ => b.is_none(),
        }
    }

    #[inline]
    fn is_element(&self, value: &Self::Element) -> bool {
        value.as_ref().is_none_or(|value| {
            let (start, end) = (value.start(), value.end());
            self.0.is_element(start) && self.0.is_element(end) && self.0.leq(start, end)
        })
    }

    // Those of the start, then those of the end, reversed. `None` needs an axis to differ on.
    #[inline]
    fn axes(&self) -> Option<usize> {
        self.0.axes().filter(|&axes| axes > 0).map(|axes| 2 * axes)
    }

    #[inline]
    fn compare_axis(&self, axis: usize, a: &Self::Element, b: &Self::Element) -> Ordering {
        compare(a, b, Ordering::Greater, |a, b| match axis.checked_sub(self.0.axes().unwrap_or(0)) {
            None => self.0.compare_axis(axis, a.start(), b.start()),
            Some(axis) => self.0.compare_axis(axis, b.end(), a.end()),
        })
    }

    #[inline]
    fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        compare(a, b, Ordering::Greater, |a, b| {
            self.0
                .compare_storage(a.start(), b.start())
                .then_with(|| self.0.compare_storage(a.end(), b.end()))
        })
    }
}

impl<P: Finite<Element: Clone>> Finite for IntervalsOf<P> {
    /// The empty interval comes last. Takes n² comparisons for n elements of `P`.
    fn elements(&self) -> impl Iterator<Item = Self::Element> {
        let starting_at = move |start: P::Element| {
            self.0.elements().filter_map(move |end| self.0.leq(&start, &end).then(|| start.clone()..=end))
        };
        self.0.elements().flat_map(starting_at).map(Some).chain([None])
    }
}

impl<P: Lattice> JoinSemilattice for IntervalsOf<P> {
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (a, b) = (a.as_ref()?, b.as_ref()?);
        let (start, end) = (self.0.join(a.start(), b.start()), self.0.meet(a.end(), b.end()));
        self.0.leq(&start, &end).then_some(start..=end)
    }
}

impl<P: Lattice<Element: Clone>> MeetSemilattice for IntervalsOf<P> {
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        ignoring_none(a, b, |a, b| self.0.meet(a.start(), b.start())..=self.0.join(a.end(), b.end()))
    }
}

impl<P: Poset> Top for IntervalsOf<P> {
    fn top(&self) -> Self::Element {
        None
    }
}

impl<P: Top + Bottom> Bottom for IntervalsOf<P> {
    fn bottom(&self) -> Self::Element {
        Some(self.0.bottom()..=self.0.top())
    }
}
