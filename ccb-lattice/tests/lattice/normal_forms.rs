//! Irreducible elements, critical intervals, and the isomorphism.

use std::collections::HashSet;

use ccb_lattice::{
    CriticalLattice, CriticalSet, Domain, ExtendedInterval, IntervalOrder, Runs, RunsError, RunsLattice,
};
use order_core::{Bottom, Finite, JoinSemilattice, MeetSemilattice, Poset, Top};

use crate::support::{
    Member, Sketch, Stretch, Value, check, elements, from_members, identity, interval, lattice, members,
    value,
};

fn holds(outer: &Member, inner: &Member) -> bool {
    IntervalOrder::default().leq(outer, inner)
}

/// A critical set made directly, and not from an antichain.
fn set(sketch: &Sketch, others: &[Stretch]) -> CriticalSet<i64> {
    let others = others.iter().take(2).map(|stretch| CriticalSet::from(stretch.0));
    CriticalSet::maximized(sketch.runs().map(CriticalSet::from).chain(others))
}

#[test]
fn critical_intervals_are_the_maximal_ones_that_contain_none() {
    for n in 0..=5 {
        let intervals: Vec<Member> = IntervalOrder::new(Domain::with_len(n)).elements().collect();
        for a in elements(n) {
            let of_a = members(&a);
            let free: Vec<_> = intervals.iter().filter(|i| !of_a.iter().any(|j| holds(i, j))).collect();
            let maximal = free.iter().filter(|i| !free.iter().any(|j| j != *i && holds(j, i)));
            let expected: Vec<ExtendedInterval<i64>> = maximal.map(|&&i| i.into()).collect();
            assert_eq!(lattice(n).critical(&a).intervals().unwrap().collect::<Vec<_>>(), expected, "{a}");
        }
    }
}

#[test]
fn critical_intervals_lie_between_neighbors() {
    fn property(sketch: Sketch) {
        let dense = sketch.dense(interval(-20, 20));
        let (Some(&first), Some(&last)) = (dense.rights().first(), dense.lefts().last()) else { return };
        let between =
            dense.lefts().iter().zip(&dense.rights()[1..]).filter(|&(left, right)| left + 1 < *right);
        let mut expected = vec![ExtendedInterval::EndingAt(first - 1)];
        expected.extend(between.map(|(left, right)| ExtendedInterval::from(interval(left + 1, right - 1))));
        expected.push(ExtendedInterval::StartingAt(last + 1));
        let critical = RunsLattice::default().critical(&dense.into());
        assert_eq!(critical.intervals().unwrap().collect::<Vec<_>>(), expected);
    }
    check(500, property as fn(_));
    let critical = |literal| RunsLattice::default().critical(&value(literal)).to_string();
    assert_eq!(["{}", "{...[0]...}", "{[]}"].map(critical), ["{(..)}", "{[]}", "{}"]);
    assert_eq!(critical("{...[0..2],[9]}"), "{...[0..1],[1..8],[10..)}");
}

#[test]
fn from_critical_gives_the_minimal_intervals_that_lie_in_none() {
    fn property(sketch: Sketch, others: Vec<Stretch>) {
        let window = interval(-11, 17);
        let set = set(&sketch, &others);
        let inside: Vec<_> = set.within(window).intervals().unwrap().collect();
        let all = IntervalOrder::new(window.into()).elements().collect::<Vec<_>>();
        let expected = from_members(all.into_iter().filter(|&i| !inside.iter().any(|j| j.contains(i))));
        let found = RunsLattice::default().from_critical(&set);
        assert_eq!(found.within(window), expected);
        // A singleton is there exactly when no critical interval covers it.
        for point in (-11..=17).map(|x| interval(x, x)).filter(|_| !set.is_top()) {
            assert_eq!(found.contains(point), !inside.iter().any(|j| j.contains(point)));
        }
    }
    check(150, property as fn(_, _));
}

