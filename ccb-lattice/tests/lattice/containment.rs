//! The containment operators: their identities, and both tables of counterexamples.

use ccb_lattice::Operator::{self, ContainedIn, Containing, Join, Meet, NotContainedIn, NotContaining};

use crate::support::{Value, elements, identity, members, value};

const FILTERS: [Operator; 4] = [NotContaining, Containing, NotContainedIn, ContainedIn];

fn apply(a: &Value, operator: Operator, b: &Value) -> Value {
    a.apply(operator, b).unwrap()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Operand {
    First,
    Second,
}

/// Whether `filter` distributes over `inner` in that operand, on one triple.
fn distributes(filter: Operator, inner: Operator, operand: Operand, [a, b, c]: [&Value; 3]) -> bool {
    match operand {
        Operand::First => {
            apply(&apply(a, inner, b), filter, c) == apply(&apply(a, filter, c), inner, &apply(b, filter, c))
        }
        Operand::Second => {
            apply(a, filter, &apply(b, inner, c)) == apply(&apply(a, filter, b), inner, &apply(a, filter, c))
        }
    }
}

#[test]
fn differences_define_the_containing_operators() {
    identity!(|_, a, b| {
        assert_eq!(a.not_containing(b), a - b);
        assert_eq!(a.containing(b), a - (a - b));
        assert_eq!(a.not_strictly_containing(b), a - (b - a));
        assert_eq!(a.strictly_containing(b), a - (a - (b - a)));
    });
}

#[test]
fn a_join_is_the_union_of_the_survivors() {
    identity!(|_, a, b| {
        let (of_a, of_b) = (a.not_strictly_containing(b), b.not_strictly_containing(a));
        let join = a | b;
        assert_eq!(&of_a | &of_b, join);
        assert_eq!((join.intersection(&of_a), join.intersection(&of_b)), (of_a, of_b));
    });
}

#[test]
fn filters_commute() {
    identity!(|_, a, b, c| {
        let (by_b, by_c) = (FILTERS.map(|f| apply(a, f, b)), FILTERS.map(|g| apply(a, g, c)));
        for (f, by_b) in FILTERS.into_iter().zip(&by_b) {
            for (g, by_c) in FILTERS.into_iter().zip(&by_c) {
                assert_eq!(apply(by_b, g, c), apply(by_c, f, b));
            }
        }
    });
}

#[test]
fn pseudo_distributivity() {
    identity!(|_, a, b, c| {
        assert_eq!(a.not_containing(&(b & c)), a.not_containing(b) | a.not_containing(c));
        assert_eq!(a.not_containing(&(b | c)), a.not_containing(b).intersection(&a.not_containing(c)));
        assert_eq!(a.containing(&(b & c)), a.containing(b).intersection(&a.containing(c)));
    });
}

const LAWS: [(Operator, Operator, Operand); 3] = [
    (ContainedIn, Join, Operand::First),
    (NotContaining, Join, Operand::First),
    (Containing, Join, Operand::Second),
];

#[test]
fn three_distributive_laws_hold() {
    identity!(|_, a, b, c| {
        for (filter, inner, operand) in LAWS {
            assert!(distributes(filter, inner, operand, [a, b, c]), "{filter:?}");
        }
    });
}

/// Both tables, with the paper's positions a, c and b as 0, 1 and 2.
const COUNTEREXAMPLES: [(Operator, Operator, Operand, [&str; 3]); 13] = [
    (NotContaining, Join, Operand::Second, ["{[0]}", "{[0..2]}", "{[0]}"]),
    (Containing, Join, Operand::First, ["{[0..2]}", "{[0]}", "{[0..2]}"]),
    (NotContainedIn, Join, Operand::Second, ["{[0]}", "{[0]}", "{[2]}"]),
    (NotContainedIn, Join, Operand::First, ["{[0..2]}", "{[0]}", "{[0]}"]),
    (ContainedIn, Join, Operand::Second, ["{[0..2]}", "{[0..2]}", "{[0]}"]),
    (NotContaining, Meet, Operand::Second, ["{[0],[2]}", "{[0]}", "{[2]}"]),
    (NotContaining, Meet, Operand::First, ["{[0]}", "{[2]}", "{[1]}"]),
    (Containing, Meet, Operand::Second, ["{[0],[2]}", "{[0]}", "{[2]}"]),
    (Containing, Meet, Operand::First, ["{[0]}", "{[2]}", "{[1]}"]),
    (NotContainedIn, Meet, Operand::Second, ["{[0..2]}", "{[0]}", "{[2]}"]),
    (NotContainedIn, Meet, Operand::First, ["{[0]}", "{[2]}", "{[0],[2]}"]),
    (ContainedIn, Meet, Operand::Second, ["{[0..2]}", "{[0]}", "{[2]}"]),
    (ContainedIn, Meet, Operand::First, ["{[0]}", "{[2]}", "{[0],[2]}"]),
];

#[test]
fn every_other_distributive_law_fails_at_its_counterexample() {
    for filter in FILTERS {
        for law in
            [Join, Meet].map(|inner| [Operand::First, Operand::Second].map(|at| (filter, inner, at))).concat()
        {
            match COUNTEREXAMPLES.iter().find(|&&(filter, inner, at, _)| (filter, inner, at) == law) {
                Some((.., triple)) => {
                    assert!(!distributes(law.0, law.1, law.2, triple.map(value).each_ref()), "{law:?}");
                }
                None => assert!(LAWS.contains(&law), "{law:?}"),
            }
        }
    }
}

#[test]
fn the_empty_interval_lies_in_every_interval() {
    let top = value("{[]}");
    for a in elements(3) {
        assert_eq!(top.contained_in(&a).is_top(), !members(&a).is_empty());
        assert_eq!(a.containing(&top), a);
    }
}
