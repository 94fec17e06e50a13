//! Antichains with the structure that the isomorphism brings over from lower sets.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::Hash;
use core::ops::Deref;

use order_core::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

use crate::{Antichain, Antichains, LowerSet, LowerSets};

/// The antichains of a finite poset: Heyting and Brouwerian, whatever the poset lacks.
///
/// Meet, top and implication are computed on [`LowerSets`]. All else is that of [`Antichains`],
/// to which this dereferences, and the two share their values.
///
/// ```
/// use antichain::FiniteAntichains;
/// use order_core::{FinitePoset, MeetSemilattice};
///
/// // x and y have no meet, but {x} and {y} do.
/// let bowtie = FinitePoset::from_edges([('a', 'x'), ('a', 'y'), ('b', 'x'), ('b', 'y')])?;
/// let lattice = FiniteAntichains::new(bowtie);
/// let meet = lattice.meet(&lattice.singleton('x'), &lattice.singleton('y'));
/// assert_eq!(meet, lattice.antichain(['a', 'b']));
/// # Ok::<(), order_core::finite::BuildError<char>>(())
/// ```
pub struct FiniteAntichains<P: Poset> {
    lower_sets: LowerSets<P>,
}

impl<P: Finite<Element: Hash + Eq + Clone>> FiniteAntichains<P> {
    /// The antichain completion of `order`. Tabulates it, with n² comparisons.
    ///
    /// # Panics
    ///
    /// Where [`LowerSets::try_new`] fails. To get its error, call that and convert with `into`.
    #[track_caller]
    pub fn new(order: P) -> Self {
        LowerSets::new(order).into()
    }

    /// The isomorphic lattice.
    pub fn lower_sets(&self) -> &LowerSets<P> {
        &self.lower_sets
    }

    /// The antichains just above the bottom: one minimal element each.
    pub fn atoms(&self) -> impl Iterator<Item = Antichain<P::Element>> {
        self.lower_sets.atoms().map(|set| self.lower_sets.maxima(&set))
    }

    /// The antichains just below the top.
    pub fn coatoms(&self) -> impl Iterator<Item = Antichain<P::Element>> {
        self.lower_sets.coatoms().map(|set| self.lower_sets.maxima(&set))
    }

    /// The number of steps from the bottom to `antichain`: the number of elements that it dominates.
    pub fn rank(&self, antichain: &Antichain<P::Element>) -> usize {
        self.down(antichain).len()
    }

    /// The one irredundant family of join-irreducibles whose join is `antichain`: its singletons.
    pub fn join_representation(
        &self,
        antichain: &Antichain<P::Element>,
    ) -> impl Iterator<Item = Antichain<P::Element>> {
        antichain.iter().map(|element| self.sorted([element.clone()].into_iter().collect()))
    }

    /// The one irredundant family of meet-irreducibles whose meet is `antichain`.
    pub fn meet_representation(
        &self,
        antichain: &Antichain<P::Element>,
    ) -> impl Iterator<Item = Antichain<P::Element>> {
        let sets: Vec<_> = self.lower_sets.meet_representation(&self.down(antichain)).collect();
        sets.into_iter().map(|set| self.lower_sets.maxima(&set))
    }

    /// An antichain of another poset gives an unspecified result here, as everywhere, and no panic.
    fn down(&self, antichain: &Antichain<P::Element>) -> LowerSet {
        self.lower_sets.try_lower_set(antichain).unwrap_or_else(|_| self.lower_sets.bottom())
    }
}

impl<P: Poset> From<LowerSets<P>> for FiniteAntichains<P> {
    fn from(lower_sets: LowerSets<P>) -> Self {
        Self { lower_sets }
    }
}

impl<P: Poset> Deref for FiniteAntichains<P> {
    type Target = Antichains<P>;

    fn deref(&self) -> &Antichains<P> {
        &self.lower_sets.antichains
    }
}

impl<P: Poset<Element: Clone> + Clone> Clone for FiniteAntichains<P> {
    fn clone(&self) -> Self {
        self.lower_sets.clone().into()
    }
}

impl<P: Poset + fmt::Debug> fmt::Debug for FiniteAntichains<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FiniteAntichains").field("order", self.order()).finish_non_exhaustive()
    }
}

impl<P: Poset> Poset for FiniteAntichains<P> {
    type Element = Antichain<P::Element>;

    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
        Antichains::leq(self, a, b)
    }

    fn is_element(&self, value: &Self::Element) -> bool {
        Antichains::is_element(self, value)
    }

    fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        Antichains::compare_storage(self, a, b)
    }
}

impl<P: Finite<Element: Clone>> Finite for FiniteAntichains<P> {
    fn elements(&self) -> impl Iterator<Item = Self::Element> {
        Antichains::elements(self)
    }
}

impl<P: Poset<Element: Clone>> JoinSemilattice for FiniteAntichains<P> {
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        Antichains::join(self, a, b)
    }

    fn join_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
        Antichains::join_assign(self, a, b)
    }
}

impl<P: Poset> Bottom for FiniteAntichains<P> {
    fn bottom(&self) -> Self::Element {
        Antichain::new()
    }
}

impl<P: Poset<Element: Clone>> Difference for FiniteAntichains<P> {
    fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        Antichains::difference(self, a, b)
    }
}

impl<P: Finite<Element: Hash + Eq + Clone>> MeetSemilattice for FiniteAntichains<P> {
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.lower_sets.maxima(&self.lower_sets.meet(&self.down(a), &self.down(b)))
    }
}

impl<P: Finite<Element: Hash + Eq + Clone>> Top for FiniteAntichains<P> {
    fn top(&self) -> Self::Element {
        self.lower_sets.maxima(&self.lower_sets.top())
    }
}

impl<P: Finite<Element: Hash + Eq + Clone>> Implication for FiniteAntichains<P> {
    fn implies(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.lower_sets.maxima(&self.lower_sets.implies(&self.down(a), &self.down(b)))
    }
}
