//! Lazy antichains: operators that read their operands from left to right, and only as far as they must.
//!
//! Use a [`Cursor`] for streams, for postings that can skip, and to stop at the first match. Where all of a result
//! is needed and the operands are in memory, the [`Dense`](crate::Dense) operators are faster.
//!
//! | To | Use |
//! |---|---|
//! | Read an antichain | [`Dense::cursor`](crate::Dense::cursor), [`Runs::cursor`](crate::Runs::cursor), [`from_iter`], or your own [`Cursor`] |
//! | Combine cursors | The methods of [`Cursor`], [`join_all`], [`meet_all`] |
//! | Build a tree at run time | [`Cursor::boxed`] |
//! | Get the answer | [`Cursor::has_match`], [`Cursor::intervals`], [`Cursor::into_dense`] |
//!
//! No operator allocates once it is built.
//!
//! ```
//! use ccb_lattice::cursor::{self, Cursor};
//!
//! // Two endless streams: where is a multiple of 7 right before a square?
//! let sevens = cursor::from_iter((1u64..).map(|n| 7 * n));
//! let squares = cursor::from_iter((1u64..).map(|n| n * n));
//! let mut matches = sevens.block(squares).intervals();
//! assert_eq!(matches.next().unwrap().to_string(), "[35..36]");
//! matches.seek(1000);
//! assert_eq!(matches.next().unwrap().to_string(), "[1155..1156]");
//! ```

mod binary;
mod error;
mod filter;
mod nary;
mod sources;
mod stepper;
mod traits;

pub use binary::Binary;
pub use error::{CursorError, Miss};
pub use filter::MaxWidth;
pub use nary::{JoinAll, MeetAll, join_all, meet_all};
pub use sources::{DenseCursor, FromIter, RunsCursor, from_iter};
pub use stepper::Stepper;
pub use traits::{BoxedCursor, Cursor};

use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

/// What a bounded search gives.
type Found<P> = Result<Interval<P>, Miss<P>>;

/// The next position. Nothing starts past the last one.
#[inline]
fn after<P: Position>(position: P) -> Result<P, Miss<P>> {
    position.checked_add(&P::one()).ok_or(Miss::End)
}

/// The window from `position` to the end of the type.
#[inline]
fn onward<P: Position>(position: P) -> Interval<P> {
    Interval::of(position, P::max_value())
}

/// `interval`, if it ends by `limit`.
#[inline]
fn ending_by<P: Position>(interval: Interval<P>, limit: P) -> Found<P> {
    if interval.right() <= limit { Ok(interval) } else { Err(Miss::Later(interval.right())) }
}
