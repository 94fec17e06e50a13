//! One query over several fields.

use std::sync::Arc;

use tantivy::query::{BooleanQuery, BoostQuery, DisjunctionMaxQuery, EnableScoring, Weight};
use tantivy::{Score, Term};

use super::weight::Watch;
use super::{Error, IntervalField, IntervalQuery};
use crate::retrieval::eval::Limits;
use crate::retrieval::query::Query;
use crate::retrieval::score::{Bm25, Ranking, Scoring};

/// Several fields, each with its boost, and the maker of their [`MultiFieldQuery`]s.
///
/// Each field analyzes the query in its own way, and evaluates the whole of it alone. So a witness lies in one field,
/// and `a AND NOT b` matches if some field has `a` and lacks `b`. For operators that range over fields, use a
/// [`SearchBox`](super::SearchBox).
///
/// ```
/// use ccb_lattice::tantivy_0_27::{IntervalField, MultiField};
/// use tantivy::collector::TopDocs;
/// use tantivy::schema::{Schema, TEXT};
/// use tantivy::{Index, doc};
///
/// let mut schema = Schema::builder();
/// let (title, body) = (schema.add_text_field("title", TEXT), schema.add_text_field("body", TEXT));
/// let index = Index::create_in_ram(schema.build());
/// let mut writer = index.writer(15_000_000)?;
/// writer.add_document(doc!(title => "Hot porridge", body => "Porridge is best hot."))?;
/// writer.commit()?;
/// let searcher = index.reader()?.searcher();
///
/// let fields = MultiField::new([(IntervalField::new(&index, title)?, 3.0), (IntervalField::new(&index, body)?, 1.0)])?;
/// let query = fields.parse("hot AND porridge")?;
/// let (score, hit) = searcher.search(&query, &TopDocs::with_limit(1).order_by_score())?[0];
/// assert_eq!(score, 3.0 / 2.0 + 1.0 / 4.0);
/// assert_eq!(query.per_field()[1].witnesses(&searcher, hit)?.to_string(), "{[0..3]}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct MultiField {
    fields: Vec<IntervalField>,
    mix: Mix,
}

/// How the fields' scores make one.
#[derive(Clone, Debug)]
struct Mix {
    /// One for each field.
    boosts: Vec<Score>,
    /// `None` adds the scores.
    tie_breaker: Option<Score>,
}

impl MultiField {
    /// Takes each field with its boost. A document scores the sum of its fields' scores, each times its boost.
    ///
    /// # Errors
    /// If there is no field, or a boost is negative or not finite.
    pub fn new(fields: impl IntoIterator<Item = (IntervalField, Score)>) -> Result<Self, Error> {
        let (fields, boosts): (Vec<IntervalField>, Vec<Score>) = fields.into_iter().unzip();
        fields.iter().zip(&boosts).try_for_each(|(field, &boost)| field.check_boost(boost))?;
        if fields.is_empty() {
            return Err(Error::NoFields);
        }
        Ok(Self { fields, mix: Mix { boosts, tie_breaker: None } })
    }

    /// Scores a document by its best field, plus `tie_breaker` times the others, as a `DisjunctionMaxQuery` does.
    ///
    /// # Errors
    /// Unless `tie_breaker` is from 0 to 1.
    pub fn with_tie_breaker(mut self, tie_breaker: Score) -> Result<Self, Error> {
        if !(0.0..=1.0).contains(&tie_breaker) {
            return Err(Error::InvalidTieBreaker(tie_breaker));
        }
        self.mix.tie_breaker = Some(tie_breaker);
        Ok(self)
    }

    /// Parses the query language, and then does as [`query`](Self::query).
    ///
    /// # Errors
    /// If the syntax is wrong, and as for `query`.
    pub fn parse(&self, source: &str) -> Result<MultiFieldQuery, Error> {
        self.query(&Query::parse(source)?)
    }

    /// Analyzes and plans `query` for each field.
    ///
    /// # Errors
    /// [`Error::InField`] with the first error of [`IntervalField::query`]. No field is left out in silence.
    pub fn query(&self, query: &Query) -> Result<MultiFieldQuery, Error> {
        let queries = self.fields.iter().map(|field| {
            field.query(query).map_err(|error| Error::InField { field: field.name(), error: Box::new(error) })
        });
        Ok(MultiFieldQuery { queries: queries.collect::<Result<_, _>>()?, mix: self.mix.clone() })
    }
}

/// A Tantivy query that matches the documents with a witness in one of several fields. [`MultiField`] makes it.
#[derive(Clone, Debug)]
pub struct MultiFieldQuery {
    queries: Vec<IntervalQuery>,
    mix: Mix,
}

impl MultiFieldQuery {
    /// The query of each field, in the order given and without its boost. Ask these for witnesses and snippets.
    pub fn per_field(&self) -> &[IntervalQuery] {
        &self.queries
    }

    /// Calls [`IntervalQuery::with_scoring`] for every field.
    #[must_use]
    pub fn with_scoring(self, scoring: impl Scoring + Clone + Send + Sync + 'static) -> Self {
        let queries = self.queries.into_iter().map(|query| query.with_scoring(scoring.clone())).collect();
        Self { queries, ..self }
    }

    /// Calls [`IntervalQuery::with_ranking`] for every field. Each has its own statistics.
    #[must_use]
    pub fn with_ranking(self, ranking: Ranking) -> Self {
        Self { queries: self.queries.into_iter().map(|query| query.with_ranking(ranking)).collect(), ..self }
    }

    /// Short for [`with_ranking`](Self::with_ranking) and [`Ranking::Bm25`].
    #[must_use]
    pub fn with_bm25(self, bm25: Bm25) -> Self {
        self.with_ranking(Ranking::Bm25(bm25))
    }

    /// Calls [`IntervalQuery::with_limits`] for every field. After each search, call [`take_error`](Self::take_error).
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        let watch = Arc::new(Watch::new(limits));
        Self {
            queries: self.queries.into_iter().map(|query| query.watched_by(Arc::clone(&watch))).collect(),
            ..self
        }
    }

    /// As [`IntervalQuery::take_error`], for all the fields.
    pub fn take_error(&self) -> Option<Error> {
        self.queries.iter().map(IntervalQuery::take_error).fold(None, Option::or)
    }
}

impl tantivy::query::Query for MultiFieldQuery {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        let boosted = self.queries.iter().zip(&self.mix.boosts);
        let boosted =
            boosted.map(|(query, &boost)| Box::new(BoostQuery::new(Box::new(query.clone()), boost)) as _);
        match self.mix.tie_breaker {
            None => BooleanQuery::union(boosted.collect()).weight(scoring),
            Some(share) => DisjunctionMaxQuery::with_tie_breaker(boosted.collect(), share).weight(scoring),
        }
    }

    fn query_terms<'a>(&'a self, visit: &mut dyn FnMut(&'a Term, bool)) {
        self.queries.iter().for_each(|query| query.query_terms(visit));
    }
}
