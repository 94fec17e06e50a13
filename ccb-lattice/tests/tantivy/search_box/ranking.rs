//! Scores, skipping and limits.

use std::collections::BTreeMap;
use std::time::Duration;

use ccb_lattice::query::{Limits, RunError};
use ccb_lattice::relevance::{Bm25, Ranking};
use ccb_lattice::tantivy_0_27::Error;
use quickcheck::Gen;
use tantivy::collector::{Count, TopDocs};
use tantivy::query::{AllQuery, BooleanQuery, Query};
use tantivy::{DocAddress, Score};

use super::differential::Writer;
use super::{Library, TITLE_BOOST, shelf};
use crate::random::pick;

/// Every match, the best first. The second collector keeps Tantivy from asking the query to skip.
fn all_scored(library: &Library, query: &dyn Query) -> Vec<(Score, DocAddress)> {
    library.searcher.search(query, &(TopDocs::with_limit(1000).order_by_score(), Count)).unwrap().0
}

fn scores(library: &Library, query: &dyn Query) -> BTreeMap<DocAddress, Score> {
    all_scored(library, query).into_iter().map(|(score, address)| (address, score)).collect()
}

#[test]
fn skipping_changes_none_of_the_best() {
    let g = &mut Gen::from_size_and_seed(100, 4);
    let library = Library::random(g, 500);
    let common =
        ["ash yew", "(ash oak) AND year:<3", "yew +year:<8", "oak kind:rare^3 -elm", "+(ash elm) +kind:rare"];
    let others =
        ["yew windows(7)^2", "oak OR -ash", "yew^0 oak^0", "fir (ash < oak)", "atleast(2, ash, o*, year:1)"];
    let random = Vec::from_iter((0..150).map(|_| Writer { g, is_conjunctive: false }.list(1, false)));
    for typed in common.into_iter().chain(others).chain(random.iter().map(String::as_str)) {
        let ranking = pick(g, &[Ranking::Relevance, Ranking::Bm25(Bm25::default())]);
        let query = library.search_box.parse(typed).unwrap().with_ranking(ranking);
        let all = all_scored(&library, &query);
        for count in [1, 10, 100] {
            let best = library.searcher.search(&query, &TopDocs::with_limit(count).order_by_score()).unwrap();
            assert_eq!(best, all[..count.min(all.len())], "{typed}");
        }
    }
}

#[test]
fn a_score_is_the_sum_of_its_fields_and_of_tantivys_clauses() {
    let library = Library::random(&mut Gen::from_size_and_seed(100, 5), 200);
    let text = |field, source| {
        scores(&library, &library.field(field).parse(source).unwrap().with_ranking(Ranking::Relevance))
    };
    let tantivy = |source| scores(&library, &library.query_parser().parse_query(source).unwrap());
    let parts = [
        (TITLE_BOOST, text("title", "ash OR elm OR \"fir oak\"")),
        (1.0, text("body", "ash OR elm OR \"fir oak\"")),
        (3.0, text("body", "birch")),
        (0.5, tantivy("kind:map")),
        (1.0, tantivy("year:<7")),
    ];
    let query =
        library.search_box.parse("+ash elm \"fir oak\" body:birch^3 kind:map^0.5 +year:<7 -yew").unwrap();
    let found = scores(&library, &query);
    assert!(found.len() > 20);
    for (address, score) in found {
        let expected: Score =
            parts.iter().map(|(boost, part)| boost * part.get(&address).unwrap_or(&0.0)).sum();
        assert!((score - expected).abs() < 1e-4, "{score} is not {expected}");
        let explained = serde_json::to_value(query.explain(&library.searcher, address).unwrap()).unwrap();
        let details = explained["details"].as_array().unwrap().iter().map(|it| it["value"].as_f64().unwrap());
        assert_eq!(explained["value"], f64::from(score));
        assert!((details.sum::<f64>() - f64::from(score)).abs() < 1e-4);
    }
    let excluded = library.matches(&library.search_box.parse("yew").unwrap());
    assert!(query.explain(&library.searcher, *excluded.first().unwrap()).is_err());
}

#[test]
fn a_filter_changes_no_score() {
    let library = Library::random(&mut Gen::from_size_and_seed(100, 6), 500);
    for source in ["year:<5", "kind:rare", "pages:[1 TO 2] OR note:ash"] {
        let filter = library.query_parser().parse_query(source).unwrap();
        let (query, kept) = (library.search_box.parse("ash oak yew").unwrap(), library.matches(&filter));
        let expected = all_scored(&library, &query).into_iter().filter(|(_, address)| kept.contains(address));
        let best =
            library.searcher.search(&query.with_filter(filter), &TopDocs::with_limit(10).order_by_score());
        assert_eq!(best.unwrap(), Vec::from_iter(expected.take(10)));
    }
}

#[test]
fn a_passed_limit_fails_the_search_and_is_kept() {
    let library = shelf();
    let (late, narrow) =
        (Limits::default().with_timeout(Duration::ZERO), Limits::default().with_expansion(1));
    for (typed, limits) in [("jaguar", late), ("jaguar -c*", narrow)] {
        let query = library.search_box.parse(typed).unwrap().with_limits(limits);
        let inside = BooleanQuery::intersection(vec![Box::new(query.clone()), Box::new(AllQuery)]);
        let best = TopDocs::with_limit(1).order_by_score();
        let searches: [&dyn Fn() -> bool; 3] = [
            &|| library.searcher.search(&query, &Count).is_err(),
            &|| library.searcher.search(&query, &best).is_err(),
            &|| library.searcher.search(&inside, &best).is_err(),
        ];
        for fails in searches {
            assert!(fails(), "{typed}");
            assert!(matches!(
                query.take_error(),
                Some(Error::Run(RunError::Deadline | RunError::TooManyWords(_)))
            ));
        }
    }
    let ample =
        library.search_box.parse("jaguar -ca?*r").unwrap().with_limits(Limits::default().with_expansion(9));
    assert_eq!(library.searcher.search(&ample, &Count).unwrap(), 2);
    assert!(ample.take_error().is_none());
}
