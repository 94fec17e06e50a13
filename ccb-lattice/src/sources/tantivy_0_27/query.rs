//! The Tantivy query, and what it tells about a hit.

use std::fmt;
use std::sync::Arc;

use tantivy::query::{Bm25StatisticsProvider, EnableScoring, Weight};
use tantivy::{DocAddress, DocId, Document, Searcher, SegmentReader, TantivyDocument, Term};

use super::layout::LaidOutValues;
use super::program::Program;
use super::scorer::{Scores, SharedScoring};
use super::segment::{Needs, SegmentSearch};
use super::statistics::statistics;
use super::weight::{IntervalWeight, Watch};
use super::{Error, Snippets};
use crate::algebra::dense::{Dense, DenseRef};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Limits, Trace};
use crate::retrieval::score::{Bm25, InverseWidth, Ranking, Scorer, Scoring, Statistics};
use crate::retrieval::search::matching::Detail;
use crate::retrieval::snippet::SnippetOptions;

/// A Tantivy query that matches the documents with a witness. [`IntervalField`](super::IntervalField) makes it.
///
/// By default its score comes from a document's witnesses alone, so scores from different segments and indexes
/// compare exactly. To rank by relevance, use [`with_ranking`](Self::with_ranking). A match that needs no text, such as
/// that of `NOT a`, scores 0. It is cheap to clone.
#[derive(Clone)]
pub struct IntervalQuery {
    pub(super) program: Arc<Program>,
    order: Order,
    pub(super) watch: Arc<Watch>,
}

/// What a query scores by.
#[derive(Clone)]
enum Order {
    Witnesses(Arc<dyn SharedScoring>),
    /// Each search gathers the statistics anew.
    Ranking(Ranking),
    /// The statistics were given, and are the same for every search.
    RankingIn(Arc<Scorer>),
}

impl IntervalQuery {
    pub(super) fn new(program: Program) -> Self {
        Self {
            program: Arc::new(program),
            order: Order::Witnesses(Arc::new(InverseWidth)),
            watch: Arc::default(),
        }
    }

    /// Scores with `scoring` in place of [`InverseWidth`].
    #[must_use]
    pub fn with_scoring(self, scoring: impl Scoring + Send + Sync + 'static) -> Self {
        Self { order: Order::Witnesses(Arc::new(scoring)), ..self }
    }

