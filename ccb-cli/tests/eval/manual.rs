//! The calculator's page shows what `ccb` prints.

use std::fs;

use crate::support::ccb;

/// The arguments of a command line that quotes with `'` alone.
fn arguments(line: &str) -> Vec<&str> {
    let split = |(index, part)| match index % 2 {
        0 => str::split_whitespace(part).collect(),
        _ => vec![part],
    };
    line.split('\'').enumerate().flat_map(split).collect()
}

#[test]
fn every_example_shows_the_real_output() {
    let page = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/calculator.md")).unwrap();
    let sessions = page.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let examples: Vec<&str> = sessions.flat_map(|session| session.split("$ ccb ").skip(1)).collect();
    assert!(!examples.is_empty());
    for (line, shown) in examples.iter().map(|example| example.split_once('\n').unwrap()) {
        let run = ccb(&arguments(line), "");
        assert_eq!(run.stdout + &run.stderr, shown, "ccb {line}");
    }
}
