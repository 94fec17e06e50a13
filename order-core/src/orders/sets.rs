//! Sets under inclusion.

use alloc::collections::BTreeSet;
use core::cmp::Ordering;
use core::iter;

use num_traits::{PrimInt, Unsigned};

use crate::{
    Bottom, ChainProduct, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top,
};

unit_order! {
    /// All finite sets of `T`, by inclusion: a lattice with a bottom and difference.
    ///
    /// A top, implication and [masks](Poset::mask_words) need a universe, which [`PowerSet`] has.
    ///
    /// ```
    /// use order_core::{JoinSemilattice, subsets};
    ///
    /// assert_eq!(subsets().join(&[1, 2].into(), &[2, 3].into()), [1, 2, 3].into());
    /// ```
    Subsets, subsets
}

/// The subsets of a universe, by inclusion: a finite Boolean algebra.
///
/// It has [masks](Poset::mask_words) if the universe has at most 1,024 members. For speed, number the
/// members and use [`BitSets`](crate::BitSets).
///
/// ```
/// use order_core::{Heyting, PowerSet};
///
/// assert_eq!(PowerSet::of(['r', 'g', 'b']).negation(&['g'].into()), ['r', 'b'].into());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PowerSet<T> {
    universe: BTreeSet<T>,
}

impl<T: Ord> PowerSet<T> {
    /// The subsets of `universe`.
    pub fn of(universe: impl IntoIterator<Item = T>) -> Self {
        Self { universe: universe.into_iter().collect() }
    }
}

macro_rules! inclusion {
    ($order:ident $(, $hook:item)*) => {
        impl<T: Ord> Poset for $order<T> {
            type Element = BTreeSet<T>;

            fn leq(&self, a: &BTreeSet<T>, b: &BTreeSet<T>) -> bool {
                a.is_subset(b)
            }
            fn compare_storage(&self, a: &BTreeSet<T>, b: &BTreeSet<T>) -> Ordering {
                a.cmp(b)
            }
            $($hook)*
        }

        impl<T: Ord + Clone> JoinSemilattice for $order<T> {
            fn join(&self, a: &BTreeSet<T>, b: &BTreeSet<T>) -> BTreeSet<T> {
                a | b
            }
            fn join_assign(&self, a: &mut BTreeSet<T>, b: &BTreeSet<T>) -> bool {
                let before = a.len();
                a.extend(b.iter().cloned());
                a.len() != before
            }
        }

        impl<T: Ord + Clone> MeetSemilattice for $order<T> {
            fn meet(&self, a: &BTreeSet<T>, b: &BTreeSet<T>) -> BTreeSet<T> {
                a & b
            }
            fn meet_assign(&self, a: &mut BTreeSet<T>, b: &BTreeSet<T>) -> bool {
                let before = a.len();
                a.retain(|member| b.contains(member));
                a.len() != before
            }
        }

        impl<T: Ord> Bottom for $order<T> {
            fn bottom(&self) -> BTreeSet<T> {
                BTreeSet::new()
            }
        }

        impl<T: Ord + Clone> Difference for $order<T> {
            fn difference(&self, a: &BTreeSet<T>, b: &BTreeSet<T>) -> BTreeSet<T> {
                a - b
            }
        }
    };
}

inclusion!(Subsets);
inclusion!(
    PowerSet,
    fn is_element(&self, value: &BTreeSet<T>) -> bool {
        value.is_subset(&self.universe)
    },
    fn mask_words(&self) -> Option<usize> {
        // A mask costs a walk over the universe, which small sets in a large one do not repay.
        (self.universe.len() <= 1024).then(|| self.universe.len().div_ceil(64))
    },
    fn write_mask(&self, a: &BTreeSet<T>, mask: &mut [u64]) {
        let mut universe = self.universe.iter().enumerate();
        for (bit, _) in a.iter().map_while(|member| universe.find(|(_, known)| *known == member)) {
            mask[bit / 64] |= 1 << (bit % 64);
        }
    }
);

impl<T: Ord + Clone> Top for PowerSet<T> {
    fn top(&self) -> BTreeSet<T> {
        self.universe.clone()
    }
}

impl<T: Ord + Clone> Implication for PowerSet<T> {
    fn implies(&self, a: &BTreeSet<T>, b: &BTreeSet<T>) -> BTreeSet<T> {
        &self.universe - &(a - b)
    }
}

impl<T: Ord + Clone> Finite for PowerSet<T> {
    fn elements(&self) -> impl Iterator<Item = BTreeSet<T>> {
        // Counts in binary, with a digit for each member of the universe.
        iter::successors(Some(BTreeSet::new()), |set| {
            let carry = self.universe.difference(set).next()?;
            Some(set.range(carry..).chain([carry]).cloned().collect())
        })
    }
}

