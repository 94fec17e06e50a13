use std::io::Write;

use ccb_lattice::relevance::SnippetOptions;
use ccb_lattice::text::{Compression, Document, ReadOptions, SearchError, Unit};
use flate2::write::GzEncoder;

use crate::{CHUNK, read, searcher, try_read, utf16};

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn unzip() -> ReadOptions {
    ReadOptions::default().with_decompress(true)
}

#[test]
fn all_members_are_one_text_and_padding_is_none() {
    let input = [gzip("the pu"), gzip(""), gzip("mp failed"), vec![0; 700]].concat();
    let (found, decoding) = read("pump < failed", &input, unzip());
    assert_eq!((found, decoding.compression), (vec![[1, 2]], Some(Compression::Gzip)));
    assert_eq!(read("pump", b"a pump", unzip()).0, [[1, 1]]);
}

#[test]
fn encodings_and_offsets_are_those_of_what_comes_out() {
    let input = gzip(utf16(&format!("\u{feff}{}né", " ".repeat(CHUNK)), u16::to_le_bytes));
    let view =
        |document: &mut Document<'_>| document.snippets(1, SnippetOptions::default()).unwrap()[0].bytes();
    let start = 2 + 2 * CHUNK;
    assert_eq!(try_read(&mut searcher("né"), &input, unzip(), view).unwrap().0[0], start..start + 4);
}

#[test]
fn what_comes_out_counts_against_the_memory_limit() {
    let input = gzip(vec![b' '; 3 * CHUNK]);
    let outcome = try_read(&mut searcher("a").with_memory_limit(CHUNK), &input, unzip(), |_| ());
    assert!(input.len() < CHUNK && matches!(outcome, Err(SearchError::TextTooLong(_))));
}

#[test]
fn every_cut_and_a_wrong_checksum_are_damage() {
    let whole = gzip("the pump\nfailed twice");
    let mut flipped = whole.clone();
    flipped[whole.len() - 5] ^= 1;
    let cuts = (2..whole.len()).map(|length| whole[..length].to_vec());
    for input in cuts.chain([flipped, [&whole[..], &whole[..12]].concat()]) {
        let error = try_read(&mut searcher("pump"), &input, unzip(), |_| ()).unwrap_err();
        assert!(error.to_string().starts_with("the gzip data is damaged"), "{error}");
    }
}

#[test]
fn bytes_after_the_last_member_are_told_of_and_lose_no_match() {
    for (tail, is_told) in [(&b"and more"[..], true), (b"\0\0\n", true), (b"\x1f?", true), (b"\0\0", false)] {
        let (found, decoding) = read("pump", &[&gzip("the pump")[..], tail].concat(), unzip());
        assert_eq!((found, decoding.has_trailing_bytes), (vec![[1, 1]], is_told));
    }
}

#[test]
fn the_lines_before_the_damage_are_searched() {
    let whole = gzip("the pump\nfailed");
    let mut searcher = searcher("pump");
    let mut documents = searcher.read(&whole[..whole.len() - 1], unzip().with_unit(Unit::Line));
    assert!(documents.next_document().unwrap().unwrap().is_match());
    assert!(matches!(documents.next_document(), Err(SearchError::Io(_))));
}

#[test]
fn input_that_is_not_unpacked_is_binary_and_its_format_is_told() {
    for (input, options, format) in [
        (&gzip("a")[..], ReadOptions::default(), Compression::Gzip),
        (b"BZh91AY&SY a", unzip(), Compression::Bzip2),
        (b"\xfd7zXZ\0 a", unzip(), Compression::Xz),
        (b"\x28\xb5\x2f\xfd a", unzip(), Compression::Zstd),
    ] {
        let mut searcher = searcher("a");
        let mut documents = searcher.read(input, options);
        assert!(matches!(documents.next_document(), Err(SearchError::Binary)));
        assert_eq!(documents.decoding().compression, Some(format));
    }
}
