use core::borrow::Borrow;
use core::cmp::Ordering;

use crate::{
    Bottom, ChainProduct, Difference, Finite, Implication, JoinSemilattice, Keyed, MeetSemilattice, Poset,
    Top, Total,
};

/// An order upside down, on the same elements.
///
/// Join trades places with meet, top with bottom, and implication with difference. The storage
/// order stays as it was. To choose the direction at run time, use [`Directed`](crate::Directed).
///
/// ```
/// use order_core::{Dual, JoinSemilattice, natural};
///
/// assert_eq!(Dual(natural()).join(&3, &5), 3);
/// ```
#[doc(alias = "Reverse", alias = "Opposite")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dual<P>(pub P);

impl<P: Poset> Poset for Dual<P> {
    type Element = P::Element;

    #[inline]
    fn leq(&self, a: &P::Element, b: &P::Element) -> bool {
        self.0.leq(b, a)
    }

    #[inline]
    fn compare(&self, a: &P::Element, b: &P::Element) -> Option<Ordering> {
        self.0.compare(b, a)
    }

    #[inline]
    fn is_element(&self, value: &P::Element) -> bool {
        self.0.is_element(value)
    }

    #[inline]
    fn axes(&self) -> Option<usize> {
        self.0.axes()
    }

    #[inline]
    fn compare_axis(&self, axis: usize, a: &P::Element, b: &P::Element) -> Ordering {
        self.0.compare_axis(axis, b, a)
    }

    #[inline]
    fn mask_words(&self) -> Option<usize> {
        self.0.mask_words()
    }

    #[inline]
    fn write_mask(&self, a: &P::Element, mask: &mut [u64]) {
        self.0.write_mask(a, mask);
        mask.iter_mut().for_each(|word| *word = !*word);
    }

    #[inline]
    fn has_groups(&self) -> bool {
        self.0.has_groups()
    }

    #[inline]
    fn compare_group(&self, a: &P::Element, b: &P::Element) -> Ordering {
        self.0.compare_group(a, b)
    }

    #[inline]
    fn group_mask_words(&self) -> Option<usize> {
        self.0.group_mask_words()
    }

    #[inline]
    fn compare_storage(&self, a: &P::Element, b: &P::Element) -> Ordering {
        self.0.compare_storage(a, b)
    }
}

impl<P: Total> Total for Dual<P> {}

impl<P: Finite> Finite for Dual<P> {
    fn elements(&self) -> impl Iterator<Item = P::Element> {
        self.0.elements()
    }

    fn edges(&self) -> Option<impl Iterator<Item = (P::Element, P::Element)>> {
        self.0.edges().map(|edges| edges.map(|(lower, upper)| (upper, lower)))
    }
}

impl<P: MeetSemilattice> JoinSemilattice for Dual<P> {
    #[inline]
    fn join(&self, a: &P::Element, b: &P::Element) -> P::Element {
        self.0.meet(a, b)
    }

    #[inline]
    fn join_assign(&self, a: &mut P::Element, b: &P::Element) -> bool {
        self.0.meet_assign(a, b)
    }
}

impl<P: JoinSemilattice> MeetSemilattice for Dual<P> {
    #[inline]
    fn meet(&self, a: &P::Element, b: &P::Element) -> P::Element {
        self.0.join(a, b)
    }

    #[inline]
    fn meet_assign(&self, a: &mut P::Element, b: &P::Element) -> bool {
        self.0.join_assign(a, b)
    }
}

impl<P: Bottom> Top for Dual<P> {
    fn top(&self) -> P::Element {
        self.0.bottom()
    }
}

impl<P: Top> Bottom for Dual<P> {
    fn bottom(&self) -> P::Element {
        self.0.top()
    }
}

impl<P: Difference> Implication for Dual<P> {
    fn implies(&self, a: &P::Element, b: &P::Element) -> P::Element {
        self.0.difference(b, a)
    }
}

impl<P: Implication> Difference for Dual<P> {
    fn difference(&self, a: &P::Element, b: &P::Element) -> P::Element {
        self.0.implies(b, a)
    }
}

/// Each coordinate is counted down from `u128::MAX`.
impl<P: ChainProduct> ChainProduct for Dual<P> {
    #[inline]
    fn chain_count(&self) -> usize {
        self.0.chain_count()
    }

    #[inline]
    fn write_coordinates(&self, a: &P::Element, coordinates: &mut [u128]) {
        self.0.write_coordinates(a, coordinates);
        coordinates.iter_mut().for_each(|coordinate| *coordinate = u128::MAX - *coordinate);
    }

    #[inline]
    fn set_coordinate(&self, a: &mut P::Element, chain: usize, coordinate: u128) {
        self.0.set_coordinate(a, chain, u128::MAX - coordinate);
    }
}

impl<P: Keyed> Keyed for Dual<P> {
    type Key = P::Key;

    #[inline]
    fn key_order(&self) -> impl Poset<Element = P::Key> {
        Dual(self.0.key_order())
    }

    #[inline]
    fn key_of<'a>(&'a self, record: &'a P::Element) -> impl Borrow<P::Key> {
        self.0.key_of(record)
    }
}
