//! An order or its dual, as chosen at run time.

use core::cmp::Ordering;
use core::hint::select_unpredictable;

use crate::{
    Bottom, ChainProduct, Difference, Dual, Finite, Implication, JoinSemilattice, Lattice, MeetSemilattice,
    Poset, Top, Total,
};

/// An order or its [`Dual`], as chosen at run time: one objective of an optimization.
///
/// Both directions have one type, so an array or a [`Product`](crate::Product) can mix them. It has the hooks
/// of `P`, and each operation for which `P` has the dual one too.
///
/// ```
/// use order_core::{Directed, Poset, Product, floats};
///
/// let goals = Product::new("max,min".split(',').map(|goal| match goal {
///     "max" => Directed::Maximize(floats()),
///     _ => Directed::Minimize(floats()),
/// }));
/// assert!(goals.leq(&vec![1.0, 9.0], &vec![2.0, 5.0]));
/// ```
#[doc(alias = "Direction", alias = "Sense", alias = "Objective")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Directed<P> {
    /// The order as it is, so that an antichain keeps its greatest elements.
    Maximize(P),
    /// The order upside down, so that an antichain keeps its least elements.
    Minimize(P),
}

impl<P> Directed<P> {
    #[inline]
    fn order(&self) -> &P {
        let (Self::Maximize(order) | Self::Minimize(order)) = self;
        order
    }

    /// The operands as the undirected order takes them. No branch, as a product's loop meets both directions.
    #[inline]
    fn orient<T: Copy>(&self, a: T, b: T) -> (T, T) {
        let is_dual = matches!(self, Self::Minimize(_));
        (select_unpredictable(is_dual, b, a), select_unpredictable(is_dual, a, b))
    }
}

/// Calls a method of the order or of its dual.
macro_rules! directed {
    ($self:ident.$method:ident($($argument:expr),*)) => {
        match $self {
            Self::Maximize(order) => order.$method($($argument),*),
            Self::Minimize(order) => Dual(order).$method($($argument),*),
        }
    };
}

impl<P: Poset> Poset for Directed<P> {
    type Element = P::Element;

    #[inline]
    fn leq(&self, a: &P::Element, b: &P::Element) -> bool {
        let (a, b) = self.orient(a, b);
        self.order().leq(a, b)
    }

    #[inline]
    fn compare(&self, a: &P::Element, b: &P::Element) -> Option<Ordering> {
        let (a, b) = self.orient(a, b);
        self.order().compare(a, b)
    }

    #[inline]
    fn is_element(&self, value: &P::Element) -> bool {
        self.order().is_element(value)
    }

    #[inline]
    fn axes(&self) -> Option<usize> {
        self.order().axes()
    }

    #[inline]
    fn compare_axis(&self, axis: usize, a: &P::Element, b: &P::Element) -> Ordering {
        let (a, b) = self.orient(a, b);
        self.order().compare_axis(axis, a, b)
    }

    #[inline]
    fn mask_words(&self) -> Option<usize> {
        self.order().mask_words()
    }

    #[inline]
    fn write_mask(&self, a: &P::Element, mask: &mut [u64]) {
        directed!(self.write_mask(a, mask));
    }

    #[inline]
    fn has_groups(&self) -> bool {
        self.order().has_groups()
    }

    #[inline]
    fn compare_group(&self, a: &P::Element, b: &P::Element) -> Ordering {
        self.order().compare_group(a, b)
    }

    #[inline]
    fn group_mask_words(&self) -> Option<usize> {
        self.order().group_mask_words()
    }

    #[inline]
    fn compare_storage(&self, a: &P::Element, b: &P::Element) -> Ordering {
        self.order().compare_storage(a, b)
    }
}

impl<P: Total> Total for Directed<P> {}

impl<P: Finite> Finite for Directed<P> {
    fn elements(&self) -> impl Iterator<Item = P::Element> {
        self.order().elements()
    }

    fn edges(&self) -> Option<impl Iterator<Item = (P::Element, P::Element)>> {
        let is_dual = matches!(self, Self::Minimize(_));
        Some(self.order().edges()?.map(move |(a, b)| if is_dual { (b, a) } else { (a, b) }))
    }
}

impl<P: Lattice> JoinSemilattice for Directed<P> {
    fn join(&self, a: &P::Element, b: &P::Element) -> P::Element {
        directed!(self.join(a, b))
    }

    fn join_assign(&self, a: &mut P::Element, b: &P::Element) -> bool {
        directed!(self.join_assign(a, b))
    }
}

impl<P: Lattice> MeetSemilattice for Directed<P> {
    fn meet(&self, a: &P::Element, b: &P::Element) -> P::Element {
        directed!(self.meet(a, b))
    }

    fn meet_assign(&self, a: &mut P::Element, b: &P::Element) -> bool {
        directed!(self.meet_assign(a, b))
    }
}

impl<P: Top + Bottom> Top for Directed<P> {
    fn top(&self) -> P::Element {
        directed!(self.top())
    }
}

impl<P: Top + Bottom> Bottom for Directed<P> {
    fn bottom(&self) -> P::Element {
        directed!(self.bottom())
    }
}

impl<P: Implication + Difference> Implication for Directed<P> {
    fn implies(&self, a: &P::Element, b: &P::Element) -> P::Element {
        directed!(self.implies(a, b))
    }
}

impl<P: Implication + Difference> Difference for Directed<P> {
    fn difference(&self, a: &P::Element, b: &P::Element) -> P::Element {
        directed!(self.difference(a, b))
    }
}

impl<P: ChainProduct> ChainProduct for Directed<P> {
    fn chain_count(&self) -> usize {
        self.order().chain_count()
    }

    fn write_coordinates(&self, a: &P::Element, coordinates: &mut [u128]) {
        directed!(self.write_coordinates(a, coordinates));
    }

    fn set_coordinate(&self, a: &mut P::Element, chain: usize, coordinate: u128) {
        directed!(self.set_coordinate(a, chain, coordinate));
    }
}
