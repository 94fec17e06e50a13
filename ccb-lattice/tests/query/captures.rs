//! Which intervals a witness reports for each name.

use ccb_lattice::query::{Capture, Evaluator, Plan, Query, Term, TermId};
use ccb_lattice::{Dense, Interval};
use quickcheck::Gen;

use crate::document::{length, plan, positions, run};
use crate::random::{below, check, pick};
use crate::trees::Case;

/// The captures of each witness.
fn captures(plan: &Plan, text: &str) -> Vec<(Interval<u32>, Vec<Capture>)> {
    let positions = positions(plan, text);
    // As an index does, it gives the length only if that is needed.
    let words = if plan.needs_length() { length(text) } else { 0 };
    let trace = Evaluator::new().trace(plan, words, |term| positions[term.index()].view()).unwrap();
    assert_eq!(trace.witnesses(), run(&mut Evaluator::new(), plan, text));
    trace.witnesses().intervals().map(|witness| (witness, trace.captures(witness))).collect()
}

fn listed(captures: &[Capture]) -> String {
    Vec::from_iter(captures.iter().map(|it| format!("{}{}", it.name, it.interval))).join(" ")
}

#[test]
fn each_operator_follows_its_stated_rule() {
    let cases = [
        ("ordered_near(3, capture(x, a), capture(y, b))", "a c b a b", "x[0] y[2]; x[3] y[4]"),
        ("block(c, repeat(0, 3, capture(x, a)), capture(y, b))", "c a a b c b", "x[1] x[2] y[3]; y[5]"),
        ("block(c, capture(x, repeat(0, 3, a)), b)", "c a a b c b", "x[1..2]; "),
        ("block(c, repeat(1, 3, capture(x, any(a, \"a a\"))), b)", "c a a b", "x[1..2]"),
        ("block(c, repeat(2, 3, capture(x, any(a, \"a a\"))), b)", "c a a b", "x[1] x[2]"),
        (
            "block(c, capture(x, repeat(1, 2, a)), capture(y, repeat(1, 2, a)), b)",
            "c a a a b",
            "x[1] y[2..3]",
        ),
        ("block(a, capture(x, _), b)", "a c b", "x[1]"),
        ("merged(capture(x, a OR b))", "a b c", "x[0] x[1]"),
        ("capture(x, a) OR capture(y, a*)", "a ab", "x[0]; y[1]"),
        ("a < capture(x, b) < c", "a b b c", "x[1]"),
        ("a capture(x, b) c", "a b b c", "x[1]"),
        ("unordered(capture(x, a), capture(y, a))", "a b a", "x[0] y[2]"),
        ("disjoint(capture(x, a), b, capture(y, a))", "a b a", "x[0] y[2]"),
        ("near(1, capture(x, a), capture(y, a))", "a b a", "x[0] y[2]"),
        ("unordered_near(0, capture(x, a), capture(y, a), capture(z, a < c))", "a a c", "x[0] y[1] z[1..2]"),
        ("containing(capture(r, @pair), capture(x, a))", "a a b c", "r[0..1] x[0] x[1]"),
        ("contained_in(b, capture(r, @pair))", "a a b c", "r[2..3]"),
        ("close_to(3, b, capture(x, a))", "a c b a", "x[3]"),
        ("before(b, capture(x, a))", "a b c a a", "x[3]"),
        ("after(b, capture(x, a))", "a a c b a", "x[1]"),
        ("not_close_to(0, b, capture(x, a)) NOT capture(y, d)", "a c b", ""),
        ("capture(all, capture(x, a) < b)", "a c b", "all[0..2] x[0]"),
    ];
    for (query, text, want) in cases {
        let found: Vec<String> = captures(&plan(query), text).iter().map(|(_, all)| listed(all)).collect();
        assert!(!found.is_empty(), "{query}");
        assert_eq!(found.join("; "), want, "{query}");
    }
}

#[test]
fn a_capture_changes_no_witness_and_no_requirement() {
    fn property(case: Case<false>) {
        let (bare, named) = (Plan::new(&case.query).unwrap(), case.query.clone().capture("whole").unwrap());
        let named = Plan::new(&named).unwrap();
        assert!(named.has_captures() && named.requirement() == bare.requirement());
        let found = captures(&named, &case.text);
        assert!(found.iter().map(|(witness, _)| witness).eq(case.value.iter().flatten()));
        for (witness, all) in found {
            assert!(all.iter().any(|it| &*it.name == "whole" && it.interval == witness));
        }
    }
    check(500, property as fn(_));
}

/// With each region cut down to the intervals that were captured from it, the witness is still found.
#[test]
fn the_captured_intervals_make_the_witness() {
    let g = &mut Gen::from_size_and_seed(100, 5);
    let queries = [
        "block(X, Y, Z)",
        "block(X, gap(0, 2), repeat(0, 2, Y), gap(0, 1), Z)",
        "block(repeat(0, 2, X), repeat(1, 3, any(Y, Z)), X)",
        "near(2, X, Y, Z)",
        "ordered_near(1, X, Y, Z)",
        "unordered_near(1, X, Y, Z)",
        "unordered_near(0, X, Y, X)",
        "disjoint(X, Y, X)",
        "X < (Y Z)",
        "merged(repeat(2, 3, any(X, Y)))",
        "contained_in(X, any(Y, Z))",
        "close_to(1, overlapping(X, Y), Z)",
        "after(before(X, Y), Z)",
        "atleast(2, X, Y, Z)",
    ];
    for query in queries {
        let named = ["X", "Y", "Z"]
            .iter()
            .fold(query.to_owned(), |text, name| text.replace(name, &format!("capture({name}, @{name})")));
        let (plan, mut witnesses) = (Plan::new(&Query::parse(&named).unwrap()).unwrap(), 0);
        let name = |term: TermId| {
            if let Term::Region(name) = &plan.terms()[term.index()] { name } else { unreachable!() }
        };
        for _ in 0..150 {
            let interval = |g: &mut Gen| {
                let left = below(g, 12) as u32;
                Interval::new(left, left + pick(g, &[0, 0, 1, 3])).unwrap()
            };
            let regions: Vec<_> =
                plan.term_ids().map(|_| Dense::layers((0..6).map(|_| interval(g)))).collect();
            let layers = |term: TermId| regions[term.index()].iter().map(Dense::view);
            let trace = Evaluator::new().trace_nested(&plan, 16, layers).unwrap();
            for witness in trace.witnesses() {
                let all = trace.captures(witness);
                let of = |term| all.iter().filter(move |it| *it.name == **name(term)).map(|it| it.interval);
                assert!(
                    plan.term_ids()
                        .all(|term| of(term).all(|it| layers(term).any(|layer| layer.contains(it))))
                );
                let kept: Vec<_> = plan.term_ids().map(|term| Dense::layers(of(term))).collect();
                let mut evaluator = Evaluator::new();
                let again =
                    evaluator.run_nested(&plan, 16, |term| kept[term.index()].iter().map(Dense::view));
                assert!(again.unwrap().contains(witness), "{query}: {witness} from {}", listed(&all));
                witnesses += 1;
            }
        }
        assert!(witnesses > 20, "{query}");
    }
}
