//! The antichain completion.

mod filters;
mod lattice;
mod value;

use order_core::Poset;
pub use value::{Antichain, IntoIter};

use crate::Error;
use crate::maxima::maxima;

/// The finite antichains of a poset, where `A ≤ B` if each element of `A` is below one of `B`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Antichains<P> {
    order: P,
}

impl<P: Poset> Antichains<P> {
    /// The antichain completion of `order`.
    pub const fn new(order: P) -> Self {
        Self { order }
    }

    /// The poset that was completed.
    pub const fn order(&self) -> &P {
        &self.order
    }

    /// The maximal elements among `elements`.
    ///
    /// # Panics
    ///
    /// If a value is not [an element](Poset::is_element) of the poset.
    #[track_caller]
    pub fn antichain(&self, elements: impl IntoIterator<Item = P::Element>) -> Antichain<P::Element> {
        match self.try_antichain(elements) {
            Ok(antichain) => antichain,
            Err(error) => panic!("{error}"),
        }
    }

    /// [`antichain`](Self::antichain), for values that may lie outside the poset.
    ///
    /// # Errors
    ///
    /// [`Error::NotAnElement`], for the first such value.
    pub fn try_antichain(
        &self,
        elements: impl IntoIterator<Item = P::Element>,
    ) -> Result<Antichain<P::Element>, Error> {
        let elements: alloc::vec::Vec<_> = elements.into_iter().collect();
        match elements.iter().position(|value| !self.order.is_element(value)) {
            Some(index) => Err(Error::NotAnElement { index }),
            None => Ok(self.maxima_of(elements.into_iter())),
        }
    }

    fn maxima_of(&self, elements: impl Iterator<Item = P::Element>) -> Antichain<P::Element> {
        let mut elements = maxima(&self.order, elements);
        elements.sort_by(|a, b| self.order.compare_storage(a, b));
        Antichain { elements: elements.into() }
    }

    /// Whether some element of `antichain` is above or equal to `element`.
    pub fn dominates(&self, antichain: &Antichain<P::Element>, element: &P::Element) -> bool {
        antichain.iter().any(|kept| self.order.leq(element, kept))
    }
}
