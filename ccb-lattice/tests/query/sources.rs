//! Random queries on every source find what evaluating each document alone does.

use std::fmt::Debug;
use std::sync::Arc;

use ccb_lattice::Backend;
use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Evaluator, Plan, Query, Term};
use ccb_lattice::search::{Cached, PostingsSource, Search, Source};
use quickcheck::Gen;

use crate::blocks::Blocks;
use crate::document::{length, positions_of};
use crate::index::{Found, Index, pairs};
use crate::random::{below, pick};
use crate::trees::Case;

/// A text whose words stand `step` positions apart, so that some documents are far longer than others.
struct Document {
    text: String,
    step: u32,
}

struct Collection {
    documents: Vec<Document>,
    is_spread: bool,
    deleted: Vec<u32>,
    memory: MemoryIndex,
    postings: Index,
    blocks: Vec<Blocks>,
    #[cfg(feature = "with-tantivy-0_27")]
    tantivy: tantivy_index::TantivyIndex,
}

impl Collection {
    fn new(g: &mut Gen, count: usize, lengths: &[usize], words: &[&str], steps: &[u32]) -> Self {
        let document = |_| {
            // The words that start with "a" are enough to make a prefix wide.
            let word = |g: &mut Gen| pick(g, words).replace('*', &below(g, 60).to_string());
            let text = (0..pick(g, lengths)).map(|_| word(g)).collect::<Vec<_>>().join(" ");
            Document { text, step: pick(g, steps) }
        };
        let documents: Vec<_> = (0..count).map(document).collect();
        let deleted = Vec::from_iter((0..count as u32).filter(|document| document % 97 == 3));
        let (mut memory, mut postings) =
            (MemoryIndex::new(), Index::new(&Vec::from_iter(documents.iter().map(|it| it.text.clone())), 1));
        for (Document { text, step }, stated) in documents.iter().zip(&mut postings.lengths) {
            *stated *= step;
            memory
                .add_at(*stated, (0..length(text)).map(|at| at * step).zip(text.split_whitespace()))
                .unwrap();
            memory.add_regions("pair", pairs(if *step == 1 { *stated } else { 0 })).unwrap();
        }
        for (document, positions) in postings.words.values_mut().flatten() {
            positions.iter_mut().for_each(|position| *position *= documents[*document as usize].step);
        }
        postings.deleted.clone_from(&deleted);
        let blocks = [(1, false), (5, true), (128, true), (128, false), (usize::MAX, false)];
        Self {
            #[cfg(feature = "with-tantivy-0_27")]
            tantivy: tantivy_index::TantivyIndex::new(&documents, &deleted),
            blocks: blocks.map(|(block, has_deltas)| Blocks::new(&postings, block, has_deltas)).into(),
            is_spread: steps != [1],
            documents,
            deleted,
            memory,
            postings,
        }
    }

    /// The matches of each document alone, deleted ones too.
    fn one_by_one(&self, plan: &Plan) -> Found {
        let mut evaluator = Evaluator::new();
        let run = |(number, Document { text, step }): (u32, &Document)| {
            let spread = |term: &Term| match positions_of(term, text) {
                words if *step > 1 => ccb_lattice::Dense::minimized(words.lefts().iter().map(|at| at * step)),
                value => value,
            };
            let positions: Vec<_> = plan.terms().iter().map(spread).collect();
            let witnesses =
                evaluator.run(plan, length(text) * step, |term| positions[term.index()].view()).unwrap();
            (!witnesses.is_bottom()).then(|| (number, witnesses.to_dense()))
        };
        (0..).zip(&self.documents).filter_map(run).collect()
    }

