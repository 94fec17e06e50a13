//! What a server needs: the cache through reloads and merges, limits inside other queries, and damaged files.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ccb_lattice::query::{Limits, RunError};
use ccb_lattice::relevance::{Bm25, Ranking};
use ccb_lattice::tantivy_0_27::{Error, IntervalField, PostingsCache};
use quickcheck::{Arbitrary, Gen};
use tantivy::collector::{Count, TopDocs};
use tantivy::directory::{Directory, RamDirectory};
use tantivy::indexer::NoMergePolicy;
use tantivy::query::{BooleanQuery, EnableScoring, Query, TermQuery};
use tantivy::schema::{Field, IndexRecordOption, Schema, TEXT, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::NgramTokenizer;
use tantivy::{
    DocSet, Index, IndexReader, IndexSettings, IndexWriter, ReloadPolicy, TERMINATED, Term, Warmer, doc,
};

fn index_in(directory: &RamDirectory) -> (Index, Field, IndexWriter) {
    let mut schema = Schema::builder();
    let body = schema.add_text_field("body", TEXT);
    let index = Index::create(directory.clone(), schema.build(), IndexSettings::default()).unwrap();
    let writer = index.writer_with_num_threads(1, 15_000_000).unwrap();
    writer.set_merge_policy(Box::new(NoMergePolicy));
    (index, body, writer)
}

fn add(writer: &mut IndexWriter, body: Field, text: &str, times: usize) {
    (0..times).for_each(|_| _ = writer.add_document(doc!(body => text)).unwrap());
    writer.commit().unwrap();
}

#[test]
fn the_cache_follows_reloads_deletions_and_merges_within_its_budget() {
    const BUDGET: usize = 9000;
    let (index, body, mut writer) = index_in(&RamDirectory::create());
    let field = IntervalField::new(&index, body).unwrap();
    let cache = Arc::new(PostingsCache::new(&field, BUDGET).unwrap());
    let (query, warmer) =
        (field.with_cache(cache.clone()).parse(r#""of the""#).unwrap(), cache.clone() as Arc<dyn Warmer>);
    let builder =
        index.reader_builder().reload_policy(ReloadPolicy::Manual).warmers(vec![Arc::downgrade(&warmer)]);
    let reader: IndexReader = builder.try_into().unwrap();
    let count = || {
        reader.reload().unwrap();
        assert!(0 < cache.bytes() && cache.bytes() <= BUDGET, "{} bytes", cache.bytes());
        reader.searcher().search(&query, &Count).unwrap()
    };
    add(&mut writer, body, "of the day", 500);
    assert_eq!(count(), 500);
    let (old_searcher, bytes) = (reader.searcher(), cache.bytes());
    assert!(count() == 500 && cache.bytes() == bytes);
    add(&mut writer, body, "of the night", 700);
    assert_eq!(count(), 1200);
    writer.delete_term(Term::from_field_text(body, "day"));
    add(&mut writer, body, "the of", 10);
    assert_eq!(count(), 700);
    writer.merge(&index.searchable_segment_ids().unwrap()).wait().unwrap();
    writer.garbage_collect_files().wait().unwrap();
    assert_eq!(count(), 700);
    // Its files are gone, so a field that never opened them reads through Tantivy's own cursors.
    let fresh = IntervalField::new(&index, body).unwrap().parse(r#""of the""#).unwrap();
    assert_eq!([&query, &fresh].map(|query| old_searcher.search(query, &Count).unwrap()), [500, 500]);
    cache.garbage_collect(&[]);
    assert_eq!(cache.bytes(), 0);
}

#[test]
fn a_scorer_that_is_stopped_ends_and_the_query_tells_why() {
    let (index, body, mut writer) = index_in(&RamDirectory::create());
    add(&mut writer, body, &"a b ".repeat(100), 1500);
    let (searcher, flag) = (index.reader().unwrap().searcher(), Arc::new(AtomicBool::new(false)));
    let limits = Limits::default().with_cancellation(flag.clone()).with_memory(1 << 30);
    let query = IntervalField::new(&index, body).unwrap().parse("a < b").unwrap().with_limits(limits);
    let weight = query.weight(EnableScoring::enabled_from_searcher(&searcher)).unwrap();
    let mut scorer = weight.scorer(searcher.segment_reader(0), 1.0).unwrap();
    assert!(scorer.doc() == 0 && query.take_error().is_none());
    // Had it searched the whole segment before its first hit, this would come too late.
    flag.store(true, Ordering::Relaxed);
    let hits = scorer.count_including_deleted();
    assert!(hits < 1500 && scorer.doc() == TERMINATED, "{hits} hits");
    assert!(matches!(query.take_error(), Some(Error::Run(RunError::Cancelled))));
    assert!(query.take_error().is_none());
    let outer = BooleanQuery::intersection(vec![Box::new(query.clone()), Box::new(query.clone())]);
    assert!(searcher.search(&outer, &Count).is_err() && query.take_error().is_some());
    flag.store(false, Ordering::Relaxed);
    assert_eq!(searcher.search(&outer, &Count).unwrap(), 1500);
    let wide = IntervalField::new(&index, body).unwrap().parse("/./").unwrap();
    let wide = wide.with_limits(Limits::default().with_expansion(1));
    assert!(searcher.search(&wide, &Count).is_err());
    assert!(matches!(wide.take_error(), Some(Error::Run(RunError::TooManyWords(1)))));
}

#[test]
fn a_flipped_bit_gives_an_error_or_a_result_and_never_a_hang() {
    let (g, directory) = (&mut Gen::from_size_and_seed(100, 5), RamDirectory::create());
    let mut below =
        |limit: usize| (u32::arbitrary(g).wrapping_mul(0x9e37_79b9).rotate_left(13) as usize) % limit;
    let (index, body, mut writer) = index_in(&directory);
    for _ in 0..600 {
        let text: String = (0..below(9)).map(|_| ["the ", "the ", "lord ", "he ", "in "][below(5)]).collect();
        writer.add_document(doc!(body => text)).unwrap();
    }
    writer.commit().unwrap();
    let (segment, mut errors) = (index.searchable_segment_ids().unwrap()[0].uuid_string(), 0);
    for round in 0..500 {
        let path =
            std::path::PathBuf::from(format!("{segment}.{}", if round % 4 == 0 { "pos" } else { "idx" }));
        let sound = directory.atomic_read(&path).unwrap();
        // The last bytes are the footer, which is Tantivy's to read.
        let (mut damaged, bit) = (sound.clone(), below(8 * (sound.len() - 150)));
        damaged[bit / 8] ^= 1 << (bit % 8);
        directory.atomic_write(&path, &damaged).unwrap();
        let reader: IndexReader =
            index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into().unwrap();
        let (searcher, field) = (reader.searcher(), IntervalField::new(&index, body).unwrap());
        let union = field.parse("the OR lord OR he OR in").unwrap().with_bm25(Bm25::default());
        let phrase = field.parse(r#""the lord" < h*"#).unwrap();
        let both = BooleanQuery::intersection(vec![Box::new(union.clone()), Box::new(phrase.clone())]);
        for query in [&union as &dyn Query, &phrase, &both] {
            match searcher.search(query, &TopDocs::with_limit(10).order_by_score()) {
                Ok(hits) => assert!(hits.iter().all(|(_, hit)| hit.doc_id < 600)),
                Err(error) => {
                    errors += usize::from(matches!(error, tantivy::TantivyError::DataCorruption(_)))
                }
            }
        }
        directory.atomic_write(&path, &sound).unwrap();
    }
    assert!(errors > 300, "only {errors} errors");
}

#[test]
fn a_term_that_repeats_at_one_position_scores_as_in_a_term_query() {
    let indexing = TextFieldIndexing::default()
        .set_tokenizer("grams")
        .set_index_option(IndexRecordOption::WithFreqsAndPositions);
    let mut schema = Schema::builder();
    let body = schema.add_text_field("body", TextOptions::default().set_indexing_options(indexing));
    let index = Index::create_in_ram(schema.build());
    index.tokenizers().register("grams", NgramTokenizer::all_ngrams(3, 3).unwrap());
    let mut writer: IndexWriter = index.writer_with_num_threads(1, 15_000_000).unwrap();
    for text in ["cat", "cat cat cat cat", "a cat and a cat", "dog"] {
        writer.add_document(doc!(body => text)).unwrap();
    }
    writer.commit().unwrap();
    let (searcher, best) = (index.reader().unwrap().searcher(), TopDocs::with_limit(3).order_by_score());
    let theirs = TermQuery::new(Term::from_field_text(body, "cat"), IndexRecordOption::WithFreqs);
    let ours = IntervalField::new(&index, body)
        .unwrap()
        .parse("cat")
        .unwrap()
        .with_ranking(Ranking::Bm25(Bm25::default()));
    let (want, got) = (searcher.search(&theirs, &best).unwrap(), searcher.search(&ours, &best).unwrap());
    assert!(got.len() == 3 && got[2].1.doc_id != 1, "{got:?}");
    assert!(
        want.iter().zip(&got).all(|(want, got)| want.1 == got.1 && (want.0 - got.0).abs() < 1e-5),
        "{got:?}"
    );
}
