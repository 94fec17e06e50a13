use ccb_lattice::Backend;
use ccb_lattice::query::{Evaluator, Plan};

use crate::document::{length, plan, positions};
use crate::random::check;
use crate::trees::Case;

fn assert_steady(plan: &Plan, texts: &[String]) {
    let documents: Vec<_> = texts.iter().map(|text| (length(text), positions(plan, text))).collect();
    for backend in Backend::available() {
        let mut evaluator = Evaluator::new().with_backend(backend);
        let mut pass = || {
            for (words, positions) in &documents {
                evaluator.run(plan, *words, |term| positions[term.index()].view()).unwrap();
            }
        };
        pass();
        assert_eq!(allocation_counter::measure(pass).count_total, 0, "{backend}");
    }
}

fn texts() -> Vec<String> {
    let word = |at: usize| ["a", "b", "c", "a", "ab", "b", "x"][at * at % 23 % 7];
    [300, 0, 17, 900, 4].map(|words| (words..2 * words).map(word).collect::<Vec<_>>().join(" ")).into()
}

#[test]
fn a_steady_query_allocates_nothing() {
    fn property(case: Case<false>) {
        assert_steady(&Plan::new(&case.query).unwrap(), &texts());
    }
    check(150, property as fn(_));
}

#[test]
fn nor_does_one_with_many_operands() {
    let words: Vec<_> = (0..60).map(|index| format!("block(a, gap({index}, {index}), b)")).collect();
    for function in ["join(", "meet(", "ordered(", "atleast(9, "] {
        assert_steady(&plan(&format!("{function}{})", words.join(", "))), &texts());
    }
}

#[test]
fn many_copies_of_a_word_are_traced_in_linear_memory() {
    let (copies, text) = (vec!["a"; 2000].join(", "), "a ".repeat(2000));
    for function in ["unordered(", "block(", "ordered_near(3, "] {
        let plan = plan(&format!("{function}{copies})"));
        let positions = positions(&plan, &text);
        let used = allocation_counter::measure(|| {
            let trace = Evaluator::new().trace(&plan, 2000, |term| positions[term.index()].view()).unwrap();
            assert_eq!(trace.occurrences(trace.witnesses().get(0).unwrap()).len(), 2000);
        });
        assert!(used.bytes_max < 2 << 20, "{function}: {used:?}");
    }
}

#[test]
fn at_least_takes_no_more_memory_for_a_greater_count() {
    let words: Vec<String> = (0..1000).map(|number| format!("w{number}")).collect();
    let (plan, text) = (plan(&format!("atleast(500, {})", words.join(", "))), words.join(" "));
    let positions = positions(&plan, &text);
    let used = allocation_counter::measure(|| {
        let mut evaluator = Evaluator::new().with_memory_limit(1 << 18);
        let found = evaluator.run(&plan, 1000, |term| positions[term.index()].view()).unwrap();
        assert!(found.intervals().map(|it| (it.left(), it.right())).eq((0..=500).map(|at| (at, at + 499))));
    });
    assert!(used.bytes_max < 1 << 20, "{used:?}");
}
