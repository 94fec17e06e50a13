//! Any bytes are read as an independent decoder and the plain tokenizer read them, with the right byte offsets.
//!
//! The first byte chooses the options. The second may put the rest across the edge of a chunk.
#![no_main]

use std::cell::RefCell;

use ccb_lattice::rank::{PieceKind, SnippetOptions};
use ccb_lattice::text::{self, ReadOptions, Searcher, Unit};
use encoding_rs::{Encoding, UTF_8};

const CHUNK: usize = 256 << 10;
const LABELS: [Option<&str>; 9] = [
    None,
    None,
    Some("utf-8"),
    Some("utf-16le"),
    Some("latin1"),
    Some("shift_jis"),
    Some("euc-jp"),
    Some("big5"),
    Some("gb18030"),
];

fn is_wanted(word: &str) -> bool {
    ["a", "ss", "é", "東"].contains(&word) || word.starts_with("k")
}

thread_local! {
    static SEARCHER: RefCell<Searcher> = {
        let query = "contained_in(contained_in(a | ß | É | 東 | k*, @sentence), @line)";
        RefCell::new(Searcher::new(&query.parse().unwrap()).unwrap())
    };
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, edge, rest @ ..] = data else { return };
    let unit = [Unit::File, Unit::Paragraph, Unit::Line][usize::from(choice % 3)];
    let label = LABELS[usize::from(choice / 3 % 9)];
    let options = ReadOptions::default().with_unit(unit).with_binary(true).with_snippets(*choice < 180);
    let options = options.with_encoding(label.map(|label| label.parse().unwrap()));
    let is_padded = *edge >= 252 && label != Some("utf-16le") && rest.len() < 24;
    let mut input = vec![b' '; if is_padded { CHUNK - usize::from(edge - 251) } else { 0 }];
    input.extend(rest);

    let (mut found, mut highlights, mut words) = (Vec::new(), Vec::new(), 0);
    let guessed = SEARCHER.with_borrow_mut(|searcher| {
        let mut documents = searcher.read(&input[..], options);
        while let Some(mut document) = documents.next_document().unwrap() {
            found.extend(document.witnesses().lefts().iter().map(|left| words + left));
            words += document.word_count();
            for snippet in document.snippets(3, SnippetOptions::default()).unwrap_or_default() {
                let pieces = snippet.pieces();
                assert!(pieces.windows(2).all(|pair| pair[0].bytes().end == pair[1].bytes().start));
                highlights
                    .extend(pieces.iter().filter(|piece| piece.kind() == PieceKind::Highlight).cloned());
            }
        }
        documents.decoding().guessed
    });
    if guessed.is_some() && is_padded {
        // Two chunks may get two guesses.
        return;
    }

    let name = label.or(guessed.map(|guessed| guessed.name()));
    let encoding = name.map_or(UTF_8, |name| Encoding::for_label(name.as_bytes()).unwrap());
    let encoding = Encoding::for_bom(&input).map_or(encoding, |(marked, _)| marked);
    let (decoded, _) = encoding.decode_with_bom_removal(&input);
    let plain: Vec<String> = text::words(&*decoded).map(|word| text::fold(&decoded[word])).collect();
    assert_eq!(words as usize, plain.len());
    assert_eq!(found, (0..words).filter(|&at| is_wanted(&plain[at as usize])).collect::<Vec<_>>());
    for piece in highlights {
        assert_eq!(encoding.decode_without_bom_handling(&input[piece.bytes()]).0, piece.text());
    }
});
