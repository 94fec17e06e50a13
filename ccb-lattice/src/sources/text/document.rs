//! A searched document: its witnesses, and their snippets on demand.

use std::fmt;
use std::ops::Range;

use super::SearchError;
use super::input::{SourceMap, try_copy};
use super::scan::Scanner;
use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Evaluator;
use crate::retrieval::plan::Plan;
use crate::retrieval::score::{Bm25Scorer, Evidence, Examiner};
use crate::retrieval::snippet::{Excerpt, Snippet, SnippetOptions, Word, line_breaks};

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
    pub(super) examiner: &'a mut Option<Examiner>,
}

/// A document's text and its place in the input, from [`Document::hold`]. It takes some 150 bytes beside the text.
#[derive(Clone, Debug)]
pub struct HeldDocument {
    pub(super) text: Box<[u8]>,
    pub(super) line: u64,
    pub(super) source: SourceMap,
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
    /// The minimal intervals of words that satisfy the query. [`relevance::score`] makes a score of them.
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

    /// Snippets of the witnesses that [`relevance::shortest_disjoint`] chooses, with the words that made each marked.
    ///
    /// The context of one stops before the witness of the next. Their lines and byte offsets are those of the
    /// input, in its own encoding. This runs the query once more, so ask only for the documents that you will show.
    ///
    /// # Errors
    /// If the text was not kept, or a memory limit is set and passed.
    pub fn snippets(&mut self, count: usize, options: SnippetOptions) -> Result<Vec<Snippet>, SearchError> {
        let chosen = crate::retrieval::snippet::shortest_disjoint(self.witnesses, count);
        if chosen.is_empty() {
            return Ok(Vec::new());
        }
        self.passage.as_ref().ok_or(SearchError::TextNotKept)?;
        self.scanner.select(self.slot);
        let (words, postings) = (self.word_count(), self.scanner.selected());
        chosen.iter().try_for_each(|&witness| postings.check_traceable(witness))?;
        let trace = self.tracer.trace(self.plan, words, |term| postings.get(term))?;
        let excerpt =
            |witness| Excerpt::new(witness, trace.occurrences(witness).iter().map(|word| word.position));
        let excerpts: Vec<Excerpt> = chosen.into_iter().map(excerpt).collect();
        self.show(&excerpts, options)
    }

    /// Its score by BM25 with proximity, or 0 if it does not match. `scorer` must be made for the searcher's
    /// [`plan`](super::Searcher::plan). Takes about the time of running the query once more.
    ///
    /// # Errors
    /// If a memory limit is set and passed.
    pub fn relevance(&mut self, scorer: &Bm25Scorer) -> Result<f64, SearchError> {
        let words = self.word_count();
        Ok(self.examine()?.map_or(0.0, |evidence| scorer.score(words, evidence)))
    }

    /// Like [`snippets`](Self::snippets), but they show the most of the query in the least text, and the best comes
    /// first. [`Examiner::excerpts`] chooses them.
    ///
    /// # Errors
    /// As for `snippets`.
    pub fn relevant_snippets(
        &mut self,
        count: usize,
        options: SnippetOptions,
        scorer: &Bm25Scorer,
    ) -> Result<Vec<Snippet>, SearchError> {
        if count == 0 || self.examine()?.is_none() {
            return Ok(Vec::new());
        }
        let excerpts = self.examiner.as_ref().map(|examiner| examiner.excerpts(count, options, Some(scorer)));
        self.show(&excerpts.unwrap_or_default(), options)
    }

    fn examine(&mut self) -> Result<Option<&Evidence>, SearchError> {
        self.scanner.select(self.slot);
        let (words, postings) = (self.word_count(), self.scanner.selected());
        let examiner = self.examiner.get_or_insert_with(|| Examiner::new(self.plan));
        Ok(examiner.examine(self.tracer, words, |term| [postings.get(term)])?)
    }

    /// The snippets of disjoint `excerpts`, in their order.
    fn show(&mut self, excerpts: &[Excerpt], options: SnippetOptions) -> Result<Vec<Snippet>, SearchError> {
        let Passage { text: buffer, bytes, source } =
            self.passage.as_mut().ok_or(SearchError::TextNotKept)?;
        let text = &buffer[bytes.clone()];
        let (mut line, mut counted, mut locator) = (self.line, 0, self.scanner.locator(self.slot, text));
        let mut order: Vec<usize> = (0..excerpts.len()).collect();
        order.sort_unstable_by_key(|&index| excerpts[index].interval().left());
        let mut snippets = vec![None; excerpts.len()];
        for (place, &index) in order.iter().enumerate() {
            let (shown, highlights) = (excerpts[index].interval(), excerpts[index].highlights());
            let first =
                order[..place].last().map_or(0, |&previous| excerpts[previous].interval().right() + 1);
            let last = order.get(place + 1).map_or(u32::MAX, |&next| excerpts[next].interval().left() - 1);
            let stretches = options.stretches(shown, highlights, Interval::of(first, last));
            let locate = |stretch: &Interval<u32>| {
                (stretch.left()..=stretch.right()).map_while(|position| locator.word(position)).collect()
            };
            let words: Vec<Vec<Word>> = stretches.iter().map(locate).collect();
            let words: Vec<&[Word]> = words.iter().map(Vec::as_slice).collect();
            let Some(mut snippet) = Snippet::assemble(text, &words, shown, highlights) else { continue };
            line += line_breaks(&text[counted..snippet.bytes().start]);
            counted = snippet.bytes().start;
            snippet
                .relocate(line, |at| source.as_mut().map_or(at, |map| map.offset(buffer, bytes.start + at)));
            snippets[index] = Some(snippet);
        }
        Ok(snippets.into_iter().flatten().collect())
    }

    /// A copy of its text that outlives the stream, for [`Searcher::search_held`](super::Searcher::search_held).
    ///
    /// # Errors
    /// If the text was not kept, or the system has no memory for the copy.
    pub fn hold(&mut self) -> Result<HeldDocument, SearchError> {
        let Passage { text, bytes, source } = self.passage.as_mut().ok_or(SearchError::TextNotKept)?;
        let source =
            source.as_mut().map_or_else(|| Some(SourceMap::after(0)), |map| map.part(text, bytes.clone()));
        let (text, source) = try_copy(&text[bytes.clone()]).zip(source).ok_or(SearchError::OutOfMemory)?;
        Ok(HeldDocument { text: text.into(), line: self.line, source })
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
