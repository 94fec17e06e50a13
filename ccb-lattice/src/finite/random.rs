//! Uniform random elements.

use crate::dense::Dense;
use crate::lattice::DenseLattice;
use crate::position::Position;

impl<P: Position> DenseLattice<P> {
    /// An element drawn exactly uniformly, top included, in O(n) expected time.
    ///
    /// `random` must give independent, uniform 64-bit words, like `|| rng.next_u64()` with the `rand` crate. Some
    /// draws are rejected, so with a source that is far from random, such as a constant, this may never return.
    ///
    /// ```
    /// use std::hash::{BuildHasher, RandomState};
    ///
    /// use ccb_lattice::{DenseLattice, Domain};
    /// use order_core::Poset;
    ///
    /// let (lattice, hasher, mut draws) = (DenseLattice::new(Domain::with_len(1000u32))?, RandomState::new(), 0..);
    /// let element = lattice.random_element(|| hasher.hash_one(draws.next()));
    /// assert!(lattice.is_element(&element));
    /// # Ok::<(), ccb_lattice::RunsError>(())
    /// ```
    pub fn random_element(&self, mut random: impl FnMut() -> u64) -> Dense<P> {
        // Top has no path. A coin doubles the draws, and top takes the second copy of bottom.
        loop {
            let heads = below(2, &mut random) == 0;
            let element = self.element_of(random_path(self.positions() + 1, &mut random));
            if heads {
                return element;
            } else if element.is_bottom() {
                return Dense::top();
            }
        }
    }
}

/// The steps of a uniform mountain path. Each goes up with the share of the completions that do, which is a ratio
/// of ballot numbers. The limit on the domain keeps the products below 2⁵⁷.
fn random_path(ups: u64, random: &mut impl FnMut() -> u64) -> impl Iterator<Item = bool> {
    let mut height = 0;
    (1..=2 * ups).rev().map(move |remaining| {
        let up = below(2 * remaining * (height + 1), random) < (height + 2) * (remaining - height);
        height = if up { height + 1 } else { height - 1 };
        up
    })
}

/// A uniform number less than `bound`.
fn below(bound: u64, random: &mut impl FnMut() -> u64) -> u64 {
    let share = u64::MAX / bound;
    loop {
        let number = random() / share;
        if number < bound {
            return number;
        }
    }
}
