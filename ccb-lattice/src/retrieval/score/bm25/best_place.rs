//! The recommended model, [`Ranking::Relevance`](crate::relevance::Ranking::Relevance).

use std::cmp::Reverse;

use super::evidence::{Counted, Evidence, TermEvidence};
use super::scorer::{HALF_LEAD, WeightedTerm};
use super::{Bm25Scorer, Explanation, TermBound};
use crate::retrieval::plan::TermId;

/// The weights of a term's first position and of its nearness to the best place, beside 1 for its frequency.
const EARLY_WEIGHT: f64 = 0.3;
const PLACE_WEIGHT: f64 = 0.27;

/// A first position or a distance of this many words is worth half as much as one of none.
const HALF_DISTANCE: f64 = HALF_LEAD;

/// Each occurrence is compared with every term, so only this many of a document's rarest terms take part.
const MOST_TERMS: usize = 64;

#[inline]
fn nearness(distance: f64) -> f64 {
    HALF_DISTANCE / (HALF_DISTANCE + distance)
}

/// Finds the best place of one document after another, in the same buffers.
#[derive(Clone, Debug, Default)]
pub(super) struct PlaceFinder {
    /// By a term's place in the query, its index in the evidence plus one, or 0. All is 0 between documents.
    indices: Vec<u32>,
    /// For each occurrence, the position of the next one of the same term.
    following: Vec<f64>,
    /// By index in the evidence: the term's occurrences on each side of the one at hand, and its weight.
    before: Vec<f64>,
    after: Vec<f64>,
    weights: Vec<f64>,
}

impl PlaceFinder {
    /// Writes each term's frequency, first position, and nearness to the best place. The `occurrences` increase.
    pub(super) fn gather(&mut self, occurrences: &[Counted], scorer: &Bm25Scorer, evidence: &mut Evidence) {
        let terms = &mut evidence.terms;
        terms.clear();
        self.indices.resize(scorer.terms.len(), 0);
        for occurrence in occurrences {
            let (place, lead) = (occurrence.place(), u64::from(occurrence.position()) + 1);
            let index = &mut self.indices[place as usize];
            if *index == 0 {
                terms.push(TermEvidence { place, frequency: 0, closeness: 1.0, lead });
                *index = terms.len() as u32;
            }
            terms[*index as usize - 1].frequency += 1;
        }
        if terms.len() > 1 {
            if terms.len() > MOST_TERMS {
                terms.sort_unstable_by_key(|term| {
                    (Reverse(scorer.terms[term.place as usize].idf.to_bits()), term.place)
                });
                (1..).zip(&*terms).for_each(|(index, term)| self.indices[term.place as usize] = index);
            }
            let count = terms.len().min(MOST_TERMS);
            terms[count..].iter_mut().for_each(|term| term.closeness = 0.0);
            self.find(occurrences, scorer, &mut terms[..count]);
        }
        terms.iter().for_each(|term| self.indices[term.place as usize] = 0);
        terms.sort_unstable_by_key(|term| term.place);
    }

    /// One sweep from left to right, which knows each term's nearest occurrence on both sides.
    fn find(&mut self, occurrences: &[Counted], scorer: &Bm25Scorer, terms: &mut [TermEvidence]) {
        let Self { indices, following, before, after, weights } = self;
        let count = terms.len();
        let index_of = |occurrence: &Counted| {
            Some(indices[occurrence.place() as usize] as usize - 1).filter(|&index| index < count)
        };
        weights.clear();
        weights.extend(terms.iter().map(|term| scorer.terms[term.place as usize].idf));
        for (side, nowhere) in [(&mut *before, f64::NEG_INFINITY), (&mut *after, f64::INFINITY)] {
            side.clear();
            side.resize(count, nowhere);
        }
        following.resize(occurrences.len(), 0.0);
        for (occurrence, following) in occurrences.iter().zip(&mut *following).rev() {
            if let Some(index) = index_of(occurrence) {
                *following = std::mem::replace(&mut after[index], occurrence.position().into());
            }
        }
        let mut best = f64::NEG_INFINITY;
        for (occurrence, &following) in occurrences.iter().zip(&*following) {
            let Some(index) = index_of(occurrence) else { continue };
            let here = f64::from(occurrence.position());
            (before[index], after[index]) = (here, following);
            let each = || {
                before.iter().zip(&*after).map(|(before, after)| nearness((here - before).min(after - here)))
            };
            let sum: f64 = each().zip(&*weights).map(|(nearness, weight)| nearness * weight).sum();
            if sum > best {
                best = sum;
                terms.iter_mut().zip(each()).for_each(|(term, nearness)| term.closeness = nearness);
            }
        }
    }
}

impl Bm25Scorer {
    #[inline]
    fn best_place_parts(&self, term: &WeightedTerm, seen: &TermEvidence, length: u32) -> [f64; 3] {
        let (frequency, first) = (f64::from(seen.frequency), (seen.lead - 1) as f64);
        let saturated = frequency / (frequency + self.half_frequency(length));
        [saturated, PLACE_WEIGHT * seen.closeness, EARLY_WEIGHT * nearness(first)]
            .map(|part| term.weight * part)
    }

    #[inline]
    pub(crate) fn score_by_best_place(&self, length: u32, evidence: &Evidence) -> f64 {
        self.sum(evidence, |term, seen| self.best_place_parts(term, seen, length))
    }

    pub(crate) fn explain_by_best_place(&self, length: u32, evidence: &Evidence) -> Explanation {
        self.explanation(length, evidence, |term, seen| self.best_place_parts(term, seen, length))
    }

    pub(crate) fn best_place_bound(&self, term: TermId) -> TermBound {
        self.frequency_bound(term).with_shares(EARLY_WEIGHT, PLACE_WEIGHT)
    }
}
