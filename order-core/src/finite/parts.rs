//! Parts of a poset: down-sets, up-sets, intervals and subposets.

use alloc::vec;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;

use fixedbitset::FixedBitSet;

use super::build::set;
use super::{Cones, FinitePoset, Table};

impl<T: Hash + Eq> FinitePoset<T> {
    /// `↓element`: itself and all that is below it. Takes O(n / 64) time, and O(1) for each that it gives.
    ///
    /// ```
    /// # use order_core::{Divisors, FinitePoset};
    /// let poset = FinitePoset::from_order(&Divisors::of(12))?;
    /// assert!(poset.down_set(&6).eq(&[1, 2, 3, 6]) && poset.up_set(&4).eq(&[4, 12]));
    /// assert!(poset.interval(&2, &12).eq(&[2, 4, 6, 12]));
    /// # Ok::<(), order_core::finite::BuildError<u64>>(())
    /// ```
    #[doc(alias = "principal_ideal", alias = "lower_set")]
    pub fn down_set<'a, Q: Hash + Eq + ?Sized>(
        &'a self,
        element: &Q,
    ) -> impl Iterator<Item = &'a T> + use<'a, T, Q>
    where
        T: Borrow<Q>,
    {
        self.reach_at(&self.down, self.index_of(element))
    }

    /// `↑element`: the dual of [`down_set`](Self::down_set).
    #[doc(alias = "principal_filter", alias = "upper_set")]
    pub fn up_set<'a, Q: Hash + Eq + ?Sized>(
        &'a self,
        element: &Q,
    ) -> impl Iterator<Item = &'a T> + use<'a, T, Q>
    where
        T: Borrow<Q>,
    {
        self.reach_at(&self.up, self.index_of(element))
    }

    /// Each `x` with `lower ≤ x ≤ upper`, so none unless `lower ≤ upper`. Takes O(n) time at most.
    pub fn interval<'a, Q: Hash + Eq + ?Sized>(
        &'a self,
        lower: &Q,
        upper: &Q,
    ) -> impl Iterator<Item = &'a T> + use<'a, T, Q>
    where
        T: Borrow<Q>,
    {
        let ends = self.index_of(lower).zip(self.index_of(upper));
        self.all_at(ends.into_iter().flat_map(|(lower, upper)| self.interval_indices(lower, upper)))
    }

    /// The elements that `keep` accepts, in the order that they have here, and in the same sequence.
    ///
    /// Two of them stay comparable though all between them are gone. For k of them, takes O(n k) time at
    /// most, and O(k / 64) for each cover of the result.
    ///
    /// ```
    /// # use order_core::{Divisors, FinitePoset, Poset};
    /// let poset = FinitePoset::from_order(&Divisors::of(12))?;
    /// let interval = poset.subposet(|x| poset.leq(&2, x) && poset.leq(x, &12));
    /// assert_eq!((interval.len(), interval.width()), (4, 2));
    /// assert!(poset.subposet(|&x| x == 1 || x == 12).covers().eq([(&1, &12)]));
    /// # Ok::<(), order_core::finite::BuildError<u64>>(())
    /// ```
    #[doc(alias = "induced", alias = "restrict")]
    #[must_use]
    pub fn subposet(&self, mut keep: impl FnMut(&T) -> bool) -> Self
    where
        T: Clone,
    {
        let kept = set(self.len(), (0..self.len()).filter(|&index| keep(self.at(index))));
        let mut renumbered = vec![0; self.len()];
        kept.ones().enumerate().for_each(|(new, old)| renumbered[old] = new);
        let len = kept.count_ones(..);
        let row = |old: usize| set(len, self.down.reach[old].intersection(&kept).map(|old| renumbered[old]));
        let below: Vec<_> = kept.ones().map(row).collect();
        Table::new(self.all_at(kept.ones()).cloned())
            .and_then(|table| Self::from_matrix(table, below))
            .unwrap_or_else(|_| unreachable!("a part of a poset is a poset"))
    }
}

impl<T> FinitePoset<T> {
    pub(super) fn interval_indices(&self, lower: usize, upper: usize) -> impl Iterator<Item = usize> {
        self.up.reach[lower].intersection(&self.down.reach[upper])
    }

    /// The maximal ones of `indices`, descending.
    pub(super) fn maxima_of(&self, mut indices: FixedBitSet) -> Vec<usize> {
        let mut maxima = Vec::new();
        while let Some(maximum) = indices.maximum() {
            indices.difference_with(&self.down.reach[maximum]);
            maxima.push(maximum);
        }
        maxima
    }

    fn reach_at<'a>(&'a self, cones: &'a Cones, index: Option<usize>) -> impl Iterator<Item = &'a T> {
        self.all_at(index.into_iter().flat_map(|index| cones.reach[index].ones()))
    }
}
