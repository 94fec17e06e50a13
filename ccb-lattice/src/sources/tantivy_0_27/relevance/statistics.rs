//! The statistics of a query's terms. As Tantivy's do, they count deleted documents until a merge drops them.

use tantivy::Searcher;
use tantivy::query::Bm25StatisticsProvider;
use tantivy::schema::IndexRecordOption;

use super::scout::for_each_block;
use crate::retrieval::score::{Statistics, scored_terms};
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::expansion::Expansion;
use crate::sources::tantivy_0_27::program::{Binding, Program};

pub(crate) fn statistics(
    program: &Program,
    searcher: &Searcher,
    provider: &dyn Bm25StatisticsProvider,
) -> Result<Statistics, Error> {
    program.field.check_schema(searcher.schema())?;
    let documents = provider.total_num_docs()?;
    let mut frequencies = vec![0; program.bindings.len()];
    for term in scored_terms(&program.plan) {
        frequencies[term.index()] = match &program.bindings[term.index()] {
            // No more documents have all the terms than have the rarest.
            Binding::Terms(terms) => terms
                .iter()
                .try_fold(u64::MAX, |least, term| provider.doc_freq(term).map(|n| n.min(least)))?,
            Binding::Expansion(expansion) if documents == searcher.total_num_docs()? => {
                union(program, expansion, searcher)?
            }
            Binding::Expansion(expansion) => {
                scaled_union(program, expansion, searcher, provider)?.min(documents)
            }
            Binding::Region(_) => 0,
        };
    }
    let words = provider.total_num_tokens(program.field.id)?;
    Ok(Statistics::new(&program.plan, documents, words, |term| frequencies[term.index()])?)
}

/// The documents that have any word of `expansion`.
fn union(program: &Program, expansion: &Expansion, searcher: &Searcher) -> Result<u64, Error> {
    let mut documents = 0;
    for segment in searcher.segment_readers() {
        let index = segment.inverted_index(program.field.id)?;
        let terms = expansion.terms(index.terms())?;
        if terms.len() <= 1 {
            documents += terms.first().map_or(0, |only| u64::from(only.doc_freq));
            continue;
        }
        let mut seen = vec![0u64; segment.max_doc().div_ceil(u64::BITS) as usize];
        for term in &terms {
            for_each_block(
                index.read_block_postings_from_terminfo(term, IndexRecordOption::Basic)?,
                |block| {
                    block
                        .docs()
                        .iter()
                        .for_each(|id| seen[(id / u64::BITS) as usize] |= 1 << (id % u64::BITS));
                },
            );
        }
        documents += seen.iter().map(|bits| u64::from(bits.count_ones())).sum::<u64>();
    }
    Ok(documents)
}

/// A provider knows single terms only, so the words are taken to share documents as often there as they do here.
fn scaled_union(
    program: &Program,
    expansion: &Expansion,
    searcher: &Searcher,
    provider: &dyn Bm25StatisticsProvider,
) -> Result<u64, Error> {
    let (mut here, mut there) = (0.0, 0.0);
    for term in program.expand(&[expansion], searcher)? {
        here += searcher.doc_freq(&term)? as f64;
        there += provider.doc_freq(&term)? as f64;
    }
    Ok((union(program, expansion, searcher)? as f64 * there / f64::max(here, 1.0)).round() as u64)
}
