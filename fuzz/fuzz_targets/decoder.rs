//! Any bytes are read as an independent decoder and the plain tokenizer read them, with the right byte offsets.
//!
//! The first byte chooses the options. The second may join hyphens, and may put the rest across the edge of a chunk.
#![no_main]

use std::cell::RefCell;

use ccb_lattice::relevance::{PieceKind, SnippetOptions};
use ccb_lattice::text::{ReadOptions, Searcher, Unit, WordOptions};
use encoding_rs::Encoding;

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

fn decode(name: &str, bytes: &[u8]) -> String {
    let unit = match name {
        "UTF-32LE" => u32::from_le_bytes,
        "UTF-32BE" => u32::from_be_bytes,
        _ => {
            return Encoding::for_label(name.as_bytes()).unwrap().decode_without_bom_handling(bytes).0.into();
        }
    };
    let character = |bytes: &[u8]| char::from_u32(unit(bytes.try_into().ok()?));
    bytes.chunks(4).map(|bytes| character(bytes).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn word_options(joins_hyphens: bool) -> WordOptions {
    WordOptions::default().with_join_hyphens(joins_hyphens)
}

thread_local! {
    static SEARCHERS: RefCell<[Searcher; 2]> = {
        let query = "contained_in(contained_in(a | ß | É | 東 | k*, @sentence), @line)";
        RefCell::new([false, true].map(|joins| Searcher::with_options(&query.parse().unwrap(), word_options(joins)).unwrap()))
    };
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, edge, rest @ ..] = data else { return };
    let unit = [Unit::File, Unit::Paragraph, Unit::Line][usize::from(choice % 3)];
    let label = LABELS[usize::from(choice / 3 % 9)];
    let options = ReadOptions::default().with_unit(unit).with_binary(true).with_snippets(*choice < 180);
    let options = options.with_encoding(label.map(|label| label.parse().unwrap()));
    let joins_hyphens = edge % 2 == 1;
    let is_padded = *edge >= 252 && label != Some("utf-16le") && rest.len() < 24;
    let mut input = vec![b' '; if is_padded { CHUNK - usize::from(edge - 251) } else { 0 }];
    input.extend(rest);

    let (mut found, mut highlights, mut words) = (Vec::new(), Vec::new(), 0);
    let guessed = SEARCHERS.with_borrow_mut(|searchers| {
        let mut documents = searchers[usize::from(joins_hyphens)].read(&input[..], options);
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
    let (name, mark) = match input[..] {
        [0xff, 0xfe, 0, 0, ..] => ("UTF-32LE", 4),
        [0, 0, 0xfe, 0xff, ..] => ("UTF-32BE", 4),
        _ => Encoding::for_bom(&input)
            .map_or((name.unwrap_or("utf-8"), 0), |(marked, mark)| (marked.name(), mark)),
    };
    let decoded = decode(name, &input[mark..]);
    let parts = if unit == Unit::Line { decoded.split(['\n', '\r']).collect() } else { vec![&*decoded] };
    let split = word_options(joins_hyphens);
    let plain: Vec<String> =
        parts.iter().flat_map(|part| split.words(part).map(|word| split.fold(&part[word]))).collect();
    assert_eq!(words as usize, plain.len());
    assert_eq!(found, (0..words).filter(|&at| is_wanted(&plain[at as usize])).collect::<Vec<_>>());
    for piece in highlights {
        assert_eq!(decode(name, &input[piece.bytes()]), piece.text());
    }
});
