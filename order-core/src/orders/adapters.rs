//! Orders made from a comparison that already exists.

use core::cmp::Ordering;
use core::fmt;
use core::marker::PhantomData;

use num_traits::PrimInt;

use crate::{Finite, Poset};

unit_order! {
    /// The order in which only equal elements are comparable.
    ///
    /// As a factor of a product, it keeps [groups](Poset::has_groups) apart. `Ord` serves only to sort the elements.
    ///
    /// ```
    /// use order_core::{Poset, discrete, natural};
    ///
    /// let per_key = (discrete(), natural());
    /// assert!(per_key.leq(&("a", 1), &("a", 2)));
    /// assert!(!per_key.leq(&("a", 1), &("b", 2)));
    /// ```
    Discrete, discrete
}

impl<T: Ord> Poset for Discrete<T> {
    type Element = T;

    #[inline]
    fn leq(&self, a: &T, b: &T) -> bool {
        a == b
    }

    // Two elements are equal when they are in order both ascending and descending.
    #[inline]
    fn axes(&self) -> Option<usize> {
        Some(2)
    }

    #[inline]
    fn compare_axis(&self, axis: usize, a: &T, b: &T) -> Ordering {
        if axis == 0 { a.cmp(b) } else { b.cmp(a) }
    }

    #[inline]
    fn has_groups(&self) -> bool {
        true
    }

    #[inline]
    fn compare_group(&self, a: &T, b: &T) -> Ordering {
        a.cmp(b)
    }

    #[inline]
    fn group_mask_words(&self) -> Option<usize> {
        Some(0)
    }
}

impl<T: PrimInt> Finite for Discrete<T> {
    fn elements(&self) -> impl Iterator<Item = T> {
        super::total::integers()
    }
}

unit_order! {
    /// The order that [`PartialOrd`] gives a type.
    ///
    /// A value that is not comparable with itself, such as NaN, is not an element.
    ///
    /// **On sets and tuples, `<=` is a total order made for sorting.** An antichain under it silently
    /// keeps one element, and drops others that you would call incomparable.
    ///
    /// | Type | Its `<=` | The order you want |
    /// |---|---|---|
    /// | [`BitSet`](crate::BitSet) | as binary numbers | [`BitSets`](crate::BitSets) |
    /// | `BTreeSet` | lexicographic | [`subsets`](crate::subsets) |
    /// | a tuple, an array or a `Vec` | lexicographic | a tuple or an array of orders, or [`Product`](crate::Product) |
    Partial, partial,
    "**This is not inclusion on sets.** For `BitSet` use [`BitSets`](crate::BitSets), and for `BTreeSet` \
    use [`subsets`](crate::subsets)."
}

impl<T: PartialOrd> Poset for Partial<T> {
    type Element = T;

    #[inline]
    fn leq(&self, a: &T, b: &T) -> bool {
        a <= b
    }

    #[inline]
    fn compare(&self, a: &T, b: &T) -> Option<Ordering> {
        a.partial_cmp(b)
    }

    #[inline]
    fn is_element(&self, value: &T) -> bool {
        value.partial_cmp(value).is_some()
    }
}

/// The order that a closure computes. See [`from_fn`].
pub struct FromFn<T, F> {
    leq: F,
    element: PhantomData<fn(&T)>,
}

/// The order in which `a ≤ b` when `leq(a, b)`. [`laws::poset`](crate::laws::poset) can check it.
///
/// ```
/// use order_core::{Poset, from_fn};
///
/// let substring = from_fn(|a: &&str, b: &&str| b.contains(a));
/// assert!(substring.leq(&"tic", &"antichain"));
/// ```
pub const fn from_fn<T, F: Fn(&T, &T) -> bool>(leq: F) -> FromFn<T, F> {
    FromFn { leq, element: PhantomData }
}

impl<T, F: Fn(&T, &T) -> bool> Poset for FromFn<T, F> {
    type Element = T;

    #[inline]
    fn leq(&self, a: &T, b: &T) -> bool {
        (self.leq)(a, b)
    }
}

impl<T, F: Clone> Clone for FromFn<T, F> {
    fn clone(&self) -> Self {
        Self { leq: self.leq.clone(), element: PhantomData }
    }
}

impl<T, F: Copy> Copy for FromFn<T, F> {}

impl<T, F> fmt::Debug for FromFn<T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FromFn").finish_non_exhaustive()
    }
}
