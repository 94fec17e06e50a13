//! What shells, editors and odd file names ask of a command.

use crate::{Folder, search};

#[test]
fn the_last_of_a_repeated_flag_counts() {
    let run = search(&["-c", "--per", "file", "-c", "--per", "line", "a b"], "a\nb a");
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("1\n", ""));
    let folder = Folder::with([("a.x", "a"), ("b.y", "a"), ("c.z", "a")]);
    assert_eq!(folder.matches(&["-g", "*.x", "-g", "*.y", "a", "."]), ["./a.x", "./b.y"]);
}

#[test]
fn a_usage_error_spells_out_the_escapes_of_an_argument() {
    for args in
        [&["a", "--\x1b]0;title\x07"][..], &["a", "--per", "\x1b[2J"], &["a", "-n", "\u{202e}\x1b[2J"]]
    {
        let run = crate::support::run(
            crate::support::command(&[&["search"], args].concat()).env("CLICOLOR_FORCE", "1"),
            "",
        );
        assert_eq!(run.status, Some(2));
        assert!(run.stderr.contains("\\u{1b}") && !run.stderr.contains("\x1b[2J"), "{run:?}");
        assert!(!run.stderr.contains(['\x07', '\u{202e}']), "{run:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_utf8_stay_apart() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let folder = Folder::with([("é", "a")]);
    for name in [b"x\xfe", b"x\xff"] {
        std::fs::write(folder.0.path().join(OsStr::from_bytes(name)), "a").unwrap();
    }
    assert_eq!(folder.search(&["-l", "a", "."]).stdout, "./x\\xfe\n./x\\xff\n./é\n");
    let paths =
        crate::records(&folder.search(&["--json", "a", "."])).into_iter().map(|mut it| it["path"].take());
    assert_eq!(Vec::from_iter(paths), ["./x\\xfe", "./x\\xff", "./é"]);
}

#[test]
fn for_an_editor_a_lone_carriage_return_ends_no_line() {
    for unit in ["file", "paragraph", "line"] {
        let run = search(&["--vimgrep", "--per", unit, "done"], "10%\r\r99% done\r\ndone");
        assert_eq!(run.stdout, "<stdin>:1:10:99% done\n<stdin>:2:1:done\n");
    }
}

#[test]
fn a_pipe_that_is_too_long_for_memory_is_ranked_as_its_file_is() {
    let text = format!("{}a b\n", "a c c\nb\n".repeat(40_000));
    let args = ["--per", "line", "--score", "bm25", "--max-memory", "1", "--json", "-n", "2", "a b"];
    let from_file = Folder::with([("f", &text)]).search(&[&args[..], &["f"]].concat());
    assert_eq!(from_file.status, Some(0));
    assert_eq!(search(&args, &text).stdout, from_file.stdout.replace("\"f\"", "\"<stdin>\""));
}
