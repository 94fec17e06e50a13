use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{BuildError, MAX_ELEMENTS};

/// Distinct elements, numbered from 0.
#[derive(Clone)]
pub(super) struct Table<T> {
    elements: Vec<T>,
    indices: HashTable<usize>,
    hasher: DefaultHashBuilder,
}

impl<T> Table<T> {
    pub(super) fn as_slice(&self) -> &[T] {
        &self.elements
    }

    /// Gives the element at `sequence[i]` the index `i`. Returns the new index for each old one.
    pub(super) fn renumber(&mut self, sequence: &[usize]) -> Vec<usize> {
        let mut renumbered = alloc::vec![0; sequence.len()];
        sequence.iter().enumerate().for_each(|(new, &old)| renumbered[old] = new);
        let mut elements: Vec<_> = self.elements.drain(..).map(Some).collect();
        self.elements.extend(sequence.iter().filter_map(|&old| elements[old].take()));
        self.indices.iter_mut().for_each(|index| *index = renumbered[*index]);
        renumbered
    }
}

impl<T: Hash + Eq> Table<T> {
    pub(super) fn new(elements: impl IntoIterator<Item = T>) -> Result<Self, BuildError<T>> {
        let mut table = Self { elements: Vec::new(), indices: HashTable::new(), hasher: Default::default() };
        for element in elements {
            if table.index_of(&element).is_some() {
                return Err(BuildError::Duplicate(element));
            }
            table.intern(element)?;
        }
        Ok(table)
    }

    pub(super) fn index_of<Q: Hash + Eq + ?Sized>(&self, element: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        let is_it = |&index: &usize| self.elements[index].borrow() == element;
        self.indices.find(self.hasher.hash_one(element), is_it).copied()
    }

    /// The index of `element`, which is added if it is new.
    pub(super) fn intern(&mut self, element: T) -> Result<usize, BuildError<T>> {
        if let Some(index) = self.index_of(&element) {
            return Ok(index);
        }
        let index = self.elements.len();
        if index == MAX_ELEMENTS {
            return Err(BuildError::TooLarge);
        }
        self.elements.push(element);
        let hash = |&index: &usize| self.hasher.hash_one(&self.elements[index]);
        self.indices.insert_unique(hash(&index), index, hash);
        Ok(index)
    }
}
