//! A tuple of orders is their product, with all the structure that the factors share.

use core::cmp::Ordering;
use core::iter;

use super::product::{is_cheap, write_factor};
use crate::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

macro_rules! tuple {
    ($($P:ident $i:tt),+) => {
        impl<$($P: Poset),+> Poset for ($($P,)+) {
            type Element = ($($P::Element,)+);

            #[inline]
            fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
                if is_cheap::<Self>() {
                    $(self.$i.leq(&a.$i, &b.$i))&+
                } else {
                    $(self.$i.leq(&a.$i, &b.$i))&&+
                }
            }
            #[inline]
            fn is_element(&self, value: &Self::Element) -> bool {
                $(self.$i.is_element(&value.$i))&+
            }
            #[inline]
            fn axes(&self) -> Option<usize> {
                Some(0 $(+ self.$i.axes()?)+)
            }
            #[inline]
            fn compare_axis(&self, axis: usize, a: &Self::Element, b: &Self::Element) -> Ordering {
                $(let Some(axis) = axis.checked_sub(self.$i.axes().unwrap_or(0)) else {
                    return self.$i.compare_axis(axis, &a.$i, &b.$i);
                };)+
                let _beyond_the_last = axis;
                Ordering::Equal
            }
            #[inline]
            fn mask_words(&self) -> Option<usize> {
                Some(0 $(+ self.$i.mask_words()?)+)
            }
            #[inline]
            fn write_mask(&self, a: &Self::Element, mut mask: &mut [u64]) {
                $(write_factor(&self.$i, &a.$i, &mut mask);)+
            }
            #[inline]
            fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
                Ordering::Equal$(.then_with(|| self.$i.compare_storage(&a.$i, &b.$i)))+
            }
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

        impl<$($P: JoinSemilattice),+> JoinSemilattice for ($($P,)+) {
            fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
                ($(self.$i.join(&a.$i, &b.$i),)+)
            }
            fn join_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
                $(self.$i.join_assign(&mut a.$i, &b.$i))|+
            }
        }

        impl<$($P: MeetSemilattice),+> MeetSemilattice for ($($P,)+) {
            fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
                ($(self.$i.meet(&a.$i, &b.$i),)+)
            }
            fn meet_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
                $(self.$i.meet_assign(&mut a.$i, &b.$i))|+
            }
        }

        impl<$($P: Top),+> Top for ($($P,)+) {
            fn top(&self) -> Self::Element {
                ($(self.$i.top(),)+)
            }
        }

        impl<$($P: Bottom),+> Bottom for ($($P,)+) {
            fn bottom(&self) -> Self::Element {
                ($(self.$i.bottom(),)+)
            }
        }

        impl<$($P: Implication),+> Implication for ($($P,)+) {
            fn implies(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
                ($(self.$i.implies(&a.$i, &b.$i),)+)
            }
        }

        impl<$($P: Difference),+> Difference for ($($P,)+) {
            fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
                ($(self.$i.difference(&a.$i, &b.$i),)+)
            }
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
