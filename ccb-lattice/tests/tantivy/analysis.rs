//! A query's words through the field's analyzer.

use tantivy::query::QueryParser;
use tantivy::tokenizer::{
    AsciiFoldingFilter, Language, LowerCaser, NgramTokenizer, PreTokenizedString, SimpleTokenizer,
    SplitCompoundWords, Stemmer, StopWordFilter, TextAnalyzer, Token, WhitespaceTokenizer,
};

use crate::fixture::{Fixture, Setup};

pub(crate) fn english() -> Setup {
    let analyzer = TextAnalyzer::builder(SimpleTokenizer::default())
        .filter(LowerCaser)
        .filter(AsciiFoldingFilter)
        .filter(StopWordFilter::remove(["the", "of"].map(String::from)))
        .filter(Stemmer::new(Language::English));
    Setup { analyzer: analyzer.build(), ..Setup::default() }
}

/// One document of words at the given positions, which a space separates in the text.
pub(crate) fn pre_tokenized(words: &[(usize, &str)]) -> PreTokenizedString {
    let (mut text, mut tokens) = (String::new(), Vec::new());
    for &(position, word) in words {
        let (offset_from, offset_to) = (text.len(), text.len() + word.len());
        tokens.push(Token { offset_from, offset_to, position, text: word.into(), position_length: 1 });
        text.extend([word, " "]);
    }
    PreTokenizedString { text, tokens }
}

fn assert_as_tantivy(index: &Fixture, phrase: &str, want: &[u64]) {
    let quoted = format!("\"{phrase}\"");
    let theirs = QueryParser::for_index(&index.index, vec![index.body]).parse_query(&quoted).unwrap();
    assert_eq!(index.documents(&theirs), want, "{phrase}");
    assert_eq!(index.documents(&index.parse(&quoted)), want, "{phrase}");
}

#[test]
fn stems_and_stop_words_are_as_in_tantivys_phrases() {
    let index =
        english().index(&["Running of the bulls", "runs with wild bull", "run bulls", "the bull ran"]);
    assert_as_tantivy(&index, "run of the bull", &[0, 1]);
    assert_as_tantivy(&index, "RUNNING bull", &[2]);
    assert_as_tantivy(&index, "run the bull", &[]);
    assert_as_tantivy(&index, "the running bulls of", &[2]);
    assert_as_tantivy(&index, "of the bulls", &[0, 1, 2, 3]);
    assert_eq!(index.search("\"of the\""), "");
}

#[test]
fn a_stop_word_keeps_its_place_between_operands() {
    let index = english().index(&["Running of the bulls", "run bulls"]);
    for query in [r#"block("run of the", bull)"#, "block(run, of, the, bull)", r#""run of _ bull""#] {
        assert_eq!(index.search(query), "0:{[0..3]}", "{query}");
    }
    assert_eq!(index.search("the AND bull"), "0:{[3]} 1:{[1]}");
}

#[test]
fn a_prefix_is_normalized_but_not_stemmed_or_removed() {
    let index = english().index(&["theory", "Café", "running", "pretty", "present"]);
    assert_eq!(index.search("The*"), "0:{[0]}");
    assert_eq!(index.search("CAFÉ*"), "1:{[0]}");
    assert_eq!(index.search("running*"), "2:{[0]}");
    assert_eq!(index.search("pres*"), "4:{[0]}");
}

#[test]
fn a_regex_ignores_case_if_the_analyzer_does() {
    assert_eq!(Fixture::of(&["Color colour colors"]).search("/COLOU?R/"), "0:{[0],[1]}");
    assert_eq!(Fixture::of(&["Color colour colors"]).search(r"/^C\w+?R/"), "0:{[0],[1]}");
    let exact =
        Setup { analyzer: WhitespaceTokenizer::default().into(), ..Setup::default() }.index(&["Color color"]);
    assert_eq!([exact.search("/C.*/"), exact.search("Co*"), exact.search("Color")], ["0:{[0]}"; 3]);
}

#[test]
fn tokens_that_share_a_position_are_all_needed() {
    let parts = SplitCompoundWords::from_dictionary(["steam", "ship", "yard"]).unwrap();
    let analyzer = TextAnalyzer::builder(SimpleTokenizer::default()).filter(parts).build();
    let index =
        Setup { analyzer, ..Setup::default() }.index(&["old steamship", "old ship", "steam shipyard"]);
    assert_as_tantivy(&index, "old steamship", &[0]);
    assert_as_tantivy(&index, "steamship", &[0]);
    assert_as_tantivy(&index, "old ship", &[0, 1]);

    let analyzer = NgramTokenizer::all_ngrams(2, 2).unwrap().into();
    assert_as_tantivy(
        &Setup { analyzer, ..Setup::default() }.index(&["banana", "bar", "nan"]),
        "ana",
        &[0, 2],
    );
}

#[test]
fn repeated_positions_count_once() {
    let words = pre_tokenized(&[(0, "a"), (0, "a"), (0, "ab"), (1, "b"), (2, "a"), (2, "a")]);
    let index = Setup::default()
        .index_with(1, |_, body, document| document.add_pre_tokenized_text(body, words.clone()));
    assert_eq!(index.search("a"), "0:{[0],[2]}");
    assert_eq!(index.search("a*"), "0:{[0],[2]}");
    assert_eq!(index.search("a AND b"), "0:{[0..1],[1..2]}");
}

#[test]
fn a_plain_query_is_any_of_its_analyzed_words() {
    let index = english().index(&["running ponies", "the café", "of the"]);
    let documents =
        |text: &str| index.documents(&index.field.query(&ccb_lattice::query::Query::plain(text)).unwrap());
    assert_eq!(documents("Does the \"pony, (NOT run?"), [0]);
    assert_eq!(documents("Cafés — of 🐴 runs"), [0, 1]);
    assert_eq!([documents(""), documents("?!"), documents("of the")], [[0; 0]; 3]);
    assert_eq!(documents(&("x ".repeat(40_000) + "cafe")), [1]);
}
