//! A searched document: its witnesses, and their snippets on demand.

use std::fmt;

use super::SearchError;
use super::input::{SourceMap, try_copy};
use super::location::{DocumentText, EditorPlace, LineCounter};
use super::scan::{Locator, Scanner};
use super::structure::MarkupDocument;
use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Evaluator, RunError};
use crate::retrieval::passage;
use crate::retrieval::plan::Plan;
use crate::retrieval::score::{Bm25Scorer, Examiner, Explanation, Scorer};
use crate::retrieval::snippet::{ConcordanceLine, Excerpt, Snippet, SnippetOptions, Word};

/// The result of a search in one document. It borrows the [`Searcher`](super::Searcher)'s buffers.
pub struct Document<'a> {
    pub(super) witnesses: DenseRef<'a, u32>,
    pub(super) line: u64,
    /// Absent if snippets were not asked for.
    pub(super) text: Option<DocumentText<'a>>,
    /// Which of the scanner's documents it is.
    pub(super) slot: u32,
    pub(super) plan: &'a Plan,
    pub(super) scanner: &'a mut Scanner,
    pub(super) tracer: &'a mut Evaluator,
    pub(super) examiner: &'a mut Option<Examiner>,
    pub(super) scorer: Option<&'a Scorer>,
}

/// A document's text and its place in the input, from [`Document::hold`]. It takes some 150 bytes beside the text.
///
/// The documents of markup share the text and the source of all that was parsed with them, and keep those in memory.
#[derive(Clone, Debug)]
pub struct HeldDocument {
    pub(super) content: HeldContent,
    pub(super) line: u64,
    pub(super) editor: EditorPlace,
    pub(super) map: SourceMap,
}

#[derive(Clone, Debug)]
pub(super) enum HeldContent {
    Text(Box<[u8]>),
    Markup(Box<MarkupDocument>),
}

/// Where a witness starts, from [`Document::places`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place<'a> {
    /// The line of the input, from 1. LF, CRLF and CR each end one.
    pub line: u64,
    /// That line without its break, in UTF-8 but for stray bytes. Of markup it is the line of the file, with its
    /// tags, as far as 4 KiB beyond the document.
    pub text: &'a [u8],
    /// Where the witness starts in `text`.
    pub offset: usize,
    /// The line as editors and grep count it, from 1: a CR without an LF ends none.
    pub editor_line: u64,
    /// Where the witness starts in that line, in bytes of UTF-8, from 1.
    pub editor_column: u64,
}

impl<'a> Document<'a> {
    /// The minimal intervals of words that satisfy the query. [`score`](crate::relevance::score) makes a
    /// score of them.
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

