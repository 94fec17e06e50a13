//! The statistics of a query's terms. As Tantivy's do, they count deleted documents until a merge drops them.

use std::sync::Arc;

use tantivy::Searcher;
use tantivy::query::Bm25StatisticsProvider;

use super::Error;
use super::expansion::Expansion;
use super::program::{Binding, Program};
use super::segment::{Needs, SegmentSearch};
use crate::retrieval::eval::Limits;
use crate::retrieval::plan::TermId;
use crate::retrieval::score::Statistics;
use crate::retrieval::search::matching::Detail;

pub(super) fn statistics(
    program: &Arc<Program>,
    searcher: &Searcher,
    provider: &dyn Bm25StatisticsProvider,
    limits: &Limits,
) -> Result<Statistics, Error> {
    program.field.check_schema(searcher.schema())?;
    let documents = provider.total_num_docs()?;
    let mut frequencies = vec![0; program.bindings.len()];
    let mut searches = Vec::new();
    for &term in program.examiner().scored_terms() {
        frequencies[term.index()] = match &program.bindings[term.index()] {
            // No more documents have all the terms than have the rarest.
            Binding::Terms(terms) => terms
                .iter()
                .try_fold(u64::MAX, |least, term| provider.doc_freq(term).map(|n| n.min(least)))?,
            Binding::Expansion(expansion) => {
                let here = union(program, term, expansion, searcher, limits, &mut searches)?;
                let is_elsewhere = documents != searcher.total_num_docs()?;
                if is_elsewhere {
                    scaled(program, expansion, here, searcher, provider)?.min(documents)
                } else {
                    here
                }
            }
            Binding::Region(_) => 0,
        };
    }
    let words = provider.total_num_tokens(program.field.id)?;
    Ok(Statistics::new(&program.plan, documents, words, |term| frequencies[term.index()])?)
}

/// The documents that have any word of `expansion`. `searches` keeps each segment open for the other patterns.
fn union(
    program: &Arc<Program>,
    term: TermId,
    expansion: &Expansion,
    searcher: &Searcher,
    limits: &Limits,
    searches: &mut Vec<Option<SegmentSearch>>,
) -> Result<u64, Error> {
    searches.resize_with(searcher.segment_readers().len(), || None);
    let counts = searcher.segment_readers().iter().zip(searches).map(|(segment, search)| {
        expansion.document_frequency(segment.segment_id(), || match search {
            Some(search) => search.document_frequency(term),
            None => {
                let opened =
                    SegmentSearch::open(program, segment, limits, Detail::Presence, Needs::default())?;
                search.insert(opened).document_frequency(term)
            }
        })
    });
    counts.map(|count| count.map(u64::from)).sum()
}

/// Estimates an expansion's document frequency in the provider's collection, from its `union` in this searcher.
///
/// A provider knows only single terms. So the union is scaled by the ratio of the words' summed document frequencies,
/// which assumes that they share documents equally often in both.
fn scaled(
    program: &Program,
    expansion: &Expansion,
    union: u64,
    searcher: &Searcher,
    provider: &dyn Bm25StatisticsProvider,
) -> Result<u64, Error> {
    let (mut here, mut there) = (0.0, 0.0);
    for term in program.expand(&[expansion], searcher)? {
        here += searcher.doc_freq(&term)? as f64;
        there += provider.doc_freq(&term)? as f64;
    }
    Ok((union as f64 * there / f64::max(here, 1.0)).round() as u64)
}
