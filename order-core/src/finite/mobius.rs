//! The Möbius function.

use alloc::vec;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;

use super::build::set;
use super::{FinitePoset, Overflow};

impl<T: Hash + Eq> FinitePoset<T> {
    /// μ(`lower`, `upper`), which is 0 unless `lower ≤ upper`.
    ///
    /// It is defined by μ(x, x) = 1, and by a sum of 0 for μ(x, z) over each interval x ≤ z ≤ y with x < y.
    /// For an interval of k elements, takes O(n + k (n / 64 + k)) time, and less if most values are 0.
    ///
    /// # Errors
    ///
    /// If a value on the interval, or a sum on the way to one, does not fit an `i128`.
    ///
    /// ```
    /// # use order_core::{Divisors, FinitePoset};
    /// let poset = FinitePoset::from_order(&Divisors::of(60))?;
    /// assert_eq!([6, 12, 30].map(|n| poset.mobius(&1, &n)), [Ok(1), Ok(0), Ok(-1)]);
    /// # Ok::<(), order_core::finite::BuildError<u64>>(())
    /// ```
    #[doc(alias = "moebius")]
    pub fn mobius<Q: Hash + Eq + ?Sized>(&self, lower: &Q, upper: &Q) -> Result<i128, Overflow>
    where
        T: Borrow<Q>,
    {
        let Some((lower, upper)) = self.index_of(lower).zip(self.index_of(upper)) else { return Ok(0) };
        Ok(self.mobius_on(self.interval_indices(lower, upper))?[upper])
    }

    /// μ(`lower`, x) for each x of [`as_slice`](Self::as_slice), as Möbius inversion needs.
    ///
    /// It costs what one call of [`mobius`](Self::mobius) can.
    ///
    /// # Errors
    ///
    /// As for `mobius`.
    ///
    /// ```
    /// # use order_core::{Divisors, FinitePoset};
    /// let poset = FinitePoset::from_order(&Divisors::of(60))?;
    /// let totient: i128 = poset.iter().zip(poset.mobius_from(&1)?).map(|(&d, mu)| mu * i128::from(60 / d)).sum();
    /// assert_eq!(totient, 16);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mobius_from<Q: Hash + Eq + ?Sized>(&self, lower: &Q) -> Result<Vec<i128>, Overflow>
    where
        T: Borrow<Q>,
    {
        self.mobius_on(self.index_of(lower).into_iter().flat_map(|lower| self.up.reach[lower].ones()))
    }

    /// μ from the first of `indices` to each of them, and 0 elsewhere. They ascend, and hold all between them.
    fn mobius_on(&self, indices: impl Iterator<Item = usize>) -> Result<Vec<i128>, Overflow> {
        let mut values = vec![0; self.len()];
        let mut nonzero = set(self.len(), []);
        for (position, index) in indices.enumerate() {
            let mut terms = (&nonzero & &self.down.reach[index]).into_ones().map(|below| values[below]);
            values[index] = terms.try_fold(i128::from(position == 0), i128::checked_sub).ok_or(Overflow)?;
            nonzero.set(index, values[index] != 0);
        }
        Ok(values)
    }
}
