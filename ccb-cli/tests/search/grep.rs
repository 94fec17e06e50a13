//! The options and habits that come from grep.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use crate::support::command;
use crate::{Folder, search};

fn folder() -> Folder {
    Folder::with([
        ("one", "hot\ncold hot\n"),
        ("two", "warm"),
        ("three", "\té hot\x1b"),
        ("query", "hot\nOR warm\n"),
    ])
}

#[test]
fn each_matching_file_is_listed_once() {
    for per in ["--per=file", "--per=line"] {
        let run = folder().search(&["-l", per, "hot", "one", "two", "three"]);
        assert_eq!((run.status, &*run.stdout, &*run.stderr), (Some(0), "one\nthree\n", ""));
    }
    assert_eq!(folder().search(&["-l", "hot", "two"]).status, Some(1));
}

#[test]
fn a_quiet_search_gives_only_its_status() {
    for (paths, status) in
        [(&["two", "one"], 0), (&["two", "two"], 1), (&["lost", "one"], 0), (&["lost", "two"], 2)]
    {
        let run = folder().search(&[&["-q", "hot"], &paths[..]].concat());
        assert_eq!((run.status, &*run.stdout), (Some(status), ""), "{paths:?}");
    }
}

#[test]
fn the_query_can_come_from_a_file() {
    assert_eq!(folder().search(&["-l", "-f", "query", "one", "two"]).stdout, "one\ntwo\n");
    let utf16: Vec<u8> = "\u{feff}é\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [(&str, &[u8]); 5] = [
        ("utf16", &utf16),
        ("legacy", b"\xe9"),
        ("list", b"x\ny\n"),
        ("long", &[b'a'; 3 << 20]),
        ("text", "é x".as_bytes()),
    ];
    let folder = Folder::with(files);
    for (file, status, says) in [
        ("utf16", 0, ""),
        ("legacy", 2, "legacy: the query is not"),
        ("list", 1, "put OR"),
        ("long", 2, "limit"),
        ("lost", 2, "lost: "),
    ] {
        let run = folder.search(&["-f", file, "text"]);
        assert!(run.status == Some(status) && run.stderr.contains(says), "{run:?}");
    }
    assert_eq!(search(&["-c", "-f", "-", "../samples/rhyme.txt"], "nine").stdout, "2\n");
    assert!(search(&["-f", "-"], "a").stderr.contains("name the files"));
}

#[test]
fn an_editor_gets_the_line_and_column_of_every_witness() {
    let run = folder().search(&["--vimgrep", "hot", "one", "three"]);
    assert_eq!(run.stdout, "one:1:1:hot\none:2:6:cold hot\nthree:1:5:\té hot\\u{1b}\n");
    assert_eq!(folder().search(&["--vimgrep", "NOT hot", "two"]).stdout, "two:1:1:warm\n");
    let long = search(&["--vimgrep", "hot"], format!("{0} hot {0}", "é".repeat(1000))).stdout;
    assert_eq!(long, format!("<stdin>:1:2002:hot {}\n", "é".repeat(498)));
}

fn start(args: &[&str]) -> Child {
    command(&[&["search", "--per=line"], args].concat())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn a_slow_stream_is_answered_line_by_line() {
    for format in ["--json", "--vimgrep"] {
        let mut child = start(&[format, "disk < full"]);
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let mut lines = BufReader::new(stdout).lines();
        for disk in ["sda", "sdb"] {
            write!(stdin, "fine\ndisk {disk} full\nand ").unwrap();
            assert!(lines.next().unwrap().unwrap().contains(disk));
        }
        drop(stdin);
        assert!(lines.next().is_none() && child.wait().unwrap().success());
    }
}

#[test]
fn the_first_match_ends_the_wait_for_a_stream() {
    for option in ["-q", "-l"] {
        let mut child = start(&[option, "ready"]);
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(b"starting\nready\n").unwrap();
        assert!(child.wait().unwrap().success());
    }
}
