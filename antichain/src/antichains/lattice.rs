//! The structure that the completion has, given that of the poset.

use core::cmp::Ordering;
use core::iter;

use order_core::{Bottom, Difference, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

use super::{Antichain, Antichains};

impl<P: Poset> Poset for Antichains<P> {
    type Element = Antichain<P::Element>;

    /// Takes O(|a| |b|) comparisons.
    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
        a.iter().all(|element| self.dominates(b, element))
    }

    fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        iter::zip(a, b)
            .map(|(x, y)| self.order.compare_storage(x, y))
            .find(|ordering| ordering.is_ne())
            .unwrap_or_else(|| a.len().cmp(&b.len()))
    }
}

impl<P: Poset<Element: Clone>> JoinSemilattice for Antichains<P> {
    /// The maxima of `a ∪ b`.
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.maxima_of(a.iter().chain(b).cloned())
    }
}

impl<P: MeetSemilattice> MeetSemilattice for Antichains<P> {
    /// The maxima of the |a| |b| meets of an element of `a` with one of `b`.
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.maxima_of(a.iter().flat_map(|x| b.iter().map(move |y| self.order.meet(x, y))))
    }
}

impl<P: Poset> Bottom for Antichains<P> {
    fn bottom(&self) -> Self::Element {
        Antichain::new()
    }
}

impl<P: Top> Top for Antichains<P> {
    fn top(&self) -> Self::Element {
        Antichain { elements: iter::once(self.order.top()).collect() }
    }
}

impl<P: Poset<Element: Clone>> Difference for Antichains<P> {
    /// The elements of `a` that `b` does not dominate. Takes O(|a| |b|) comparisons.
    fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.not_containing(a, b)
    }
}

impl<P: Implication> Implication for Antichains<P> {
    /// The meet, over each `x` in `a`, of the maxima of `x → y` for `y` in `b`.
    ///
    /// The result can have as many as |b| to the power |a| elements.
    fn implies(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.meet_all(a.iter().map(|x| self.maxima_of(b.iter().map(|y| self.order.implies(x, y)))))
    }
}
