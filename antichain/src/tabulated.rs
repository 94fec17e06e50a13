//! The structure that the isomorphism with lower sets gives the antichains of any finite poset.

use core::cmp::Ordering;
use core::fmt;
use core::hash::Hash;

use order_core::finite::BuildError;
use order_core::{Bottom, Finite, Implication, MeetSemilattice, Poset, Top};

use crate::{Antichain, Antichains, LowerSet, LowerSets};

/// A finite poset together with its [`LowerSets`], made by [`Antichains::finite`].
///
/// It is the same order as `P`. It hides any meets and top that `P` has, so that its completion
/// can take them from the lower sets.
pub struct Tabulated<P: Poset> {
    lower_sets: LowerSets<P>,
}

/// What only the completion of a finite poset has.
///
/// For a poset of n elements and c covers, each of these, and meet, top and implication, takes
/// O(n + c) time for each antichain that it reads or returns.
impl<P: Finite<Element: Hash + Eq + Clone>> Antichains<Tabulated<P>> {
    /// The antichain completion of a finite poset: Heyting and Brouwerian, whatever the poset lacks.
    ///
    /// It shares its values with `Antichains::new(order)`, and costs as much to make as [`LowerSets::new`].
    ///
    /// # Panics
    ///
    /// Where [`try_finite`](Self::try_finite) fails.
    ///
    /// ```
    /// use antichain::Antichains;
    /// use order_core::{FinitePoset, MeetSemilattice};
    ///
    /// // x and y have no meet, but {x} and {y} do.
    /// let bowtie = FinitePoset::from_edges([('a', 'x'), ('a', 'y'), ('b', 'x'), ('b', 'y')])?;
    /// let lattice = Antichains::finite(bowtie);
    /// let meet = lattice.meet(&lattice.singleton('x'), &lattice.singleton('y'));
    /// assert_eq!(meet, lattice.antichain(['a', 'b']));
    /// # Ok::<(), order_core::finite::BuildError<char>>(())
    /// ```
    #[must_use]
    #[track_caller]
    pub fn finite(order: P) -> Self {
        Self::new(Tabulated { lower_sets: LowerSets::new(order) })
    }

    /// [`finite`](Self::finite), for an order that may be too large or break its laws.
    ///
    /// # Errors
    ///
    /// As for [`FinitePoset::from_order`](order_core::FinitePoset::from_order).
    pub fn try_finite(order: P) -> Result<Self, BuildError<P::Element>> {
        LowerSets::try_new(order).map(|lower_sets| Self::new(Tabulated { lower_sets }))
    }

    /// The isomorphic lattice.
    pub fn lower_sets(&self) -> &LowerSets<P> {
        &self.order().lower_sets
    }

    /// The antichains just above the bottom: one minimal element each.
    pub fn atoms(&self) -> impl Iterator<Item = Antichain<P::Element>> {
        self.of_sets(self.lower_sets().atoms())
    }

    /// The antichains just below the top.
    pub fn coatoms(&self) -> impl Iterator<Item = Antichain<P::Element>> {
        self.of_sets(self.lower_sets().coatoms())
    }

    /// The number of steps from the bottom to `antichain`: the number of elements that it dominates.
    pub fn rank(&self, antichain: &Antichain<P::Element>) -> usize {
        self.set_of(antichain).len()
    }

