//! The operators as methods and as symbols, each allocating its result, and the order of the lattice.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr, BitXor, Not, Sub};

use super::{Dense, DenseRef, Workspace};
use crate::algebra::kernel::{Seek, Seeker};
use crate::algebra::operator::Operator;
use crate::algebra::position::Position;

/// The binary operators take O(m + n) time, or O(m log(n/m)) plus the size of the result when one operand is much
/// the shorter. `other` is a [`DenseRef`] or a reference to any dense antichain.
impl<P: Position, S: AsRef<[P]>> Dense<P, S> {
    /// `operator(self, other)`, for any operator, the proximity ones included.
    ///
    /// ```
    /// use ccb_lattice::{Dense, Operator};
    ///
    /// let (fee, waived) = (Dense::minimized([3u32, 40]), Dense::minimized([5]));
    /// assert_eq!(fee.apply(Operator::NotCloseTo(2), &waived).to_string(), "{[40]}");
    /// ```
    #[must_use]
    pub fn apply<'b>(&self, operator: Operator, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        let mut out = Dense::bottom();
        Workspace::new().apply(operator, self.view(), other.into(), &mut out);
        out
    }

    /// The minimal intervals of `self` and `other` together: "or", and `|`.
    ///
    /// ```
    /// # use ccb_lattice::Dense;
    /// let (a, b): (Dense<u32>, Dense<u32>) = ("{[0..2],[5]}".parse()?, "{[1],[7]}".parse()?);
    /// assert_eq!(a.join(&b).to_string(), "{[1],[5],[7]}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn join<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::Join, other)
    }

    /// The minimal spans of an interval of `self` and one of `other`: "and", and `&`.
    ///
    /// ```
    /// # use ccb_lattice::Dense;
    /// let (a, b): (Dense<u32>, Dense<u32>) = ("{[0],[6]}".parse()?, "{[2]}".parse()?);
    /// assert_eq!(a.meet(&b).to_string(), "{[0..2],[2..6]}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn meet<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::Meet, other)
    }

    /// The pseudo-difference `self - other`: the least `c` with `self <= other | c`.
    ///
    /// It equals [`not_containing`](Self::not_containing).
    ///
    /// ```
    /// # use ccb_lattice::Dense;
    /// let (a, b): (Dense<u32>, Dense<u32>) = ("{[0..2],[4..6]}".parse()?, "{[1]}".parse()?);
    /// assert_eq!(a.difference(&b).to_string(), "{[4..6]}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn difference<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::NotContaining, other)
    }

    /// The join of the two pseudo-differences, and `^`.
    #[must_use]
    pub fn symmetric_difference<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::SymmetricDifference, other)
    }

    /// The intervals that are in both.
    #[must_use]
    pub fn intersection<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::Intersection, other)
    }

    /// The intervals of `self` that contain some interval of `other`.
    ///
    /// ```
    /// # use ccb_lattice::Dense;
    /// let (a, b): (Dense<u32>, Dense<u32>) = ("{[0..2],[4..6]}".parse()?, "{[1]}".parse()?);
    /// assert_eq!(a.containing(&b).to_string(), "{[0..2]}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn containing<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::Containing, other)
    }

    /// The intervals of `self` that contain no interval of `other`.
    #[must_use]
    pub fn not_containing<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::NotContaining, other)
    }

    /// The intervals of `self` that lie in some interval of `other`.
    ///
    /// ```
    /// # use ccb_lattice::Dense;
    /// let (a, b): (Dense<u32>, Dense<u32>) = ("{[1],[3]}".parse()?, "{[0..2],[4..6]}".parse()?);
    /// assert_eq!(a.contained_in(&b).to_string(), "{[1]}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn contained_in<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::ContainedIn, other)
    }

    /// The intervals of `self` that lie in no interval of `other`.
    #[must_use]
    pub fn not_contained_in<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::NotContainedIn, other)
    }

    /// The intervals of `self` that contain a smaller interval of `other`.
    #[must_use]
    pub fn strictly_containing<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::StrictlyContaining, other)
    }

    /// The intervals of `self` that contain no smaller interval of `other`.
    #[must_use]
    pub fn not_strictly_containing<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::NotStrictlyContaining, other)
    }

    /// The minimal spans of an interval of `self` and one of `other` wholly after it.
    ///
    /// ```
    /// # use ccb_lattice::Dense;
    /// let (a, b): (Dense<u32>, Dense<u32>) = ("{[0],[1],[6]}".parse()?, "{[3]}".parse()?);
    /// assert_eq!(a.ordered(&b).to_string(), "{[1..3]}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn ordered<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::Ordered, other)
    }

    /// The spans of an interval of `self` and one of `other` right after it: a phrase.
    ///
    /// ```
    /// # use ccb_lattice::Dense;
    /// let (a, b): (Dense<u32>, Dense<u32>) = ("{[0],[4]}".parse()?, "{[1..2],[6]}".parse()?);
    /// assert_eq!(a.block(&b).to_string(), "{[0..2]}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn block<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> Dense<P> {
        self.apply(Operator::Block, other)
    }

    /// The intervals with at most `width` positions. Takes linear time.
    #[must_use]
    pub fn max_width(&self, width: u64) -> Dense<P> {
        let mut out = Dense::bottom();
        Workspace::new().max_width(width, self.view(), &mut out);
        out
    }

    /// The pseudo-complement, `NOT` and `!`: top for bottom, and bottom for anything else.
    #[must_use]
    pub fn pseudo_complement(&self) -> DenseRef<'static, P> {
        if self.is_bottom() { DenseRef::TOP } else { DenseRef::BOTTOM }
    }

    /// Whether every interval of `self` contains one of `other`: the order of the lattice, and `<=`.
    pub fn leq<'b>(&self, other: impl Into<DenseRef<'b, P>>) -> bool {
        let other = other.into();
        if self.is_top() || other.is_top() {
            return other.is_top();
        }
        let mut seeker = Seeker::new(other.size(), self.size());
        self.intervals().all(|interval| {
            other
                .get(seeker.count(|index| other.lefts[index] < interval.left()))
                .is_some_and(|first| interval.contains(first))
        })
    }
}

