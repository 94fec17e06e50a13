//! A pattern finds the text that was typed, in every source, also where folding a word is more than lowering each
//! letter.

use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Plan, Query};
use ccb_lattice::search::Engine;
use ccb_lattice::text::{Searcher, WordOptions};
use quickcheck::Gen;
use tantivy::tokenizer::{AsciiFoldingFilter, LowerCaser, SimpleTokenizer, TextAnalyzer};

use crate::fixture::{Fixture, Setup};
use crate::random::{below, pick};

const ALPHABETS: [&str; 6] = ["ΣΣσςΟοΔΆ1", "İIıiSş", "ßẞsSaÄ", "ﬁfiſK\u{212a}Å", "ǅǄǆǰŉé", "ЁёЙжᾈᾳΐ"];

/// Whether a query finds the document of some number, which is one word.
type Finds<'a> = Box<dyn Fn(&Query, usize) -> bool + 'a>;

fn engine(index: MemoryIndex, plan: impl Fn(&Query) -> Plan + 'static) -> Finds<'static> {
    Box::new(move |query, document| {
        let (plan, mut engine) = (plan(query), Engine::new());
        let mut is_found = false;
        engine
            .search(&index, &plan)
            .unwrap()
            .for_each_witness(|it, _| is_found |= it as usize == document)
            .unwrap();
        is_found
    })
}

fn tantivy(index: Fixture) -> Finds<'static> {
    Box::new(move |query, document| {
        index.documents(&index.field.query(query).unwrap()).contains(&(document as u64))
    })
}

fn sources(words: &[String]) -> Vec<(&'static str, Finds<'_>)> {
    let without_accents = WordOptions::default().with_ignore_accents(true);
    let text = |options: WordOptions| -> Finds<'_> {
        Box::new(move |query, at| {
            Searcher::with_options(query, options).unwrap().search(&words[at]).unwrap().is_match()
        })
    };
    let (mut simple, mut folded) = (MemoryIndex::new(), MemoryIndex::new());
    for word in words {
        simple.add_text(word).unwrap();
        folded.add([without_accents.fold(word)]).unwrap();
    }
    let ascii = TextAnalyzer::builder(SimpleTokenizer::default())
        .filter(LowerCaser)
        .filter(AsciiFoldingFilter)
        .build();
    vec![
        ("text", text(WordOptions::default())),
        ("text without accents", text(without_accents)),
        ("text with case", text(WordOptions::default().with_case_sensitive(true))),
        ("memory", engine(simple, |query| Plan::new(query).unwrap())),
        ("folded memory", engine(folded, move |query| Plan::with_analyzer(query, &without_accents).unwrap())),
        ("Tantivy", tantivy(Setup::default().index(words))),
        ("Tantivy in ASCII", tantivy(Setup { analyzer: ascii, ..Setup::default() }.index(words))),
    ]
}

#[test]
fn a_pattern_cut_from_a_word_finds_it_and_no_word_of_another_alphabet() {
    let g = &mut Gen::from_size_and_seed(100, 6);
    let mut words = Vec::from(["ΠΡΟΣΩΠΟ", "ΟΔΟΣ", "İstanbul", "Straße"].map(String::from));
    for alphabet in ALPHABETS {
        let letters: Vec<char> = alphabet.chars().collect();
        words.extend((0..6).map(|_| (0..2 + below(g, 3)).map(|_| pick(g, &letters)).collect::<String>()));
    }
    words.push("7770".to_owned());
    let sources = sources(&words);
    for (document, word) in words[..words.len() - 1].iter().enumerate() {
        for (at, letter) in word.char_indices() {
            let (before, after) = (&word[..at], &word[at + letter.len_utf8()..]);
            let patterns = [
                format!("{before}{letter}*"),
                format!("*{letter}{after}"),
                format!("{before}*{letter}*"),
                format!("/{before}{letter}.*/"),
                format!("/.*{letter}{after}/"),
                format!("/{before}[{letter}x]{after}/"),
                format!("/{before}{letter}+{after}/"),
            ];
            let pattern = g.choose(&patterns).into_iter().chain(patterns.iter().filter(|_| document < 4));
            for query in pattern.map(|pattern| Query::parse(pattern).unwrap()) {
                for (source, finds) in &sources {
                    assert!(finds(&query, document), "{query} misses {word} in {source}");
                    assert!(!finds(&query, words.len() - 1), "{query} finds a number in {source}");
                }
            }
        }
    }
}

#[test]
fn every_source_has_the_same_limits_on_patterns() {
    let (index, mut memory) = (Fixture::of(&["a"]), MemoryIndex::new());
    memory.add_text("a").unwrap();
    let cases = [
        ("/(.?){3000}/".to_owned(), true),
        ("/(a?b?){2048}/".to_owned(), true),
        ("/(a?b?){2049}/".to_owned(), false),
        (format!("/{}/", ".?".repeat(8000)), false),
        (format!("/(?i){}/", r"[\x00-\x{10ffff}]".repeat(900)), false),
        (format!("/{0}/ {0}*x", "1".repeat(8192)), false),
        (format!("/{}/ {}~1", "1".repeat(16_300), "a".repeat(100)), false),
        ("/(1{1000}){250}/".to_owned(), true),
        ("/(1{1000}){250}/ /(2{1000}){250}/".to_owned(), false),
    ];
    for (source, is_taken) in cases {
        let query = Query::parse(&source).unwrap();
        let in_memory = Engine::new().count(&memory, &Plan::new(&query).unwrap()).is_ok();
        let taken = [Searcher::new(&query).is_ok(), in_memory, index.field.query(&query).is_ok()];
        assert_eq!(taken, [is_taken; 3], "{source:.40}");
    }
}
