//! A passage that is chosen, before it is looked up in the text.

use crate::algebra::interval::Interval;

/// Some positions of a document to show, and the words to mark. [`Snippet::all`](super::Snippet::all) finds its text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Excerpt {
    interval: Interval<u32>,
    highlights: Vec<u32>,
}

impl Excerpt {
    /// The `highlights` may come in any order, and more than once.
    pub fn new(interval: Interval<u32>, highlights: impl IntoIterator<Item = u32>) -> Self {
        let mut highlights = Vec::from_iter(highlights);
        highlights.sort_unstable();
        highlights.dedup();
        Self { interval, highlights }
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
