//! The Tantivy query, and what it tells about a hit.

use std::fmt;
use std::sync::Arc;

use tantivy::query::{EnableScoring, Weight};
use tantivy::{DocAddress, DocId, Document, Searcher, SegmentReader, TantivyDocument, Term};

use super::layout::LaidOutValues;
use super::program::Program;
use super::relevance::{self, Judge, Relevance, RelevanceWeight};
use super::segment::{Matcher, Purpose};
use super::weight::{IntervalWeight, SharedScoring};
use super::{Error, Snippets};
use crate::algebra::dense::{Dense, DenseRef};
use crate::retrieval::score::{Bm25, InverseWidth, Scoring, Statistics};
use crate::retrieval::snippet::SnippetOptions;

/// A Tantivy query that matches the documents with a witness. [`IntervalField`](super::IntervalField) makes it.
///
/// By default its score comes from a document's witnesses alone, so scores from different segments and indexes
/// compare exactly. To rank by relevance, use [`with_bm25`](Self::with_bm25). A match that needs no text, such as
/// that of `NOT a`, scores 0. It is cheap to clone.
#[derive(Clone)]
pub struct IntervalQuery {
    program: Arc<Program>,
    scoring: Arc<dyn SharedScoring>,
    /// If there is one, it scores in place of `scoring`.
    relevance: Option<Relevance>,
}

impl IntervalQuery {
    pub(super) fn new(program: Program) -> Self {
        Self { program: Arc::new(program), scoring: Arc::new(InverseWidth), relevance: None }
    }

    /// Scores with `scoring` in place of [`InverseWidth`].
    #[must_use]
    pub fn with_scoring(self, scoring: impl Scoring + Send + Sync + 'static) -> Self {
        Self { scoring: Arc::new(scoring), relevance: None, ..self }
    }

    /// Scores by BM25 with proximity, from the search's statistics provider and the field norms.
    ///
    /// A lone word scores as Tantivy's `TermQuery` does, so the two mix in one query. `TopDocs` reads positions only
    /// in the documents that may reach the top.
    ///
    /// ```
    /// use ccb_lattice::relevance::Bm25;
    /// use ccb_lattice::tantivy_0_27::IntervalField;
    /// use tantivy::collector::TopDocs;
    /// # let mut schema = tantivy::schema::Schema::builder();
    /// # let body = schema.add_text_field("body", tantivy::schema::TEXT);
    /// # let index = tantivy::Index::create_in_ram(schema.build());
    /// # let mut writer = index.writer(15_000_000)?;
    ///
    /// for text in ["hot soup in a pot", "soup in a hot pot", "hot tea"] {
    ///     writer.add_document(tantivy::doc!(body => text))?;
    /// }
    /// writer.commit()?;
    /// let query = IntervalField::new(&index, body)?.parse("hot OR pot")?.with_bm25(Bm25::default());
    /// let best = index.reader()?.searcher().search(&query, &TopDocs::with_limit(3).order_by_score())?;
    /// assert_eq!(best.iter().map(|(_, hit)| hit.doc_id).collect::<Vec<_>>(), [1, 0, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_bm25(self, bm25: Bm25) -> Self {
        Self { relevance: Some(Relevance::Searched(bm25)), ..self }
    }

    /// Like [`with_bm25`](Self::with_bm25), in the collection that `statistics` describe, whatever is searched.
    ///
    /// With the merged [`statistics`](Self::statistics) of all shards, they rank exactly as one index does.
    ///
    /// # Errors
    /// If the statistics lack a term of this query.
    pub fn with_bm25_in(self, bm25: Bm25, statistics: &Statistics) -> Result<Self, Error> {
        let scorer = bm25.scorer(&self.program.plan, statistics)?;
        Ok(Self { relevance: Some(Relevance::Given(Arc::new(scorer))), ..self })
    }

    /// The statistics of this query's terms in `searcher`. As in Tantivy's own, deleted documents count.
    ///
    /// A word takes one look-up in each segment, and a pattern a pass over the documents of its words.
    ///
    /// # Errors
    /// If the index cannot be read, or has another schema.
    pub fn statistics(&self, searcher: &Searcher) -> Result<Statistics, Error> {
        relevance::statistics(&self.program, searcher, searcher)
    }

    /// The witnesses in the document at `address`: bottom if it does not match, or is deleted.
    ///
    /// Each call looks the query's terms up anew. For many hits, use [`for_each_match`](Self::for_each_match).
    ///
    /// # Errors
    /// If `searcher` has no such document, or as a search would fail.
    pub fn witnesses(&self, searcher: &Searcher, address: DocAddress) -> Result<Dense<u32>, Error> {
        Ok(self.matcher_for(searcher, address)?.witnesses(address.doc_id)?.to_dense())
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
        Matcher::open(&self.program, segment, Purpose::Witnesses)?.for_each(visit)
    }

    /// Snippets of the stored text at `address`, for up to `count` of its shortest witnesses that do not overlap.
    ///
    /// Only the words that made a witness are highlighted. Takes time linear in the text, which is analyzed again.
    ///
    /// After [`with_bm25`](Self::with_bm25) they are the passages that show the most of the query in the least text,
    /// the best first.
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
        let (program, field) = (&self.program, &self.program.field);
        let layout = LaidOutValues::new(document, &field.location, &mut field.analyzer.clone());
        let snippets = match &self.relevance {
            // Where a value has one position, there are no passages to choose from.
            Some(relevance) if !field.grams.is_some_and(|grams| grams.are_flat) => {
                let (segment, id) = (segment_of(searcher, address)?, address.doc_id);
                let scorer = relevance.scorer(program, searcher, searcher)?;
                let excerpts =
                    Judge::open(program, &scorer, segment, Purpose::Hit(id))?.excerpts(id, count, options)?;
                Snippets::of_excerpts(layout, excerpts, options)
            }
            _ => {
                let mut matcher = self.matcher_for(searcher, address)?;
                Snippets::new(program, layout, matcher.trace(address.doc_id)?.as_ref(), count, options)
            }
        };
        snippets.ok_or_else(|| Error::TextMismatch(field.name()))
    }

    fn matcher_for(&self, searcher: &Searcher, address: DocAddress) -> Result<Matcher, Error> {
        Matcher::open(&self.program, segment_of(searcher, address)?, Purpose::Hit(address.doc_id))
    }
}

fn segment_of(searcher: &Searcher, address: DocAddress) -> Result<&SegmentReader, Error> {
    let segment = searcher.segment_readers().get(address.segment_ord as usize);
    segment.filter(|segment| address.doc_id < segment.max_doc()).ok_or(Error::UnknownDocument(address))
}

impl tantivy::query::Query for IntervalQuery {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        self.program.field.check_schema(scoring.schema())?;
        let plain = |scores_wanted| {
            Box::new(IntervalWeight {
                program: Arc::clone(&self.program),
                scoring: Arc::clone(&self.scoring),
                scores_wanted,
            })
        };
        Ok(match (&self.relevance, scoring) {
            (Some(relevance), EnableScoring::Enabled { searcher, statistics_provider }) => {
                Box::new(RelevanceWeight {
                    program: Arc::clone(&self.program),
                    scorer: relevance.scorer(&self.program, searcher, statistics_provider)?,
                    matches: plain(false),
                })
            }
            _ => plain(scoring.is_scoring_enabled()),
        })
    }

    /// The terms that are neither negated nor only say where to look. Patterns give those of the last commit of the [`IntervalField`]'s index.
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
