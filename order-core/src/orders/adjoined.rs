//! An order with one new element, `None`, below or above all the others.

use core::cmp::Ordering;
use core::iter;

use crate::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top, Total};

/// An order with `None` adjoined as a new bottom. It keeps all the structure of `P`.
///
/// ```
/// use order_core::{JoinSemilattice, WithBottom, natural};
///
/// let latest = WithBottom(natural());
/// assert_eq!(latest.join_all([Some("a"), None, Some("b")]), Some("b"));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct WithBottom<P>(pub P);

/// An order with `None` adjoined as a new top. It keeps all the structure of `P`.
///
/// ```
/// use order_core::{MeetSemilattice, WithTop, natural};
///
/// let deadline = WithTop(natural());
/// assert_eq!(deadline.meet(&None, &Some(30)), Some(30));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct WithTop<P>(pub P);

/// Compares two options, where `None` stands to any `Some` as `none` says.
#[inline]
pub(super) fn compare<T>(
    a: &Option<T>,
    b: &Option<T>,
    none: Ordering,
    both: impl FnOnce(&T, &T) -> Ordering,
) -> Ordering {
    match (a, b) {
        (Some(a), Some(b)) => both(a, b),
        (None, Some(_)) => none,
        (Some(_), None) => none.reverse(),
        (None, None) => Ordering::Equal,
    }
}

/// Lifts an operation so that `None` is its identity.
pub(super) fn ignoring_none<T: Clone>(
    a: &Option<T>,
    b: &Option<T>,
    both: impl FnOnce(&T, &T) -> T,
) -> Option<T> {
    match (a, b) {
        (Some(a), Some(b)) => Some(both(a, b)),
        (None, other) | (other, None) => other.clone(),
    }
}

/// [`ignoring_none`], in place. Says whether `a` changed.
fn assign_ignoring_none<T: Clone>(
    a: &mut Option<T>,
    b: &Option<T>,
    both: impl FnOnce(&mut T, &T) -> bool,
) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => both(a, b),
        (a, Some(b)) => a.replace(b.clone()).is_none(),
        (_, None) => false,
    }
}

/// Lifts an operation in place so that `None` absorbs all else. Says whether `a` changed.
fn assign_absorbed_by_none<T>(
    a: &mut Option<T>,
    b: &Option<T>,
    both: impl FnOnce(&mut T, &T) -> bool,
) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => both(a, b),
        (a, _) => a.take().is_some(),
    }
}

macro_rules! adjoined_poset {
    ($order:ident, $none:expr) => {
        impl<P: Poset> Poset for $order<P> {
            type Element = Option<P::Element>;

            #[inline]
            fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
                compare(a, b, $none, |a, b| if self.0.leq(a, b) { Ordering::Less } else { Ordering::Greater })
                    .is_le()
            }
            #[inline]
            fn is_element(&self, value: &Self::Element) -> bool {
                value.as_ref().is_none_or(|value| self.0.is_element(value))
            }
            #[inline]
            fn axes(&self) -> Option<usize> {
                // `None` needs an axis to differ on.
                self.0.axes().filter(|&axes| axes > 0)
            }
            #[inline]
            fn compare_axis(&self, axis: usize, a: &Self::Element, b: &Self::Element) -> Ordering {
                compare(a, b, $none, |a, b| self.0.compare_axis(axis, a, b))
            }
            #[inline]
            fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
                compare(a, b, $none, |a, b| self.0.compare_storage(a, b))
            }
        }

        impl<P: Total> Total for $order<P> {}

        impl<P: Finite> Finite for $order<P> {
            fn elements(&self) -> impl Iterator<Item = Self::Element> {
                iter::once(None).chain(self.0.elements().map(Some))
            }
        }
    };
}

adjoined_poset!(WithBottom, Ordering::Less);
adjoined_poset!(WithTop, Ordering::Greater);

impl<P: JoinSemilattice<Element: Clone>> JoinSemilattice for WithBottom<P> {
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        ignoring_none(a, b, |a, b| self.0.join(a, b))
    }

    fn join_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
        assign_ignoring_none(a, b, |a, b| self.0.join_assign(a, b))
    }
}

impl<P: MeetSemilattice> MeetSemilattice for WithBottom<P> {
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        Some(self.0.meet(a.as_ref()?, b.as_ref()?))
    }

    fn meet_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
        assign_absorbed_by_none(a, b, |a, b| self.0.meet_assign(a, b))
    }
}

impl<P: Poset> Bottom for WithBottom<P> {
    fn bottom(&self) -> Self::Element {
        None
    }
}

impl<P: Top> Top for WithBottom<P> {
    fn top(&self) -> Self::Element {
        Some(self.0.top())
    }
}

impl<P: Implication> Implication for WithBottom<P> {
    fn implies(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        match a {
            None => self.top(),
            Some(a) => Some(self.0.implies(a, b.as_ref()?)),
        }
    }
}

impl<P: Difference<Element: Clone>> Difference for WithBottom<P> {
    fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        if self.leq(a, b) { None } else { ignoring_none(a, b, |a, b| self.0.difference(a, b)) }
    }
}

impl<P: JoinSemilattice> JoinSemilattice for WithTop<P> {
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        Some(self.0.join(a.as_ref()?, b.as_ref()?))
    }

    fn join_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
        assign_absorbed_by_none(a, b, |a, b| self.0.join_assign(a, b))
    }
}

impl<P: MeetSemilattice<Element: Clone>> MeetSemilattice for WithTop<P> {
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        ignoring_none(a, b, |a, b| self.0.meet(a, b))
    }

    fn meet_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
        assign_ignoring_none(a, b, |a, b| self.0.meet_assign(a, b))
    }
}

impl<P: Bottom> Bottom for WithTop<P> {
    fn bottom(&self) -> Self::Element {
        Some(self.0.bottom())
    }
}

impl<P: Poset> Top for WithTop<P> {
    fn top(&self) -> Self::Element {
        None
    }
}

impl<P: Implication<Element: Clone>> Implication for WithTop<P> {
    fn implies(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        if self.leq(a, b) { None } else { ignoring_none(a, b, |a, b| self.0.implies(a, b)) }
    }
}

impl<P: Difference> Difference for WithTop<P> {
    fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        match b {
            None => self.bottom(),
            Some(b) => Some(self.0.difference(a.as_ref()?, b)),
        }
    }
}
