//! Seeded inputs with wide fronts.

use order_core::BitSet;
use quickcheck::{Arbitrary, Gen};

/// Points within `slack` of a plane on which all are maximal. A small `range` gives ties and duplicates.
pub(crate) fn cloud(g: &mut Gen, count: usize, dimension: usize, range: i32, slack: i32) -> Vec<Vec<i32>> {
    let (values, offsets) = (Vec::from_iter(0..range), Vec::from_iter(0..=slack));
    let point = |_| {
        let mut point: Vec<i32> = (1..dimension).map(|_| *g.choose(&values).unwrap()).collect();
        point.push(g.choose(&offsets).unwrap() - point.iter().sum::<i32>());
        point
    };
    (0..count).map(point).collect()
}

/// Subsets of `0..end` with about `percent` of its members. Some repeat an earlier one, or differ from it by a member.
pub(crate) fn sets(g: &mut Gen, count: usize, end: usize, percent: usize) -> Vec<BitSet> {
    let numbers = Vec::from_iter(0..100 * end.max(1));
    let mut sets: Vec<BitSet> = Vec::new();
    for _ in 0..count {
        let (kind, member) = (u8::arbitrary(g) % 8, g.choose(&numbers).unwrap() / 100);
        let mut set = match g.choose(&sets) {
            Some(earlier) if kind < 3 => earlier.clone(),
            _ => (0..end).filter(|_| g.choose(&numbers).unwrap() % 100 < percent).collect(),
        };
        if kind < 2 && member < end && !set.remove(member) {
            set.insert(member);
        }
        sets.push(set);
    }
    sets
}
