//! `ccb search`, as a user runs it.

mod errors;
mod files;
mod folders;
mod grep;
mod habits;
mod markup;
mod output;
mod passages;
mod relevance;
#[path = "../support/mod.rs"]
mod support;
mod timeout;

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Run, check_vectors};

/// Runs `ccb search ARGS` with `input` on standard input.
fn search(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    support::ccb(&[&["search"], args].concat(), input)
}

fn records(run: &Run) -> Vec<Value> {
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// A temporary folder to search in.
struct Folder(TempDir);

impl Folder {
    fn with<'a>(files: impl IntoIterator<Item = (&'a str, impl AsRef<[u8]>)>) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, bytes) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        Self(folder)
    }

    fn search(&self, args: &[&str]) -> Run {
        let mut command = support::command(&[&["search"], args].concat());
        // The home folder too, so that no global ignore file counts.
        command.current_dir(&self.0).env("HOME", self.0.path()).env_remove("XDG_CONFIG_HOME");
        support::run(&mut command, "")
    }

    /// The paths of the matching documents, as `--json` gives them.
    fn matches(&self, args: &[&str]) -> Vec<String> {
        let run = self.search(&[&["--json"], args].concat());
        records(&run).iter().map(|record| record["path"].as_str().unwrap().replace('\\', "/")).collect()
    }
}

#[test]
fn rhyme_vectors() {
    check_vectors("rhyme");
}

#[test]
fn search_vectors() {
    check_vectors("search");
}

#[test]
fn proximity_vectors() {
    check_vectors("proximity");
}

#[test]
fn pitfall_vectors() {
    check_vectors("pitfalls");
}

#[test]
fn writing_vectors() {
    check_vectors("writing");
}

#[test]
fn alternative_vectors() {
    check_vectors("alternatives");
}

#[test]
fn spelling_vectors() {
    check_vectors("spelling");
}

#[test]
fn typed_vectors() {
    check_vectors("typed");
}

#[test]
fn markup_vectors() {
    check_vectors("markup");
}

#[test]
fn page_vectors() {
    check_vectors("pages");
}

#[test]
fn elasticsearch_vectors() {
    check_vectors("elasticsearch");
}

#[test]
fn overlap_vectors() {
    check_vectors("overlap");
}

#[test]
fn repetition_vectors() {
    check_vectors("repetition");
}

#[test]
fn habit_vectors() {
    check_vectors("habits");
}
