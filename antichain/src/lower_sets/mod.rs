//! The Alexandrov completion.

mod irreducibles;
mod lattice;

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::hash::Hash;

use fixedbitset::FixedBitSet;
use order_core::finite::BuildError;
use order_core::{Finite, FinitePoset, JoinSemilattice, MeetSemilattice, Poset};

use crate::error::or_panic;
use crate::{Antichain, Antichains, Error};

/// A set that holds, with each element, all those below it. Made and read by [`LowerSets`].
///
/// It is one bit for each element of the poset, so it has a meaning only for the completion that
/// made it. `Debug` shows the members' indices in [`LowerSets::poset`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct LowerSet {
    members: FixedBitSet,
}

impl LowerSet {
    /// The number of members, which is also the rank of the set in its lattice.
    pub fn len(&self) -> usize {
        self.members.count_ones(..)
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.members.is_clear()
    }
}

impl fmt::Debug for LowerSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("LowerSet ")?;
        f.debug_set().entries(self.members.ones()).finish()
    }
}

/// The lower sets of a finite poset, by inclusion: always Heyting and Brouwerian.
///
/// [`lower_set`](Self::lower_set) and [`maxima`](Self::maxima) are the two directions of an
/// isomorphism with the antichains. For upper sets, complete the [`Dual`](order_core::Dual).
///
/// For a poset of n elements and c covers, order, join and meet take O(n / 64) time, and the other
/// operations O(n + c).
///
/// ```
/// use antichain::LowerSets;
/// use order_core::{Finite, FinitePoset, Heyting};
///
/// let steps = FinitePoset::from_edges([("socks", "shoes"), ("trousers", "shoes"), ("trousers", "belt")])?;
/// let states = LowerSets::new(&steps);
/// assert_eq!(states.elements().count(), 8);
///
/// // All that can be done without socks.
/// let barefoot = states.negation(&states.principal(&"socks"));
/// assert!(states.members(&barefoot).eq(&["trousers", "belt"]));
/// assert_eq!(states.maxima(&barefoot).as_slice(), ["belt"]);
/// # Ok::<(), order_core::finite::BuildError<&str>>(())
/// ```
#[doc(alias = "Alexandrov", alias = "DownSets", alias = "UpperSets", alias = "Ideals")]
#[derive(Clone, Debug)]
pub struct LowerSets<P: Poset> {
    pub(crate) antichains: Antichains<P>,
    poset: FinitePoset<P::Element>,
    /// Covers by index. A lesser element has a lesser index, so one pass closes a set.
    lower: Vec<Vec<usize>>,
    upper: Vec<Vec<usize>>,
}

impl<P: Finite<Element: Hash + Eq + Clone>> LowerSets<P> {
    /// The Alexandrov completion of `order`, which it [tabulates](FinitePoset::from_order).
    ///
    /// # Panics
    ///
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(order: P) -> Self {
        match Self::try_new(order) {
            Ok(completion) => completion,
            Err(BuildError::TooLarge) => panic!("{}", BuildError::<()>::TooLarge),
            Err(_) => panic!("not a finite partial order; LowerSets::try_new names the elements at fault"),
        }
    }

    /// [`new`](Self::new), for an order that may be too large or break its laws.
    ///
    /// # Errors
    ///
    /// As for [`FinitePoset::from_order`].
    pub fn try_new(order: P) -> Result<Self, BuildError<P::Element>> {
        let poset = FinitePoset::from_order(&order)?;
        let index = |element: &P::Element| poset.index_of(element);
        let lower = poset.iter().map(|x| poset.lower_covers(x).filter_map(index).collect()).collect();
        let upper = poset.iter().map(|x| poset.upper_covers(x).filter_map(index).collect()).collect();
        Ok(Self { antichains: Antichains::new(order), poset, lower, upper })
    }

    /// The least lower set that holds `elements`. Pass `&antichain` for the lower set of an antichain.
    ///
    /// # Panics
    ///
    /// If a value is not an element of the poset. See [`try_lower_set`](Self::try_lower_set).
    ///
    /// ```
    /// # use antichain::LowerSets;
    /// # use order_core::Divisors;
    /// let sets = LowerSets::new(Divisors::of(12));
    /// assert!(sets.members(&sets.lower_set([4, 3])).eq(&[1, 2, 3, 4]));
    /// ```
    #[must_use]
    #[track_caller]
    pub fn lower_set(&self, elements: impl IntoIterator<Item: Borrow<P::Element>>) -> LowerSet {
        or_panic(self.try_lower_set(elements))
    }

    /// [`lower_set`](Self::lower_set), for values that may lie outside the poset.
    ///
    /// # Errors
    ///
    /// [`Error::NotAnElement`], for the first such value.
    pub fn try_lower_set(
        &self,
        elements: impl IntoIterator<Item: Borrow<P::Element>>,
    ) -> Result<LowerSet, Error> {
        let mut seeds = self.bits([]);
        for (index, value) in elements.into_iter().enumerate() {
            seeds.insert(self.poset.index_of(value.borrow()).ok_or(Error::NotAnElement { index })?);
        }
        Ok(self.below_any(seeds))
    }

