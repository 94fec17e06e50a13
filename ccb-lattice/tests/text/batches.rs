//! Short documents are searched together, and each must get what it gets alone.

use std::ops::Range;

use ccb_lattice::relevance::SnippetOptions;
use ccb_lattice::text::{Document, ReadOptions, SearchError, Searcher, Unit, WordOptions};

use crate::random::check;
use crate::{CHUNK, Ends, compose, ends, searcher, try_read};

#[derive(Debug, PartialEq)]
struct Seen {
    line: u64,
    words: u32,
    is_match: bool,
    witnesses: Vec<Ends>,
    highlights: Vec<Range<usize>>,
    snippet_lines: Vec<u64>,
}

/// As if `lines` and `bytes` came before the input.
fn see(document: &mut Document<'_>, lines: u64, bytes: usize) -> Seen {
    let snippets = document.snippets(3, SnippetOptions::default()).unwrap();
    let highlights = snippets.iter().flat_map(|snippet| snippet.highlights());
    Seen {
        line: lines + document.line(),
        words: document.word_count(),
        is_match: document.is_match(),
        witnesses: ends(document),
        highlights: highlights.map(|word| bytes + word.start..bytes + word.end).collect(),
        snippet_lines: snippets.iter().map(|snippet| lines + snippet.line()).collect(),
    }
}

/// Each document with the number of lines before it.
fn cut(text: &str, unit: Unit) -> Vec<(u64, Range<usize>)> {
    let (mut documents, mut start, mut is_open) = (Vec::<(u64, Range<usize>)>::new(), 0, false);
    let is_end = |&end: &usize| {
        let (before, after) = text.as_bytes().split_at(end);
        after.is_empty() || before.ends_with(b"\n") || (before.ends_with(b"\r") && after[0] != b'\n')
    };
    for (number, end) in (0..).zip((1..=text.len()).filter(is_end)) {
        let is_blank = unit == Unit::Paragraph && text[start..end].trim().is_empty();
        match documents.last_mut() {
            _ if is_blank => {}
            Some((_, bytes)) if is_open => bytes.end = end,
            _ => documents.push((number, start..end)),
        }
        (start, is_open) = (end, unit == Unit::Paragraph && !is_blank);
    }
    documents
}

fn assert_as_alone(searcher: &mut Searcher, text: &str, unit: Unit) {
    let alone = |(lines, bytes): (u64, Range<usize>)| {
        see(&mut searcher.search(&text[bytes.clone()]).unwrap(), lines, bytes.start)
    };
    let mut wanted: Vec<Seen> = cut(text, unit).into_iter().map(alone).collect();
    let options = ReadOptions::default().with_unit(unit);
    let mut documents = searcher.read(text.as_bytes(), options);
    let all = std::iter::from_fn(|| Some(see(&mut documents.next_document().unwrap()?, 0, 0)));
    assert_eq!(all.collect::<Vec<_>>(), wanted, "{unit:?} of {text:?}");
    wanted.retain(|seen| seen.is_match);
    let (matches, _) = try_read(searcher, text.as_bytes(), options, |document| see(document, 0, 0)).unwrap();
    assert_eq!(matches, wanted, "{unit:?} of {text:?}");
}

#[test]
fn every_document_gets_what_it_gets_alone() {
    fn property(picks: Vec<u16>, joins: bool) {
        let long = "c, ".repeat(400);
        let parts = [
            "a ",
            "a",
            "b ",
            "B",
            " ",
            "\n",
            "\n",
            "\n\n",
            "\r\n",
            "\r",
            "\n\u{a0}\n",
            ". ",
            "-\n",
            "b\u{ad}\n",
            "火",
            "车",
            "é ",
            "Dr. ",
            &long,
        ];
        let text = compose(&parts, &picks);
        for query in [
            "a b",
            "\"a _\" | 火车 | ab | ba*",
            "NOT a",
            "extend(2, 2, b) | near(1, é, c)",
            "not_close_to(3, a, b)",
            "@sentence",
            "containing(@paragraph, a) | contained_in(b é, @line)",
        ] {
            let options = WordOptions::default().with_join_hyphens(joins);
            let mut searcher = Searcher::with_options(&query.parse().unwrap(), options).unwrap();
            assert_as_alone(&mut searcher, &text, Unit::Line);
            assert_as_alone(&mut searcher, &text, Unit::Paragraph);
        }
    }
    check(40, property as fn(_, _));
}

fn lines_of(searcher: &mut Searcher, text: &str) -> Result<Vec<(u64, Vec<Ends>)>, SearchError> {
    let options = ReadOptions::default().with_unit(Unit::Line);
    Ok(try_read(searcher, text.as_bytes(), options, |document| (document.line(), ends(document)))?.0)
}

#[test]
fn a_long_line_among_many_short_ones_overflows_no_position() {
    let text = format!("a b\n{0}a {1}b\n{0}b a\n", "\n".repeat(CHUNK / 4), "c ".repeat(CHUNK / 8));
    let (lines, words) = (CHUNK as u64 / 4, CHUNK as u32 / 8);
    let wanted = [(1, vec![[0, 1]]), (lines + 2, vec![[0, words + 1]]), (2 * lines + 3, vec![[0, 1]])];
    assert_eq!(lines_of(&mut searcher("a b"), &text).unwrap(), wanted);
}

#[test]
fn the_memory_limit_is_for_each_document() {
    let mut searcher = searcher("a < b | windows(3)").with_memory_limit(2000);
    let text = "a b a b\n".repeat(500);
    assert_eq!(lines_of(&mut searcher, &text).unwrap().len(), 500);

    let text = format!("{text}{}\n{text}", "a ".repeat(100));
    let mut documents = searcher.read(text.as_bytes(), ReadOptions::default().with_unit(Unit::Line));
    (1..=500).for_each(|line| assert_eq!(documents.next_match().unwrap().unwrap().line(), line));
    assert!(matches!(documents.next_match(), Err(SearchError::TooManyOccurrences(500))));
    assert!(documents.next_match().unwrap().is_none());
}
