//! Generators for quickcheck.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::{fmt, iter};

use order_core::Poset;
use quickcheck::{Arbitrary, Gen};

use crate::{Antichain, Antichains, LowerSet, LowerSets};

impl<P: Poset> Antichains<P> {
    /// A random antichain of values that `element` draws. Needs the feature `quickcheck`.
    ///
    /// It draws up to `g.size()` values, and keeps each that is an element and is incomparable with
    /// those kept so far. The maxima of random values would nearly always be few and extreme.
    pub fn arbitrary(
        &self,
        g: &mut Gen,
        mut element: impl FnMut(&mut Gen) -> P::Element,
    ) -> Antichain<P::Element> {
        let draws = up_to(g.size(), g);
        self.incomparable(iter::repeat_with(|| element(g)).take(draws))
    }

    fn incomparable(&self, values: impl Iterator<Item = P::Element>) -> Antichain<P::Element> {
        let mut kept = Vec::new();
        for value in values {
            if self.order().is_element(&value)
                && kept.iter().all(|other| self.order().compare(other, &value).is_none())
            {
                kept.push(value);
            }
        }
        self.sorted(kept.into())
    }
}

impl<P: Poset> LowerSets<P> {
    /// A random lower set, whose rank is uniform. Needs the feature `quickcheck`.
    ///
    /// To shrink one, try its [`lower_covers`](Self::lower_covers).
    pub fn arbitrary(&self, g: &mut Gen) -> LowerSet {
        let mut set = order_core::Bottom::bottom(self);
        for _ in 0..up_to(self.poset().len(), g) {
            let covers: Vec<_> = self.upper_covers(&set).collect();
            set = g.choose(&covers).cloned().unwrap_or(set);
        }
        set
    }
}

// `usize::arbitrary` favors extreme values.
fn up_to(most: usize, g: &mut Gen) -> usize {
    g.choose(&Vec::from_iter(0..=most)).copied().unwrap_or(0)
}

/// An antichain of `P::default()`, as an argument of a property. Needs the feature `quickcheck`.
///
/// It shrinks by losing or shrinking elements, and stays an antichain. For an order with run-time
/// data, call [`Antichains::arbitrary`].
///
/// ```
/// use antichain::{Antichains, ArbitraryAntichain};
/// use order_core::{JoinSemilattice, Natural};
///
/// type Plane = [Natural<u8>; 2];
///
/// fn commutes(a: ArbitraryAntichain<Plane>, b: ArbitraryAntichain<Plane>) -> bool {
///     let lattice = Antichains::<Plane>::default();
///     lattice.join(&a.0, &b.0) == lattice.join(&b.0, &a.0)
/// }
/// quickcheck::quickcheck(commutes as fn(_, _) -> _);
/// ```
pub struct ArbitraryAntichain<P: Poset>(pub Antichain<P::Element>);

impl<P: Poset<Element: Arbitrary> + Default + 'static> Arbitrary for ArbitraryAntichain<P> {
    fn arbitrary(g: &mut Gen) -> Self {
        Self(Antichains::<P>::default().arbitrary(g, Arbitrary::arbitrary))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let smaller = self.0.as_slice().to_vec().shrink();
        Box::new(smaller.map(|values| Self(Antichains::<P>::default().incomparable(values.into_iter()))))
    }
}

impl<P: Poset<Element: Clone>> Clone for ArbitraryAntichain<P> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<P: Poset<Element: fmt::Debug>> fmt::Debug for ArbitraryAntichain<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
