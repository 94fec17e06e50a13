//! BM25 with proximity.

use std::collections::BTreeMap;

use ccb_lattice::relevance::{Bm25, Snippet, SnippetOptions, Statistics};
use ccb_lattice::tantivy_0_27::{Error, IntervalQuery, MultiField};
use tantivy::collector::TopDocs;
use tantivy::query::{Bm25StatisticsProvider, BooleanQuery, BoostQuery, Query, TermQuery};
use tantivy::schema::{Field, IndexRecordOption};
use tantivy::{DocAddress, Term};

use crate::fixture::{Fixture, Setup};
use crate::model::{INDEX, RandomQuery, TEXTS, expected};
use crate::random::check;

fn ranked(index: &Fixture, query: &str) -> IntervalQuery {
    index.parse(query).with_bm25(Bm25::default())
}

fn word(index: &Fixture, word: &str) -> Box<dyn Query> {
    Box::new(TermQuery::new(index.term(word), IndexRecordOption::WithFreqs))
}

#[track_caller]
fn assert_close(found: &BTreeMap<u64, f32>, want: &BTreeMap<u64, f32>) {
    assert!(found.keys().eq(want.keys()) && !want.is_empty());
    for (found, want) in found.values().zip(want.values()) {
        assert!((found - want).abs() <= 1e-5 * want.abs(), "{found} is not {want}");
    }
}

#[test]
fn without_proximity_it_is_tantivys_bm25() {
    assert_close(&INDEX.scores(&ranked(&INDEX, "b")), &INDEX.scores(&word(&INDEX, "b")));
    let plain = INDEX.parse("a OR rare OR x").with_bm25(Bm25::new(1.2, 0.75, 0.0).unwrap());
    let theirs = BooleanQuery::union(["a", "rare", "x"].map(|text| word(&INDEX, text)).into());
    assert_close(&INDEX.scores(&plain), &INDEX.scores(&theirs));

    let mixed = BooleanQuery::intersection(vec![Box::new(ranked(&INDEX, "a")), word(&INDEX, "c")]);
    let theirs = BooleanQuery::intersection(vec![word(&INDEX, "a"), word(&INDEX, "c")]);
    assert_close(&INDEX.scores(&mixed), &INDEX.scores(&theirs));
}

#[test]
fn an_expansion_is_one_word() {
    let (index, merged) = (["tea teas x", "teapot", "x", "tea x"], ["tea tea x", "tea", "x", "tea x"]);
    let (index, merged) = (Fixture::of(&index), Fixture::of(&merged));
    assert_close(&index.scores(&ranked(&index, "tea*")), &merged.scores(&word(&merged, "tea")));
}

