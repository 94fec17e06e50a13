use std::io::{self, Read};

use ccb_lattice::text::{ReadOptions, SearchError, Unit};

use crate::{CHUNK, Ends, ends, read, searcher, try_read, utf16, witnesses};

fn per(unit: Unit) -> ReadOptions {
    ReadOptions::default().with_unit(unit)
}

/// The first line and the witnesses of each matching document.
fn documents(query: &str, input: &[u8], unit: Unit) -> Vec<(u64, Vec<Ends>)> {
    try_read(&mut searcher(query), input, per(unit), |document| (document.line(), ends(document))).unwrap().0
}

#[test]
fn each_document_numbers_its_words_from_zero() {
    for newline in ["\n", "\r\n", "\r"] {
        let text = "\nx a\nb\n \u{a0}\t\n\nb a\n--\nb".replace('\n', newline).into_bytes();
        assert_eq!(documents("a b", &text, Unit::File), [(1, vec![[1, 2], [3, 4], [4, 5]])]);
        assert_eq!(documents("a b", &text, Unit::Paragraph), [(2, vec![[1, 2]]), (6, vec![[0, 1], [1, 2]])]);
        assert_eq!(documents("a b", &text, Unit::Line), [(6, vec![[0, 1]])]);
    }
}

#[test]
fn empty_input_is_one_file_and_no_line() {
    let counts = |text: &[u8]| {
        [Unit::File, Unit::Paragraph, Unit::Line].map(|unit| documents("NOT a", text, unit).len())
    };
    assert_eq!(counts(b""), [1, 0, 0]);
    assert_eq!(counts(b"\n\n"), [1, 0, 2]);
    assert_eq!(counts(b"b\n\nb"), [1, 2, 3]);
}

#[test]
fn nothing_depends_on_where_a_chunk_ends() {
    let text = &format!("é 𐐀e\u{301}\r\n\r\nDr. éé. É J. A. é\u{ad}\n é U.S. The{}", " ".repeat(50));
    let query = "@sentence | extend(0, 9, 𐐨é)";
    let whole = witnesses(query, text);
    assert_eq!(whole, [[0, 1], [2, 3], [4, 9], [10, 10]]);
    for inside in 0..=text.len() {
        let input = [&vec![b'-'; CHUNK - inside], text.as_bytes()].concat();
        let (found, decoding) = read(query, &input, ReadOptions::default().with_snippets(false));
        assert_eq!((&found, decoding.stray_bytes), (&whole, 0), "{inside}");
    }
}

#[test]
fn a_crlf_across_two_chunks_is_one_line_end() {
    let input = [&vec![b' '; CHUNK - 2][..], b"a\r\nb"].concat();
    assert_eq!(documents("b", &input, Unit::Line), [(2, vec![[0, 0]])]);
    assert_eq!(documents("a b", &input, Unit::Paragraph), [(1, vec![[0, 1]])]);
}

#[test]
fn a_surrogate_pair_across_two_chunks_is_one_letter() {
    let text = format!("\u{feff}{}𐐀", " ".repeat(CHUNK / 2 - 2));
    assert_eq!(read("𐐨", &utf16(&text, u16::to_le_bytes), ReadOptions::default()).0, [[0, 0]]);
}

/// Gives a byte at a time, with an interruption before each, and then fails.
struct Unreliable(&'static [u8], bool);

impl Read for Unreliable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        match self {
            Self(_, true) => Err(io::ErrorKind::Interrupted.into()),
            Self([], _) => Err(io::Error::other("the disk is gone")),
            Self(rest, _) => rest.read(&mut buffer[..1]),
        }
    }
}

#[test]
fn short_and_interrupted_reads_change_nothing() {
    let mut searcher = searcher("é");
    let mut documents = searcher.read(Unreliable(b"\xff\xfe\xe9\0", false).take(4), per(Unit::File));
    assert_eq!(ends(&documents.next_document().unwrap().unwrap()), [[0, 0]]);
}

#[test]
fn a_failed_read_is_an_error_and_the_end() {
    let mut searcher = searcher("a");
    let mut documents = searcher.read(Unreliable(b"a", false), per(Unit::Line));
    let error = documents.next_document().unwrap_err();
    assert!(matches!(error, SearchError::Io(_)) && error.to_string() == "the disk is gone");
    assert!(documents.next_document().unwrap().is_none());
}

/// Gives one part for each read. It must not be read past them, as a slow stream would block there.
struct Slow<'a>(std::slice::Iter<'a, &'a [u8]>);

impl Read for Slow<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        { *self.0.next().expect("no more has arrived") }.read(buffer)
    }
}

#[test]
fn live_input_gives_each_document_once_it_has_arrived() {
    let parts: [&[u8]; 5] = [b"\xef", b"\xbb\xbfa\n\nb \xc3", b"\xa9", b"\r", b"\n\n"];
    for unit in [Unit::Line, Unit::Paragraph] {
        let mut searcher = searcher("é");
        let mut documents = searcher.read(Slow(parts.iter()), per(unit).with_live(true));
        let found =
            std::iter::from_fn(|| documents.next_document().unwrap().map(|it| (it.line(), ends(&it))));
        assert_eq!({ found }.find(|(_, ends)| !ends.is_empty()), Some((3, vec![[1, 1]])));
    }
}
