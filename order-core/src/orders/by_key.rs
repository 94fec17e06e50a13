//! Records, ordered by a part of themselves.

use core::cmp::Ordering;
use core::fmt;
use core::marker::PhantomData;

use crate::{Poset, Total};

/// An order on records, through their keys. See [`by_key`].
pub struct ByKey<T, P, F> {
    order: P,
    key: F,
    element: PhantomData<fn(&T)>,
}

/// The order in which `a ≤ b` when `key(a) ≤ key(b)` in `order`. It has the axes of `order`.
///
/// Records with equal keys count as one element, so an antichain keeps just one of them, and the
/// [law kit](crate::laws) needs samples with distinct keys. `key` runs on every comparison: it
/// should only pick out fields.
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

impl<T, P: Poset, F: Fn(&T) -> P::Element> Poset for ByKey<T, P, F> {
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
    fn compare_storage(&self, a: &T, b: &T) -> Ordering {
        self.order.compare_storage(&(self.key)(a), &(self.key)(b))
    }
}

impl<T, P: Total, F: Fn(&T) -> P::Element> Total for ByKey<T, P, F> {}

impl<T, P: Clone, F: Clone> Clone for ByKey<T, P, F> {
    fn clone(&self) -> Self {
        Self { order: self.order.clone(), key: self.key.clone(), element: PhantomData }
    }
}

impl<T, P: Copy, F: Copy> Copy for ByKey<T, P, F> {}

impl<T, P: fmt::Debug, F> fmt::Debug for ByKey<T, P, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByKey").field("order", &self.order).finish_non_exhaustive()
    }
}
