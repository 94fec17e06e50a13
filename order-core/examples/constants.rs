//! Constant propagation, a dataflow analysis: which variables have one value whenever a block is entered?

use std::collections::BTreeMap;

use order_core::{FlatValue, JoinSemilattice, Solver, WithBottom, flat, maps};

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

    // The unknowns are the blocks, by number. Each holds the variables on entry, or `None` if never reached.
    let (labels, blocks): (Vec<Label>, Vec<Block>) = program.into_iter().unzip();
    let number = |label| labels.binary_search(label).expect("a jump goes to a block");
    let jumps = blocks
        .iter()
        .enumerate()
        .flat_map(|(from, block)| block.successors.iter().map(move |to| (from, number(to))));
    let facts = WithBottom(maps(flat()));
    let solver = Solver::new(blocks.len(), jumps).expect("every number is that of a block");
    let on_entry = solver.solve(&facts, |block, inputs| {
        let initial = (labels[block] == "start").then(Variables::new);
        let arriving = inputs.map(|(from, before)| before.clone().map(|before| blocks[from].run(before)));
        facts.join_all(arriving.chain([initial]))
    });
    let solution: BTreeMap<Label, Variables> =
        labels.iter().zip(on_entry).filter_map(|(&label, variables)| Some((label, variables?))).collect();

    for (label, variables) in &solution {
        println!("{label:5} {variables:?}");
    }
    assert_eq!(
        solution["end"],
        [('i', FlatValue::Top), ('s', FlatValue::Just(2)), ('w', FlatValue::Just(4))].into()
    );
}
