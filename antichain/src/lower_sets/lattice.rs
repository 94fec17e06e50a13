//! The structure that the lower sets of every finite poset have.

use core::cmp::Ordering;
use core::iter;

use fixedbitset::FixedBitSet;
use order_core::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

use super::{LowerSet, LowerSets};

impl<P: Poset> Poset for LowerSets<P> {
    type Element = LowerSet;

    fn leq(&self, a: &LowerSet, b: &LowerSet) -> bool {
        a.members.is_subset(&b.members)
    }

    fn is_element(&self, value: &LowerSet) -> bool {
        value.members.len() == self.poset.len()
            && value
                .members
                .ones()
                .flat_map(|index| &self.lower[index])
                .all(|&lower| value.members.contains(lower))
    }

    fn mask_words(&self) -> Option<usize> {
        Some(self.poset.len().div_ceil(64))
    }

    fn write_mask(&self, a: &LowerSet, mask: &mut [u64]) {
        let members = a.members.ones().take_while(|&index| index < self.poset.len());
        members.for_each(|index| mask[index / 64] |= 1 << (index % 64));
    }

    fn compare_storage(&self, a: &LowerSet, b: &LowerSet) -> Ordering {
        a.members.ones().cmp(b.members.ones())
    }
}

impl<P: Poset> Finite for LowerSets<P> {
    /// Lazy, from the bottom to the top. Each set follows from the last alone, in O(n + c) time.
    fn elements(&self) -> impl Iterator<Item = LowerSet> {
        // Counts in binary, with the last index as the lowest digit, and skips what is not closed.
        iter::successors(Some(self.bottom()), |set| {
            let carry = self.addable(set).next_back()?;
            let mut next = set.clone();
            next.members.remove_range(carry..);
            next.members.insert(carry);
            Some(next)
        })
    }
}

impl<P: Poset> JoinSemilattice for LowerSets<P> {
    fn join(&self, a: &LowerSet, b: &LowerSet) -> LowerSet {
        LowerSet { members: &a.members | &b.members }
    }

    fn join_assign(&self, a: &mut LowerSet, b: &LowerSet) -> bool {
        let grows = !self.leq(b, a);
        if grows {
            a.members |= &b.members;
        }
        grows
    }
}

impl<P: Poset> MeetSemilattice for LowerSets<P> {
    fn meet(&self, a: &LowerSet, b: &LowerSet) -> LowerSet {
        LowerSet { members: &a.members & &b.members }
    }

    fn meet_assign(&self, a: &mut LowerSet, b: &LowerSet) -> bool {
        let shrinks = !self.leq(a, b);
        if shrinks {
            a.members &= &b.members;
        }
        shrinks
    }
}

impl<P: Poset> Bottom for LowerSets<P> {
    fn bottom(&self) -> LowerSet {
        LowerSet { members: self.bits([]) }
    }
}

impl<P: Poset> Top for LowerSets<P> {
    fn top(&self) -> LowerSet {
        LowerSet { members: self.bits(self.indices()) }
    }
}

impl<P: Poset> Implication for LowerSets<P> {
    /// The elements that are above nothing in `a ∖ b`.
    fn implies(&self, a: &LowerSet, b: &LowerSet) -> LowerSet {
        self.above_none(only_in_first(a, b))
    }
}

impl<P: Poset> Difference for LowerSets<P> {
    /// The elements that are below something in `a ∖ b`.
    fn difference(&self, a: &LowerSet, b: &LowerSet) -> LowerSet {
        self.below_any(only_in_first(a, b))
    }
}

fn only_in_first(a: &LowerSet, b: &LowerSet) -> FixedBitSet {
    let mut members = a.members.clone();
    members.difference_with(&b.members);
    members
}
