//! Cases of the language with their expected witnesses, through an index.

use ccb_lattice::query::Query;
use serde_json::{Value, json};
use tantivy::query::AllQuery;

use crate::fixture::Setup;

/// All the texts are one index, so patterns expand over the words of the others too.
fn check(file: &str, parse: fn(&str) -> Query) {
    let path = format!("{}/tests/tantivy/vectors/{file}", env!("CARGO_MANIFEST_DIR"));
    let lines = std::fs::read_to_string(path).unwrap();
    let cases = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let cases: Vec<Value> = cases.filter(|case| case["want"] != "refused").collect();
    let index =
        Setup::default().index(&Vec::from_iter(cases.iter().map(|case| case["text"].as_str().unwrap())));
    assert!(!cases.is_empty());
    for (case, address) in cases.iter().zip(index.addresses(&AllQuery).into_values()) {
        let query = index.field.query(&parse(case["query"].as_str().unwrap())).unwrap();
        let witnesses = query.witnesses(&index.searcher, address).unwrap();
        let found = match case["want"] {
            Value::Bool(_) => json!(!witnesses.is_bottom()),
            _ => witnesses.intervals().map(|witness| json!([witness.left(), witness.right()])).collect(),
        };
        assert_eq!(found, case["want"], "{case}");
    }
}

#[test]
fn the_language_gives_the_same_witnesses() {
    for file in ["alternatives.jsonl", "repetition.jsonl", "spelling.jsonl", "typed.jsonl"] {
        check(file, |text| text.parse().unwrap());
    }
}

#[cfg(feature = "elasticsearch")]
#[test]
fn elasticsearchs_rules_give_the_same_witnesses() {
    for file in ["elasticsearch.jsonl", "overlap.jsonl"] {
        check(file, |json| ccb_lattice::query::IntervalsRule::parse(json).unwrap().query);
    }
}
