//! The positions over which a lattice is taken.

use crate::algebra::extended::ExtendedInterval;
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

/// The base set of a lattice: a stretch of integers that is empty, finite, endless on one side, or all of them.
///
/// An endless side goes on past the end of the position type. The default is all integers.
///
/// ```
/// use ccb_lattice::{Domain, Interval};
///
/// let document = Domain::with_len(4u32);
/// assert_eq!(document, Domain::from(Interval::new(0, 3)?));
/// assert_eq!(document.to_string(), "0..3");
/// assert_eq!("5..".parse(), Ok(Domain::starting_at(5i64)));
/// # Ok::<(), ccb_lattice::ReversedInterval>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Domain<P>(ExtendedInterval<P>);

impl<P: Position> Domain<P> {
    /// All integers.
    pub const ALL: Self = Self(ExtendedInterval::All);

    /// No position. The lattice over it has bottom and top alone.
    pub const EMPTY: Self = Self(ExtendedInterval::Empty);

    /// The positions from 0 up to `len`, which is left out: the domain of E<sub>len</sub>.
    ///
    /// Like the range `0..len`, it is empty unless `len` is positive.
    pub fn with_len(len: P) -> Self {
        if len > P::zero() { Interval::of(P::zero(), len - P::one()).into() } else { Self::EMPTY }
    }

    /// `first` and all integers after it.
    pub const fn starting_at(first: P) -> Self {
        Self(ExtendedInterval::StartingAt(first))
    }

    /// `last` and all integers before it.
    pub const fn ending_at(last: P) -> Self {
        Self(ExtendedInterval::EndingAt(last))
    }

    /// The least position, if there is one.
    pub fn first(self) -> Option<P> {
        self.0.left()
    }

    /// The greatest position, if there is one.
    pub fn last(self) -> Option<P> {
        self.0.right()
    }

    /// The number of positions, unless the domain is endless.
    pub fn cardinality(self) -> Option<u128> {
        match self.0 {
            ExtendedInterval::Empty => Some(0),
            ExtendedInterval::Finite(interval) => Some(interval.width()),
            _ => None,
        }
    }

    /// Whether every position of `interval` is in the domain.
    pub fn contains(self, interval: impl Into<ExtendedInterval<P>>) -> bool {
        self.0.contains(interval)
    }

    /// The part of the domain that the position type can name, unless the domain is empty.
    pub(crate) fn representable(self) -> Option<Interval<P>> {
        (self != Self::EMPTY).then(|| {
            Interval::of(self.first().unwrap_or(P::min_value()), self.last().unwrap_or(P::max_value()))
        })
    }

    /// Both ends, perhaps infinite, unless the domain is empty.
    pub(crate) fn bounds(self) -> Option<(i128, i128)> {
        self.0.bounds()
    }
}

impl<P: Position> Default for Domain<P> {
    fn default() -> Self {
        Self::ALL
    }
}

impl<P: Position> From<Interval<P>> for Domain<P> {
    fn from(interval: Interval<P>) -> Self {
        Self(interval.into())
    }
}

/// `None` is the empty domain.
impl<P: Position> From<Option<Interval<P>>> for Domain<P> {
    fn from(interval: Option<Interval<P>>) -> Self {
        Self(interval.into())
    }
}

impl<P: Position> From<ExtendedInterval<P>> for Domain<P> {
    fn from(interval: ExtendedInterval<P>) -> Self {
        Self(interval)
    }
}

impl<P: Position> From<Domain<P>> for ExtendedInterval<P> {
    fn from(domain: Domain<P>) -> Self {
        domain.0
    }
}
