//! From evidence and statistics to a score, and to bounds on it.

use smallvec::SmallVec;

use super::evidence::{TermEvidence, credit};
use super::statistics::name;
use super::{Bm25, Evidence, Explanation, Statistics, StatisticsError, TermScore, scored_terms};
use crate::retrieval::plan::{Plan, TermId};

/// The lead that is worth one half: about the words of a title.
pub(super) const HALF_LEAD: f64 = 10.0;

/// A bound is raised by this factor, so that rounding never puts it below a score.
const ROUNDING_MARGIN: f64 = 1.0 + 1e-9;

/// With more terms in a document, a bound does not look at each pair of them.
const MAX_PAIRED: usize = 12;

/// [`Bm25`] for one plan in one collection. Every score is finite and at least 0.
#[derive(Clone, Debug)]
pub struct Bm25Scorer {
    pub(super) proximity: f64,
    /// BM25's K is `base + per_word * length`.
    pub(super) base: f64,
    pub(super) per_word: f64,
    documents: u64,
    average_length: f64,
    /// The scored terms, by their places in the query.
    pub(super) terms: Vec<WeightedTerm>,
    /// For each `TermId`, its index in `terms` if it scores.
    places: Vec<Option<u32>>,
}

#[derive(Clone, Debug)]
pub(super) struct WeightedTerm {
    /// (k1 + 1) · idf.
    pub(super) weight: f64,
    pub(super) idf: f64,
    /// The closeness from one witness with each other term, side by side.
    pub(super) reach: f64,
    id: TermId,
    name: String,
    documents: u64,
}

impl Bm25 {
    /// The scorer for `plan`, in the collection that `statistics` describe.
    ///
    /// If they count no word, every document is taken to be of average length.
    ///
    /// # Errors
    /// If the statistics lack a scored term of the plan.
    pub fn scorer(self, plan: &Plan, statistics: &Statistics) -> Result<Bm25Scorer, StatisticsError> {
        let (scored, total) = (scored_terms(plan), statistics.documents());
        // Prefix sums of 1/q, from which a term's `reach` is that toward the terms before it plus that toward the terms
        // after it.
        let mut harmonic = vec![0.0];
        (1..scored.len()).for_each(|apart| harmonic.push(harmonic[apart - 1] + credit(1, apart as u32)));
        let (mut terms, mut places) = (Vec::new(), vec![None; plan.terms().len()]);
        for (place, &id) in scored.iter().enumerate() {
            let term = &plan.terms()[id.index()];
            let documents =
                statistics.frequency(term).ok_or_else(|| StatisticsError::MissingTerm(name(term)))?;
            let idf = (((total - documents) as f64 + 0.5) / (documents as f64 + 0.5)).ln_1p();
            let reach = harmonic[place] + harmonic[scored.len() - 1 - place];
            terms.push(WeightedTerm {
                weight: (self.k1 + 1.0) * idf,
                idf,
                reach,
                id,
                name: name(term),
                documents,
            });
            places[id.index()] = Some(place as u32);
        }
        let average_length = if total == 0 { 0.0 } else { statistics.words() as f64 / total as f64 };
        let (base, per_word) = match average_length {
            0.0 => (self.k1, 0.0),
            average => (self.k1 * (1.0 - self.b), self.k1 * self.b / average),
        };
        Ok(Bm25Scorer {
            proximity: self.proximity,
            base,
            per_word,
            documents: total,
            average_length,
            terms,
            places,
        })
    }
}

impl Bm25Scorer {
    /// The score of a document of `length` words, given its `evidence` for the same plan.
    #[inline]
    pub fn score(&self, length: u32, evidence: &Evidence) -> f64 {
        self.sum(evidence, |term, seen| self.parts(term, seen, length))
    }

    /// The sum of a model's `parts`: what each term's frequency, closeness and lead add.
    #[inline]
    pub(super) fn sum(
        &self,
        evidence: &Evidence,
        parts: impl Fn(&WeightedTerm, &TermEvidence) -> [f64; 3],
    ) -> f64 {
        let parts = self.weighted(evidence).map(|(term, seen)| parts(term, seen));
        parts.fold(0.0, |sum, [frequency, closeness, lead]| sum + (frequency + closeness + lead))
    }

    /// The same score, with what each term adds and why.
    pub fn explain(&self, length: u32, evidence: &Evidence) -> Explanation {
        self.explanation(length, evidence, |term, seen| self.parts(term, seen, length))
    }

