use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::thread;

use serde_json::json;

use crate::support::{ccb, command, run};
use crate::{Folder, records, search};

const RHYME: &str = "Pease porridge hot! Pease porridge cold!
Pease porridge in the pot nine days old!
Some like it hot, some like it cold,
Some like it in the pot nine days old!
Pease porridge hot! Pease porridge cold!
";
const QUERY: &str = "pease AND porridge AND (hot OR cold)";

#[test]
fn the_rhyme_has_the_witnesses_score_and_snippets_of_the_paper() {
    let run = search(&["-C", "0", QUERY], RHYME);
    let wanted = "<stdin>  score 3.54, 13 witnesses
  1: [0..2]    Pease porridge hot!
  1: [3..5]    Pease porridge cold!
  5: [31..33]  Pease porridge hot!
";
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (Some(0), wanted, ""));
    assert_eq!(search(&["--count", QUERY], RHYME).stdout, "13\n");
}

#[test]
fn nothing_found_is_status_1() {
    for (option, printed) in [("--count", "0\n"), ("--json", ""), ("--top=1", "")] {
        let run = search(&[option, "gruel"], RHYME);
        assert_eq!((run.status, &*run.stdout, &*run.stderr), (Some(1), printed, ""));
    }
}

#[test]
fn json_places_a_snippet_in_the_file_and_its_highlights_in_both() {
    let run = search(&["--json", "--per", "paragraph", "-C", "1", "b < c"], "b\n\nx\né b, c d e\n");
    let highlights = json!([{"bytes": [8, 9], "in_text": [3, 4]}, {"bytes": [11, 12], "in_text": [6, 7]}]);
    let snippet = json!({"interval": [2, 3], "line": 4, "text": "é b, c d", "bytes": [8, 12], "highlights": highlights});
    let wanted =
        json!({"path": "<stdin>", "line": 3, "score": 0.5, "witnesses": [[2, 3]], "snippets": [snippet]});
    assert_eq!(records(&run), [wanted]);
}

#[test]
fn top_is_one_empty_witness() {
    let wanted = json!({"path": "<stdin>", "line": 1, "score": 0.0, "witnesses": [[]], "snippets": []});
    assert_eq!(records(&search(&["--json", "NOT a"], "b")), [wanted]);
    assert_eq!(search(&["--count", "NOT a"], "b").stdout, "1\n");
}

#[test]
fn documents_are_ranked_by_the_chosen_score_and_then_by_their_place() {
    let text = "a x x b x x a\na b\nb a\nx\na x x x b\n";
    let ranking = |score| search(&["--per", "line", "-k", "0", "--score", score, "a b"], text).stdout;
    let lines = |rows: [(u32, &str); 4]| {
        let count = |line| if line == 1 { "2 witnesses" } else { "1 witness" };
        rows.map(|(line, score)| format!("<stdin>:{line}  score {score}, {}\n", count(line))).concat()
    };
    assert_eq!(ranking("sum"), lines([(1, "0.50"), (2, "0.50"), (3, "0.50"), (5, "0.20")]));
    assert_eq!(ranking("cutoff"), lines([(1, "2.00"), (2, "1.00"), (3, "1.00"), (5, "1.00")]));
    assert_eq!(ranking("cutoff:3"), lines([(1, "1.50"), (2, "1.00"), (3, "1.00"), (5, "0.60")]));
    assert_eq!(ranking("saturating:2"), lines([(1, "0.20"), (2, "0.20"), (3, "0.20"), (5, "0.091")]));
}

#[test]
fn the_best_ten_are_listed_but_json_has_all_unless_top_is_given() {
    let text: String = (1..=12).map(|count| "a ".repeat(count) + "\n").collect();
    let listed = search(&["--per=line", "-k0", "a"], &text);
    assert_eq!(listed.stdout.lines().count(), 10);
    assert!(listed.stderr.contains("the best 10 of 12 documents"));
    let lines = |args: &[&str]| -> Vec<_> {
        records(&search(args, &text)).iter().map(|one| one["line"].clone()).collect()
    };
    assert_eq!(lines(&["--per=line", "--json", "a"]), (1..=12).collect::<Vec<_>>());
    assert_eq!(lines(&["--per=line", "--json", "--top=2", "a"]), [12, 11]);
}

