//! The operators on runs of non-empty intervals. Each is one pass over two profiles.

use std::cmp::Ordering;

use super::profile::{Line, LineSegment, Overlap, comparisons, ends, envelope, overlaps, reaches};
use super::stride::{Stride, Strides, shift};
use crate::algebra::position::{ABOVE, BELOW};

/// The minimal ones among the intervals from each `x` to a function of `x` that never falls.
pub(crate) fn minimal(pieces: impl Iterator<Item = LineSegment>) -> Strides {
    let mut strides = Strides::new();
    for LineSegment { from, to, line } in pieces {
        match line {
            Line::Flat(ABOVE) => {}
            Line::Flat(right) => strides.push_minimal(Stride::single(to, right)),
            Line::Rising(extent) => strides.push_minimal(Stride { first: from, last: to, extent }),
        }
    }
    strides
}

pub(super) fn join(a: &Strides, b: &Strides) -> Strides {
    minimal(envelope(ends(a.iter()), Ordering::Less, ends(b.iter())))
}

pub(super) fn meet(a: &Strides, b: &Strides) -> Strides {
    minimal(envelope(ends(a.iter()), Ordering::Greater, ends(b.iter())))
}

/// The minimal spans of an interval of `a` and a later one of `b`, with at most `max_gap` positions between.
pub(super) fn follow(a: &Strides, max_gap: Option<u64>, b: &Strides) -> Strides {
    let close_enough = ends(b.iter()).map(|piece| match (piece.line, max_gap) {
        (Line::Flat(_), Some(gap)) => {
            LineSegment { from: piece.from.max(shift(piece.to, 1 - i128::from(gap))), ..piece }
        }
        _ => piece,
    });
    // From the position after each interval of `a` back to its left end.
    let starts = a.iter().map(|stride| LineSegment::from(backwards(stride, 1, 0)));
    minimal(overlaps(starts, close_enough.filter(LineSegment::is_inhabited)).map(
        |Overlap { from, to, a, b }| {
            let (Line::Rising(back) | Line::Flat(back)) = a;
            let line = if let Line::Rising(extent) = b { Line::Rising(extent - back) } else { b };
            LineSegment { from: shift(from, back), to: shift(to, back), line }
        },
    ))
}

/// The run that leads from `after` past each right end to `before` ahead of the left end.
fn backwards(stride: Stride, after: i128, before: i128) -> Stride {
    let forward = stride.extent + after;
    Stride {
        first: shift(stride.first, forward),
        last: shift(stride.last, forward),
        extent: -forward - before,
    }
}

/// How an interval may stand to another.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Relation {
    Contains,
    StrictlyContains,
    Equals,
    Inside,
    /// They overlap once one is widened by this much on both sides.
    Reaches(i128),
}

/// The intervals of `a` that are so related to some interval of `b`, or, unless `keep`, to none.
pub(crate) fn filter(a: &Strides, relation: Relation, keep: bool, b: &Strides) -> Strides {
    match relation {
        Relation::Contains => select(a, ends(b.iter()), |ordering, _| ordering.is_ge() == keep),
        Relation::StrictlyContains => select(a, ends(b.iter()), |ordering, start_together| {
            (ordering.is_gt() || ordering.is_eq() && !start_together) == keep
        }),
        Relation::Equals => {
            select(a, ends(b.iter()), |ordering, start_together| (ordering.is_eq() && start_together) == keep)
        }
        Relation::Inside => select(a, reaches(BELOW, b.iter()), |ordering, _| ordering.is_le() == keep),
        Relation::Reaches(margin) => {
            let starts = ends(b.iter().map(|stride| backwards(stride, margin, margin)));
            select(a, starts, |ordering, _| ordering.is_ge() == keep)
        }
    }
}

/// Keeps an interval by how its right end compares to `profile` at its left end, and whether that rises there.
fn select(
    a: &Strides,
    profile: impl Iterator<Item = LineSegment>,
    keep: impl Fn(Ordering, bool) -> bool,
) -> Strides {
    comparisons(a.iter().map(LineSegment::from), profile)
        .filter(|(overlap, ordering)| keep(*ordering, matches!(overlap.b, Line::Rising(_))))
        .map(|(Overlap { from, to, a: Line::Rising(extent) | Line::Flat(extent), .. }, _)| Stride {
            first: from,
            last: to,
            extent,
        })
        .collect()
}

/// Whether every interval of `a` contains one of `b`.
pub(super) fn leq(a: &Strides, b: &Strides) -> bool {
    comparisons(a.iter().map(LineSegment::from), ends(b.iter())).all(|(_, ordering)| ordering.is_ge())
}
