//! A searched document: its witnesses, and their snippets on demand.

use std::fmt;
use std::ops::Range;

use super::SearchError;
use super::input::SourceMap;
use super::scan::Scanner;
use crate::dense::DenseRef;
use crate::interval::Interval;
use crate::query::{Evaluator, Plan};
use crate::rank::{self, Snippet, SnippetOptions, Word, line_breaks};

/// The result of a search in one document. It borrows the [`Searcher`](super::Searcher)'s buffers.
pub struct Document<'a> {
    pub(super) witnesses: DenseRef<'a, u32>,
    pub(super) line: u64,
    pub(super) passage: Option<Passage<'a>>,
    pub(super) plan: &'a Plan,
    pub(super) scanner: &'a Scanner,
    pub(super) tracer: &'a mut Evaluator,
}

/// A document's place in some decoded text.
pub(super) struct Passage<'a> {
    pub(super) text: &'a [u8],
    pub(super) bytes: Range<usize>,
    /// Absent where the text is its own source.
    pub(super) source: Option<&'a mut SourceMap>,
}

impl<'a> Passage<'a> {
    pub(super) fn whole(text: &'a [u8]) -> Self {
        Self { text, bytes: 0..text.len(), source: None }
    }
}

impl<'a> Document<'a> {
    /// The minimal intervals of words that satisfy the query. [`rank::score`] makes a score of them.
    pub fn witnesses(&self) -> DenseRef<'a, u32> {
        self.witnesses
    }

    /// Whether there is a witness, if only the empty one.
    pub fn is_match(&self) -> bool {
        !self.witnesses.is_bottom()
    }

    /// The line of the input on which the document starts, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The number of words in the document.
    pub fn word_count(&self) -> u32 {
        self.scanner.words()
    }

    /// Snippets of the witnesses that [`rank::shortest_disjoint`] chooses, with the words that made each marked.
    ///
    /// The context of one stops before the witness of the next. Their lines and byte offsets are those of the
    /// input, in its own encoding. This runs the query once more, so ask only for the documents that you will show.
    ///
    /// # Errors
    /// If the text was not kept, or a memory limit is set and passed.
    pub fn snippets(&mut self, count: usize, options: SnippetOptions) -> Result<Vec<Snippet>, SearchError> {
        let chosen = rank::shortest_disjoint(self.witnesses, count);
        if chosen.is_empty() {
            return Ok(Vec::new());
        }
        let Passage { text: buffer, bytes, source } =
            self.passage.as_mut().ok_or(SearchError::TextNotKept)?;
        let (text, scanner) = (&buffer[bytes.clone()], self.scanner);
        chosen.iter().try_for_each(|&witness| scanner.check_traceable(witness))?;
        let trace = self.tracer.trace(self.plan, scanner.words(), |term| scanner.positions(term))?;
        let (mut line, mut counted) = (self.line, 0);
        let snippets = chosen.iter().enumerate().filter_map(|(index, &witness)| {
            let highlights: Vec<u32> = trace.occurrences(witness).iter().map(|word| word.position).collect();
            let first = chosen[..index].last().map_or(0, |previous| previous.right() + 1);
            let last = chosen.get(index + 1).map_or(u32::MAX, |next| next.left() - 1);
            let stretches = options.stretches(witness, &highlights, Interval::of(first, last));
            let words: Vec<Vec<Word>> =
                stretches.iter().map(|&stretch| scanner.locate(text, stretch)).collect();
            let words: Vec<&[Word]> = words.iter().map(Vec::as_slice).collect();
            let mut snippet = Snippet::assemble(text, &words, witness, &highlights)?;
            line += line_breaks(&text[counted..snippet.bytes().start]);
            counted = snippet.bytes().start;
            snippet
                .relocate(line, |at| source.as_mut().map_or(at, |map| map.offset(buffer, bytes.start + at)));
            Some(snippet)
        });
        Ok(snippets.collect())
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Document");
        fields.field("line", &self.line).field("witnesses", &self.witnesses).finish_non_exhaustive()
    }
}
