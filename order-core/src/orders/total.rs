//! Total orders. One that is bounded is a Heyting and a Brouwerian algebra.

use core::cmp::Ordering;
use core::iter;

use num_traits::PrimInt;
use num_traits::float::FloatCore;

use crate::{
    Bottom, ChainProduct, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top,
    Total,
};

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

/// Makes a total order a product of one chain, from the conversions to and from a coordinate.
macro_rules! one_chain {
    ($order:ty, [$($parameter:tt)*], $to_coordinate:expr, $from_coordinate:expr) => {
        impl<$($parameter)*> ChainProduct for $order {
            #[inline]
            fn chain_count(&self) -> usize {
                1
            }
            #[inline]
            fn write_coordinates(&self, a: &Self::Element, coordinates: &mut [u128]) {
                coordinates.fill($to_coordinate(*a));
            }
            #[inline]
            fn set_coordinate(&self, a: &mut Self::Element, _: usize, coordinate: u128) {
                *a = $from_coordinate(coordinate).unwrap_or(*a);
            }
        }
    };
}

one_chain!(Natural<T>, [T: PrimInt], distance_from_least, at_distance_from_least);
one_chain!(Boolean, [], u128::from, |coordinate| Some(coordinate != 0));
one_chain!(Chain, [], distance_from_least, at_distance_from_least);

#[inline]
fn distance_from_least<T: PrimInt>(number: T) -> u128 {
    match (number.to_i128(), T::min_value().to_i128()) {
        (Some(number), Some(least)) => number.abs_diff(least),
        // Only the upper half of `u128` does not fit.
        _ => number.to_u128().unwrap_or(u128::MAX),
    }
}

#[inline]
fn at_distance_from_least<T: PrimInt>(distance: u128) -> Option<T> {
    match T::min_value().to_i128()? {
        0 => T::from(distance),
        least => T::from(least.checked_add_unsigned(distance)?),
    }
}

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
