use crate::{Folder, search};

#[track_caller]
fn assert_refused(args: &[&str], cause: &str) {
    let run = search(args, "a");
    assert_eq!((run.status, &*run.stdout), (Some(2), ""));
    assert!(run.stderr.contains(cause), "{}", run.stderr);
}

#[test]
fn a_malformed_query_is_shown_with_its_place_marked() {
    let run = search(&["hot AND ) cold"], "");
    let lines: Vec<_> = run.stderr.lines().collect();
    assert_eq!((run.status, lines.len()), (Some(2), 3));
    assert_eq!(lines[1].find(')'), lines[2].find('^'));
}

#[test]
fn a_bad_query_or_option_is_named() {
    assert_refused(&["@chapter"], "no region @chapter");
    assert_refused(&["/[a/"], "unclosed character class");
    assert_refused(&["--score=best", "a"], "the forms are");
    assert_refused(&["--score=cutoff:0", "a"], "1 or more");
    assert_refused(&["--score=saturating:nan", "a"], "greater than 0");
    assert_refused(&["--encoding=klingon", "a"], "unknown encoding");
    assert_refused(&["--context=10001", "a"], "10000");
    assert_refused(&["--glob=[", "a"], "glob");
    assert_refused(&["--count", "--json", "a"], "cannot be used with");
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let run = Folder::with([("one", "a"), ("two", "a")]).search(&["--count", "a", "one", "missing", "two"]);
    assert_eq!((run.status, &*run.stdout), (Some(2), "2\n"));
    assert!(run.stderr.starts_with("error: missing: ") && run.stderr.contains("os error 2"), "{run:?}");
}

#[test]
fn nesting_works_up_to_its_limit() {
    let nested = |depth| format!("{}a{}", "extend(0, 1, ".repeat(depth), ")".repeat(depth));
    assert!(search(&[&nested(256)], "a b").stdout.contains("[0..1]  a b"));
    assert_refused(&[&nested(257)], "256");
    assert_refused(&[&"(".repeat(30_000)], "256");
}

#[test]
fn queries_past_the_other_limits_are_refused() {
    assert_refused(
        &[&format!("disjoint(a{})", ", a".repeat(ccb_lattice::MAX_DISJOINT_OPERANDS))],
        "disjoint",
    );
    assert_refused(&[&format!("/{}/", "a".repeat(20_000))], "limit of 16384 bytes");
    assert_refused(&["/((1{1000}){1000}){1000}/"], "limit of 10 MiB");
}

#[test]
fn a_document_past_the_memory_limit_gets_advice_that_works() {
    let text = format!("a{}\n", " ".repeat(1000)).repeat(1100);
    let run = search(&["--max-memory=1", "a"], &text);
    assert_eq!(run.status, Some(2));
    assert!(
        run.stderr.contains("limit of 1 MiB; use --per paragraph, --per line or --snippets 0"),
        "{run:?}"
    );
    for option in ["--per=line", "--snippets=0"] {
        assert_eq!(search(&["--max-memory=1", option, "a"], &text).status, Some(0));
    }
}