#[test]
fn close_words_win_and_negated_ones_add_nothing() {
    let index = Fixture::of(&["a x x x x b", "x x x x a b", "a c", "c"]);
    let scores = index.scores(&ranked(&index, "a OR b"));
    assert!(scores[&1] > scores[&0], "{scores:?}");
    assert_eq!(index.scores(&ranked(&index, "a OR NOT x"))[&3], 0.0);
    assert_close(&index.scores(&ranked(&index, r#"a AND NOT "x c""#)), &index.scores(&word(&index, "a")));
}

#[test]
fn pruning_finds_what_scoring_all_finds() {
    fn assert_same_top(text: &str, listed: bool) {
        let field = if listed { INDEX.field.clone().with_memory_limit(1 << 30) } else { INDEX.field.clone() };
        let query = field.parse(text).unwrap().with_bm25(Bm25::default());
        // A boost hides a query's pruning from the collector.
        let unpruned = BoostQuery::new(Box::new(query.clone()), 1.0);
        assert!(INDEX.scores(&query).keys().eq(expected(text).keys()), "{text}");
        for limit in [1, 7] {
            let best = |query: &dyn Query| {
                INDEX.searcher.search(query, &TopDocs::with_limit(limit).order_by_score())
            };
            let found = best(&query).unwrap();
            assert_eq!(found, best(&unpruned).unwrap(), "{text}");
            if let Some(&(score, hit)) = found.last() {
                assert_eq!(query.explain(&INDEX.searcher, hit).unwrap().value(), score, "{text}");
            }
        }
    }
    for text in
        ["a OR b", "a OR rare OR c OR x", "ab* OR x OR absent", r#""a b" OR rare"#, "a AND c", "absent"]
    {
        assert_same_top(text, false);
    }
    check(60, (|query: RandomQuery, listed| assert_same_top(&query.0, listed)) as fn(_, _));
}

struct Shards<'a>(&'a [Fixture]);

impl Bm25StatisticsProvider for Shards<'_> {
    fn total_num_tokens(&self, field: Field) -> tantivy::Result<u64> {
        self.0.iter().map(|shard| shard.searcher.total_num_tokens(field)).sum()
    }

    fn total_num_docs(&self) -> tantivy::Result<u64> {
        self.0.iter().map(|shard| shard.searcher.total_num_docs()).sum()
    }

    fn doc_freq(&self, term: &Term) -> tantivy::Result<u64> {
        self.0.iter().map(|shard| shard.searcher.doc_freq(term)).sum()
    }
}

#[test]
fn shards_rank_as_one_index() {
    let shard = |first: usize, end| {
        Setup { first_number: first as u64, ..Setup::default() }.index(&TEXTS[first..end])
    };
    let (whole, shards) = (shard(0, 120), [shard(0, 30), shard(30, 120)]);
    for text in ["a OR rare", "ab* < c", r#""a b" OR c~1"#] {
        let (query, mut statistics) = (whole.parse(text), Statistics::default());
        for shard in &shards {
            statistics.merge(&query.statistics(&shard.searcher).unwrap()).unwrap();
        }
        let query = query.with_bm25_in(Bm25::default(), &statistics).unwrap();
        let merged: BTreeMap<_, _> = shards.iter().flat_map(|shard| shard.scores(&query)).collect();
        assert_eq!(merged, whole.scores(&ranked(&whole, text)), "{text}");
        assert!(matches!(
            whole.parse("x").with_bm25_in(Bm25::default(), &statistics),
            Err(Error::Statistics(_))
        ));
    }

    // The prefix has one word, so a provider tells all about it.
    let (query, best) = (ranked(&whole, "a OR rar*"), TopDocs::with_limit(120).order_by_score());
    let hits = shards[0].searcher.search_with_statistics_provider(&query, &best, &Shards(&shards)).unwrap();
    let want = whole.scores(&query);
    assert!(!hits.is_empty() && hits.iter().all(|(score, hit)| *score == want[&hit.doc_id.into()]));
}

#[test]
fn fields_add_their_boosted_scores() {
    let fields = MultiField::new([(INDEX.field.clone(), 2.0), (INDEX.field.clone(), 1.0)]).unwrap();
    let query = fields.parse("c").unwrap().with_bm25(Bm25::default());
    assert_close(&INDEX.scores(&query), &INDEX.scores(&BoostQuery::new(word(&INDEX, "c"), 3.0)));
}

#[test]
fn the_first_snippet_shows_the_most_of_the_query() {
    let filler = "x ".repeat(50);
    let index = Fixture::of(&[&format!("a {filler} b {filler} c a b {filler} c")]);
    let options = SnippetOptions::default().with_context(0);
    let found =
        ranked(&index, "a OR b OR c").snippets(&index.searcher, DocAddress::new(0, 0), 1, options).unwrap();
    assert_eq!(Vec::from_iter(found.iter().map(Snippet::to_html)), ["<b>c</b> <b>a</b> <b>b</b>"]);
}

#[test]
fn an_empty_index_has_no_hit() {
    let index = Fixture::of(&[]);
    let best = index.searcher.search(&ranked(&index, "a* OR b"), &TopDocs::with_limit(1).order_by_score());
    assert_eq!(best.unwrap(), []);
}
