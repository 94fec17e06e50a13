//! Dataflow analyses, beside the better of two worklists on the same lattice.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use order_core::prelude::*;
use order_core::{BitSet, BitSets, FlatValue, Solver, flat, maps};

use crate::common::Random;
use crate::{row, time};

const BLOCKS: usize = 3000;

/// The successors of blocks in program order: each falls through, and some skip ahead or loop back.
fn program(random: &mut Random, loops: f64) -> Vec<Vec<usize>> {
    let successors = |block: usize| {
        let (kind, distance) = (random.unit(), 2 + random.below(8));
        let ahead = (kind < 0.2).then_some(block + distance);
        let back = (kind > 1.0 - loops).then_some(block.saturating_sub(distance));
        [Some(block + 1), ahead, back].into_iter().flatten().filter(|&to| to < BLOCKS).collect()
    };
    (0..BLOCKS).map(successors).collect()
}

/// The facts on exit from the last block, with any queue of blocks.
fn worklist<P: JoinSemilattice<Element: Clone> + Bottom, Q>(
    order: &P,
    successors: &[Vec<usize>],
    transfer: impl Fn(usize, P::Element) -> P::Element,
    mut queue: Q,
    (push, pop): (impl Fn(&mut Q, usize), impl Fn(&mut Q) -> Option<usize>),
) -> P::Element {
    let (mut on_entry, mut is_queued) = (vec![order.bottom(); BLOCKS], vec![true; BLOCKS]);
    while let Some(block) = pop(&mut queue) {
        is_queued[block] = false;
        let on_exit = transfer(block, on_entry[block].clone());
        for &to in &successors[block] {
            if order.join_assign(&mut on_entry[to], &on_exit) && !std::mem::replace(&mut is_queued[to], true)
            {
                push(&mut queue, to);
            }
        }
    }
    transfer(BLOCKS - 1, on_entry.swap_remove(BLOCKS - 1))
}

fn analysis<P: JoinSemilattice<Element: Clone> + Bottom>(
    name: &str,
    order: P,
    successors: &[Vec<usize>],
    transfer: impl Fn(usize, P::Element) -> P::Element,
    summary: impl Fn(&P::Element) -> usize,
) {
    let ours = || {
        let edges = successors.iter().zip(0..).flat_map(|(all, from)| all.iter().map(move |&to| (from, to)));
        let solver = Solver::new(BLOCKS, edges).unwrap();
        let on_exit =
            solver.solve(&order, |block, inputs| transfer(block, order.join_all(inputs.map(|it| it.1))));
        summary(&on_exit[BLOCKS - 1])
    };
    let in_turn = || {
        let queue = VecDeque::from_iter(0..BLOCKS);
        summary(&worklist(&order, successors, &transfer, queue, (VecDeque::push_back, VecDeque::pop_front)))
    };
    let earliest_first = || {
        let queue = BinaryHeap::from_iter((0..BLOCKS).map(Reverse));
        let push = |queue: &mut BinaryHeap<_>, block| queue.push(Reverse(block));
        let pop = |queue: &mut BinaryHeap<Reverse<usize>>| queue.pop().map(|it| it.0);
        summary(&worklist(&order, successors, &transfer, queue, (push, pop)))
    };
    row(&format!("Solver: {name}"), &|| time(ours), &[&|| time(in_turn), &|| time(earliest_first)]);
}

pub(crate) fn rows() {
    let random = &mut Random::new();
    for (shape, loops) in [("with loops", 0.1), ("without loops", 0.0)] {
        let successors = program(random, loops);
        let statements = Vec::from_iter((0..BLOCKS).map(|_| (random.below(20), random.below(30))));
        let assign = |block: usize, mut variables: BTreeMap<usize, FlatValue<usize>>| {
            let value = match statements[block] {
                (_, constant @ 20..) => FlatValue::Just(constant),
                (_, source) => variables.get(&source).copied().unwrap_or(FlatValue::Bottom),
            };
            variables.insert(statements[block].0, value);
            variables
        };
        let constants =
            |all: &BTreeMap<_, _>| all.values().filter(|it| matches!(it, FlatValue::Just(_))).count();
        analysis(&format!("constants, 3,000 blocks {shape}"), maps(flat()), &successors, assign, constants);

        let kills = Vec::from_iter(
            (0..20).map(|it| BitSet::from_iter((0..BLOCKS).filter(|&at| statements[at].0 == it))),
        );
        let define = |block: usize, reaching: BitSet| {
            let mut reaching = reaching - &kills[statements[block].0];
            reaching.insert(block);
            reaching
        };
        let name = format!("reaching definitions, 3,000 blocks {shape}");
        analysis(&name, BitSets::below(BLOCKS), &successors, define, BitSet::len);
    }
}
