//! From evidence and statistics to a score, and to bounds on it.

use smallvec::SmallVec;

use super::evidence::{TermEvidence, credit};
use super::statistics::name;
use super::{Bm25, Evidence, Explanation, Statistics, StatisticsError, TermScore, scored_terms};
use crate::retrieval::plan::{Plan, TermId};

/// The lead that is worth one half: about the words of a title.
const HALF_LEAD: f64 = 10.0;

/// A bound is raised by this factor, so that rounding never puts it below a score.
const SAFETY: f64 = 1.0 + 1e-9;

/// With more terms in a document, a bound does not look at each pair of them.
const MAX_PAIRED: usize = 12;

/// [`Bm25`] for one plan in one collection. Every score is finite and at least 0.
#[derive(Clone, Debug)]
pub struct Bm25Scorer {
    proximity: f64,
    /// K is this, and `per_word` for each word of the document.
    base: f64,
    per_word: f64,
    documents: u64,
    average_length: f64,
    /// By place.
    terms: Vec<WeightedTerm>,
    /// By `TermId`.
    places: Vec<Option<u32>>,
}

#[derive(Clone, Debug)]
struct WeightedTerm {
    /// (k1 + 1) · idf.
    weight: f64,
    idf: f64,
    /// The closeness from one witness with each other term, side by side.
    reach: f64,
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
        let parts = self.weighted(evidence).map(|(term, seen)| self.parts(term, seen, length));
        parts.fold(0.0, |sum, [frequency, closeness, lead]| sum + (frequency + closeness + lead))
    }

    /// The same score, with what each term adds and why.
    pub fn explain(&self, length: u32, evidence: &Evidence) -> Explanation {
        let terms = self.weighted(evidence).map(|(term, seen)| {
            let [frequency_score, closeness_score, lead_score] = self.parts(term, seen, length);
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
        let (score, terms) = (self.score(length, evidence), terms.collect());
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
        bounds.sum::<f64>() * SAFETY
    }

    /// The most that `term` adds to a document of at least `length` words that has it at most `frequency` times.
    ///
    /// The sum of these is looser than [`bound`](Self::bound), and suits WAND and MaxScore.
    #[inline]
    pub fn term_bound(&self, term: TermId, length: u32, frequency: u32) -> f64 {
        if frequency == 0 { 0.0 } else { self.term_bounds(term).at(length, frequency, 0).with_others.into() }
    }

    #[inline]
    pub(crate) fn term_bounds(&self, term: TermId) -> TermBounds {
        let (weight, reach) = self.place(term).map_or((0.0, 0.0), |place| {
            let term = &self.terms[place as usize];
            (term.weight, term.reach)
        });
        // Enough for the rounding in one bound, and in a sum of one for each term.
        let weight = weight * (1.0 + (self.terms.len() + 16) as f64 * f64::from(f32::EPSILON));
        TermBounds {
            weight: weight as f32,
            bonus: if reach > 0.0 { (weight * self.proximity) as f32 } else { 0.0 },
            closeness_per_occurrence: 2.0 * reach.max(1.0) as f32,
            base: self.base as f32,
            per_word: self.per_word as f32,
            least: if weight > 0.0 { f32::MIN_POSITIVE } else { 0.0 },
        }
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
        let half = self.base + self.per_word * f64::from(length);
        let saturate = |amount: f64| if amount > 0.0 { amount / (amount + half) } else { 0.0 };
        let lead = if seen.lead > 0 { HALF_LEAD / (HALF_LEAD + seen.lead as f64) } else { 0.0 };
        let bonus = term.weight * self.proximity;
        [term.weight * saturate(seen.frequency.into()), bonus * saturate(seen.closeness), bonus * lead]
    }
}

/// Bounds what one term adds to a score. They are taken for every posting, so in single precision.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TermBounds {
    weight: f32,
    bonus: f32,
    closeness_per_occurrence: f32,
    base: f32,
    per_word: f32,
    /// Covers what underflows.
    least: f32,
}

/// The most that some terms add to the score of a document. The default is that of no term.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ceiling {
    /// If the document has further terms.
    pub(crate) with_others: f32,
    /// If it has none.
    pub(crate) alone: f32,
}

impl TermBounds {
    /// For at least `length` words, at most `frequency` occurrences, and none before `first`.
    #[inline]
    pub(crate) fn at(&self, length: u32, frequency: u32, first: u32) -> Ceiling {
        let (half, frequency) = (self.base + self.per_word * length as f32, frequency.max(1) as f32);
        let closeness = frequency * self.closeness_per_occurrence;
        let lead = HALF_LEAD as f32 / (HALF_LEAD as f32 + 1.0 + first as f32);
        let alone = self.weight * (frequency / (frequency + half)) + self.least;
        Ceiling { with_others: alone + self.bonus * (closeness / (closeness + half) + lead), alone }
    }
}

impl Ceiling {
    /// With one more term.
    #[inline]
    pub(crate) fn plus(self, term: Self) -> Self {
        let with_others = self.with_others + term.with_others;
        let alone = std::hint::select_unpredictable(self.with_others > 0.0, with_others, term.alone);
        Self { with_others, alone }
    }
}

/// Each occurrence of the rarer term ends one witness and starts one, except for the first of all if they alternate.
#[inline]
fn most_witnesses(one: u32, other: u32) -> f64 {
    2.0 * f64::from(one.min(other)) - f64::from(one == other)
}
