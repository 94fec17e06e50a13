use std::ops::Range;

use ccb_lattice::relevance::{Excerpt, InvalidWord, PieceKind, Snippet, SnippetOptions, Word};

use crate::interval;
use crate::random::check;

fn words_of(text: &str) -> Vec<Word> {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let start = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    (0..)
        .zip(words)
        .map(|(position, word)| Word { position, bytes: start(word)..start(word) + word.len() })
        .collect()
}

/// The witness runs from the first highlight to the last.
fn snippet(text: &str, highlights: &[u32], options: SnippetOptions) -> Snippet {
    let witness = interval(highlights[0], highlights[highlights.len() - 1]);
    Snippet::new(text, &words_of(text), witness, highlights, options).unwrap()
}

fn marked(snippet: &Snippet) -> String {
    let pieces = snippet.pieces().iter().map(|piece| match piece.kind() {
        PieceKind::Highlight => format!("[{}]", piece.text()),
        PieceKind::Context => format!("<{}>", piece.text()),
        _ => piece.text().to_owned(),
    });
    pieces.collect()
}

fn context(words: u32) -> SnippetOptions {
    SnippetOptions::default().with_context(words)
}

#[test]
fn context_is_counted_in_words_and_keeps_their_punctuation() {
    let text = "one (two three, four five six) seven";
    assert_eq!(marked(&snippet(text, &[2, 4], context(0))), "[three], four [five]");
    assert_eq!(marked(&snippet(text, &[2, 4], context(1))), "<(two >[three], four [five]< six)>");
    assert_eq!(snippet(text, &[2, 4], context(u32::MAX)).to_string(), text);
    assert_eq!(snippet(text, &[2, 4], context(1)).bytes(), 9..25);
}

#[test]
fn context_ends_at_a_line_break_but_a_witness_does_not() {
    for newline in ["\n", "\r\n", "\r"] {
        let snippet = snippet(&"a\n\nb c\nd e\nf".replace('\n', newline), &[2, 3], context(5));
        assert_eq!(marked(&snippet), format!("<b >[c]{newline}[d]< e>"));
        assert_eq!(snippet.line(), 3);
    }
}

#[test]
fn a_long_witness_keeps_its_ends_and_its_highlights() {
    let text = (0..100).map(|number| number.to_string()).collect::<Vec<_>>().join(" ");
    let options = context(1).with_max_words(4);
    assert_eq!(marked(&snippet(&text, &[10, 13], options)), "<9 >[10] 11 12 [13]< 14>");
    assert_eq!(marked(&snippet(&text, &[10, 14], options)), "<9 >[10] 11 … 13 [14]< 15>");
    assert_eq!(
        marked(&snippet(&text, &[10, 50, 90], options)),
        "<9 >[10] 11 … 48 49 [50] 51 52 … 89 [90]< 91>"
    );
}

#[test]
fn a_huge_word_or_gap_loses_its_middle() {
    let text = format!("x{}{}b", "é".repeat(5000), "—".repeat(5000));
    let shown = snippet(&text, &[0, 1], context(0)).to_string();
    assert!(shown.len() < 300 && shown.starts_with("xéé") && shown.ends_with("——b"), "{shown}");
    assert_eq!(shown.matches(" … ").count(), 2);
}

#[test]
fn pieces_are_whole_characters_of_the_text_and_follow_each_other() {
    fn property(picks: Vec<u8>, ends: (u8, u8), words_around: u8, max_words: u8) {
        let (long_word, long_gap) = ("東".repeat(90), "😀".repeat(70));
        let parts = ["a ", "é", " ", "\n", "\r", "\r\n", "!\"", "𐐀 ", &long_word, &long_gap];
        let text: String =
            picks.iter().map(|&pick| parts[usize::from(pick) % parts.len()]).chain(["z"]).collect();
        let words = words_of(&text);
        let mut ends = [ends.0, ends.1].map(|end| u32::from(end) % words.len() as u32);
        ends.sort_unstable();
        let snippet =
            snippet(&text, &ends, context((words_around % 4).into()).with_max_words((max_words % 8).into()));

        let [first, last] = ends.map(|end| words[end as usize].bytes.clone());
        assert_eq!(snippet.bytes(), first.start..last.end);
        assert_eq!(snippet.highlights().next().unwrap().start, first.start);
        assert_eq!(snippet.highlights().last().unwrap().end, last.end);
        let lines = text[..first.start].replace("\r\n", "\n").split(['\n', '\r']).count();
        assert_eq!(snippet.line(), lines as u64);
        assert!(snippet.pieces().windows(2).all(|pair| pair[0].bytes().end == pair[1].bytes().start));
        for piece in snippet.pieces() {
            let source = &text[piece.bytes()];
            assert_eq!(piece.text(), if piece.kind() == PieceKind::Omitted { " … " } else { source });
        }
    }
    check(300, property as fn(_, _, _, _));
}

