//! The order on [`BitSet`]s.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::iter;

use super::BitSet;
use crate::{
    Bottom, ChainProduct, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top,
};

/// The subsets of `0..n` by inclusion, for an n known at run time: a finite Boolean algebra.
///
/// Each operation takes O(n / 64) time. Up to n = 65,536 the order has [masks](Poset::mask_words), so
/// wide antichains of sets are indexed.
///
/// ```
/// use order_core::prelude::*;
/// use order_core::{BitSet, BitSets};
///
/// let sets = BitSets::below(200);
/// assert_eq!(sets.join(&BitSet::from([1]), &BitSet::from([150])), BitSet::from([1, 150]));
/// assert_eq!(sets.negation(&BitSet::from([1])).len(), 199);
/// assert!(!sets.is_element(&BitSet::from([200])));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BitSets {
    end: usize,
}

impl BitSets {
    /// The sets whose members are less than `end`.
    #[must_use]
    pub const fn below(end: usize) -> Self {
        Self { end }
    }
}

impl Poset for BitSets {
    type Element = BitSet;

    #[inline]
    fn leq(&self, a: &BitSet, b: &BitSet) -> bool {
        a.is_subset(b)
    }

    #[inline]
    fn is_element(&self, value: &BitSet) -> bool {
        value.end() <= self.end
    }

    #[inline]
    fn compare_storage(&self, a: &BitSet, b: &BitSet) -> Ordering {
        a.cmp(b)
    }

    #[inline]
    fn mask_words(&self) -> Option<usize> {
        // Every mask is as long as the bound, however short the set.
        (self.end <= 1 << 16).then(|| self.end.div_ceil(64))
    }

    #[inline]
    fn write_mask(&self, a: &BitSet, mask: &mut [u64]) {
        iter::zip(mask, a.words()).for_each(|(word, own)| *word = own);
    }
}

impl Finite for BitSets {
    /// In ascending order.
    fn elements(&self) -> impl Iterator<Item = BitSet> {
        iter::successors(Some(BitSet::new()), |set| {
            let carry = (0..self.end).find(|&member| !set.contains(member))?;
            Some(set.iter().skip(carry).chain([carry]).collect())
        })
    }
}

impl JoinSemilattice for BitSets {
    #[inline]
    fn join(&self, a: &BitSet, b: &BitSet) -> BitSet {
        a | b
    }

    #[inline]
    fn join_assign(&self, a: &mut BitSet, b: &BitSet) -> bool {
        let grows = !b.is_subset(a);
        *a |= b;
        grows
    }

    #[inline]
    fn join_all(&self, sets: impl IntoIterator<Item: Borrow<BitSet>>) -> BitSet {
        let mut union = BitSet::new();
        for set in sets {
            union |= set.borrow();
        }
        union
    }
}

impl MeetSemilattice for BitSets {
    #[inline]
    fn meet(&self, a: &BitSet, b: &BitSet) -> BitSet {
        a & b
    }

    #[inline]
    fn meet_assign(&self, a: &mut BitSet, b: &BitSet) -> bool {
        let shrinks = !a.is_subset(b);
        *a &= b;
        shrinks
    }
}

impl Top for BitSets {
    fn top(&self) -> BitSet {
        let full = iter::repeat_n(u64::MAX, self.end / 64);
        BitSet::from_words(full.chain([(1 << (self.end % 64)) - 1]))
    }
}

impl Bottom for BitSets {
    #[inline]
    fn bottom(&self) -> BitSet {
        BitSet::new()
    }
}

impl Implication for BitSets {
    fn implies(&self, a: &BitSet, b: &BitSet) -> BitSet {
        (self.top() - a) | b
    }
}

impl Difference for BitSets {
    #[inline]
    fn difference(&self, a: &BitSet, b: &BitSet) -> BitSet {
        a - b
    }
}

impl ChainProduct for BitSets {
    #[inline]
    fn chain_count(&self) -> usize {
        self.end
    }

    #[inline]
    fn write_coordinates(&self, a: &BitSet, coordinates: &mut [u128]) {
        iter::zip(coordinates, 0..).for_each(|(coordinate, member)| *coordinate = a.contains(member).into());
    }

    #[inline]
    fn set_coordinate(&self, a: &mut BitSet, chain: usize, coordinate: u128) {
        _ = if coordinate == 0 { a.remove(chain) } else { a.insert(chain) };
    }
}
