//! The index gives what the text gives.

use ccb_lattice::Dense;
use tantivy::DocAddress;
use tantivy::collector::Count;
use tantivy::query::{AllQuery, PhraseQuery};

use crate::fixture::{Fixture, Setup};
use crate::model::{INDEX, RandomQuery, TEXTS, WORDS, expected, is_deleted, score};
use crate::random::check;

fn assert_agrees(text: &str) {
    let (query, want) = (INDEX.parse(text), expected(text));
    assert_eq!(INDEX.witnesses(&query), want, "{text}");
    assert_eq!(INDEX.searcher.search(&query, &Count).unwrap(), want.len(), "{text}");
    assert!(INDEX.documents(&query).iter().eq(want.keys()), "{text}");
    assert_eq!(INDEX.scores(&query), want.iter().map(|(&number, found)| (number, score(found))).collect());
    for (number, address) in INDEX.addresses(&AllQuery).into_iter().step_by(43) {
        let found = query.witnesses(&INDEX.searcher, address).unwrap();
        assert_eq!(found, want.get(&number).cloned().unwrap_or_default(), "{text} in {number}");
    }
}

#[test]
fn random_queries_agree_with_the_text() {
    check(250, (|query: RandomQuery| assert_agrees(&query.0)) as fn(_));
}

#[test]
fn a_query_may_need_no_term() {
    for query in ["NOT a", "NOT absent", "NOT NOT rare", "{[]}", "{}", "_", "rare OR NOT b", "a -> rare"] {
        assert_agrees(query);
    }
    assert_eq!(Fixture::of(&["a", "", "b"]).search("NOT a"), "1:{[]} 2:{[]}");
}

#[test]
fn a_term_may_serve_several_branches() {
    assert_agrees("(a < rare) OR (x < a) OR (rare AND c)");
    assert_agrees("not_containing((rare AND a) OR x, a)");
}

#[test]
fn plain_phrases_agree_with_tantivys() {
    fn property(choices: Vec<u8>) {
        let length = 2 + choices.len() % 4;
        let words: Vec<_> =
            choices.iter().chain(&[0; 5]).take(length).map(|&at| WORDS[at as usize % 12]).collect();
        let theirs = PhraseQuery::new(words.iter().map(|word| INDEX.term(word)).collect());
        let ours = INDEX.parse(&format!("\"{}\"", words.join(" ")));
        assert_eq!(INDEX.documents(&ours), INDEX.documents(&theirs), "{words:?}");
        assert!(INDEX.scores(&ours).keys().eq(INDEX.scores(&theirs).keys()), "{words:?}");
    }
    check(100, property as fn(_));
}

#[test]
fn counting_is_not_misled_by_the_beginning_of_a_document() {
    let filler = "a b ".repeat(3000);
    let index = Fixture::of(&[&format!("{filler} c"), &format!("a c {filler}"), &filler]);
    let documents = |query| index.documents(&index.parse(query));
    assert_eq!(documents(r#""b c" OR "a a""#), [0]);
    assert_eq!(documents(r#""a c" OR "b b""#), [1]);
    assert_eq!(documents(r#""a b" AND NOT c"#), [2]);
    assert_eq!(documents("not_contained_in(b, b < c)"), [0, 1, 2]);
    assert_eq!(documents("diff(a, before(a, c))"), [1, 2]);
}

#[test]
fn a_prefix_may_expand_to_thousands_of_terms() {
    // Document n has thirty words of its own, one that all share, and an end.
    let text = |n: u32| (0..30).map(|i| format!("w{n}n{i} ")).collect::<String>() + "wall end";
    let texts: Vec<String> = (0..300).map(text).collect();
    let index = Setup { segment_size: 200, is_deleted, ..Setup::default() }.index(&texts);
    let live: Vec<u64> = (0..300).filter(|&number| !is_deleted(number)).collect();
    let every_word = Dense::minimized(0u32..31);
    for query in ["w*", "/w.*/", r"/^w\w+/"].map(|query| index.parse(query)) {
        assert_eq!(
            index.witnesses(&query),
            live.iter().map(|&number| (number, every_word.clone())).collect()
        );
        assert_eq!(index.documents(&query), live);
        assert_eq!(query.witnesses(&index.searcher, index.addresses(&query)[&7]).unwrap(), every_word);
    }
    assert_eq!(index.search("block(w250n3, w*, w*)"), "250:{[3..5]}");
}

#[test]
fn a_deleted_document_has_no_witness() {
    let index = Setup { is_deleted: |number| number == 0, ..Setup::default() }.index(&["a", "a"]);
    let witnesses =
        |id| index.parse("a").witnesses(&index.searcher, DocAddress::new(0, id)).unwrap().to_string();
    assert_eq!([witnesses(0), witnesses(1)], ["{}", "{[0]}"]);
}

#[test]
fn shards_merge_exactly() {
    let shard = |first: usize, end: usize| {
        Setup { is_deleted, first_number: first as u64, ..Setup::default() }.index(&TEXTS[first..end])
    };
    let shards = [shard(0, 90), shard(90, TEXTS.len())];
    for text in ["a < rare", "meet(a, b, c)", "\"a b\" OR ab*", "extend(0, 3, x)", "rare OR NOT a"] {
        // One query object serves both.
        let query = shards[0].parse(text);
        let merged = shards.iter().flat_map(|shard| shard.scores(&query)).collect();
        assert_eq!(INDEX.scores(&INDEX.parse(text)), merged, "{text}");
    }
}