impl<P: Position, S: AsRef<[P]>, T: AsRef<[P]>> PartialOrd<Dense<P, T>> for Dense<P, S> {
    fn partial_cmp(&self, other: &Dense<P, T>) -> Option<Ordering> {
        match (self.leq(other), other.leq(self)) {
            (true, true) => Some(Ordering::Equal),
            (true, false) => Some(Ordering::Less),
            (false, true) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }

    fn le(&self, other: &Dense<P, T>) -> bool {
        self.leq(other)
    }

    fn ge(&self, other: &Dense<P, T>) -> bool {
        other.leq(self)
    }
}

/// Implements a symbol for every mix of values and references.
macro_rules! symbol {
    ($symbol:ident $call:ident $method:ident) => {
        symbol!($symbol $call $method, Dense<P, S>, Dense<P, T>);
        symbol!($symbol $call $method, Dense<P, S>, &Dense<P, T>);
        symbol!($symbol $call $method, &Dense<P, S>, Dense<P, T>);
        symbol!($symbol $call $method, &Dense<P, S>, &Dense<P, T>);
    };
    ($symbol:ident $call:ident $method:ident, $first:ty, $second:ty) => {
        impl<P: Position, S: AsRef<[P]>, T: AsRef<[P]>> $symbol<$second> for $first {
            type Output = Dense<P>;

            fn $call(self, other: $second) -> Dense<P> {
                self.$method(other.view())
            }
        }
    };
}

symbol!(BitOr bitor join);
symbol!(BitAnd bitand meet);
symbol!(Sub sub difference);
symbol!(BitXor bitxor symmetric_difference);

impl<P: Position, S: AsRef<[P]>> Not for &Dense<P, S> {
    type Output = DenseRef<'static, P>;

    fn not(self) -> Self::Output {
        self.pseudo_complement()
    }
}

impl<P: Position, S: AsRef<[P]>> Not for Dense<P, S> {
    type Output = DenseRef<'static, P>;

    fn not(self) -> Self::Output {
        self.pseudo_complement()
    }
}
