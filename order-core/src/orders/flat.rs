use crate::{Bottom, JoinSemilattice, MeetSemilattice, Poset, Top};

unit_order! {
    /// Incomparable values between a bottom and a top: the lattice of constant propagation.
    ///
    /// It is a bounded lattice. With three values or more it is not distributive.
    ///
    /// ```
    /// use order_core::{FlatValue, JoinSemilattice, flat};
    ///
    /// let (one, two) = (FlatValue::Just(1), FlatValue::Just(2));
    /// assert_eq!(flat().join(&one, &FlatValue::Bottom), one);
    /// assert_eq!(flat().join(&one, &two), FlatValue::Top);
    /// ```
    Flat, flat
}

/// An element of the order [`Flat`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum FlatValue<T> {
    /// No value yet.
    Bottom,
    /// This value and no other.
    Just(T),
    /// More than one value.
    Top,
}

impl<T: Eq> Poset for Flat<T> {
    type Element = FlatValue<T>;

    #[inline]
    fn leq(&self, a: &FlatValue<T>, b: &FlatValue<T>) -> bool {
        *a == FlatValue::Bottom || *b == FlatValue::Top || a == b
    }
}

impl<T: Eq + Clone> JoinSemilattice for Flat<T> {
    fn join(&self, a: &FlatValue<T>, b: &FlatValue<T>) -> FlatValue<T> {
        self.compare(a, b).map_or(FlatValue::Top, |ordering| if ordering.is_lt() { b } else { a }.clone())
    }
}

impl<T: Eq + Clone> MeetSemilattice for Flat<T> {
    fn meet(&self, a: &FlatValue<T>, b: &FlatValue<T>) -> FlatValue<T> {
        self.compare(a, b).map_or(FlatValue::Bottom, |ordering| if ordering.is_gt() { b } else { a }.clone())
    }
}

impl<T: Eq> Top for Flat<T> {
    fn top(&self) -> FlatValue<T> {
        FlatValue::Top
    }
}

impl<T: Eq> Bottom for Flat<T> {
    fn bottom(&self) -> FlatValue<T> {
        FlatValue::Bottom
    }
}
