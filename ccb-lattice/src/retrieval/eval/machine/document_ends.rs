//! The operators that depend on where the document ends. They write dense results straight into a reused buffer,
//! where their general forms on runs would allocate.

use std::ops::Range;

use super::scope::Vicinity;
use crate::algebra::dense::{Dense, DenseRef, Shape};
use crate::algebra::interval::Interval;
use crate::algebra::kernel::{Seek, Seeker};
use crate::algebra::runs::Runs;

/// The positions of a document in its batch.
pub(super) struct DocumentRange<'a> {
    pub(super) start: u32,
    pub(super) words: u32,
    /// The width of the step's scope: no wider interval can be part of a witness.
    pub(super) width: u64,
    /// Where in the document the result matters, if not everywhere.
    pub(super) vicinity: Option<Vicinity<'a>>,
}

impl DocumentRange<'_> {
    /// A placeholder for an action that does not depend on the document.
    pub(super) const NONE: Self = Self { start: 0, words: 0, width: u64::MAX, vicinity: None };

    pub(super) fn span(&self) -> Option<Interval<u32>> {
        Some(Interval::of(self.start, self.start + self.words.checked_sub(1)?))
    }

    /// Calls `visit` with the runs of `constant` that lie in the document, as far as the vicinity needs them.
    fn for_each_run(&self, constant: &Runs<i64>, mut visit: impl FnMut(ConstantRun)) {
        let start = i128::from(self.start);
        for run in constant.runs.iter() {
            let Some(run) = run.within(0, i128::from(self.words) - 1) else { continue };
            // Inside the document, every number fits.
            let mut lefts = (start + run.first) as u32..(start + run.last) as u32 + 1;
            let extent = run.extent as u32;
            let Some(Vicinity { anchors, reach, .. }) = self.vicinity else {
                visit(ConstantRun { lefts, extent });
                continue;
            };
            // Write only the intervals within reach of an anchor. `lefts.start` moves past those that are written, so
            // anchors that lie close together give no interval twice.
            let reach = u32::try_from(reach).unwrap_or(u32::MAX).saturating_add(1);
            let first = anchors.rights.partition_point(|right| right.saturating_add(reach) < lefts.start);
            for anchor in anchors.slice(first..anchors.size()) {
                let from = lefts.start.max(anchor.left().saturating_sub(reach).saturating_sub(extent));
                if from >= lefts.end {
                    break;
                }
                lefts.start = lefts.end.min(anchor.right().saturating_add(reach).saturating_add(1));
                visit(ConstantRun { lefts: from..lefts.start, extent });
            }
        }
    }
}

/// The intervals `[left..left + extent]` for each of `lefts`, all of which lie in one document.
struct ConstantRun {
    lefts: Range<u32>,
    extent: u32,
}

fn is_points(constant: &Runs<i64>) -> bool {
    constant.runs.iter().all(|run| run.extent == 0)
}

fn expanded_size(constant: &Runs<i64>, document: &DocumentRange<'_>) -> usize {
    let mut size = 0;
    document.for_each_run(constant, |run| size += run.lefts.len());
    size
}

/// The bytes that [`expand`] writes.
pub(super) fn expanded_bytes(constant: &Runs<i64>, document: &DocumentRange<'_>) -> usize {
    let ends = if is_points(constant) { 1 } else { 2 };
    expanded_size(constant, document).saturating_mul(ends * size_of::<u32>())
}

/// The intervals of `constant` that lie in the document.
pub(super) fn expand(constant: &Runs<i64>, document: &DocumentRange<'_>, out: &mut Dense<u32>) {
    if constant.is_top() {
        return out.reset(Shape::Top);
    }
    let (is_points, size) = (is_points(constant), expanded_size(constant, document));
    out.reset(if is_points { Shape::Points } else { Shape::Wide });
    out.lefts.reserve_exact(size);
    out.rights.reserve_exact(if is_points { 0 } else { size });
    document.for_each_run(constant, |ConstantRun { lefts, extent }| {
        if !is_points {
            out.rights.extend(lefts.start + extent..lefts.end + extent);
        }
        out.lefts.extend(lefts);
    });
}

/// Writes `a → b`: the minimal intervals that lie in none of those critical intervals of `b` that hold an interval of
/// `a`. A critical interval of `b` is a maximal one that contains no interval of `b`.
pub(super) fn implies(
    a: DenseRef<'_, u32>,
    b: DenseRef<'_, u32>,
    document: &DocumentRange<'_>,
    out: &mut Dense<u32>,
) {
    if a.is_top() || b.is_top() {
        return out.assign(b);
    }
    out.clear();
    let points =
        |range: Range<u32>, out: &mut Dense<u32>| range.for_each(|at| out.append(Interval::point(at)));
    let Some(span) = document.span() else { return out.reset(Shape::Top) };
    let (first, past) = (span.left(), span.right() + 1);
    let mut seeker = Seeker::new(a.size(), b.size());
    let mut previous_end = None;
    // A critical interval starts just after the left end of one interval of `b`, and stops just before the right end of
    // the next. The first and the last reach the ends of the document.
    let starts = std::iter::once(first).chain(b.lefts.iter().map(|left| left + 1));
    for critical in starts.zip(b.rights.iter().chain([&past])).map(|(start, &end)| start..end) {
        // Of the intervals of `a` that start in it or later, the first also ends first, so no other need be tested.
        if a.rights
            .get(seeker.count(|index| a.lefts[index] < critical.start))
            .is_some_and(|&right| right < critical.end)
        {
            // If it overlaps or touches the previous one that was kept, the minimal interval in neither sticks out of
            // both by one position. Otherwise each position between the two is one.
            match previous_end.replace(critical.end) {
                Some(end) if critical.start <= end => out.append(Interval::of(critical.start - 1, end)),
                end => points(end.unwrap_or(first)..critical.start, out),
            }
        }
    }
    match previous_end {
        Some(end) => points(end..past, out),
        None => out.reset(Shape::Top),
    }
}
