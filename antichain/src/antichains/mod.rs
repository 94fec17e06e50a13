//! The antichain completion.

mod filters;
mod lattice;
mod value;

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use order_core::Poset;
pub(crate) use value::Elements;
pub use value::{Antichain, IntoIter};

use crate::error::or_panic;
use crate::{Error, dominance};

/// Room for this many small elements is made at once, when an antichain outgrows its inline storage.
const FIRST_ALLOCATION: usize = 8;

/// The finite antichains of a poset, where `A ≤ B` if each element of `A` is below one of `B`.
///
/// An antichain here keeps the **maximal** elements. To keep minima, as a dataflow frontier does,
/// complete the [`Dual`](order_core::Dual).
///
/// | If the poset has | its antichains have |
/// |---|---|
/// | only an order | join, bottom, difference |
/// | meets | meet |
/// | a top | top |
/// | implication | implication |
/// | a list of its elements | a list of theirs; and all the above, through [`Antichains::finite`] |
///
/// Costs are counted in comparisons of elements. If the poset has d [axes](Poset::axes), as
/// products of total orders do, then building, comparing, joining and filtering antichains of n
/// elements in all take O(n log n) for d ≤ 3, and O(n logᵈ⁻² n) beyond. If it has
/// [masks](Poset::mask_words), as sets do, they use an index.
///
/// For sets, complete [`BitSets`](order_core::BitSets) or [`subsets`](order_core::subsets). Under
/// [`partial`](order_core::partial) any two sets are comparable, so an antichain would keep just one.
///
/// Of elements that are equal in the order, every operation keeps the first that it was given.
///
/// ```
/// use antichain::Antichains;
/// use order_core::{Dual, JoinSemilattice, natural};
///
/// let pareto = Antichains::new((natural(), Dual(natural()))); // most quality, least cost
/// let mut front = pareto.antichain([(3, 10), (5, 20), (4, 25)]);
/// assert_eq!(front.as_slice(), [(3, 10), (5, 20)]);
///
/// assert!(pareto.insert(&mut front, (5, 15)));
/// assert!(pareto.dominates(&front, &(4, 18)));
/// assert_eq!(pareto.join(&front, &pareto.singleton((4, 9))).as_slice(), [(4, 9), (5, 15)]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Antichains<P> {
    order: P,
}

impl<P: Poset> Antichains<P> {
    /// The antichain completion of `order`.
    pub const fn new(order: P) -> Self {
        Self { order }
    }

    /// The poset that was completed.
    pub const fn order(&self) -> &P {
        &self.order
    }

    /// The maximal elements among `elements`, each once.
    ///
    /// The input is consumed as a stream. Without axes or masks, n elements take O(n w) comparisons,
    /// where w is the widest that the front gets.
    ///
    /// # Panics
    ///
    /// If a value is not [an element](Poset::is_element) of the poset. See
    /// [`try_antichain`](Self::try_antichain).
    ///
    /// ```
    /// # use antichain::Antichains;
    /// # use order_core::natural;
    /// let plane = Antichains::new([natural(); 2]);
    /// assert_eq!(plane.antichain([[2, 1], [1, 1], [0, 3], [2, 1]]).as_slice(), [[0, 3], [2, 1]]);
    /// ```
    #[doc(alias = "maxima", alias = "pareto_front", alias = "skyline")]
    #[must_use]
    #[track_caller]
    pub fn antichain(&self, elements: impl IntoIterator<Item = P::Element>) -> Antichain<P::Element> {
        or_panic(self.try_antichain(elements))
    }

    /// [`antichain`](Self::antichain), for values that may lie outside the poset.
    ///
    /// # Errors
    ///
    /// [`Error::NotAnElement`], for the first such value.
    ///
    /// ```
    /// # use antichain::Antichains;
    /// # use order_core::floats;
    /// let error = Antichains::new(floats()).try_antichain([1.0, f64::NAN]).unwrap_err();
    /// assert_eq!(error.to_string(), "the value at index 1 is not an element of the poset");
    /// ```
    pub fn try_antichain(
        &self,
        elements: impl IntoIterator<Item = P::Element>,
    ) -> Result<Antichain<P::Element>, Error> {
        let mut error = None;
        let antichain = self.maxima_of(self.members(elements, &mut error));
        error.map_or(Ok(antichain), Err)
    }

