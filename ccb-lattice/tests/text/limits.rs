use std::io::{self, Read};

use ccb_lattice::relevance::SnippetOptions;
use ccb_lattice::text::{
    MAX_REGEX_BYTES, MAX_UNICODE_CLASSES, QueryError, ReadOptions, SearchError, Searcher, Unit,
};

use crate::{CHUNK, searcher, try_read};

#[test]
fn regexes_are_limited_together_in_length_and_in_size() {
    let make = |query: String| Searcher::new(&query.parse().unwrap()).map(drop);
    let half = |digit: &str| digit.repeat(MAX_REGEX_BYTES / 2);
    assert_eq!(make(format!("/{}/ /{}/", half("1"), half("2"))), Ok(()));
    assert_eq!(make(format!("/{}/ /{}3/", half("1"), half("2"))), Err(QueryError::RegexTooLong));
    assert_eq!(make("/((1{1000}){1000}){1000}/".into()), Err(QueryError::RegexTooLarge));
}

#[test]
fn the_memory_limit_names_what_passed_it_and_spoils_no_later_document() {
    for (query, text, cause) in [
        ("b", " ".repeat(2000), "the text of a document takes more than the memory limit of 1000 bytes"),
        (
            "a | b",
            "a ".repeat(400),
            "the query's terms in a document take more than their memory limit of 250 bytes",
        ),
        (
            "windows(2) | b",
            "a ".repeat(400),
            "the query's results in a document take more than their memory limit of 500 bytes",
        ),
    ] {
        let mut searcher = searcher(query).with_memory_limit(1000);
        let mut read = |text: &str| try_read(&mut searcher, text.as_bytes(), ReadOptions::default(), |_| ());
        assert_eq!(read(&text).unwrap_err().to_string(), cause);
        assert_eq!(read("b").unwrap().0.len(), 1);
    }
}

#[test]
fn positions_get_a_larger_share_if_no_text_is_held() {
    let (mut searcher, text) = (searcher("a").with_memory_limit(2000), "a ".repeat(100));
    for (snippets, fits) in [(true, false), (false, true), (true, false)] {
        let options = ReadOptions::default().with_snippets(snippets);
        assert_eq!(try_read(&mut searcher, text.as_bytes(), options, |_| ()).is_ok(), fits);
    }
}

#[test]
fn a_witness_with_too_many_words_to_list_has_no_snippet() {
    let mut searcher = searcher("containing(@line, a)").with_memory_limit(8000);
    let mut snippets = |text: &str| searcher.search(text).unwrap().snippets(1, SnippetOptions::default());
    assert!(matches!(snippets(&"a ".repeat(100)), Err(SearchError::TooManyOccurrences(2000))));
    assert_eq!(snippets(&format!("a\n{}", "a ".repeat(100))).unwrap().len(), 1);
}

#[test]
fn classes_that_are_slow_to_fold_are_counted_before_they_are_folded() {
    let make = |pattern: &str, times| {
        Searcher::new(&format!("/{}/", pattern.repeat(times)).parse().unwrap()).map(drop)
    };
    for large in [r"\pL", r"[\S]", r"[a[^b]]", r"[[:^alpha:]]", r"[a-\x{10ffff}]", r"[\w--a]"] {
        assert_eq!(make(large, MAX_UNICODE_CLASSES + 1), Err(QueryError::TooManyClasses), "{large}");
    }
    assert_eq!(make(r"[\d][a-z][^é]\d.", MAX_UNICODE_CLASSES), Ok(()));
}

#[test]
fn an_endless_line_is_refused() {
    for unit in [Unit::File, Unit::Paragraph, Unit::Line] {
        let mut searcher = searcher("a").with_memory_limit(1000);
        let mut documents =
            searcher.read(io::repeat(b'a'), ReadOptions::default().with_unit(unit).with_snippets(false));
        assert!(documents.next_document().unwrap_err().to_string().contains("memory limit"));
    }
}

/// The allocations and the peak memory of a search in `chunks` chunks of short paragraphs.
fn cost(chunks: usize, options: ReadOptions) -> (u64, u64) {
    let text = format!("a{}b\n\n", " ".repeat(252)).repeat(chunks * CHUNK / 256);
    let mut searcher = searcher(if options.unit == Unit::File { "c" } else { "a < b" });
    let used = allocation_counter::measure(|| {
        let mut documents = searcher.read(text.as_bytes().chain(&b"c"[..]), options);
        while documents.next_document().unwrap().is_some() {}
    });
    (used.count_total, used.bytes_max)
}

#[test]
fn a_longer_stream_takes_no_more_allocations_or_memory() {
    for unit in [Unit::Line, Unit::Paragraph, Unit::File] {
        let options = ReadOptions::default().with_unit(unit).with_snippets(unit != Unit::File);
        assert_eq!(cost(2, options), cost(4, options), "{unit:?}");
    }
}
