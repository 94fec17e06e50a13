//! Cuts a matching document into the segments that passages are made of, and scores them.

use super::model::{DocumentMatch, atoms_in, positions_in};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Limits, RunError};

/// A longer sentence is divided evenly, and so is a text whose sentences are not known.
const MAX_SEGMENT_WORDS: u32 = 50;

/// A segment that is further than this from all that matches is no context of it.
const MAX_CONTEXT_WORDS: u32 = 100;

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub(super) interval: Interval<u32>,
    pub(super) score: f64,
    has_match: bool,
}

/// The segments that may be shown within `budget` words, from left to right. The document has at least `length` words.
pub(super) fn segments(
    matched: &DocumentMatch,
    sentences: &[Interval<u32>],
    length: u32,
    budget: usize,
    limits: &Limits,
) -> Result<Vec<Segment>, RunError> {
    let mut segments = Vec::new();
    for (step, ends) in boundaries(&matched.atoms, sentences, length).windows(2).enumerate() {
        limits.check_at_step(step)?;
        let whole = Interval::of(ends[0], ends[1] - 1);
        let surroundings = Interval::of(
            whole.left().saturating_sub(MAX_CONTEXT_WORDS),
            whole.right().saturating_add(MAX_CONTEXT_WORDS),
        );
        if atoms_in(&matched.atoms, surroundings).is_empty() {
            continue;
        }
        let atoms = atoms_in(&matched.atoms, whole);
        let fits = atoms.is_empty() || whole.width() <= budget as u128;
        if let Some(interval) =
            if fits { Some(whole) } else { best_part(whole, budget, atoms, &matched.highlights) }
        {
            segments.push(Segment { interval, score: matched.score(whole), has_match: !atoms.is_empty() });
        }
    }
    subordinate_context(&mut segments);
    Ok(segments)
}

/// The first position of each segment, and then the end of the last. None lies inside an atom.
fn boundaries(atoms: &[Interval<u32>], sentences: &[Interval<u32>], length: u32) -> Vec<u32> {
    let after = |interval: &Interval<u32>| interval.right().saturating_add(1);
    let atom_across =
        |boundary: u32| atoms_in(atoms, boundary.into()).first().filter(|atom| atom.left() < boundary);
    let end = atoms.last().into_iter().chain(sentences.last()).map(after).fold(length, u32::max);
    let sentence_ends = sentences.iter().flat_map(|sentence| [sentence.left(), after(sentence)]);
    let (mut boundaries, mut start) = (vec![0], 0);
    for next in sentence_ends.chain([end]) {
        if next <= start || atom_across(next).is_some() {
            continue;
        }
        let (words, parts) = (u64::from(next - start), u64::from((next - start).div_ceil(MAX_SEGMENT_WORDS)));
        for even in (1..=parts).map(|part| start + (words * part / parts) as u32) {
            boundaries.push(atom_across(even).map_or(even, after));
        }
        start = next;
    }
    boundaries.dedup();
    boundaries
}

/// Ranks a segment without a match below the neighbour that joins it to one, so that it is never shown alone. Drops it
/// if there is no such neighbour.
fn subordinate_context(segments: &mut Vec<Segment>) {
    fn joined_scores<'a>(segments: impl Iterator<Item = &'a Segment>) -> Vec<Option<f64>> {
        let mut last: Option<Segment> = None;
        let joined = segments.map(|&segment| {
            let neighbour = last.filter(|last| are_neighbours(last.interval, segment.interval));
            last = match neighbour {
                _ if segment.has_match => Some(segment),
                Some(neighbour) => {
                    Some(Segment { score: segment.score.min(neighbour.score.next_down()), ..segment })
                }
                None => None,
            };
            last.map(|last| last.score).filter(|&score| segment.has_match || score > 0.0)
        });
        joined.collect()
    }
    let (from_left, from_right) = (joined_scores(segments.iter()), joined_scores(segments.iter().rev()));
    let mut scores = from_left.into_iter().zip(from_right.into_iter().rev());
    segments.retain_mut(|segment| {
        let best = scores.next().and_then(|(left, right)| left.into_iter().chain(right).reduce(f64::max));
        best.map(|score| segment.score = score).is_some()
    });
}

/// Whether one of two disjoint intervals starts right after the other.
pub(super) fn are_neighbours(one: Interval<u32>, other: Interval<u32>) -> bool {
    one.span(other).width() == one.width() + other.width()
}

/// The first part of `whole` that has at most `room` words, whole atoms, and the most highlights. `None` if no atom fits.
pub(super) fn best_part(
    whole: Interval<u32>,
    room: usize,
    atoms: &[Interval<u32>],
    highlights: &[u32],
) -> Option<Interval<u32>> {
    let extent = u32::try_from(room.checked_sub(1)?).unwrap_or(u32::MAX).min(whole.right() - whole.left());
    let parts = atoms.iter().filter(|atom| atom.width() <= room as u128).filter_map(|atom| {
        let right = atom.right().max(whole.left() + extent);
        without_cut_atoms(Interval::of(right - extent, right), atoms)
    });
    parts.min_by_key(|&part| std::cmp::Reverse(positions_in(highlights, part).len()))
}

/// What is left of `part` without the atoms that lie across its ends.
pub(super) fn without_cut_atoms(part: Interval<u32>, atoms: &[Interval<u32>]) -> Option<Interval<u32>> {
    let touched = atoms_in(atoms, part);
    let left = match touched.first() {
        Some(first) if first.left() < part.left() => first.right().checked_add(1)?,
        _ => part.left(),
    };
    let right = match touched.last() {
        Some(last) if last.right() > part.right() => last.left().checked_sub(1)?,
        _ => part.right(),
    };
    Interval::new(left, right).ok()
}
