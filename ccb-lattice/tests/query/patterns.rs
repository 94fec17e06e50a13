//! Sets of words, expanded in an index.

use ccb_lattice::search::{Engine, SearchError};

use crate::document::plan;
use crate::index::{Index, in_memory, matches, one_by_one};

#[test]
fn a_pattern_finds_what_the_join_of_its_words_does() {
    let texts = ["the harbor of one woman", "two women sing", "harbr wall", "habror hàrbor walking"]
        .map(String::from);
    let (memory, own) = (in_memory(&texts, 1), Index::new(&texts, 1));
    let cases = [
        ("wom?n", "woman | women"),
        ("\"wom?n *ing\"", "\"women sing\""),
        ("harbor~1", "harbor | harbr | habror | hàrbor"),
        ("fuzzy(\"harbor\", edits=1, prefix_length=2, transpositions=false)", "harbor | harbr"),
        ("near(0, /WAL.*/, h*)", "\"harbr wall\" | \"hàrbor walking\""),
        ("range(gt=\"of\", lte=\"the\")", "one | sing | the"),
    ];
    for (pattern, words) in cases {
        let want = one_by_one(&texts, 1, &plan(words));
        assert!(matches(&mut Engine::new(), &memory, &plan(pattern)).unwrap() == want, "{pattern}");
        assert!(matches(&mut Engine::new(), &own, &plan(pattern)).unwrap() == want, "{pattern}");
    }
    for bad in ["/(/".to_owned(), format!("{}~", "a".repeat(256))] {
        assert!(
            matches!(Engine::new().count(&memory, &plan(&bad)), Err(SearchError::Pattern { .. })),
            "{bad}"
        );
    }
}
