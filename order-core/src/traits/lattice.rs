use core::borrow::Borrow;

use super::Poset;

/// A poset in which any two elements have a least upper bound.
pub trait JoinSemilattice: Poset {
    /// `a ∨ b`, defined by: `a ∨ b ≤ c` exactly when `a ≤ c` and `b ≤ c`.
    ///
    /// ```
    /// # use order_core::{Divisors, prelude::*};
    /// assert_eq!(Divisors::of(60).join(&4, &6), 12);
    /// ```
    #[must_use]
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// Replaces `a` by `a ∨ b`, and says whether that changed it.
    ///
    /// ```
    /// # use order_core::{Divisors, prelude::*};
    /// let mut period = 4;
    /// assert!(Divisors::of(60).join_assign(&mut period, &6));
    /// assert!(!Divisors::of(60).join_assign(&mut period, &3));
    /// assert_eq!(period, 12);
    /// ```
    #[inline]
    fn join_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
        let grows = !self.leq(b, a);
        if grows {
            *a = self.join(a, b);
        }
        grows
    }

    /// The join of any number of elements, owned or borrowed. That of none is the bottom.
    ///
    /// ```
    /// # use order_core::{Divisors, prelude::*};
    /// assert_eq!(Divisors::of(60).join_all([2, 3, 5]), 30);
    /// ```
    #[must_use]
    fn join_all(&self, elements: impl IntoIterator<Item: Borrow<Self::Element>>) -> Self::Element
    where
        Self: Bottom + Sized,
    {
        let mut join = self.bottom();
        for element in elements {
            self.join_assign(&mut join, element.borrow());
        }
        join
    }
}

/// A poset in which any two elements have a greatest lower bound.
pub trait MeetSemilattice: Poset {
    /// `a ∧ b`, defined by: `c ≤ a ∧ b` exactly when `c ≤ a` and `c ≤ b`.
    ///
    /// ```
    /// # use order_core::{Divisors, prelude::*};
    /// assert_eq!(Divisors::of(60).meet(&4, &6), 2);
    /// ```
    #[must_use]
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// Replaces `a` by `a ∧ b`, and says whether that changed it.
    #[inline]
    fn meet_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
        let shrinks = !self.leq(a, b);
        if shrinks {
            *a = self.meet(a, b);
        }
        shrinks
    }

    /// The meet of any number of elements, owned or borrowed. That of none is the top.
    #[must_use]
    fn meet_all(&self, elements: impl IntoIterator<Item: Borrow<Self::Element>>) -> Self::Element
    where
        Self: Top + Sized,
    {
        let mut meet = self.top();
        for element in elements {
            self.meet_assign(&mut meet, element.borrow());
        }
        meet
    }
}

/// A poset with a greatest element.
pub trait Top: Poset {
    /// `⊤`, the element with `a ≤ ⊤` for every `a`.
    #[must_use]
    fn top(&self) -> Self::Element;
}

/// A poset with a least element.
pub trait Bottom: Poset {
    /// `⊥`, the element with `⊥ ≤ a` for every `a`.
    #[must_use]
    fn bottom(&self) -> Self::Element;
}

/// A meet-semilattice with relative pseudo-complements.
pub trait Implication: MeetSemilattice + Top {
    /// `a → b`, defined by: `c ≤ a → b` exactly when `a ∧ c ≤ b`.
    ///
    /// ```
    /// # use order_core::{Submasks, prelude::*};
    /// assert_eq!(Submasks::of(0b1111_u8).implies(&0b0011, &0b0101), 0b1101);
    /// ```
    #[doc(alias = "relative_pseudo_complement")]
    #[must_use]
    fn implies(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
}

/// A join-semilattice with pseudo-differences.
pub trait Difference: JoinSemilattice + Bottom {
    /// `a − b`, defined by: `a − b ≤ c` exactly when `a ≤ b ∨ c`.
    ///
    /// ```
    /// # use order_core::{natural, prelude::*};
    /// // What one vector clock has seen that another has not.
    /// assert_eq!([natural::<u32>(); 3].difference(&[4, 1, 7], &[2, 5, 7]), [4, 0, 0]);
    /// ```
    #[doc(alias = "pseudo_difference")]
    #[must_use]
    fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `(a − b) ∨ (b − a)`, which is `⊥` exactly when `a = b`.
    #[must_use]
    fn symmetric_difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.join(&self.difference(a, b), &self.difference(b, a))
    }
}

/// A poset with joins and meets. Whatever has both implements it.
pub trait Lattice: JoinSemilattice + MeetSemilattice {}

impl<P: JoinSemilattice + MeetSemilattice + ?Sized> Lattice for P {}

/// A bounded lattice with implication. Whatever has those parts implements it.
pub trait Heyting: Lattice + Bottom + Implication {
    /// `a → ⊥`: the greatest element whose meet with `a` is `⊥`.
    #[doc(alias = "pseudo_complement")]
    #[must_use]
    fn negation(&self, a: &Self::Element) -> Self::Element {
        self.implies(a, &self.bottom())
    }
}

impl<P: Lattice + Bottom + Implication + ?Sized> Heyting for P {}

/// A bounded lattice with difference. Whatever has those parts implements it.
#[doc(alias = "CoHeyting")]
pub trait Brouwerian: Lattice + Top + Difference {
    /// `⊤ − a`: the least element whose join with `a` is `⊤`.
    #[doc(alias = "supplement")]
    #[must_use]
    fn conegation(&self, a: &Self::Element) -> Self::Element {
        self.difference(&self.top(), a)
    }
}

impl<P: Lattice + Top + Difference + ?Sized> Brouwerian for P {}
