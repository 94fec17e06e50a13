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
    /// The miss of a join of two operands that both missed: the earlier of their bounds.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CursorError {
    /// An interval does not start and end after the one before it.
    #[error("interval {index} of a cursor does not start and end after the one before it")]
    OutOfOrder {
        /// Which interval, from 0.
        index: u64,
    },
    /// There are too many intervals to write out.
    #[error("a cursor has too many intervals to write out: the limit is {limit}")]
    TooLarge {
        /// The most that are allowed.
        limit: usize,
    },
}
