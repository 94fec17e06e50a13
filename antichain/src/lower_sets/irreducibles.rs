//! Covers, atoms and irreducibles of the lattice, read off the poset without listing the lattice.

use alloc::vec::Vec;

use order_core::Poset;

use super::{LowerSet, LowerSets};

impl<P: Poset> LowerSets<P> {
    /// The sets just above the bottom: one minimal element each.
    pub fn atoms(&self) -> impl Iterator<Item = LowerSet> {
        self.indices()
            .filter(|&index| self.lower[index].is_empty())
            .map(|index| self.below_any(self.bits([index])))
    }

    /// The sets just below the top: all but one maximal element each.
    pub fn coatoms(&self) -> impl Iterator<Item = LowerSet> {
        self.indices()
            .filter(|&index| self.upper[index].is_empty())
            .map(|index| self.above_none(self.bits([index])))
    }

    /// The sets just below `set`: each lacks one of its maximal members.
    pub fn lower_covers<'a>(&'a self, set: &LowerSet) -> impl Iterator<Item = LowerSet> + use<'a, P> {
        self.toggled(set.clone(), self.removable(set).collect())
    }

    /// The sets just above `set`: each has one more member.
    pub fn upper_covers<'a>(&'a self, set: &LowerSet) -> impl Iterator<Item = LowerSet> + use<'a, P> {
        self.toggled(set.clone(), self.addable(set).collect())
    }

    /// `↓x` for each element `x`, in the sequence of [`poset`](Self::poset). These are the join-primes too.
    pub fn join_irreducibles(&self) -> impl Iterator<Item = LowerSet> {
        self.indices().map(|index| self.below_any(self.bits([index])))
    }

    /// The complement of `↑x` for each element `x`, in the same sequence. These are the meet-primes too.
    pub fn meet_irreducibles(&self) -> impl Iterator<Item = LowerSet> {
        self.indices().map(|index| self.above_none(self.bits([index])))
    }

    /// The one irredundant family of join-irreducibles whose join is `set`.
    ///
    /// It is `↓x` for each `x` of [`maxima`](Self::maxima).
    pub fn join_representation<'a>(&'a self, set: &LowerSet) -> impl Iterator<Item = LowerSet> + use<'a, P> {
        Vec::from_iter(self.removable(set)).into_iter().map(|index| self.below_any(self.bits([index])))
    }

    /// The one irredundant family of meet-irreducibles whose meet is `set`.
    ///
    /// It is the complement of `↑x` for each `x` of [`minima_outside`](Self::minima_outside).
    pub fn meet_representation<'a>(&'a self, set: &LowerSet) -> impl Iterator<Item = LowerSet> + use<'a, P> {
        Vec::from_iter(self.addable(set)).into_iter().map(|index| self.above_none(self.bits([index])))
    }

    fn toggled(&self, set: LowerSet, indices: Vec<usize>) -> impl Iterator<Item = LowerSet> {
        indices.into_iter().map(move |index| LowerSet { members: &set.members ^ &self.bits([index]) })
    }
}
