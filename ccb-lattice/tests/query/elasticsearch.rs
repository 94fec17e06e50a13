use ccb_lattice::query::{
    BuildError, IntervalsRule, MAX_BYTES, MAX_DEPTH, ParseErrorKind, Plan, PlanError, Query, Term,
};

use crate::document::search;

/// Single quotes stand for double ones.
fn parse(json: &str) -> IntervalsRule {
    IntervalsRule::parse(&json.replace('\'', "\"")).unwrap()
}

#[test]
fn each_rule_has_its_counterpart() {
    let list = "'intervals': [{'prefix': {'prefix': 'a'}}, {'wildcard': {'pattern': 'b?c'}}]";
    let cases = [
        ("{'match': {'query': 'a b', 'max_gaps': -1}}", "words('a b')"),
        (
            "{'match': {'query': 7, 'max_gaps': '2', 'ordered': 'true'}}",
            "words('7', ordered=true, max_gaps=2)",
        ),
        ("{'all_of': {LIST}}", "unordered(a*, b?c)"),
        ("{'all_of': {LIST, 'max_gaps': 0}}", "unordered_near(0, a*, b?c)"),
        ("{'all_of': {LIST, 'mode': 'unordered'}}", "unordered(a*, b?c)"),
        ("{'all_of': {LIST, 'mode': 'ORDERED', 'ordered': true}}", "a* < b?c"),
        ("{'all_of': {LIST, 'mode': 'unordered_no_overlap'}}", "disjoint(a*, b?c)"),
        ("{'all_of': {LIST, 'mode': 'unordered_no_overlap', 'max_gaps': 2}}", "near(2, a*, b?c)"),
        ("{'match': {'query': 'a b', 'mode': 'unordered_no_overlap'}}", "words('a b', overlap=false)"),
        ("{'match': {'query': 'a b', 'max_gaps': 1}}", "words('a b', max_gaps=1, overlap=true)"),
        ("{'prefix': {'prefix': 'c++'}}", "wildcard('c++*', keep_symbols=true)"),
        ("{'wildcard': {'pattern': 'a*', 'max_expansions': 5}}", "a*"),
        ("{'regexp': {'pattern': 'A@<', 'flags': 'EMPTY', 'case_insensitive': false}}", "/(?-i)A@</"),
        (
            "{'fuzzy': {'term': 'É-b', 'fuzziness': 'AUTO:2,9'}}",
            "fuzzy('É-b', one_edit_from=2, two_edits_from=9, keep_symbols=true)",
        ),
        ("{'all_of': {LIST, 'ordered': true}}", "a* < b?c"),
        ("{'all_of': {LIST, 'ordered': true, 'max_gaps': 0}}", "block(a*, b?c)"),
        ("{'all_of': {LIST, 'ordered': true, 'max_gaps': 3}}", "ordered_near(3, a*, b?c)"),
        ("{'all_of': {'intervals': [{'any_of': {LIST}}], 'max_gaps': 1}}", "any(a*, b?c)"),
        ("{'any_of': {LIST, 'rewrite': false}}", "a* OR b?c"),
        (
            "{'any_of': {LIST, 'filter': {'contained_by': {'prefix': {'prefix': ''}}}}}",
            "contained_in(any(a*, b?c), _)",
        ),
        ("{'wildcard': {'pattern': 'ca?'}}", "wildcard('ca?')"),
        ("{'fuzzy': {'term': 'harbor'}}", "harbor~"),
        ("{'fuzzy': {'term': 'harbor', 'fuzziness': 1}}", "harbor~1"),
        ("{'fuzzy': {'term': 'harbor', 'fuzziness': 'auto:6,7'}}", "harbor~1"),
        (
            "{'fuzzy': {'term': 'harbor', 'prefix_length': 2, 'transpositions': false}}",
            "fuzzy('harbor', prefix_length=2, transpositions=false)",
        ),
        ("{'range': {'lte': 'c', 'gt': 'a'}}", "range(gt='a', lte='c')"),
        (r"{'regexp': {'pattern': '^a+?\\d@$'}}", r"/\^a+{0,1}[0-9](?:.*)\$/"),
        (r"{'regexp': {'pattern': '[^a-c&&[-]\'a.\'\\<'}}", r"/[^a-c\&\&\[\-](?:a\.)</"),
    ];
    for (json, want) in cases {
        let query = parse(&json.replace("LIST", list)).query;
        assert_eq!(query, Query::parse(&want.replace('\'', "\"")).unwrap(), "{json}");
        assert_eq!(query.to_string().parse(), Ok(query));
    }
}