    fn agree_on_random_queries(&self, g: &mut Gen, rounds: usize) {
        let backends = Vec::from_iter(Backend::available());
        let size = 4 * self.documents.iter().map(|it| length(&it.text) as usize).sum::<usize>();
        // One cache has every word, and the other only the most frequent.
        let caches = [2 * size + (1 << 16), size * 2 / 3 + 300]
            .map(|bytes| Cached::new(&self.blocks[2], bytes).unwrap());
        for round in 0..rounds {
            let query = Case::<false>::tree(g, "", 1 + round % 3).query;
            let (plan, backend) = (Plan::new(&query).unwrap(), backends[round % backends.len()]);
            let has_regions = plan.terms().iter().any(|term| matches!(term, Term::Region(_)));
            // A constant has an interval at each of millions of positions.
            let has_constants = || {
                ["_)", "_ ", "_\"", "_,", "{", "windows", "implies", "->"]
                    .iter()
                    .any(|it| format!("{query} ").contains(it))
            };
            if self.is_spread && (has_regions || has_constants()) {
                continue;
            }
            let all = self.one_by_one(&plan);
            let live: Found = all.iter().filter(|found| !self.deleted.contains(&found.0)).cloned().collect();
            agree(&self.memory, &query, backend, &all, "in memory");
            agree(&PostingsSource::new(&self.postings), &query, backend, &live, "behind Postings");
            self.postings.read.take();
            agree(&Arc::new(Box::new(&self.blocks[round % 5])), &query, backend, &live, "in blocks");
            agree(&caches[round % 2], &query, backend, &live, "cached");
            #[cfg(feature = "with-tantivy-0_27")]
            assert!(self.tantivy.matches(&query, round % 2 == 0) == live, "{query} in Tantivy");
            #[cfg(feature = "text")]
            if !self.is_spread && !has_regions {
                self.agree_as_lines(&query, &all);
            }
        }
    }

    #[cfg(feature = "text")]
    fn agree_as_lines(&self, query: &Query, want: &Found) {
        use ccb_lattice::text::{ReadOptions, Searcher, Unit};
        let text: String = self.documents.iter().map(|document| format!("{}\n", document.text)).collect();
        let (mut searcher, mut found) = (Searcher::new(query).unwrap(), Vec::new());
        let mut lines = searcher.read(text.as_bytes(), ReadOptions::default().with_unit(Unit::Line));
        while let Some(line) = lines.next_match().unwrap() {
            found.push((line.line() as u32 - 1, line.witnesses().to_dense()));
        }
        assert!(found == *want, "{query} in text");
    }
}

fn agree<S: Source<Error: Debug>>(source: &S, query: &Query, backend: Backend, want: &Found, name: &str) {
    let mut search = Search::for_query(source, query).unwrap().with_backend(backend);
    let (mut matches, mut found) = (search.matches().unwrap(), Vec::new());
    while let Some(next) = matches.next_match().unwrap() {
        found.push((next.document, next.witnesses.to_dense()));
    }
    drop(matches);
    assert!(found == *want, "{query} {name}");
    assert_eq!(search.count().unwrap() as usize, want.len(), "{query} {name}");
    let mut witnesses = 0;
    search.matches().unwrap().for_each_witness(|_, _| witnesses += 1).unwrap();
    assert_eq!(witnesses, want.iter().map(|found| found.1.cardinality()).sum::<usize>(), "{query} {name}");
    // Backward, so that each document starts the lists anew.
    for (document, witnesses) in want.iter().rev().step_by(want.len() / 3 + 1) {
        assert!(search.trace(*document).unwrap().unwrap().witnesses() == *witnesses, "{query} {name}");
    }
    if want.len() < 200 {
        let all = search.top(usize::MAX).unwrap();
        let mut ranked = Vec::from_iter(all.iter().map(|hit| hit.document));
        ranked.sort_unstable();
        assert!(ranked.iter().eq(want.iter().map(|found| &found.0)), "{query} {name}");
        assert_eq!(search.page(1..4).unwrap(), all[all.len().min(1)..all.len().min(4)], "{query} {name}");
    }
    let even = want.iter().filter(|found| found.0 % 2 == 0).count();
    assert_eq!(
        search.with_filter(|document| document % 2 == 0).count().unwrap() as usize,
        even,
        "{query} {name}"
    );
}

const EVEN: &[&str] = &["a", "a", "b", "b", "c", "ab", "x", "a*"];

#[test]
fn on_small_collections() {
    let g = &mut Gen::from_size_and_seed(100, 1);
    for count in [0, 1, 2, 5, 12, 40] {
        Collection::new(g, count, &[0, 1, 2, 3, 4, 7, 8, 15, 16], EVEN, &[1]).agree_on_random_queries(g, 150);
    }
}

#[test]
fn on_many_documents_with_rare_words() {
    let g = &mut Gen::from_size_and_seed(100, 2);
    for [common, middling, rare] in [["a", "b", "c"], ["c", "b", "a*"]] {
        let words = [&[common; 200][..], &["x"; 150], &[middling; 30], &["ab"; 3], &[rare]].concat();
        Collection::new(g, 3000, &[0, 3, 9], &words, &[1]).agree_on_random_queries(g, 25);
    }
}

