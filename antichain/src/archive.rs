//! A front that grows one element at a time.

use alloc::vec::Vec;
use core::{fmt, mem};

use order_core::Poset;

use crate::dominance::position;
use crate::error::or_panic;
use crate::index::Index;
use crate::{Antichain, Antichains, Error};

/// The most elements that are tried before the index is searched.
const GUARDS: usize = 16;

/// The maximal elements so far, indexed so that a wide front stays fast.
///
/// | The order has | The index is | An operation looks at |
/// |---|---|---|
/// | [axes](Poset::axes) | a k-d tree | the elements nearby: few in low dimensions, and more with each axis |
/// | [masks](Poset::mask_words) | a column of bits for each member | 512 sets at a time, and not all of them |
/// | neither | a list | every element |
///
/// The index holds clones of some elements, also for a while after their removal. If a record is
/// costly to clone, put it in an `Rc`.
///
/// ```
/// use antichain::Antichains;
/// use order_core::natural;
///
/// let pareto = Antichains::new([natural(); 3]);
/// let mut archive = pareto.archive();
/// assert!(archive.insert([1, 5, 2]) && archive.insert([4, 1, 1]));
/// assert!(!archive.insert([1, 4, 2]));
/// assert!(archive.dominates(&[3, 0, 1]));
/// assert_eq!(archive.into_antichain().as_slice(), [[1, 5, 2], [4, 1, 1]]);
/// ```
#[doc(alias = "ParetoFront", alias = "NDTree")]
pub struct Archive<P: Poset> {
    order: P,
    index: Index<P::Element>,
    len: usize,
    /// Clones of elements that have refused others, the most successful first. In a long stream they
    /// refuse nearly all. One that was evicted still serves, as what evicted it is above it.
    guards: Vec<P::Element>,
}

impl<P: Poset> Antichains<P> {
    /// An empty [`Archive`] that borrows this order. For one that owns it, see [`Archive::new`].
    #[must_use]
    pub fn archive(&self) -> Archive<&P> {
        Archive::new(self.order())
    }
}

impl<P: Poset> Archive<P> {
    /// An empty archive of the elements of `order`.
    pub fn new(order: P) -> Self {
        Self { order, index: Index::default(), len: 0, guards: Vec::new() }
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The elements, in no particular sequence.
    pub fn iter(&self) -> impl Iterator<Item = &P::Element> {
        self.index.iter()
    }

    /// Whether some element is above or equal to `element`. None is, if that lies outside the poset.
    #[inline]
    pub fn dominates(&self, element: &P::Element) -> bool {
        self.find_above(element).is_some()
    }

    /// Whether some element is strictly above `element`.
    #[inline]
    pub fn strictly_dominates(&self, element: &P::Element) -> bool {
        self.find_above(element).is_some_and(|kept| !self.order.leq(kept, element))
    }

    /// Takes out the element that equals `element` in the order. What it had evicted does not come back.
    ///
    /// ```
    /// # use antichain::Archive;
    /// # use order_core::natural;
    /// let mut archive = Archive::new([natural(); 2]);
    /// archive.extend([[1, 1], [2, 2]]);
    /// assert_eq!(archive.remove(&[1, 1]), None);
    /// assert_eq!(archive.remove(&[2, 2]), Some([2, 2]));
    /// assert!(archive.is_empty());
    /// ```
    pub fn remove(&mut self, element: &P::Element) -> Option<P::Element> {
        self.find_above(element).filter(|kept| self.order.leq(kept, element))?;
        let mut removed = None;
        self.index.remove_below(&self.order, element, |kept| removed = Some(kept));
        self.len -= usize::from(removed.is_some());
        self.guards.clear();
        removed
    }

    /// The elements, as an antichain of the same order. Sorts them.
    #[must_use]
    pub fn into_antichain(self) -> Antichain<P::Element> {
        Antichains::new(self.order).sorted(self.index.into_vec().into())
    }

    #[inline]
    fn find_above(&self, element: &P::Element) -> Option<&P::Element> {
        if self.order.is_element(element) { self.index.find_above(&self.order, element) } else { None }
    }
}

impl<P: Poset<Element: Clone>> Archive<P> {
    /// Adds `element` unless it is dominated, and evicts what it dominates. Says whether it was added.
    ///
    /// # Panics
    ///
    /// If `element` is not an element of the poset. See [`try_insert`](Self::try_insert).
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, element: P::Element) -> bool {
        self.insert_with(element, drop)
    }

