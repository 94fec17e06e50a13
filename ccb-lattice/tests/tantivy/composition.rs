//! Among Tantivy's other queries.

use std::collections::{BTreeMap, BTreeSet};

use ccb_lattice::relevance::Saturating;
use tantivy::query::{BooleanQuery, BoostQuery, Occur, Query, TermQuery};
use tantivy::schema::IndexRecordOption;
use tantivy::{DocAddress, IndexWriter};

use crate::fixture::Fixture;
use crate::model::{INDEX, RandomQuery, expected, score};
use crate::random::check;

#[test]
fn boolean_queries_combine_documents_and_add_scores() {
    fn property(first: RandomQuery, second: RandomQuery, listed: bool) {
        // A memory limit makes a search fallible, which takes the other kind of scorer.
        let field = if listed { INDEX.field.clone().with_memory_limit(1 << 30) } else { INDEX.field.clone() };
        let (a, b) = (expected(&first.0), expected(&second.0));
        let either: BTreeSet<u64> = a.keys().chain(b.keys()).copied().collect();
        for (left, right) in [
            (Occur::Must, Occur::Must),
            (Occur::Must, Occur::MustNot),
            (Occur::Must, Occur::Should),
            (Occur::Should, Occur::Should),
        ] {
            let query = BooleanQuery::new(vec![
                (left, Box::new(BoostQuery::new(Box::new(INDEX.parse(&first.0)), 2.0))),
                (right, Box::new(field.parse(&second.0).unwrap())),
            ]);
            let allows = |occur, found| occur == Occur::Should || (occur == Occur::Must) == found;
            let want: BTreeMap<u64, f32> = either
                .iter()
                .filter(|n| allows(left, a.contains_key(n)) && allows(right, b.contains_key(n)))
                .map(|n| (*n, 2.0 * a.get(n).map_or(0.0, score) + b.get(n).map_or(0.0, score)))
                .collect();
            assert_eq!(INDEX.scores(&query), want, "{left:?} {right:?}");
            assert_eq!(query.count(&INDEX.searcher).unwrap(), want.len(), "{left:?} {right:?}");
        }
    }
    check(40, property as fn(_, _, _));
}

#[test]
fn a_term_query_filters() {
    let filter = TermQuery::new(INDEX.term("rare"), IndexRecordOption::Basic);
    let query = BooleanQuery::intersection(vec![Box::new(INDEX.parse("a < b")), Box::new(filter)]);
    let rare = expected("rare");
    let want: Vec<u64> = expected("a < b").into_keys().filter(|number| rare.contains_key(number)).collect();
    assert!(!want.is_empty());
    assert_eq!(INDEX.documents(&query), want);
}

#[test]
fn an_explanation_lists_the_witnesses() {
    let index = Fixture::of(&["a b x x a", "b", &"a b ".repeat(10)]);
    let explain = |query: &dyn Query, id| query.explain(&index.searcher, DocAddress::new(0, id));
    let query = index.parse("a AND b");
    let explanation: serde_json::Value =
        serde_json::from_str(&explain(&query, 0).unwrap().to_pretty_json()).unwrap();
    let want = serde_json::json!({
        "value": 0.75,
        "description": "IntervalQuery(body: meet(a, b))",
        "details": [
            { "value": 0.5, "description": "weight of the witness [0..1]" },
            { "value": 0.25, "description": "weight of the witness [1..4]" },
        ],
    });
    assert_eq!(explanation, want);
    assert!(explain(&query, 1).unwrap_err().to_string().contains("does not match"));
    assert!(explain(&query, 2).unwrap().to_pretty_json().contains("weight of 3 more witnesses"));
    assert_eq!(explain(&BoostQuery::new(Box::new(query), 4.0), 0).unwrap().value(), 3.0);
    assert_eq!(explain(&index.parse("NOT a"), 1).unwrap().value(), 0.0);
}

#[test]
fn the_scoring_can_be_chosen() {
    let index = Fixture::of(&["a a a"]);
    assert_eq!(index.scores(&index.parse("a").with_scoring(Saturating::default()))[&0], 0.75);
}

#[test]
fn a_query_can_delete() {
    let mut index = Fixture::of(&["a x b", "b a", "a b"]);
    let mut writer: IndexWriter = index.index.writer_with_num_threads(1, 15_000_000).unwrap();
    writer.delete_query(Box::new(index.parse("a < b"))).unwrap();
    writer.commit().unwrap();
    index.searcher = index.index.reader().unwrap().searcher();
    assert_eq!(index.search("a"), "1:{[1]}");
}

#[test]
fn a_query_names_its_words() {
    let (query, mut terms) = (INDEX.parse("A < (b OR c*)"), Vec::new());
    query.query_terms(&mut |term, needs_positions| terms.push((term.clone(), needs_positions)));
    assert_eq!(terms, ["a", "b", "c"].map(|word| (INDEX.term(word), true)));
}