#[test]
fn what_stands_around_the_rule_is_returned() {
    let rule = parse(
        "\u{feff}{'query': {'intervals': {'query': {'boost': 1.5, '_name': 'n', \
         'match': {'query': 'a', 'use_field': 'query'}}}}}",
    );
    assert_eq!(
        (rule.field.as_deref(), rule.boost, rule.name.as_deref()),
        (Some("query"), Some(1.5), Some("n"))
    );
    let alone = parse("{'match': {'query': 'a'}}");
    assert_eq!((alone.field, alone.query), (None, rule.query));
}

#[test]
fn equal_operands_take_distinct_occurrences() {
    let run = |json, text| search(&parse(json).query.to_string(), text);
    assert_eq!(run("{'match': {'query': 'a b A'}}", "a b x a"), "{[0..3]}");
    let twice =
        "{'all_of': {'intervals': [{'match': {'query': 'A'}}, {'match': {'query': 'a', 'max_gaps': 1}}]}}";
    assert_eq!([run(twice, "a x"), run(twice, "a x a")], ["{}", "{[0..2]}"]);
}

#[test]
fn errors_name_the_key_and_its_place() {
    let cases = [
        (
            "{'all_of': {'intervals': [{'match': {'qeury': 'a'}}]}}",
            "'qeury'",
            "all_of.intervals[0].match.qeury: unknown key",
        ),
        ("{'term': {}}", "'term'", "match, prefix"),
        ("{'size': 3, 'query': {}}", "'size'", "size: unknown key"),
        ("{'match': {'query': 'a', 'filter': {'script': {}}}}", "'script'", "match.filter.script: scripts"),
        ("{'match': {'query': 'a', 'filter': {'after': {}, 'before': {}}}}", "'before'", "only one filter"),
        ("{'prefix': {'prefix': 'a', 'filter': {}}}", "'filter'", "unknown key"),
        ("{'match': {'query': 'a', 'analyzer': 'x'}}", "'analyzer'", "analyzer of the field"),
        ("{'match': {'query': 'a', 'use_field': 'x'}}", "'use_field'", "one field"),
        ("{'match': {'query': 'a', 'query': 'b'}}", "'query'", "twice"),
        ("{'match': {}}", "'match'", "`query` is missing"),
        ("{'match': {'query': null}}", "null", "a string"),
        ("{'match': {'query': 'a', 'max_gaps': -2}}", "-2", "from -1 up"),
        ("{'match': {'query': 'a', 'max_gaps': 1.5}}", "1.5", "whole number"),
        ("{'match': {'query': 'a', 'ordered': 1}}", "1", "true or false"),
        ("{'match': {'query': 'a'}, 'boost': -1}", "-1", "not negative"),
        ("{'any_of': {'intervals': []}}", "[]", "at least one"),
        ("{'fuzzy': {'term': 'a', 'fuzziness': 3}}", "3", "AUTO"),
        ("{'range': {'gt': 'a', 'gte': 'b'}}", "'gte'", "already"),
        ("{'match': {'query': 'a', 'mode': 'any'}}", "'any'", "unordered_no_overlap"),
        ("{'match': {'query': 'a', 'mode': 'ordered', 'ordered': false}}", "'mode'", "opposite"),
        ("{'regexp': {'pattern': 'a', 'flags': 'SOME'}}", "'SOME'", "ANYSTRING"),
        ("{'range': {}}", "{}", "gte"),
        ("{'regexp': {'pattern': 'a<1-5>'}}", "'pattern'", "numeric intervals"),
        ("{'intervals': {'a': {}, 'b': {}}}", "'b'", "only one field"),
        ("[]", "[]", "an object"),
        ("{\n'match': é}", "é", "JSON"),
        ("{'match': ", "", "JSON"),
    ];
    for (json, place, cause) in cases {
        let json = json.replace('\'', "\"");
        let error = IntervalsRule::parse(&json).unwrap_err();
        assert_eq!(json[error.span()], place.replace('\'', "\""), "{json}");
        assert!(error.to_string().contains(cause), "{json}: {error}");
    }
    let long = parse("{'match': {'query': 'a b c d e f g h i j k', 'max_gaps': 1}}");
    assert!(matches!(Plan::new(&long.query), Err(PlanError::TooManyWords(_))));
}

