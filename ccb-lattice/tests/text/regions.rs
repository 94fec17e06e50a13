use ccb_lattice::text::words;

use crate::random::check;
use crate::{Ends, compose, witnesses};

/// The intervals of words that `parts` of a text cover.
fn spans<'a>(parts: impl IntoIterator<Item = &'a str>) -> Vec<Ends> {
    let counts = parts.into_iter().map(|part| words(part).count() as u32).filter(|&count| count > 0);
    counts.scan(0, |next, count| Some([std::mem::replace(next, *next + count), *next - 1])).collect()
}

#[test]
fn lines_and_paragraphs_are_those_of_the_standard_library() {
    fn property(picks: Vec<u16>) {
        let text = compose(&["a", "é", " b ", " ", "\t", "\u{a0}", "-", "\n", "\n", "\r", "\r\n"], &picks);
        let plain = text.replace("\r\n", "\n").replace('\r', "\n");
        assert_eq!(witnesses("@line", &text), spans(plain.lines()), "{text:?}");
        let trimmed = plain.lines().map(str::trim).collect::<Vec<_>>().join("\n");
        assert_eq!(witnesses("@paragraph", &text), spans(trimmed.split("\n\n")), "{text:?}");
    }
    check(300, property as fn(_));
}

#[test]
fn sentences_end_where_the_manual_says() {
    // A bar stands between two sentences.
    for marked in [
        "One. |Two words! |Three? |Four… |five",
        "He said \"go.\" |She went (far.)\n|Then\nback",
        "Pi is 3.14, see example.org or a.txt",
        "Mr. Smith met Dr. Who, e.g. here, i.e. there. |Prof. X vs. Mrs. Y",
        "Fill in the forms. |Ask the ems. |Go",
        "A title\n\n|Its text",
        "Ask the Dr.\n\n|No",
        "東京。|大阪！|यह है।|वह",
        "One.\u{a0}|Two",
    ] {
        for marked in [marked.to_owned(), marked.to_uppercase(), marked.replace('\n', "\r\n")] {
            assert_eq!(
                witnesses("@sentence", &marked.replace('|', "")),
                spans(marked.split('|')),
                "{marked}"
            );
        }
    }
}
