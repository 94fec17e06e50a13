//! From a matching document to what a reader sees of it.

use super::cursors::Cursors;
use super::gather::Detail;
use super::{Engine, Postings, SearchError};
use crate::retrieval::eval::Trace;
use crate::retrieval::plan::Plan;
use crate::retrieval::snippet::{Excerpt, Snippet, SnippetOptions, Word, shortest_disjoint};

/// Where the words of `text` lie, as the [`SimpleAnalyzer`](crate::query::SimpleAnalyzer) splits it.
pub fn simple_words(text: &str) -> Vec<Word> {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let place = |(position, word): (u32, &str)| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        Word { position, bytes: start..start + word.len() }
    };
    (0..=u32::MAX).zip(words).map(place).collect()
}

impl Engine {
    /// Snippets of `document` for up to `count` of its shortest witnesses that do not overlap, from left to right.
    ///
    /// `text` is the document, and `words` say where its words lie, as for [`Snippet::new`]. Only the words that made
    /// a witness are highlighted. A document that does not match has no snippet.
    ///
    /// ```
    /// use ccb_lattice::memory::MemoryIndex;
    /// use ccb_lattice::query::Plan;
    /// use ccb_lattice::relevance::SnippetOptions;
    /// use ccb_lattice::search::{Engine, simple_words};
    ///
    /// let (text, mut index) = ("Some like it hot, some like it cold", MemoryIndex::new());
    /// let document = index.add_text(text)?;
    /// let plan = Plan::new(&"like < cold".parse()?)?;
    /// let options = SnippetOptions::default().with_context(0);
    /// let snippets = Engine::new().snippets(&index, &plan, document, text, &simple_words(text), 3, options)?;
    /// assert_eq!(snippets[0].to_string(), "like it cold");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `words` do not fit the text or the witnesses, and as for [`with_trace`](Self::with_trace).
    #[expect(clippy::too_many_arguments, reason = "each is needed, and none has a default")]
    pub fn snippets<P: Postings>(
        &mut self,
        postings: &P,
        plan: &Plan,
        document: u32,
        text: &str,
        words: &[Word],
        count: usize,
        options: SnippetOptions,
    ) -> Result<Vec<Snippet>, SearchError<P::Error>> {
        let excerpts = self.with_trace(postings, plan, document, |trace| {
            let excerpt =
                |witness| Excerpt::new(witness, trace.occurrences(witness).iter().map(|word| word.position));
            Vec::from_iter(shortest_disjoint(trace.witnesses(), count).into_iter().map(excerpt))
        })?;
        Snippet::all(text, words, &excerpts.unwrap_or_default(), options).map_err(SearchError::Snippet)
    }

    /// What `inspect` makes of the witnesses of `document` and the words that made them, if it matches.
    ///
    /// Each call looks the plan's terms up anew, so call it for the documents that you show.
    ///
    /// # Errors
    /// If the index has no such document, and as for [`count`](Self::count).
    pub fn with_trace<P: Postings, T>(
        &mut self,
        postings: &P,
        plan: &Plan,
        document: u32,
        inspect: impl FnOnce(&Trace<'_>) -> T,
    ) -> Result<Option<T>, SearchError<P::Error>> {
        if document >= postings.documents() {
            return Err(SearchError::UnknownDocument(document));
        }
        let (mut cursors, mut gatherer) = Cursors::open(postings, plan, Detail::Positions)?;
        Ok(gatherer.trace(plan, &mut cursors, &mut self.evaluator, document)?.as_ref().map(inspect))
    }
}