    /// The antichain of exactly these `elements`, where dropping any would hide a mistake.
    ///
    /// # Errors
    ///
    /// If a value is not an element of the poset, or two are comparable or equal.
    pub fn try_exact(
        &self,
        elements: impl IntoIterator<Item = P::Element>,
    ) -> Result<Antichain<P::Element>, Error> {
        let elements: Elements<_> = elements.into_iter().collect();
        self.validate(&elements)?;
        Ok(self.sorted(elements))
    }

    /// `{element}`. This embeds the poset in its completion, and keeps its meets.
    ///
    /// # Panics
    ///
    /// If `element` is not an element of the poset.
    #[must_use]
    #[track_caller]
    pub fn singleton(&self, element: P::Element) -> Antichain<P::Element> {
        self.antichain([element])
    }

    /// The one irredundant family of join-irreducibles whose join is `antichain`: its singletons.
    pub fn join_representation(
        &self,
        antichain: &Antichain<P::Element>,
    ) -> impl Iterator<Item = Antichain<P::Element>> + use<P>
    where
        P::Element: Clone,
    {
        antichain.clone().into_iter().map(|element| Antichain { elements: [element].into_iter().collect() })
    }

    /// The maxima of the image of `antichain`, which may belong to another order, under `function`.
    ///
    /// If `function` is monotone then this map is too, and it preserves joins.
    ///
    /// # Panics
    ///
    /// If `function` returns a value that is not an element of the poset.
    ///
    /// ```
    /// use antichain::Antichains;
    /// use order_core::natural;
    ///
    /// let front = Antichains::new([natural(); 3]).antichain([[1, 2, 9], [2, 3, 0], [4, 1, 1]]);
    /// let shadow = Antichains::new([natural(); 2]).map(&front, |&[x, y, _]| [x, y]);
    /// assert_eq!(shadow.as_slice(), [[2, 3], [4, 1]]);
    /// ```
    #[must_use]
    #[track_caller]
    pub fn map<T>(
        &self,
        antichain: &Antichain<T>,
        function: impl FnMut(&T) -> P::Element,
    ) -> Antichain<P::Element> {
        self.antichain(antichain.iter().map(function))
    }

    /// The `items` whose key is maximal, as they were given. Items with equal keys stay or go together.
    ///
    /// This is the Pareto front of records that carry more than their coordinates. To keep such a
    /// front up to date, complete the order [`by_key`](order_core::by_key).
    ///
    /// # Errors
    ///
    /// [`Error::NotAnElement`], for the first item whose key is not an element of the poset.
    ///
    /// ```
    /// use antichain::Antichains;
    /// use order_core::{Dual, floats, natural};
    ///
    /// let hotels = [("Rex", 4, 90.0), ("Ritz", 5, 300.0), ("Inn", 3, 95.0), ("Roy", 4, 90.0)];
    /// let pareto = Antichains::new((natural(), Dual(floats())));
    /// let best = pareto.maxima_by_key(hotels, |&(_, stars, price)| (stars, price))?;
    /// assert!(best.iter().map(|hotel| hotel.0).eq(["Rex", "Ritz", "Roy"]));
    /// # Ok::<(), antichain::Error>(())
    /// ```
    pub fn maxima_by_key<T>(
        &self,
        items: impl IntoIterator<Item = T>,
        key: impl FnMut(&T) -> P::Element,
    ) -> Result<Vec<T>, Error>
    where
        P::Element: Clone,
    {
        let mut items: Vec<T> = items.into_iter().collect();
        let keys: Vec<_> = items.iter().map(key).collect();
        let front = self.try_antichain(keys.iter().cloned())?;
        // A key that is above or equal to a maximal one is maximal.
        let dual = order_core::Dual(&self.order);
        let mut is_maximal = dominance::dominated(&dual, &keys, front.as_slice());
        items.retain(|_| is_maximal.next() == Some(true));
        Ok(items)
    }

    /// The layer of each of `elements`: 0 for the maximal ones, 1 for the maximal ones of the rest, and so on.
    ///
    /// This is non-dominated sorting. Equal elements share a layer. With two axes it takes O(n log n) time.
    /// With more, or with masks, each element takes a bisection over the layers, and each step of that a
    /// search as in an [`Archive`](crate::Archive). Any other order takes O(n²) comparisons.
    ///
    /// # Errors
    ///
    /// [`Error::NotAnElement`], for the first value that is not an element of the poset.
    ///
    /// ```
    /// # use antichain::Antichains;
    /// # use order_core::natural;
    /// let plane = Antichains::new([natural(); 2]);
    /// assert_eq!(plane.layers(&[[1, 1], [3, 2], [0, 9], [2, 2], [3, 2]])?, [2, 0, 0, 1, 0]);
    /// # Ok::<(), antichain::Error>(())
    /// ```
    #[doc(alias = "pareto_rank", alias = "non_dominated_sort")]
    pub fn layers(&self, elements: &[P::Element]) -> Result<Vec<usize>, Error> {
        self.check_members(elements)?;
        Ok(dominance::layers(&self.order, elements))
    }

