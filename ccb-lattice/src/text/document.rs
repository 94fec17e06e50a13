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
    /// Which of the scanner's documents it is.
    pub(super) slot: u32,
    pub(super) plan: &'a Plan,
    pub(super) scanner: &'a mut Scanner,
    pub(super) tracer: &'a mut Evaluator,
}

/// Where a witness starts, from [`Document::places`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place<'a> {
    /// The line of the input, from 1.
    pub line: u64,
    /// That line without its break, in UTF-8 but for stray bytes.
    pub text: &'a [u8],
    /// Where the witness starts in `text`.
    pub offset: usize,
}

/// Where a document lies in some decoded text.
pub(super) struct Passage<'a> {
    pub(super) text: &'a [u8],
    pub(super) bytes: Range<usize>,
    /// Absent where the text is its own source.
    pub(super) source: Option<&'a mut SourceMap>,
}

impl Passage<'_> {
    /// `bytes` count from its own start.
    pub(super) fn part(self, bytes: Range<usize>) -> Self {
        Self { bytes: self.bytes.start + bytes.start..self.bytes.start + bytes.end, ..self }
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
        self.scanner.layout.length(self.slot)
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
        let words = self.word_count();
        let Passage { text: buffer, bytes, source } =
            self.passage.as_mut().ok_or(SearchError::TextNotKept)?;
        self.scanner.select(self.slot);
        let (text, postings) = (&buffer[bytes.clone()], self.scanner.selected());
        chosen.iter().try_for_each(|&witness| postings.check_traceable(witness))?;
        let trace = self.tracer.trace(self.plan, words, |term| postings.get(term))?;
        let (mut line, mut counted, mut locator) = (self.line, 0, self.scanner.locator(self.slot, text));
        let snippets = chosen.iter().enumerate().filter_map(|(index, &witness)| {
            let highlights: Vec<u32> = trace.occurrences(witness).iter().map(|word| word.position).collect();
            let first = chosen[..index].last().map_or(0, |previous| previous.right() + 1);
            let last = chosen.get(index + 1).map_or(u32::MAX, |next| next.left() - 1);
            let stretches = options.stretches(witness, &highlights, Interval::of(first, last));
            let locate = |stretch: &Interval<u32>| {
                (stretch.left()..=stretch.right()).map_while(|position| locator.word(position)).collect()
            };
            let words: Vec<Vec<Word>> = stretches.iter().map(locate).collect();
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

    /// Where each witness starts, from left to right, as an editor needs it. The empty witness is at the start of the
    /// document. Takes time linear in the text, and no memory.
    ///
    /// ```
    /// let mut searcher = ccb_lattice::text::Searcher::new(&"hot < cold".parse()?)?;
    /// let document = searcher.search("Pease porridge\nSome like it hot,\nsome like it cold")?;
    /// let place = document.places()?.next().unwrap();
    /// assert_eq!((place.line, place.offset, place.text), (2, 13, &b"Some like it hot,"[..]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the text was not kept.
    pub fn places(&self) -> Result<impl Iterator<Item = Place<'_>>, SearchError> {
        let passage = self.passage.as_ref().ok_or(SearchError::TextNotKept)?;
        let text = &passage.text[passage.bytes.clone()];
        let mut locator = self.scanner.locator(self.slot, text);
        let starts =
            self.witnesses.lefts().iter().filter_map(move |&left| Some(locator.word(left)?.bytes.start));
        let (mut line, mut bytes) = (self.line, None::<Range<usize>>);
        Ok(self.witnesses.is_top().then_some(0).into_iter().chain(starts).map(move |at| {
            let Range { start, end } = bytes.take_if(|bytes| at < bytes.end).unwrap_or_else(|| {
                line += line_breaks(&text[bytes.as_ref().map_or(0, |bytes| bytes.end)..at]);
                memchr::memrchr2(b'\n', b'\r', &text[..at]).map_or(0, |end| end + 1)
                    ..memchr::memchr2(b'\n', b'\r', &text[at..]).map_or(text.len(), |length| at + length)
            });
            bytes = Some(start..end);
            Place { line, text: &text[start..end], offset: at - start }
        }))
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Document");
        fields.field("line", &self.line).field("witnesses", &self.witnesses).finish_non_exhaustive()
    }
}
