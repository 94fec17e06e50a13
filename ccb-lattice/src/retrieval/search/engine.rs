//! The entry points that [`Search`] has superseded, as wrappers around it.

#![allow(deprecated, reason = "this file defines them")]

use std::borrow::Cow;
use std::fmt;

use super::matching::{Detail, MatchBuffers, Matcher};
use super::{Hit, Match, Search};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Evaluator, Trace};
use crate::retrieval::plan::Plan;
use crate::retrieval::query::{Analyzer, SimpleAnalyzer};
use crate::retrieval::score::{Bm25Scorer, Explanation, Scoring, Statistics};
use crate::retrieval::snippet::{Excerpt, Snippet, SnippetOptions, Word, shortest_disjoint};
use crate::retrieval::source::{BoundPlan, Postings, PostingsCursor, PostingsSource, SearchError, TermLists};

/// Searches an index that implements [`Postings`]. Each method looks the plan's terms up anew, and fails as those of
/// [`Search`] do.
#[deprecated(note = "use `Search`, with a `PostingsSource` around an index that implements only `Postings`")]
#[derive(Clone, Debug, Default)]
pub struct Engine {
    buffers: MatchBuffers,
}

impl From<Evaluator> for Engine {
    fn from(evaluator: Evaluator) -> Self {
        let mut engine = Self::new();
        engine.buffers.evaluator = evaluator;
        engine
    }
}

impl Engine {
    /// An engine with the fastest kernels that this CPU runs, and no memory limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lends its buffers to a search, and returns what `ask` makes of that.
    fn with_search<P: Postings, T>(
        &mut self,
        postings: &P,
        plan: &Plan,
        set_up: impl for<'s, 'p> FnOnce(Search<'s, PostingsSource<'p, P>>) -> Search<'s, PostingsSource<'p, P>>,
        ask: impl FnOnce(&mut Search<'_, PostingsSource<'_, P>>) -> T,
    ) -> T {
        let source = PostingsSource::new(postings);
        let mut search =
            set_up(Search::for_plan(&source, Cow::Borrowed(plan), std::mem::take(&mut self.buffers)));
        let answer = ask(&mut search);
        self.buffers = search.into_buffers();
        answer
    }

