//! Implication and difference in a finite lattice that is distributive.

use core::cmp::Ordering;
use core::hash::Hash;

use fixedbitset::FixedBitSet;

use super::build::set;
use super::{Cones, FiniteLattice, FinitePoset};
use crate::laws::{Law, Violation};
use crate::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

/// A [`FiniteLattice`] that was found to be distributive, and so is a Heyting and a Brouwerian algebra.
///
/// Implication and difference take O(w n / 64) time, for n elements whose irreducibles have width w. Like
/// join and meet, they return an operand that is not an element, so that the mistake stays visible.
///
/// ```
/// use order_core::prelude::*;
/// use order_core::{DistributiveLattice, FiniteLattice, FinitePoset};
///
/// let edges = [("none", "read"), ("none", "write"), ("read", "both"), ("write", "both"), ("both", "admin")];
/// let rights = DistributiveLattice::try_from(FiniteLattice::try_from(FinitePoset::from_edges(edges)?)?)?;
/// assert_eq!(rights.implies(&"read", &"none"), "write");
/// assert_eq!(rights.difference(&"both", &"write"), "read");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "FiniteHeyting")]
#[derive(Clone, Debug)]
pub struct DistributiveLattice<T> {
    lattice: FiniteLattice<T>,
}

impl<T> DistributiveLattice<T> {
    /// The lattice as a poset, for its covers, irreducibles, width and so on.
    pub fn poset(&self) -> &FinitePoset<T> {
        self.lattice.poset()
    }
}

/// Fails with three elements that break [distributivity](Law::Distributivity). Takes O(n² / 64) time.
impl<T: Clone> TryFrom<FiniteLattice<T>> for DistributiveLattice<T> {
    type Error = Violation<T>;

    fn try_from(lattice: FiniteLattice<T>) -> Result<Self, Violation<T>> {
        let poset = lattice.poset();
        for a in (0..poset.len()).filter(|&index| poset.down.covers[index].len() == 1) {
            // If b and c are both maximal among what is not above the irreducible a, then a ≤ b ∨ c. Yet
            // a ∧ b and a ∧ c are both at or below the one lower cover of a.
            let mut rest = poset.up.reach[a].clone();
            rest.toggle_range(..);
            if let [b, c, ..] = poset.maxima_of(rest)[..] {
                return Err(Violation::new(Law::Distributivity, &[a, b, c].map(|index| poset.at(index))));
            }
        }
        Ok(Self { lattice })
    }
}

impl<T> From<DistributiveLattice<T>> for FiniteLattice<T> {
    fn from(distributive: DistributiveLattice<T>) -> Self {
        distributive.lattice
    }
}

impl<T: Hash + Eq> PartialEq for DistributiveLattice<T> {
    fn eq(&self, other: &Self) -> bool {
        self.lattice == other.lattice
    }
}

impl<T: Hash + Eq> Eq for DistributiveLattice<T> {}

impl<T: Hash + Eq> Poset for DistributiveLattice<T> {
    type Element = T;

    fn leq(&self, a: &T, b: &T) -> bool {
        self.lattice.leq(a, b)
    }

    fn is_element(&self, value: &T) -> bool {
        self.lattice.is_element(value)
    }

    fn compare_storage(&self, a: &T, b: &T) -> Ordering {
        self.lattice.compare_storage(a, b)
    }
}

impl<T: Hash + Eq + Clone> Finite for DistributiveLattice<T> {
    fn elements(&self) -> impl Iterator<Item = T> {
        self.lattice.elements()
    }

    fn edges(&self) -> Option<impl Iterator<Item = (T, T)>> {
        self.lattice.edges()
    }
}

impl<T: Hash + Eq + Clone> JoinSemilattice for DistributiveLattice<T> {
    fn join(&self, a: &T, b: &T) -> T {
        self.lattice.join(a, b)
    }
}

impl<T: Hash + Eq + Clone> MeetSemilattice for DistributiveLattice<T> {
    fn meet(&self, a: &T, b: &T) -> T {
        self.lattice.meet(a, b)
    }
}

impl<T: Hash + Eq + Clone> Top for DistributiveLattice<T> {
    fn top(&self) -> T {
        self.lattice.top()
    }
}

impl<T: Hash + Eq + Clone> Bottom for DistributiveLattice<T> {
    fn bottom(&self) -> T {
        self.lattice.bottom()
    }
}

impl<T: Hash + Eq + Clone> Implication for DistributiveLattice<T> {
    fn implies(&self, a: &T, b: &T) -> T {
        let FinitePoset { down, up, .. } = self.poset();
        self.on_indices(a, b, |a, b| allowed(down, up, a, b, FixedBitSet::minimum).maximum())
    }
}

impl<T: Hash + Eq + Clone> Difference for DistributiveLattice<T> {
    fn difference(&self, a: &T, b: &T) -> T {
        let FinitePoset { down, up, .. } = self.poset();
        self.on_indices(a, b, |a, b| allowed(up, down, b, a, FixedBitSet::maximum).minimum())
    }
}

impl<T: Hash + Eq + Clone> DistributiveLattice<T> {
    fn on_indices(&self, a: &T, b: &T, operation: impl Fn(usize, usize) -> Option<usize>) -> T {
        let poset = self.poset();
        let result = poset.index_of(a).zip(poset.index_of(b)).and_then(|(a, b)| operation(a, b));
        result.map_or_else(|| if self.is_element(a) { b } else { a }, |index| poset.at(index)).clone()
    }
}

/// Each c with a ∧ c ≤ b: those above nothing that is below `a` and not below `b`. With the cones swapped, and
/// `lowest` picking the highest, it gives the dual.
fn allowed(
    down: &Cones,
    up: &Cones,
    a: usize,
    b: usize,
    lowest: fn(&FixedBitSet) -> Option<usize>,
) -> FixedBitSet {
    let mut excess = down.reach[a].clone();
    excess.difference_with(&down.reach[b]);
    let mut allowed = set(excess.len(), []);
    allowed.insert_range(..);
    while let Some(minimal) = lowest(&excess) {
        excess.difference_with(&up.reach[minimal]);
        allowed.difference_with(&up.reach[minimal]);
    }
    allowed
}
