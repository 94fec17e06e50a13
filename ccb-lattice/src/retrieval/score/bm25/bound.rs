//! Upper bounds on a score, from a document's length and its terms' frequencies and first positions.

use super::Bm25Scorer;
use super::scorer::HALF_LEAD;
use crate::retrieval::plan::TermId;

/// Bounds what one term adds to a score. It is evaluated for every posting, so in single precision.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TermBound {
    weight: f32,
    /// What the term may add however rarely a document has it. It also covers what underflows.
    constant: f32,
    /// The weight of coming early, for a model in which a term gains by that alone.
    early_weight: f32,
    /// The weight of what it gains only beside other terms.
    pair_weight: f32,
    closeness_per_occurrence: f32,
    base: f32,
    per_word: f32,
}

/// The most that some terms add to the score of a document. The default is that of no term.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct UpperBound {
    /// If the document has further terms, with which these can form pairs.
    pub(crate) with_others: f32,
    /// If it has none.
    pub(crate) alone: f32,
}

impl Bm25Scorer {
    /// The bound on the part that plain BM25 has.
    pub(super) fn frequency_bound(&self, term: TermId) -> TermBound {
        let weight = self.weighted_term(term).map_or(0.0, |term| term.weight);
        // Enough for the rounding in one bound, and in a sum of one for each term.
        let weight = weight * (1.0 + (self.terms.len() + 16) as f64 * f64::from(f32::EPSILON));
        TermBound {
            weight: weight as f32,
            constant: if weight > 0.0 { f32::MIN_POSITIVE } else { 0.0 },
            base: self.base as f32,
            per_word: self.per_word as f32,
            ..TermBound::default()
        }
    }

    /// The bound for [`Bm25`](super::Bm25) itself.
    pub(crate) fn pairs_bound(&self, term: TermId) -> TermBound {
        let (bound, reach) =
            (self.frequency_bound(term), self.weighted_term(term).map_or(0.0, |term| term.reach));
        TermBound {
            pair_weight: if reach > 0.0 { bound.weight * self.proximity as f32 } else { 0.0 },
            closeness_per_occurrence: 2.0 * reach.max(1.0) as f32,
            ..bound
        }
    }
}

impl TermBound {
    /// With two more parts, as shares of the weight: one for coming early, and one that is taken as always earned.
    pub(super) fn with_shares(self, early: f64, constant: f64) -> Self {
        let constant = self.constant + self.weight * constant as f32;
        Self { early_weight: self.weight * early as f32, constant, ..self }
    }

    /// The bound on `factor` times the term's part.
    pub(crate) fn times(self, factor: f32) -> Self {
        let Self { weight, constant, early_weight, pair_weight, .. } = self;
        Self {
            weight: weight * factor,
            constant: constant * factor,
            early_weight: early_weight * factor,
            pair_weight: pair_weight * factor,
            ..self
        }
    }

    /// Whether the two halves of its [`UpperBound`]s differ.
    #[inline]
    pub(crate) fn gains_from_pairs(&self) -> bool {
        self.pair_weight > 0.0
    }

    /// [`UpperBound::alone`] for the arguments of [`at`](Self::at).
    #[inline]
    pub(crate) fn alone_at(&self, length: u32, frequency: u32, first: u32) -> f32 {
        let (half, frequency) = (self.base + self.per_word * length as f32, (frequency as f32).max(1.0));
        let early = HALF_LEAD as f32 / (HALF_LEAD as f32 + first as f32);
        self.weight * (frequency / (frequency + half)) + self.early_weight * early + self.constant
    }

    /// For at least `length` words, at most `frequency` occurrences, and none before the position `first`.
    #[inline]
    pub(crate) fn at(&self, length: u32, frequency: u32, first: u32) -> UpperBound {
        let (half, alone) =
            (self.base + self.per_word * length as f32, self.alone_at(length, frequency, first));
        let closeness = (frequency as f32).max(1.0) * self.closeness_per_occurrence;
        let lead = HALF_LEAD as f32 / (HALF_LEAD as f32 + 1.0 + first as f32);
        let pairs = if self.gains_from_pairs() { closeness / (closeness + half) + lead } else { 0.0 };
        UpperBound { with_others: alone + self.pair_weight * pairs, alone }
    }
}

impl UpperBound {
    /// With one more term, or with none if that is the default.
    #[inline]
    pub(crate) fn plus(self, term: Self) -> Self {
        let with_others = self.with_others + term.with_others;
        let are_both = (self.with_others > 0.0) & (term.with_others > 0.0);
        Self {
            with_others,
            alone: std::hint::select_unpredictable(are_both, with_others, self.alone + term.alone),
        }
    }
}