    /// Snippets of the witnesses that [`shortest_disjoint`](crate::relevance::shortest_disjoint) chooses, with the
    /// words that made each marked.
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
        self.text.as_ref().ok_or(SearchError::TextNotKept)?;
        self.scanner.select(self.slot);
        let (words, postings) = (self.word_count(), self.scanner.selected());
        chosen.iter().try_for_each(|&witness| postings.check_traceable(witness))?;
        let trace = self.tracer.trace_nested(self.plan, words, |term| postings.layers(term))?;
        let excerpt =
            |witness| Excerpt::new(witness, trace.occurrences(witness).iter().map(|word| word.position));
        let excerpts: Vec<Excerpt> = chosen.into_iter().map(excerpt).collect();
        self.show(&excerpts, options)
    }

    /// Its score by the searcher's [ranking](super::Searcher::with_ranking), or 0 if it does not match. Takes about the
    /// time of running the query once more.
    ///
    /// # Errors
    /// If the searcher has no ranking, or a limit is set and passed.
    pub fn score(&mut self) -> Result<f64, SearchError> {
        let (words, scorer) = (self.word_count(), self.scorer()?);
        Ok(self.examine()?.map_or(0.0, |examiner| scorer.score(words, examiner)))
    }

    /// Why it has its [`score`](Self::score), or `None` if it does not match.
    ///
    /// # Errors
    /// As for `score`.
    pub fn explain(&mut self) -> Result<Option<Explanation>, SearchError> {
        let (words, scorer) = (self.word_count(), self.scorer()?);
        Ok(self.examine()?.map(|examiner| scorer.explain(words, examiner)))
    }

    /// Like [`snippets`](Self::snippets), but the searcher's [ranking](super::Searcher::with_ranking) chooses them, and
    /// the best comes first.
    ///
    /// # Errors
    /// As for `snippets`, and if the searcher has no ranking.
    pub fn best_snippets(
        &mut self,
        count: usize,
        options: SnippetOptions,
    ) -> Result<Vec<Snippet>, SearchError> {
        let (scorer, limits) = (self.scorer()?, self.scanner.limits.clone());
        self.show_chosen(count, options, |examiner| {
            passage::excerpts(examiner, scorer, count, options, &limits)
        })
    }

    pub(super) fn scorer(&self) -> Result<&'a Scorer, SearchError> {
        self.scorer.ok_or(SearchError::NoRanking)
    }

    /// Its score by BM25 with proximity, or 0 if it does not match. `scorer` must be made for the searcher's
    /// [`plan`](super::Searcher::plan). Takes about the time of running the query once more.
    ///
    /// # Errors
    /// If a memory limit is set and passed.
    pub fn relevance(&mut self, scorer: &Bm25Scorer) -> Result<f64, SearchError> {
        let words = self.word_count();
        Ok(self.examine()?.map_or(0.0, |examiner| scorer.score(words, examiner.evidence())))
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
        self.show_chosen(count, options, |examiner| Ok(examiner.excerpts(count, options, Some(scorer))))
    }

    fn show_chosen(
        &mut self,
        count: usize,
        options: SnippetOptions,
        choose: impl FnOnce(&Examiner) -> Result<Vec<Excerpt>, RunError>,
    ) -> Result<Vec<Snippet>, SearchError> {
        let examiner = if count == 0 { None } else { self.examine()? };
        let Some(excerpts) = examiner.map(|examiner| choose(examiner)).transpose()? else {
            return Ok(Vec::new());
        };
        self.show(&excerpts, options)
    }

    /// An examiner that holds the occurrences that count, if the document matches.
    pub(super) fn examine(&mut self) -> Result<Option<&mut Examiner>, SearchError> {
        self.scanner.select(self.slot);
        let (words, postings) = (self.word_count(), self.scanner.selected());
        let examiner = self.examiner.get_or_insert_with(|| Examiner::new(self.plan));
        Ok(examiner.find(self.tracer, words, |term| postings.layers(term), |_| 0)?.then_some(examiner))
    }

    /// The snippets of disjoint `excerpts`, in their order.
    fn show(&mut self, excerpts: &[Excerpt], options: SnippetOptions) -> Result<Vec<Snippet>, SearchError> {
        let own = self.text.as_mut().ok_or(SearchError::TextNotKept)?;
        let (text, mut lines) = (own.text(), LineCounter { offset: own.origin(), line: self.line });
        let mut locator = self.scanner.locator(self.slot, text);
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
            let Some(mut snippet) = Snippet::assemble(text, &words, &excerpts[index], options) else {
                continue;
            };
            let line = lines.line_at(own.input(), own.input_start(snippet.bytes().start));
            // Where a tag follows a word, the word ends before the tag.
            let last_piece = snippet.pieces().last().map(|piece| piece.bytes());
            let mut ends: Vec<usize> = snippet
                .highlights()
                .chain([snippet.bytes()])
                .chain(last_piece)
                .map(|bytes| bytes.end)
                .collect();
            ends.sort_unstable();
            snippet.relocate(line, |at| {
                own.file_offset(if ends.binary_search(&at).is_ok() {
                    own.input_end(at)
                } else {
                    own.input_start(at)
                })
            });
            snippets[index] = Some(snippet);
        }
        Ok(snippets.into_iter().flatten().collect())
    }

    /// A copy of its text that outlives the stream, for [`Searcher::search_held`](super::Searcher::search_held).
    ///
    /// # Errors
    /// If the text was not kept, or the system has no memory for the copy.
    pub fn hold(&mut self) -> Result<HeldDocument, SearchError> {
        let own = self.text.as_mut().ok_or(SearchError::TextNotKept)?;
        let (input, origin) = (own.input(), own.origin());
        let in_input = origin..own.input_end(own.bytes.len()).max(origin);
        let map_origin = own.markup.map_or(0, |markup| markup.map_origin);
        let map = match &mut own.map {
            Some(map) => {
                map.part(&input[map_origin..], in_input.start - map_origin..in_input.end - map_origin)
            }
            None => Some(SourceMap::after(0)),
        };
        let content = match own.markup {
            Some(markup) => {
                Some(HeldContent::Markup(MarkupDocument { map_origin: origin, ..markup.clone() }.into()))
            }
            None => try_copy(own.text()).map(|text| HeldContent::Text(text.into())),
        };
        let (content, map) = content.zip(map).ok_or(SearchError::OutOfMemory)?;
        Ok(HeldDocument { content, line: self.line, editor: own.editor, map })
    }

    /// A line for every witness, from left to right, each with its own context. Their lines and byte offsets are those
    /// of the input. Takes time linear in the text and in the lines, and holds one line at a time.
    ///
    /// ```
    /// use ccb_lattice::relevance::SnippetOptions;
    ///
    /// let mut searcher = ccb_lattice::text::Searcher::new(&"porridge".parse()?)?;
    /// let mut document = searcher.search("Pease porridge hot!\nPease porridge cold!")?;
    /// let last = document.concordance(SnippetOptions::default().with_context(2))?.last().unwrap();
    /// assert_eq!((last.line(), last.left(), last.text(), last.right()), (2, "hot!\nPease ", "porridge", " cold"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the text was not kept.
    pub fn concordance(
        &mut self,
        options: SnippetOptions,
    ) -> Result<impl Iterator<Item = ConcordanceLine> + use<'_, 'a>, SearchError> {
        let last_word = self.word_count().saturating_sub(1);
        let own = self.text.as_mut().ok_or(SearchError::TextNotKept)?;
        let (text, mut lines) = (own.text(), LineCounter { offset: own.origin(), line: self.line });
        // A line has up to eight ends, and each moves only forward from one witness to the next.
        let mut locators = [(); 8].map(|()| self.scanner.locator(self.slot, text));
        Ok(self.witnesses.intervals().filter_map(move |witness| {
            let mut unused = locators.iter_mut();
            let mut line = ConcordanceLine::new(text, witness, options, |positions| {
                let mut word = |position: u32| Locator::word(unused.next()?, position.min(last_word));
                Some(word(positions.left())?.bytes.start..word(positions.right())?.bytes.end)
            })?;
            line.line = lines.line_at(own.input(), own.input_start(line.bytes.start));
            line.bytes = own.file_bytes(line.bytes());
            Some(line)
        }))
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
        let own = self.text.as_ref().ok_or(SearchError::TextNotKept)?;
        let (input, bounds) = (own.input(), own.input_with_lines());
        let mut locator = self.scanner.locator(self.slot, own.text());
        let lefts = self.witnesses.lefts().iter();
        let starts = lefts.filter_map(move |&left| Some(own.input_start(locator.word(left)?.bytes.start)));
        let (mut lines, mut editor) = (LineCounter { offset: own.origin(), line: self.line }, own.editor);
        let mut line_bytes = 0..0;
        Ok(self.witnesses.is_top().then_some(own.origin()).into_iter().chain(starts).map(move |at| {
            let at = at.clamp(lines.offset, bounds.end);
            if at >= line_bytes.end {
                let (before, after) = (&input[bounds.start..at], &input[at..bounds.end]);
                line_bytes = memchr::memrchr2(b'\n', b'\r', before)
                    .map_or(bounds.start, |end| bounds.start + end + 1)
                    ..memchr::memchr2(b'\n', b'\r', after).map_or(bounds.end, |length| at + length);
            }
            editor = editor.after(&input[lines.offset..at]);
            Place {
                line: lines.line_at(input, at),
                text: &input[line_bytes.clone()],
                offset: at - line_bytes.start,
                editor_line: editor.line + 1,
                editor_column: editor.column + 1,
            }
        }))
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Document");
        fields.field("line", &self.line).field("witnesses", &self.witnesses).finish_non_exhaustive()
    }
}
