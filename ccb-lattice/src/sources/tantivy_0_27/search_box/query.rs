//! The Tantivy query that a search box makes.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use tantivy::query::{EnableScoring, Query, Weight};
use tantivy::{Score, Term};

use super::clause::{Clause, Operand, OperandQuery};
use super::weight::SearchBoxWeight;
use crate::retrieval::eval::Limits;
use crate::retrieval::query::ParseError;
use crate::retrieval::score::Ranking;
use crate::sources::tantivy_0_27::weight::Watch;
use crate::sources::tantivy_0_27::{Error, IntervalQuery};

/// A query of one field, and what its score is multiplied by.
#[derive(Clone, Debug)]
pub(super) struct BoostedPlan {
    pub(super) query: IntervalQuery,
    pub(super) boost: Score,
}

/// A Tantivy query over several fields, which ranks by [`Ranking::Relevance`]. A [`SearchBox`](super::SearchBox) makes it.
///
/// Searched by itself with `TopDocs`, it scores only the documents that may reach the top. To keep that, narrow it
/// with [`with_filter`](Self::with_filter), and count in a search of its own.
#[derive(Clone)]
pub struct SearchBoxQuery {
    pub(super) root: Clause,
    pub(super) operands: Vec<Operand>,
    pub(super) plans: Vec<BoostedPlan>,
    pub(super) ranking: Ranking,
    pub(super) watch: Arc<Watch>,
    per_field: BTreeMap<String, IntervalQuery>,
    ignored: Vec<ParseError>,
}

impl SearchBoxQuery {
    pub(super) fn new(
        root: Clause,
        operands: Vec<Operand>,
        plans: Vec<BoostedPlan>,
        per_field: BTreeMap<String, IntervalQuery>,
        ignored: Vec<ParseError>,
    ) -> Self {
        let (ranking, watch) = (Ranking::Relevance, Arc::default());
        Self { root, operands, plans, ranking, watch, per_field, ignored }.with_fields_alike()
    }

    /// Gives the query of each field this one's ranking and limits.
    fn with_fields_alike(mut self) -> Self {
        for query in self.per_field.values_mut() {
            *query = query.clone().with_ranking(self.ranking).watched_by(Arc::clone(&self.watch));
        }
        self
    }

    /// Each part of the text that [`parse_lenient`](super::SearchBox::parse_lenient) left out or read as words, from
    /// left to right, with the reason.
    pub fn ignored(&self) -> &[ParseError] {
        &self.ignored
    }

    /// What is sought in each text field, by the field's name: the union of its operands that are not negated. Ask
    /// these for a hit's [snippets](IntervalQuery::snippets), witnesses and captures.
    ///
    /// A JSON path is named as in `review.text`.
    pub fn per_field(&self) -> &BTreeMap<String, IntervalQuery> {
        &self.per_field
    }

    /// Keeps only the documents that also match `filter`, and changes no score. Several filters must all match.
    #[must_use]
    pub fn with_filter(mut self, filter: Box<dyn Query>) -> Self {
        self.root = Clause::all([self.root, Clause::Operand(self.operands.len())]);
        self.operands.push(Operand { query: OperandQuery::Tantivy(filter.into()), boost: None });
        self
    }

    /// Scores each field by `ranking`.
    #[must_use]
    pub fn with_ranking(self, ranking: Ranking) -> Self {
        Self { ranking, ..self }.with_fields_alike()
    }

    /// As [`IntervalQuery::with_limits`]. Memory and expansion count for each field of each segment, and Tantivy's own
    /// clauses are not interrupted.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { watch: Arc::new(Watch::new(limits)), ..self }.with_fields_alike()
    }

    /// As [`IntervalQuery::take_error`]. Call it after each search of a query that holds this one.
    pub fn take_error(&self) -> Option<Error> {
        self.watch.take_error()
    }
}

impl Query for SearchBoxQuery {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        Ok(Box::new(SearchBoxWeight::new(self, scoring).map_err(|error| self.watch.report(error))?))
    }

    /// The terms of the operands that score.
    fn query_terms<'a>(&'a self, visit: &mut dyn FnMut(&'a Term, bool)) {
        self.per_field.values().for_each(|query| query.query_terms(visit));
        for operand in &self.operands {
            if let (OperandQuery::Tantivy(query), Some(_)) = (&operand.query, operand.boost) {
                query.query_terms(visit);
            }
        }
    }
}

impl fmt::Debug for SearchBoxQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SearchBoxQuery")
            .field("matches", &self.root)
            .field("operands", &self.operands)
            .finish_non_exhaustive()
    }
}
