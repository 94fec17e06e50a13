//! The simplest source of positions: words separated by spaces. `@pair` is the words two by two.

use ccb_lattice::query::{Evaluator, Plan, Query, Term};
use ccb_lattice::{Dense, Interval};

pub(crate) fn length(text: &str) -> u32 {
    text.split_whitespace().count() as u32
}

pub(crate) fn positions_of(term: &Term, text: &str) -> Dense<u32> {
    let matching = |test: &dyn Fn(&str) -> bool| {
        Dense::minimized(
            (0u32..).zip(text.split_whitespace()).filter(|(_, word)| test(word)).map(|(at, _)| at),
        )
    };
    match term {
        Term::Word(wanted) => matching(&|word| word == wanted),
        Term::Prefix(prefix) => matching(&|word| word.starts_with(prefix)),
        _ => {
            Dense::minimized((0..length(text) / 2).map(|pair| Interval::new(2 * pair, 2 * pair + 1).unwrap()))
        }
    }
}

pub(crate) fn positions(plan: &Plan, text: &str) -> Vec<Dense<u32>> {
    plan.terms().iter().map(|term| positions_of(term, text)).collect()
}

pub(crate) fn run(evaluator: &mut Evaluator, plan: &Plan, text: &str) -> Dense<u32> {
    let positions = positions(plan, text);
    evaluator.run(plan, length(text), |term| positions[term.index()].view()).unwrap().to_dense()
}

pub(crate) fn plan(query: &str) -> Plan {
    Plan::new(&Query::parse(query).unwrap()).unwrap()
}

pub(crate) fn search(query: &str, text: &str) -> String {
    run(&mut Evaluator::new(), &plan(query), text).to_string()
}
