//! One query over several fields.

use std::collections::BTreeMap;

use ccb_lattice::relevance::Saturating;
use ccb_lattice::tantivy_0_27::{IntervalField, MultiField, Region};
use tantivy::collector::TopDocs;
use tantivy::query::Query;
use tantivy::schema::{Schema, TEXT, TextOptions};
use tantivy::{DocAddress, Index, Searcher, doc};

/// A title that is not stemmed, and a body that is.
fn fields() -> ([IntervalField; 2], Searcher) {
    let stemmed = TEXT.get_indexing_options().unwrap().clone().set_tokenizer("en_stem");
    let mut schema = Schema::builder();
    let title = schema.add_text_field("title", TEXT);
    let body = schema.add_text_field("body", TextOptions::default().set_indexing_options(stemmed));
    let index = Index::create_in_ram(schema.build());
    let mut writer = index.writer_with_num_threads(1, 15_000_000).unwrap();
    for (head, text) in [
        ("running", "bulls"),
        ("Running bulls", "nothing"),
        ("run bull", "runs with the bull"),
        ("running bulls", "run a long bull"),
    ] {
        writer.add_document(doc!(title => head, body => text)).unwrap();
    }
    writer.commit().unwrap();
    (
        [title, body].map(|field| IntervalField::new(&index, field).unwrap()),
        index.reader().unwrap().searcher(),
    )
}

fn scores(searcher: &Searcher, query: &dyn Query) -> Vec<(u32, f32)> {
    let hits = searcher.search(query, &TopDocs::with_limit(9).order_by_score()).unwrap();
    assert_eq!(query.count(searcher).unwrap(), hits.len());
    hits.iter().for_each(|&(score, hit)| assert_eq!(query.explain(searcher, hit).unwrap().value(), score));
    hits.into_iter().map(|(score, hit)| (hit.doc_id, score)).collect::<BTreeMap<_, _>>().into_iter().collect()
}

#[test]
fn each_field_has_its_analyzer_and_its_boost() {
    let ([title, body], searcher) = fields();
    let both = MultiField::new([(title, 4.0), (body, 2.0)]).unwrap();
    let query = both.parse("running < bulls").unwrap();
    assert_eq!(scores(&searcher, &query), [(1, 2.0), (2, 0.5), (3, 2.5)]);
    let witnesses = query.per_field().iter().map(|query| query.witnesses(&searcher, DocAddress::new(0, 2)));
    assert_eq!(witnesses.map(|found| found.unwrap().to_string()).collect::<Vec<_>>(), ["{}", "{[0..3]}"]);

    let best = both.clone().with_tie_breaker(0.5).unwrap().parse("running < bulls").unwrap();
    assert_eq!(scores(&searcher, &best), [(1, 2.0), (2, 0.5), (3, 2.25)]);
    // One word saturates to a half.
    let saturated = both.parse("nothing").unwrap().with_scoring(Saturating::default());
    assert_eq!(scores(&searcher, &saturated), [(1, 1.0)]);
}

#[test]
fn bad_numbers_and_a_field_that_refuses_are_named() {
    let ([title, body], _) = fields();
    for boost in [-1.0, f32::NAN, f32::INFINITY] {
        assert!(
            MultiField::new([(title.clone(), boost)]).unwrap_err().to_string().contains("boost of `title`")
        );
    }
    assert!(MultiField::new([]).unwrap_err().to_string().contains("at least one"));
    let both = MultiField::new([(title.with_region("s", Region::ended_by("x")), 1.0), (body, 1.0)]).unwrap();
    assert!(both.parse("@s").unwrap_err().to_string().starts_with("in `body`: the index does not know @s"));
    assert!(both.with_tie_breaker(1.5).unwrap_err().to_string().contains("from 0 to 1"));
}
