//! Distinguished elements, and the predicates that they decide.
//!
//! The helpers are worded for looking down. Given the other cones, they answer the dual.

use fixedbitset::FixedBitSet;

use super::{Cones, FinitePoset};

impl Cones {
    fn indices(&self) -> core::ops::Range<usize> {
        0..self.covers.len()
    }

    /// The minimal elements.
    pub(super) fn ends(&self) -> impl Iterator<Item = usize> {
        self.indices().filter(|&index| self.covers[index].is_empty())
    }

    /// The bottom.
    fn sole_end(&self) -> Option<usize> {
        let mut ends = self.ends();
        ends.next().filter(|_| ends.next().is_none())
    }

    fn atoms(&self) -> impl Iterator<Item = usize> {
        let bottom = self.sole_end();
        self.indices().filter(move |&index| bottom.is_some_and(|bottom| self.covers[index] == [bottom]))
    }

    /// The elements that are not the join of their lower covers.
    fn irreducibles<'a>(&'a self, opposite: &'a Self) -> impl Iterator<Item = usize> {
        self.indices().filter(|&index| {
            let mut bounds = FixedBitSet::with_capacity(self.covers.len());
            bounds.insert_range(..);
            self.covers[index].iter().for_each(|&cover| bounds.intersect_with(&opposite.reach[cover]));
            bounds != opposite.reach[index]
        })
    }

    /// The elements x such that those not above x have a greatest.
    fn primes<'a>(&'a self, opposite: &'a Self) -> impl Iterator<Item = usize> {
        self.irreducibles(opposite).filter(|&index| {
            let above = &opposite.reach[index];
            // A greatest one comes last in the numbering; when looking up, first.
            let candidates = [above.zeroes().last(), above.zeroes().next()];
            candidates.into_iter().flatten().any(|x| self.reach[x].union_count(above) == above.len())
        })
    }

    /// Each element is the join of the irreducibles below it, and no irreducible can be spared.
    fn is_atomistic(&self, opposite: &Self) -> bool {
        self.sole_end().is_some() && self.irreducibles(opposite).eq(self.atoms())
    }
}

impl<T> FinitePoset<T> {
    /// The elements with nothing below them.
    pub fn minima(&self) -> impl Iterator<Item = &T> {
        self.all_at(self.down.ends())
    }

    /// The elements with nothing above them.
    pub fn maxima(&self) -> impl Iterator<Item = &T> {
        self.all_at(self.up.ends())
    }

    /// The least element, if there is one.
    pub fn try_bottom(&self) -> Option<&T> {
        self.down.sole_end().map(|index| self.at(index))
    }

    /// The greatest element, if there is one.
    pub fn try_top(&self) -> Option<&T> {
        self.up.sole_end().map(|index| self.at(index))
    }

    /// The elements just above the bottom. Without a bottom there are none.
    pub fn atoms(&self) -> impl Iterator<Item = &T> {
        self.all_at(self.down.atoms())
    }

    /// The elements just below the top. Without a top there are none.
    pub fn coatoms(&self) -> impl Iterator<Item = &T> {
        self.all_at(self.up.atoms())
    }

    /// The elements that are not the join of those strictly below them.
    ///
    /// In a lattice, these have exactly one lower cover. The bottom, the join of nothing, is not one.
    pub fn join_irreducibles(&self) -> impl Iterator<Item = &T> {
        self.all_at(self.down.irreducibles(&self.up))
    }

    /// The dual of [`join_irreducibles`](Self::join_irreducibles).
    pub fn meet_irreducibles(&self) -> impl Iterator<Item = &T> {
        self.all_at(self.up.irreducibles(&self.down))
    }

    /// Each `x` such that the elements not above `x` have a greatest.
    ///
    /// In a lattice, this says that `x` is not the bottom, and `x ≤ a ∨ b` only if `x ≤ a` or `x ≤ b`.
    pub fn join_primes(&self) -> impl Iterator<Item = &T> {
        self.all_at(self.down.primes(&self.up))
    }

    /// The dual of [`join_primes`](Self::join_primes).
    pub fn meet_primes(&self) -> impl Iterator<Item = &T> {
        self.all_at(self.up.primes(&self.down))
    }

    /// Whether this is a lattice in which meet distributes over join.
    pub fn is_distributive(&self) -> bool {
        self.is_lattice() && self.down.irreducibles(&self.up).eq(self.down.primes(&self.up))
    }

    /// Whether there is a bottom, and an atom below every other element.
    ///
    /// In a finite poset the bottom is enough, and every interval is atomic too (it is *strongly* atomic).
    pub fn is_atomic(&self) -> bool {
        self.try_bottom().is_some()
    }

    /// The dual of [`is_atomic`](Self::is_atomic).
    pub fn is_coatomic(&self) -> bool {
        self.try_top().is_some()
    }

    /// Whether there is a bottom, and every element is a join of atoms.
    pub fn is_atomistic(&self) -> bool {
        self.down.is_atomistic(&self.up)
    }

    /// Whether there is a top, and every element is a meet of coatoms.
    pub fn is_coatomistic(&self) -> bool {
        self.up.is_atomistic(&self.down)
    }
}