    /// `↓element`, its principal ideal. This embeds the poset in its completion, and keeps its meets.
    ///
    /// # Panics
    ///
    /// If `element` is not an element of the poset.
    #[must_use]
    #[track_caller]
    pub fn principal(&self, element: &P::Element) -> LowerSet {
        self.lower_set([element])
    }

    /// Adds `element` and all that is below it. Says whether that changed `set`.
    ///
    /// # Panics
    ///
    /// If `element` is not an element of the poset.
    #[track_caller]
    pub fn insert(&self, set: &mut LowerSet, element: &P::Element) -> bool {
        self.join_assign(set, &self.principal(element))
    }

    /// Removes `element` and all that is above it. Says whether that changed `set`.
    pub fn remove(&self, set: &mut LowerSet, element: &P::Element) -> bool {
        self.meet_assign(set, &self.above_none(self.bits(self.poset.index_of(element))))
    }

    /// The maximal members of `set`: the one antichain whose lower set it is.
    ///
    /// ```
    /// # use antichain::LowerSets;
    /// # use order_core::Divisors;
    /// let sets = LowerSets::new(Divisors::of(12));
    /// assert_eq!(sets.maxima(&sets.lower_set([2, 3, 4])).as_slice(), [3, 4]);
    /// ```
    #[must_use]
    pub fn maxima(&self, set: &LowerSet) -> Antichain<P::Element> {
        self.antichain_at(self.removable(set))
    }

    /// The minimal elements outside `set`: those that can be added to it one at a time.
    ///
    /// ```
    /// # use antichain::LowerSets;
    /// # use order_core::Divisors;
    /// let sets = LowerSets::new(Divisors::of(12));
    /// assert_eq!(sets.minima_outside(&sets.principal(&2)).as_slice(), [3, 4]);
    /// ```
    #[must_use]
    pub fn minima_outside(&self, set: &LowerSet) -> Antichain<P::Element> {
        self.antichain_at(self.addable(set))
    }

    /// Whether `element` is a member of `set`. Takes one hash look-up.
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, set: &LowerSet, element: &Q) -> bool
    where
        P::Element: Borrow<Q>,
    {
        self.poset.index_of(element).is_some_and(|index| set.members.contains(index))
    }

    fn antichain_at(&self, indices: impl Iterator<Item = usize>) -> Antichain<P::Element> {
        self.antichains.sorted(indices.map(|index| self.poset.as_slice()[index].clone()).collect())
    }
}

impl<P: Poset> LowerSets<P> {
    /// The poset that was completed.
    pub fn order(&self) -> &P {
        self.antichains.order()
    }

    /// That poset, tabulated.
    pub fn poset(&self) -> &FinitePoset<P::Element> {
        &self.poset
    }

    /// The members of `set`, each after those below it.
    pub fn members(&self, set: &LowerSet) -> impl Iterator<Item = &P::Element> {
        set.members.ones().filter_map(|index| self.poset.as_slice().get(index))
    }

    /// The number of steps in any maximal chain from the bottom to `set`: its number of members.
    pub fn rank(&self, set: &LowerSet) -> usize {
        set.len()
    }

    fn indices(&self) -> core::ops::Range<usize> {
        0..self.poset.len()
    }

    fn bits(&self, indices: impl IntoIterator<Item = usize>) -> FixedBitSet {
        let mut bits = FixedBitSet::with_capacity(self.poset.len());
        bits.extend(indices);
        bits
    }

    /// `↓seeds`.
    fn below_any(&self, mut seeds: FixedBitSet) -> LowerSet {
        close(&mut seeds, self.indices().rev(), &self.lower);
        LowerSet { members: seeds }
    }

    /// The complement of `↑seeds`.
    fn above_none(&self, mut seeds: FixedBitSet) -> LowerSet {
        close(&mut seeds, self.indices(), &self.upper);
        seeds.toggle_range(..);
        LowerSet { members: seeds }
    }

    /// The maximal members.
    fn removable(&self, set: &LowerSet) -> impl Iterator<Item = usize> {
        let has = |index: &usize| set.members.contains(*index);
        self.indices().filter(move |index| has(index) && !self.upper[*index].iter().any(has))
    }

    /// The minimal non-members.
    fn addable(&self, set: &LowerSet) -> impl DoubleEndedIterator<Item = usize> {
        let has = |index: &usize| set.members.contains(*index);
        self.indices().filter(move |index| !has(index) && self.lower[*index].iter().all(has))
    }
}

/// Adds to `set` all that `covers` lead to. They must lead onward in `sequence`.
fn close(set: &mut FixedBitSet, sequence: impl Iterator<Item = usize>, covers: &[Vec<usize>]) {
    for index in sequence {
        if set.contains(index) {
            set.extend(covers[index].iter().copied());
        }
    }
}
