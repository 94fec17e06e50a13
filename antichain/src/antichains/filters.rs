//! The containment filters, which keep part of one antichain by how it stands to another.

use order_core::{Dual, Poset};
use smallvec::SmallVec;

use super::{Antichain, Antichains};
use crate::dominance::dominated;

/// The four containment filters. Each takes O(|a| |b|) comparisons, or fewer with axes or masks.
///
/// They are named by the order, since what "contains" means depends on the poset: a set contains
/// those below it, while in minimal-interval semantics an interval contains those above it.
///
/// ```
/// use antichain::Antichains;
/// use order_core::Divisors;
///
/// let lattice = Antichains::new(Divisors::of(360));
/// let (a, b) = (lattice.antichain([4, 9, 10]), lattice.antichain([5, 12]));
/// assert_eq!(lattice.below(&a, &b).as_slice(), [4]);
/// assert_eq!(lattice.not_below(&a, &b).as_slice(), [9, 10]);
/// assert_eq!(lattice.above(&a, &b).as_slice(), [10]);
/// assert_eq!(lattice.not_above(&a, &b).as_slice(), [4, 9]);
/// ```
impl<P: Poset<Element: Clone>> Antichains<P> {
    /// `a ∩ ↓b`: the elements of `a` that are below or equal to some element of `b`.
    #[doc(alias = "containing", alias = "dominated")]
    #[must_use]
    pub fn below(&self, a: &Antichain<P::Element>, b: &Antichain<P::Element>) -> Antichain<P::Element> {
        filter(&self.order, a, b, Keep::Dominated)
    }

    /// `a ∖ ↓b`: the elements of `a` that are below or equal to no element of `b`.
    ///
    /// This is the [`difference`](order_core::Difference::difference).
    #[doc(alias = "not_containing", alias = "undominated")]
    #[must_use]
    pub fn not_below(&self, a: &Antichain<P::Element>, b: &Antichain<P::Element>) -> Antichain<P::Element> {
        filter(&self.order, a, b, Keep::Undominated)
    }

    /// `a ∩ ↑b`: the elements of `a` that are above or equal to some element of `b`.
    #[doc(alias = "contained_in")]
    #[must_use]
    pub fn above(&self, a: &Antichain<P::Element>, b: &Antichain<P::Element>) -> Antichain<P::Element> {
        filter(&Dual(&self.order), a, b, Keep::Dominated)
    }

    /// `a ∖ ↑b`: the elements of `a` that are above or equal to no element of `b`.
    #[doc(alias = "not_contained_in")]
    #[must_use]
    pub fn not_above(&self, a: &Antichain<P::Element>, b: &Antichain<P::Element>) -> Antichain<P::Element> {
        filter(&Dual(&self.order), a, b, Keep::Undominated)
    }
}

impl<P: Poset> Antichains<P> {
    /// `not_below`, in place.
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
