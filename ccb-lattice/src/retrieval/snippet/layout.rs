//! Which words a snippet shows.

use crate::algebra::interval::Interval;

/// The highlights in the middle of a shortened witness that are still shown, and the words on each side of them.
const INNER_HIGHLIGHTS: usize = 4;
const INNER_CONTEXT: u32 = 2;

/// How much text a [`Snippet`](super::Snippet) shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SnippetOptions {
    /// The most words shown on each side of the witness. Context ends at a line break. The default is 5.
    pub context: u32,
    /// A witness with more words is shortened to this many, half from each end, and its first few highlights in
    /// between. The default is 40.
    pub max_words: u32,
    /// Whether highlighted words that stand side by side in one witness are one highlight, with the space between
    /// them. The default is no.
    pub whole_phrases: bool,
}

impl Default for SnippetOptions {
    fn default() -> Self {
        Self { context: 5, max_words: 40, whole_phrases: false }
    }
}

impl SnippetOptions {
    /// Sets [`context`](Self::context).
    #[must_use]
    pub fn with_context(self, context: u32) -> Self {
        Self { context, ..self }
    }

    /// Sets [`max_words`](Self::max_words).
    #[must_use]
    pub fn with_max_words(self, max_words: u32) -> Self {
        Self { max_words, ..self }
    }

    /// Sets [`whole_phrases`](Self::whole_phrases).
    #[must_use]
    pub fn with_whole_phrases(self, whole_phrases: bool) -> Self {
        Self { whole_phrases, ..self }
    }

    /// The stretches of positions to show, from left to right, with something left out between any two. The
    /// context stays in `bounds`, which must hold the witness.
    pub(crate) fn stretches(
        self,
        witness: Interval<u32>,
        highlights: &[u32],
        bounds: Interval<u32>,
    ) -> Vec<Interval<u32>> {
        let (left, right) = (witness.left(), witness.right());
        let first = left.saturating_sub(self.context).max(bounds.left());
        let last = right.saturating_add(self.context).min(bounds.right());
        if witness.width() <= self.max_words.max(2).into() {
            return vec![Interval::of(first, last)];
        }
        let reach = (self.max_words / 2).saturating_sub(1);
        let (head, tail) = (Interval::of(first, left + reach), Interval::of(right - reach, last));
        let inner =
            highlights.iter().filter(|&&at| head.right() < at && at < tail.left()).take(INNER_HIGHLIGHTS);
        let inner = inner.map(|at| {
            Interval::of(
                at.saturating_sub(INNER_CONTEXT).max(left),
                at.saturating_add(INNER_CONTEXT).min(right),
            )
        });
        let mut stretches = vec![head];
        for next in inner.chain([tail]) {
            match stretches.last_mut() {
                Some(last) if next.left() <= last.right().saturating_add(1) => *last = last.span(next),
                _ => stretches.push(next),
            }
        }
        stretches
    }
}
