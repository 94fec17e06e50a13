use ccb_lattice::text::{QueryError, Searcher, fold, words};

use crate::random::check;
use crate::{compose, ends, searcher, witnesses};

/// The vector scan takes 64 bytes at a time, and only ASCII. These parts cross all of its edges.
#[test]
fn the_scan_finds_what_the_plain_tokenizer_does() {
    fn property(picks: Vec<u16>, more: Vec<u16>) {
        let long = [62, 63, 64, 65].map(|length| "k".repeat(length));
        let mut parts =
            vec![" ", " ", " ", " a ", " The ", " tHe", "te", "a", "K", "\u{212a}", "7", "é", "東", "ß"];
        parts.extend([
            "@",
            "[",
            "`",
            "{",
            "/",
            ":",
            "\0",
            "\u{17}",
            "\n",
            "\u{ad}",
            "\u{301}",
            "—",
            " tie tea ",
        ]);
        parts.extend(long.iter().map(String::as_str));
        let text = compose(&parts, &[picks, more].concat());
        let plain: Vec<String> = words(&text).map(|bytes| fold(&text[bytes])).collect();

        let expect = |query: &str, is_wanted: &dyn Fn(&str) -> bool| {
            let mut searcher = searcher(query);
            let document = searcher.search(&text).unwrap();
            let wanted = (0..).zip(&plain).filter(|(_, word)| is_wanted(word)).map(|(at, _)| [at, at]);
            assert_eq!(ends(&document), wanted.collect::<Vec<_>>(), "{query} in {text:?}");
            assert_eq!(document.word_count() as usize, plain.len());
        };
        for term in ["a", "the", "k", "7", "é", "東", "ss", &long[1], &long[2]] {
            expect(term, &|word| word == term);
        }
        expect("te*", &|word| word.starts_with("te"));
        expect("k* | kk* | a", &|word| word.starts_with('k') || word == "a");
        let many: String = (0..60).map(|number| format!(" | w{number}")).collect();
        expect(&format!("the{many}"), &|word| word == "the");
    }
    check(100, property as fn(_, _));
}

#[test]
fn a_word_counts_for_every_term_that_it_matches() {
    assert_eq!(witnesses("tea & te* & t* & /t.a/ & /.../", "to TEA"), [[1, 1]]);
}

#[test]
fn a_regex_matches_whole_folded_words() {
    let text = "Color colours COLOUR discolor Straße CAFE\u{301}";
    assert_eq!(witnesses("/colou?r/", text), [[0, 0], [2, 2]]);
    assert_eq!(witnesses("/colo|COLOURS|dis/", text), [[1, 1]]);
    assert_eq!(witnesses("/stra(ß)e/", text), [[4, 4]]);
    assert_eq!(witnesses("/caf[E\u{301}è]/", text), [[5, 5]]);
}

#[test]
fn thousands_of_words_can_be_joined() {
    let terms: Vec<String> = (0..5000).map(|number| format!("w{number}")).collect();
    let text: String = (0..10_000).rev().map(|number| format!("w{number} ")).collect();
    let wanted: Vec<_> = (5000..10_000).map(|at| [at, at]).collect();
    assert_eq!(witnesses(&terms.join(" OR "), &text), wanted);
}

#[test]
fn more_distinct_words_than_are_remembered_change_nothing() {
    let text: String = (0..60_000).map(|number| format!("{number} ")).collect();
    let many: String = (0..60).map(|number| format!(" | w{number}")).collect();
    let found = witnesses(&format!("7 | 59999{many}"), &(text + "7"));
    assert_eq!(found, [[7, 7], [59_999, 59_999], [60_000, 60_000]]);
}

#[test]
fn a_searcher_remembers_nothing_of_the_last_document() {
    let mut searcher = searcher("contained_in(a b, @line)");
    for (text, wanted) in [("x\na b", &[[1, 2]][..]), ("a", &[]), ("", &[]), ("b x a", &[[0, 2]])] {
        assert_eq!(ends(&searcher.search(text).unwrap()), wanted);
    }
}

#[test]
fn a_document_without_any_term_may_match() {
    assert!(searcher("NOT a").search("b").unwrap().witnesses().is_top());
    assert_eq!(witnesses("_ - a", "b c"), [[0, 0], [1, 1]]);
}

#[test]
fn a_bad_term_is_named() {
    let error = |query: &str| Searcher::new(&query.parse().unwrap()).unwrap_err();
    assert_eq!(error("@title"), QueryError::UnknownRegion("title".into()));
    assert_eq!(error("/a(/").to_string(), "the regex /a(/ is malformed: unclosed group");
    assert_eq!(error("/a)(b/").to_string(), "the regex /a)(b/ is malformed: unopened group");
    assert_eq!(error("\"?!\"").to_string(), "\"?!\" holds no word to search for");
}
