//! A front that grows one element at a time.

mod front;
mod groups;
mod iter;

use core::borrow::Borrow;
use core::fmt;

use front::Ties;
use groups::Groups;
pub use iter::ArchiveIter;
use order_core::{Keyed, Poset};

use crate::error::or_panic;
use crate::{Antichain, Antichains, Error};

/// The maximal elements so far, indexed so that a wide front stays fast.
///
/// | The order has | The index is | An operation looks at |
/// |---|---|---|
/// | [axes](Poset::axes) | a k-d tree | the elements nearby: few in low dimensions, and more with each axis |
/// | [masks](Poset::mask_words) | a column of bits for each member | 512 sets at a time, and not all of them |
/// | neither | a list | every element |
///
/// A product with [discrete](order_core::discrete) factors, such as pairs of a state and a set, has one index
/// for each of their values, of the kind that the other factors allow. See [`Poset::has_groups`].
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
    groups: Groups<P::Element>,
    len: usize,
    ties: Ties,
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
        Self { groups: Groups::new(), order, len: 0, ties: Ties::Refuse }
    }

    /// An empty archive that also keeps the elements that equal a kept one in the order.
    ///
    /// With [`by_key`](order_core::by_key), it holds every record whose key is maximal. It refuses only what
    /// it [strictly dominates](Self::strictly_dominates), so even a record that is inserted twice is held twice.
    ///
    /// ```
    /// # use antichain::Archive;
    /// # use order_core::{Dual, by_key, natural};
    /// let better = by_key((natural(), Dual(natural())), |&(_, stars, price): &(&str, u8, u32)| (stars, price));
    /// let mut hotels = Archive::with_ties(better);
    /// hotels.extend([("Rex", 4, 90), ("Inn", 3, 95), ("Roy", 4, 90)]);
    /// assert_eq!(hotels.len(), 2);
    /// for hotel in &hotels {
    ///     assert!(["Rex", "Roy"].contains(&hotel.0));
    /// }
    /// ```
    #[doc(alias = "keep_duplicates", alias = "keep_weakly")]
    pub fn with_ties(order: P) -> Self {
        Self { ties: Ties::Keep, ..Self::new(order) }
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
    pub fn iter(&self) -> ArchiveIter<'_, P::Element> {
        self.into_iter()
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
    /// Of several [ties](Self::with_ties) it takes any one. To choose, use [`retain`](Self::retain).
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
        let removed = self.order.is_element(element).then(|| self.groups.remove(&self.order, element))??;
        self.len -= 1;
        Some(removed)
    }

    /// The elements, as an antichain of the same order. Sorts them, and keeps any one of several ties.
    #[must_use]
    pub fn into_antichain(self) -> Antichain<P::Element> {
        let (antichains, elements) = (Antichains::new(self.order), self.groups.into_vec());
        match self.ties {
            Ties::Refuse => antichains.sorted(elements.into()),
            Ties::Keep => antichains.antichain(elements),
        }
    }

    #[inline]
    fn find_above(&self, element: &P::Element) -> Option<&P::Element> {
        self.find_above_key(&self.order, element, |kept| kept)
    }

    #[inline]
    fn find_above_key<'a, K: Poset, B: Borrow<K::Element>>(
        &'a self,
        keys: &K,
        key: &K::Element,
        key_of: impl Fn(&'a P::Element) -> B + Copy,
    ) -> Option<&'a P::Element> {
        if !keys.is_element(key) {
            return None;
        }
        self.groups.find(keys, key, key_of)?.index.find_above_key(keys, key, key_of)
    }
}

/// Questions that need no record, for an order made by [`by_key`](order_core::by_key) or
/// [`by_key_ref`](order_core::by_key_ref). They use the index, as those about a record do.
///
/// ```
/// # use antichain::Archive;
/// # use order_core::{Dual, by_key, natural};
/// #[derive(Clone)]
/// struct Route {
///     stops: Vec<&'static str>,
///     costs: [u32; 2],
/// }
///
/// let mut routes = Archive::new(by_key(Dual([natural(); 2]), |route: &Route| route.costs));
/// routes.insert(Route { stops: vec!["Lodi"], costs: [65, 9] });
/// // A branch whose lower bound is dominated need not be explored.
/// assert!(routes.dominates_key(&[70, 9]) && !routes.dominates_key(&[40, 12]));
/// assert!(!routes.strictly_dominates_key(&[65, 9]));
/// ```
impl<P: Keyed> Archive<P> {
    /// Whether some record has a key above or equal to `key`. None has, if that lies outside the order of keys.
    #[inline]
    pub fn dominates_key(&self, key: &P::Key) -> bool {
        self.find_above_key(&self.order.key_order(), key, |kept| self.order.key_of(kept)).is_some()
    }

    /// Whether some record has a key strictly above `key`.
    #[inline]
    pub fn strictly_dominates_key(&self, key: &P::Key) -> bool {
        let keys = self.order.key_order();
        let found = self.find_above_key(&keys, key, |kept| self.order.key_of(kept));
        found.is_some_and(|kept| !keys.leq(self.order.key_of(kept).borrow(), key))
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

    /// Keeps only the elements that `keep` accepts, as when pruning to a size.
    ///
    /// It is one pass, as on a `Vec`, and compares nothing. If it leaves the index sparse, a later insertion
    /// builds that anew.
    pub fn retain(&mut self, keep: impl FnMut(&P::Element) -> bool) {
        self.groups.retain(&mut self.len, keep);
    }

    #[inline]
    fn try_insert_with(
        &mut self,
        element: P::Element,
        mut evicted: impl FnMut(P::Element),
    ) -> Result<bool, Error> {
        if !self.order.is_element(&element) {
            return Err(Error::NotAnElement { index: 0 });
        }
        let front = self.groups.entry(&self.order, &element);
        let is_added = front.insert(&self.order, self.ties, element, |old| {
            self.len -= 1;
            evicted(old);
        });
        if is_added {
            self.len += 1;
        }
        Ok(is_added)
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
        Self { order: self.order.clone(), groups: self.groups.clone(), len: self.len, ties: self.ties }
    }
}

impl<P: Poset<Element: fmt::Debug>> fmt::Debug for Archive<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
