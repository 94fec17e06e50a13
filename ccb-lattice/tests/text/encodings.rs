use ccb_lattice::text::{Decoding, Encoding, ReadOptions, SearchError};

use crate::{CHUNK, read, searcher, try_read, utf16, utf32, windows_1252, witnesses};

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
            (utf32(&marked, u32::to_le_bytes), None),
            (utf32(&marked, u32::to_be_bytes), None),
            (utf32(&text, u32::to_le_bytes), Some("UTF-32LE")),
            (utf32(&text, u32::to_be_bytes), Some("UTF-32BE")),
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
    for input in [&b"\x7fELF\x02\x01\0\0 a"[..], b"\xff\xfea\0\0\0", &[0; 64]] {
        let outcome = try_read(&mut searcher("a"), input, ReadOptions::default(), |_| ());
        assert!(matches!(outcome, Err(SearchError::Binary)), "{input:?}");
    }
    assert_eq!(read("a", b"ELF\0\0\0a", ReadOptions::default().with_binary(true)).0, [[1, 1]]);
}

/// In each language, a text and one of its words.
const LANGUAGES: [(&str, &str); 14] = [
    ("Насос сломался дважды", "насос"),
    ("привет", "привет"),
    ("Η αντλία χάλασε δύο φορές.", "αντλία"),
    ("تعطلت المضخة مرتين", "المضخة"),
    ("המשאבה התקלקלה פעמיים", "המשאבה"),
    ("पंप दो बार खराब हुआ।", "पंप"),
    ("பம்ப் இரண்டு முறை பழுதானது", "முறை"),
    ("แมวนอนบนเก้าอี้", "นอน"),
    ("ტუმბო ორჯერ გაფუჭდა", "ორჯერ"),
    ("水泵坏了两次我们都很着急", "水泵"),
    ("這臺機器壞了兩次，我們都很著急。", "機器"),
    ("ポンプが二回壊れました。", "ポンプ"),
    ("펌프가 두 번 고장났다", "펌프가"),
    ("Máy bơm đã hỏng 😀 hai lần", "hỏng"),
];

#[test]
fn utf16_and_utf32_need_no_mark_in_any_script() {
    for (line, word) in LANGUAGES {
        for text in [line.to_owned(), format!("{line}\r\n").repeat(200)] {
            let wanted = witnesses(word, &text);
            assert!(!wanted.is_empty());
            for (input, name) in [
                (utf16(&text, u16::to_le_bytes), "UTF-16LE"),
                (utf16(&text, u16::to_be_bytes), "UTF-16BE"),
                (utf32(&text, u32::to_le_bytes), "UTF-32LE"),
                (utf32(&text, u32::to_be_bytes), "UTF-32BE"),
            ] {
                let (found, decoding) = read(word, &input, ReadOptions::default().with_binary(true));
                assert_eq!((guess(decoding), &found), (Some(name), &wanted), "{line}");
            }
        }
    }
}

#[test]
fn no_other_encoding_is_taken_for_utf16() {
    let others =
        ["a\tb\tc\td\té\t", "------é ------", "\x1b[31mrouge\x1b[0m é\x07", "un café au lait", "a\nb\né\n"];
    for text in LANGUAGES.map(|(text, _)| text).into_iter().chain(others) {
        for label in
            ["utf-8", "latin1", "koi8-r", "cp1251", "cp1253", "cp1256", "gbk", "big5", "sjis", "euc-kr"]
        {
            let input = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(text).0;
            for input in [input.repeat(2), [&input[..], &b" "[..input.len() % 2]].concat()] {
                let guessed = guess(read("a", &input, ReadOptions::default()).1);
                assert!(matches!(guessed, None | Some("windows-1252")), "{text} in {label}");
            }
        }
    }
}

#[test]
fn broken_utf32_loses_only_its_broken_units() {
    let (found, decoding) = read("\"a b\"", b"a\0\0\0\0\xd8\0\0b\0\0\0c\0", with_encoding("UTF-32"));
    assert_eq!((found, decoding.stray_bytes), (vec![[0, 1]], 6));
}
