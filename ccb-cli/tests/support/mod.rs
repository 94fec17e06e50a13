//! Runs the `ccb` binary. Include it with `#[path = "../support/mod.rs"] mod support;`.
#![allow(dead_code, reason = "each test binary uses its own part")]

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, thread};

use regex_automata::meta::Regex;
use serde_json::{Value, json};

/// What one run left behind.
#[derive(Debug)]
pub(crate) struct Run {
    /// `None` if a signal ended it.
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

/// The binary, with nothing in the environment that changes its colors.
pub(crate) fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ccb"));
    command.args(args).env_remove("NO_COLOR").env_remove("CLICOLOR").env_remove("CLICOLOR_FORCE");
    command
}

/// Runs `command` to its end with `input` on standard input.
pub(crate) fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = thread::scope(|scope| {
        // A command may end without reading its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).expect("ccb writes UTF-8");
    Run { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// Runs `ccb ARGS` with `input` on standard input.
pub(crate) fn ccb(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    run(&mut command(args), input)
}

/// Holds the binary to every case of `tests/vectors/NAME.jsonl`. A case is one of:
///
/// - `{"text", "query", "want"}`: `ccb search --json QUERY` on the text finds those witnesses. `true` stands for
///   any, and `"refused"` for status 2. It may have `"flags"`, `"hex"` in place of the text, and `"says"`, a regex
///   for standard error;
/// - `{"over", "eval", "want"}`: `ccb eval --over=OVER EVAL` prints that line;
/// - `{"args", "want"}`: `ccb ARGS...` prints that line first.
pub(crate) fn check_vectors(name: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/vectors/{name}.jsonl"));
    let cases = fs::read_to_string(path).unwrap();
    assert!(!cases.is_empty(), "{name} has no cases");
    let failures: Vec<String> = cases
        .lines()
        .filter_map(|line| {
            let case: Value = serde_json::from_str(line).unwrap();
            let got = answer(&case);
            (got != case["want"]).then(|| format!("{line}\n  got {got}"))
        })
        .collect();
    let shown = failures[..failures.len().min(5)].join("\n");
    assert!(failures.is_empty(), "{} cases of {name} differ, such as:\n{shown}", failures.len());
}

fn answer(case: &Value) -> Value {
    let field = |name: &str| case[name].as_str().unwrap();
    let searches = case.get("query").is_some();
    let run = if searches {
        let flags = case["flags"].as_array().into_iter().flatten().map(|flag| flag.as_str().unwrap());
        let args: Vec<&str> =
            ["search", "--json"].into_iter().chain(flags).chain(["--", field("query")]).collect();
        ccb(&args, case["hex"].as_str().map_or_else(|| field("text").into(), unhex))
    } else if let Some(args) = case["args"].as_array() {
        ccb(&args.iter().map(|arg| arg.as_str().unwrap()).collect::<Vec<_>>(), "")
    } else {
        ccb(&["eval", &format!("--over={}", field("over")), field("eval")], "")
    };
    match (run.status, run.stdout.lines().next()) {
        _ if case["says"].as_str().is_some_and(|says| !Regex::new(says).unwrap().is_match(&run.stderr)) => {
            json!(run.stderr)
        }
        (Some(2), None) if case["want"] == "refused" => json!("refused"),
        (Some(0), Some(_)) if case["want"] == true => json!(true),
        (Some(1), None) if searches => json!([]),
        (Some(0), Some(line)) if searches => serde_json::from_str::<Value>(line).unwrap()["witnesses"].take(),
        (Some(0), Some(line)) => json!(line),
        _ => json!(format!("{run:?}")),
    }
}

fn unhex(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}
