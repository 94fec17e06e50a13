use core::cmp::Ordering;
use core::iter;

/// A partial order, as a value that compares elements of another type.
///
/// One element type can have many orders, and an order can carry data that is known only at run
/// time. Only [`leq`](Self::leq) is required.
///
/// ```
/// use order_core::Poset;
///
/// struct Prefix;
///
/// impl Poset for Prefix {
///     type Element = String;
///
///     fn leq(&self, a: &String, b: &String) -> bool {
///         b.starts_with(a.as_str())
///     }
/// }
///
/// assert!(Prefix.leq(&"ant".into(), &"antichain".into()));
/// assert_eq!(Prefix.compare(&"ant".into(), &"chain".into()), None);
/// ```
pub trait Poset {
    /// The type of the values that are compared.
    type Element;

    /// Whether `a ≤ b`.
    ///
    /// The relation must be reflexive, transitive and antisymmetric.
    ///
    /// ```
    /// # use order_core::{Divisors, Poset};
    /// assert!(Divisors::of(12).leq(&2, &6) && !Divisors::of(12).leq(&4, &6));
    /// ```
    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool;

    /// How `a` stands to `b`, or `None` if they are incomparable.
    ///
    /// ```
    /// # use order_core::{Divisors, Poset};
    /// assert_eq!(Divisors::of(12).compare(&2, &6), Some(std::cmp::Ordering::Less));
    /// assert_eq!(Divisors::of(12).compare(&4, &6), None);
    /// ```
    #[inline]
    fn compare(&self, a: &Self::Element, b: &Self::Element) -> Option<Ordering> {
        match (self.leq(a, b), self.leq(b, a)) {
            (true, true) => Some(Ordering::Equal),
            (true, false) => Some(Ordering::Less),
            (false, true) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }

    /// Whether `value` belongs to this poset. By default every value of the type does.
    ///
    /// 7 is a `u64` but no divisor of 360. The laws bind only elements: on any other value, the
    /// result of an operation is unspecified. The completions test this on all that they take in.
    #[inline]
    fn is_element(&self, _value: &Self::Element) -> bool {
        true
    }

    /// The number of axes, if this order compares elements coordinate by coordinate.
    ///
    /// `Some(d)` promises that `a ≤ b` exactly when [`compare_axis`](Self::compare_axis) is not
    /// `Greater` on any axis in `0..d`. Maxima are then found by sorting, not by comparing all
    /// pairs. Override both methods or neither.
    #[inline]
    fn axes(&self) -> Option<usize> {
        None
    }

    /// Compares one coordinate of `a` and `b`, for an `axis` below [`axes`](Self::axes).
    ///
    /// Each axis must be a total preorder: distinct elements may tie on it.
    #[inline]
    fn compare_axis(&self, _axis: usize, _a: &Self::Element, _b: &Self::Element) -> Ordering {
        Ordering::Equal
    }

    /// The number of 64-bit words in a mask, if this order is the inclusion of sets of bits.
    ///
    /// `Some(n)` promises that `a ≤ b` exactly when the n words that [`write_mask`](Self::write_mask)
    /// gives for `b` have every bit that those for `a` have. Wide antichains are then indexed by bit.
    /// Override both methods or neither.
    #[inline]
    fn mask_words(&self) -> Option<usize> {
        None
    }

    /// Writes the bits of `a` into `mask`, which comes as [`group_mask_words`](Self::group_mask_words) zeros.
    #[inline]
    fn write_mask(&self, _a: &Self::Element, _mask: &mut [u64]) {}

    /// Whether the elements fall into groups, and only those of one group are comparable.
    ///
    /// A product with a [discrete](crate::discrete) factor has a group for each value of it. An archive
    /// then keeps an index for each group. Override this and [`compare_group`](Self::compare_group), or neither.
    #[inline]
    fn has_groups(&self) -> bool {
        false
    }

    /// Compares the groups of `a` and `b`, in any total order of the groups.
    ///
    /// It must be `Equal` if `a ≤ b`.
    #[inline]
    fn compare_group(&self, _a: &Self::Element, _b: &Self::Element) -> Ordering {
        Ordering::Equal
    }

    /// [`mask_words`](Self::mask_words), with its promise made only for `a` and `b` of one group.
    ///
    /// Override it if the order within each group is inclusion, and `mask_words` is `None`.
    #[inline]
    fn group_mask_words(&self) -> Option<usize> {
        self.mask_words()
    }

    /// The sequence in which antichains store and list their elements.
    ///
    /// It must be a total preorder, need not agree with `leq`, and never changes which elements
    /// a result has. If it tells all elements apart, equal antichains list their elements alike.
    /// For elements that are `Ord`, write `a.cmp(b)`. The default goes by the axes in turn, and
    /// without axes has no preference.
    #[inline]
    fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        (0..self.axes().unwrap_or(0))
            .map(|axis| self.compare_axis(axis, a, b))
            .find(|ordering| ordering.is_ne())
            .unwrap_or(Ordering::Equal)
    }
}

/// A poset whose elements can be listed.
pub trait Finite: Poset {
    /// Every element exactly once, in the same sequence on every call.
    fn elements(&self) -> impl Iterator<Item = Self::Element>;

    /// Pairs `(lower, upper)` of distinct elements that generate the order, if it has them at hand.
    ///
    /// `Some` promises that `a < b` exactly when a path of edges leads from `a` to `b`. The order is
    /// then [tabulated](crate::FinitePoset::from_order) from them, not by comparing all pairs.
    fn edges(&self) -> Option<impl Iterator<Item = (Self::Element, Self::Element)>> {
        None::<iter::Empty<_>>
    }
}

/// A poset in which any two elements are comparable.
pub trait Total: Poset {}
