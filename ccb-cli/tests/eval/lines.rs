//! Expressions on standard input.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{ccb, command};

#[test]
fn each_line_has_its_value() {
    let run = ccb(&["eval", "--over=0..2"], "\u{feff}_\r\n\n  \nrank(_)");
    assert_eq!((run.status, run.stdout.as_str(), run.stderr.as_str()), (Some(0), "{[0],[1],[2]}\n6\n", ""));
}

#[test]
fn a_bad_line_is_named_and_the_rest_goes_on() {
    let long = "_".repeat(3 << 20);
    let run = ccb(&["eval"], [b"{[1]}\n{[1\n\xff\n", long.as_bytes(), b"\n{[2]}\n"].concat());
    assert_eq!((run.status, run.stdout.as_str()), (Some(2), "{[1]}\n{[2]}\n"));
    for cause in [
        "line 2: this `{` is never closed",
        "line 3: the expression is not UTF-8",
        "line 4: the expression is longer",
    ] {
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn an_answer_does_not_wait_for_the_next_line() {
    let mut child = command(&["eval"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"{[1]} {[2]}\n").unwrap();
    let answer = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!(answer, "{[1..2]}");
    assert!(child.wait().unwrap().success());
}
