//! `Frontier::update`, beside timely's `MutableAntichain`.

use std::hint::black_box;

use antichain::Frontier;
use order_core::{Natural, Poset, natural, product_order};
use timely::PartialOrder;
use timely::order::Product;
use timely::progress::frontier::MutableAntichain;

use crate::common::Random;
use crate::{row, time};

product_order! {
    #[derive(Clone, Copy, Default)]
    struct Nested for Product<u64, u64> { outer: Natural<u64>, inner: Natural<u64> }
}

/// Each step gives up one of the `held` times, by its index, for another.
fn updates<T: Copy + Ord + PartialOrder>(
    name: &str,
    order: impl Poset<Element = T> + Copy,
    held: Vec<T>,
    steps: usize,
    mut step: impl FnMut(usize, &[T]) -> (usize, T),
) {
    let mut now = held.clone();
    let batches = Vec::from_iter((0..steps).map(|turn| {
        let (index, time) = step(turn, &now);
        [(time, 1), (std::mem::replace(&mut now[index], time), -1)]
    }));
    let ours = || {
        let mut frontier = Frontier::new(order);
        frontier.update(held.iter().map(|&time| (time, 1)));
        time(|| batches.iter().map(|&batch| black_box(&mut frontier).update(batch).len()).sum())
    };
    let timely = || {
        let mut frontier = MutableAntichain::new();
        frontier.update_iter(held.iter().map(|&time| (time, 1)));
        time(|| batches.iter().map(|&batch| black_box(&mut frontier).update_iter(batch).len()).sum())
    };
    row(&format!("Frontier: {steps} steps, {} {name}", held.len()), &ours, &[&timely]);
}

pub(crate) fn rows() {
    let random = &mut Random::new();
    for (count, steps) in [(1, 20_000), (3, 20_000), (10, 20_000), (50, 20_000), (10_000, 2_000)] {
        let held = Vec::from_iter(0..count as u64);
        updates("times, the first advances", natural(), held.clone(), steps, |turn, now| {
            (turn % count, now[turn % count] + count as u64)
        });
        if count > 1 {
            updates("times, any advances", natural(), held.clone(), 20_000, |_, now| {
                let index = random.below(count);
                (index, now[index] + 1 + random.below(4 * count) as u64)
            });
        }
        let pairs = held.iter().map(|&time| Product::new(time, count as u64 - time)).collect();
        if count <= 50 {
            updates("pairs, any advances", Nested::default(), pairs, steps, |_, now| {
                let index = random.below(count);
                let (Product { outer, inner }, coin) = (now[index], random.below(2) as u64);
                (index, Product::new(outer + coin, inner + 1 - coin))
            });
        }
    }
}
