//! What a score needs to know of the whole collection.

use std::collections::BTreeMap;
use std::ops::Bound;

use super::scored_terms;
use crate::retrieval::plan::{Plan, Term, TermId};

/// The size of a collection, and how many of its documents have each term of one query.
///
/// The statistics of shards [`merge`](Self::merge) into exactly those of the whole, so shards that score with the
/// merged ones rank as a single index does. The default is that of no shard: it has no terms, and merges with any.
///
/// With the feature `serde` it is stored as `{"documents": 3, "words": 20, "terms": [["word:hot", 2]]}`.
///
/// ```
/// use ccb_lattice::query::Plan;
/// use ccb_lattice::relevance::Statistics;
///
/// let plan = Plan::new(&"hot OR cold".parse()?)?;
/// let mut statistics = Statistics::new(&plan, 10, 800, |term| [4, 0][term.index()])?;
/// statistics.merge(&Statistics::new(&plan, 5, 300, |term| [1, 2][term.index()])?)?;
/// assert_eq!((statistics.documents(), statistics.frequency(&plan.terms()[0])), (15, Some(5)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Statistics {
    documents: u64,
    words: u64,
    /// The document frequency of each term, by its [`name`]. None is above `documents`.
    frequencies: BTreeMap<String, u64>,
}

impl Statistics {
    /// The statistics of `documents` with `words` in all, whether they match or not.
    ///
    /// `frequency` tells how many of them have a [scored term](scored_terms). For an expansion, count each document
    /// that has any of its words once.
    ///
    /// # Errors
    /// If a frequency is above `documents`.
    pub fn new(
        plan: &Plan,
        documents: u64,
        words: u64,
        mut frequency: impl FnMut(TermId) -> u64,
    ) -> Result<Self, StatisticsError> {
        let terms = scored_terms(plan).into_iter();
        Self::checked(
            documents,
            words,
            terms.map(|term| (name(&plan.terms()[term.index()]), frequency(term))),
        )
    }

    fn checked(
        documents: u64,
        words: u64,
        terms: impl IntoIterator<Item = (String, u64)>,
    ) -> Result<Self, StatisticsError> {
        let mut frequencies = BTreeMap::new();
        for (term, frequency) in terms {
            if frequency > documents {
                return Err(StatisticsError::TooFrequent { term, frequency, documents });
            }
            if frequencies.contains_key(&term) {
                return Err(StatisticsError::RepeatedTerm(term));
            }
            frequencies.insert(term, frequency);
        }
        Ok(Self { documents, words, frequencies })
    }

    /// Adds the statistics of other documents, for the same query. The order of merging does not matter.
    ///
    /// # Errors
    /// If one of the two lacks a term of the other, or a count would pass `u64::MAX`. Nothing changes then.
    pub fn merge(&mut self, other: &Self) -> Result<(), StatisticsError> {
        for (one, another) in [(&*self, other), (other, &*self)] {
            let lacking = one.frequencies.keys().find(|term| !another.frequencies.contains_key(*term));
            if let Some(term) = lacking.filter(|_| *another != Self::default()) {
                return Err(StatisticsError::MissingTerm(term.clone()));
            }
        }
        let sums = self.documents.checked_add(other.documents).zip(self.words.checked_add(other.words));
        (self.documents, self.words) = sums.ok_or(StatisticsError::Overflow)?;
        for (term, frequency) in &other.frequencies {
            *self.frequencies.entry(term.clone()).or_default() += frequency;
        }
        Ok(())
    }

    /// How many documents there are.
    pub fn documents(&self) -> u64 {
        self.documents
    }

    /// How many words they have together.
    pub fn words(&self) -> u64 {
        self.words
    }

    /// How many documents have `term`, if that was counted.
    pub fn frequency(&self, term: &Term) -> Option<u64> {
        self.frequencies.get(&name(term)).copied()
    }
}

/// What a term is called in stored statistics. No two terms share a name.
pub(super) fn name(term: &Term) -> String {
    match term {
        Term::Word(word) => format!("word:{word}"),
        Term::Prefix(start) => format!("prefix:{start}"),
        Term::Regex(pattern) => format!("regex:{pattern}"),
        Term::Region(region) => format!("region:{region}"),
        Term::Wildcard(pattern) => format!("wildcard:{pattern}"),
        Term::Fuzzy { word, edits, prefix_length, transpositions } => {
            let swaps = if *transpositions { "swaps" } else { "no-swaps" };
            format!("fuzzy:{edits}:{prefix_length}:{swaps}:{word}")
        }
        Term::Range { low, high } => format!("range:{}:{}", end_name(low), end_name(high)),
    }
}

/// Names one end of a range. The word's length in bytes comes first, since the word may hold the separator.
fn end_name(end: &Bound<String>) -> String {
    match end {
        Bound::Included(word) => format!("included:{}:{word}", word.len()),
        Bound::Excluded(word) => format!("excluded:{}:{word}", word.len()),
        Bound::Unbounded => "unbounded".to_owned(),
    }
}

/// Why statistics cannot be made, merged or used. A term is named as in the stored form, such as `word:hot`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StatisticsError {
    /// A term is in more documents than there are.
    #[non_exhaustive]
    #[error("the statistics have {term:?} in {frequency} of {documents} documents")]
    TooFrequent {
        /// Which term.
        term: String,
        /// The documents said to have it.
        frequency: u64,
        /// All the documents.
        documents: u64,
    },
    /// The statistics are those of another query, which lacks this term.
    #[error("the statistics lack {0:?}; gather them for the same query")]
    MissingTerm(String),
    /// The stored form has this term twice.
    #[error("the statistics have {0:?} twice")]
    RepeatedTerm(String),
    /// The documents or the words together are more than `u64::MAX`.
    #[error("the statistics count more than {} documents or words", u64::MAX)]
    Overflow,
}

#[cfg(feature = "serde")]
mod stored {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    use super::Statistics;

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Statistics", deny_unknown_fields)]
    struct Fields<Name> {
        documents: u64,
        words: u64,
        terms: Vec<(Name, u64)>,
    }

    impl Serialize for Statistics {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let terms = self.frequencies.iter().map(|(term, &frequency)| (term, frequency)).collect();
            Fields { documents: self.documents, words: self.words, terms }.serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for Statistics {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let Fields { documents, words, terms } = Fields::<String>::deserialize(deserializer)?;
            Self::checked(documents, words, terms).map_err(de::Error::custom)
        }
    }
}
