//! Products that go field by field: tuples of orders, and the structs of [`product_order!`](crate::product_order).

use core::iter;

use crate::{
    Bottom, ChainProduct, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top,
};

/// Declares the product order on a struct: one order for each of its fields.
///
/// The declared type is a struct of orders, with the field names of the struct that it orders. As a tuple of
/// orders does, it has every hook, and whatever its fields share of join, meet, top, bottom, implication,
/// difference and [`ChainProduct`]. It is not [`Finite`]. Fields are compared and updated in place, with no
/// clones. Every field must be listed and visible; to compare records by a part, use [`by_key`](crate::by_key).
///
/// ```
/// use std::collections::BTreeMap;
///
/// use order_core::prelude::*;
/// use order_core::{BitSet, BitSets, Boolean, Flat, FlatValue, Maps, flat, maps, product_order};
///
/// struct Facts {
///     is_reached: bool,
///     live: BitSet,
///     constants: BTreeMap<char, FlatValue<i64>>,
/// }
///
/// product_order! {
///     struct FactsOrder for Facts { is_reached: Boolean, live: BitSets, constants: Maps<char, Flat<i64>> }
/// }
///
/// let order = FactsOrder { is_reached: Boolean, live: BitSets::below(64), constants: maps(flat()) };
/// let mut facts = order.bottom();
/// let found = Facts { is_reached: true, live: [3].into(), constants: BTreeMap::new() };
/// assert!(order.join_assign(&mut facts, &found) && facts.live.contains(3));
/// ```
///
/// The struct may come from another crate, and the order may have attributes and type parameters, each with
/// one bound at most:
///
/// ```
/// use order_core::prelude::*;
/// use order_core::{natural, product_order};
///
/// struct Time<A, B> {
///     outer: A,
///     inner: B,
/// }
///
/// product_order! {
///     /// The order of nested times.
///     #[derive(Clone, Copy, Debug, Default)]
///     struct Times<P: Poset, Q: Poset> for Time<P::Element, Q::Element> { outer: P, inner: Q }
/// }
///
/// let times = Times { outer: natural(), inner: natural() };
/// let meet = times.meet(&Time { outer: 1, inner: 5 }, &Time { outer: 2, inner: 3 });
/// assert_eq!((meet.outer, meet.inner), (1, 3));
/// ```
#[doc(alias = "derive")]
#[macro_export]
macro_rules! product_order {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $Name:ident $(<$($Parameter:ident $(: $Bound:path)?),+ $(,)?>)? for $Element:ty {
            $($(#[$field_attribute:meta])* $field_visibility:vis $field:ident: $Order:ty),+ $(,)?
        }
    ) => {
        $(#[$attribute])*
        $visibility struct $Name $(<$($Parameter $(: $Bound)?),+>)? {
            $($(#[$field_attribute])* $field_visibility $field: $Order),+
        }

        impl $(<$($Parameter $(: $Bound)?),+>)? $crate::Poset for $Name $(<$($Parameter),+>)? {
            type Element = $Element;

            $crate::__fieldwise!(Poset for struct $($field)+);
        }

        $crate::__fieldwise! {
            impl [JoinSemilattice MeetSemilattice Top Bottom Implication Difference ChainProduct]
            for [$($($Parameter $(: $Bound)?),+)?] $Name $(<$($Parameter),+>)?, [$($field: $Order),+]
        }
    };
}

/// The methods of each trait for a product, given the names or numbers of its fields.
#[doc(hidden)]
#[macro_export]
macro_rules! __fieldwise {
    (impl [$($Trait:ident)+] for $parameters:tt $Product:ty, $fields:tt) => {
        $($crate::__fieldwise!(impl $Trait for $parameters $Product, $fields);)+
    };
    (impl $Trait:ident for [$($parameter:tt)*] $Product:ty, [$($field:ident: $Order:ty),+]) => {
        // A false bound on a concrete type is an error. With a lifetime in front, it only disables the impl.
        impl<$($parameter)*> $crate::$Trait for $Product where $(for<'any> $Order: $crate::$Trait),+ {
            $crate::__fieldwise!($Trait for struct $($field)+);
        }
    };

    (new tuple $($field:tt: $value:expr),+) => { ($($value,)+) };
    (new struct $($field:tt: $value:expr),+) => { Self::Element { $($field: $value),+ } };

    (Poset for $shape:ident $($field:tt)+) => {
        #[inline]
        fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
            if $crate::__private::is_cheap::<Self>() {
                $($crate::Poset::leq(&self.$field, &a.$field, &b.$field))&+
            } else {
                $($crate::Poset::leq(&self.$field, &a.$field, &b.$field))&&+
            }
        }
        #[inline]
        fn is_element(&self, value: &Self::Element) -> bool {
            $($crate::Poset::is_element(&self.$field, &value.$field))&+
        }
        #[inline]
        fn axes(&self) -> ::core::option::Option<usize> {
            ::core::option::Option::Some(0 $(+ $crate::Poset::axes(&self.$field)?)+)
        }
        #[inline]
        fn compare_axis(&self, mut axis: usize, a: &Self::Element, b: &Self::Element) -> ::core::cmp::Ordering {
            $(if $crate::__private::is_own(&mut axis, $crate::Poset::axes(&self.$field).unwrap_or(0)) {
                return $crate::Poset::compare_axis(&self.$field, axis, &a.$field, &b.$field);
            })+
            ::core::cmp::Ordering::Equal
        }
        #[inline]
        fn mask_words(&self) -> ::core::option::Option<usize> {
            ::core::option::Option::Some(0 $(+ $crate::Poset::mask_words(&self.$field)?)+)
        }
        #[inline]
        fn write_mask(&self, a: &Self::Element, mut mask: &mut [u64]) {
            $($crate::__private::write_factor(&self.$field, &a.$field, &mut mask);)+
        }
        #[inline]
        fn has_groups(&self) -> bool {
            $($crate::Poset::has_groups(&self.$field))||+
        }
        #[inline]
        fn compare_group(&self, a: &Self::Element, b: &Self::Element) -> ::core::cmp::Ordering {
            ::core::cmp::Ordering::Equal
                $(.then_with(|| $crate::Poset::compare_group(&self.$field, &a.$field, &b.$field)))+
        }
        #[inline]
        fn group_mask_words(&self) -> ::core::option::Option<usize> {
            ::core::option::Option::Some(0 $(+ $crate::Poset::group_mask_words(&self.$field)?)+)
        }
        #[inline]
        fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> ::core::cmp::Ordering {
            ::core::cmp::Ordering::Equal
                $(.then_with(|| $crate::Poset::compare_storage(&self.$field, &a.$field, &b.$field)))+
        }
    };
    (ChainProduct for $shape:ident $($field:tt)+) => {
        #[inline]
        fn chain_count(&self) -> usize {
            0 $(+ $crate::ChainProduct::chain_count(&self.$field))+
        }
        #[inline]
        fn write_coordinates(&self, a: &Self::Element, mut coordinates: &mut [u128]) {
            $($crate::__private::write_factor_coordinates(&self.$field, &a.$field, &mut coordinates);)+
        }
        #[inline]
        fn set_coordinate(&self, a: &mut Self::Element, mut chain: usize, coordinate: u128) {
            $(if $crate::__private::is_own(&mut chain, $crate::ChainProduct::chain_count(&self.$field)) {
                return $crate::ChainProduct::set_coordinate(&self.$field, &mut a.$field, chain, coordinate);
            })+
        }
    };
    (JoinSemilattice for $($rest:tt)+) => {
        $crate::__fieldwise!(binary JoinSemilattice::join for $($rest)+);
        $crate::__fieldwise!(assign JoinSemilattice::join_assign for $($rest)+);
    };
    (MeetSemilattice for $($rest:tt)+) => {
        $crate::__fieldwise!(binary MeetSemilattice::meet for $($rest)+);
        $crate::__fieldwise!(assign MeetSemilattice::meet_assign for $($rest)+);
    };
    (Top for $($rest:tt)+) => { $crate::__fieldwise!(constant Top::top for $($rest)+); };
    (Bottom for $($rest:tt)+) => { $crate::__fieldwise!(constant Bottom::bottom for $($rest)+); };
    (Implication for $($rest:tt)+) => { $crate::__fieldwise!(binary Implication::implies for $($rest)+); };
    (Difference for $($rest:tt)+) => { $crate::__fieldwise!(binary Difference::difference for $($rest)+); };

    (constant $Trait:ident::$method:ident for $shape:ident $($field:tt)+) => {
        fn $method(&self) -> Self::Element {
            $crate::__fieldwise!(new $shape $($field: $crate::$Trait::$method(&self.$field)),+)
        }
    };
    (binary $Trait:ident::$method:ident for $shape:ident $($field:tt)+) => {
        #[inline]
        fn $method(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
            $crate::__fieldwise!(new $shape $($field: $crate::$Trait::$method(&self.$field, &a.$field, &b.$field)),+)
        }
    };
    (assign $Trait:ident::$method:ident for $shape:ident $($field:tt)+) => {
        #[inline]
        fn $method(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
            $($crate::$Trait::$method(&self.$field, &mut a.$field, &b.$field))|+
        }
    };
}

macro_rules! tuple {
    ($($P:ident $i:tt),+) => {
        impl<$($P: Poset),+> Poset for ($($P,)+) {
            type Element = ($($P::Element,)+);

            __fieldwise!(Poset for tuple $($i)+);
        }

        impl<$($P: Finite<Element: Clone>),+> Finite for ($($P,)+) {
            fn elements(&self) -> impl Iterator<Item = Self::Element> {
                let prefixes = iter::once(($(None::<$P::Element>,)+));
                $(let prefixes = prefixes.flat_map(move |prefix| {
                    self.$i.elements().map(move |element| {
                        let mut longer = prefix.clone();
                        longer.$i = Some(element);
                        longer
                    })
                });)+
                prefixes.filter_map(|whole| Some(($(whole.$i?,)+)))
            }
        }

        tuple!(JoinSemilattice for $($P $i),+);
        tuple!(MeetSemilattice for $($P $i),+);
        tuple!(Top for $($P $i),+);
        tuple!(Bottom for $($P $i),+);
        tuple!(Implication for $($P $i),+);
        tuple!(Difference for $($P $i),+);
        tuple!(ChainProduct for $($P $i),+);
    };
    ($Trait:ident for $($P:ident $i:tt),+) => {
        impl<$($P: $Trait),+> $Trait for ($($P,)+) {
            __fieldwise!($Trait for tuple $($i)+);
        }
    };
}

tuple!(A 0, B 1);
tuple!(A 0, B 1, C 2);
tuple!(A 0, B 1, C 2, D 3);
tuple!(A 0, B 1, C 2, D 3, E 4);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7);
