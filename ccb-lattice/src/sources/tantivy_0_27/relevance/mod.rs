//! BM25 with proximity, from Tantivy's statistics and field norms.

mod judge;
mod scout;
mod statistics;
mod weight;
mod words;

use std::sync::Arc;

pub(super) use judge::Judge;
pub(super) use statistics::statistics;
use tantivy::Searcher;
use tantivy::query::Bm25StatisticsProvider;
pub(super) use weight::RelevanceWeight;

use super::Error;
use super::program::Program;
use crate::retrieval::score::{Bm25, Bm25Scorer};

/// Where a query's scorer comes from.
#[derive(Clone)]
pub(super) enum Relevance {
    /// Each search gathers the statistics anew.
    Searched(Bm25),
    Given(Arc<Bm25Scorer>),
}

impl Relevance {
    pub(super) fn scorer(
        &self,
        program: &Program,
        searcher: &Searcher,
        provider: &dyn Bm25StatisticsProvider,
    ) -> Result<Arc<Bm25Scorer>, Error> {
        Ok(match self {
            Self::Searched(bm25) => {
                Arc::new(bm25.scorer(&program.plan, &statistics(program, searcher, provider)?)?)
            }
            Self::Given(scorer) => Arc::clone(scorer),
        })
    }
}