#[test]
fn on_documents_that_fill_several_batches() {
    let g = &mut Gen::from_size_and_seed(100, 3);
    Collection::new(g, 420, &[2, 40, 900], &["a", "a", "a", "a", "b", "b", "c", "a*"], &[1])
        .agree_on_random_queries(g, 6);
}

#[test]
fn on_documents_too_long_for_a_frame() {
    let g = &mut Gen::from_size_and_seed(100, 4);
    let rarely_long = [&[1; 40][..], &[1 << 13, 1 << 20, (1 << 27) - 1]].concat();
    for (count, steps) in [(300, &rarely_long[..]), (30, &[1, 1 << 22, (1 << 27) - 1]), (9, &[1 << 25])] {
        Collection::new(g, count, &[0, 1, 3, 8, 15], EVEN, steps).agree_on_random_queries(g, 120);
    }
}

#[cfg(feature = "with-tantivy-0_27")]
mod tantivy_index {
    use ccb_lattice::Dense;
    use ccb_lattice::tantivy_0_27::{IntervalField, Length, PostingsCache, Region};
    use tantivy::indexer::NoMergePolicy;
    use tantivy::schema::{FAST, INDEXED, Schema, TEXT};
    use tantivy::tokenizer::{PreTokenizedString, Token};
    use tantivy::{Searcher, Warmer, doc};

    use super::*;

    /// In two segments.
    pub(super) struct TantivyIndex {
        searcher: Searcher,
        plain: IntervalField,
        cached: IntervalField,
    }

    impl TantivyIndex {
        pub(super) fn new(documents: &[Document], deleted: &[u32]) -> Self {
            let mut schema = Schema::builder();
            let body = schema.add_text_field("body", TEXT);
            let (id, size) =
                (schema.add_u64_field("id", FAST | INDEXED), schema.add_u64_field("length", FAST));
            let index = tantivy::Index::create_in_ram(schema.build());
            let mut writer = index.writer_with_num_threads(1, 50_000_000).unwrap();
            writer.set_merge_policy(Box::new(NoMergePolicy));
            for (number, Document { text, step }) in documents.iter().enumerate() {
                let token = |(at, word): (usize, &str)| Token {
                    position: at * *step as usize,
                    text: word.into(),
                    ..Token::default()
                };
                let tokens = PreTokenizedString {
                    text: text.clone(),
                    tokens: text.split_whitespace().enumerate().map(token).collect(),
                };
                writer
                    .add_document(
                        doc!(body => tokens, id => number as u64, size => u64::from(length(text) * step)),
                    )
                    .unwrap();
                if number == documents.len() * 4 / 5 {
                    writer.commit().unwrap();
                }
            }
            deleted
                .iter()
                .for_each(|&number| _ = writer.delete_term(tantivy::Term::from_field_u64(id, number.into())));
            writer.commit().unwrap();
            let pair = Region::from_fn(|segment| {
                let lengths = segment.fast_fields().u64("length")?;
                Ok(move |document, regions: &mut Dense<u32>| {
                    *regions = Dense::minimized(pairs(lengths.first(document).unwrap() as u32));
                    Ok(())
                })
            });
            let plain =
                IntervalField::new(&index, body).unwrap().with_length(Length::FastField("length".into()));
            let (searcher, plain) = (index.reader().unwrap().searcher(), plain.with_region("pair", pair));
            let cache = PostingsCache::new(
                &plain,
                700 + 2 * documents.iter().map(|it| length(&it.text) as usize).sum::<usize>(),
            )
            .unwrap();
            cache.warm(&searcher).unwrap();
            Self { searcher, cached: plain.clone().with_cache(Arc::new(cache)), plain }
        }

        pub(super) fn matches(&self, query: &Query, is_cached: bool) -> Found {
            let query = if is_cached { &self.cached } else { &self.plain }.query(query).unwrap();
            let mut found = Vec::new();
            for segment in self.searcher.segment_readers() {
                let ids = segment.fast_fields().u64("id").unwrap();
                let id = |document| ids.first(document).unwrap() as u32;
                query
                    .for_each_match(segment, |document, witnesses| {
                        found.push((id(document), witnesses.to_dense()))
                    })
                    .unwrap();
            }
            assert_eq!(self.searcher.search(&query, &tantivy::collector::Count).unwrap(), found.len());
            found.sort_by_key(|found| found.0);
            found
        }
    }
}