    pub(super) fn explanation(
        &self,
        length: u32,
        evidence: &Evidence,
        parts: impl Fn(&WeightedTerm, &TermEvidence) -> [f64; 3],
    ) -> Explanation {
        let terms = self.weighted(evidence).map(|(term, seen)| {
            let [frequency_score, closeness_score, lead_score] = parts(term, seen);
            TermScore {
                term: term.id,
                name: term.name.clone(),
                documents: term.documents,
                idf: term.idf,
                frequency: seen.frequency,
                closeness: seen.closeness,
                lead: (seen.lead > 0).then_some(seen.lead),
                frequency_score,
                closeness_score,
                lead_score,
            }
        });
        let (score, terms) = (self.sum(evidence, &parts), terms.collect());
        Explanation { score, length, average_length: self.average_length, documents: self.documents, terms }
    }

    /// How rare `term` is. It is 0 for a term that does not score.
    #[inline]
    pub fn idf(&self, term: TermId) -> f64 {
        self.place(term).map_or(0.0, |place| self.terms[place as usize].idf)
    }

    /// No document of at least `length` words scores more if it has its terms at most this often.
    ///
    /// It needs no position, so a search for the best can pass over most documents without reading theirs. Give each
    /// term once; those left out are absent. With one term it is the score.
    #[inline]
    pub fn bound(&self, length: u32, frequencies: impl IntoIterator<Item = (TermId, u32)>) -> f64 {
        let present = frequencies.into_iter().filter(|&(_, frequency)| frequency > 0);
        let present: SmallVec<[(u32, u32); MAX_PAIRED]> =
            present.filter_map(|(term, frequency)| Some((self.place(term)?, frequency))).collect();
        let bounds = present.iter().map(|&(place, frequency)| {
            let term = &self.terms[place as usize];
            let closeness = if present.len() > MAX_PAIRED {
                2.0 * f64::from(frequency) * term.reach
            } else {
                let others = present.iter().filter(|&&(other, _)| other != place);
                others
                    .map(|&(other, often)| {
                        most_witnesses(frequency, often) * credit(1, place.abs_diff(other))
                    })
                    .sum()
            };
            let seen = TermEvidence { place, frequency, closeness, lead: u64::from(present.len() > 1) };
            self.parts(term, &seen, length).iter().sum::<f64>()
        });
        bounds.sum::<f64>() * ROUNDING_MARGIN
    }

    /// The most that `term` adds to a document of at least `length` words that has it at most `frequency` times.
    ///
    /// The sum of these is looser than [`bound`](Self::bound), and suits WAND and MaxScore.
    #[inline]
    pub fn term_bound(&self, term: TermId, length: u32, frequency: u32) -> f64 {
        if frequency == 0 { 0.0 } else { self.pairs_bound(term).at(length, frequency, 0).with_others.into() }
    }

    #[inline]
    pub(super) fn weighted_term(&self, term: TermId) -> Option<&WeightedTerm> {
        self.place(term).map(|place| &self.terms[place as usize])
    }

    /// BM25's K: the frequency that is worth one half, in a document of this length.
    #[inline]
    pub(super) fn half_frequency(&self, length: u32) -> f64 {
        self.base + self.per_word * f64::from(length)
    }

    #[inline]
    fn place(&self, term: TermId) -> Option<u32> {
        *self.places.get(term.index())?
    }

    #[inline]
    fn weighted<'a>(
        &'a self,
        evidence: &'a Evidence,
    ) -> impl Iterator<Item = (&'a WeightedTerm, &'a TermEvidence)> {
        evidence.terms.iter().filter_map(|seen| Some((self.terms.get(seen.place as usize)?, seen)))
    }

    /// What the frequency, the closeness and the lead add.
    #[inline]
    fn parts(&self, term: &WeightedTerm, seen: &TermEvidence, length: u32) -> [f64; 3] {
        let half = self.half_frequency(length);
        let saturate = |amount: f64| if amount > 0.0 { amount / (amount + half) } else { 0.0 };
        let lead = if seen.lead > 0 { HALF_LEAD / (HALF_LEAD + seen.lead as f64) } else { 0.0 };
        let bonus = term.weight * self.proximity;
        [term.weight * saturate(seen.frequency.into()), bonus * saturate(seen.closeness), bonus * lead]
    }
}

/// The most minimal pairs that two terms with these frequencies can form. Each occurrence of the rarer one can end a
/// pair and start one. If both are as frequent, they alternate at best, which gives one pair fewer.
#[inline]
fn most_witnesses(one: u32, other: u32) -> f64 {
    2.0 * f64::from(one.min(other)) - f64::from(one == other)
}
