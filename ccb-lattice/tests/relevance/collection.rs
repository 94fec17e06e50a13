//! Texts of words between spaces, and random queries on them. `@title` is the first three words.

use ccb_lattice::Dense;
use ccb_lattice::query::{Evaluator, Plan, Term};
use ccb_lattice::relevance::{Bm25, Bm25Scorer, Evidence, Examiner, Statistics};
use quickcheck::Gen;

use crate::interval;
use crate::random::{below, pick};

pub(crate) fn plan(query: &str) -> Plan {
    Plan::new(&query.parse().unwrap()).unwrap()
}

pub(crate) fn length(text: &str) -> u32 {
    text.split_whitespace().count() as u32
}

pub(crate) fn positions(term: &Term, text: &str) -> Dense<u32> {
    let matching = |test: &dyn Fn(&str) -> bool| {
        Dense::minimized(
            (0u32..).zip(text.split_whitespace()).filter(|(_, word)| test(word)).map(|(at, _)| at),
        )
    };
    match term {
        Term::Word(wanted) => matching(&|word| word == wanted),
        Term::Prefix(start) => matching(&|word| word.starts_with(start)),
        _ => Dense::minimized(length(text).checked_sub(1).map(|last| interval(0, last.min(2)))),
    }
}

/// Also returns the examiner, for its excerpts.
pub(crate) fn examine(plan: &Plan, text: &str) -> (Option<Evidence>, Examiner) {
    let terms: Vec<_> = plan.terms().iter().map(|term| positions(term, text)).collect();
    let mut examiner = Examiner::new(plan);
    let evidence = examiner.examine(&mut Evaluator::new(), length(text), |term| [terms[term.index()].view()]);
    (evidence.unwrap().cloned(), examiner)
}

pub(crate) fn evidence(plan: &Plan, text: &str) -> Option<Evidence> {
    examine(plan, text).0
}

pub(crate) fn statistics(plan: &Plan, texts: &[impl AsRef<str>]) -> Statistics {
    let texts = || texts.iter().map(AsRef::as_ref);
    let holders = |term: &Term| texts().filter(|text| !positions(term, text).is_bottom()).count() as u64;
    let words = texts().map(|text| u64::from(length(text))).sum();
    Statistics::new(plan, texts().len() as u64, words, |term| holders(&plan.terms()[term.index()])).unwrap()
}

pub(crate) fn scorer(plan: &Plan, texts: &[impl AsRef<str>]) -> Bm25Scorer {
    Bm25::default().scorer(plan, &statistics(plan, texts)).unwrap()
}

pub(crate) fn generator() -> Gen {
    Gen::from_size_and_seed(100, 0xccb)
}

/// Words of very different frequency.
pub(crate) fn random_text(g: &mut Gen, longest: usize) -> String {
    let words = (0..below(g, longest + 1)).map(|_| match below(g, 100) {
        0 => "d",
        1..4 => "ab",
        4..10 => "c",
        10..25 => "b",
        25..55 => "a",
        _ => "x",
    });
    words.collect::<Vec<_>>().join(" ")
}

pub(crate) fn random_union(g: &mut Gen) -> String {
    let words = (0..1 + below(g, 5)).map(|_| pick(g, &["a", "b", "c", "d", "ab", "a*", "absent"]));
    words.collect::<Vec<_>>().join(" OR ")
}

pub(crate) fn random_query(g: &mut Gen, depth: usize) -> String {
    if depth == 0 || below(g, 4) == 0 {
        return pick(
            g,
            &[
                "a",
                "a",
                "b",
                "b",
                "c",
                "d",
                "a*",
                "absent",
                "\"a b\"",
                "any(a, \"a b\")",
                "\"b _\"",
                "@title",
            ],
        )
        .into();
    }
    let forms = [
        "(A OR B)",
        "(A OR B OR C)",
        "(A B)",
        "(A AND NOT B)",
        "(NOT A)",
        "atleast(2, A, B, C)",
        "(A < B)",
        "(A - B)",
        "(A -> B)",
        "near(3, A, B)",
        "near(4, A, B, C)",
        "ordered_near(2, A, B)",
        "maxwidth(5, A)",
        "contained_in(A, B)",
        "containing(A, B)",
        "symdiff(A, B)",
        "not_close_to(1, A, B)",
        "extend(1, 2, A)",
    ];
    let form = pick(g, &forms).replace("AND", "&");
    form.chars().map(|c| if "ABC".contains(c) { random_query(g, depth - 1) } else { c.into() }).collect()
}
