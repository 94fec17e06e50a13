use ccb_lattice::relevance::{Snippet, SnippetOptions};
use ccb_lattice::text::{Document, Encoding, ReadOptions, SearchError, Searcher, Unit, WordOptions};

use crate::{CHUNK, searcher, try_read, utf16, utf32, windows_1252};

fn snippets(query: &str, input: &[u8], options: ReadOptions) -> Vec<Snippet> {
    let view = |document: &mut Document<'_>| document.snippets(9, SnippetOptions::default()).unwrap();
    try_read(&mut searcher(query), input, options, view).unwrap().0.concat()
}

/// The text with the highlights of its snippets in brackets.
fn highlighted(query: &str, text: &str) -> String {
    let found = snippets(query, text.as_bytes(), ReadOptions::default());
    let mut text = text.to_owned();
    for bytes in found.iter().flat_map(Snippet::highlights).collect::<Vec<_>>().into_iter().rev() {
        text.insert(bytes.end, ']');
        text.insert(bytes.start, '[');
    }
    text
}

#[test]
fn only_the_words_that_made_a_witness_are_highlighted() {
    assert_eq!(highlighted("a < \"b c\"", "b a c b x b c a"), "b [a] c b x [b] [c] a");
    assert_eq!(highlighted("not_close_to(0, fee, waived)", "Fee waived, a Fee"), "Fee waived, a [Fee]");
    assert_eq!(highlighted("block(tea*, _, /h.t/)", "Teapot is HOT"), "[Teapot] is [HOT]");
    assert_eq!(highlighted("containing(@sentence, b)", "a a. a b a. a"), "a a. a [b] a. a");
}

#[test]
fn context_stops_before_the_witness_of_another_snippet() {
    let found = snippets("\"a b\"", b"x a b! A b y z a b", ReadOptions::default());
    assert_eq!(found.iter().map(Snippet::to_string).collect::<Vec<_>>(), ["x a b!", "A b y z", "y z a b"]);
}

#[test]
fn lines_and_offsets_are_those_of_the_input_in_its_own_encoding() {
    // Past a chunk and many landmarks, with a match on each side.
    let filler = format!("é{}\r\n\r\n", " ".repeat(1000)).repeat(CHUNK / 1000);
    let text = format!("ñ Señor\r\n\r\n{filler}ü\r\nà SEÑOR à");
    let last_line = 4 + 2 * (CHUNK / 1000) as u64;
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [(&[u8], Encode); 4] = [
        (b"\xef\xbb\xbf", |text| text.into()),
        (b"\xfe\xff", |text| utf16(text, u16::to_be_bytes)),
        (b"\xff\xfe\0\0", |text| utf32(text, u32::to_le_bytes)),
        (b"", windows_1252),
    ];
    for (mark, encode) in encodings {
        let input = [mark, &encode(&text)].concat();
        for unit in [Unit::File, Unit::Paragraph, Unit::Line] {
            let found = snippets("señor", &input, ReadOptions::default().with_unit(unit));
            let seen: Vec<_> =
                found.iter().map(|one| (one.line(), one.to_string(), input[one.bytes()].to_vec())).collect();
            let wanted =
                [(1, "ñ Señor".into(), encode("Señor")), (last_line, "à SEÑOR à".into(), encode("SEÑOR"))];
            assert_eq!(seen, wanted, "{unit:?}");
        }
    }
}

#[test]
fn offsets_count_surrogate_pairs_double_bytes_and_stray_bytes() {
    let place = |input: &[u8], label: &str| {
        snippets("a", input, ReadOptions::default().with_encoding(label.parse::<Encoding>().unwrap()))[0]
            .bytes()
    };
    assert_eq!(place(b"\x3d\xd8\x00\xde\x00\xdca\0", "utf-16le"), 6..8);
    assert_eq!(place(b"\x93\x8c\xff\xb1a", "shift_jis"), 4..5);
    assert_eq!(place(b"\xe6\x9d\xffa", "utf-8"), 3..4);
}

