//! Listing an archive.

use alloc::vec;
use core::fmt;
use core::iter::FusedIterator;

use order_core::Poset;

use super::Archive;
use super::groups::Fronts;
use crate::index;

/// The elements of an [`Archive`], by reference and in no particular sequence.
pub struct ArchiveIter<'a, T> {
    fronts: Fronts<'a, T>,
    current: index::Iter<'a, T>,
    remaining: usize,
}

impl<'a, T> Iterator for ArchiveIter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        self.remaining = self.remaining.checked_sub(1)?;
        loop {
            if let Some(element) = self.current.next() {
                return Some(element);
            }
            self.current = self.fronts.next()?.index.iter();
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<T> ExactSizeIterator for ArchiveIter<'_, T> {}

impl<T> FusedIterator for ArchiveIter<'_, T> {}

impl<T> fmt::Debug for ArchiveIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArchiveIter").field("remaining", &self.remaining).finish_non_exhaustive()
    }
}

impl<'a, P: Poset> IntoIterator for &'a Archive<P> {
    type Item = &'a P::Element;
    type IntoIter = ArchiveIter<'a, P::Element>;

    fn into_iter(self) -> Self::IntoIter {
        ArchiveIter { fronts: self.groups.fronts(), current: index::Iter::default(), remaining: self.len }
    }
}

/// The elements by value, ties included, in no particular sequence.
impl<P: Poset> IntoIterator for Archive<P> {
    type Item = P::Element;
    type IntoIter = vec::IntoIter<P::Element>;

    fn into_iter(self) -> Self::IntoIter {
        self.groups.into_vec().into_iter()
    }
}
