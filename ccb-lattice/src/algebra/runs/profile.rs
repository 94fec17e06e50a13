//! Antichains as piecewise linear functions of the position, and how two such functions are laid side by side.

use std::cmp::Ordering;
use std::iter;

use super::wide_run::{WideRun, is_finite, shift};
use crate::algebra::position::{ABOVE, BELOW};

/// A linear function of `x`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Line {
    /// This value, which may be infinite.
    Flat(i128),
    /// `x` plus this. In a profile, an interval starts at every `x` on a rising line and nowhere else.
    Rising(i128),
}

/// A line on the positions from `from` to `to`, which may be infinite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LineSegment {
    pub(crate) from: i128,
    pub(crate) to: i128,
    pub(crate) line: Line,
}

impl LineSegment {
    pub(crate) const fn is_inhabited(&self) -> bool {
        self.from <= self.to
    }

    /// The segment with `by` added to its values.
    pub(crate) const fn raised(self, by: i128) -> Self {
        let line = match self.line {
            Line::Flat(value) => Line::Flat(shift(value, by)),
            Line::Rising(offset) => Line::Rising(offset + by),
        };
        Self { line, ..self }
    }
}

impl From<WideRun> for LineSegment {
    fn from(run: WideRun) -> Self {
        Self { from: run.first, to: run.last, line: Line::Rising(run.extent) }
    }
}

/// `end(x)`: the right end of the first interval that starts at or after `x`, and +∞ if none does.
pub(crate) fn ends(runs: impl Iterator<Item = WideRun>) -> impl Iterator<Item = LineSegment> {
    profile(runs, |_, next| next.map_or(ABOVE, WideRun::first_right))
}

/// `reach(x)`: the right end of the last interval that starts at or before `x`, and `initial` if none does.
pub(crate) fn reaches(
    initial: i128,
    runs: impl Iterator<Item = WideRun>,
) -> impl Iterator<Item = LineSegment> {
    profile(runs, move |previous, _| previous.map_or(initial, WideRun::last_right))
}

/// A function on all integers that rises along each run, and is flat between two neighbors. `level` gives the flat
/// value, from the runs before and after.
fn profile(
    runs: impl Iterator<Item = WideRun>,
    level: impl Fn(Option<WideRun>, Option<WideRun>) -> i128,
) -> impl Iterator<Item = LineSegment> {
    let mut previous: Option<WideRun> = None;
    let with_gap_before = move |next: Option<WideRun>| {
        let gap = LineSegment {
            from: previous.map_or(BELOW, |run| run.last + 1),
            to: next.map_or(ABOVE, |run| run.first - 1),
            line: Line::Flat(level(previous, next)),
        };
        previous = next;
        Some(gap).filter(LineSegment::is_inhabited).into_iter().chain(next.map(LineSegment::from))
    };
    runs.map(Some).chain([None]).flat_map(with_gap_before)
}

/// Positions on which two functions are both linear.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Overlap {
    pub(crate) from: i128,
    pub(crate) to: i128,
    pub(crate) a: Line,
    pub(crate) b: Line,
}

/// Where both functions are defined, from left to right. There are fewer overlaps than pieces.
pub(crate) fn overlaps(
    mut a: impl Iterator<Item = LineSegment>,
    mut b: impl Iterator<Item = LineSegment>,
) -> impl Iterator<Item = Overlap> {
    let (mut next_a, mut next_b) = (a.next(), b.next());
    iter::from_fn(move || {
        loop {
            let (of_a, of_b) = (next_a?, next_b?);
            let (from, to) = (of_a.from.max(of_b.from), of_a.to.min(of_b.to));
            // As in a merge, the segment that stops first can overlap nothing further.
            if of_a.to == to {
                next_a = a.next();
            }
            if of_b.to == to {
                next_b = b.next();
            }
            if from <= to {
                return Some(Overlap { from, to, a: of_a.line, b: of_b.line });
            }
        }
    })
}

/// The overlaps, cut where the lines cross, each with how `a` compares to `b` all along it.
pub(crate) fn comparisons(
    a: impl Iterator<Item = LineSegment>,
    b: impl Iterator<Item = LineSegment>,
) -> impl Iterator<Item = (Overlap, Ordering)> {
    overlaps(a, b).flat_map(|overlap| {
        let part = |from: i128, to: i128, ordering| {
            let (from, to) = (from.max(overlap.from), to.min(overlap.to));
            (from <= to).then_some((Overlap { from, to, ..overlap }, ordering))
        };
        let whole = |ordering| [Some((overlap, ordering)), None, None];
        // A rising line meets a flat one at exactly one integer, so an overlap has at most three parts.
        let crossing = |at: i128, before: Ordering| {
            [
                part(BELOW, at - 1, before),
                part(at, at, Ordering::Equal),
                part(at + 1, ABOVE, before.reverse()),
            ]
        };
        let parts = match (overlap.a, overlap.b) {
            (Line::Rising(offset), Line::Flat(value)) if is_finite(value) => {
                crossing(value - offset, Ordering::Less)
            }
            (Line::Flat(value), Line::Rising(offset)) if is_finite(value) => {
                crossing(value - offset, Ordering::Greater)
            }
            // The lines are parallel, or one is infinite.
            (Line::Flat(a) | Line::Rising(a), Line::Flat(b) | Line::Rising(b)) => whole(a.cmp(&b)),
        };
        parts.into_iter().flatten()
    })
}

/// The pointwise minimum of two functions for `Less`, and their maximum for `Greater`.
pub(crate) fn envelope(
    a: impl Iterator<Item = LineSegment>,
    side: Ordering,
    b: impl Iterator<Item = LineSegment>,
) -> impl Iterator<Item = LineSegment> {
    comparisons(a, b).map(move |(Overlap { from, to, a, b }, ordering)| LineSegment {
        from,
        to,
        line: if ordering == side { a } else { b },
    })
}
