use ccb_lattice::relevance::{ConcordanceLine, SnippetOptions, Word};
use ccb_lattice::text::{Document, ReadOptions, Unit, words};

use crate::random::check;
use crate::{compose, searcher, try_read, utf16};

#[test]
fn every_witness_has_its_whole_context() {
    fn property(picks: Vec<u16>, context: u8) {
        let text = compose(&["a ", "b ", "é ", "a\n", "b.\r\n\r\n", &"c ".repeat(300)], &picks);
        let (all, context): (Vec<_>, _) = (words(&text).collect(), usize::from(context % 4));
        let options = SnippetOptions::default().with_context(context as u32).with_max_words(u32::MAX);
        let mut searcher = searcher("a b");
        let mut document = searcher.search(&text).unwrap();
        let witnesses = document.witnesses();
        let lines: Vec<_> = document.concordance(options).unwrap().collect();
        assert_eq!(Vec::from_iter(lines.iter().map(ConcordanceLine::interval)), Vec::from_iter(witnesses));
        for line in &lines {
            let (first, last) = (line.interval().left() as usize, line.interval().right() as usize);
            let (start, end) = (all[first].start, all[last].end);
            assert_eq!(line.left(), &text[all[first.saturating_sub(context)].start..start]);
            assert_eq!((line.text(), line.bytes()), (&text[start..end], start..end));
            assert_eq!(line.right(), &text[end..all[(last + context).min(all.len() - 1)].end]);
            assert_eq!(line.line(), 1 + text[..start].matches('\n').count() as u64);
        }
        let table: Vec<Word> = (0..).zip(all).map(|(position, bytes)| Word { position, bytes }).collect();
        assert_eq!(ConcordanceLine::all(&text, &table, witnesses, options).unwrap(), lines);
    }
    check(60, property as fn(_, _));
}

#[test]
fn a_long_witness_or_gap_loses_its_middle() {
    let text = format!("x{}a 1 2 3 4 b", "—\u{a0}".repeat(1000));
    let options = SnippetOptions::default().with_context(1).with_max_words(4);
    let line = searcher("a < b").search(&text).unwrap().concordance(options).unwrap().next().unwrap();
    assert_eq!(line.text(), "a 1 … 4 b");
    assert!(line.left().starts_with("x—") && line.left().contains(" … ") && line.left().len() < 250);
}

#[test]
fn offsets_are_those_of_the_file() {
    let view = |document: &mut Document<'_>| -> Vec<_> {
        document
            .concordance(SnippetOptions::default())
            .unwrap()
            .map(|line| (line.line(), line.bytes()))
            .collect()
    };
    let (input, options) =
        (utf16("\u{feff}é\na é a", u16::to_le_bytes), ReadOptions::default().with_unit(Unit::Line));
    assert_eq!(try_read(&mut searcher("a é"), &input, options, view).unwrap().0, [[(2, 6..12), (2, 10..16)]]);
}
