//! The arrays of a dense antichain, the sweeps over them, and the choice between their portable and vector forms.
//!
//! A kernel's operands hold at least one non-empty interval each, except for `union`, and it overwrites `out`.
//! They come by reference: on short documents, copying them from call to call costs as much as the sweep.
//!
//! Since no interval of an antichain contains another, its left ends and its right ends both increase. Most kernels
//! rest on that: among the intervals that start at or after a position, the first also ends first. So one search finds
//! the only partner that need be tested, and the searches for successive intervals only move forward.

mod backend;
mod buffer;
mod portable;
pub(crate) mod postings;
mod search;
mod value;
#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused, reason = "with no instruction set, nothing reaches the vector kernels")
)]
#[allow(unsafe_code, reason = "vector loads and stores; each use gives its grounds")]
mod vector;

pub use backend::Backend;
pub(crate) use search::{Seek, Seeker};
pub(crate) use value::Shape;
pub use value::{Dense, DenseRef, Intervals};

/// Up to this many intervals, one bisection each costs less than setting up a sweep.
const FEW: usize = 4;

/// Up to this many intervals, fitting the kernel to the sizes saves less than its mispredicted branch costs.
const SHORT: usize = 48;

/// What a filter asks of an interval of the first operand and one of the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Criterion {
    Contains,
    StrictlyContains,
    Equals,
    Inside,
    /// It would overlap the other if it were this many positions wider on both sides.
    Reaches(u64),
}

/// Keeps the intervals that meet the criterion with some interval of the second operand, or those that do with none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Filter {
    pub(crate) criterion: Criterion,
    pub(crate) keep: bool,
}

impl Filter {
    pub(crate) const fn some(criterion: Criterion) -> Self {
        Self { criterion, keep: true }
    }

    pub(crate) const fn none(criterion: Criterion) -> Self {
        Self { criterion, keep: false }
    }
}

/// How an index gives the positions of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Absolute,
    /// The first position, and then the distance of each from the one before.
    Deltas,
}

/// What packing found out about the positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Packing {
    /// The bitwise OR of all positions, which is an upper bound on them.
    pub(crate) bits: u32,
    /// Whether the packed positions strictly increase.
    pub(crate) increases: bool,
}
