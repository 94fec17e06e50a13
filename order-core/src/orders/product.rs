//! Products of orders of one type: arrays, and [`Product`] for a dimension known at run time.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::{array, iter};

use super::factors::{is_cheap, is_own, write_factor, write_factor_coordinates};
use crate::{
    Bottom, ChainProduct, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top,
};

/// The product of a number of orders that is known only at run time. Its elements are `Vec`s.
///
/// It has all the structure that `P` has. Where the dimension is fixed, a tuple or an array of orders
/// is their product, and faster.
///
/// # Panics
///
/// A `Vec` of the wrong length is not [an element](Poset::is_element), and is comparable with nothing.
/// Join, meet, implication and difference have no result for one, and panic.
///
/// ```
/// use order_core::{Directed, JoinSemilattice, Poset, Product, floats, natural};
///
/// let clocks = Product::power(natural(), 3);
/// assert_eq!(clocks.join(&vec![1, 0, 2], &vec![0, 4, 1]), [1, 4, 2]);
///
/// let goals = Product::new([Directed::Maximize(floats()), Directed::Minimize(floats())]);
/// assert!(goals.leq(&vec![1.0, 9.0], &vec![2.0, 5.0]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Product<P> {
    factors: Vec<P>,
    axes: Option<Vec<Axis>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Axis {
    factor: usize,
    within: usize,
}

impl<P: Poset> Product<P> {
    /// The product of `factors`.
    pub fn new(factors: impl IntoIterator<Item = P>) -> Self {
        let factors: Vec<P> = factors.into_iter().collect();
        let axes = factors.iter().enumerate().try_fold(Vec::new(), |mut axes, (factor, order)| {
            axes.extend((0..order.axes()?).map(|within| Axis { factor, within }));
            Some(axes)
        });
        Self { factors, axes }
    }

    /// The product of `dimension` copies of `order`.
    pub fn power(order: P, dimension: usize) -> Self
    where
        P: Clone,
    {
        Self::new(iter::repeat_n(order, dimension))
    }

    /// The orders of the coordinates.
    pub fn factors(&self) -> &[P] {
        &self.factors
    }

    #[track_caller]
    fn check_lengths(&self, a: &[P::Element], b: &[P::Element]) {
        let (a, b, factors) = (a.len(), b.len(), self.factors.len());
        assert!(
            a == factors && b == factors,
            "operands of lengths {a} and {b} in a product of {factors} orders"
        );
    }

    fn tabulate(&self, coordinate: impl Fn(&P) -> P::Element) -> Vec<P::Element> {
        self.factors.iter().map(coordinate).collect()
    }
}

/// Each factor with its coordinate of `a` and of `b`.
#[inline]
fn coordinates<'a, P, T, A: IntoIterator>(
    factors: &'a [P],
    a: A,
    b: &'a [T],
) -> impl Iterator<Item = (&'a P, A::Item, &'a T)> {
    factors.iter().zip(a).zip(b).map(|((order, a), b)| (order, a, b))
}

/// Goes by the first factor on which `compare` does not tie.
#[inline]
fn lexicographic<P, T>(
    factors: &[P],
    a: &[T],
    b: &[T],
    compare: impl Fn(&P, &T, &T) -> Ordering,
) -> Ordering {
    let mut orderings = coordinates(factors, a, b).map(|(order, a, b)| compare(order, a, b));
    orderings.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
}

/// Every choice of one element from each factor, with the last coordinate changing fastest.
fn choices<P: Finite<Element: Clone>>(factors: &[P]) -> impl Iterator<Item = Vec<P::Element>> {
    let mut wheels: Vec<_> = factors.iter().map(P::elements).collect();
    let first = wheels.iter_mut().map(Iterator::next).collect();
    iter::successors(first, move |previous: &Vec<P::Element>| {
        let mut choice = previous.clone();
        for ((order, wheel), coordinate) in factors.iter().zip(&mut wheels).zip(&mut choice).rev() {
            if let Some(next) = wheel.next() {
                *coordinate = next;
                return Some(choice);
            }
            *wheel = order.elements();
            *coordinate = wheel.next()?;
        }
        None
    })
}

impl<P: Poset> Poset for Product<P> {
    type Element = Vec<P::Element>;

    #[inline]
    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
        a.len() == self.factors.len()
            && a.len() == b.len()
            && coordinates(&self.factors, a, b).all(|(order, a, b)| order.leq(a, b))
    }

    #[inline]
    fn is_element(&self, value: &Self::Element) -> bool {
        value.len() == self.factors.len()
            && iter::zip(&self.factors, value).all(|(order, x)| order.is_element(x))
    }

    #[inline]
    fn axes(&self) -> Option<usize> {
        self.axes.as_ref().map(Vec::len)
    }

    #[inline]
    fn compare_axis(&self, axis: usize, a: &Self::Element, b: &Self::Element) -> Ordering {
        let compare = || {
            let &Axis { factor, within } = self.axes.as_ref()?.get(axis)?;
            Some(self.factors[factor].compare_axis(within, a.get(factor)?, b.get(factor)?))
        };
        compare().unwrap_or(Ordering::Equal)
    }

    #[inline]
    fn mask_words(&self) -> Option<usize> {
        self.factors.iter().map(P::mask_words).sum()
    }

    #[inline]
    fn write_mask(&self, a: &Self::Element, mut mask: &mut [u64]) {
        iter::zip(&self.factors, a).for_each(|(order, a)| write_factor(order, a, &mut mask));
    }

    #[inline]
    fn has_groups(&self) -> bool {
        self.factors.iter().any(P::has_groups)
    }

    #[inline]
    fn compare_group(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        lexicographic(&self.factors, a, b, P::compare_group)
    }

    #[inline]
    fn group_mask_words(&self) -> Option<usize> {
        self.factors.iter().map(P::group_mask_words).sum()
    }

    #[inline]
    fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        lexicographic(&self.factors, a, b, P::compare_storage)
    }
}

