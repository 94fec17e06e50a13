//! The containment filters, which keep part of one antichain by how it stands to another.

use order_core::Poset;

use super::{Antichain, Antichains};

/// The four containment filters. Each takes O(|a| |b|) comparisons.
///
/// The names come from intervals, where the smaller interval is the greater element: to *contain*
/// an element is to lie *below* it.
impl<P: Poset<Element: Clone>> Antichains<P> {
    /// `a ∩ ↓b`: the elements of `a` that are below or equal to some element of `b`.
    #[doc(alias = "below", alias = "dominated")]
    #[must_use]
    pub fn containing(&self, a: &Antichain<P::Element>, b: &Antichain<P::Element>) -> Antichain<P::Element> {
        filter(a, |x| self.dominates(b, x))
    }

    /// `a ∖ ↓b`: the elements of `a` that are below or equal to no element of `b`.
    ///
    /// This is the [`difference`](order_core::Difference::difference).
    #[doc(alias = "not_below", alias = "undominated")]
    #[must_use]
    pub fn not_containing(
        &self,
        a: &Antichain<P::Element>,
        b: &Antichain<P::Element>,
    ) -> Antichain<P::Element> {
        filter(a, |x| !self.dominates(b, x))
    }

    /// `a ∩ ↑b`: the elements of `a` that are above or equal to some element of `b`.
    #[doc(alias = "above")]
    #[must_use]
    pub fn contained_in(
        &self,
        a: &Antichain<P::Element>,
        b: &Antichain<P::Element>,
    ) -> Antichain<P::Element> {
        filter(a, |x| b.iter().any(|y| self.order.leq(y, x)))
    }

    /// `a ∖ ↑b`: the elements of `a` that are above or equal to no element of `b`.
    #[doc(alias = "not_above")]
    #[must_use]
    pub fn not_contained_in(
        &self,
        a: &Antichain<P::Element>,
        b: &Antichain<P::Element>,
    ) -> Antichain<P::Element> {
        filter(a, |x| !b.iter().any(|y| self.order.leq(y, x)))
    }
}

fn filter<T: Clone>(antichain: &Antichain<T>, keep: impl Fn(&T) -> bool) -> Antichain<T> {
    Antichain { elements: antichain.iter().filter(|element| keep(element)).cloned().collect() }
}