#[test]
fn a_meet_of_irreducibles_has_one_part_for_each_pair_of_neighbors() {
    fn property(sketch: Sketch, others: Vec<Stretch>) {
        let set = set(&sketch, &others);
        let Ok(intervals) = set.intervals().map(Vec::from_iter) else { return };
        let window = interval(-30, 30);
        let singletons = |from: i64, to: i64| (from..=to).map(|x| Some(interval(x, x))).collect::<Vec<_>>();
        let expected = match intervals[..] {
            [] => vec![None],
            [ExtendedInterval::Empty] => singletons(-30, 30),
            [first, ..] => {
                let mut parts = first.left().map_or(Vec::new(), |left| singletons(-30, left - 1));
                for pair in intervals.windows(2) {
                    let (left, right) = (pair[1].left().unwrap() - 1, pair[0].right().unwrap() + 1);
                    parts.extend(if left < right {
                        vec![Some(interval(left, right))]
                    } else {
                        singletons(right, left)
                    });
                }
                parts.extend(
                    intervals.last().unwrap().right().map_or(Vec::new(), |right| singletons(right + 1, 30)),
                );
                parts
            }
        };
        let lattice = RunsLattice::default();
        let meet = lattice.meet_all(intervals.iter().map(|&each| lattice.outside(each)));
        // Equal lists show that the parts are disjoint, and come in natural order.
        assert_eq!(members(&meet.within(window)), expected);
        assert_eq!(lattice.from_critical(&set), meet);
    }
    check(500, property as fn(_, _));
}

#[test]
fn critical_intervals_give_the_minimal_irreducibles_above() {
    let (lattice, all) = (lattice(4), elements(4));
    for a in &all {
        let above: Vec<_> = all.iter().filter(|b| a <= *b && lattice.is_meet_irreducible(b)).collect();
        let minimal = above.iter().filter(|b| !above.iter().any(|c| c < b)).map(|&b| b.clone());
        assert_eq!(HashSet::<Value>::from_iter(minimal), lattice.meet_representation(a).unwrap().collect());
    }
}

#[test]
fn irreducible_elements_are_prime() {
    identity!(|lattice, a, b, c| {
        for part in lattice.join_representation(a).into_iter().flatten() {
            assert_eq!(part <= b | c, part <= *b || part <= *c);
        }
        for part in lattice.meet_representation(a).into_iter().flatten() {
            assert_eq!(b & c <= part, *b <= part || *c <= part);
        }
    });
}

#[test]
fn two_rays_meet_in_an_interval_or_a_stretch_of_singletons() {
    let lattice = RunsLattice::default();
    for (left, right) in (-3..4).flat_map(|left| (-3..4).map(move |right| (left, right))) {
        let meet = lattice.outside(ExtendedInterval::StartingAt(left + 1))
            & lattice.outside(ExtendedInterval::EndingAt(right - 1));
        assert_eq!(
            meet,
            if left < right { interval(left, right).into() } else { Runs::minimized(right..=left) }
        );
    }
}

#[test]
fn the_two_maps_are_an_isomorphism() {
    identity!(|lattice, a, b| {
        let sets = CriticalLattice::new(lattice.domain());
        let (s, t) = (lattice.critical(a), lattice.critical(b));
        assert!(sets.is_element(&s));
        assert_eq!(lattice.from_critical(&s), *a);
        assert_eq!(s.partial_cmp(&t), a.partial_cmp(b));
        assert_eq!(sets.join(&s, &t), lattice.critical(&(a | b)));
        assert_eq!(sets.meet(&s, &t), lattice.critical(&(a & b)));
        assert_eq!(sets.top(), lattice.critical(&lattice.top()));
        assert_eq!(sets.bottom(), lattice.critical(&lattice.bottom()));
    });
}

#[test]
fn every_critical_set_belongs_to_an_antichain() {
    fn property(Stretch(domain): Stretch, sketch: Sketch, others: Vec<Stretch>) {
        let (lattice, set) = (RunsLattice::new(domain.into()), set(&sketch, &others).within(domain));
        assert_eq!(lattice.critical(&lattice.from_critical(&set)), set);
        assert_eq!(set.to_string().parse(), Ok(set));
    }
    check(1000, property as fn(_, _, _));
}

