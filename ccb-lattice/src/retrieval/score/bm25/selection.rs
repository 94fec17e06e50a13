//! The passages that show the most of a query in the least text.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::evidence::Counted;
use crate::algebra::interval::Interval;
use crate::retrieval::snippet::Excerpt;

/// A passage is judged by this many of its first occurrences, so that wide witnesses take linear time.
const MAX_JUDGED: usize = 256;

/// Weights are whole multiples of one over this, so that equal sets of terms tie in any order.
const WEIGHT_SCALE: f64 = 1024.0;

/// Yields the best passage that is left, again and again.
///
/// A passage reaches from the start of one atom to the end of another. Each choice only lowers the merit of the
/// others, so a passage in the queue is judged again only when it comes to the front.
pub(super) struct BestPassages<'a> {
    /// What is shown whole or not at all, by left end.
    atoms: Vec<Interval<u32>>,
    occurrences: &'a [Counted],
    /// By place.
    terms: Vec<TermState>,
    max_words: u32,
    /// The best passage that starts at each atom.
    queue: BinaryHeap<Candidate>,
    /// The right end of each chosen passage, by its left end.
    chosen: BTreeMap<u32, u32>,
    round: u64,
}

struct TermState {
    weight: u64,
    is_shown: bool,
    /// The last round that met it.
    round: u64,
}

/// The greatest is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    new_weight: u64,
    weight: u64,
    extent: Reverse<u32>,
    atom: Reverse<usize>,
}

impl<'a> BestPassages<'a> {
    pub(super) fn new(
        atoms: impl Iterator<Item = Interval<u32>>,
        occurrences: &'a [Counted],
        weights: impl Iterator<Item = f64>,
        max_words: u32,
    ) -> Self {
        let mut atoms: Vec<_> = atoms.collect();
        atoms.sort_by_key(|atom| (atom.left(), atom.right()));
        atoms.dedup();
        let term =
            |weight| TermState { weight: (weight * WEIGHT_SCALE) as u64 + 1, is_shown: false, round: 0 };
        let (terms, queue, chosen) = (weights.map(term).collect(), BinaryHeap::new(), BTreeMap::new());
        let mut selection = Self { atoms, occurrences, terms, max_words, queue, chosen, round: 0 };
        selection.queue = (0..selection.atoms.len()).filter_map(|atom| selection.best_from(atom)).collect();
        selection
    }

    fn occurrences_from(&self, left: u32) -> &'a [Counted] {
        &self.occurrences[self.occurrences.partition_point(|occurrence| occurrence.position() < left)..]
    }

    fn best_from(&mut self, atom: usize) -> Option<Candidate> {
        let (left, right) = (self.atoms[atom].left(), self.atoms[atom].right());
        if self.chosen.range(..=right).next_back().is_some_and(|(_, &end)| end >= left) {
            return None;
        }
        let free_until = self.chosen.range(left..).next().map_or(u32::MAX, |(&next, _)| next - 1);
        let limit = left.saturating_add(self.max_words.saturating_sub(1)).min(free_until);
        let others = self.atoms[atom + 1..].iter().take(MAX_JUDGED).take_while(|other| other.left() <= limit);
        let ends = others.map(|other| other.right()).filter(|&end| end <= limit);

        self.round += 1;
        let mut unjudged = self.occurrences_from(left).iter().take(MAX_JUDGED).peekable();
        let (mut new_weight, mut weight, mut reach, mut best) = (0, 0, right, None);
        for end in std::iter::once(right).chain(ends) {
            reach = reach.max(end);
            while let Some(occurrence) = unjudged.next_if(|occurrence| occurrence.position() <= reach) {
                let term = &mut self.terms[occurrence.place() as usize];
                if std::mem::replace(&mut term.round, self.round) != self.round {
                    weight += term.weight;
                    new_weight += if term.is_shown { 0 } else { term.weight };
                }
            }
            best = best.max(Some(Candidate {
                new_weight,
                weight,
                extent: Reverse(reach - left),
                atom: Reverse(atom),
            }));
        }
        // A passage without a word of the query is shown only for a match that has none.
        best.filter(|_| weight > 0 || self.occurrences.is_empty())
    }
}

impl Iterator for BestPassages<'_> {
    type Item = Excerpt;

    fn next(&mut self) -> Option<Excerpt> {
        let best = loop {
            let stale = self.queue.pop()?;
            match self.best_from(stale.atom.0) {
                Some(fresh) if fresh >= stale => break fresh,
                fresh => self.queue.extend(fresh),
            }
        };
        let left = self.atoms[best.atom.0].left();
        let right = left + best.extent.0;
        self.chosen.insert(left, right);
        let inside =
            self.occurrences_from(left).iter().take_while(|occurrence| occurrence.position() <= right);
        inside.clone().for_each(|occurrence| self.terms[occurrence.place() as usize].is_shown = true);
        Some(Excerpt::new(Interval::of(left, right), inside.map(|occurrence| occurrence.position())))
    }
}
