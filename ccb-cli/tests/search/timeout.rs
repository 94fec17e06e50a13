//! `--timeout`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::{records, search, support};

#[test]
fn a_silent_pipe_is_given_up_and_what_was_printed_stays() {
    let mut command = support::command(&["search", "--json", "--per", "line", "--timeout", "2", "hot"]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    pipe.write_all(b"pease porridge hot\n").unwrap();
    let lines: Vec<String> =
        BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap).collect();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), lines.len()), (Some(2), 1));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&lines[0]).unwrap()["line"], 1);
    assert!(String::from_utf8_lossy(&ended.stderr).contains("timeout of 2 s"));
}

#[test]
fn a_passed_timeout_is_one_error_and_a_distant_one_changes_nothing() {
    let run = search(&["--timeout", "1e-9", "--syntax", "plain", "hot"], "hot");
    assert_eq!((run.status, &run.stdout[..], run.stderr.lines().count()), (Some(2), "", 1));
    assert_eq!(records(&search(&["--json", "--timeout", "1e300", "hot"], "hot")).len(), 1);
    for bad in ["0", "nan", "soon"] {
        assert!(search(&["--timeout", bad, "hot"], "").stderr.contains("seconds above 0"), "{bad}");
    }
}