    /// Adds `element` unless it is dominated, and removes what it dominates. Says whether it was added.
    ///
    /// Takes time linear in the width. For many elements at once, [`extend`](Self::extend) is faster,
    /// and for a wide front that grows one by one, an [`archive`](Self::archive).
    ///
    /// # Panics
    ///
    /// If `element` is not an element of the poset. See [`try_insert`](Self::try_insert).
    ///
    /// ```
    /// # use antichain::Antichains;
    /// # use order_core::natural;
    /// let plane = Antichains::new([natural(); 2]);
    /// let mut front = plane.singleton([1, 1]);
    /// assert!(plane.insert(&mut front, [2, 1]) && !plane.insert(&mut front, [2, 0]));
    /// assert_eq!(front.as_slice(), [[2, 1]]);
    /// ```
    #[inline]
    #[track_caller]
    pub fn insert(&self, antichain: &mut Antichain<P::Element>, element: P::Element) -> bool {
        or_panic(self.try_insert(antichain, element))
    }

    /// [`insert`](Self::insert), for a value that may lie outside the poset.
    ///
    /// # Errors
    ///
    /// [`Error::NotAnElement`], if it does. The antichain is then unchanged.
    #[inline]
    pub fn try_insert(
        &self,
        antichain: &mut Antichain<P::Element>,
        element: P::Element,
    ) -> Result<bool, Error> {
        if !self.order.is_element(&element) {
            return Err(Error::NotAnElement { index: 0 });
        }
        // The usual frontier is one element that stays or advances, and needs no call.
        match antichain.elements.as_mut_slice() {
            [only] if self.order.leq(&element, only) => return Ok(false),
            [only] if self.order.leq(only, &element) => *only = element,
            [] => antichain.elements.push(element),
            _ => return Ok(self.place(&mut antichain.elements, element)),
        }
        Ok(true)
    }

    /// Inserts all of `elements`, and says whether that changed the antichain.
    ///
    /// # Panics
    ///
    /// If a value is not an element of the poset. To get an error instead, join with the result of
    /// [`try_antichain`](Self::try_antichain).
    ///
    /// ```
    /// # use antichain::Antichains;
    /// # use order_core::natural;
    /// let plane = Antichains::new([natural(); 2]);
    /// let mut front = plane.singleton([1, 1]);
    /// assert!(plane.extend(&mut front, [[0, 1], [0, 3]]));
    /// assert_eq!(front.as_slice(), [[0, 3], [1, 1]]);
    /// ```
    #[track_caller]
    pub fn extend(
        &self,
        antichain: &mut Antichain<P::Element>,
        elements: impl IntoIterator<Item = P::Element>,
    ) -> bool {
        // Most of a batch is usually dominated already, and often by the same element. So each is tried
        // as by `insert`, unless there prove to be so many that sorting is faster.
        let kept = antichain.as_slice();
        let most = dominance::break_even(&self.order);
        let scans = if kept.len() > most { most } else { usize::MAX };
        let (mut strongest, mut is_sifted) = (kept.get(kept.len() / 2), true);
        let mut error = None;
        let candidates = self.members(elements, &mut error).enumerate().filter_map(|(index, element)| {
            if strongest.is_some_and(|strongest| self.order.leq(&element, strongest)) {
                return None;
            }
            if index >= scans {
                is_sifted = false;
            } else if let Some(at) = dominance::position(&self.order, kept, |it| self.order.leq(&element, it))
            {
                strongest = Some(&kept[at]);
                return None;
            }
            Some(element)
        });
        let mut fresh = self.maxima_of(candidates);
        or_panic(error.map_or(Ok(()), Err));
        if !is_sifted {
            self.remove_dominated(&mut fresh, antichain);
        }
        self.absorb(antichain, fresh)
    }

