//! The operators that depend on where the document ends. They write dense results straight into a reused buffer,
//! where their general forms on runs would allocate.

use std::ops::Range;

use crate::Runs;
use crate::dense::{Dense, DenseRef, Shape};
use crate::interval::Interval;
use crate::kernel::{Seek, Seeker};

/// A run that lies in a document.
struct Stretch {
    lefts: Range<u32>,
    extent: u32,
}

fn stretches(constant: &Runs<i64>, words: u32) -> impl Iterator<Item = Stretch> {
    let inside = constant.strides.iter().filter_map(move |stride| stride.within(0, i128::from(words) - 1));
    // Inside the document, every number fits.
    inside.map(|stride| Stretch {
        lefts: stride.first as u32..stride.last as u32 + 1,
        extent: stride.extent as u32,
    })
}

/// How many intervals [`expand`] writes.
pub(super) fn expanded_size(constant: &Runs<i64>, words: u32) -> usize {
    stretches(constant, words).map(|stretch| stretch.lefts.len()).sum()
}

/// The intervals of `constant` that lie in the document.
pub(super) fn expand(constant: &Runs<i64>, words: u32, out: &mut Dense<u32>) {
    let is_points = stretches(constant, words).all(|stretch| stretch.extent == 0);
    out.reset(if constant.is_top() {
        Shape::Top
    } else if is_points {
        Shape::Points
    } else {
        Shape::Wide
    });
    for Stretch { lefts, extent } in stretches(constant, words) {
        if !is_points {
            out.rights.extend(lefts.start + extent..lefts.end + extent);
        }
        out.lefts.extend(lefts);
    }
}

/// `a → b`: the minimal intervals that lie in none of those critical intervals of `b` that hold an interval of `a`.
pub(super) fn implies(a: DenseRef<'_, u32>, b: DenseRef<'_, u32>, words: u32, out: &mut Dense<u32>) {
    if a.is_top() || b.is_top() {
        return out.assign(b);
    }
    out.clear();
    let points =
        |range: Range<u32>, out: &mut Dense<u32>| range.for_each(|at| out.append(Interval::point(at)));
    let Some(last) = words.checked_sub(1) else { return out.reset(Shape::Top) };
    let (a, b) = (a.clip(Interval::of(0, last)), b.clip(Interval::of(0, last)));
    let mut seeker = Seeker::new(a.size(), b.size());
    let mut previous_end = None;
    let starts = std::iter::once(0).chain(b.lefts.iter().map(|left| left + 1));
    for critical in starts.zip(b.rights.iter().chain([&words])).map(|(start, &end)| start..end) {
        if a.rights
            .get(seeker.count(|index| a.lefts[index] < critical.start))
            .is_some_and(|&right| right < critical.end)
        {
            match previous_end.replace(critical.end) {
                Some(end) if critical.start <= end => out.append(Interval::of(critical.start - 1, end)),
                end => points(end.unwrap_or(0)..critical.start, out),
            }
        }
    }
    match previous_end {
        Some(end) => points(end..words, out),
        None => out.reset(Shape::Top),
    }
}
