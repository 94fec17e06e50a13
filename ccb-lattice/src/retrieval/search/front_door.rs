//! The front door: an index and a query in, and everything that can be asked of them out.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use super::document::DocumentReader;
use super::matching::{Detail, MatchBuffers, Matcher};
use super::passages::{self, StretchCounts};
use super::ranking::{self, MaxScore, Ranker, ScoredPlan, TopK};
use super::{Hit, MatchStream};
use crate::retrieval::eval::{Evaluator, Limits, Trace};
use crate::retrieval::passage::{Passage, PassageSelection};
use crate::retrieval::plan::Plan;
use crate::retrieval::query::{LenientQuery, ParseError, Query};
use crate::retrieval::score::{self, Examiner, Explanation, Ranking, Scorer, Scoring, Statistics};
use crate::retrieval::snippet::{Excerpt, Snippet, SnippetOptions, Word};
use crate::retrieval::source::{BoundPlan, SearchError, Source, TermLists};

/// One query on one index: its count, its matches, the best of them, and why and where they match.
///
/// The query goes through the index's [analyzer](Source::analyzer). Its words are looked up and its patterns expanded
/// once, by the first call that needs them. Memory follows a batch of some ten thousand positions, or the longest
/// document, and not the collection.
///
/// ```
/// use ccb_lattice::memory::MemoryIndex;
/// use ccb_lattice::search::Search;
///
/// let texts = ["Pease porridge in the pot", "Some like it cold", "Pease porridge hot"];
/// let index = MemoryIndex::from_texts(texts)?;
/// let mut search = Search::new(&index, r#"near(3, "pease porridge", hot OR pot)"#)?;
/// assert_eq!(search.count()?, 2);
///
/// let best = search.top(10)?[0].document;
/// let snippets = search.snippets(best, texts[best as usize])?;
/// assert_eq!(snippets[0].to_html(), "<b>Pease porridge hot</b>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Each method that reads the index fails with a [`SearchError`] if the index cannot be read or is inconsistent, if it
/// lacks a region that the query names, if a pattern is malformed, or if the search passes one of its [`Limits`].
pub struct Search<'a, S: Source + ?Sized> {
    source: &'a S,
    plan: Cow<'a, Plan>,
    lists: TermLists<S::Cursor<'a>>,
    filter: Option<Box<dyn Fn(u32) -> bool + Send + 'a>>,
    buffers: MatchBuffers,
    ranking: Ranking,
    /// Those of a collection of which the index is a shard.
    given_statistics: Option<Statistics>,
    scorer: Option<Scorer>,
    /// Made when a single document is first looked at.
    by_document: Option<Box<ByDocument<S::Cursor<'a>>>>,
    snippet_count: usize,
    snippet_options: SnippetOptions,
}

struct ByDocument<C> {
    reader: DocumentReader<C>,
    examiner: Examiner,
    /// Ranking evaluates single documents while the other evaluator holds a batch of matches.
    evaluator: Evaluator,
    max_score: MaxScore,
}

/// The parts of a search that are at work together, with its terms looked up.
struct Parts<'s, 'a, S: Source + ?Sized + 'a> {
    bound: BoundPlan<'s, S, S::Cursor<'a>>,
    buffers: &'s mut MatchBuffers,
    scorer: &'s Option<Scorer>,
    by_document: &'s mut Option<Box<ByDocument<S::Cursor<'a>>>>,
}

impl<'a, S: Source + ?Sized> Search<'a, S> {
    /// A search for `query`, which is in [the query language](crate::guide::language).
    ///
    /// # Errors
    /// If its syntax is wrong, or some of its text holds no word.
    pub fn new(source: &'a S, query: &str) -> Result<Self, SearchError<S::Error>> {
        Self::for_query(source, &Query::parse(query).map_err(SearchError::Parse)?)
    }

    /// A search for a query that is built or parsed already. [`Query::plain`] makes one of any text, such as a question.
    ///
    /// # Errors
    /// If some of its text holds no word.
    pub fn for_query(source: &'a S, query: &Query) -> Result<Self, SearchError<S::Error>> {
        let plan = Plan::with_analyzer(query, source.analyzer()).map_err(SearchError::Plan)?;
        Ok(Self::for_plan(source, Cow::Owned(plan), MatchBuffers::default()))
    }