#[test]
fn tilde_is_an_order_isomorphism() {
    fn property(Stretch(i): Stretch, Stretch(j): Stretch, sketch: Sketch) {
        let (lattice, a) = (RunsLattice::default(), sketch.value());
        let outside = (-20..=20).filter(|&x| !i.contains(interval(x, x)));
        assert_eq!(lattice.outside(i).within(interval(-20, 20)), Runs::minimized(outside));
        assert_eq!(lattice.outside(i) <= lattice.outside(j), i.contains(j));
        assert_eq!(a <= lattice.outside(i), a.within(i).is_bottom());
        assert!(lattice.is_meet_irreducible(&lattice.outside(i)));
        let finite = Domain::from(i).cardinality().is_some();
        assert_eq!(lattice.is_completely_meet_irreducible(&lattice.outside(i)), finite);
    }
    check(500, property as fn(_, _, _));
}

#[test]
fn irreducible_means_what_it_says() {
    for n in 0..=4 {
        let (lattice, all) = (lattice(n), elements(n));
        for a in &all {
            let from_below = lattice.join_all(all.iter().filter(|b| *b < a));
            let from_above = lattice.meet_all(all.iter().filter(|b| *b > a));
            assert_eq!(lattice.is_join_irreducible(a), from_below != *a, "{a}");
            assert_eq!(lattice.is_meet_irreducible(a), from_above != *a, "{a}");
            assert_eq!(lattice.is_completely_meet_irreducible(a), from_above != *a, "{a}");
        }
    }
}

#[test]
fn both_representations_are_irredundant() {
    fn property(Stretch(domain): Stretch, sketch: Sketch) {
        let (lattice, a) = (RunsLattice::new(domain.into()), sketch.value().within(domain));
        let without = |parts: &[Value], index: usize| [&parts[..index], &parts[index + 1..]].concat();
        match lattice.join_representation(&a).map(Vec::from_iter) {
            Ok(parts) => {
                assert!(parts.iter().all(|part| lattice.is_join_irreducible(part)));
                assert!((0..parts.len()).all(|index| lattice.join_all(without(&parts, index)) != a));
                assert_eq!(lattice.join_all(parts), a);
            }
            Err(error) => assert_eq!((error, a.is_finite()), (RunsError::Endless, false)),
        }
        match lattice.meet_representation(&a).map(Vec::from_iter) {
            Ok(parts) => {
                assert!(parts.iter().all(|part| lattice.is_meet_irreducible(part)));
                assert!((0..parts.len()).all(|index| lattice.meet_all(without(&parts, index)) != a));
                assert_eq!(lattice.meet_all(parts), a);
            }
            // A finite antichain has finitely many critical intervals.
            Err(error) => assert_eq!((error, a.is_finite()), (RunsError::Endless, false)),
        }
    }
    check(200, property as fn(_, _));
}

#[test]
fn both_representations_are_unique() {
    let (lattice, all) = (lattice(3), elements(3));
    let incomparable_subsets = |of: Vec<&Value>| {
        let subset =
            |mask: usize| (0..of.len()).filter(|i| mask >> i & 1 == 1).map(|i| of[i].clone()).collect();
        let is_antichain = |set: &Vec<Value>| set.iter().all(|a| !set.iter().any(|b| a < b));
        (0..1 << of.len()).map(subset).filter(is_antichain).collect::<Vec<_>>()
    };
    // Every element has one, so with as many candidates as elements none has two.
    assert_eq!(
        incomparable_subsets(all.iter().filter(|a| lattice.is_join_irreducible(a)).collect()).len(),
        15
    );
    assert_eq!(
        incomparable_subsets(all.iter().filter(|a| lattice.is_meet_irreducible(a)).collect()).len(),
        15
    );
    assert_eq!(all.len(), 15);
}
