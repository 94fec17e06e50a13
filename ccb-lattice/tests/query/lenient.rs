//! Whatever is typed into a search box is a query.

use ccb_lattice::query::{LenientQuery, MAX_BYTES, Plan, Query, SimpleAnalyzer};
use quickcheck::Gen;

use crate::random::{below, pick};

fn lenient(source: &str) -> LenientQuery {
    Query::parse_lenient(source, &SimpleAnalyzer, |region| region == "title")
}

#[test]
fn what_parses_is_kept_and_the_rest_is_words() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("near(2, a, b) @title", "near(2, a, b) @title", &[]),
        ("iron, steel; glass.", "iron steel; glass.", &[","]),
        ("horse — cart", "horse cart", &["—"]),
        ("horse 🐴🐴 ...", "horse", &["🐴🐴", "..."]),
        ("a OR \"b c", "a OR b c", &["\""]),
        ("(a OR b) c) (d", "(a OR b) c d", &[")", "("]),
        ("near(2, a, b", "near(2, a, b)", &["("]),
        ("OR a AND OR b NOT", "a b", &["OR", "OR", "NOT"]),
        ("a () join(b, ) && c", "a join(b) c", &["()", ",", "&"]),
        ("file(s OR t) f(x, y) é,", "file (s OR t) f (x y) é", &["file(", "f(", ",", ","]),
        ("near(a, b) OR c", "(a b) OR c", &["near", ","]),
        ("\"a b\"~2 c~7 -d", "\"a b\" c d", &["~2", "~7", "-"]),
        ("@home @ \"?!\" /a(/", "home a", &["@home", "@", "\"?!\"", "/a(/"]),
        ("{a b} [c]", "a b c", &["{a b}", "[", "]"]),
        ("OR", "plain(\"OR\")", &["OR"]),
        ("", "plain(\"\")", &[]),
    ];
    for &(source, want, ignored) in cases {
        let read = lenient(source);
        assert_eq!(read.query, Query::parse(want).unwrap(), "{source}");
        assert_eq!(Vec::from_iter(read.ignored.iter().map(|it| &source[it.span()])), ignored, "{source}");
    }
}

#[test]
fn any_text_plans_and_keeps_its_words() {
    let g = &mut Gen::from_size_and_seed(100, 4);
    let pieces = [
        " kept ",
        " kept ",
        "a",
        "é",
        "1",
        " ",
        " ",
        "(",
        ")",
        ",",
        "\"",
        "“",
        "/",
        "\\",
        "*",
        "_",
        "@",
        "-",
        ">",
        "<",
        "|",
        " NOT ",
        " OR ",
        "block(",
        "near(",
        "gap(",
        "capture(",
        "repeat(2,1,",
        "rank(",
        "fuzzy(",
        "{",
        "}",
        "[",
        "]",
        "?",
        "~",
        "🐴",
        "=",
    ];
    for _ in 0..4000 {
        let source: String = (0..below(g, 10)).map(|_| pick(g, &pieces)).collect();
        let read = lenient(&source);
        let plan = Plan::new(&read.query).unwrap_or_else(|error| panic!("{source}: {error}"));
        assert!(plan.term_ids().all(|term| plan.word_matcher(term).is_ok()), "{source}");
        assert!(read.ignored.iter().all(|it| source.get(it.span()).is_some()), "{source}");
        assert!(read.ignored.len() <= source.len() + 1, "{source}: {:?}", read.ignored);
        assert_eq!(read.query.to_string().contains("kept"), source.contains("kept"), "{source}");
        if read.ignored.is_empty() && !source.trim().is_empty() {
            assert_eq!(Query::parse(&source), Ok(read.query));
        }
    }
}

#[test]
fn text_past_a_limit_is_plain() {
    for source in ["(".repeat(300) + "a", "a".repeat(MAX_BYTES + 1), ", ".repeat(20_000) + "a"] {
        let read = lenient(&source);
        assert!(
            read.query == Query::plain(&source)
                && read.ignored.iter().any(|it| it.span() == (0..source.len()))
        );
    }
}