    /// A search for whatever a user typed. It keeps what parses, and reads the rest as words.
    ///
    /// Beside the search it returns what it could not take as written, as [`Query::parse_lenient`] does.
    ///
    /// ```
    /// # use ccb_lattice::{memory::MemoryIndex, search::Search};
    /// let index = MemoryIndex::from_texts(["iron and steel"])?;
    /// let (mut search, ignored) = Search::lenient(&index, "iron, (steel")?;
    /// assert_eq!((search.count()?, ignored.is_empty()), (1, false));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// No text is one, unless the analyzer answers the same question in two ways.
    pub fn lenient(source: &'a S, text: &str) -> Result<(Self, Vec<ParseError>), SearchError<S::Error>> {
        // An index that cannot be read says so when it is searched.
        let is_region = |name: &str| !matches!(source.region_cursor(name), Ok(None));
        let LenientQuery { query, ignored } = Query::parse_lenient(text, source.analyzer(), is_region);
        Ok((Self::for_query(source, &query)?, ignored))
    }

    pub(super) fn for_plan(source: &'a S, plan: Cow<'a, Plan>, buffers: MatchBuffers) -> Self {
        Self {
            source,
            plan,
            lists: TermLists::default(),
            filter: None,
            buffers,
            ranking: Ranking::default(),
            given_statistics: None,
            scorer: None,
            by_document: None,
            snippet_count: 3,
            snippet_options: SnippetOptions::default().with_whole_phrases(true),
        }
    }

    pub(super) fn into_buffers(self) -> MatchBuffers {
        self.buffers
    }