#[test]
fn the_limits_of_the_language_hold() {
    let cause = |json: String| IntervalsRule::parse(&json).err().map(|error| error.kind().clone());
    let (leaf, too_deep) = (r#"{"match":{"query":"a"}}"#, Some(ParseErrorKind::Build(BuildError::TooDeep)));
    for (open, close) in
        [(r#"{"all_of":{"intervals":["#, "]}}"), (r#"{"match":{"query":"a","filter":{"after":"#, "}}}")]
    {
        let nest = |levels| format!("{}{leaf}{}", open.repeat(levels), close.repeat(levels));
        assert_eq!(cause(nest(MAX_DEPTH)), None);
        assert_eq!(cause(nest(MAX_DEPTH + 1)), too_deep);
        assert_eq!(cause(nest(20_000)), too_deep);
    }
    assert_eq!(cause(leaf.to_owned() + &" ".repeat(MAX_BYTES)), Some(ParseErrorKind::TooLong));
}

#[cfg(feature = "patterns")]
fn finds(json: &str, text: &str) -> bool {
    let mut index = ccb_lattice::memory::MemoryIndex::new();
    index.add_text(text).unwrap();
    ccb_lattice::search::Engine::new().count(&index, &Plan::new(&parse(json).query).unwrap()).unwrap() == 1
}

#[cfg(feature = "patterns")]
#[test]
fn a_symbol_that_the_analyzer_drops_never_widens_a_pattern() {
    let text = "a cat is well known";
    for prefix in ["c++", "@", "@c", "c ", " ", "well-"] {
        assert!(!finds(&format!("{{'prefix': {{'prefix': '{prefix}'}}}}"), text), "{prefix}");
    }
    for pattern in ["c++*", "*@*", "a.*", "*-known", r"cat\\*", "?-cat", "c?t!"] {
        assert!(!finds(&format!("{{'wildcard': {{'pattern': '{pattern}'}}}}"), text), "{pattern}");
    }
    assert!(!finds("{'fuzzy': {'term': 'c++', 'fuzziness': 1}}", text));
    assert!(finds("{'fuzzy': {'term': 'c-at', 'fuzziness': 1}}", text));
    assert!(finds("{'prefix': {'prefix': 'well-kn'}}", text));
}

#[test]
fn every_form_of_auto_counts_the_word_that_is_searched_for() {
    // In lower case, İ is two characters.
    for (term, length) in [("İa", 3), ("out-s", 5), ("Abcdef", 6), ("ab", 2)] {
        for (fuzziness, one, two) in
            [("AUTO", 3, 6), ("AUTO:3,6", 3, 6), ("AUTO:3,5", 3, 5), ("AUTO:0,7", 0, 7)]
        {
            let rule = parse(&format!("{{'fuzzy': {{'term': '{term}', 'fuzziness': '{fuzziness}'}}}}"));
            let plan = Plan::new(&rule.query).unwrap();
            let [Term::Fuzzy { edits, .. }] = plan.terms() else { panic!("{plan:?}") };
            assert_eq!(*edits, u8::from(length >= one) + u8::from(length >= two), "{term} {fuzziness}");
        }
    }
}
