use ccb_lattice::text::{QueryError, Searcher, WordOptions};

use crate::random::check;
use crate::{compose, ends, searcher, witnesses};

/// The vector scan takes 64 bytes at a time, and only ASCII. These parts cross all of its edges.
#[test]
fn the_scan_finds_what_the_plain_tokenizer_does() {
    fn property(picks: Vec<u16>, more: Vec<u16>, flags: [bool; 3]) {
        let options = WordOptions::default().with_ignore_accents(flags[0]).with_case_sensitive(flags[1]);
        let options = options.with_join_hyphens(flags[2]);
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
            "-\n",
            "\u{200d}",
            " tie tea ",
        ]);
        parts.extend(long.iter().map(String::as_str));
        // Long stretches of ASCII too.
        let plain_parts: Vec<&str> = parts.iter().copied().filter(|part| part.is_ascii()).collect();
        let text =
            compose(&parts, &picks) + &compose(&plain_parts, &more).repeat(4) + &compose(&parts, &more);
        let plain: Vec<String> = options.words(&text).map(|bytes| options.fold(&text[bytes])).collect();

        let expect = |query: &str, is_wanted: &dyn Fn(&str) -> bool| {
            let mut searcher = Searcher::with_options(&query.parse().unwrap(), options).unwrap();
            let document = searcher.search(&text).unwrap();
            let wanted = (0..).zip(&plain).filter(|(_, word)| is_wanted(word)).map(|(at, _)| [at, at]);
            assert_eq!(ends(&document), wanted.collect::<Vec<_>>(), "{query} in {text:?}");
            assert_eq!(document.word_count() as usize, plain.len());
        };
        for term in ["a", "the", "The", "k", "7", "é", "東", "ss", &long[1], &long[2]] {
            expect(term, &|word| word == options.fold(term));
        }
        expect("/.*h.*/ | /[a-z]*ea.*/ | /7/", &|word| {
            let ea =
                word.find("ea").is_some_and(|at| word[..at].bytes().all(|byte| byte.is_ascii_lowercase()));
            word.contains('h') || ea || word == "7"
        });
        expect("te*", &|word| word.starts_with("te"));
        expect("k* | kk* | a", &|word| word.starts_with('k') || word == "a");
        let many: String = (0..60).map(|number| format!(" | w{number}")).collect();
        expect(&format!("the{many}"), &|word| word == "the");
    }
    check(100, property as fn(_, _, _));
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
    let text: String = (0..110_000).map(|number| format!("{number:016} ")).collect();
    let many: String = (0..60).map(|number| format!(" | w{number}")).collect();
    let found = witnesses(&format!("{:016} | {:016}{many}", 7, 109_999), &format!("{text}{:016}", 7));
    assert_eq!(found, [[7, 7], [109_999, 109_999], [110_000, 110_000]]);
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

#[test]
fn regexes_find_together_what_each_finds_alone() {
    let text = "Kelvin \u{212a}m ΟΔΟΣ οδός Straße mass 1990s a7b Привет ǅ iris IŞIK";
    let patterns = ["k", "ς", "Σ", "ß", "ſ", "[sz]", "(9|99)0", "7", "ВЕ", "x?v", "ǆ", "(?-i:r)", "I", "ş"];
    for pattern in patterns.map(|pattern| format!("/.*{pattern}.*/")) {
        let alone = witnesses(&pattern, text);
        assert!(!alone.is_empty(), "{pattern}");
        assert_eq!(witnesses(&format!("{pattern} | /.*qq.*/ | /q/"), text), alone, "{pattern}");
    }
}

#[test]
fn wildcards_and_fuzzy_words_see_folded_words() {
    let text = "Woman WOMEN womn wo\u{ad}mén Straße well-known harbour HABROR 東京都";
    for (query, positions) in [
        ("WOM?N", &[0, 1, 3][..]),
        ("*ßE | *o*n | *rb*", &[0, 1, 2, 3, 4, 6, 7]),
        ("stra??e", &[4]),
        ("well-kn?wn", &[5]),
        ("Harbor~1", &[7, 8]),
        ("women~1", &[0, 1, 2, 3]),
        ("東?都", &[9]),
    ] {
        let lefts: Vec<u32> = witnesses(query, text).iter().map(|[left, _]| *left).collect();
        assert_eq!(lefts, positions, "{query}");
    }
    let long = Searcher::new(&format!("{}~1", "a".repeat(300)).parse().unwrap());
    assert!(matches!(long, Err(QueryError::InvalidFuzzyWord { .. })));
}
