use ccb_lattice::markup::Format::{Html, Json, Markdown, Xml};
use ccb_lattice::markup::{MarkupError, StructuredText};
use ccb_lattice::text::{MAX_REGION_NESTING, SearchError, Unit};

use super::{FILE, Per, searcher, try_search, witnesses};

#[test]
fn any_depth_is_read_without_the_stack() {
    let nest = |open: &str, close: &str| format!("{}\"pump\"{}", open.repeat(100_000), close.repeat(100_000));
    for (format, source, name) in [
        (Html, nest("<div>", "</span>"), "div"),
        (Xml, nest("<a>", "</a>"), "a"),
        (Markdown, nest(">", ""), "blockquote"),
        (Json, nest("{\"a\":", "}"), "a"),
    ] {
        assert_eq!(witnesses(&format!("containing(@{name}, pump)"), format, source), [[0, 0]]);
    }
}

#[test]
fn only_regions_of_the_query_are_limited_in_depth() {
    let search =
        |query, depth, per| try_search(&mut searcher(query), Html, "<div>a\n".repeat(depth), per, |_| ());
    assert!(search("@div", MAX_REGION_NESTING, FILE).is_ok());
    assert!(search("a", 4 * MAX_REGION_NESTING, FILE).is_ok());
    for per in [FILE, Per::Unit(Unit::Line)] {
        assert!(matches!(search("@div", MAX_REGION_NESTING + 2, per), Err(SearchError::NestedTooDeep)));
    }
}

#[test]
fn entities_that_multiply_or_refer_to_themselves_are_refused() {
    let tenfold = |level: usize| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10));
    let laughs = format!("<!ENTITY e0 '{}'>{}", "ha ".repeat(100), String::from_iter((1..10).map(tenfold)));
    for (declarations, element) in
        [(&*laughs, "<a>&e9;</a>"), (&laughs, "<a b='&e9;'/>"), ("<!ENTITY x '&x;'>", "<a>&x;</a>")]
    {
        let error =
            StructuredText::read(&Xml, &format!("<!DOCTYPE a [{declarations}]>\n{element}")).unwrap_err();
        assert!(matches!(error, MarkupError::EntityExpansion { line: 2, .. }), "{error}");
    }
}

#[test]
fn the_source_counts_against_the_memory_limit() {
    let outcome =
        try_search(&mut searcher("a").with_memory_limit(1000), Html, "<p>".repeat(400), FILE, |_| ());
    assert!(matches!(outcome, Err(SearchError::TextTooLong(1000))));
}