    /// [`insert`](Self::insert), which hands each element that it evicts to `evicted`.
    ///
    /// ```
    /// # use antichain::Archive;
    /// # use order_core::natural;
    /// let mut archive = Archive::new([natural(); 2]);
    /// archive.extend([[1, 5], [4, 1]]);
    /// let mut evicted = Vec::new();
    /// assert!(archive.insert_with([2, 6], |old| evicted.push(old)));
    /// assert_eq!(evicted, [[1, 5]]);
    /// ```
    #[inline]
    #[track_caller]
    pub fn insert_with(&mut self, element: P::Element, evicted: impl FnMut(P::Element)) -> bool {
        or_panic(self.try_insert_with(element, evicted))
    }

    /// [`insert`](Self::insert), for a value that may lie outside the poset.
    ///
    /// # Errors
    ///
    /// [`Error::NotAnElement`], if it does. The archive is then unchanged.
    #[inline]
    pub fn try_insert(&mut self, element: P::Element) -> Result<bool, Error> {
        self.try_insert_with(element, drop)
    }

    /// Keeps only the elements that `keep` accepts, as when pruning to a size. Builds the index anew.
    pub fn retain(&mut self, mut keep: impl FnMut(&P::Element) -> bool) {
        self.guards.clear();
        self.len = 0;
        for element in mem::take(&mut self.index).into_vec().into_iter().filter(|element| keep(element)) {
            self.index.push(&self.order, element);
            self.len += 1;
        }
    }

    #[inline]
    fn try_insert_with(
        &mut self,
        element: P::Element,
        evicted: impl FnMut(P::Element),
    ) -> Result<bool, Error> {
        if !self.order.is_element(&element) {
            return Err(Error::NotAnElement { index: 0 });
        }
        let is_refused = self.guards.first().is_some_and(|guard| self.order.leq(&element, guard));
        Ok(!is_refused && self.offer(element, evicted))
    }

    /// Takes an element that the first guard does not dominate.
    fn offer(&mut self, element: P::Element, mut evicted: impl FnMut(P::Element)) -> bool {
        let order = &self.order;
        let others = self.guards.get(1..).unwrap_or_default();
        if let Some(index) = position(order, others, |guard| order.leq(&element, guard)) {
            self.guards.swap(index, index + 1);
            return false;
        }
        if let Some(kept) = self.index.find_above(order, &element) {
            let is_full = self.guards.len() >= GUARDS.min(self.len / 2);
            match self.guards.last_mut() {
                Some(last) if is_full => last.clone_from(kept),
                _ => self.guards.push(kept.clone()),
            }
            return false;
        }
        // Cleared meanwhile, as a guard would outlive its element if `evicted` panicked.
        let guards = mem::take(&mut self.guards);
        self.index.remove_below(order, &element, |old| {
            self.len -= 1;
            evicted(old);
        });
        self.index.push(order, element);
        self.len += 1;
        self.guards = guards;
        true
    }
}

/// Inserts each element, and panics as [`insert`](Archive::insert) does.
impl<P: Poset<Element: Clone>> Extend<P::Element> for Archive<P> {
    fn extend<I: IntoIterator<Item = P::Element>>(&mut self, elements: I) {
        for (index, element) in elements.into_iter().enumerate() {
            or_panic(self.try_insert(element).map_err(|_| Error::NotAnElement { index }));
        }
    }
}

impl<P: Poset + Default> Default for Archive<P> {
    fn default() -> Self {
        Self::new(P::default())
    }
}

impl<P: Poset<Element: Clone> + Clone> Clone for Archive<P> {
    fn clone(&self) -> Self {
        Self { order: self.order.clone(), index: self.index.clone(), len: self.len, guards: Vec::new() }
    }
}

impl<P: Poset<Element: fmt::Debug>> fmt::Debug for Archive<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
