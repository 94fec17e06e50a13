//! Frontiers, against timely's.

use antichain::{Antichains, Error, Frontier};
use order_core::prelude::*;
use order_core::{Dual, Submasks, natural};
use timely::PartialOrder;
use timely::order::Product;
use timely::progress::frontier::{Antichain, MutableAntichain};

use crate::check;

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
