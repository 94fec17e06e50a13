//! The solver, against evaluating every equation until none changes.

use order_core::solver::Inputs;
use order_core::*;

use crate::check;

fn graph(len: usize, pairs: &[(u8, u8)]) -> Vec<(usize, usize)> {
    pairs.iter().map(|&(from, to)| (usize::from(from) % len, usize::from(to) % len)).collect()
}

/// What each equation gives on `values`.
fn round<T>(
    edges: &[(usize, usize)],
    values: &[T],
    equation: impl Fn(usize, Vec<(usize, &T)>) -> T,
) -> Vec<T> {
    let inputs =
        |to| edges.iter().filter(|edge| edge.1 == to).map(|edge| (edge.0, &values[edge.0])).collect();
    (0..values.len()).map(|unknown| equation(unknown, inputs(unknown))).collect()
}

/// A monotone equation that tells its inputs apart, and that a loop climbs in many steps.
fn counter(unknown: usize, inputs: Vec<(usize, &u32)>) -> u32 {
    let terms = inputs.iter().enumerate().map(|(at, &(from, &value))| value + ((at + from) % 3) as u32);
    terms.max().unwrap_or(3).min(20 + 7 * unknown as u32)
}

#[test]
fn the_solution_is_the_least_on_any_graph() {
    fn property(len: u8, pairs: Vec<(u8, u8)>) {
        let len = usize::from(len % 14) + 1;
        let (edges, order) = (graph(len, &pairs), natural::<u32>());
        let least = least_fixed_point(&Product::power(order, len), |values| round(&edges, values, counter));
        let solver = Solver::new(len, edges.clone()).unwrap();
        let equation = |unknown, inputs: Inputs<u32>| counter(unknown, inputs.collect());
        assert_eq!(solver.solve(&order, equation), least);
        assert_eq!(solver.solve_with_widening(&order, equation, |_, &new| new, |_, &new| new), least);

        let narrow = |&old: &u32, &new: &u32| if old == 1000 { new } else { old };
        let widened = solver.solve_with_widening(&order, equation, |_, _| 1000, narrow);
        assert!(Product::power(order, len).leq(&least, &widened));
        assert!(Product::power(order, len).leq(&round(&edges, &widened, counter), &widened));
    }
    check(30, 600, property as fn(_, _));
}

#[test]
fn equations_that_are_not_monotone_end_above_what_they_give() {
    fn scramble(unknown: usize, inputs: Vec<(usize, &u8)>) -> u8 {
        inputs.iter().fold(unknown as u8, |mixed, input| mixed.wrapping_mul(37) ^ !input.1)
    }
    fn property(pairs: Vec<(u8, u8)>) {
        let (edges, order) = (graph(8, &pairs), Submasks::of(u8::MAX));
        let solver = Solver::new(8, edges.clone()).unwrap();
        let equation = |unknown, inputs: Inputs<u8>| scramble(unknown, inputs.collect());
        let widened = solver.solve_with_widening(&order, equation, |_, &new| new | 15, |_, &new| new);
        for values in [solver.solve(&order, equation), widened] {
            assert!(Product::power(order, 8).leq(&round(&edges, &values, scramble), &values));
        }
    }
    check(20, 400, property as fn(_));
}

#[test]
fn without_cycles_each_equation_runs_once() {
    fn property(pairs: Vec<(u8, u8)>) {
        let rank = |unknown: usize| unknown * 7 % 16;
        let edges = graph(16, &pairs).into_iter().filter(|&(from, to)| rank(from) < rank(to));
        let mut runs = [0; 16];
        _ = Solver::new(16, edges).unwrap().solve(&natural::<u32>(), |unknown, inputs| {
            runs[unknown] += 1;
            1 + inputs.map(|input| input.1).sum::<u32>()
        });
        assert_eq!(runs, [1; 16]);
    }
    check(80, 200, property as fn(_));
}

/// Each loop counts on from where the one before it ended, by a million.
#[test]
fn a_loop_is_narrowed_before_the_next_reads_it() {
    const LOOPS: usize = 2000;
    let edges = (0..LOOPS).flat_map(|at| [(2 * at, 2 * at + 1), (2 * at + 1, 2 * at), (2 * at, 2 * at + 2)]);
    let limit = |unknown: usize| (unknown as u64 / 2 + 1) * 1_000_000;
    for edges in [Vec::from_iter(edges.clone()), Vec::from_iter(edges.rev())] {
        let mut runs = 0;
        let bounds = Solver::new(2 * LOOPS + 1, edges).unwrap().solve_with_widening(
            &natural::<u64>(),
            |unknown, inputs| {
                runs += 1;
                let greatest = inputs.map(|input| *input.1).max().unwrap();
                if unknown % 2 == 1 { greatest.min(limit(unknown) - 1) + 1 } else { greatest }
            },
            |_, _| u64::MAX,
            |&old, &new| if old == u64::MAX { new } else { old },
        );
        assert!((0..2 * LOOPS).all(|unknown| bounds[unknown] == limit(unknown)));
        assert!(runs < 10 * LOOPS, "{runs}");
    }
}

#[test]
fn loops_may_nest_deeper_than_the_call_stack() {
    let len = 50_000;
    let solver = Solver::new(len, (1..len).flat_map(|at| [(at - 1, at), (at, at - 1)])).unwrap();
    let reached = solver.solve(&Boolean, |unknown, mut inputs| unknown == len / 2 || inputs.any(|it| *it.1));
    assert_eq!(reached, vec![true; len]);
}

#[test]
fn edges_must_join_unknowns() {
    let error = Solver::new(3, [(0, 1), (3, 2)]).unwrap_err();
    assert_eq!(error.to_string(), "an edge names unknown 3, but the unknowns are 0..3");
    assert_eq!(Solver::new(0, []).unwrap().solve(&Boolean, |_, _| true), []);
}
