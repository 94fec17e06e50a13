use core::cmp::Ordering;

use crate::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top, Total};

/// Pairs, compared by their first parts, and by their second parts where the first are equal.
///
/// Joins need a bottom in `B`, and meets a top, for pairs whose first parts are incomparable.
/// Implication and difference need `A` to be [`Total`]: otherwise the lattice is in general not
/// distributive.
///
/// ```
/// use order_core::{JoinSemilattice, Lexicographic, Submasks, natural};
///
/// // A later epoch overrides; within an epoch, the flags accumulate.
/// let state = Lexicographic(natural::<u32>(), Submasks::of(0xff_u8));
/// assert_eq!(state.join(&(1, 0b01), &(1, 0b10)), (1, 0b11));
/// assert_eq!(state.join(&(1, 0b01), &(2, 0b10)), (2, 0b10));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Lexicographic<A, B>(pub A, pub B);

impl<A: Poset, B: Poset> Poset for Lexicographic<A, B> {
    type Element = (A::Element, B::Element);

    #[inline]
    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
        match self.0.compare(&a.0, &b.0) {
            Some(Ordering::Equal) => self.1.leq(&a.1, &b.1),
            first => first == Some(Ordering::Less),
        }
    }

    #[inline]
    fn is_element(&self, value: &Self::Element) -> bool {
        self.0.is_element(&value.0) && self.1.is_element(&value.1)
    }

    // A total first part can lead each axis of the second.
    #[inline]
    fn axes(&self) -> Option<usize> {
        self.1.axes().filter(|&axes| axes > 0 && self.0.axes() == Some(1))
    }

    #[inline]
    fn compare_axis(&self, axis: usize, a: &Self::Element, b: &Self::Element) -> Ordering {
        self.0.compare_axis(0, &a.0, &b.0).then_with(|| self.1.compare_axis(axis, &a.1, &b.1))
    }

    #[inline]
    fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        self.0.compare_storage(&a.0, &b.0).then_with(|| self.1.compare_storage(&a.1, &b.1))
    }
}

impl<A: Total, B: Total> Total for Lexicographic<A, B> {}

impl<A: Finite<Element: Clone>, B: Finite> Finite for Lexicographic<A, B> {
    fn elements(&self) -> impl Iterator<Item = Self::Element> {
        self.0.elements().flat_map(move |a| self.1.elements().map(move |b| (a.clone(), b)))
    }
}

impl<A: JoinSemilattice, B: JoinSemilattice<Element: Clone> + Bottom> JoinSemilattice
    for Lexicographic<A, B>
{
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let second = match self.0.compare(&a.0, &b.0) {
            Some(Ordering::Less) => b.1.clone(),
            Some(Ordering::Greater) => a.1.clone(),
            Some(Ordering::Equal) => self.1.join(&a.1, &b.1),
            None => self.1.bottom(),
        };
        (self.0.join(&a.0, &b.0), second)
    }
}

impl<A: MeetSemilattice, B: MeetSemilattice<Element: Clone> + Top> MeetSemilattice for Lexicographic<A, B> {
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let second = match self.0.compare(&a.0, &b.0) {
            Some(Ordering::Less) => a.1.clone(),
            Some(Ordering::Greater) => b.1.clone(),
            Some(Ordering::Equal) => self.1.meet(&a.1, &b.1),
            None => self.1.top(),
        };
        (self.0.meet(&a.0, &b.0), second)
    }
}

impl<A: Top, B: Top> Top for Lexicographic<A, B> {
    fn top(&self) -> Self::Element {
        (self.0.top(), self.1.top())
    }
}

impl<A: Bottom, B: Bottom> Bottom for Lexicographic<A, B> {
    fn bottom(&self) -> Self::Element {
        (self.0.bottom(), self.1.bottom())
    }
}

impl<A, B> Implication for Lexicographic<A, B>
where
    A: Total<Element: Clone> + MeetSemilattice + Top,
    B: Implication<Element: Clone>,
{
    fn implies(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        if self.leq(a, b) {
            self.top()
        } else if self.0.leq(&a.0, &b.0) {
            (b.0.clone(), self.1.implies(&a.1, &b.1))
        } else {
            b.clone()
        }
    }
}

impl<A, B> Difference for Lexicographic<A, B>
where
    A: Total<Element: Clone> + JoinSemilattice + Bottom,
    B: Difference<Element: Clone>,
{
    fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        if self.leq(a, b) {
            self.bottom()
        } else if self.0.leq(&a.0, &b.0) {
            (a.0.clone(), self.1.difference(&a.1, &b.1))
        } else {
            a.clone()
        }
    }
}
