//! Minimal-interval semantics over a base that is not a chain: what survives, and what does not.

use std::ops::RangeInclusive;

use antichain::{Antichain, Antichains, Tabulated};
use order_core::*;
use quickcheck::{Arbitrary, Gen};

use crate::{algebra, check};

type Base = FinitePoset<usize>;
type Value = Antichain<Option<RangeInclusive<usize>>>;
type Completion<'a> = Antichains<Tabulated<IntervalsOf<&'a Base>>>;

/// Asserts a law on random base posets, with a few random elements over each.
macro_rules! survives {
    (|$base:ident, $lattice:ident, $samples:pat_param| $body:block) => {{
        fn law($base: &Base, $lattice: &Completion<'_>, $samples: &[Value]) $body
        fn property(base: Base, seed: u64) {
            let (lattice, g) = (Antichains::finite(IntervalsOf(&base)), &mut Gen::from_size_and_seed(5, seed));
            let intervals: Vec<_> = IntervalsOf(&base).elements().collect();
            let mut sample = || {
                let picks = Vec::<u8>::arbitrary(g).into_iter().map(|pick| usize::from(pick) % intervals.len());
                lattice.antichain(picks.map(|index| intervals[index].clone()))
            };
            law(&base, &lattice, &[(); 4].map(|()| sample()));
        }
        check(7, 60, property as fn(_, _));
    }};
}

/// A root, 0, with two leaves.
fn fork() -> Base {
    FinitePoset::from_edges([(0, 1), (0, 2)]).unwrap()
}

fn point<T: Clone>(at: T) -> Option<RangeInclusive<T>> {
    Some(at.clone()..=at)
}

#[test]
fn the_algebra_survives() {
    survives!(|base, lattice, samples| {
        algebra(lattice, samples);
        assert!(FinitePoset::from_order(&IntervalsOf(base)).unwrap().is_coatomistic());
        assert!(lattice.coatoms().eq([lattice.antichain(base.elements().map(point))]));
    });
}

#[test]
fn both_normal_forms_survive() {
    survives!(|base, lattice, samples| {
        let order = IntervalsOf(base);
        let outside = |interval: &_| {
            lattice.antichain(base.elements().map(point).filter(|point| !order.leq(interval, point)))
        };
        for a in samples {
            assert_eq!(lattice.join_all(lattice.join_representation(a)), *a);
            let free = order.elements().filter(|interval| !lattice.dominates(a, interval));
            let parts: Vec<_> = Antichains::new(Dual(order)).antichain(free).iter().map(outside).collect();
            assert_eq!(lattice.meet_all(&parts), *a);
            assert_eq!(lattice.meet_representation(a).count(), parts.len());
            assert!(lattice.meet_representation(a).all(|part| parts.contains(&part)));
        }
    });
}

#[test]
fn rank_survives() {
    survives!(|base, lattice, samples| {
        let pairs = base.iter().flat_map(|a| base.iter().filter(move |b| base.leq(a, b))).count();
        assert_eq!(lattice.rank(&lattice.top()), pairs + 1);
        for (a, b) in samples.iter().zip(&samples[1..]) {
            let [join, meet] = [lattice.join(a, b), lattice.meet(a, b)].map(|it| lattice.rank(&it));
            assert_eq!(lattice.rank(a) + lattice.rank(b), join + meet);
            assert!(lattice.upper_covers(a).all(|cover| lattice.rank(&cover) == lattice.rank(a) + 1));
        }
    });
}

#[test]
fn containment_is_still_a_difference() {
    survives!(|_base, lattice, samples| {
        let [a, b, c, _] = samples else { unreachable!() };
        assert_eq!(lattice.below(a, b), lattice.difference(a, &lattice.difference(a, b)));
        assert_eq!(lattice.not_below(a, &lattice.join(b, c)), lattice.not_below(&lattice.not_below(a, b), c));
        assert_eq!(lattice.below(a, &lattice.meet(b, c)), lattice.below(&lattice.below(a, b), c));
    });
}

#[test]
fn the_ordered_operator_survives() {
    survives!(|base, lattice, samples| {
        let ordered = |a: &Value, b: &Value| {
            let pairs = a.iter().flat_map(|x| b.iter().map(move |y| (x, y)));
            lattice.antichain(pairs.filter_map(|pair| {
                match pair {
                    (Some(x), Some(y)) => (x.end() != y.start() && base.leq(x.end(), y.start()))
                        .then(|| Some(*x.start()..=*y.end())),
                    (None, other) | (other, None) => Some(other.clone()),
                }
            }))
        };
        let [a, b, c, _] = samples else { unreachable!() };
        assert_eq!(ordered(&ordered(a, b), c), ordered(a, &ordered(b, c)));
        assert_eq!(ordered(a, &lattice.join(b, c)), lattice.join(&ordered(a, b), &ordered(a, c)));
        assert_eq!(ordered(&lattice.join(a, b), c), lattice.join(&ordered(a, c), &ordered(b, c)));
    });
}

#[test]
fn a_fork_has_no_span_two_atoms_and_a_true_negation() {
    let base = fork();
    let (intervals, lattice) = (IntervalsOf(&base), Antichains::finite(IntervalsOf(&base)));
    assert_eq!(FinitePoset::from_order(&intervals).unwrap().try_meet(&point(1), &point(2)), None);
    assert_eq!(lattice.atoms().count(), 2);
    assert_eq!(lattice.negation(&lattice.singleton(point(1))), lattice.singleton(point(2)));
    // The intervals form a zigzag of five, which has 13 antichains. A chain of three gives 15 in all.
    assert_eq!(lattice.elements().count(), 13 + 1);
    assert!(lattice.try_exact([Some(0..=1), Some(0..=2)]).is_ok());
}

#[test]
fn two_intervals_need_not_intersect_in_one() {
    let base = FinitePoset::from_edges([(0, 2), (0, 3), (1, 2), (1, 3), (2, 4), (3, 4)]).unwrap();
    let intervals = FinitePoset::from_order(&IntervalsOf(base)).unwrap();
    assert_eq!(intervals.try_join(&Some(0..=4), &Some(1..=4)), None);
}

#[test]
fn a_meet_can_be_quadratic() {
    let lattice = Antichains::new(IntervalsOf(Submasks::of(u8::MAX)));
    let [a, b] = [0..4, 4..8].map(|bits| lattice.antichain(bits.map(|bit| point(1 << bit))));
    assert_eq!(lattice.meet(&a, &b).len(), 4 * 4);
}

/// Three elements, each below all but its own of three others, need three linear orders.
#[test]
fn the_intervals_of_a_cube_have_dimension_above_two() {
    let order = IntervalsOf(Submasks::of(0b111_u8));
    for (face, corner) in (0..9).map(|pair| (1 << (pair / 3), 1 << (pair % 3))) {
        let ordering = order.compare(&Some(0..=0b111 ^ face), &point(corner));
        assert_eq!(ordering, (face != corner).then_some(std::cmp::Ordering::Less));
    }
}
