//! The manual shows what `ccb` prints.

mod support;

use std::fs;
use std::path::Path;

use support::{command, run};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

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
    for name in [
        "README.md",
        "ccb-cli/README.md",
        "docs/calculator.md",
        "docs/search.md",
        "ccb-lattice/docs/markup.md",
        "ccb-lattice/docs/passages.md",
    ] {
        let page = fs::read_to_string(Path::new(ROOT).join(name)).unwrap();
        let blocks = page.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
        let examples: Vec<&str> = blocks.flat_map(|block| block.split("$ ccb ").skip(1)).collect();
        assert!(!examples.is_empty(), "{name}");
        for (line, shown) in examples.iter().map(|example| example.split_once('\n').unwrap()) {
            let run = run(command(&arguments(line)).current_dir(ROOT), "");
            assert_eq!(run.stdout + &run.stderr, shown, "ccb {line} in {name}");
        }
    }
}

#[test]
fn every_recipe_finds_something_in_the_rhyme() {
    let page = fs::read_to_string(Path::new(ROOT).join("ccb-lattice/docs/language.md")).unwrap();
    let recipes = page.split("\n## ").find(|section| section.starts_with("Recipes")).unwrap();
    for query in recipes.split('`').skip(1).step_by(2) {
        let input = if query.contains("@w[") { &["--markup", "xml"][..] } else { &["samples/rhyme.txt"] };
        let tagged = "<w pos='ADJ'>hot</w> <w pos='NOUN'>porridge</w>";
        let run = run(command(&[&["search", query], input].concat()).current_dir(ROOT), tagged);
        assert_eq!(run.status, Some(0), "{query}: {}", run.stderr);
    }
}
