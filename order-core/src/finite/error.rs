use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

use super::MAX_ELEMENTS;
use crate::laws::Violation;

/// Why a [`FinitePoset`](super::FinitePoset) could not be built.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BuildError<T> {
    /// Each of these elements has an edge to the next, and the last has one to the first.
    Cycle(Vec<T>),
    /// This element was listed twice.
    Duplicate(T),
    /// An edge has this end, which is not among the elements.
    UnknownElement(T),
    /// The relation is not reflexive, antisymmetric and transitive.
    NotAnOrder(Violation<T>),
    /// There are more than [`MAX_ELEMENTS`] elements.
    TooLarge,
}

impl<T: fmt::Debug> fmt::Display for BuildError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cycle(cycle) => {
                f.write_str("the edges form a cycle: ")?;
                cycle.iter().try_for_each(|element| write!(f, "{element:?} → "))?;
                cycle.iter().take(1).try_for_each(|first| write!(f, "{first:?}"))
            }
            Self::Duplicate(element) => write!(f, "{element:?} is listed twice"),
            Self::UnknownElement(element) => write!(f, "an edge names {element:?}, which is not an element"),
            Self::NotAnOrder(violation) => write!(f, "not a partial order: {violation}"),
            Self::TooLarge => write!(f, "a finite poset can have at most {MAX_ELEMENTS} elements"),
        }
    }
}

impl<T: fmt::Debug> Error for BuildError<T> {}

/// Why a poset is not a [`FiniteLattice`](super::FiniteLattice).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NotALattice<T> {
    /// It has no elements, so no top and no bottom.
    Empty,
    /// These two have no least upper bound.
    NoJoin(T, T),
    /// These two have no greatest lower bound.
    NoMeet(T, T),
}

impl<T: fmt::Debug> fmt::Display for NotALattice<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("not a lattice: there are no elements"),
            Self::NoJoin(a, b) => write!(f, "not a lattice: {a:?} and {b:?} have no join"),
            Self::NoMeet(a, b) => write!(f, "not a lattice: {a:?} and {b:?} have no meet"),
        }
    }
}

impl<T: fmt::Debug> Error for NotALattice<T> {}

/// A count or a value of the Möbius function needs more than 128 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Overflow;

impl fmt::Display for Overflow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the number does not fit in 128 bits")
    }
}

impl Error for Overflow {}
