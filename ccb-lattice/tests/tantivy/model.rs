//! Random documents and queries, and their witnesses worked out from the text, with no index.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use ccb_lattice::query::{Evaluator, Plan, Term};
use ccb_lattice::tantivy_0_27::{Length, Region};
use ccb_lattice::{Dense, Interval};
use quickcheck::{Arbitrary, Gen};

use crate::fixture::{Fixture, Setup};
use crate::random::{below, pick};

pub(crate) const WORDS: [&str; 12] = ["a", "a", "a", "b", "b", "b", "c", "c", "ab", "abc", "stop", "x"];

pub(crate) fn is_deleted(number: u64) -> bool {
    number % 7 == 3
}

/// Mostly short, some empty, and some long enough for counting to try their beginnings.
pub(crate) static TEXTS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let g = &mut Gen::from_size_and_seed(100, 6);
    let text = |number: usize| {
        let length = if number % 100 == 50 { 700 } else { below(g, 14) };
        let mut words: Vec<_> = (0..length).map(|_| pick(g, &WORDS)).collect();
        if number.is_multiple_of(50) || number.is_multiple_of(61) {
            words.insert(below(g, length + 1), "rare");
        }
        words.join(" ")
    };
    (0..420).map(text).collect()
});

/// Three segments with deletes. Common words fill more than one block of postings in the first two.
pub(crate) static INDEX: LazyLock<Fixture> = LazyLock::new(|| {
    let mut fixture = Setup { segment_size: 200, is_deleted, ..Setup::default() }.index(&TEXTS);
    let segments = fixture.searcher.segment_readers();
    assert!(segments.len() == 3 && segments.iter().all(|segment| segment.has_deletes()));
    fixture.field = fixture
        .field
        .with_length(Length::FastField("length".into()))
        .with_region("sentence", Region::ended_by("stop"))
        .with_region("bracket", Region::enclosed("x", "c"));
    fixture
});

fn positions(term: &Term, words: &[&str]) -> Dense<u32> {
    let at = |test: &dyn Fn(&str) -> bool| -> Vec<u32> {
        (0..).zip(words).filter(|(_, word)| test(word)).map(|(position, _)| position).collect()
    };
    let span = |left, right| Interval::new(left, right).ok();
    match term {
        Term::Word(wanted) => Dense::minimized(at(&|word| word == wanted)),
        Term::Prefix(start) => Dense::minimized(at(&|word| word.starts_with(start))),
        Term::Regex(pattern) if pattern == "a?b" => Dense::minimized(at(&|word| word == "b" || word == "ab")),
        Term::Fuzzy { .. } => Dense::minimized(at(&|word| word == "ab" || word == "abc")),
        Term::Range { .. } => Dense::minimized(at(&|word| word == "b" || word == "c")),
        Term::Regex(_) | Term::Wildcard(_) => Dense::minimized(at(&|word| word.ends_with('c'))),
        Term::Region(name) if name == "sentence" => {
            let ends = at(&|word| word == "stop");
            let starts = [0].into_iter().chain(ends.iter().map(|end| end + 1));
            Dense::minimized(starts.zip(&ends).filter_map(|(start, &end)| span(start, end)))
        }
        _ => {
            let (opens, closes) = (at(&|word| word == "x"), at(&|word| word == "c"));
            Dense::minimized(
                opens.iter().flat_map(|&open| closes.iter().filter_map(move |&close| span(open, close))),
            )
        }
    }
}

/// The witnesses of each live document that has some.
pub(crate) fn expected(query: &str) -> BTreeMap<u64, Dense<u32>> {
    expected_in(&TEXTS, query)
}

pub(crate) fn expected_in(texts: &[String], query: &str) -> BTreeMap<u64, Dense<u32>> {
    let (plan, mut evaluator) = (Plan::new(&query.parse().unwrap()).unwrap(), Evaluator::new());
    let mut hits = BTreeMap::new();
    for (number, text) in (0..).zip(texts).filter(|&(number, _)| !is_deleted(number)) {
        let words: Vec<&str> = text.split_whitespace().collect();
        let terms: Vec<_> = plan.terms().iter().map(|term| positions(term, &words)).collect();
        let witnesses = evaluator.run(&plan, words.len() as u32, |term| terms[term.index()].view()).unwrap();
        if !witnesses.is_bottom() {
            hits.insert(number, witnesses.to_dense());
        }
    }
    hits
}

pub(crate) fn score(witnesses: &Dense<u32>) -> f32 {
    witnesses.intervals().fold(0.0, |sum, witness| sum + 1.0 / witness.width() as f64) as f32
}

/// The text of a query, with any operator of the language.
#[derive(Clone, Debug)]
pub(crate) struct RandomQuery(pub(crate) String);

impl Arbitrary for RandomQuery {
    fn arbitrary(g: &mut Gen) -> Self {
        let depth = 1 + below(g, 3);
        Self(tree(g, depth))
    }
}

const LEAVES: &str = r#"a;a;b;b;c;c;x;rare;rare;absent;ab*;*c;abd~1;range(gt="abc", lte="c");/a?b/;/^.*?c$/;"a b";"b a c";"a _ x";"rare _";_;@sentence;@bracket;windows(3);{[1..2],[9]};{[]}"#;

/// `#` is an operand.
const FORMS: &str = "join(#, #);join(#, #, #);meet(#, #);meet(#, #, #);(# OR #) AND NOT #;NOT #;implies(#, #);\
    diff(#, #);symdiff(#, #);intersect(#, #);containing(#, #);not_containing(#, #);contained_in(#, #);\
    not_contained_in(#, #);strictly_containing(#, #);not_strictly_containing(#, #);ordered(#, #);ordered(#, #, #);\
    block(#, #);block(#, #, #);block(#, gap(0, 2), #, gap(1, 3), #);maxwidth(4, #);near(2, #, #);disjoint(#, #);\
    atleast(2, #, #, #);overlapping(#, #);not_overlapping(#, #);close_to(1, #, #);not_close_to(1, #, #);\
    any(#, #);block(any(#, #), #);not_contained_in(#, any(#, #));near(2, #, #, #);ordered_near(1, #, #, #);\
    before(#, #);after(#, #);extend(1, 2, #)";

fn tree(g: &mut Gen, depth: usize) -> String {
    let is_leaf = depth == 0 || below(g, 6) == 0;
    let form = pick(g, &if is_leaf { LEAVES } else { FORMS }.split(';').collect::<Vec<_>>());
    let mut parts = form.split('#').map(str::to_owned);
    let first = parts.next().unwrap();
    parts.fold(first, |text, part| format!("{text}({}){part}", tree(g, depth - 1)))
}
