use core::cmp::Ordering;

use crate::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top, Total};

/// An order upside down, on the same elements.
///
/// Join trades places with meet, top with bottom, and implication with difference. The storage
/// order stays as it was.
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
    fn join(&self, a: &P::Element, b: &P::Element) -> P::Element {
        self.0.meet(a, b)
    }

    fn join_assign(&self, a: &mut P::Element, b: &P::Element) -> bool {
        self.0.meet_assign(a, b)
    }
}

impl<P: JoinSemilattice> MeetSemilattice for Dual<P> {
    fn meet(&self, a: &P::Element, b: &P::Element) -> P::Element {
        self.0.join(a, b)
    }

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
