//! The containment filters, which keep part of one antichain by how it stands to another.

use order_core::{Dual, Poset};
use smallvec::SmallVec;

use super::{Antichain, Antichains};
use crate::dominance::dominated;

/// The four containment filters. Each takes O(|a| |b|) comparisons, or fewer with axes.
///
/// The names come from intervals, where the smaller interval is the greater element: to *contain*
/// an element is to lie *below* it.
impl<P: Poset<Element: Clone>> Antichains<P> {
    /// `a ∩ ↓b`: the elements of `a` that are below or equal to some element of `b`.
    #[doc(alias = "below", alias = "dominated")]
    #[must_use]
    pub fn containing(&self, a: &Antichain<P::Element>, b: &Antichain<P::Element>) -> Antichain<P::Element> {
        filter(&self.order, a, b, Keep::Dominated)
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
        filter(&self.order, a, b, Keep::Undominated)
    }

    /// `a ∩ ↑b`: the elements of `a` that are above or equal to some element of `b`.
    #[doc(alias = "above")]
    #[must_use]
    pub fn contained_in(
        &self,
        a: &Antichain<P::Element>,
        b: &Antichain<P::Element>,
    ) -> Antichain<P::Element> {
        filter(&Dual(&self.order), a, b, Keep::Dominated)
    }

    /// `a ∖ ↑b`: the elements of `a` that are above or equal to no element of `b`.
    #[doc(alias = "not_above")]
    #[must_use]
    pub fn not_contained_in(
        &self,
        a: &Antichain<P::Element>,
        b: &Antichain<P::Element>,
    ) -> Antichain<P::Element> {
        filter(&Dual(&self.order), a, b, Keep::Undominated)
    }
}

impl<P: Poset> Antichains<P> {
    /// `not_containing`, in place.
    pub(super) fn remove_dominated(&self, a: &mut Antichain<P::Element>, b: &Antichain<P::Element>) {
        let answers: SmallVec<[bool; 16]> = dominated(&self.order, a.as_slice(), b.as_slice()).collect();
        let mut answers = answers.into_iter();
        a.retain(|_| answers.next() == Some(false));
    }
}

#[derive(PartialEq)]
enum Keep {
    Dominated,
    Undominated,
}

fn filter<T: Clone>(
    order: &impl Poset<Element = T>,
    a: &Antichain<T>,
    b: &Antichain<T>,
    keep: Keep,
) -> Antichain<T> {
    let answers = a.iter().zip(dominated(order, a.as_slice(), b.as_slice()));
    let kept = answers.filter(|&(_, is_dominated)| is_dominated == (keep == Keep::Dominated));
    Antichain { elements: kept.map(|(element, _)| element.clone()).collect() }
}
