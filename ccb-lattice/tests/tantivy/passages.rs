//! Passages across segments.

use ccb_lattice::relevance::Passage;
use ccb_lattice::search::Search;
use ccb_lattice::tantivy_0_27::{Error, SentenceMarker};
use tantivy::tokenizer::{SimpleTokenizer, TextAnalyzer};

use crate::fixture::Setup;
use crate::prose::{Prose, QUERIES};
use crate::random::check;

#[test]
fn they_are_those_of_one_index_in_memory() {
    fn property(prose: Prose) {
        let analyzer = TextAnalyzer::builder(SimpleTokenizer::default()).filter(SentenceMarker).build();
        let (texts, index) = (prose.texts(), prose.index());
        let fixture = Setup { analyzer, segment_size: 2, ..Setup::default() }.index(&texts);
        let field = fixture.field.clone().with_region("sentence", SentenceMarker::region());
        for text in QUERIES {
            let (query, mut search) = (field.parse(text).unwrap(), Search::new(&index, text).unwrap());
            let addresses = fixture.addresses(&query);
            let words = |it: &Passage<_>| it.excerpt.interval().width() as usize;
            assert!(
                query.passages(&fixture.searcher, prose.budget).unwrap().iter().map(words).sum::<usize>()
                    <= prose.budget
            );
            // The order of segments decides between equal scores, so the budget lets all sentences in.
            let (expected, found) =
                (search.passages(1000).unwrap(), query.passages(&fixture.searcher, 1000).unwrap());
            assert_eq!(found.len(), expected.len(), "{text}");
            for expected in &expected {
                let address = addresses[&expected.document.into()];
                let same =
                    found.iter().find(|it| it.document == address && it.excerpt == expected.excerpt).unwrap();
                assert_eq!(same.score, expected.score);
                let snippet = search.passage_text(expected, &texts[expected.document as usize]).unwrap();
                assert_eq!(query.passage_text(&fixture.searcher, same).unwrap(), snippet);
            }
        }
    }
    check(10, property as fn(_));
}

#[test]
fn they_need_neither_sentences_nor_stored_text_and_skip_deleted_documents() {
    let setup = Setup { stored: false, is_deleted: |number| number == 0, ..Setup::default() };
    let fixture = setup.index(&["hot", "some like it hot in the pot"]);
    let query = fixture.parse("hot");
    let passages = query.passages(&fixture.searcher, 100).unwrap();
    assert_eq!(Vec::from_iter(passages.iter().map(|it| it.excerpt.interval().to_string())), ["[0..6]"]);
    assert!(matches!(query.passage_text(&fixture.searcher, &passages[0]), Err(Error::NotStored(_))));
}
