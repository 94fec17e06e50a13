//! The best passages of a collection, chosen once the query is known.
//!
//! It works from positions alone, so every source shares it. A matching document is cut into *segments*, which are its
//! sentences as far as possible. Each segment is scored, the best of all documents are kept until they fill a budget
//! of words, and neighbours among those are joined into one passage.

mod excerpts;
mod model;
mod segments;
mod selection;

pub(crate) use excerpts::excerpts;
pub(crate) use model::{DocumentMatch, STRETCH_WORDS, stretch_statistics};
pub(crate) use selection::PassageSelection;

use crate::retrieval::snippet::{Excerpt, InvalidWord, Quotation, Snippet, Word};

/// One of the best passages of an index, from [`Search::passages`](crate::search::Search::passages).
/// [The guide](crate::guide::passages) says how they are chosen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Passage<D = u32> {
    /// The document that it lies in.
    pub document: D,
    /// That of its best sentence. Scores compare among the passages of one search.
    pub score: f64,
    /// Its positions, and those of the words to highlight.
    pub excerpt: Excerpt,
}

impl<D> Passage<D> {
    /// The passage in its document's `text`, with byte offsets and highlights. Nothing of it is left out, and its
    /// [`bytes`](Snippet::bytes) include the punctuation that opens and closes it.
    ///
    /// `words` are those of `text`, in any order. Takes time linear in them and in the text.
    ///
    /// # Errors
    /// If the words do not have the passage's positions, or one of those is not whole characters of `text`.
    pub fn snippet(&self, text: &str, words: &[Word]) -> Result<Snippet, InvalidWord> {
        Quotation::of_text(text, words, &self.excerpt)
    }
}