fn from_tokens(text: &str, tokens: &[(u32, Range<usize>)], right: u32) -> Result<Snippet, InvalidWord> {
    let words: Vec<_> = tokens.iter().cloned().map(|(position, bytes)| Word { position, bytes }).collect();
    Snippet::new(text, &words, interval(0, right), &[0, right], context(0))
}

#[test]
fn words_may_be_missing_repeated_or_overlapping() {
    let stop_word = from_tokens("cup of tea", &[(0, 0..3), (2, 7..10)], 2).unwrap();
    assert_eq!(marked(&stop_word), "[cup] of [tea]");
    let synonym = from_tokens("cup of tea", &[(0, 0..3), (0, 0..3), (1, 4..6)], 1).unwrap();
    assert_eq!(marked(&synonym), "[cup] [of]");
    let bigrams = from_tokens("abcd", &[(0, 0..2), (1, 1..3), (2, 2..4)], 1).unwrap();
    assert_eq!(marked(&bigrams), "[abc]");
}

#[test]
fn words_that_do_not_fit_the_text_are_an_error() {
    let error = |tokens| from_tokens("né", tokens, 0).unwrap_err().to_string();
    assert_eq!(error(&[(0, 0..2)]), "the bytes of word 0 are not whole characters of the text");
    assert_eq!(error(&[(0, 0..9)]), "the bytes of word 0 are not whole characters of the text");
    assert_eq!(error(&[(4, 0..3)]), "the text has no word in the witness at position 0");
}

#[test]
fn words_in_any_order_give_a_snippet_or_an_error() {
    fn property(tokens: Vec<(u8, u8, u8)>, right: u8) {
        let text = "one two, three\nfour five six seven";
        let token = |&(position, start, length): &(u8, u8, u8)| {
            let start = usize::from(start % 30);
            Word { position: (position % 12).into(), bytes: start..start + usize::from(length % 5) }
        };
        let words: Vec<Word> = tokens.iter().take(12).map(token).collect();
        let witness = interval(2, 2 + u32::from(right % 9));
        if let Ok(snippet) = Snippet::new(text, &words, witness, &[7, 2, 5], context(2).with_max_words(4)) {
            assert!(snippet.pieces().iter().all(|piece| text.get(piece.bytes()).is_some()));
        }
    }
    check(500, property as fn(_, _));
}

#[test]
fn highlights_and_words_that_are_out_of_order_or_repeated_are_repaired() {
    let text = (0..100).map(|number| number.to_string()).collect::<Vec<_>>().join(" ");
    let (mut words, options) = (words_of(&text), context(0).with_max_words(4));
    words.reverse();
    let snippet =
        Snippet::new(&text, &words, interval(10, 90), &[90, 30, 30, 30, 30, 60, 10], options).unwrap();
    assert_eq!(marked(&snippet), "[10] 11 … 28 29 [30] 31 32 … 58 59 [60] 61 62 … 89 [90]");
}

#[test]
fn several_snippets_keep_their_order_and_show_no_witness_twice() {
    let text = "a\nb c d e f\ng";
    let excerpts = [(4, 5), (2, 2), (4, 5), (1, 2), (6, 6)]
        .map(|(left, right)| Excerpt::new(interval(left, right), [left]));
    let snippets = Snippet::all(text, &words_of(text), &excerpts, context(5)).unwrap();
    let shown: Vec<_> =
        snippets.iter().map(|snippet| format!("{}: {}", snippet.line(), marked(snippet))).collect();
    assert_eq!(shown, ["2: <d >[e] f", "2: <b >[c]< d>", "3: [g]"]);
}
