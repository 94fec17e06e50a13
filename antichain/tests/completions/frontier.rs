//! Frontiers, against timely's.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use antichain::{Antichains, Error, Frontier};
use order_core::prelude::*;
use order_core::{Dual, Submasks, by_key, from_fn, natural};
use quickcheck::{Arbitrary, Gen};
use timely::PartialOrder;
use timely::order::Product;
use timely::progress::frontier::{Antichain, MutableAntichain};

use crate::check;
use crate::inputs::cloud;

type Time = (u8, u8);

fn theirs((outer, inner): Time) -> Product<u8, u8> {
    Product::new(outer, inner)
}

fn small((outer, inner): Time) -> Time {
    (outer % 5, inner % 5)
}

#[test]
fn counts_and_changes_are_those_of_a_mutable_antichain() {
    fn property(batches: Vec<Vec<(Time, u8)>>) {
        let (mut frontier, mut peer) = (Frontier::new((natural(), natural())), MutableAntichain::new());
        for batch in batches {
            let updates = batch.iter().map(|&(time, change)| (small(time), i64::from(change % 5) - 2));
            let changes =
                frontier.update(updates.clone()).iter().map(|&(time, change)| (theirs(time), change));
            let mut expected = Vec::from_iter(peer.update_iter(updates.map(|it| (theirs(it.0), it.1))));
            expected.sort();
            assert_eq!(Vec::from_iter(changes), expected);
            assert_eq!(
                peer.frontier().to_owned(),
                frontier.antichain().iter().copied().map(theirs).collect()
            );
            for time in (0..25).map(|index| (index / 5, index % 5)) {
                assert_eq!(frontier.count(&time), peer.count_for(&theirs(time)).into());
                assert_eq!(frontier.less_equal(&time), peer.less_equal(&theirs(time)));
                assert_eq!(frontier.less_than(&time), peer.less_than(&theirs(time)));
            }
        }
    }
    check(6, 300, property as fn(_));
    check(25, 60, property as fn(_));
}

#[test]
fn an_outer_dual_orders_frontiers_as_timely_does() {
    fn property(xs: Vec<Time>, ys: Vec<Time>) {
        let frontiers = Dual(Antichains::new(Dual((natural(), natural()))));
        let [a, b] = [&xs, &ys].map(|times| frontiers.0.antichain(times.iter().copied().map(small)));
        let [x, y] = [&xs, &ys].map(|times| Antichain::from_iter(times.iter().map(|&it| theirs(small(it)))));
        assert_eq!(frontiers.leq(&a, &b), PartialOrder::less_equal(&x, &y));
        assert_eq!(
            Antichain::from_iter(frontiers.meet(&a, &b).into_iter().map(theirs)),
            x.into_iter().chain(y).collect()
        );
    }
    check(5, 300, property as fn(_, _));
}

#[test]
fn extreme_counts_and_foreign_times() {
    let mut frontier = Frontier::new(Submasks::of(0b11_u8));
    assert_eq!(frontier.update([(1, i64::MAX), (1, i64::MAX), (1, i64::MIN)]), [(1, 1)]);
    assert!(matches!(frontier.try_update([(0, 1), (4, 1)]), Err(Error::NotAnElement { index: 1, .. })));
    assert_eq!((frontier.count(&0), frontier.count(&1)), (0, i128::from(i64::MAX) - 1));
    assert_eq!(frontier.update([]), []);
}

