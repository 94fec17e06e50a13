use ccb_lattice::query::{Evaluator, Plan, Query, RunError};
use ccb_lattice::{Backend, Dense, DenseRef};

use crate::definitions::dense;
use crate::document::{length, plan, positions, run, search};
use crate::random::check;
use crate::trees::Case;

#[test]
fn random_queries_follow_the_definitions() {
    fn property(case: Case<false>) {
        assert_eq!(Query::parse(&case.query.to_string()).unwrap(), case.query);
        let (plan, want) = (Plan::new(&case.query).unwrap(), dense(&case.value));
        for backend in Backend::available() {
            let mut evaluator = Evaluator::new().with_backend(backend);
            run(&mut evaluator, &plan, "a b c a ab b b a c");
            assert_eq!(run(&mut evaluator, &plan, &case.text), want, "{backend}");
        }

        let positions = positions(&plan, &case.text);
        let of = |term: ccb_lattice::query::TermId| positions[term.index()].view();
        assert_eq!(Evaluator::new().trace(&plan, length(&case.text), of).unwrap().witnesses(), want);
        if !plan.needs_length() {
            assert_eq!(Evaluator::new().run(&plan, 0, of).unwrap(), want);
        }

        // The document is the only one of its collection.
        let is_candidate = plan.requirement().is_met(&|term| !of(term).is_bottom());
        let holders = |term| DenseRef::from_positions(&[0][..of(term).cardinality().min(1)]).unwrap();
        assert_eq!(
            Evaluator::new().run(&plan.candidates(), 1, holders).unwrap().cardinality(),
            usize::from(is_candidate)
        );
        assert!(is_candidate || want.is_bottom());
    }
    check(2500, property as fn(_));
}

#[test]
fn the_rhyme_has_the_papers_witnesses() {
    let rhyme = "pease porridge hot pease porridge cold pease porridge in the pot nine days old some like it hot some like it cold \
        some like it in the pot nine days old pease porridge hot pease porridge cold";
    assert_eq!(
        search("pease AND porridge AND (hot OR cold)", rhyme),
        "{[0..2],[1..3],[2..4],[3..5],[4..6],[5..7],[6..17],[7..31],[21..32],[31..33],[32..34],[33..35],[34..36]}"
    );
}

#[test]
fn literals_are_cut_to_the_document() {
    assert_eq!(search("{...[0..1]...}", "a b c"), "{[0..1],[1..2]}");
    assert_eq!(search("from_critical({[1..2]})", "a b c d"), "{[0],[3]}");
    assert_eq!(search("from_critical({(..1],[1..)})", "a b c d"), "{[0..2]}");
    assert_eq!(search("{[]}", ""), "{[]}");
    assert_eq!(search("{[9999999999]} OR windows(9999999999)", "a"), "{}");
}

#[test]
fn the_deepest_query_runs() {
    let query = format!("{}a{}", "block(b, (".repeat(128), "))".repeat(128));
    assert_eq!(search(&query, &format!("{}a", "b ".repeat(130))), "{[2..130]}");
    let query = format!("{}a{}", "maxwidth(5, ".repeat(256), ")".repeat(256));
    assert_eq!(search(&query, "b a"), "{[1]}");
    assert_eq!(Query::parse(&query).unwrap().to_string(), query);
}

#[test]
fn the_memory_limit_counts_only_the_document_at_hand() {
    let mut evaluator = Evaluator::new().with_memory_limit(100_000);
    let (none, many) = (DenseRef::BOTTOM, Dense::minimized(0..10_000u32));
    assert_eq!(evaluator.run(&plan("_"), u32::MAX, |_| none), Err(RunError::MemoryLimit(100_000)));
    assert!(evaluator.run(&plan("(a < a) OR (a < b) OR (b < a)"), 10_000, |_| many.view()).is_err());
    for query in ["a < a", "c - (a < a)", "a < a"] {
        let plan = plan(query);
        let small = Dense::minimized([0u32]);
        let of = |term: ccb_lattice::query::TermId| {
            if plan.terms().len() == 2 && term.index() == 0 { small.view() } else { many.view() }
        };
        assert!(evaluator.run(&plan, 10_000, of).is_ok_and(|witnesses| !witnesses.is_bottom()), "{query}");
    }
}