    /// Whether some element of `antichain` is above or equal to `element`. Linear in the width.
    ///
    /// ```
    /// # use antichain::Antichains;
    /// # use order_core::natural;
    /// let plane = Antichains::new([natural(); 2]);
    /// let front = plane.antichain([[0, 3], [2, 1]]);
    /// assert!(plane.dominates(&front, &[2, 1]) && !plane.dominates(&front, &[1, 2]));
    /// ```
    #[doc(alias = "less_equal")]
    #[inline]
    pub fn dominates(&self, antichain: &Antichain<P::Element>, element: &P::Element) -> bool {
        dominance::is_dominated(&self.order, element, antichain.as_slice())
    }

    /// Whether some element of `antichain` is strictly above `element`. Linear in the width.
    #[doc(alias = "less_than")]
    #[inline]
    pub fn strictly_dominates(&self, antichain: &Antichain<P::Element>, element: &P::Element) -> bool {
        // If the first that is found equals `element`, no other can be above it.
        antichain
            .iter()
            .find(|kept| self.order.leq(element, kept))
            .is_some_and(|kept| !self.order.leq(kept, element))
    }

    /// Adds `element` unless it is dominated, and says whether it did.
    #[inline(never)]
    fn place(&self, elements: &mut Elements<P::Element>, element: P::Element) -> bool {
        let slice = elements.as_mut_slice();
        if dominance::is_dominated(&self.order, &element, slice) {
            return false;
        }
        // Most often one element is replaced or none, and the new one belongs in or near that slot.
        let (mut beaten, mut slot) = (0, slice.len());
        for (index, kept) in slice.iter().enumerate() {
            let is_beaten = self.order.leq(kept, &element);
            (beaten, slot) = (beaten + usize::from(is_beaten), select_unpredictable(is_beaten, index, slot));
        }
        if beaten == 1 {
            slice[slot] = element;
            // Among a few, looking at all costs less than branching on where the slot is.
            if slice.len() <= 4 && slice.is_sorted_by(|a, b| self.order.compare_storage(a, b).is_le()) {
                return true;
            }
        } else {
            if beaten > 1 {
                elements.retain(|kept| !self.order.leq(kept, &element));
            }
            slot = elements.len();
            if slot == elements.inline_size() && dominance::is_cheap(&self.order) {
                elements.reserve(FIRST_ALLOCATION - slot);
            }
            elements.push(element);
        }
        let slice = elements.as_mut_slice();
        while slot > 0 && self.order.compare_storage(&slice[slot], &slice[slot - 1]).is_lt() {
            slice.swap(slot - 1, slot);
            slot -= 1;
        }
        while slot + 1 < slice.len() && self.order.compare_storage(&slice[slot + 1], &slice[slot]).is_lt() {
            slice.swap(slot, slot + 1);
            slot += 1;
        }
        true
    }

    /// Adds elements of which `antichain` dominates none, and says whether there were any.
    fn absorb(&self, antichain: &mut Antichain<P::Element>, fresh: Antichain<P::Element>) -> bool {
        let changes = !fresh.is_empty();
        if changes {
            self.remove_dominated(antichain, &fresh);
            antichain.elements.extend(fresh);
            antichain.elements.sort_by(|a, b| self.order.compare_storage(a, b));
        }
        changes
    }

    fn check_members(&self, values: &[P::Element]) -> Result<(), Error> {
        let stranger = values.iter().position(|value| !self.order.is_element(value));
        stranger.map_or(Ok(()), |index| Err(Error::NotAnElement { index }))
    }

    fn validate(&self, values: &[P::Element]) -> Result<(), Error> {
        self.check_members(values)?;
        match dominance::comparable_pair(&self.order, values) {
            Some((lower, upper)) => Err(Error::Comparable { lower, upper }),
            None => Ok(()),
        }
    }

    /// The `values` up to the first that is not an element, which is noted in `error`.
    #[inline]
    fn members(
        &self,
        values: impl IntoIterator<Item = P::Element>,
        error: &mut Option<Error>,
    ) -> impl Iterator<Item = P::Element> {
        values.into_iter().enumerate().map_while(|(index, value)| {
            if self.order.is_element(&value) {
                Some(value)
            } else {
                *error = Some(Error::NotAnElement { index });
                None
            }
        })
    }

    #[inline]
    fn maxima_of(&self, elements: impl Iterator<Item = P::Element>) -> Antichain<P::Element> {
        self.sorted(dominance::maxima(&self.order, elements))
    }

    /// The antichain of `elements`, which are known to be incomparable.
    pub(crate) fn sorted(&self, mut elements: Elements<P::Element>) -> Antichain<P::Element> {
        elements.sort_by(|a, b| self.order.compare_storage(a, b));
        Antichain { elements }
    }
}