    /// Scores by relevance, from the search's statistics provider and the field norms. `TopDocs` then reads positions
    /// only in the documents that may reach the top.
    ///
    /// The scores are on the scale of Tantivy's own, so the two mix in one query. Under [`Ranking::Bm25`], a lone word
    /// scores exactly as a `TermQuery` does.
    ///
    /// ```
    /// use ccb_lattice::relevance::Ranking;
    /// use ccb_lattice::tantivy_0_27::IntervalField;
    /// use tantivy::collector::TopDocs;
    /// # let mut schema = tantivy::schema::Schema::builder();
    /// # let body = schema.add_text_field("body", tantivy::schema::TEXT);
    /// # let index = tantivy::Index::create_in_ram(schema.build());
    /// # let mut writer = index.writer(15_000_000)?;
    ///
    /// for text in ["hot soup in a pot", "a hot pot of soup", "hot tea"] {
    ///     writer.add_document(tantivy::doc!(body => text))?;
    /// }
    /// writer.commit()?;
    /// let query = IntervalField::new(&index, body)?.parse("hot OR pot")?.with_ranking(Ranking::Relevance);
    /// let best = index.reader()?.searcher().search(&query, &TopDocs::with_limit(3).order_by_score())?;
    /// assert_eq!(best.iter().map(|(_, hit)| hit.doc_id).collect::<Vec<_>>(), [1, 0, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_ranking(self, ranking: Ranking) -> Self {
        Self { order: Order::Ranking(ranking), ..self }
    }

    /// Like [`with_ranking`](Self::with_ranking), in the collection that `statistics` describe, whatever is searched.
    ///
    /// With the merged [`statistics`](Self::statistics) of all shards, they rank exactly as one index does.
    ///
    /// # Errors
    /// If the statistics lack a term of this query.
    pub fn with_ranking_in(self, ranking: Ranking, statistics: &Statistics) -> Result<Self, Error> {
        let scorer = Scorer::new(ranking, &self.program.plan, statistics)?;
        Ok(Self { order: Order::RankingIn(Arc::new(scorer)), ..self })
    }

    /// Short for [`with_ranking`](Self::with_ranking) and [`Ranking::Bm25`].
    #[must_use]
    pub fn with_bm25(self, bm25: Bm25) -> Self {
        self.with_ranking(Ranking::Bm25(bm25))
    }

    /// Short for [`with_ranking_in`](Self::with_ranking_in) and [`Ranking::Bm25`].
    ///
    /// # Errors
    /// If the statistics lack a term of this query.
    pub fn with_bm25_in(self, bm25: Bm25, statistics: &Statistics) -> Result<Self, Error> {
        self.with_ranking_in(Ranking::Bm25(bm25), statistics)
    }

    /// Bounds its searches by `limits`. Memory and expansion count for each segment.
    ///
    /// Searched by itself, it then fails with the error. Inside another query it cannot, since Tantivy's scorers have
    /// no way to: its matches just end. So after such a search, always call [`take_error`](Self::take_error).
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use ccb_lattice::query::{Limits, RunError};
    /// use ccb_lattice::tantivy_0_27::{Error, IntervalField};
    /// # let mut schema = tantivy::schema::Schema::builder();
    /// # let body = schema.add_text_field("body", tantivy::schema::TEXT);
    /// # let index = tantivy::Index::create_in_ram(schema.build());
    /// # let mut writer = index.writer(15_000_000)?;
    /// # writer.add_document(tantivy::doc!(body => "hot pot"))?;
    /// # writer.commit()?;
    /// # let searcher = index.reader()?.searcher();
    ///
    /// let limits = Limits::default().with_timeout(Duration::ZERO);
    /// let query = IntervalField::new(&index, body)?.parse("hot < pot")?.with_limits(limits);
    /// assert!(searcher.search(&query, &tantivy::collector::Count).is_err());
    /// assert!(matches!(query.take_error(), Some(Error::Run(RunError::Deadline))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        self.watched_by(Arc::new(Watch::new(limits)))
    }

    pub(super) fn watched_by(self, watch: Arc<Watch>) -> Self {
        Self { watch, ..self }
    }

    /// The first error that ended a search of this query or of a clone, since this was last called. If there is one,
    /// the results of that search are partial: it passed a limit, or the index is damaged.
    pub fn take_error(&self) -> Option<Error> {
        self.watch.take_error()
    }

    fn scores(&self, searcher: &Searcher, provider: &dyn Bm25StatisticsProvider) -> Result<Scores, Error> {
        Ok(match &self.order {
            Order::Witnesses(scoring) => Scores::OfWitnesses(Arc::clone(scoring)),
            Order::RankingIn(scorer) => Scores::Relevance(Arc::clone(scorer)),
            &Order::Ranking(ranking) => {
                let statistics = statistics(&self.program, searcher, provider, &self.watch.limits)?;
                Scores::Relevance(Arc::new(Scorer::new(ranking, &self.program.plan, &statistics)?))
            }
        })
    }

    pub(super) fn open(&self, segment: &SegmentReader, needs: Needs) -> Result<SegmentSearch, Error> {
        SegmentSearch::open(&self.program, segment, &self.watch.limits, Detail::Positions, needs)
    }

    /// The statistics of this query's terms in `searcher`. As in Tantivy's own, deleted documents count.
    ///
    /// A word takes one look-up in each segment, and a pattern a pass over the documents of its words.
    ///
    /// # Errors
    /// If the index cannot be read, or has another schema.
    pub fn statistics(&self, searcher: &Searcher) -> Result<Statistics, Error> {
        statistics(&self.program, searcher, searcher, &self.watch.limits)
    }

    /// The witnesses in the document at `address`: bottom if it does not match, or is deleted.
    ///
    /// Each call looks the query's terms up anew. For many hits, use [`for_each_match`](Self::for_each_match).
    ///
    /// # Errors
    /// If `searcher` has no such document, or as a search would fail.
    pub fn witnesses(&self, searcher: &Searcher, address: DocAddress) -> Result<Dense<u32>, Error> {
        let mut search = self.open(segment_of(searcher, address)?, Needs::default())?;
        let found =
            search.seek(address.doc_id..address.doc_id + 1)?.filter(|found| found.document == address.doc_id);
        Ok(found.map_or_else(Dense::bottom, |found| found.witnesses.to_dense()))
    }

    /// What `inspect` makes of the same witnesses with the words and captures that made each, if the document matches.
    ///
    /// # Errors
    /// As for [`witnesses`](Self::witnesses).
    pub fn with_trace<T>(
        &self,
        searcher: &Searcher,
        address: DocAddress,
        inspect: impl FnOnce(&Trace<'_>) -> T,
    ) -> Result<Option<T>, Error> {
        let mut search = self.open(segment_of(searcher, address)?, Needs::default())?;
        Ok(search.trace(address.doc_id)?.as_ref().map(inspect))
    }

    /// Calls `visit` with each matching document of `segment` that is not deleted, in order, and its witnesses.
    ///
    /// # Errors
    /// As a search would fail.
    pub fn for_each_match(
        &self,
        segment: &SegmentReader,
        visit: impl FnMut(DocId, DenseRef<'_, u32>),
    ) -> Result<(), Error> {
        self.open(segment, Needs::default())?.for_each_match(visit)
    }

    /// Like [`for_each_match`](Self::for_each_match), a witness at a time, which is faster where documents have few.
    /// `None` is the empty interval.
    ///
    /// # Errors
    /// As a search would fail.
    pub fn for_each_witness(
        &self,
        segment: &SegmentReader,
        visit: impl FnMut(DocId, Option<Interval<u32>>),
    ) -> Result<(), Error> {
        self.open(segment, Needs::default())?.for_each_witness(visit)
    }

    /// Snippets of the stored text at `address`, for up to `count` of its shortest witnesses that do not overlap.
    ///
    /// Only the words that made a witness are highlighted. Takes time linear in the text, which is analyzed again.
    ///
    /// After [`with_ranking`](Self::with_ranking) they are the passages that show the most of the query in the least
    /// text, the best first.
    ///
    /// # Errors
    /// If the field is not stored or its text does not give the indexed words, and as for
    /// [`witnesses`](Self::witnesses).
    pub fn snippets(
        &self,
        searcher: &Searcher,
        address: DocAddress,
        count: usize,
        options: SnippetOptions,
    ) -> Result<Snippets, Error> {
        if !self.program.field.is_stored() {
            return Err(Error::NotStored(self.program.field.name()));
        }
        segment_of(searcher, address)?;
        self.snippets_in(&searcher.doc::<TantivyDocument>(address)?, searcher, address, count, options)
    }

    /// Like [`snippets`](Self::snippets), with the text of `document`, which is what was indexed at `address`.
    ///
    /// Use it for text that is kept outside the index, or that is pre-tokenized.
    ///
    /// # Errors
    /// If the text does not give the indexed words, and as for [`witnesses`](Self::witnesses).
    pub fn snippets_in(
        &self,
        document: &impl Document,
        searcher: &Searcher,
        address: DocAddress,
        count: usize,
        options: SnippetOptions,
    ) -> Result<Snippets, Error> {
        let (field, mut words) = (&self.program.field, self.program.has_expansions().then(Vec::new));
        let layout = LaidOutValues::with_tokens(
            document,
            &field.location,
            &mut field.analyzer.clone(),
            &mut |token| {
                words.iter_mut().for_each(|words| words.push(token.text.clone()));
            },
        );
        let (segment, id) = (segment_of(searcher, address)?, address.doc_id);
        // A pattern may stand for thousands of words, of which only those in the text can be in the document.
        let only_words = words.map(|mut words| {
            words.sort_unstable();
            words.dedup();
            words
        });
        let is_narrowed = only_words.is_some();
        let mut search = self.open(segment, Needs { norms: false, only_words })?;
        // No match may also mean that the text is not the document's. A search with all the words tells the two apart.
        if is_narrowed && search.trace(id)?.is_none() {
            search = self.open(segment, Needs::default())?;
        }
        let snippets = match self.scores(searcher, searcher)? {
            // Where a value has one position, there are no passages to choose from.
            Scores::Relevance(scorer) if !field.grams.is_some_and(|grams| grams.are_flat) => {
                Snippets::of_excerpts(
                    layout,
                    search.ranker(&scorer, 1.0).plan.excerpts(id, count, options)?,
                    options,
                )
            }
            _ => Snippets::new(&self.program, layout, search.trace(id)?.as_ref(), count, options),
        };
        snippets.ok_or_else(|| Error::TextMismatch(field.name()))
    }
}

pub(super) fn segment_of(searcher: &Searcher, address: DocAddress) -> Result<&SegmentReader, Error> {
    let segment = searcher.segment_readers().get(address.segment_ord as usize);
    segment.filter(|segment| address.doc_id < segment.max_doc()).ok_or(Error::UnknownDocument(address))
}

impl tantivy::query::Query for IntervalQuery {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        self.program.field.check_schema(scoring.schema())?;
        let scores = match scoring {
            EnableScoring::Enabled { searcher, statistics_provider } => {
                self.scores(searcher, statistics_provider).map_err(|error| self.watch.report(error))?
            }
            _ => Scores::None,
        };
        Ok(Box::new(IntervalWeight {
            program: Arc::clone(&self.program),
            watch: Arc::clone(&self.watch),
            scores,
        }))
    }

    /// The terms that are neither negated nor only say where to look. Patterns give those of the last commit of the
    /// [`IntervalField`]'s index.
    ///
    /// [`IntervalField`]: super::IntervalField
    fn query_terms<'a>(&'a self, visit: &mut dyn FnMut(&'a Term, bool)) {
        self.program.query_terms(|term| visit(term, true));
    }
}

impl fmt::Debug for IntervalQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "IntervalQuery({}: {})", self.program.field.name(), self.program.query)
    }
}
