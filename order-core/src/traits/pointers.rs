//! A pointer to an order is that order. Provided methods are forwarded too, to keep fast paths.
//! `join_all` and `meet_all` cannot be, as the target may be unsized; they reach it by `*_assign`.

use core::borrow::Borrow;
use core::cmp::Ordering;

use super::{
    Bottom, ChainProduct, Difference, Finite, Implication, JoinSemilattice, Keyed, MeetSemilattice, Poset,
    Top, Total,
};

macro_rules! forward {
    ($pointer:ty) => {
        impl<P: Poset + ?Sized> Poset for $pointer {
            type Element = P::Element;

            #[inline]
            fn leq(&self, a: &P::Element, b: &P::Element) -> bool {
                P::leq(self, a, b)
            }
            #[inline]
            fn compare(&self, a: &P::Element, b: &P::Element) -> Option<Ordering> {
                P::compare(self, a, b)
            }
            #[inline]
            fn is_element(&self, value: &P::Element) -> bool {
                P::is_element(self, value)
            }
            #[inline]
            fn axes(&self) -> Option<usize> {
                P::axes(self)
            }
            #[inline]
            fn compare_axis(&self, axis: usize, a: &P::Element, b: &P::Element) -> Ordering {
                P::compare_axis(self, axis, a, b)
            }
            #[inline]
            fn mask_words(&self) -> Option<usize> {
                P::mask_words(self)
            }
            #[inline]
            fn write_mask(&self, a: &P::Element, mask: &mut [u64]) {
                P::write_mask(self, a, mask);
            }
            #[inline]
            fn has_groups(&self) -> bool {
                P::has_groups(self)
            }
            #[inline]
            fn compare_group(&self, a: &P::Element, b: &P::Element) -> Ordering {
                P::compare_group(self, a, b)
            }
            #[inline]
            fn group_mask_words(&self) -> Option<usize> {
                P::group_mask_words(self)
            }
            #[inline]
            fn compare_storage(&self, a: &P::Element, b: &P::Element) -> Ordering {
                P::compare_storage(self, a, b)
            }
        }

        impl<P: JoinSemilattice + ?Sized> JoinSemilattice for $pointer {
            #[inline]
            fn join(&self, a: &P::Element, b: &P::Element) -> P::Element {
                P::join(self, a, b)
            }
            #[inline]
            fn join_assign(&self, a: &mut P::Element, b: &P::Element) -> bool {
                P::join_assign(self, a, b)
            }
        }

        impl<P: MeetSemilattice + ?Sized> MeetSemilattice for $pointer {
            #[inline]
            fn meet(&self, a: &P::Element, b: &P::Element) -> P::Element {
                P::meet(self, a, b)
            }
            #[inline]
            fn meet_assign(&self, a: &mut P::Element, b: &P::Element) -> bool {
                P::meet_assign(self, a, b)
            }
        }

        impl<P: Top + ?Sized> Top for $pointer {
            fn top(&self) -> P::Element {
                P::top(self)
            }
        }

        impl<P: Bottom + ?Sized> Bottom for $pointer {
            fn bottom(&self) -> P::Element {
                P::bottom(self)
            }
        }

        impl<P: Implication + ?Sized> Implication for $pointer {
            fn implies(&self, a: &P::Element, b: &P::Element) -> P::Element {
                P::implies(self, a, b)
            }
        }

        impl<P: Difference + ?Sized> Difference for $pointer {
            fn difference(&self, a: &P::Element, b: &P::Element) -> P::Element {
                P::difference(self, a, b)
            }
            fn symmetric_difference(&self, a: &P::Element, b: &P::Element) -> P::Element {
                P::symmetric_difference(self, a, b)
            }
        }

        impl<P: ChainProduct + ?Sized> ChainProduct for $pointer {
            #[inline]
            fn chain_count(&self) -> usize {
                P::chain_count(self)
            }
            #[inline]
            fn write_coordinates(&self, a: &P::Element, coordinates: &mut [u128]) {
                P::write_coordinates(self, a, coordinates);
            }
            #[inline]
            fn set_coordinate(&self, a: &mut P::Element, chain: usize, coordinate: u128) {
                P::set_coordinate(self, a, chain, coordinate);
            }
        }

        impl<P: Keyed + ?Sized> Keyed for $pointer {
            type Key = P::Key;

            #[inline]
            fn key_order(&self) -> impl Poset<Element = P::Key> {
                P::key_order(self)
            }
            #[inline]
            fn key_of<'a>(&'a self, record: &'a P::Element) -> impl Borrow<P::Key> {
                P::key_of(self, record)
            }
        }

        impl<P: Total + ?Sized> Total for $pointer {}

        impl<P: Finite + ?Sized> Finite for $pointer {
            fn elements(&self) -> impl Iterator<Item = P::Element> {
                P::elements(self)
            }
            fn edges(&self) -> Option<impl Iterator<Item = (P::Element, P::Element)>> {
                P::edges(self)
            }
        }
    };
}

forward!(&P);
forward!(alloc::boxed::Box<P>);
forward!(alloc::rc::Rc<P>);
#[cfg(target_has_atomic = "ptr")]
forward!(alloc::sync::Arc<P>);
