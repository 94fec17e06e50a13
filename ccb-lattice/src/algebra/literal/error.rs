//! Why a text is not a literal.

use std::fmt;

use crate::algebra::interval::ReversedInterval;
use crate::algebra::runs::RunsError;

/// A fault in a literal, and its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind} (at byte {offset})")]
pub struct LiteralError {
    pub(super) offset: usize,
    pub(super) kind: LiteralErrorKind,
}

impl LiteralError {
    /// Where the fault starts, in bytes from the start of the text.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// What the fault is. It displays without the place.
    pub fn kind(&self) -> &LiteralErrorKind {
        &self.kind
    }
}

/// The faults that a literal can have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LiteralErrorKind {
    /// The syntax is wrong. The text says, for people, what could stand here.
    Expected(&'static str),
    /// A number is beyond the position type.
    OutOfRange {
        /// The least position.
        min: i128,
        /// The greatest position.
        max: i128,
    },
    /// An interval ends before it starts.
    ReversedInterval(ReversedInterval),
    /// A domain ends more than one position before it starts.
    ReversedDomain,
    /// An infinite interval stands outside a critical set, or in a run.
    InfiniteInterval,
    /// The empty interval stands where one with positions is needed.
    EmptyInterval,
    /// A run is malformed, or the type cannot hold the value.
    Value(RunsError),
}

impl fmt::Display for LiteralErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Expected(what) => write!(f, "expected {what}"),
            Self::OutOfRange { min, max } => write!(f, "a position must be from {min} to {max}"),
            Self::ReversedInterval(error) => error.fmt(f),
            Self::ReversedDomain => {
                f.write_str("the domain ends before it starts (the empty domain is 1..0)")
            }
            Self::InfiniteInterval => {
                f.write_str("an infinite interval can stand only in a critical set, and not in a run")
            }
            Self::EmptyInterval => f.write_str("the interval here cannot be empty"),
            Self::Value(error) => error.fmt(f),
        }
    }
}
