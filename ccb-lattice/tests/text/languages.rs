use ccb_lattice::query::{Analyzer, Query, Slot};
use ccb_lattice::relevance::SnippetOptions;
use ccb_lattice::text::{Language, Searcher, WordOptions};
use quickcheck::Gen;

use crate::random::pick;
use crate::witnesses_with;

fn language(name: &str) -> WordOptions {
    WordOptions::default().with_language(Some(name.parse().unwrap()))
}

#[test]
fn a_word_finds_its_other_forms() {
    for (name, query, text) in [
        ("english", "pony", "PONIES"),
        ("english", "dying", "die"),
        ("german", "Haus", "Häuser"),
        ("german", "Straße", "STRASSEN"),
        ("french", "continuer", "continuation"),
        ("spanish", "canciones", "canción"),
        ("russian", "насос", "Насосами"),
        ("greek", "δρόμος", "ΔΡΟΜΟΙ"),
        ("turkish", "kitap", "kitapları"),
    ] {
        assert_eq!(witnesses_with(language(name), query, text), [[0, 0]], "{query}");
        assert!(witnesses_with(WordOptions::default(), query, text).is_empty(), "{query}");
    }
}

#[test]
fn phrases_keep_their_function_words_and_patterns_see_words_as_written() {
    let text = "the ponies were running on a runway 東京";
    for (query, expected) in [
        (r#""the pony were run""#, &[[0, 3]][..]),
        (r#""pony run""#, &[]),
        ("running*", &[[3, 3]]),
        (r#""pony were runn*""#, &[[1, 3]]),
        ("*ies", &[[1, 1]]),
        ("/run+ing/", &[[3, 3]]),
        ("/run/", &[]),
        ("runing~1", &[[3, 3]]),
        ("東京", &[[7, 8]]),
    ] {
        assert_eq!(witnesses_with(language("english"), query, text), expected, "{query}");
    }
    assert_eq!(witnesses_with(language("german"), "/häus.*/", "Haus Häuser"), [[1, 1]]);
}

#[test]
fn snippets_show_words_as_written() {
    let mut searcher = Searcher::with_options(&"pony < run".parse().unwrap(), language("en")).unwrap();
    let snippets = searcher.search("Ponies were Running").unwrap().snippets(1, SnippetOptions::default());
    let snippet = &snippets.unwrap()[0];
    assert_eq!(snippet.to_string(), "Ponies were Running");
    assert_eq!(snippet.highlights().collect::<Vec<_>>(), [0..6, 12..19]);
}

#[test]
fn the_other_options_still_hold() {
    let cased = language("english").with_case_sensitive(true);
    assert_eq!(witnesses_with(cased, "Pony", "ponies Ponies PONIES"), [[1, 1]]);
    let unaccented = language("french").with_ignore_accents(true);
    assert_eq!(witnesses_with(unaccented, "eleve", "Élèves"), [[0, 0]]);
}

#[test]
fn the_searcher_finds_exactly_the_words_that_the_analyzer_gives_the_same_stem() {
    let parts =
        ["ge", "run", "Haus", "ä", "ies", "ing", "en", "s", "ами", "ال", "ος", " ", " ", " ", "-", "東"];
    let mut random = Gen::from_size_and_seed(100, 0xccb);
    for language in Language::all() {
        let options = WordOptions::default().with_language(Some(language));
        let text: String = (0..300).map(|_| pick(&mut random, &parts)).collect();
        let (words, slots) = (options.split(&text), options.analyze(&text));
        assert_eq!(words.len(), slots.len());
        for (word, slot) in words.iter().zip(&slots).take(12) {
            assert_eq!(*slot, Slot::Word(options.fold(&text[word.clone()])));
            let alike = (0..).zip(&slots).filter(|(_, other)| *other == slot).map(|(at, _)| [at, at]);
            assert_eq!(
                witnesses_with(options, &text[word.clone()], &text),
                Vec::from_iter(alike),
                "{language}"
            );
        }
    }
}

#[test]
fn a_language_is_named_in_english_or_by_its_code() {
    for name in ["portuguese", "Portuguese", "pt", "por", "pt-BR", "pt_PT.UTF-8"] {
        assert_eq!(name.parse::<Language>().unwrap().name(), "portuguese");
    }
    let error = "klingon".parse::<Language>().unwrap_err().to_string();
    assert!(error.starts_with("unknown language \"klingon\"; the languages are arabic, danish"), "{error}");
}

#[test]
fn a_plain_query_drops_function_words_unless_it_has_no_others() {
    let found = |options, question, text| {
        let mut searcher = Searcher::with_options(&Query::plain(question), options).unwrap();
        searcher.search(text).unwrap().witnesses().lefts().to_vec()
    };
    assert_eq!(found(language("en"), "What causes the tide?", "what is the cause of tides"), [3, 5]);
    assert_eq!(found(language("en"), "Who won?", "who has won"), [2]);
    assert_eq!(found(language("en"), "What is the WHO?", "the WHO is here"), [1]);
    assert_eq!(found(language("en"), "to be", "not to be"), [1, 2]);
    assert_eq!(found(language("de"), "Was ist für Häuser?", "für das Haus"), [2]);
    assert_eq!(found(language("de").with_ignore_accents(true), "fur Hauser", "für das Haus"), [2]);
    for language in Language::all() {
        assert!(!WordOptions::default().with_language(Some(language)).is_function_word("porridge"));
    }
}
