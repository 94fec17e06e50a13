//! Text that is no query.

use quickcheck::Gen;
use tantivy::collector::TopDocs;

use super::shelf;
use crate::random::{below, pick};

#[test]
fn it_keeps_what_parses_and_reads_the_rest_as_words() {
    let library = shelf();
    let cases: &[(&str, &str, &[&str])] = &[
        ("iron, steel; glass.", "iron steel glass", &[","]),
        ("cat — car", "cat car", &["—"]),
        ("cat 🐴", "cat", &["🐴"]),
        ("+jaguar -(car OR iron", "+jaguar -(car OR iron)", &["("]),
        ("OR jaguar AND AND cat NOT", "jaguar AND cat", &["OR", "AND", "NOT"]),
        ("\"iron rust", "iron rust", &["\""]),
        ("\"fast cat\"~2", "\"fast cat\"", &["~2"]),
        ("jaguar:cat", "jaguar cat", &["jaguar"]),
        ("year:jaguar", "jaguar", &["jaguar"]),
        ("jaguar(cat) title:", "jaguar cat title", &["jaguar(", "title:"]),
        ("near(jaguar cat)", "jaguar cat", &["near"]),
        ("cat < title:jaguar", "cat title:jaguar", &["<"]),
        ("@glass) rust^", "glass rust", &["@glass", ")", "^"]),
    ];
    for search_box in [library.search_box.clone(), library.search_box.clone().with_conjunction_by_default()] {
        for &(typed, meant, ignored) in cases {
            let query = search_box.parse_lenient(typed);
            assert_eq!(
                library.numbers(&query),
                library.numbers(&search_box.parse(meant).unwrap()),
                "{typed}"
            );
            assert_eq!(Vec::from_iter(query.ignored().iter().map(|part| &typed[part.span()])), ignored);
        }
    }
}

#[test]
fn text_past_a_limit_is_any_of_its_words() {
    let library = shelf();
    let many_words = format!("near({})", "x ".repeat(9000));
    let fillers = ["(", "x ", ", ", "{"].map(|filler| filler.repeat(2000));
    for filler in fillers.into_iter().chain([many_words, "/(/ ".repeat(100)]) {
        let typed = format!("{filler} cat AND glass");
        let query = library.search_box.parse_lenient(&typed);
        assert_eq!(library.numbers(&query), [1, 2, 3], "{filler}");
        assert_eq!(Vec::from_iter(query.ignored().iter().map(|part| part.span().len())), [typed.len()]);
    }
}

#[test]
fn any_text_can_be_searched_and_only_a_refused_one_has_ignored_parts() {
    let pieces = concat!(
        " | | | |rust|cat|the|é|🐴|2|(|(|)|)|,|\"|“|'|+|-|^|^2|:|<|>|=|->|*|?|~|~1|/|\\|@|_|[|]|{|}|&| TO | AND | OR |",
        "NOT |IN |title:|kind:|year:|added:|meta.stars:|meta:|atleast(|atleast(1,|near(2,|regex(|\u{feff}|\0"
    );
    let (library, g, pieces) =
        (shelf(), &mut Gen::from_size_and_seed(100, 2), Vec::from_iter(pieces.split('|')));
    for _ in 0..4000 {
        let typed = String::from_iter((0..below(g, 9)).map(|_| pick(g, &pieces)));
        let query = library.search_box.parse_lenient(&typed);
        let found = library.searcher.search(&query, &TopDocs::with_limit(2).order_by_score());
        assert!(found.is_ok(), "{typed:?}: {found:?}");
        assert!(query.ignored().iter().all(|part| typed.get(part.span()).is_some()), "{typed:?}");
        assert_eq!(library.search_box.parse(&typed).is_ok(), query.ignored().is_empty(), "{typed:?}");
    }
}
