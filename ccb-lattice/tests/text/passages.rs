//! Passages of texts without an index.

use ccb_lattice::relevance::Ranking;
use ccb_lattice::search::Search;
use ccb_lattice::text::{PassageCollector, ReadOptions, TextPassage, Unit};

use crate::prose::{Prose, QUERIES};
use crate::random::check;
use crate::searcher;

/// The inputs are shared between two collectors, which are then merged.
fn passages(query: &str, inputs: &[impl AsRef<[u8]>], unit: Unit, budget: usize) -> Vec<TextPassage<usize>> {
    let (mut searcher, options) = (searcher(query), ReadOptions::default().with_unit(unit));
    for input in inputs {
        let mut documents = searcher.read(input.as_ref(), options);
        while documents.next_match().unwrap().is_some() {}
    }
    let statistics = searcher.take_passage_statistics();
    let mut searcher = searcher.with_ranking(Ranking::Relevance, &statistics).unwrap();
    let mut collectors = [PassageCollector::new(budget), PassageCollector::new(budget)];
    for (number, input) in inputs.iter().enumerate() {
        let mut documents = searcher.read(input.as_ref(), options);
        while let Some(mut document) = documents.next_document().unwrap() {
            collectors[number % 2].add(&number, &mut document).unwrap();
        }
    }
    let [even, mut odd] = collectors;
    odd.merge(even);
    odd.finish()
}

#[test]
fn they_are_those_of_an_index_whether_the_documents_are_files_or_lines() {
    fn property(mut prose: Prose) {
        // One document is longer than a stretch.
        prose.documents[0] = [&prose.documents[0][..]; 5].concat();
        let (texts, index) = (prose.texts(), prose.index());
        let file = texts.join("\n") + "\n";
        for query in QUERIES {
            let mut search = Search::new(&index, query).unwrap();
            let expected = search.passages(prose.budget).unwrap();
            let of_files = passages(query, &texts, Unit::File, prose.budget);
            let of_lines = passages(query, &[&file], Unit::Line, prose.budget);
            assert_eq!((of_files.len(), of_lines.len()), (expected.len(), expected.len()));
            for ((expected, of_file), of_line) in expected.iter().zip(of_files).zip(of_lines) {
                let document = expected.document as usize;
                let snippet = search.passage_text(expected, &texts[document]).unwrap();
                assert_eq!(
                    (of_file.document, of_file.score, &of_file.snippet),
                    (document, expected.score, &snippet)
                );
                assert_eq!((of_line.snippet.line(), of_line.score), (document as u64 + 1, expected.score));
                assert_eq!(file[of_line.snippet.bytes()], snippet.to_string());
                assert!(of_line.snippet.pieces().iter().all(|piece| file[piece.bytes()] == *piece.text()));
            }
        }
    }
    check(60, property as fn(_));
}

#[test]
fn offsets_are_those_of_the_input_in_its_encoding() {
    let text = "\u{feff}Froid.\r\n(Le café est chaud !) Fin.";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let found = &passages("café", &[utf16], Unit::File, 4)[0].snippet;
    assert_eq!((found.line(), found.to_html()), (2, "(Le <b>café</b> est chaud !)".into()));
    assert_eq!((found.bytes(), found.highlights().next()), (18..60, Some(26..34)));
}

#[test]
fn joined_sentences_are_verbatim_where_words_look_like_punctuation() {
    // The Kangxi radicals and the squared unit are words, though they are no letters.
    let text = "hot 。⼈⼈。⼈ hot。㎏。 (hot)。⼈";
    let found = passages("hot", &[text], Unit::File, 100);
    assert_eq!(Vec::from_iter(found.iter().map(|passage| passage.snippet.to_string())), [text]);
}
