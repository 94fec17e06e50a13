//! A query made ready for text, with the buffers that it reuses.

use std::io::Read;
use std::sync::Arc;

use super::document::HeldContent;
use super::location::{DocumentText, EditorPlace};
use super::scan::{Scanner, TEXT_REGIONS};
use super::structure::MarkupDocument;
use super::words::AttachingAnalyzer;
use super::{Document, Documents, HeldDocument, QueryError, ReadOptions, SearchError, Unit, WordOptions};
use crate::algebra::dense::DenseRef;
use crate::retrieval::eval::{Evaluator, Limits};
use crate::retrieval::passage::{STRETCH_WORDS, stretch_statistics};
use crate::retrieval::plan::{Plan, Term};
use crate::retrieval::query::Query;
use crate::retrieval::score::{Examiner, Ranking, Scorer, Statistics, StatisticsError};

/// Runs one query on texts. It keeps positions only for the query's terms, and reuses its buffers.
///
/// Time is linear in the text for a fixed query. Clone it for each thread: the clones share the compiled query.
#[derive(Clone, Debug)]
pub struct Searcher {
    pub(super) plan: Arc<Plan>,
    pub(super) scanner: Scanner,
    evaluator: Evaluator,
    /// Tracing needs buffers of its own, as the witnesses are borrowed from `evaluator`.
    tracer: Evaluator,
    /// Made when a document is first asked for its relevance.
    examiner: Option<Examiner>,
    /// Always made for `plan`.
    scorer: Option<Arc<Scorer>>,
    progress: Progress,
    census: Census,
    pub(super) memory_limit: usize,
    /// The part of the memory limit that each evaluator gets.
    share: usize,
}

/// How far the searcher has come in the documents that it last scanned.
#[derive(Clone, Copy, Debug, Default)]
struct Progress {
    /// How many documents have been given or skipped.
    passed: u32,
    /// How many documents the evaluator has run on.
    evaluated: u32,
    /// How many of the evaluator's last matches have been given.
    matches: usize,
}

/// What has been scanned since the statistics were last taken.
#[derive(Clone, Debug)]
struct Census {
    documents: u64,
    words: u64,
    /// By term, the documents that have it.
    frequencies: Vec<u64>,
    /// The number of stretches, which passages count in place of documents.
    stretches: u64,
    /// By term, the stretches that have it.
    stretch_frequencies: Vec<u64>,
}

impl Census {
    fn new(plan: &Plan) -> Self {
        let zeros = vec![0; plan.terms().len()];
        Self { documents: 0, words: 0, frequencies: zeros.clone(), stretches: 0, stretch_frequencies: zeros }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wanted {
    All,
    Matches,
}

/// A document that has been evaluated.
#[derive(Clone, Copy, Debug)]
pub(super) struct Evaluated {
    pub(super) slot: u32,
    /// Which of the evaluator's matches it is, if any.
    index: Option<usize>,
}

impl Searcher {
    /// A searcher without a memory limit.
    ///
    /// # Errors
    /// If the query has text without a word, an unknown region, or a regex that is malformed or too large.
    pub fn new(query: &Query) -> Result<Self, QueryError> {
        Self::with_options(query, WordOptions::default())
    }

    /// Like [`new`](Self::new), with another way to split and compare words.
    ///
    /// ```
    /// use ccb_lattice::text::{Searcher, WordOptions};
    ///
    /// let options = WordOptions::default().with_ignore_accents(true).with_case_sensitive(true);
    /// let mut searcher = Searcher::with_options(&"Cafe".parse()?, options)?;
    /// assert_eq!(searcher.search("un café au Café Noir")?.witnesses().lefts(), [3]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_options(query: &Query, options: WordOptions) -> Result<Self, QueryError> {
        let searcher = Self::for_markup(query, options)?;
        let unknown = searcher.plan.terms().iter().find_map(|term| match term {
            Term::Region(name) if !TEXT_REGIONS.contains(&name.as_str()) => Some(name.clone()),
            _ => None,
        });
        unknown.map_or(Ok(searcher), |name| Err(QueryError::UnknownRegion(name)))
    }

    /// Like [`with_options`](Self::with_options), for input that is read [with markup](Documents::with_markup): the
    /// query may name any region. One that a document lacks matches nothing there.
    ///
    /// # Errors
    /// If the query has text without a word, or a regex that is malformed or too large.
    pub fn for_markup(query: &Query, options: WordOptions) -> Result<Self, QueryError> {
        let plan = Plan::with_analyzer(query, &AttachingAnalyzer(options))?;
        Ok(Self {
            scanner: Scanner::new(plan.terms(), options)?,
            census: Census::new(&plan),
            plan: Arc::new(plan),
            evaluator: Evaluator::new(),
            tracer: Evaluator::new(),
            examiner: None,
            scorer: None,
            progress: Progress::default(),
            memory_limit: usize::MAX,
            share: usize::MAX,
        })
    }

    /// Refuses a document if the text that [`read`](Self::read) must hold takes more than `bytes`, the results of
    /// the query's subexpressions and their scratch space more than half of that, or the positions of its terms more
    /// than a quarter.
    ///
    /// A whole input that is read without snippets is not held, so there the last two shares double. Buffers grow
    /// by doubling, and snippets run the query again: expect a peak of up to four times the limit.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = bytes;
        self
    }

