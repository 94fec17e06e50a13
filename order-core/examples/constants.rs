//! Constant propagation, a dataflow analysis: which variables have one value whenever a block is entered?

use std::collections::BTreeMap;

use order_core::{FlatValue, JoinSemilattice, flat, least_fixed_point, maps};

type Label = &'static str;
type Variables = BTreeMap<char, FlatValue<i64>>;

enum Expression {
    Number(i64),
    Sum(char, char),
}

struct Block {
    assignments: &'static [(char, Expression)],
    successors: &'static [Label],
}

impl Block {
    /// What is known after the block, given what is known before it.
    fn run(&self, mut variables: Variables) -> Variables {
        for (target, expression) in self.assignments {
            let read = |name| variables.get(name).copied().unwrap_or(FlatValue::Bottom);
            let value = match expression {
                Expression::Number(number) => FlatValue::Just(*number),
                Expression::Sum(a, b) => match (read(a), read(b)) {
                    (FlatValue::Just(a), FlatValue::Just(b)) => FlatValue::Just(a.wrapping_add(b)),
                    (FlatValue::Bottom, _) | (_, FlatValue::Bottom) => FlatValue::Bottom,
                    _ => FlatValue::Top,
                },
            };
            variables.insert(*target, value);
        }
        variables
    }
}

fn main() {
    use Expression::{Number, Sum};
    // i = 0; s = 2; do { w = s + s; i = i + w } while …
    let program = BTreeMap::from([
        ("start", Block { assignments: &[('i', Number(0)), ('s', Number(2))], successors: &["loop"] }),
        (
            "loop",
            Block {
                assignments: &[('w', Sum('s', 's')), ('i', Sum('i', 'w'))],
                successors: &["loop", "end"],
            },
        ),
        ("end", Block { assignments: &[], successors: &[] }),
    ]);

    // For each block that is reached, for each variable that is set, what it holds on entry.
    let facts = maps(maps(flat()));
    let solution = least_fixed_point(&facts, |on_entry| {
        let mut next = BTreeMap::from([("start", Variables::new())]);
        for (label, variables) in on_entry {
            let block = &program[label];
            let on_exit = block.run(variables.clone());
            facts.join_assign(&mut next, &block.successors.iter().map(|&to| (to, on_exit.clone())).collect());
        }
        next
    });

    for (label, variables) in &solution {
        println!("{label:5} {variables:?}");
    }
    assert_eq!(
        solution["end"],
        [('i', FlatValue::Top), ('s', FlatValue::Just(2)), ('w', FlatValue::Just(4))].into()
    );
}
