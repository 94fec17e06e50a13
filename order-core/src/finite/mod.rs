//! Finite posets that are known only at run time, and what can be asked of them.

#[cfg(feature = "quickcheck")]
mod arbitrary;
mod build;
mod completion;
mod count;
mod distributive;
mod dot;
mod error;
mod lattice;
mod mobius;
mod parts;
mod structure;
mod table;
mod width;

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::hash::Hash;
use core::{fmt, slice};

pub use distributive::DistributiveLattice;
pub use error::{BuildError, NotALattice, Overflow};
use fixedbitset::FixedBitSet;
pub use lattice::FiniteLattice;
use table::Table;
pub use width::ChainCover;

use crate::{Finite, Poset};

/// The most elements that a [`FinitePoset`] can have. Its matrices then take 1 GiB.
pub const MAX_ELEMENTS: usize = 1 << 16;

/// A finite poset, stored as its elements and the whole of their relation.
///
/// A comparison takes two hash look-ups. The relation on n elements takes n²/4 bytes, and n is at
/// most [`MAX_ELEMENTS`]. Every list of elements that it returns is in the sequence of
/// [`as_slice`](Self::as_slice). A value that is not an element is comparable with nothing.
///
/// ```
/// use order_core::{FinitePoset, Poset};
///
/// let tasks = FinitePoset::from_edges([
///     ("fetch", "build"),
///     ("build", "test"),
///     ("build", "docs"),
///     ("fetch", "audit"),
/// ])?;
/// assert!(tasks.leq(&"fetch", &"test"));
/// assert!(tasks.maxima().eq(&["test", "docs", "audit"]));
/// assert_eq!((tasks.height(), tasks.width()), (3, 3));
/// # Ok::<(), order_core::finite::BuildError<&str>>(())
/// ```
#[derive(Clone)]
pub struct FinitePoset<T> {
    /// Numbered along a linear extension: a lesser element has a lesser index.
    table: Table<T>,
    down: Cones,
    up: Cones,
    ranks: Vec<usize>,
}

/// What lies below each element, or what lies above it. Each dual pair of queries is written once over it.
#[derive(Clone)]
struct Cones {
    /// For each element, itself and all that lie this way from it.
    reach: Vec<FixedBitSet>,
    /// For each element, the nearest that lie this way, ascending.
    covers: Vec<Vec<usize>>,
}

impl<T> FinitePoset<T> {
    /// The number of elements.
    pub fn len(&self) -> usize {
        self.as_slice().len()
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.as_slice().is_empty()
    }

    /// The elements, each after all those below it: a linear extension, or topological order.
    pub fn as_slice(&self) -> &[T] {
        self.table.as_slice()
    }

    /// Iterates over the elements, each after all those below it.
    pub fn iter(&self) -> slice::Iter<'_, T> {
        self.as_slice().iter()
    }

    /// The edges of the Hasse diagram: each `(lower, upper)` with nothing strictly between.
    pub fn covers(&self) -> impl Iterator<Item = (&T, &T)> {
        self.cover_indices().map(|(lower, upper)| (self.at(lower), self.at(upper)))
    }

    /// The number of elements in a longest chain.
    pub fn height(&self) -> usize {
        self.ranks.iter().max().map_or(0, |rank| rank + 1)
    }

    /// Whether all maximal chains have the same length.
    pub fn is_graded(&self) -> bool {
        let height = self.height();
        self.cover_indices().all(|(lower, upper)| self.ranks[lower] + 1 == self.ranks[upper])
            && self.up.ends().all(|maximum| self.ranks[maximum] + 1 == height)
    }

    fn cover_indices(&self) -> impl Iterator<Item = (usize, usize)> {
        self.up
            .covers
            .iter()
            .enumerate()
            .flat_map(|(lower, uppers)| uppers.iter().map(move |&upper| (lower, upper)))
    }

    fn covers_at<'a>(&'a self, cones: &'a Cones, index: Option<usize>) -> impl Iterator<Item = &'a T> {
        self.all_at(index.into_iter().flat_map(|index| cones.covers[index].iter().copied()))
    }

    fn at(&self, index: usize) -> &T {
        &self.as_slice()[index]
    }

    fn all_at(&self, indices: impl IntoIterator<Item = usize>) -> impl Iterator<Item = &T> {
        indices.into_iter().map(|index| self.at(index))
    }
}

/// As with a hash map, an element may be looked up by a borrowed form: a `String` by a `&str`.
impl<T: Hash + Eq> FinitePoset<T> {
    /// Where `element` stands in [`as_slice`](Self::as_slice).
    pub fn index_of<Q: Hash + Eq + ?Sized>(&self, element: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        self.table.index_of(element)
    }

    /// The elements that lie just below `element`.
    pub fn lower_covers<'a, Q: Hash + Eq + ?Sized>(
        &'a self,
        element: &Q,
    ) -> impl Iterator<Item = &'a T> + use<'a, T, Q>
    where
        T: Borrow<Q>,
    {
        self.covers_at(&self.down, self.index_of(element))
    }

    /// The elements that lie just above `element`.
    pub fn upper_covers<'a, Q: Hash + Eq + ?Sized>(
        &'a self,
        element: &Q,
    ) -> impl Iterator<Item = &'a T> + use<'a, T, Q>
    where
        T: Borrow<Q>,
    {
        self.covers_at(&self.up, self.index_of(element))
    }

    /// The number of steps in a longest chain up to `element`: 0 for a minimal one.
    pub fn rank<Q: Hash + Eq + ?Sized>(&self, element: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        self.index_of(element).map(|index| self.ranks[index])
    }
}

impl<T: Hash + Eq> Poset for FinitePoset<T> {
    type Element = T;

    fn leq(&self, a: &T, b: &T) -> bool {
        self.index_of(a).zip(self.index_of(b)).is_some_and(|(a, b)| self.down.reach[b].contains(a))
    }

    fn is_element(&self, value: &T) -> bool {
        self.index_of(value).is_some()
    }

    fn compare_storage(&self, a: &T, b: &T) -> Ordering {
        self.index_of(a).cmp(&self.index_of(b))
    }
}

impl<T: Hash + Eq + Clone> Finite for FinitePoset<T> {
    fn elements(&self) -> impl Iterator<Item = T> {
        self.iter().cloned()
    }

    fn edges(&self) -> Option<impl Iterator<Item = (T, T)>> {
        Some(self.covers().map(|(lower, upper)| (lower.clone(), upper.clone())))
    }
}

impl<'a, T> IntoIterator for &'a FinitePoset<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Two posets are equal if they have the same elements in the same relation, however numbered.
impl<T: Hash + Eq> PartialEq for FinitePoset<T> {
    fn eq(&self, other: &Self) -> bool {
        let within = |a: &Self, b: &Self| {
            a.iter().all(|x| b.is_element(x)) && a.covers().all(|(lower, upper)| b.leq(lower, upper))
        };
        within(self, other) && within(other, self)
    }
}

impl<T: Hash + Eq> Eq for FinitePoset<T> {}

impl<T: fmt::Debug> fmt::Debug for FinitePoset<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let covers = fmt::from_fn(|f| f.debug_list().entries(self.covers()).finish());
        f.debug_struct("FinitePoset").field("elements", &self.as_slice()).field("covers", &covers).finish()
    }
}