/// The number of counts swells and shrinks, so that both ways of storing them take over in turn.
fn agrees_with_the_definition(order: impl Poset<Element = u16>, range: u16, seed: u64) {
    let g = &mut Gen::from_size_and_seed(1, seed);
    let times = Vec::from_iter(0..range);
    let (mut frontier, mut counts) = (Frontier::new(&order), BTreeMap::<u16, i64>::new());
    let mut before = BTreeSet::new();
    for step in 0..600 {
        let mut batch = Vec::new();
        for _ in
            0..*g.choose(&[0, 1, 1, 1, 2, 2, 3, 3, 5, 12]).unwrap() + if step % 200 == 190 { 80 } else { 0 }
        {
            let known =
                if bool::arbitrary(g) { Vec::from_iter(&before) } else { Vec::from_iter(counts.keys()) };
            let update = match g.choose(&known) {
                Some(&&time) if step % 100 >= 40 && step % 200 != 190 => {
                    (time, -counts.get(&time).unwrap_or(&0))
                }
                _ => (*g.choose(&times).unwrap(), *g.choose(&[-1, 0, 1, 1, 2]).unwrap()),
            };
            *counts.entry(update.0).or_default() += update.1;
            counts.retain(|_, count| *count != 0);
            batch.push(update);
        }
        let pending = || counts.iter().filter(|it| *it.1 > 0).map(|it| *it.0);
        let after: BTreeSet<_> =
            pending().filter(|a| pending().all(|b| *a == b || !order.leq(&b, a))).collect();
        let changes = before
            .symmetric_difference(&after)
            .map(|time| (*time, if after.contains(time) { 1 } else { -1 }));
        assert_eq!(frontier.update(batch.clone()), Vec::from_iter(changes));
        assert_eq!(*frontier.antichain(), Antichains::new(&order).try_exact(after.clone()).unwrap());
        assert!(
            batch.iter().all(|(time, _)| frontier.count(time) == i128::from(*counts.get(time).unwrap_or(&0)))
        );
        before = after;
    }
}

#[test]
fn many_counts_in_any_order_whatever_ord_says() {
    for seed in 0..3 {
        agrees_with_the_definition(natural(), 300, seed);
        agrees_with_the_definition(by_key(natural(), |time: &u16| time.reverse_bits()), 300, seed);
        agrees_with_the_definition(
            by_key((natural(), Dual(natural())), |t: &u16| (t / 16, t % 16)),
            256,
            seed,
        );
        agrees_with_the_definition(Submasks::of(u16::MAX), 1024, seed);
        agrees_with_the_definition(from_fn(|a: &u16, b| a % 50 == b % 50 && a <= b), 200, seed);
    }
}

#[test]
fn a_total_order_takes_logarithmically_many_comparisons() {
    const TIMES: u32 = 1 << 13;
    // No axes, and no help from `Ord`.
    let comparisons = Cell::new(0);
    let mut frontier = Frontier::new(from_fn(|a: &u32, b: &u32| {
        comparisons.set(comparisons.get() + 1);
        a.reverse_bits() <= b.reverse_bits()
    }));
    let time = u32::reverse_bits;
    (0..TIMES).for_each(|index| _ = frontier.update([(time(index * 4099 % TIMES), 1)]));
    for index in 0..3 * TIMES {
        frontier.update([(time(index + TIMES), 1), (time(index), -1)]);
        assert_eq!(frontier.antichain().as_slice(), [time(index + 1)]);
    }
    assert!(comparisons.get() < 4 * TIMES * 4 * TIMES.ilog2(), "{}", comparisons.get());
}

/// Wide enough that times find their parents through an index.
#[test]
fn a_wide_frontier_is_peeled_layer_by_layer() {
    let order = order_core::Product::power(natural(), 3);
    let times = BTreeSet::from_iter(cloud(&mut Gen::from_size_and_seed(1, 1), 1500, 3, 60, 5));
    let (mut frontier, mut pending) = (Frontier::new(&order), times.clone());
    frontier.update(times.into_iter().map(|time| (time, 1)));
    assert!(frontier.antichain().len() > 300);
    while !pending.is_empty() {
        let is_minimal = |a: &&Vec<i32>| pending.iter().all(|b| *a == b || !order.leq(b, a));
        let minima = Vec::from_iter(pending.iter().filter(is_minimal).cloned());
        assert_eq!(frontier.antichain().as_slice(), minima);
        let most = minima.len() * 2 / 3 + 1;
        frontier
            .update(minima.into_iter().take(most).filter(|time| pending.remove(time)).map(|time| (time, -1)));
    }
    assert!(frontier.antichain().is_empty());
}
