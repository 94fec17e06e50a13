//! What `Search` does beyond matching: faults, limits, analysis and snippets.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ccb_lattice::Interval;
use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Limits, Query, RunError};
use ccb_lattice::search::{Cached, Search, SearchError};

use crate::blocks::{Blocks, List};
use crate::index::Index;

type Outcome<T> = Result<T, SearchError<Infallible>>;

fn blocks(texts: &[String], block: usize) -> Blocks {
    Blocks::new(&Index::new(texts, 1), block, false)
}

/// The errors of reading every witness, and of ranking.
fn errors(index: &Blocks, query: &str) -> [Outcome<()>; 2] {
    let mut search = Search::new(index, query).unwrap();
    [
        search.matches().and_then(|matches| matches.for_each_witness(|_, _| {})),
        search.top(usize::MAX).map(drop),
    ]
}

#[test]
fn a_faulty_index_gives_an_error() {
    type Fault = (fn(&mut List), fn(&SearchError<Infallible>) -> bool);
    let faults: [Fault; 7] = [
        (|list| list.documents.swap(2, 3), |error| matches!(error, SearchError::OutOfOrder(_))),
        (|list| list.documents.reverse(), |error| matches!(error, SearchError::OutOfOrder(_))),
        (|list| list.documents[3] = 2, |error| *error == SearchError::OutOfOrder(2)),
        (
            |list| *list.documents.last_mut().unwrap() = 5000,
            |error| *error == SearchError::UnknownDocument(5000),
        ),
        (|list| list.positions.swap(4, 5), |error| matches!(error, SearchError::InvalidBlock(_))),
        (|list| list.offsets.swap(2, 3), |error| matches!(error, SearchError::InvalidBlock(_))),
        (
            |list| list.regions = vec![Interval::point(0); 2000],
            |error| matches!(error, SearchError::InvalidBlock(_)),
        ),
    ];
    for (count, block) in [(6, 128), (100, 128), (1000, 128), (1000, usize::MAX)] {
        for (number, (spoil, is_expected)) in faults.iter().enumerate() {
            let mut index = blocks(&vec!["a b a".to_owned(); count], block);
            spoil(index.words.get_mut("a").unwrap());
            for query in ["a", "a < b", "a* OR b"] {
                let [matching, ranking] = errors(&index, query);
                assert!(
                    matching.as_ref().is_err_and(is_expected),
                    "fault {number}, {count} {query}: {matching:?}"
                );
                assert!(ranking.is_err(), "fault {number}, {count} {query}");
            }
            assert!(Cached::new(&index, 1 << 20).is_err(), "fault {number}");
        }
    }
}

#[test]
fn a_search_ends_with_the_limit_that_it_passes() {
    let texts: Vec<_> = (0..300).map(|number| format!("w{number} {}", "a b ".repeat(number))).collect();
    let index = blocks(&texts, 128);
    let count = |query, limits| Search::new(&index, query)?.with_limits(limits).count();
    let none = Limits::default;
    assert_eq!(count("a < b", none().with_timeout(Duration::ZERO)), Err(RunError::Deadline.into()));
    assert_eq!(count("a < b", none().with_timeout(Duration::MAX)), Ok(299));
    assert_eq!(count("w1* OR w2*", none().with_expansion(221)), Err(RunError::TooManyWords(221).into()));
    assert_eq!(count("w1* OR w2* OR w7", none().with_expansion(222)), Ok(223));
    assert_eq!(count("a < b", none().with_memory(1000)), Err(RunError::MemoryLimit(1000).into()));
    // All the positions take 350 KB, and those of one document 2.4.
    assert_eq!(count("a < b", none().with_memory(30_000)), Ok(299));
}

#[test]
fn a_cancelled_search_gives_no_further_batch() {
    let index = MemoryIndex::from_texts(vec!["a b ".repeat(100); 2000]).unwrap();
    let flag = Arc::new(AtomicBool::new(false));
    let mut search =
        Search::new(&index, "a < b").unwrap().with_limits(Limits::default().with_cancellation(flag.clone()));
    let mut last = 0;
    let outcome = search.matches().unwrap().for_each_witness(|document, _| {
        last = document;
        flag.store(true, Ordering::Relaxed);
    });
    assert!(outcome == Err(RunError::Cancelled.into()) && last < 1000, "{outcome:?} at {last}");
    assert_eq!(search.top(1), Err(RunError::Cancelled.into()));
    flag.store(false, Ordering::Relaxed);
    assert_eq!(search.count(), Ok(2000));
}

#[test]
fn a_phrase_is_one_highlight() {
    let text = "Tom & Jerry like pease porridge, hot & cold.";
    let index = MemoryIndex::from_texts([text, "nothing"]).unwrap();
    let html = |query| Search::new(&index, query).unwrap().snippets(0, text).unwrap()[0].to_html();
    assert_eq!(
        html(r#""pease porridge" hot"#),
        "Tom &amp; Jerry like <b>pease porridge</b>, <b>hot</b> &amp; cold."
    );
    assert_eq!(html("pease porridge"), "Tom &amp; Jerry like <b>pease</b> <b>porridge</b>, hot &amp; cold.");
    let mut search = Search::new(&index, r#""like pease porridge""#).unwrap();
    let highlights = Vec::from_iter(search.snippets(0, text).unwrap()[0].highlights());
    assert_eq!(Vec::from_iter(highlights.into_iter().map(|bytes| &text[bytes])), ["like pease porridge"]);
    assert_eq!(search.snippets(1, "nothing"), Ok(vec![]));
    assert_eq!(search.snippets(2, ""), Err(SearchError::UnknownDocument(2)));
    assert!(matches!(search.snippets(0, "short"), Err(SearchError::Snippet(_))));
}

#[test]
fn a_bad_query_is_an_error_of_the_same_type() {
    let index = MemoryIndex::from_texts(["a"]).unwrap();
    assert!(matches!(Search::new(&index, "a AND"), Err(SearchError::Parse(_))));
    assert_eq!(
        Search::new(&index, "@verse").unwrap().count(),
        Err(SearchError::UnknownRegion("verse".into()))
    );
    assert_eq!(Search::for_query(&index, &Query::plain("What, (a?")).unwrap().count(), Ok(1));
}

#[cfg(feature = "languages")]
#[test]
fn words_are_compared_by_stem_and_patterns_as_they_were_spelled() {
    let english = ccb_lattice::text::WordOptions::default().with_language(Some("english".parse().unwrap()));
    let (mut index, texts) =
        (MemoryIndex::with_analyzer(english), ["Running dogs bark", "The dog runs", "a runt"]);
    texts.iter().for_each(|text| _ = index.add_text(text).unwrap());
    let cached = Cached::new(&index, 1 << 20).unwrap();
    for (query, want) in
        [("run", 2), (r#""ran OR run dog""#, 0), (r#""run dog""#, 1), ("runn*", 1), ("*s", 2), ("run*", 3)]
    {
        assert_eq!(Search::new(&index, query).unwrap().count(), Ok(want), "{query}");
        assert_eq!(Search::new(&cached, query).unwrap().count(), Ok(want), "{query}");
    }
    let snippets = Search::new(&index, "run").unwrap().snippets(0, texts[0]).unwrap();
    assert_eq!(snippets[0].to_html(), "<b>Running</b> dogs bark");
}
