//! Plain lists of intervals, which may nest, for the operators that the kernels cannot serve.

use std::cmp::Reverse;

use super::{Dense, DenseRef, Interrupt};
use crate::algebra::interval::Interval;
use crate::algebra::position::{Position, Wide};

/// An interval, with the index of the operand that has it. They sort by their left ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct OperandInterval<P> {
    pub(super) left: P,
    pub(super) right: P,
    pub(super) operand: usize,
}

impl<P: Position> OperandInterval<P> {
    pub(super) fn new(operand: usize, interval: Interval<P>) -> Self {
        Self { left: interval.left(), right: interval.right(), operand }
    }
}

/// Writes the minimal ones of `spans` to `out`.
pub(super) fn minimize<P: Position>(
    spans: &mut Vec<Interval<P>>,
    interrupt: &mut Interrupt,
    out: &mut Dense<P>,
) {
    // In this order, a span contains an earlier one exactly if it does not start after the last that was kept.
    interrupt.sort_by_key(spans, |span| (span.right(), Reverse(span.left())));
    out.clear();
    for &span in &*spans {
        if out.lefts.last().is_none_or(|&left| left < span.left()) {
            out.append(span);
        }
    }
}

/// Lists the distinct intervals of the `alternatives` by their left ends, the shorter first.
pub(super) fn list_by_left_end<P: Position>(
    alternatives: &[DenseRef<'_, P>],
    interrupt: &mut Interrupt,
    list: &mut Vec<Interval<P>>,
) {
    list.clear();
    list.extend(alternatives.iter().flat_map(Dense::intervals));
    interrupt.sort_by_key(list, |interval| (interval.left(), interval.right()));
    list.dedup();
}

/// Those of `intervals`, which are sorted by their left ends, that start at `left`.
pub(super) fn starting_at<P: Position>(intervals: &[Interval<P>], left: i128) -> &[Interval<P>] {
    let rest = &intervals[intervals.partition_point(|interval| interval.left().wide() < left)..];
    &rest[..super::gallop(rest, 0, |interval| interval.left().wide() == left)]
}
