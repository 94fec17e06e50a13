use alloc::collections::BTreeMap;
use core::cmp::Ordering;
use core::{fmt, iter};

use crate::{Bottom, Difference, JoinSemilattice, MeetSemilattice, Natural, Poset, natural};

/// Maps, compared key by key. See [`maps`].
pub struct Maps<K, P> {
    keys: Natural<K>,
    values: P,
}

/// The order on `BTreeMap`s in which `a ≤ b` when each value of `a` is below that of its key in `b`.
///
/// A missing key is strictly below every value, even a bottom of `values`. So a join has the keys of
/// either map, and a meet those of both. The empty map is the bottom; join, meet and difference exist
/// if `values` has them. Each takes one look-up for each key.
///
/// ```
/// use order_core::{JoinSemilattice, maps, natural};
///
/// let clocks = maps(natural());
/// let mut seen = [("ann", 2), ("bob", 1)].into();
/// assert!(clocks.join_assign(&mut seen, &[("bob", 4), ("eve", 1)].into()));
/// assert_eq!(seen, [("ann", 2), ("bob", 4), ("eve", 1)].into());
/// ```
#[doc(alias = "MapLattice", alias = "pointwise")]
pub const fn maps<K: Ord, P: Poset>(values: P) -> Maps<K, P> {
    Maps { keys: natural(), values }
}

impl<K: Ord, P: Poset> Poset for Maps<K, P> {
    type Element = BTreeMap<K, P::Element>;

    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
        a.len() <= b.len() && a.iter().all(|(key, x)| b.get(key).is_some_and(|y| self.values.leq(x, y)))
    }

    fn is_element(&self, value: &Self::Element) -> bool {
        value.values().all(|x| self.values.is_element(x))
    }

    fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        iter::zip(a, b)
            .map(|(a, b)| {
                self.keys.compare_storage(a.0, b.0).then_with(|| self.values.compare_storage(a.1, b.1))
            })
            .find(|ordering| ordering.is_ne())
            .unwrap_or_else(|| a.len().cmp(&b.len()))
    }
}

impl<K: Ord + Clone, P: JoinSemilattice<Element: Clone>> JoinSemilattice for Maps<K, P> {
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let mut join = a.clone();
        self.join_assign(&mut join, b);
        join
    }

    fn join_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
        if a.is_empty() {
            // Every `join_all` starts so, and a clone needs no look-ups.
            a.clone_from(b);
            return !b.is_empty();
        }
        let mut changed = false;
        for (key, y) in b {
            changed |= match a.get_mut(key) {
                Some(x) => self.values.join_assign(x, y),
                None => a.insert(key.clone(), y.clone()).is_none(),
            };
        }
        changed
    }
}

impl<K: Ord + Clone, P: MeetSemilattice> MeetSemilattice for Maps<K, P> {
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a.iter().filter_map(|(key, x)| Some((key.clone(), self.values.meet(x, b.get(key)?)))).collect()
    }
}

impl<K: Ord, P: Poset> Bottom for Maps<K, P> {
    fn bottom(&self) -> Self::Element {
        BTreeMap::new()
    }
}

impl<K: Ord + Clone, P: Difference<Element: Clone>> Difference for Maps<K, P> {
    fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let rest = |key, x| match b.get(key) {
            Some(y) => (!self.values.leq(x, y)).then(|| self.values.difference(x, y)),
            None => Some(x.clone()),
        };
        a.iter().filter_map(|(key, x)| rest(key, x).map(|rest| (key.clone(), rest))).collect()
    }
}

// A derive would ask each of these of `K` too.

impl<K, P: Clone> Clone for Maps<K, P> {
    fn clone(&self) -> Self {
        Self { keys: self.keys, values: self.values.clone() }
    }
}

impl<K, P: Copy> Copy for Maps<K, P> {}

impl<K, P: Default> Default for Maps<K, P> {
    fn default() -> Self {
        Self { keys: natural(), values: P::default() }
    }
}

impl<K, P: fmt::Debug> fmt::Debug for Maps<K, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Maps").field(&self.values).finish()
    }
}