    /// Bounds all later calls by `limits`.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.by_document = None;
        self.buffers.evaluator.set_limits(limits);
        self
    }

    /// Uses the given kernels. Every back end gives the same results, so only tests and benchmarks need to choose.
    #[must_use]
    pub fn with_backend(mut self, backend: crate::algebra::kernel::Backend) -> Self {
        self.by_document = None;
        self.buffers.evaluator = self.buffers.evaluator.with_backend(backend);
        self
    }

    /// Lets only the documents that `filter` accepts match. The statistics for ranking stay those of the whole index.
    #[must_use]
    pub fn with_filter(self, filter: impl Fn(u32) -> bool + Send + 'a) -> Self {
        Self { filter: Some(Box::new(filter)), ..self }
    }

    /// Ranks by `ranking`, in place of [`Ranking::Relevance`].
    #[must_use]
    pub fn with_ranking(self, ranking: Ranking) -> Self {
        Self { ranking, scorer: None, ..self }
    }

    /// Ranks as in the collection that `statistics` describe. With the [merged](Statistics::merge) statistics of all
    /// shards, each shard gives the scores that one index of them all would.
    #[must_use]
    pub fn with_statistics(self, statistics: Statistics) -> Self {
        Self { given_statistics: Some(statistics), scorer: None, ..self }
    }

    pub(super) fn with_scorer(self, scorer: Scorer) -> Self {
        Self { scorer: Some(scorer), ..self }
    }

    /// Makes up to `count` snippets of a document with these options. By default there are three, and a phrase is one
    /// highlight.
    #[must_use]
    pub fn with_snippets(self, count: usize, options: SnippetOptions) -> Self {
        Self { snippet_count: count, snippet_options: options, ..self }
    }

    /// Turns to another index with the same analyzer, such as the next shard. The query, the settings and the buffers
    /// stay, and all that was read of the last index is forgotten.
    #[inline]
    pub fn set_source(&mut self, source: &'a S) {
        self.source = source;
        self.lists.clear();
        self.scorer = None;
        self.by_document.iter_mut().for_each(|by_document| by_document.reader.close());
    }

    /// The query as it is run. Its terms name those of an [`Explanation`] and a [`Trace`].
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    #[inline]
    fn parts(&mut self) -> Result<Parts<'_, 'a, S>, SearchError<S::Error>> {
        let Self { source, plan, lists, filter, buffers, scorer, by_document, .. } = self;
        if !lists.is_looked_up() {
            lists.look_up(*source, plan, buffers.evaluator.limits())?;
        }
        let filter = filter.as_deref().map(|filter| filter as &dyn Fn(u32) -> bool);
        Ok(Parts { bound: BoundPlan { source: *source, plan, lists, filter }, buffers, scorer, by_document })
    }

    /// How many documents match. A query such as `a AND (b OR NOT c)` asks for no positions.
    pub fn count(&mut self) -> Result<u32, SearchError<S::Error>> {
        let Parts { bound, buffers, .. } = self.parts()?;
        Matcher::new(bound, buffers, Detail::Presence).count(bound, buffers)
    }

    /// Every match with its witnesses, in the order of the documents.
    ///
    /// ```
    /// # use ccb_lattice::{memory::MemoryIndex, search::Search};
    /// let index = MemoryIndex::from_texts(["Pease porridge hot", "Some like it hot", "Pease porridge cold"])?;
    /// let mut search = Search::new(&index, "pease < (hot OR cold)")?;
    /// let (mut matches, mut found) = (search.matches()?, Vec::new());
    /// while let Some(next) = matches.next_match()? {
    ///     found.push(format!("{}: {}", next.document, next.witnesses));
    /// }
    /// assert_eq!(found, ["0: {[0..2]}", "2: {[0..2]}"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn matches(&mut self) -> Result<MatchStream<'_, 'a, S>, SearchError<S::Error>> {
        let Parts { bound, buffers, .. } = self.parts()?;
        Ok(MatchStream::new(bound, buffers))
    }

    /// The index's statistics for this query, to [merge](Statistics::merge) with those of other shards.
    ///
    /// Deleted documents count. A word takes no further look-up, and a pattern a pass over the documents of its words.
    pub fn statistics(&mut self) -> Result<Statistics, SearchError<S::Error>> {
        let Parts { bound, buffers, .. } = self.parts()?;
        ranking::statistics(bound, buffers.evaluator.limits())
    }

    fn ranker(&mut self) -> Result<Ranker<'_, S, S::Cursor<'a>>, SearchError<S::Error>> {
        if self.scorer.is_none() {
            let statistics = self.given_statistics.clone().map_or_else(|| self.statistics(), Ok)?;
            self.scorer =
                Some(Scorer::new(self.ranking, &self.plan, &statistics).map_err(SearchError::Statistics)?);
        }
        let Parts { bound, buffers, scorer, by_document } = self.parts()?;
        let ByDocument { reader, examiner, evaluator, max_score } =
            ByDocument::of(by_document, bound.plan, buffers);
        let scorer = scorer.as_ref().expect("it was just made");
        Ok(Ranker {
            plan: ScoredPlan { bound, scorer, boost: 1.0, reader, examiner, evaluator },
            buffers,
            max_score,
        })
    }

    /// Up to `count` matching documents with the highest scores, the best first. Of equals, the earlier is better.
    ///
    /// The result is that of scoring every match. But positions are read only where a bound from the document's length
    /// and frequencies reaches the best so far, and in a union the frequent words soon stop proposing documents.
    pub fn top(&mut self, count: usize) -> Result<Vec<Hit>, SearchError<S::Error>> {
        self.page(0..count)
    }

    /// The same from an offset on: `10..20` gives the second ten. It costs as much as the top `ranks.end`.
    pub fn page(&mut self, ranks: Range<usize>) -> Result<Vec<Hit>, SearchError<S::Error>> {
        let mut best = TopK::new(ranks.end);
        self.ranker()?.rank(&mut best)?;
        Ok(hits(best).skip(ranks.start).collect())
    }

    /// Like [`top`](Self::top), by a `scoring` of the witnesses alone. Every match is evaluated.
    pub fn top_by(
        &mut self,
        scoring: &(impl Scoring + ?Sized),
        count: usize,
    ) -> Result<Vec<Hit>, SearchError<S::Error>> {
        let (mut best, mut matches) = (TopK::new(count), self.matches()?);
        while let Some(found) = matches.next_match()? {
            best.offer(score::score(scoring, found.witnesses), found.document);
        }
        Ok(hits(best).collect())
    }

    /// Why `document` has its score, or `None` if it does not match.
    pub fn explain(&mut self, document: u32) -> Result<Option<Explanation>, SearchError<S::Error>> {
        self.ranker()?.plan.explain(document)
    }

    /// The stretches of `document` that show the most of the query in the least text, best first. A document that does
    /// not match has none.
    ///
    /// [`Snippet::all`] finds their text, given where each word lies. Use it in place of [`snippets`](Self::snippets)
    /// if the positions did not come from the analyzer.
    pub fn excerpts(&mut self, document: u32) -> Result<Vec<Excerpt>, SearchError<S::Error>> {
        let (count, options) = (self.snippet_count, self.snippet_options);
        self.ranker()?.plan.excerpts(document, count, options)
    }

    /// The [`excerpts`](Self::excerpts) of `document` in its `text`, with byte offsets, highlights and HTML.
    ///
    /// The index's analyzer splits the text again, in linear time. If that does not give the words that were indexed,
    /// it may fail with [`SearchError::Snippet`].
    pub fn snippets(&mut self, document: u32, text: &str) -> Result<Vec<Snippet>, SearchError<S::Error>> {
        let excerpts = self.excerpts(document)?;
        Snippet::all(text, &self.words(text), &excerpts, self.snippet_options).map_err(SearchError::Snippet)
    }

    fn words(&self, text: &str) -> Vec<Word> {
        let words = (0..=u32::MAX).zip(self.source.analyzer().split(text));
        words.map(|(position, bytes)| Word { position, bytes }).collect()
    }

    /// The best [passages](crate::guide::passages) of all matching documents, best first, with at most `budget` words
    /// together. They keep to the index's `@sentence` regions, if it has those.
    ///
    /// It reads all positions of the query's terms twice, and its memory follows the budget and the longest document.
    /// Passages have their own model, so the search's ranking and statistics do not matter.
    pub fn passages(&mut self, budget: usize) -> Result<Vec<Passage>, SearchError<S::Error>> {
        let source = self.source;
        let Parts { bound, buffers, by_document, .. } = self.parts()?;
        let mut counts = StretchCounts::new(bound.plan);
        counts.add(bound, buffers)?;
        let scorer = &counts.scorer(bound.plan).map_err(SearchError::Statistics)?;

        let mut sentences = Search::new(source, "@sentence")?.with_limits(buffers.evaluator.limits().clone());
        let sentences_of = |document| match sentences.trace(document) {
            Ok(trace) => Ok(trace.map_or_else(Vec::new, |trace| trace.witnesses().intervals().collect())),
            Err(SearchError::UnknownRegion(_)) => Ok(Vec::new()),
            Err(error) => Err(error),
        };
        let ByDocument { reader, examiner, evaluator, .. } = ByDocument::of(by_document, bound.plan, buffers);
        let plan = ScoredPlan { bound, scorer, boost: 1.0, reader, examiner, evaluator };
        let mut selection = PassageSelection::new(budget);
        passages::select(plan, buffers, &mut selection, |document| document, sentences_of)?;
        Ok(selection.finish().map(|(passage, ())| passage).collect())
    }

    /// A passage in the `text` of its document, with byte offsets and highlights. The analyzer splits the text again, as
    /// for [`snippets`](Self::snippets). If the positions did not come from the analyzer, use [`Passage::snippet`].
    pub fn passage_text(&self, passage: &Passage, text: &str) -> Result<Snippet, SearchError<S::Error>> {
        passage.snippet(text, &self.words(text)).map_err(SearchError::Snippet)
    }

    /// The witnesses of `document` with the words and captures that made each, or `None` if it does not match.
    pub fn trace(&mut self, document: u32) -> Result<Option<Trace<'_>>, SearchError<S::Error>> {
        let Parts { bound, buffers, by_document, .. } = self.parts()?;
        let ByDocument { reader, evaluator, .. } = ByDocument::of(by_document, bound.plan, buffers);
        reader.trace(bound, evaluator, document)
    }
}

fn hits(best: TopK<u32>) -> impl Iterator<Item = Hit> {
    best.into_sorted().map(|(score, document)| Hit { document, score })
}

impl<C> ByDocument<C> {
    fn of<'s>(slot: &'s mut Option<Box<Self>>, plan: &Plan, buffers: &MatchBuffers) -> &'s mut Self {
        slot.get_or_insert_with(|| {
            let (reader, max_score) = Default::default();
            let (examiner, evaluator) = (Examiner::new(plan), buffers.evaluator.with_same_settings());
            Box::new(Self { reader, examiner, evaluator, max_score })
        })
    }
}

impl<S: Source + ?Sized> fmt::Debug for Search<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("plan", &self.plan)
            .field("ranking", &self.ranking)
            .finish_non_exhaustive()
    }
}
