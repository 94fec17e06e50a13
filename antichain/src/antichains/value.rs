use core::fmt;
use core::hash::{BuildHasher, Hash, Hasher};
use core::iter::FusedIterator;
use core::slice;

use smallvec::SmallVec;

pub(crate) type Elements<T> = SmallVec<[T; 2]>;

/// A finite set of pairwise incomparable elements, made and combined by [`Antichains`].
///
/// Up to two elements are held without allocating. They are listed in the poset's
/// [storage order](order_core::Poset::compare_storage). `==` and `Hash` treat an antichain as a
/// set; `==` takes linear time if the storage order tells all elements apart, and at worst
/// quadratic time otherwise.
///
/// An antichain does not hold its order, so it is not `PartialOrd`: compare by
/// [`leq`](order_core::Poset::leq), and use it only with the order that made it.
///
/// [`Antichains`]: crate::Antichains
#[derive(Clone)]
pub struct Antichain<T> {
    pub(crate) elements: Elements<T>,
}

impl<T> Antichain<T> {
    /// The empty antichain, which is the bottom of every completion.
    #[must_use]
    pub fn new() -> Self {
        Self { elements: SmallVec::new() }
    }

    /// The number of elements.
    #[doc(alias = "width")]
    pub fn len(&self) -> usize {
        self.elements.len()
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.elements.is_empty()
    }

    /// The elements, in storage order.
    pub fn as_slice(&self) -> &[T] {
        &self.elements
    }

    /// Iterates over the elements in storage order.
    pub fn iter(&self) -> slice::Iter<'_, T> {
        self.elements.iter()
    }

    /// Whether `element` is one of the elements. Linear in the width.
    ///
    /// For whether it is below one of them, see [`dominates`](crate::Antichains::dominates).
    pub fn contains(&self, element: &T) -> bool
    where
        T: PartialEq,
    {
        self.elements.contains(element)
    }

    /// Keeps only the elements that `keep` accepts.
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        self.elements.retain(|element| keep(element));
    }

    /// Removes every element, and keeps the allocation.
    pub fn clear(&mut self) {
        self.elements.clear();
    }
}

impl<T> Default for Antichain<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: fmt::Debug> fmt::Debug for Antichain<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<T: PartialEq> PartialEq for Antichain<T> {
    fn eq(&self, other: &Self) -> bool {
        // If both are sorted, one element of the first unequal pair is missing from the other side,
        // so there are two searches at most.
        self.len() == other.len()
            && self.iter().zip(other).all(|(a, b)| a == b || other.contains(a) && self.contains(b))
    }
}

impl<T: Eq> Eq for Antichain<T> {}

impl<T: Hash> Hash for Antichain<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // A sum, because equal antichains may list their elements differently.
        let hasher = foldhash::quality::FixedState::default();
        state.write_usize(self.len());
        state.write_u64(self.iter().map(|element| hasher.hash_one(element)).fold(0, u64::wrapping_add));
    }
}

impl<T> AsRef<[T]> for Antichain<T> {
    fn as_ref(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T> From<Antichain<T>> for alloc::vec::Vec<T> {
    fn from(antichain: Antichain<T>) -> Self {
        antichain.elements.into_vec()
    }
}

impl<'a, T> IntoIterator for &'a Antichain<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T> IntoIterator for Antichain<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> IntoIter<T> {
        IntoIter(self.elements.into_iter())
    }
}

/// The elements of an [`Antichain`], by value and in storage order.
#[derive(Clone, Debug)]
pub struct IntoIter<T>(smallvec::IntoIter<[T; 2]>);

impl<T> Iterator for IntoIter<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> DoubleEndedIterator for IntoIter<T> {
    fn next_back(&mut self) -> Option<T> {
        self.0.next_back()
    }
}

impl<T> ExactSizeIterator for IntoIter<T> {}

impl<T> FusedIterator for IntoIter<T> {}
