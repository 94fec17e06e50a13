use std::io::Write;

use flate2::write::GzEncoder;
use serde_json::json;

use crate::{Folder, records, search};

#[test]
fn encodings_agree_and_only_a_guess_gets_a_note() {
    let utf16: Vec<u8> = "\u{feff}Un CAFÉ\r\nnoir".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [(&str, &[u8]); 5] = [
        ("plain", "un café\nnoir".as_bytes()),
        ("marked", "\u{feff}un\u{a0}ca\u{ad}fe\u{301}\rnoir".as_bytes()),
        ("utf16", &utf16),
        ("legacy", b"un caf\xe9\r\nnoir"),
        ("stray", b"un caf\xc3\xa9\x92\nnoir"),
    ];
    let run = Folder::with(files).search(&[
        "--json",
        "\"café noir\"",
        "plain",
        "marked",
        "utf16",
        "legacy",
        "stray",
    ]);
    let witnesses: Vec<_> = records(&run).iter().map(|record| record["witnesses"].clone()).collect();
    assert_eq!(witnesses, vec![json!([[1, 2]]); 5]);
    let notes = "note: legacy: not UTF-8, so read as windows-1252; --encoding overrides this guess
note: stray: skipped 1 invalid byte; --encoding sets the encoding
";
    assert_eq!((run.status, &*run.stderr), (Some(0), notes));
}

#[test]
fn the_encoding_option_overrides_the_guess() {
    let run = search(&["--count", "--encoding", "koi8-r", "мир"], b"\xcd\xc9\xd2");
    assert_eq!((&*run.stdout, &*run.stderr), ("1\n", ""));
}

#[test]
fn a_binary_file_is_skipped_with_a_note() {
    let folder = Folder::with([("program", "a\0\0\0a")]);
    let run = folder.search(&["a", "program"]);
    assert_eq!(
        (run.status, &*run.stderr),
        (Some(1), "note: program: skipped as binary; --text searches it\n")
    );
    assert_eq!(folder.search(&["--text", "--count", "a", "program"]).stdout, "2\n");
}

#[test]
fn a_dash_is_standard_input() {
    assert_eq!(search(&["--count", "a", "-"], "a a").stdout, "2\n");
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn compressed_files_are_summed_up_or_searched() {
    let xz = b"\xfd7zXZ\0".to_vec();
    let folder = Folder::with([("a.gz", gzip("a")), ("b", gzip("a a")), ("c", b"a".into()), ("d.xz", xz)]);
    let other = "note: d.xz: skipped as compressed with xz; -z reads only gzip, so unpack it first\n";
    let run = folder.search(&["--count", "a", "a.gz", "b", "c", "d.xz"]);
    let notes =
        format!("note: skipped 2 files compressed with gzip, such as a.gz; -z searches them\n{other}");
    assert_eq!((&*run.stdout, run.stderr), ("1\n", notes));
    let run = folder.search(&["--count", "-z", "a", "a.gz", "b", "c", "d.xz"]);
    assert_eq!((&*run.stdout, &*run.stderr), ("4\n", other));
}

#[test]
fn a_damaged_archive_is_an_error_that_names_it() {
    let run =
        Folder::with([("cut.gz", &gzip("a")[..12]), ("whole.gz", &gzip("a"))]).search(&["-zc", "a", "."]);
    assert_eq!((run.status, &*run.stdout), (Some(2), "1\n"));
    assert!(run.stderr.contains("cut.gz: the gzip data is damaged"), "{run:?}");
}
