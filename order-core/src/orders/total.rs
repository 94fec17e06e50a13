//! Total orders. One that is bounded is a Heyting and a Brouwerian algebra.

use core::cmp::Ordering;
use core::iter;

use num_traits::PrimInt;
use num_traits::float::FloatCore;

use crate::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top, Total};

unit_order! {
    /// The order that [`Ord`] gives a type.
    ///
    /// It is a lattice. On the primitive integers it is also finite, Heyting and Brouwerian.
    ///
    /// ```
    /// use order_core::{JoinSemilattice, Top, natural};
    ///
    /// assert_eq!(natural().join(&"ant", &"bee"), "bee");
    /// assert_eq!(natural::<u8>().top(), 255);
    /// ```
    Natural, natural
}

unit_order! {
    /// `f32` or `f64` by `<=`, from −∞ to +∞: Heyting and Brouwerian.
    ///
    /// **NaN is not [an element](Poset::is_element)**, so the completions refuse it. Wherever it were
    /// ranked, it would win in this order or in its dual. The two zeros are one element.
    ///
    /// ```
    /// use order_core::{Poset, floats};
    ///
    /// assert!(floats().leq(&0.0, &-0.0));
    /// assert!(!floats().is_element(&f64::NAN));
    /// ```
    Floats, floats
}

/// `false ≤ true`: join is or, meet is and.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Boolean;

/// The numbers from 0 to a last one: finite, Heyting and Brouwerian.
///
/// ```
/// use order_core::{Chain, Finite};
///
/// let grid = [Chain::up_to(2), Chain::up_to(3)];
/// assert_eq!(grid.elements().count(), 12);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Chain {
    last: usize,
}

impl Chain {
    /// The chain `0 ≤ 1 ≤ … ≤ last`.
    #[must_use]
    pub const fn up_to(last: usize) -> Self {
        Self { last }
    }
}

/// Gives an order whose elements compare totally by `<=` all that follows from that and its bounds.
macro_rules! total_order {
    ($order:ty, $element:ty, [$($parameter:ident: $bound:path)?] $(, $is_element:item)?) => {
        impl<$($parameter: $bound)?> Poset for $order {
            type Element = $element;

            #[inline]
            fn leq(&self, a: &$element, b: &$element) -> bool {
                a <= b
            }
            #[inline]
            fn compare(&self, a: &$element, b: &$element) -> Option<Ordering> {
                a.partial_cmp(b)
            }
            #[inline]
            fn axes(&self) -> Option<usize> {
                Some(1)
            }
            #[inline]
            fn compare_axis(&self, _: usize, a: &$element, b: &$element) -> Ordering {
                // In this form `is_lt` and `is_le` of the result compile to one comparison, on floats too.
                if a < b { Ordering::Less } else if a <= b { Ordering::Equal } else { Ordering::Greater }
            }
            $(#[inline] $is_element)?
        }

        impl<$($parameter: $bound)?> Total for $order {}

        impl<$($parameter: $bound + Clone)?> JoinSemilattice for $order {
            #[inline]
            fn join(&self, a: &$element, b: &$element) -> $element {
                Clone::clone(if a < b { b } else { a })
            }
        }

        impl<$($parameter: $bound + Clone)?> MeetSemilattice for $order {
            #[inline]
            fn meet(&self, a: &$element, b: &$element) -> $element {
                Clone::clone(if a <= b { a } else { b })
            }
        }
    };
}

macro_rules! bounds {
    ($order:ty, [$($parameter:tt)*], |$this:ident| $bottom:expr, $top:expr) => {
        impl<$($parameter)*> Bottom for $order {
            fn bottom(&$this) -> Self::Element {
                $bottom
            }
        }

        impl<$($parameter)*> Top for $order {
            fn top(&$this) -> Self::Element {
                $top
            }
        }

        impl<$($parameter)*> Implication for $order {
            fn implies(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
                if a <= b { self.top() } else { *b }
            }
        }

        impl<$($parameter)*> Difference for $order {
            fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
                if a <= b { self.bottom() } else { *a }
            }
        }
    };
}

total_order!(Natural<T>, T, [T: Ord]);
bounds!(Natural<T>, [T: PrimInt], |self| T::min_value(), T::max_value());

total_order!(Floats<T>, T, [T: FloatCore], fn is_element(&self, value: &T) -> bool {
    !value.is_nan()
});
bounds!(Floats<T>, [T: FloatCore], |self| T::neg_infinity(), T::infinity());

total_order!(Boolean, bool, []);
bounds!(Boolean, [], |self| false, true);

total_order!(
    Chain,
    usize,
    [],
    fn is_element(&self, value: &usize) -> bool {
        *value <= self.last
    }
);
bounds!(Chain, [], |self| 0, self.last);

impl<T: PrimInt> Finite for Natural<T> {
    fn elements(&self) -> impl Iterator<Item = T> {
        integers()
    }
}

impl Finite for Boolean {
    fn elements(&self) -> impl Iterator<Item = bool> {
        [false, true].into_iter()
    }
}

impl Finite for Chain {
    fn elements(&self) -> impl Iterator<Item = usize> {
        0..=self.last
    }
}

pub(super) fn integers<T: PrimInt>() -> impl Iterator<Item = T> {
    iter::successors(Some(T::min_value()), |n| n.checked_add(&T::one()))
}
