//! A passage that is chosen, before it is looked up in the text.

use crate::algebra::interval::Interval;
use crate::retrieval::eval::Trace;

/// Some positions of a document to show, and the words to mark. [`Snippet::all`](super::Snippet::all) finds its text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Excerpt {
    interval: Interval<u32>,
    highlights: Vec<u32>,
    /// The highlights that continue a phrase from the word before them. With `None`, any two adjacent highlights are a
    /// phrase.
    continuations: Option<Vec<u32>>,
}

impl Excerpt {
    /// The `highlights` may come in any order, and more than once.
    pub fn new(interval: Interval<u32>, highlights: impl IntoIterator<Item = u32>) -> Self {
        let mut highlights = Vec::from_iter(highlights);
        highlights.sort_unstable();
        highlights.dedup();
        Self { interval, highlights, continuations: None }
    }

    /// One witness, with the words that made it.
    pub(crate) fn of_witness(trace: &Trace<'_>, witness: Interval<u32>) -> Self {
        Self::new(witness, trace.occurrences(witness).iter().map(|word| word.position))
    }

    /// Says that only neighbours in one of `witnesses` are a phrase.
    pub(crate) fn with_phrases_in(self, witnesses: &[Interval<u32>]) -> Self {
        let mut continuations = Vec::new();
        for witness in witnesses.iter().filter(|witness| witness.overlaps(self.interval)) {
            let after_first = &self.highlights[self.highlights.partition_point(|&at| at <= witness.left())..];
            continuations.extend(after_first.iter().take_while(|&&at| at <= witness.right()));
        }
        continuations.sort_unstable();
        continuations.dedup();
        Self { continuations: Some(continuations), ..self }
    }

    /// Whether the word at `position` and the one before it are highlights of one phrase.
    pub(super) fn continues_phrase(&self, position: u32) -> bool {
        let later = self.continuations.as_ref().unwrap_or(&self.highlights);
        later.binary_search(&position).is_ok()
            && position.checked_sub(1).is_some_and(|before| self.highlights.binary_search(&before).is_ok())
    }

    /// The positions to show, without context.
    pub fn interval(&self) -> Interval<u32> {
        self.interval
    }

    /// The positions to mark, in increasing order.
    pub fn highlights(&self) -> &[u32] {
        &self.highlights
    }
}
