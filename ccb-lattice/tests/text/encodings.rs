use ccb_lattice::text::{Decoding, Encoding, ReadOptions, SearchError};

use crate::{CHUNK, read, searcher, try_read, utf16, windows_1252, witnesses};

const TEXT: &str = "Un café, señor.\nDie Straße: déjà vu!\n\nCafé über alles\n";
const QUERY: &str = "café | contained_in(straße déjà, @line) | containing(@paragraph, señor) < über";

fn guess(decoding: Decoding) -> Option<&'static str> {
    decoding.guessed.map(Encoding::name)
}

fn with_encoding(label: &str) -> ReadOptions {
    ReadOptions::default().with_encoding(label.parse::<Encoding>().unwrap())
}

#[test]
fn every_encoding_and_spelling_gives_the_same_witnesses() {
    let wanted = [[1, 1], [4, 5], [7, 7]];
    let spellings = [
        TEXT.to_owned(),
        TEXT.to_uppercase(),
        TEXT.replace('\n', "\r\n"),
        TEXT.replace('\n', "\r"),
        TEXT.replace(' ', "\u{a0}"),
        TEXT.replace("af", "a\u{ad}f").replace('ß', "\u{ad}ß"),
    ];
    for text in spellings {
        let marked = format!("\u{feff}{text}");
        for (input, guessed) in [
            (text.clone().into_bytes(), None),
            (marked.clone().into_bytes(), None),
            (utf16(&marked, u16::to_le_bytes), None),
            (utf16(&marked, u16::to_be_bytes), None),
            (utf16(&text, u16::to_le_bytes), Some("UTF-16LE")),
            (utf16(&text, u16::to_be_bytes), Some("UTF-16BE")),
            (windows_1252(&text), Some("windows-1252")),
        ] {
            let (found, decoding) = read(QUERY, &input, ReadOptions::default());
            assert_eq!(
                (&found[..], guess(decoding), decoding.stray_bytes),
                (&wanted[..], guessed, 0),
                "{input:?}"
            );
        }
    }
    assert_eq!(witnesses(QUERY, &TEXT.replace('é', "e\u{301}").replace('à', "a\u{300}")), wanted);
}

#[test]
fn a_few_stray_bytes_do_not_spoil_utf8() {
    let input = [b"\xe9\xff ", "café".as_bytes(), b"\x92 \xc3 ", "café".as_bytes(), b"\xe6\x9d"].concat();
    let (found, decoding) = read("café", &input, ReadOptions::default());
    assert_eq!((found, guess(decoding), decoding.stray_bytes), (vec![[0, 0], [1, 1]], None, 6));
}

#[test]
fn nor_does_one_long_before_the_first_accent() {
    let input = [&b"it\x92s"[..], &vec![b' '; CHUNK], "café".as_bytes()].concat();
    assert_eq!(read("café", &input, ReadOptions::default()).0, [[2, 2]]);
}

#[test]
fn windows_1252_is_found_however_late_and_even_if_it_is_valid_utf8_in_places() {
    // `É’` is the UTF-8 of another letter.
    let input = [&vec![b' '; CHUNK][..], b"\x91CAF\xc9\x92 \x8cUVRE"].concat();
    let (found, decoding) = read("\"café œuvre\"", &input, ReadOptions::default());
    assert_eq!((found, guess(decoding)), (vec![[0, 1]], Some("windows-1252")));
}

#[test]
fn a_given_encoding_overrides_the_guess_but_not_a_byte_order_mark() {
    let (found, decoding) = read("мир", b"\xec\xe8\xf0", with_encoding("cp1251"));
    assert_eq!((found, decoding), (vec![[0, 0]], Decoding::default()));
    assert_eq!(read("東京", b"\x93\x8c\x8b\x9e", with_encoding("Shift_JIS")).0, [[0, 1]]);
    assert_eq!(read("caf", b"caf\xe9", with_encoding("utf-8")).1.stray_bytes, 1);
    assert_eq!(read("café", "\u{feff}café".as_bytes(), with_encoding("latin-1")).0, [[0, 0]]);
    assert!("klingon".parse::<Encoding>().unwrap_err().to_string().contains("klingon"));
}

#[test]
fn broken_utf16_loses_only_its_broken_units() {
    let input = b"\xff\xfea\0\x00\xd8b\0c";
    let (found, decoding) = read("\"a b\"", input, ReadOptions::default());
    assert_eq!((found, decoding.stray_bytes), (vec![[0, 1]], 3));
}

#[test]
fn binary_input_is_refused_unless_it_is_asked_for() {
    for input in [&b"\x7fELF\x02\x01\0\0 a"[..], b"\xff\xfe\0\0a\0\0\0", &[0; 64]] {
        let outcome = try_read(&mut searcher("a"), input, ReadOptions::default(), |_| ());
        assert!(matches!(outcome, Err(SearchError::Binary)), "{input:?}");
    }
    assert_eq!(read("a", b"ELF\0\0\0a", ReadOptions::default().with_binary(true)).0, [[1, 1]]);
}