    /// The antichains just below `antichain`: each dominates one element fewer.
    pub fn lower_covers<'a>(
        &'a self,
        antichain: &Antichain<P::Element>,
    ) -> impl Iterator<Item = Antichain<P::Element>> + use<'a, P> {
        self.of_sets(self.lower_sets().lower_covers(&self.set_of(antichain)))
    }

    /// The antichains just above `antichain`: each dominates one element more.
    pub fn upper_covers<'a>(
        &'a self,
        antichain: &Antichain<P::Element>,
    ) -> impl Iterator<Item = Antichain<P::Element>> + use<'a, P> {
        self.of_sets(self.lower_sets().upper_covers(&self.set_of(antichain)))
    }

    /// `{x}` for each element `x`. These are the join-primes too.
    pub fn join_irreducibles(&self) -> impl Iterator<Item = Antichain<P::Element>> {
        self.of_sets(self.lower_sets().join_irreducibles())
    }

    /// The maxima of what is not at or above `x`, for each element `x`. These are the meet-primes too.
    pub fn meet_irreducibles(&self) -> impl Iterator<Item = Antichain<P::Element>> {
        self.of_sets(self.lower_sets().meet_irreducibles())
    }

    /// The one irredundant family of meet-irreducibles whose meet is `antichain`.
    pub fn meet_representation<'a>(
        &'a self,
        antichain: &Antichain<P::Element>,
    ) -> impl Iterator<Item = Antichain<P::Element>> + use<'a, P> {
        self.of_sets(self.lower_sets().meet_representation(&self.set_of(antichain)))
    }

    /// An antichain of another poset gives an unspecified result here, as everywhere, and no panic.
    fn set_of(&self, antichain: &Antichain<P::Element>) -> LowerSet {
        self.lower_sets().try_lower_set(antichain).unwrap_or_else(|_| self.lower_sets().bottom())
    }

    fn of_set(&self, set: &LowerSet) -> Antichain<P::Element> {
        self.lower_sets().maxima(set)
    }

    fn of_sets(&self, sets: impl Iterator<Item = LowerSet>) -> impl Iterator<Item = Antichain<P::Element>> {
        sets.map(|set| self.of_set(&set))
    }
}

impl<P: Finite<Element: Hash + Eq + Clone>> MeetSemilattice for Antichains<Tabulated<P>> {
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.of_set(&self.lower_sets().meet(&self.set_of(a), &self.set_of(b)))
    }
}

impl<P: Finite<Element: Hash + Eq + Clone>> Top for Antichains<Tabulated<P>> {
    fn top(&self) -> Self::Element {
        self.of_set(&self.lower_sets().top())
    }
}

impl<P: Finite<Element: Hash + Eq + Clone>> Implication for Antichains<Tabulated<P>> {
    fn implies(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.of_set(&self.lower_sets().implies(&self.set_of(a), &self.set_of(b)))
    }
}

impl<P: Poset> Poset for Tabulated<P> {
    type Element = P::Element;

    #[inline]
    fn leq(&self, a: &P::Element, b: &P::Element) -> bool {
        self.lower_sets.order().leq(a, b)
    }

    #[inline]
    fn compare(&self, a: &P::Element, b: &P::Element) -> Option<Ordering> {
        self.lower_sets.order().compare(a, b)
    }

    #[inline]
    fn is_element(&self, value: &P::Element) -> bool {
        self.lower_sets.order().is_element(value)
    }

    #[inline]
    fn axes(&self) -> Option<usize> {
        self.lower_sets.order().axes()
    }

    #[inline]
    fn compare_axis(&self, axis: usize, a: &P::Element, b: &P::Element) -> Ordering {
        self.lower_sets.order().compare_axis(axis, a, b)
    }

    #[inline]
    fn mask_words(&self) -> Option<usize> {
        self.lower_sets.order().mask_words()
    }

    #[inline]
    fn write_mask(&self, a: &P::Element, mask: &mut [u64]) {
        self.lower_sets.order().write_mask(a, mask);
    }

    #[inline]
    fn has_groups(&self) -> bool {
        self.lower_sets.order().has_groups()
    }

    #[inline]
    fn compare_group(&self, a: &P::Element, b: &P::Element) -> Ordering {
        self.lower_sets.order().compare_group(a, b)
    }

    #[inline]
    fn group_mask_words(&self) -> Option<usize> {
        self.lower_sets.order().group_mask_words()
    }

    #[inline]
    fn compare_storage(&self, a: &P::Element, b: &P::Element) -> Ordering {
        self.lower_sets.order().compare_storage(a, b)
    }
}

impl<P: Finite> Finite for Tabulated<P> {
    fn elements(&self) -> impl Iterator<Item = P::Element> {
        self.lower_sets.order().elements()
    }

    fn edges(&self) -> Option<impl Iterator<Item = (P::Element, P::Element)>> {
        self.lower_sets.order().edges()
    }
}

impl<P: Poset<Element: Clone> + Clone> Clone for Tabulated<P> {
    fn clone(&self) -> Self {
        Self { lower_sets: self.lower_sets.clone() }
    }
}

impl<P: Poset + fmt::Debug> fmt::Debug for Tabulated<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tabulated").field(self.lower_sets.order()).finish()
    }
}
