use core::fmt;

/// Why some values were refused. Indices count the values as they were given, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// A value is outside the poset: a NaN, a point of the wrong dimension, an unknown node.
    #[non_exhaustive]
    NotAnElement {
        /// Which value.
        index: usize,
    },
    /// Values that should form an antichain do not.
    #[non_exhaustive]
    Comparable {
        /// A value that is below or equal to the one at `upper`.
        lower: usize,
        /// A value that is above or equal to the one at `lower`.
        upper: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAnElement { index } => {
                write!(f, "the value at index {index} is not an element of the poset")
            }
            Self::Comparable { lower, upper } => {
                write!(
                    f,
                    "not an antichain: the value at index {lower} is below or equal to the one at index {upper}"
                )
            }
        }
    }
}

impl core::error::Error for Error {}

/// For the methods that have a `try_` twin.
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
