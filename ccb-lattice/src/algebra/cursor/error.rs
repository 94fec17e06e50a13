//! Why a cursor gives no interval, or no antichain.

use std::fmt;

use crate::algebra::position::Position;

/// Why [`Cursor::seek_within`](super::Cursor::seek_within) found no interval in its window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Miss<P> {
    /// The next interval, if there is one, ends at or after this position, which is past the window.
    Later(P),
    /// No interval is left.
    End,
}

impl<P: Position> Miss<P> {
    /// What is known of two operands together.
    #[inline]
    pub(super) fn earlier(self, other: Self) -> Self {
        match (self, other) {
            (Self::Later(a), Self::Later(b)) => Self::Later(a.min(b)),
            (Self::End, miss) | (miss, Self::End) => miss,
        }
    }
}

impl<P: Position> fmt::Display for Miss<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Later(position) => write!(f, "no further interval ends before {position}"),
            Self::End => f.write_str("no interval is left"),
        }
    }
}

impl<P: Position> std::error::Error for Miss<P> {}

/// Why the intervals of a cursor do not make a [`Dense`](crate::Dense) antichain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CursorError {
    /// An interval does not start and end after the one before it.
    OutOfOrder {
        /// Which interval, from 0.
        index: u64,
    },
    /// There are too many intervals to write out.
    TooLarge {
        /// The most that are allowed.
        limit: usize,
    },
}

impl fmt::Display for CursorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfOrder { index } => {
                write!(f, "interval {index} of a cursor does not start and end after the one before it")
            }
            Self::TooLarge { limit } => {
                write!(f, "a cursor has too many intervals to write out: the limit is {limit}")
            }
        }
    }
}

impl std::error::Error for CursorError {}
