//! `ccb lattice`, run as a user runs it.

#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use support::{ccb, check_vectors, command};

fn lattice(question: &str, positions: &str) -> String {
    let run = ccb(&["lattice", question, positions], "");
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
    run.stdout
}

#[test]
fn vectors() {
    check_vectors("lattice");
}

#[test]
fn width_says_that_the_lattice_is_sperner() {
    let output = lattice("width", "4");
    assert_eq!(output, "7\nE_4 is Sperner: a checked cover has one chain for each element of rank 6\n");
}

#[test]
fn list_prints_each_element_once() {
    assert_eq!(lattice("list", "0"), "{}\n{[]}\n");
    assert_eq!(lattice("list", "2"), "{}\n{[0]}\n{[0],[1]}\n{[0..1]}\n{[1]}\n{[]}\n");
    let output = lattice("list", "6");
    assert_eq!((output.lines().count(), output.lines().collect::<BTreeSet<_>>().len()), (430, 430));
}

#[test]
fn list_ends_quietly_on_a_closed_pipe() {
    let mut child =
        command(&["lattice", "list", "18"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((first.as_str(), output.status.code(), output.stderr.len()), ("{}", Some(0), 0));
}

#[test]
fn hasse_draws_the_covers_of_e2() {
    let output = lattice("hasse", "2");
    let edges: BTreeSet<String> = output
        .lines()
        .filter(|line| line.contains("->"))
        .map(|line| line.replace([' ', '"', ';'], ""))
        .collect();
    let covers = [
        "{}->{[0..1]}",
        "{[0..1]}->{[0]}",
        "{[0..1]}->{[1]}",
        "{[0]}->{[0],[1]}",
        "{[1]}->{[0],[1]}",
        "{[0],[1]}->{[]}",
    ];
    assert_eq!(edges, covers.map(String::from).into());
}

#[test]
fn hasse_aligns_levels_and_marks_meet_irreducibles() {
    let output = lattice("hasse", "4");
    let rows = output.split("{ rank=same;\n").skip(1);
    let sizes: Vec<usize> =
        rows.map(|row| row.lines().take_while(|line| line.trim() != "}").count()).collect();
    assert_eq!(sizes, [1, 1, 2, 3, 5, 5, 7, 7, 6, 4, 1, 1]);
    // There is one for each of the ten intervals and the empty one, and each has a single upper cover.
    let marked: Vec<&str> =
        output.lines().filter_map(|line| line.trim().strip_suffix(" [peripheries=2];")).collect();
    assert_eq!(marked.len(), 11);
    assert!(marked.iter().all(|node| output.matches(&format!("{node} ->")).count() == 1));
}

#[test]
fn sizes_past_a_limit_are_refused_by_naming_it() {
    for (question, limit) in [("count", 68), ("levels", 68), ("list", 18), ("width", 21), ("hasse", 10)] {
        for positions in [limit + 1, u64::MAX] {
            let run = ccb(&["lattice", question, &positions.to_string()], "");
            assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""));
            assert!(run.stderr.contains(&format!("the limit is N = {limit}")), "{run:?}");
        }
    }
}

#[test]
fn a_size_must_be_a_natural_number() {
    for positions in ["-1", "four", "1.5", "", "99999999999999999999"] {
        let run = ccb(&["lattice", "count", positions], "");
        assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""));
        assert!(run.stderr.contains("invalid value"), "{run:?}");
    }
}