#[test]
fn color_follows_the_option_and_then_the_environment() {
    let is_colored = |choice: &str, variables: &[&str]| {
        let mut command = command(&["search", "--color", choice, "a"]);
        run(command.envs(variables.iter().map(|name| (name, "1"))), "a").stdout.contains("\x1b[31ma\x1b[0m")
    };
    assert!(!is_colored("auto", &[]));
    assert!(is_colored("auto", &["CLICOLOR_FORCE"]));
    assert!(!is_colored("auto", &["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(is_colored("always", &["NO_COLOR"]));
    assert!(!is_colored("never", &["CLICOLOR_FORCE"]));
}

#[test]
fn color_never_holds_for_notes_too() {
    let mut command = command(&["search", "--color=never", "a"]);
    let stderr = run(command.env("CLICOLOR_FORCE", "1"), "a\0").stderr;
    assert!(stderr.starts_with("note: "), "{stderr:?}");
}

#[cfg(unix)]
#[test]
fn control_characters_in_a_file_or_its_name_are_spelled_out() {
    let text = "a \x1b[2J\x07\x08\x7f\u{9b}\u{202e}\r b";
    let folder = Folder::with([("\x1b[1m\n.txt", text), ("\x1b\n.bin", "\0")]);
    for format in ["--top=1", "--json"] {
        let run = folder.search(&[format, "a b", ".", "missing\x1b\n"]);
        assert_eq!(run.stderr.lines().count(), 2, "{run:?}");
        let printed = run.stdout + &run.stderr;
        assert!(printed.chars().all(|c| matches!(c, ' '..='~' | '\n')), "{printed:?}");
    }
    assert!(folder.search(&["a b", "."]).stdout.contains(r"a \u{1b}[2J\u{7}"));
    assert_eq!(records(&folder.search(&["--json", "a b", "."]))[0]["snippets"][0]["text"], text);
}

#[test]
fn a_closed_pipe_ends_even_an_endless_search_quietly() {
    let mut command = command(&["search", "--json", "--per=line", "a"]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let writer = thread::spawn(move || while stdin.write_all("a\n".repeat(4096).as_bytes()).is_ok() {});
    assert!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap().starts_with('{'));
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
    writer.join().unwrap();
}

#[test]
fn a_hidden_alternative_gets_a_note_whose_advice_works() {
    let text = "buy olive oil today";
    let run = search(&["block(buy, join(olive, \"olive oil\"), today)"], text);
    assert_eq!(run.status, Some(1));
    let (_, advice) = run.stderr.split_once("write ").unwrap();
    let run = search(&["--count", advice], text);
    assert_eq!((&*run.stdout, &*run.stderr), ("1\n", ""));
}

#[test]
fn the_syntax_of_other_engines_gets_a_note() {
    for (query, note) in [
        ("hot NEAR cold", "note: NEAR is searched for as text"),
        ("hot NEAR/3 cold", "note: NEAR/3 is searched for as text"),
        ("!hot", "note: the `!` of !hot is ignored"),
        ("\"pease porridge\" or gruel", "note: or was searched for as a word; the operator is OR"),
    ] {
        assert!(search(&[query], RHYME).stderr.starts_with(note), "{query}");
    }
    for query in ["\"hot NEAR cold\"", "\"hot and cold\"", "near(3, hot, gruel)", "and", "hot near cold"] {
        assert_eq!(search(&[query], RHYME).stderr, "", "{query}");
    }
    assert_eq!(search(&["hot and cold"], "hot and cold").stderr, "");
}

#[test]
fn the_examples_in_the_help_fit_a_narrow_terminal() {
    assert!(include_str!("../../src/search/examples.txt").lines().all(|line| line.len() < 80));
}

#[test]
fn every_query_in_the_help_runs() {
    let help = search(&["--help"], "").stdout;
    let (_, table) = help.split_once("Queries:\n").unwrap();
    let rows = table.lines().take_while(|line| !line.is_empty());
    let queries: Vec<_> =
        rows.filter_map(|row| row[2..].split("  ").next()).filter(|query| !query.is_empty()).collect();
    assert!(queries.len() > 10);
    for query in queries {
        let run = search(&[query], RHYME);
        assert!(matches!(run.status, Some(0 | 1)) && run.stderr.is_empty(), "{query}: {run:?}");
    }
}

#[test]
fn each_shell_has_completions() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(ccb(&["completions", shell], "").stdout.contains("max-memory"), "{shell}");
    }
}

#[test]
fn a_rule_of_elasticsearch_needs_its_flag_and_gets_no_advice_on_syntax() {
    let rule = r#"{"intervals": {"body": {"match": {"query": "pease or hot!", "max_gaps": 0}}}}"#;
    for (text, count) in [("hot or pease", "1\n"), ("pease porridge hot", "0\n")] {
        let run = search(&["-c", "--syntax=elasticsearch", rule], text);
        assert_eq!((&*run.stdout, &*run.stderr), (count, ""));
    }
    assert!(search(&[rule], "").stderr.contains("needs --syntax elasticsearch"));
    let boosted = r#"{"intervals": {"body": {"match": {"query": "a"}, "boost": 2}}}"#;
    assert!(search(&["--syntax=elasticsearch", boosted], "a").stderr.starts_with("note: boost is ignored"));
}
