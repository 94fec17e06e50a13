//! Joins and meets in a finite poset, and the posets that have them all.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::Hash;
use core::mem;

use fixedbitset::FixedBitSet;

use super::{Cones, FinitePoset, NotALattice};
use crate::{Bottom, Finite, JoinSemilattice, MeetSemilattice, Poset, Top};

impl Cones {
    /// The element that reaches just what both `a` and `b` reach. `nearest` picks the one candidate.
    fn bound(&self, a: usize, b: usize, nearest: fn(&FixedBitSet) -> Option<usize>) -> Option<usize> {
        let mut common = self.reach[a].clone();
        common.intersect_with(&self.reach[b]);
        nearest(&common).filter(|&bound| self.reach[bound] == common)
    }
}

impl<T> FinitePoset<T> {
    /// Whether there are elements, and any two have a join and a meet.
    ///
    /// For n elements and c covers, takes O(n (n + c)) time at most, and far less if each has few covers.
    ///
    /// ```
    /// # use order_core::FinitePoset;
    /// let fork = [("root", "left"), ("root", "right")];
    /// assert!(!FinitePoset::from_edges(fork)?.is_lattice());
    /// assert!(FinitePoset::from_edges([fork, [("left", "top"), ("right", "top")]].concat())?.is_lattice());
    /// # Ok::<(), order_core::finite::BuildError<&str>>(())
    /// ```
    pub fn is_lattice(&self) -> bool {
        self.check_lattice().is_ok()
    }

    fn join_index(&self, a: usize, b: usize) -> Option<usize> {
        self.up.bound(a, b, FixedBitSet::minimum)
    }

    // With a bottom, all joins exist if those of any two covers of one element do; and then so do
    // the meets, as joins of the lower bounds.
    fn check_lattice(&self) -> Result<(), NotALattice<&T>> {
        let mut minima = self.minima();
        let first = minima.next().ok_or(NotALattice::Empty)?;
        if let Some(second) = minima.next() {
            return Err(NotALattice::NoMeet(first, second));
        }
        // Pair by pair, the joins of one element may cost as much as finding them all at once.
        let allowance = (self.len() + self.cover_indices().count()) / (self.len() / 64 + 16);
        let mut pairs = vec![0; self.len()];
        let mut joins = vec![0; self.len()];
        let mut last_seen = vec![usize::MAX; self.len()];
        for (base, covers) in self.up.covers.iter().enumerate() {
            // Covers that have just one cover, and the same, have the same joins: the first stands for all.
            let is_new = |&b: &usize| match self.up.covers[b][..] {
                [only] => mem::replace(&mut last_seen[only], base) != base,
                _ => true,
            };
            let covers: Vec<_> = covers.iter().copied().filter(is_new).collect();
            for (position, &b) in covers.iter().enumerate() {
                if pairs[b] > allowance {
                    continue;
                }
                pairs[b] += position;
                let stranger = if pairs[b] > allowance {
                    self.find_joins(b, &mut joins).err()
                } else {
                    covers[..position].iter().copied().find(|&a| self.join_index(a, b).is_none())
                };
                if let Some(a) = stranger {
                    return Err(NotALattice::NoJoin(self.at(a.min(b)), self.at(a.max(b))));
                }
            }
        }
        Ok(())
    }

    /// Fills in the join of `b` with each element, from the top down, or fails at one that has none.
    fn find_joins(&self, b: usize, joins: &mut [usize]) -> Result<(), usize> {
        for (a, covers) in self.up.covers.iter().enumerate().rev() {
            joins[a] = if self.up.reach[b].contains(a) {
                a
            } else {
                // An upper bound of both is above a cover of `a`, and so above its join with `b`.
                let candidates = covers.iter().map(|&cover| joins[cover]);
                let is_least = |&least: &usize| candidates.clone().all(|x| self.up.reach[least].contains(x));
                candidates.clone().min().filter(is_least).ok_or(a)?
            };
        }
        Ok(())
    }
}

impl<T: Hash + Eq> FinitePoset<T> {
    /// The least upper bound of `a` and `b`, if they have one. Takes O(n / 64) time.
    pub fn try_join(&self, a: &T, b: &T) -> Option<&T> {
        Some(self.at(self.join_index(self.index_of(a)?, self.index_of(b)?)?))
    }

