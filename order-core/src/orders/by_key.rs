//! Records, ordered by a part of themselves.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt;
use core::marker::PhantomData;

use crate::{Keyed, Poset, Total};

/// The order in which `a ≤ b` when `key(a) ≤ key(b)` in `order`. It has the hooks of `order`.
///
/// Records with equal keys count as one element, so an antichain keeps the first of them, and the
/// [law kit](crate::laws) needs samples with distinct keys. `key` runs on every comparison: it
/// should only copy fields. For a key that would have to be cloned, use [`by_key_ref`].
///
/// A key cannot be turned back into a record, so there is no join and no meet. For a struct whose fields are
/// all ordered, [`product_order!`](crate::product_order) keeps them.
///
/// ```
/// use order_core::{Dual, Poset, by_key, floats, natural};
///
/// struct Route {
///     stops: Vec<&'static str>,
///     minutes: u32,
///     fare: f64,
/// }
///
/// let better = by_key(Dual((natural(), floats())), |route: &Route| (route.minutes, route.fare));
/// let direct = Route { stops: vec![], minutes: 40, fare: 9.5 };
/// let detour = Route { stops: vec!["Lodi"], minutes: 65, fare: 9.5 };
/// assert!(better.leq(&detour, &direct));
/// ```
pub const fn by_key<T, P: Poset, F: Fn(&T) -> P::Element>(order: P, key: F) -> ByKey<T, P, F> {
    ByKey { order, key, element: PhantomData }
}

/// [`by_key`], for a key that is borrowed from the record.
///
/// ```
/// use order_core::{Poset, Product, by_key_ref, natural};
///
/// struct Version {
///     text: &'static str,
///     clock: Vec<u64>,
/// }
///
/// let causal = by_key_ref(Product::power(natural(), 2), |version: &Version| &version.clock);
/// let draft = Version { text: "teh", clock: vec![1, 0] };
/// assert!(causal.leq(&draft, &Version { text: "the", clock: vec![1, 1] }));
/// ```
pub const fn by_key_ref<T, P: Poset, F: Fn(&T) -> &P::Element>(order: P, key: F) -> ByKeyRef<T, P, F> {
    ByKeyRef { order, key, element: PhantomData }
}

/// Declares an order on records, whose function returns a `$key`.
macro_rules! keyed_order {
    ($name:ident, $make:ident, $key:ty) => {
        #[doc = concat!("An order on records, through their keys. See [`", stringify!($make), "`].")]
        pub struct $name<T, P, F> {
            order: P,
            key: F,
            element: PhantomData<fn(&T)>,
        }

        impl<T, P: Poset, F: Fn(&T) -> $key> Poset for $name<T, P, F> {
            type Element = T;

            #[inline]
            fn leq(&self, a: &T, b: &T) -> bool {
                self.order.leq(&(self.key)(a), &(self.key)(b))
            }
            #[inline]
            fn compare(&self, a: &T, b: &T) -> Option<Ordering> {
                self.order.compare(&(self.key)(a), &(self.key)(b))
            }
            #[inline]
            fn is_element(&self, value: &T) -> bool {
                self.order.is_element(&(self.key)(value))
            }
            #[inline]
            fn axes(&self) -> Option<usize> {
                self.order.axes()
            }
            #[inline]
            fn compare_axis(&self, axis: usize, a: &T, b: &T) -> Ordering {
                self.order.compare_axis(axis, &(self.key)(a), &(self.key)(b))
            }
            #[inline]
            fn mask_words(&self) -> Option<usize> {
                self.order.mask_words()
            }
            #[inline]
            fn write_mask(&self, a: &T, mask: &mut [u64]) {
                self.order.write_mask(&(self.key)(a), mask);
            }
            #[inline]
            fn has_groups(&self) -> bool {
                self.order.has_groups()
            }
            #[inline]
            fn compare_group(&self, a: &T, b: &T) -> Ordering {
                self.order.compare_group(&(self.key)(a), &(self.key)(b))
            }
            #[inline]
            fn group_mask_words(&self) -> Option<usize> {
                self.order.group_mask_words()
            }
            #[inline]
            fn compare_storage(&self, a: &T, b: &T) -> Ordering {
                self.order.compare_storage(&(self.key)(a), &(self.key)(b))
            }
        }

        impl<T, P: Poset, F: Fn(&T) -> $key> Keyed for $name<T, P, F> {
            type Key = P::Element;

            #[inline]
            fn key_order(&self) -> impl Poset<Element = P::Element> {
                &self.order
            }
            #[inline]
            fn key_of<'a>(&'a self, record: &'a T) -> impl Borrow<P::Element> {
                (self.key)(record)
            }
        }

        impl<T, P: Total, F: Fn(&T) -> $key> Total for $name<T, P, F> {}

        impl<T, P: Clone, F: Clone> Clone for $name<T, P, F> {
            fn clone(&self) -> Self {
                Self { order: self.order.clone(), key: self.key.clone(), element: PhantomData }
            }
        }

        impl<T, P: Copy, F: Copy> Copy for $name<T, P, F> {}

        impl<T, P: fmt::Debug, F> fmt::Debug for $name<T, P, F> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("order", &self.order).finish_non_exhaustive()
            }
        }
    };
}

keyed_order!(ByKey, by_key, P::Element);
keyed_order!(ByKeyRef, by_key_ref, &P::Element);