impl<P: Poset, const N: usize> Poset for [P; N] {
    type Element = [P::Element; N];

    #[inline]
    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
        let mut answers = (0..N).map(|i| self[i].leq(&a[i], &b[i]));
        if is_cheap::<Self>() { answers.fold(true, |all, leq| all & leq) } else { answers.all(|leq| leq) }
    }

    #[inline]
    fn is_element(&self, value: &Self::Element) -> bool {
        (0..N).fold(true, |all, i| all & self[i].is_element(&value[i]))
    }

    #[inline]
    fn axes(&self) -> Option<usize> {
        self.iter().map(P::axes).sum()
    }

    #[inline]
    fn compare_axis(&self, mut axis: usize, a: &Self::Element, b: &Self::Element) -> Ordering {
        // The usual case, decided at compile time, indexes where the general one must search.
        if axis < N && self.iter().all(|order| order.axes() == Some(1)) {
            return self[axis].compare_axis(0, &a[axis], &b[axis]);
        }
        for (order, a, b) in coordinates(self, a, b) {
            if is_own(&mut axis, order.axes().unwrap_or(0)) {
                return order.compare_axis(axis, a, b);
            }
        }
        Ordering::Equal
    }

    #[inline]
    fn mask_words(&self) -> Option<usize> {
        self.iter().map(P::mask_words).sum()
    }

    #[inline]
    fn write_mask(&self, a: &Self::Element, mut mask: &mut [u64]) {
        iter::zip(self, a).for_each(|(order, a)| write_factor(order, a, &mut mask));
    }

    #[inline]
    fn has_groups(&self) -> bool {
        self.iter().any(P::has_groups)
    }

    #[inline]
    fn compare_group(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        lexicographic(self, a, b, P::compare_group)
    }

    #[inline]
    fn group_mask_words(&self) -> Option<usize> {
        self.iter().map(P::group_mask_words).sum()
    }

    #[inline]
    fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        lexicographic(self, a, b, P::compare_storage)
    }
}

impl<P: Finite<Element: Clone>> Finite for Product<P> {
    fn elements(&self) -> impl Iterator<Item = Self::Element> {
        choices(&self.factors)
    }
}

impl<P: Finite<Element: Clone>, const N: usize> Finite for [P; N] {
    fn elements(&self) -> impl Iterator<Item = Self::Element> {
        choices(self).filter_map(|choice| choice.try_into().ok())
    }
}

/// Implements a binary operation on both kinds of product, coordinate by coordinate.
macro_rules! pointwise {
    ($Trait:ident, $operation:ident $(, $assign:ident)?) => {
        impl<P: $Trait> $Trait for Product<P> {
            #[track_caller]
            fn $operation(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
                self.check_lengths(a, b);
                coordinates(&self.factors, a, b).map(|(order, a, b)| order.$operation(a, b)).collect()
            }
            $(#[track_caller]
            fn $assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
                self.check_lengths(a, b);
                coordinates(&self.factors, a, b).fold(false, |changed, (order, a, b)| changed | order.$assign(a, b))
            })?
        }

        impl<P: $Trait, const N: usize> $Trait for [P; N] {
            fn $operation(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
                array::from_fn(|i| self[i].$operation(&a[i], &b[i]))
            }
            $(fn $assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
                coordinates(self, a, b).fold(false, |changed, (order, a, b)| changed | order.$assign(a, b))
            })?
        }
    };
}

pointwise!(JoinSemilattice, join, join_assign);
pointwise!(MeetSemilattice, meet, meet_assign);
pointwise!(Implication, implies);
pointwise!(Difference, difference);

impl<P: Top> Top for Product<P> {
    fn top(&self) -> Self::Element {
        self.tabulate(P::top)
    }
}

impl<P: Bottom> Bottom for Product<P> {
    fn bottom(&self) -> Self::Element {
        self.tabulate(P::bottom)
    }
}

impl<P: Top, const N: usize> Top for [P; N] {
    fn top(&self) -> Self::Element {
        self.each_ref().map(P::top)
    }
}

impl<P: Bottom, const N: usize> Bottom for [P; N] {
    fn bottom(&self) -> Self::Element {
        self.each_ref().map(P::bottom)
    }
}

/// Implements [`ChainProduct`] on one kind of product, from the slice of its factors.
macro_rules! chain_product {
    ($Product:ty, [$($parameter:tt)*], $factors:ident) => {
        impl<P: ChainProduct, $($parameter)*> ChainProduct for $Product {
            #[inline]
            fn chain_count(&self) -> usize {
                self.$factors().iter().map(P::chain_count).sum()
            }
            #[inline]
            fn write_coordinates(&self, a: &Self::Element, mut coordinates: &mut [u128]) {
                for (order, a) in iter::zip(self.$factors(), a) {
                    write_factor_coordinates(order, a, &mut coordinates);
                }
            }
            #[inline]
            fn set_coordinate(&self, a: &mut Self::Element, mut chain: usize, coordinate: u128) {
                let owner = iter::zip(self.$factors(), a).find(|(order, _)| is_own(&mut chain, order.chain_count()));
                if let Some((order, a)) = owner {
                    order.set_coordinate(a, chain, coordinate);
                }
            }
        }
    };
}

chain_product!(Product<P>, [], factors);
chain_product!([P; N], [const N: usize], as_slice);
