//! A query made ready for text, with the buffers that it reuses.

use std::io::Read;
use std::sync::Arc;

use super::document::Passage;
use super::scan::Scanner;
use super::words::AttachingAnalyzer;
use super::{Document, Documents, QueryError, ReadOptions, SearchError, Unit, WordOptions};
use crate::dense::DenseRef;
use crate::query::{Evaluator, Plan, Query};

/// Runs one query on texts. It keeps positions only for the query's terms, and reuses its buffers.
///
/// Time is linear in the text for a fixed query. Clone it for each thread: the clones share the compiled query.
#[derive(Clone, Debug)]
pub struct Searcher {
    plan: Arc<Plan>,
    /// Whether a document with none of the terms cannot match.
    needs_term: bool,
    pub(super) scanner: Scanner,
    evaluator: Evaluator,
    /// Tracing needs buffers of its own, as the witnesses are borrowed from the other.
    tracer: Evaluator,
    pub(super) memory_limit: usize,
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
        let plan = Plan::with_analyzer(query, &AttachingAnalyzer(options))?;
        Ok(Self {
            needs_term: !plan.requirement().is_met(&|_| false),
            scanner: Scanner::new(plan.terms(), options)?,
            plan: Arc::new(plan),
            evaluator: Evaluator::new(),
            tracer: Evaluator::new(),
            memory_limit: usize::MAX,
        })
    }

    /// Refuses a document if the text that [`read`](Self::read) must hold takes more than `bytes`, the results of
    /// the query's subexpressions more than half of that, or the positions of its terms more than a quarter.
    ///
    /// A whole input that is read without snippets is not held, so there the last two shares double. Operators
    /// need scratch space too: expect a peak of up to four times the limit.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = bytes;
        self
    }

    /// Gives the positions and the results their share of the memory limit.
    fn share_memory(&mut self, holds_text: bool) {
        let bytes = if holds_text { self.memory_limit / 2 } else { self.memory_limit };
        // The scratch space, which nothing counts, grows with the positions.
        self.scanner.set_memory_limit(bytes / 2);
        for evaluator in [&mut self.evaluator, &mut self.tracer] {
            *evaluator = std::mem::take(evaluator).with_memory_limit(bytes);
        }
    }

    /// Searches `text` as one document.
    ///
    /// # Errors
    /// If it has more than `u32::MAX` words, or a memory limit is set and passed.
    pub fn search<'a>(&'a mut self, text: &'a str) -> Result<Document<'a>, SearchError> {
        self.share_memory(true);
        self.scanner.clear();
        self.scanner.feed(text.as_bytes(), 0..text.len())?;
        self.finish(1, Some(Passage::whole(text.as_bytes())))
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
    /// while let Some(document) = documents.next_document()? {
    ///     if document.is_match() {
    ///         lines.push(document.line());
    ///     }
    /// }
    /// assert_eq!(lines, [2]);
    /// assert_eq!(documents.decoding().guessed.unwrap().name(), "windows-1252");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read<R: Read>(&mut self, reader: R, options: ReadOptions) -> Documents<'_, R> {
        self.share_memory(options.snippets || options.unit != Unit::File);
        Documents::new(self, reader, options)
    }

    /// Runs the query on what the scanner was fed.
    pub(super) fn finish<'a>(
        &'a mut self,
        line: u64,
        passage: Option<Passage<'a>>,
    ) -> Result<Document<'a>, SearchError> {
        self.scanner.finish()?;
        let Self { plan, scanner, tracer, .. } = self;
        let witnesses = if self.needs_term && scanner.found_nothing() {
            DenseRef::BOTTOM
        } else {
            self.evaluator.run(plan, scanner.words(), |term| scanner.positions(term))?
        };
        Ok(Document { witnesses, line, passage, plan, scanner, tracer })
    }
}