    /// Bounds all later searches by `limits`, in place of any earlier ones.
    ///
    /// A deadline and a cancellation are noticed while text is decoded, parsed and scanned, but not while a reader
    /// blocks. A memory limit is that of [`with_memory_limit`](Self::with_memory_limit). The expansion limit counts the
    /// distinct words that each pattern has matched from now on, in all documents together.
    ///
    /// ```
    /// use ccb_lattice::query::{Limits, RunError};
    /// use ccb_lattice::text::{SearchError, Searcher};
    ///
    /// let mut searcher = Searcher::new(&"po*".parse()?)?.with_limits(Limits::default().with_expansion(2));
    /// assert!(searcher.search("Porridge, porridge in the pot")?.is_match());
    /// assert!(matches!(searcher.search("pour it"), Err(SearchError::Run(RunError::TooManyWords(2)))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.memory_limit = limits.memory.unwrap_or(self.memory_limit);
        for evaluator in [&mut self.evaluator, &mut self.tracer] {
            evaluator.set_limits(limits.clone());
            evaluator.set_memory_limit((self.share < usize::MAX).then_some(self.share));
        }
        self.scanner.set_limits(limits);
        self
    }

    /// Lets its documents be [scored](Document::score) by `ranking`, in the collection that `statistics` describe.
    /// Those come from [`take_statistics`](Self::take_statistics) after a first reading.
    ///
    /// # Errors
    /// If the statistics are those of another query.
    pub fn with_ranking(self, ranking: Ranking, statistics: &Statistics) -> Result<Self, StatisticsError> {
        let scorer = Some(Arc::new(Scorer::new(ranking, &self.plan, statistics)?));
        Ok(Self { scorer, ..self })
    }

    /// The query as it is run, for [`Bm25::scorer`](crate::relevance::Bm25::scorer).
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The statistics of all documents that it has searched since this was last called, matching or not.
    ///
    /// Lines and paragraphs are counted some time before they are given, so read a stream to its end first.
    pub fn take_statistics(&mut self) -> Statistics {
        let Census { documents, words, frequencies, .. } =
            std::mem::replace(&mut self.census, Census::new(&self.plan));
        Statistics::new(&self.plan, documents, words, |term| frequencies[term.index()])
            .expect("a document is counted once for a term")
    }

    /// Like [`take_statistics`](Self::take_statistics), and in its place, for a
    /// [`PassageCollector`](super::PassageCollector). Each stretch of 128 words counts as a document, so even one long
    /// file tells which words are rare.
    pub fn take_passage_statistics(&mut self) -> Statistics {
        let census = std::mem::replace(&mut self.census, Census::new(&self.plan));
        stretch_statistics(&self.plan, census.stretches, census.words, &census.stretch_frequencies)
            .expect("no term is in more stretches than there are")
    }

    /// Gives the positions and the results their share of the memory limit.
    pub(super) fn share_memory(&mut self, holds_text: bool) {
        let is_halved = holds_text && self.memory_limit < usize::MAX;
        let bytes = if is_halved { self.memory_limit / 2 } else { self.memory_limit };
        // A new limit costs the evaluators their buffers.
        if std::mem::replace(&mut self.share, bytes) != bytes {
            self.scanner.set_memory_limit(bytes / 2);
            for evaluator in [&mut self.evaluator, &mut self.tracer] {
                *evaluator = std::mem::take(evaluator).with_memory_limit(bytes);
            }
        }
    }

    /// Searches `text` as one document.
    ///
    /// ```
    /// use ccb_lattice::text::Searcher;
    ///
    /// let mut searcher = Searcher::new(&"pease < hot".parse()?)?;
    /// assert_eq!(searcher.search("Pease porridge hot!")?.witnesses().to_string(), "{[0..2]}");
    /// assert!(!searcher.search("Hot pease")?.is_match());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If it has more than `u32::MAX` words, or a memory limit is set and passed.
    pub fn search<'a>(&'a mut self, text: &'a str) -> Result<Document<'a>, SearchError> {
        let (buffer, editor) = (text.as_bytes(), EditorPlace::default());
        self.search_whole(1, DocumentText { buffer, bytes: 0..text.len(), map: None, markup: None, editor })
    }

    /// Searches a document again that was [held](Document::hold). Its lines and offsets are still those of its input.
    ///
    /// Of markup, only the regions that each query so far has named are held.
    ///
    /// # Errors
    /// As for [`search`](Self::search).
    pub fn search_held<'a>(&'a mut self, held: &'a mut HeldDocument) -> Result<Document<'a>, SearchError> {
        let &mut HeldDocument { ref mut content, line, editor, ref mut map } = held;
        let text = match content {
            HeldContent::Text(buffer) => {
                DocumentText { buffer, bytes: 0..buffer.len(), map: Some(map), markup: None, editor }
            }
            HeldContent::Markup(markup) => {
                markup.adapt_to(&self.plan);
                DocumentText::of_markup(markup, map, editor)
            }
        };
        self.search_whole(line, text)
    }

    fn search_whole<'a>(
        &'a mut self,
        line: u64,
        text: DocumentText<'a>,
    ) -> Result<Document<'a>, SearchError> {
        self.share_memory(true);
        match text.markup {
            Some(markup) => self.scan_markup(markup)?,
            None => self.scan(text.text(), Unit::File)?,
        }
        let evaluated = self.advance(Wanted::All)?.expect("a text is one document");
        Ok(self.document(evaluated, line, Some(text)))
    }

    /// Searches the documents of a file or a stream, one after another. The reader needs no buffer.
    ///
    /// ```
    /// use ccb_lattice::text::{ReadOptions, Searcher, Unit};
    ///
    /// let windows_1252 = &b"tea\r\nCAF\xc9 au lait\r\n"[..];
    /// let mut searcher = Searcher::new(&"café".parse()?)?;
    /// let mut documents = searcher.read(windows_1252, ReadOptions::default().with_unit(Unit::Line));
    /// let mut lines = Vec::new();
    /// while let Some(document) = documents.next_match()? {
    ///     lines.push(document.line());
    /// }
    /// assert_eq!(lines, [2]);
    /// assert_eq!(documents.decoding().guessed.unwrap().name(), "windows-1252");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read<R: Read>(&mut self, reader: R, options: ReadOptions) -> Documents<'_, R> {
        self.share_memory(options.snippets || options.unit != Unit::File);
        self.scanner.start(options.unit);
        Documents::new(self, reader, options)
    }

    /// Scans `text`, in which each `unit` is a document.
    pub(super) fn scan(&mut self, text: &[u8], unit: Unit) -> Result<(), SearchError> {
        self.scanner.start(unit);
        self.scan_rest(text, 0)
    }

    /// Scans the last part of a text, which starts `at`.
    pub(super) fn scan_rest(&mut self, text: &[u8], at: usize) -> Result<(), SearchError> {
        self.progress = Progress::default();
        self.scanner.feed(text, at..text.len())?;
        self.scanner.finish(text)?;
        self.count_scanned();
        Ok(())
    }

    /// Scans one document, and takes the regions that its markup supplies.
    pub(super) fn scan_markup(&mut self, document: &MarkupDocument) -> Result<(), SearchError> {
        let text = &document.rendering.text.text().as_bytes()[document.bytes.clone()];
        self.progress = Progress::default();
        self.scanner.start(Unit::File);
        self.scanner.feed(text, 0..text.len())?;
        self.scanner.finish(text)?;
        self.scanner.supply(text, &document.supplied, &document.regions)?;
        self.count_scanned();
        Ok(())
    }

    fn count_scanned(&mut self) {
        self.census.documents += u64::from(self.scanner.layout.slots());
        self.census.words += u64::from(self.scanner.layout.words());
        self.census.stretches += u64::from(self.scanner.layout.stretches());
        self.scanner.count_stretches(u32::MAX, &mut self.census.frequencies);
        self.scanner.count_stretches(STRETCH_WORDS - 1, &mut self.census.stretch_frequencies);
    }

    /// Moves to the next scanned document that is `wanted`, and evaluates a batch if it must. `None` once all are used.
    #[inline]
    pub(super) fn advance(&mut self, wanted: Wanted) -> Result<Option<Evaluated>, SearchError> {
        let Self { plan, scanner, evaluator, progress, .. } = self;
        while progress.passed < scanner.layout.slots() {
            if progress.passed == progress.evaluated {
                let batch = scanner.layout.batch(progress.passed);
                progress.evaluated =
                    evaluator.run_batch(plan, batch, |term| scanner.layers(term).map(Into::into))?;
                progress.matches = 0;
            }
            let next_match =
                (progress.matches < evaluator.matches()).then(|| evaluator.found(progress.matches).0);
            let Some(slot) = (if wanted == Wanted::All { Some(progress.passed) } else { next_match }) else {
                progress.passed = progress.evaluated;
                continue;
            };
            let index = (next_match == Some(slot)).then_some(progress.matches);
            progress.passed = slot + 1;
            progress.matches += usize::from(index.is_some());
            return Ok(Some(Evaluated { slot, index }));
        }
        Ok(None)
    }

    /// The document that was just passed. `line` and `text` are those of all that was scanned.
    #[inline]
    pub(super) fn document<'a>(
        &'a mut self,
        Evaluated { slot, index }: Evaluated,
        line: u64,
        text: Option<DocumentText<'a>>,
    ) -> Document<'a> {
        let Self { plan, scanner, evaluator, tracer, examiner, scorer, .. } = self;
        Document {
            witnesses: index.map_or(DenseRef::BOTTOM, |index| evaluator.found(index).1),
            line: line + scanner.layout.lines_before(slot),
            text: text.map(|text| text.part(scanner.layout.bytes(slot))),
            slot,
            plan,
            scanner,
            tracer,
            examiner,
            scorer: scorer.as_deref(),
        }
    }
}
