//! A segment of many blocks, windows and batches.

use ccb_lattice::relevance::Bm25;
use quickcheck::Gen;
use tantivy::collector::TopDocs;
use tantivy::query::{BooleanQuery, BoostQuery, Query, TermQuery};
use tantivy::schema::IndexRecordOption;

use crate::fixture::Setup;
use crate::model::{WORDS, expected_in, is_deleted};
use crate::random::{below, pick};

#[test]
fn thousands_of_documents_agree_with_their_text() {
    let g = &mut Gen::from_size_and_seed(100, 7);
    let text = |number: usize| {
        let length = if number % 1500 == 700 { 9000 } else { below(g, 16) };
        let mut words: Vec<_> = (0..length).map(|_| pick(g, &WORDS)).collect();
        if number.is_multiple_of(97) || (4000..4200).contains(&number) {
            words.insert(below(g, length + 1), "rare");
        }
        words.join(" ")
    };
    let texts: Vec<String> = (0..6000).map(text).collect();
    let index = Setup { is_deleted, ..Setup::default() }.index(&texts);
    let queries = [
        r#""a b c""#,
        "a OR rare OR x",
        "rare < a",
        "maxwidth(4, ab* AND x)",
        "not_contained_in(b, a < c)",
        "c AND NOT a",
    ];
    for text in queries {
        let (query, want) = (index.parse(text), expected_in(&texts, text));
        assert!(index.witnesses(&query) == want, "{text}");
        assert!(index.documents(&query).iter().eq(want.keys()), "{text}");
        for word in ["rare", "stop"] {
            let term = TermQuery::new(index.term(word), IndexRecordOption::Basic);
            let both = BooleanQuery::intersection(vec![Box::new(query.clone()), Box::new(term)]);
            let want = want.keys().filter(|&&number| texts[number as usize].contains(word));
            assert!(index.scores(&both).keys().eq(want), "{text} and {word}");
        }
        let ranked = query.with_bm25(Bm25::default());
        let best = |query: &dyn Query| {
            index.searcher.search(query, &TopDocs::with_limit(10).order_by_score()).unwrap()
        };
        assert_eq!(best(&ranked), best(&BoostQuery::new(Box::new(ranked.clone()), 1.0)), "{text}");
    }
}