    /// As [`Search::matches`].
    #[inline]
    pub fn search<'a, P: Postings>(
        &'a mut self,
        postings: &'a P,
        plan: &'a Plan,
    ) -> Result<Matches<'a, P>, SearchError<P::Error>> {
        let (source, mut lists, buffers) =
            (PostingsSource::new(postings), TermLists::default(), &mut self.buffers);
        lists.look_up(&source, plan, buffers.evaluator.limits())?;
        let bound = BoundPlan { source: &source, plan, lists: &lists, filter: None };
        Ok(Matches { matcher: Matcher::new(bound, buffers, Detail::Positions), source, plan, lists, buffers })
    }

    /// As [`Search::count`].
    pub fn count<P: Postings>(&mut self, postings: &P, plan: &Plan) -> Result<u32, SearchError<P::Error>> {
        self.with_search(postings, plan, |search| search, |search| search.count())
    }

    /// As [`Search::top_by`].
    pub fn best<P: Postings>(
        &mut self,
        postings: &P,
        plan: &Plan,
        scoring: &(impl Scoring + ?Sized),
        count: usize,
    ) -> Result<Vec<Hit>, SearchError<P::Error>> {
        self.with_search(postings, plan, |search| search, |search| search.top_by(scoring, count))
    }

    /// As [`Search::statistics`].
    pub fn statistics<P: Postings>(
        &self,
        postings: &P,
        plan: &Plan,
    ) -> Result<Statistics, SearchError<P::Error>> {
        Self::from(self.buffers.evaluator.with_same_settings()).with_search(
            postings,
            plan,
            |search| search,
            |search| search.statistics(),
        )
    }

    /// As [`Search::top`]. `scorer` must be for the same plan.
    pub fn most_relevant<P: Postings>(
        &mut self,
        postings: &P,
        plan: &Plan,
        scorer: &Bm25Scorer,
        count: usize,
    ) -> Result<Vec<Hit>, SearchError<P::Error>> {
        self.with_search(
            postings,
            plan,
            |search| search.with_scorer(scorer.clone().into()),
            |search| search.top(count),
        )
    }

    /// As [`Search::explain`].
    pub fn explain<P: Postings>(
        &mut self,
        postings: &P,
        plan: &Plan,
        scorer: &Bm25Scorer,
        document: u32,
    ) -> Result<Option<Explanation>, SearchError<P::Error>> {
        self.with_search(
            postings,
            plan,
            |search| search.with_scorer(scorer.clone().into()),
            |search| search.explain(document),
        )
    }

    /// As [`Search::excerpts`].
    pub fn excerpts<P: Postings>(
        &mut self,
        postings: &P,
        plan: &Plan,
        scorer: &Bm25Scorer,
        document: u32,
        count: usize,
        options: SnippetOptions,
    ) -> Result<Vec<Excerpt>, SearchError<P::Error>> {
        self.with_search(
            postings,
            plan,
            |search| search.with_scorer(scorer.clone().into()).with_snippets(count, options),
            |search| search.excerpts(document),
        )
    }

    /// Snippets of `document` for up to `count` of its shortest witnesses that do not overlap, from left to right.
    ///
    /// `text` is the document, and `words` say where its words lie, as for [`Snippet::new`].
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
            Vec::from_iter(
                shortest_disjoint(trace.witnesses(), count)
                    .into_iter()
                    .map(|witness| Excerpt::of_witness(trace, witness)),
            )
        })?;
        Snippet::all(text, words, &excerpts.unwrap_or_default(), options).map_err(SearchError::Snippet)
    }

    /// What `inspect` makes of [`Search::trace`].
    pub fn with_trace<P: Postings, T>(
        &mut self,
        postings: &P,
        plan: &Plan,
        document: u32,
        inspect: impl FnOnce(&Trace<'_>) -> T,
    ) -> Result<Option<T>, SearchError<P::Error>> {
        self.with_search(
            postings,
            plan,
            |search| search,
            |search| Ok(search.trace(document)?.as_ref().map(inspect)),
        )
    }
}

/// The matches of [`Engine::search`].
#[deprecated(note = "use `Search::matches`")]
pub struct Matches<'a, P: Postings> {
    source: PostingsSource<'a, P>,
    plan: &'a Plan,
    lists: TermLists<PostingsCursor<'a, P>>,
    buffers: &'a mut MatchBuffers,
    matcher: Matcher<PostingsCursor<'a, P>>,
}

impl<P: Postings> Matches<'_, P> {
    /// As [`MatchStream::next_match`](super::MatchStream::next_match).
    #[inline]
    pub fn next_match(&mut self) -> Result<Option<Match<'_>>, SearchError<P::Error>> {
        let Self { source, plan, lists, buffers, matcher } = self;
        matcher.next(BoundPlan { source, plan, lists, filter: None }, buffers)
    }

    /// As [`MatchStream::for_each_witness`](super::MatchStream::for_each_witness).
    #[inline]
    pub fn for_each_witness(
        mut self,
        visit: impl FnMut(u32, Option<Interval<u32>>),
    ) -> Result<(), SearchError<P::Error>> {
        let Self { source, plan, lists, buffers, matcher } = &mut self;
        matcher.for_each_witness(BoundPlan { source, plan, lists, filter: None }, buffers, visit)
    }
}

impl<P: Postings> fmt::Debug for Matches<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("plan", self.plan).finish_non_exhaustive()
    }
}

/// Where the words of `text` lie, as the [`SimpleAnalyzer`] splits it.
#[deprecated(note = "`Search::snippets` splits the text itself, as the index's analyzer does")]
pub fn simple_words(text: &str) -> Vec<Word> {
    (0..=u32::MAX).zip(SimpleAnalyzer.split(text)).map(|(position, bytes)| Word { position, bytes }).collect()
}