    /// The greatest lower bound of `a` and `b`, if they have one. Takes O(n / 64) time.
    pub fn try_meet(&self, a: &T, b: &T) -> Option<&T> {
        Some(self.at(self.down.bound(self.index_of(a)?, self.index_of(b)?, FixedBitSet::maximum)?))
    }
}

/// A [`FinitePoset`] that was found to be a lattice, and so has the traits of a bounded one.
///
/// It need not be distributive, so for implication and difference, convert it to a
/// [`DistributiveLattice`](super::DistributiveLattice).
///
/// ```
/// use order_core::{FiniteLattice, FinitePoset, JoinSemilattice};
///
/// let signs = FinitePoset::from_edges(["-", "0", "+"].into_iter().flat_map(|s| [("none", s), (s, "any")]))?;
/// let signs = FiniteLattice::try_from(signs)?;
/// assert_eq!(signs.join(&"-", &"+"), "any");
/// assert!(!signs.poset().is_distributive());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct FiniteLattice<T> {
    pub(super) poset: FinitePoset<T>,
}

impl<T> FiniteLattice<T> {
    /// The lattice as a poset, for its covers, irreducibles, width and so on.
    pub fn poset(&self) -> &FinitePoset<T> {
        &self.poset
    }
}

impl<T: Clone> TryFrom<FinitePoset<T>> for FiniteLattice<T> {
    type Error = NotALattice<T>;

    fn try_from(poset: FinitePoset<T>) -> Result<Self, NotALattice<T>> {
        match poset.check_lattice() {
            Ok(()) => Ok(Self { poset }),
            Err(NotALattice::Empty) => Err(NotALattice::Empty),
            Err(NotALattice::NoJoin(a, b)) => Err(NotALattice::NoJoin(a.clone(), b.clone())),
            Err(NotALattice::NoMeet(a, b)) => Err(NotALattice::NoMeet(a.clone(), b.clone())),
        }
    }
}

impl<T> From<FiniteLattice<T>> for FinitePoset<T> {
    fn from(lattice: FiniteLattice<T>) -> Self {
        lattice.poset
    }
}

impl<T: Hash + Eq> PartialEq for FiniteLattice<T> {
    fn eq(&self, other: &Self) -> bool {
        self.poset == other.poset
    }
}

impl<T: Hash + Eq> Eq for FiniteLattice<T> {}

impl<T: Hash + Eq> Poset for FiniteLattice<T> {
    type Element = T;

    fn leq(&self, a: &T, b: &T) -> bool {
        self.poset.leq(a, b)
    }

    fn is_element(&self, value: &T) -> bool {
        self.poset.is_element(value)
    }

    fn compare_storage(&self, a: &T, b: &T) -> Ordering {
        self.poset.compare_storage(a, b)
    }
}

impl<T: Hash + Eq + Clone> Finite for FiniteLattice<T> {
    fn elements(&self) -> impl Iterator<Item = T> {
        self.poset.elements()
    }

    fn edges(&self) -> Option<impl Iterator<Item = (T, T)>> {
        self.poset.edges()
    }
}

impl<T: Hash + Eq + Clone> JoinSemilattice for FiniteLattice<T> {
    /// An operand that is not an element is returned, so that the mistake stays visible.
    fn join(&self, a: &T, b: &T) -> T {
        self.poset.try_join(a, b).unwrap_or_else(|| if self.is_element(a) { b } else { a }).clone()
    }
}

impl<T: Hash + Eq + Clone> MeetSemilattice for FiniteLattice<T> {
    /// An operand that is not an element is returned, so that the mistake stays visible.
    fn meet(&self, a: &T, b: &T) -> T {
        self.poset.try_meet(a, b).unwrap_or_else(|| if self.is_element(a) { b } else { a }).clone()
    }
}

impl<T: Hash + Eq + Clone> Top for FiniteLattice<T> {
    fn top(&self) -> T {
        self.poset.at(self.poset.len() - 1).clone()
    }
}

impl<T: Hash + Eq + Clone> Bottom for FiniteLattice<T> {
    fn bottom(&self) -> T {
        self.poset.at(0).clone()
    }
}
