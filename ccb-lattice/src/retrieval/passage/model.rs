//! What some words of a matching document are worth: BM25, in which a term nearby counts as part of an occurrence.

use crate::algebra::interval::Interval;
use crate::retrieval::plan::{Plan, TermId};
use crate::retrieval::score::{Examiner, Scorer, Statistics, StatisticsError};

/// A term's rarity is counted in stretches of this many words, since a few long files give no useful document
/// frequency. It is a power of two, so that positions can be compared by their high bits.
pub(crate) const STRETCH_WORDS: u32 = 128;

/// The usual parameters of BM25.
const K1: f64 = 1.2;
const B: f64 = 0.75;

/// It stands for BM25's average length.
const SENTENCE_WORDS: f64 = 25.0;

/// The distances at which a term counts as half an occurrence. One that comes before reaches further, since a text
/// names its subject and then goes on about it.
const HALF_BEFORE: f64 = 30.0;
const HALF_AFTER: f64 = 15.0;

/// The statistics in which each of so many `stretches` is a document.
pub(crate) fn stretch_statistics(
    plan: &Plan,
    stretches: u64,
    words: u64,
    frequencies: &[u64],
) -> Result<Statistics, StatisticsError> {
    // An index with rounded lengths may count too few stretches.
    let stretches = frequencies.iter().copied().fold(stretches, u64::max);
    Statistics::new(plan, stretches, words, |term: TermId| frequencies[term.index()])
}

/// What makes one document match.
pub(crate) struct DocumentMatch {
    /// Those that count in the document, in the order of the query.
    terms: Vec<WeightedTerm>,
    /// The positions of all those terms, in increasing order.
    pub(super) highlights: Vec<u32>,
    /// What is shown whole or not at all: a word that counts, or positional witnesses that overlap. They are disjoint,
    /// and go from left to right.
    pub(super) atoms: Vec<Interval<u32>>,
}

struct WeightedTerm {
    /// (k1 + 1) · idf.
    weight: f64,
    positions: Vec<u32>,
}

impl DocumentMatch {
    /// That of the document which `examiner` has just found to match. `scorer` tells how rare each term is.
    pub(crate) fn new(examiner: &Examiner, scorer: &Scorer) -> Self {
        let weight = |&term| (K1 + 1.0) * scorer.weights().idf(term);
        let terms = examiner
            .scored_terms()
            .iter()
            .map(|term| WeightedTerm { weight: weight(term), positions: Vec::new() });
        let (mut terms, mut highlights) = (Vec::from_iter(terms), Vec::new());
        examiner.for_each_counted(|place, position| {
            terms[place].positions.push(position);
            highlights.push(position);
        });
        terms.retain(|term| !term.positions.is_empty());
        highlights.dedup();

        let words = highlights.iter().copied().map(Interval::point);
        let mut atoms: Vec<_> = words.chain(examiner.witnesses().iter().copied()).collect();
        atoms.sort_by_key(|atom| atom.left());
        atoms.dedup_by(|next, last| {
            let overlaps = next.overlaps(*last);
            *last = if overlaps { last.span(*next) } else { *last };
            overlaps
        });
        Self { terms, highlights, atoms }
    }

    /// No part of the document scores more.
    pub(super) fn upper_bound(&self) -> f64 {
        self.terms.iter().map(|term| term.weight).sum()
    }

    /// Takes logarithmic time for each term of the document.
    pub(super) fn score(&self, part: Interval<u32>) -> f64 {
        let length_norm = 1.0 - B + B * part.width() as f64 / SENTENCE_WORDS;
        let nearness = |half: f64, distance: u32| half / (half + f64::from(distance));
        let term_score = |WeightedTerm { weight, positions }: &WeightedTerm| {
            let (before, rest) = positions.split_at(positions.partition_point(|&at| at < part.left()));
            let (inside, after) = rest.split_at(rest.partition_point(|&at| at <= part.right()));
            let frequency = inside.len() as f64 / length_norm
                + before.last().map_or(0.0, |last| nearness(HALF_BEFORE, part.left() - last))
                + after.first().map_or(0.0, |first| nearness(HALF_AFTER, first - part.right()));
            weight * frequency / (frequency + K1)
        };
        // A sum of no terms would be -0.
        self.terms.iter().map(term_score).fold(0.0, |sum, score| sum + score)
    }

    /// The first occurrence of each term from the position `from` on.
    pub(super) fn first_occurrences(&self, from: u32) -> impl Iterator<Item = u32> {
        self.terms.iter().filter_map(move |term| {
            positions_in(&term.positions, Interval::of(from, u32::MAX)).first().copied()
        })
    }
}

/// Those of the increasing `positions` that lie in `part`.
pub(super) fn positions_in(positions: &[u32], part: Interval<u32>) -> &[u32] {
    let rest = &positions[positions.partition_point(|&at| at < part.left())..];
    &rest[..rest.partition_point(|&at| at <= part.right())]
}

/// Those of the disjoint and increasing `atoms` that overlap `part`.
pub(super) fn atoms_in(atoms: &[Interval<u32>], part: Interval<u32>) -> &[Interval<u32>] {
    let rest = &atoms[atoms.partition_point(|atom| atom.right() < part.left())..];
    &rest[..rest.partition_point(|atom| atom.left() <= part.right())]
}
