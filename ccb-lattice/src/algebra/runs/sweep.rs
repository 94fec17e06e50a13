//! The operators on runs of non-empty intervals. Each is one pass over two profiles.

use std::cmp::Ordering;

use super::profile::{Line, LineSegment, Overlap, comparisons, ends, envelope, overlaps, reaches};
use super::wide_run::{RunList, WideRun, shift};
use crate::algebra::position::{ABOVE, BELOW};

/// The minimal ones among the intervals from each `x` to a function of `x` that never falls.
pub(crate) fn minimal(pieces: impl Iterator<Item = LineSegment>) -> RunList {
    let mut runs = RunList::new();
    for LineSegment { from, to, line } in pieces {
        match line {
            // No interval starts here or later.
            Line::Flat(ABOVE) => {}
            // All these intervals end together, so only the one that starts last can be minimal.
            Line::Flat(right) => runs.push_minimal(WideRun::single(to, right)),
            Line::Rising(extent) => runs.push_minimal(WideRun { first: from, last: to, extent }),
        }
    }
    runs
}

pub(super) fn join(a: &RunList, b: &RunList) -> RunList {
    minimal(envelope(ends(a.iter()), Ordering::Less, ends(b.iter())))
}

pub(super) fn meet(a: &RunList, b: &RunList) -> RunList {
    minimal(envelope(ends(a.iter()), Ordering::Greater, ends(b.iter())))
}

/// The minimal spans of an interval of `a` and a later one of `b`, with at most `max_gap` positions between.
pub(super) fn follow(a: &RunList, max_gap: Option<u64>, b: &RunList) -> RunList {
    // A flat segment stops just before the next interval of `b`, so only its last `gap` positions are near enough to
    // that interval.
    let close_enough = ends(b.iter()).map(|piece| match (piece.line, max_gap) {
        (Line::Flat(_), Some(gap)) => {
            LineSegment { from: piece.from.max(shift(piece.to, 1 - i128::from(gap))), ..piece }
        }
        _ => piece,
    });
    // Each interval of `a` as a function from the position after it back to its left end. Where that is defined, `end`
    // of `b` gives the right end of the span, and shifting back gives its left end.
    let starts = a.iter().map(|run| LineSegment::from(backwards(run, 1, 0)));
    minimal(overlaps(starts, close_enough.filter(LineSegment::is_inhabited)).map(
        |Overlap { from, to, a, b }| {
            let (Line::Rising(back) | Line::Flat(back)) = a;
            let line = if let Line::Rising(extent) = b { Line::Rising(extent - back) } else { b };
            LineSegment { from: shift(from, back), to: shift(to, back), line }
        },
    ))
}

/// The run read from right to left: it maps the position `after` past each right end to the position `before` ahead of
/// the left end. Its extent is not positive, so it is a function and no set of intervals.
fn backwards(run: WideRun, after: i128, before: i128) -> WideRun {
    let forward = run.extent + after;
    WideRun { first: shift(run.first, forward), last: shift(run.last, forward), extent: -forward - before }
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
pub(crate) fn filter(a: &RunList, relation: Relation, keep: bool, b: &RunList) -> RunList {
    match relation {
        // `[l..r]` contains an interval of `b` exactly if `r ≥ end(l)`.
        Relation::Contains => select(a, ends(b.iter()), |ordering, _| ordering.is_ge() == keep),
        Relation::StrictlyContains => select(a, ends(b.iter()), |ordering, start_together| {
            (ordering.is_gt() || ordering.is_eq() && !start_together) == keep
        }),
        Relation::Equals => {
            select(a, ends(b.iter()), |ordering, start_together| (ordering.is_eq() && start_together) == keep)
        }
        // `[l..r]` lies in an interval of `b` exactly if `r ≤ reach(l)`.
        Relation::Inside => select(a, reaches(BELOW, b.iter()), |ordering, _| ordering.is_le() == keep),
        Relation::Reaches(margin) => {
            // Widen `b` by the margin. At `l` this gives the left end of its first interval that ends at or after `l`,
            // and `[l..r]` overlaps some interval exactly if `r` gets that far.
            let starts = ends(b.iter().map(|run| backwards(run, margin, margin)));
            select(a, starts, |ordering, _| ordering.is_ge() == keep)
        }
    }
}

/// Keeps the intervals of `a` that pass `keep`. It is told how an interval's right end compares to `profile` at its
/// left end, and whether the profile rises there, which means that an interval of the other operand starts there too.
fn select(
    a: &RunList,
    profile: impl Iterator<Item = LineSegment>,
    keep: impl Fn(Ordering, bool) -> bool,
) -> RunList {
    comparisons(a.iter().map(LineSegment::from), profile)
        .filter(|(overlap, ordering)| keep(*ordering, matches!(overlap.b, Line::Rising(_))))
        .map(|(Overlap { from, to, a: Line::Rising(extent) | Line::Flat(extent), .. }, _)| WideRun {
            first: from,
            last: to,
            extent,
        })
        .collect()
}

/// Whether every interval of `a` contains one of `b`.
pub(super) fn leq(a: &RunList, b: &RunList) -> bool {
    comparisons(a.iter().map(LineSegment::from), ends(b.iter())).all(|(_, ordering)| ordering.is_ge())
}
