//! Positions and regions that are made of the positions of several terms.

use super::Fault;
use super::format::Damaged;
use super::word::WordCursor;
use crate::algebra::dense::Dense;
use crate::algebra::interval::Interval;
use crate::retrieval::source::{BlockCursor, Occurrences};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Combination {
    /// The positions that all terms share.
    Shared,
    /// The regions between markers, as the methods of [`Region`](crate::tantivy_0_27::Region) of these names say.
    Enclosed,
    Nested,
    EndedBy,
}

/// Some terms, in the documents that have them all.
#[derive(Clone)]
pub(super) struct Combined {
    combination: Combination,
    terms: Vec<WordCursor>,
    /// For each term, the index of the current document in its block.
    indices: Vec<usize>,
    other: Vec<u32>,
}

impl Combined {
    /// There is one term at least.
    pub(super) fn new(combination: Combination, terms: Vec<WordCursor>) -> Self {
        Self { combination, indices: vec![0; terms.len()], terms, other: Vec::new() }
    }

    pub(super) fn is_region(&self) -> bool {
        self.combination != Combination::Shared
    }

    /// No fewer than its documents.
    pub(super) fn document_frequency(&self) -> u32 {
        self.terms.iter().map(WordCursor::document_frequency).min().unwrap_or(0)
    }

    /// Moves to the first document from `target` on that has all the terms.
    pub(super) fn seek(&mut self, mut target: u32) -> Result<Option<u32>, Fault> {
        loop {
            let before = target;
            for (term, index) in self.terms.iter_mut().zip(&mut self.indices) {
                let documents = term.seek_block(target)?;
                if documents.is_empty() {
                    return Ok(None);
                }
                *index = documents.partition_point(|&document| document < target);
                target =
                    documents.get(*index).copied().filter(|&document| document >= target).ok_or(Damaged)?;
            }
            if target == before {
                return Ok(Some(target));
            }
        }
    }

    /// Writes what the terms make in the current document: `positions` or `regions`. The other is left as scratch.
    pub(super) fn read(
        &mut self,
        positions: &mut Vec<u32>,
        regions: &mut Vec<Interval<u32>>,
    ) -> Result<(), Fault> {
        let Self { combination, terms, indices, other } = self;
        let mut read = |term: usize, out: &mut Vec<u32>| read_sorted(&mut terms[term], indices[term], out);
        read(0, positions)?;
        match combination {
            Combination::Shared => {
                for term in 1..indices.len() {
                    read(term, other)?;
                    // A position is kept as often as every term has it, since that is the frequency of the whole.
                    let mut others = other.iter().peekable();
                    positions.retain(|position| {
                        while others.next_if(|&other| other < position).is_some() {}
                        others.next_if_eq(&position).is_some()
                    });
                }
            }
            Combination::Enclosed => {
                read(1, other)?;
                let first_close = |open: u32| other.get(other.partition_point(|&close| close < open));
                let pairs =
                    positions.iter().filter_map(|&open| Some(Interval::of(open, *first_close(open)?)));
                regions.extend(&Dense::minimized(pairs));
            }
            Combination::Nested => {
                read(1, other)?;
                let (mut opens, mut unclosed) = (positions.iter().copied().peekable(), Vec::new());
                regions.extend(other.iter().filter_map(|&close| {
                    unclosed.extend(std::iter::from_fn(|| opens.next_if(|&open| open <= close)));
                    Some(Interval::of(unclosed.pop()?, close))
                }));
            }
            Combination::EndedBy => {
                positions.dedup();
                let starts = std::iter::once(0).chain(positions.iter().map(|end| end.saturating_add(1)));
                regions.extend(starts.zip(&*positions).map(|(start, &end)| Interval::of(start, end)));
            }
        }
        Ok(())
    }
}

/// Writes the positions of one posting. An analyzer may give a term the same position twice, or go backward.
fn read_sorted(term: &mut WordCursor, index: usize, out: &mut Vec<u32>) -> Result<(), Fault> {
    out.clear();
    match term.read(index..index + 1)?.occurrences {
        Occurrences::Deltas(deltas) => out.extend(deltas.iter().scan(0u32, |position, &delta| {
            *position = position.wrapping_add(delta);
            Some(*position)
        })),
        Occurrences::Positions(positions) => out.extend(positions),
        _ => {}
    }
    out.sort_unstable();
    Ok(())
}