impl<T: Ord + Clone> ChainProduct for PowerSet<T> {
    fn chain_count(&self) -> usize {
        self.universe.len()
    }

    fn write_coordinates(&self, a: &BTreeSet<T>, coordinates: &mut [u128]) {
        iter::zip(coordinates, &self.universe).for_each(|(coordinate, x)| *coordinate = a.contains(x).into());
    }

    fn set_coordinate(&self, a: &mut BTreeSet<T>, chain: usize, coordinate: u128) {
        if let Some(member) = self.universe.iter().nth(chain) {
            _ = if coordinate == 0 { a.remove(member) } else { a.insert(member.clone()) };
        }
    }
}

/// The subsets of the bits of a mask, by inclusion: a finite Boolean algebra in one machine word.
///
/// ```
/// use order_core::{Finite, Submasks};
///
/// let all: Vec<u8> = Submasks::of(0b101).elements().collect();
/// assert_eq!(all, [0b000, 0b001, 0b100, 0b101]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Submasks<T> {
    mask: T,
}

impl<T: PrimInt + Unsigned> Submasks<T> {
    /// The numbers that have no bit outside `mask`.
    pub const fn of(mask: T) -> Self {
        Self { mask }
    }
}

impl<T: PrimInt + Unsigned> Poset for Submasks<T> {
    type Element = T;

    #[inline]
    fn leq(&self, a: &T, b: &T) -> bool {
        (*a & !*b).is_zero()
    }

    #[inline]
    fn is_element(&self, value: &T) -> bool {
        self.leq(value, &self.mask)
    }

    #[inline]
    fn mask_words(&self) -> Option<usize> {
        Some(T::zero().count_zeros().div_ceil(64) as usize)
    }

    #[inline]
    fn write_mask(&self, a: &T, mask: &mut [u64]) {
        let low = T::from(u64::MAX).unwrap_or_else(T::max_value);
        for (index, word) in mask.iter_mut().enumerate() {
            *word = ((*a >> (64 * index)) & low).to_u64().unwrap_or(0);
        }
    }

    #[inline]
    fn compare_storage(&self, a: &T, b: &T) -> Ordering {
        a.cmp(b)
    }
}

impl<T: PrimInt + Unsigned> Finite for Submasks<T> {
    /// In ascending order.
    fn elements(&self) -> impl Iterator<Item = T> {
        // With the bits outside the mask set, a carry passes over them.
        let mask = self.mask;
        iter::successors(Some(T::zero()), move |&bits| Some((bits | !mask).checked_add(&T::one())? & mask))
    }
}

impl<T: PrimInt + Unsigned> JoinSemilattice for Submasks<T> {
    fn join(&self, a: &T, b: &T) -> T {
        *a | *b
    }
}

impl<T: PrimInt + Unsigned> MeetSemilattice for Submasks<T> {
    fn meet(&self, a: &T, b: &T) -> T {
        *a & *b
    }
}

impl<T: PrimInt + Unsigned> Top for Submasks<T> {
    fn top(&self) -> T {
        self.mask
    }
}

impl<T: PrimInt + Unsigned> Bottom for Submasks<T> {
    fn bottom(&self) -> T {
        T::zero()
    }
}

impl<T: PrimInt + Unsigned> Implication for Submasks<T> {
    fn implies(&self, a: &T, b: &T) -> T {
        (!*a | *b) & self.mask
    }
}

impl<T: PrimInt + Unsigned> Difference for Submasks<T> {
    fn difference(&self, a: &T, b: &T) -> T {
        *a & !*b
    }
}

/// There is a chain for each bit up to the highest of the mask. One that the mask lacks has only 0.
impl<T: PrimInt + Unsigned> ChainProduct for Submasks<T> {
    #[inline]
    fn chain_count(&self) -> usize {
        (T::zero().count_zeros() - self.mask.leading_zeros()) as usize
    }

    #[inline]
    fn write_coordinates(&self, a: &T, coordinates: &mut [u128]) {
        for (coordinate, bit) in iter::zip(coordinates, 0..self.chain_count()) {
            *coordinate = u128::from(!((*a >> bit) & T::one()).is_zero());
        }
    }

    #[inline]
    fn set_coordinate(&self, a: &mut T, chain: usize, coordinate: u128) {
        let bit = T::one() << chain;
        *a = if coordinate == 0 { *a & !bit } else { *a | bit };
    }
}