#[test]
fn offsets_hold_where_a_character_does_not_tell_its_length() {
    for (label, before) in [
        // A user-defined character, a three-byte one, two characters in one code, and a second spelling of the euro.
        ("shift_jis", &b"\xd1\xf0\xa0\x93\x8c"[..]),
        ("euc-jp", b"\x8f\xb0\xa1"),
        ("big5", b"\x88\x62"),
        ("gbk", b"\xa2\xe3\x81\x30\x81\x30"),
        // A four-byte code that breaks off, and escape sequences.
        ("gb18030", b"\x81\x30\x81"),
        ("iso-2022-jp", b"\x1b$B\x45\x6c\xff\x45\x6c\x1b(B"),
    ] {
        for padding in [0, CHUNK - 2] {
            let input = [
                &[vec![b' '; padding.saturating_sub(1)], vec![b'\n'; padding.min(1)]].concat(),
                before,
                b" a ",
                before,
                b" a",
            ]
            .concat();
            let options = ReadOptions::default().with_encoding(label.parse::<Encoding>().unwrap());
            let unit = if padding == 0 { Unit::File } else { Unit::Paragraph };
            let found: Vec<_> =
                snippets("a", &input, options.with_unit(unit)).iter().map(Snippet::bytes).collect();
            let first = padding + before.len() + 1;
            assert_eq!(found, [first..first + 1, input.len() - 1..input.len()], "{label}");
        }
    }
}

#[test]
fn text_that_was_not_kept_has_no_snippets() {
    let options = ReadOptions::default().with_snippets(false);
    let view = |document: &mut Document<'_>| document.snippets(1, SnippetOptions::default());
    let (outcomes, _) = try_read(&mut searcher("a"), b"a", options, view).unwrap();
    assert!(matches!(outcomes[..], [Err(SearchError::TextNotKept)]));
}

#[test]
fn highlights_cover_words_as_they_are_written() {
    let text = format!("{}x Ther-\r\n  mo\u{301}mètre Łó\u{200d}dź", "pad-\nding ".repeat(500));
    let options = WordOptions::default().with_ignore_accents(true).with_join_hyphens(true);
    let mut searcher = Searcher::with_options(&"thermometre lodz".parse().unwrap(), options).unwrap();
    let snippet = searcher.search(&text).unwrap().snippets(1, SnippetOptions::default()).unwrap().remove(0);
    let shown: Vec<&str> = snippet.highlights().map(|bytes| &text[bytes]).collect();
    assert_eq!((snippet.line(), shown), (501, vec!["Ther-\r\n  mo\u{301}mètre", "Łó\u{200d}dź"]));
}

#[test]
fn every_witness_has_a_place() {
    let text = format!("a é a\r\n\r\n{}b a\ra", "x\n".repeat(3000));
    for unit in [Unit::File, Unit::Paragraph, Unit::Line] {
        let view = |document: &mut Document<'_>| -> Vec<_> {
            document.places().unwrap().map(|place| (place.line, place.offset, place.text.len())).collect()
        };
        let found =
            try_read(&mut searcher("a"), text.as_bytes(), ReadOptions::default().with_unit(unit), view);
        assert_eq!(found.unwrap().0.concat(), [(1, 0, 6), (1, 5, 6), (3003, 2, 3), (3004, 0, 1)]);
    }
}

#[test]
fn an_editor_counts_only_line_feeds_however_the_input_is_cut() {
    let text = format!("a\r\n{}a\r\ra\n a", "b\r".repeat(CHUNK));
    for unit in [Unit::File, Unit::Paragraph, Unit::Line] {
        let view = |document: &mut Document<'_>| -> Vec<_> {
            document
                .places()
                .unwrap()
                .map(|place| (place.editor_line, place.editor_column as usize))
                .collect()
        };
        let found =
            try_read(&mut searcher("a"), text.as_bytes(), ReadOptions::default().with_unit(unit), view);
        assert_eq!(found.unwrap().0.concat(), [(1, 1), (2, 2 * CHUNK + 1), (2, 2 * CHUNK + 4), (3, 2)]);
    }
}
