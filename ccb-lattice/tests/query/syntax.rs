use ccb_lattice::query::{
    BuildError, MAX_BYTES, MAX_DEPTH, MAX_NODES, ParseErrorKind, Plan, Query, SimpleAnalyzer,
};
use quickcheck::{Arbitrary, Gen};

use crate::random::{below, check, pick};

#[test]
fn infix_forms_bind_as_documented() {
    let cases = [
        ("a b & c AND d", "meet(a, b, c, d)"),
        ("a | b c OR d", "join(a, meet(b, c), d)"),
        ("NOT a < b c", "meet(ordered(NOT a, b), c)"),
        ("a b - c d | e", "join(not_containing(meet(a, b), meet(c, d)), e)"),
        ("a - b - c", "not_containing(not_containing(a, b), c)"),
        ("a->b -> c | d", "implies(a, implies(b, join(c, d)))"),
        ("a<b<c", "ordered(a, b, c)"),
        ("NOT(a) OR(b)", "join(NOT a, b)"),
        ("join (a) and 4", "meet(join, a, and, 4)"),
        ("well-known “a  _ b” \"AND\"", "meet(well-known, \"a _ b\", \"AND\")"),
        ("tea* \"green te\"* /colou?r/ @line _", "meet(tea*, \"green te\"*, /colou?r/, @line, _)"),
        ("block(a, gap(1, 2), gap(0, 1), 4)", "block(a, gap(1, 3), 4)"),
        ("near(4, 4, { [5], [0..2] })", "near(4, 4, {[0..2],[5]})"),
    ];
    for (source, want) in cases {
        assert_eq!(Query::parse(source).unwrap().to_string(), want);
    }
}

#[test]
fn errors_name_the_cause_and_the_place() {
    let cases = [
        ("", "", "expected an operand"),
        ("a AND OR b", "OR", "expected an operand"),
        ("a (b", "(", "never closed"),
        ("join(a, b", "(", "never closed"),
        ("a \"b", "\"", "never closed"),
        ("/a\\/", "/", "never closed"),
        ("{[1]", "{", "never closed"),
        ("a)", ")", "unexpected `)`"),
        ("(a, b)", ",", "unexpected `,`"),
        ("a > b", ">", "unexpected `>`"),
        ("[0..2]", "[", "unexpected `[`"),
        ("a -b", "-", "with spaces"),
        ("a * b", "*", "part of a word"),
        ("harbor~3", "~3", "up to 2"),
        ("harb*r~1", "~1", "both a wildcard"),
        ("range(a, b)", "range(", "gte="),
        ("@", "@", "needs a name"),
        ("max_width(3, a)", "max_width(", "did you mean `maxwidth`"),
        ("frob(a)", "frob(", "put a space"),
        ("near(a, b)", "a", "whole number"),
        ("near(-1, a, b)", "-", "whole number"),
        ("windows(18446744073709551616)", "18446744073709551616", "whole number"),
        ("near(1 a, b)", "a", "comma"),
        ("near(1, a)", "near", "near(k, A, B)"),
        ("near(1,a,a,a,a,a,a,a,a,a,a,a)", "near(", "at most 10"),
        ("orderednear(1, a, b)", "orderednear(", "`ordered_near`"),
        ("join()", "join", "join(A, B, ...)"),
        ("block(gap(0, 1), a)", "gap(", "between two operands"),
        ("block(a, gap(0, 1))", ")", "between two operands"),
        ("block(a, gap(2, 1), b)", "gap(2, 1)", "at least 2 and at most 1"),
        ("rank(a)", "rank(", "no antichain"),
        ("from_critical(a)", "a", "critical intervals"),
        ("disjoint(a,a,a,a,a,a,a,a,a,a,a)", "disjoint(", "at most 10"),
    ];
    for (source, place, cause) in cases {
        let error = Query::parse(source).unwrap_err();
        assert_eq!(&source[error.span()], place, "{source}");
        assert!(error.to_string().contains(cause), "{source}: {error}");
    }
}

#[test]
fn a_rendered_error_is_short_and_safe_for_a_terminal() {
    let source = format!("{}\u{1b}x 日本 ) {}", "a ".repeat(40), "b ".repeat(40));
    let rendered = Query::parse(&source).unwrap_err().render(&source);
    let (before, after) = ("a ".repeat(15), "b ".repeat(17));
    assert_eq!(
        rendered,
        format!("unexpected `)`\n  ...{before}\u{fffd}x 日本 ) {after}...\n{}^", " ".repeat(43))
    );
}

#[test]
fn limits_are_exact() {
    let cause = |source: String| Query::parse(&source).err().map(|error| error.kind().clone());
    let too_deep = Some(ParseErrorKind::Build(BuildError::TooDeep));
    for (open, close) in [("(", ")"), ("join(", ")"), ("NOT ", ""), ("", " - b"), ("b -> ", "")] {
        let nest = |levels| format!("{}a{}", open.repeat(levels), close.repeat(levels));
        assert_eq!(cause(nest(MAX_DEPTH)), None, "{open}");
        assert_eq!(cause(nest(MAX_DEPTH + 1)), too_deep, "{open}");
        assert_eq!(cause(nest(50_000)), too_deep, "{open}");
    }
    assert_eq!(cause("a ".repeat(MAX_NODES - 1)), None);
    assert_eq!(cause("a ".repeat(MAX_NODES)), Some(ParseErrorKind::Build(BuildError::TooManyNodes)));
    assert_eq!(cause("a".repeat(MAX_BYTES)), None);
    assert_eq!(cause("a".repeat(MAX_BYTES + 1)), Some(ParseErrorKind::TooLong));
}

#[test]
fn building_has_the_same_limits() {
    assert_eq!(
        (0..=MAX_DEPTH).try_fold(Query::phrase("a"), |query, _| query.max_width(3)),
        Err(BuildError::TooDeep)
    );
    assert_eq!(Query::join([]), Err(BuildError::NoOperands));
    assert_eq!(Query::region("two words"), Err(BuildError::BadRegionName));
    assert_eq!(
        Query::block([Query::phrase("a OR \"b"), Query::regex("a/b")]).unwrap().to_string(),
        "block(\"a OR b\", /a\\/b/)"
    );
}

#[derive(Clone, Debug)]
struct Soup(String);

impl Arbitrary for Soup {
    fn arbitrary(g: &mut Gen) -> Self {
        let bits = [
            "a", "é", "1", " ", " ", "(", ")", ",", "\"", "/", "\\", "*", "_", "@", "-", ">", "<", "|",
            "NOT", "block(", "{}", "{[1]", "?", "~", "\"", "a",
        ];
        Self((0..below(g, 9)).map(|_| pick(g, &bits)).collect())
    }
}

#[test]
fn whatever_parses_prints_back() {
    fn property(Soup(source): Soup) {
        match Query::parse(&source) {
            Ok(query) => {
                assert_eq!(Query::parse(&query.to_string()), Ok(query.clone()));
                drop(Plan::new(&query));
                let notes = Query::notes(&source, &SimpleAnalyzer).unwrap();
                assert!(notes.iter().all(|note| source.get(note.span()).is_some()));
            }
            Err(error) => assert_eq!(error.render(&source).lines().count(), 3),
        }
    }
    check(20_000, property as fn(_));
}

#[test]
fn whatever_is_built_prints_back() {
    fn property(Soup(text): Soup) {
        let fuzzy = |edits| Query::fuzzy(&text, edits).unwrap();
        let leaves = [Query::phrase, Query::prefix, Query::regex, Query::wildcard].map(|build| build(&text));
        for leaf in leaves.into_iter().chain([fuzzy(None), fuzzy(Some(1)), Query::range(text.as_str()..)]) {
            let query = Query::meet([leaf.clone(), leaf]).unwrap();
            assert_eq!(Query::parse(&query.to_string()), Ok(query));
        }
    }
    check(10_000, property as fn(_));
}
