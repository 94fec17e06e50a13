//! The law kit on every order of this crate.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use antichain::{Antichain, Antichains};
use ccb_lattice::{CriticalLattice, Dense, DenseLattice, Domain, IntervalOrder, Runs, RunsLattice};
use order_core::prelude::*;
use order_core::{Chain, FinitePoset, IntervalsOf, laws};

use crate::support::{
    Case, Sketch, Stretch, check, elements, from_members, identity, interval, lattice, value,
};

/// Each operation is computed once for each pair, so that the triples cost only look-ups.
fn assert_adjunctions<L: Heyting + Brouwerian<Element: PartialEq + Debug>>(lattice: &L, all: &[L::Element]) {
    let n = all.len();
    let pairs = || all.iter().flat_map(|a| all.iter().map(move |b| (a, b)));
    let leq: Vec<bool> = pairs().map(|(a, b)| lattice.leq(a, b)).collect();
    let [join, meet, implies, difference] = [L::join, L::meet, L::implies, L::difference].map(|operation| {
        let index = |result| all.iter().position(|each| *each == result).unwrap();
        pairs().map(|(a, b)| index(operation(lattice, a, b))).collect::<Vec<_>>()
    });
    for [a, b, c] in (0..n * n * n).map(|triple| [triple / n / n, triple / n % n, triple % n]) {
        let witnesses = [&all[a], &all[b], &all[c]];
        assert_eq!(leq[meet[a * n + c] * n + b], leq[c * n + implies[a * n + b]], "{witnesses:?}");
        assert_eq!(leq[a * n + join[b * n + c]], leq[difference[a * n + b] * n + c], "{witnesses:?}");
    }
}

fn dense_lattice(n: i64) -> (DenseLattice<i64>, Vec<Dense<i64>>) {
    let all = elements(n).iter().map(|runs| runs.to_dense().unwrap()).collect();
    (DenseLattice::new(Domain::with_len(n)).unwrap(), all)
}

#[test]
fn both_adjunctions_hold_on_every_triple_of_e4() {
    assert_adjunctions(&lattice(4), &elements(4));
    let (dense, all) = dense_lattice(4);
    assert_adjunctions(&dense, &all);
}

#[test]
fn both_forms_pass_the_law_kit_up_to_e3() {
    for n in 0..=3 {
        laws::heyting(&lattice(n), &elements(n)).unwrap();
        laws::brouwerian(&lattice(n), &elements(n)).unwrap();
        let (dense, all) = dense_lattice(n);
        laws::heyting(&dense, &all).unwrap();
        laws::brouwerian(&dense, &all).unwrap();
    }
}

#[test]
fn the_laws_hold_over_every_kind_of_domain() {
    fn property(Stretch(domain): Stretch, sketches: Vec<Sketch>) {
        let lattice = RunsLattice::new(domain.into());
        let samples: Vec<_> = sketches.iter().map(|sketch| sketch.value().within(domain)).collect();
        laws::heyting(&lattice, &samples).unwrap();
        laws::brouwerian(&lattice, &samples).unwrap();
    }
    check(100, property as fn(_, _));
}

#[test]
fn critical_sets_are_a_bounded_distributive_lattice() {
    fn property(Case { lattice, values, .. }: Case) {
        let (order, samples) = (CriticalLattice::new(lattice.domain()), values.map(|a| lattice.critical(&a)));
        laws::distributive(&order, &samples).unwrap();
        laws::top(&order, &samples).unwrap();
        laws::bottom(&order, &samples).unwrap();
    }
    check(200, property as fn(_));
}

#[test]
fn intervals_are_a_lattice_of_dimension_two() {
    for n in 0..=5 {
        let order = IntervalOrder::new(Domain::with_len(n));
        let all: Vec<_> = order.elements().collect();
        assert_eq!(all.len(), 1 + n * (n + 1) / 2);
        // The kit also checks that the order is the product of its two axes.
        assert_eq!(order.axes(), Some(2));
        laws::lattice(&order, &all).unwrap();
        laws::top(&order, &all).unwrap();
        laws::bottom(&order, &all).unwrap();
        laws::finite(&order, &all).unwrap();
    }
    assert_eq!(IntervalOrder::new(Domain::starting_at(253u8)).elements().count(), 7);
}

#[test]
fn one_chain_orders_the_intervals_only_of_a_single_position() {
    for n in 0..=5 {
        let poset = FinitePoset::from_order(&IntervalOrder::new(Domain::with_len(n))).unwrap();
        assert_eq!(poset.height() == poset.len(), n <= 1);
    }
}

#[test]
fn the_intervals_have_a_minimum_just_when_the_domain_is_finite() {
    fn property(Stretch(domain): Stretch) {
        let domain = Domain::from(domain);
        let order = IntervalOrder::new(domain);
        let up_to = |reach: i64| IntervalOrder::new(interval(-reach, reach).into());
        let inside = |reach| Vec::from_iter(up_to(reach).elements().filter(|it| order.is_element(it)));
        // Every end of a domain lies within 9, so an interval that reaches 10 can go on to 11.
        let (near, far) = (inside(10), inside(11));
        let minimal = near.iter().filter(|a| far.iter().all(|b| b == *a || !order.leq(b, a)));
        assert_eq!(
            Vec::from_iter(minimal.copied()),
            Vec::from_iter(domain.cardinality().map(|_| order.bottom()))
        );
    }
    check(60, property as fn(_));
}

#[test]
fn the_intervals_of_a_chain_give_e_n_back() {
    for n in 1..=4 {
        let (generic, lattice) = (Antichains::finite(IntervalsOf(Chain::up_to(n - 1))), lattice(n as i64));
        let runs = |antichain: &Antichain<Option<RangeInclusive<usize>>>| {
            let ends = |range: &RangeInclusive<usize>| interval(*range.start() as i64, *range.end() as i64);
            from_members(antichain.iter().map(|member| member.as_ref().map(ends)))
        };
        let all: Vec<_> = generic.elements().collect();
        assert_eq!(all.len(), elements(n as i64).len());
        for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
            let (x, y) = (runs(a), runs(b));
            assert_eq!(generic.leq(a, b), x <= y);
            assert_eq!(runs(&generic.join(a, b)), &x | &y);
            assert_eq!(runs(&Antichains::new(IntervalsOf(Chain::up_to(n - 1))).meet(a, b)), &x & &y);
            assert_eq!(runs(&generic.difference(a, b)), &x - &y);
            assert_eq!(runs(&generic.implies(a, b)), lattice.implies(&x, &y));
        }
    }
}

#[test]
fn an_interval_is_the_meet_of_its_ends() {
    for n in 0..=5 {
        let order = IntervalOrder::new(Domain::with_len(n));
        let poset = FinitePoset::from_order(&order).unwrap();
        assert!(poset.is_coatomistic());
        assert_eq!(poset.coatoms().count() as i64, n);
        assert!(poset.coatoms().all(|coatom| coatom.is_some_and(|it| it.width() == 1)));
        for whole in order.elements().flatten() {
            let [left, right] = [whole.left(), whole.right()].map(|end| interval(end, end));
            assert_eq!(order.meet(&Some(left), &Some(right)), Some(whole));
            assert_eq!(Runs::from(left) & Runs::from(right), whole.into());
        }
    }
}

#[test]
fn membership_is_lying_in_the_domain() {
    fn property(Stretch(domain): Stretch, sketch: Sketch) {
        let (antichain, domain) = (sketch.value(), Domain::from(domain));
        let dense = sketch.dense(interval(-30, 30));
        let inside = dense.intervals().all(|each| IntervalOrder::new(domain).is_element(&Some(each)));
        assert_eq!(RunsLattice::new(domain).is_element(&antichain), inside);
        assert_eq!(antichain.within(domain) == antichain, inside);
        if let Ok(lattice) = DenseLattice::new(domain) {
            assert_eq!(lattice.is_element(&dense), inside);
        }
    }
    check(500, property as fn(_, _));
    let critical = CriticalLattice::new(Domain::starting_at(0i64));
    assert!(critical.is_element(&"{[0..3],[2..)}".parse().unwrap()));
    assert!(!critical.is_element(&"{(..3]}".parse().unwrap()));
}

#[test]
fn the_empty_domain_gives_the_booleans() {
    assert_eq!(elements(0).len(), 2);
    let lattice = lattice(0);
    assert_eq!((lattice.bottom(), lattice.top()), (value("{}"), value("{[]}")));
    assert_eq!((lattice.coatom(), lattice.atom()), (lattice.bottom(), Some(lattice.top())));
}

#[test]
fn a_smaller_domain_drops_what_sticks_out() {
    identity!(|small, a, b| {
        assert_eq!(small.implies(a, b), RunsLattice::default().implies(a, b).within(small.domain()));
    });
    // This is true only of operands that lie in the smaller domain.
    let (a, b) = (value("{[9]}"), value("{[1]}"));
    assert_eq!(lattice(10).implies(&a, &b).within(interval(0, 3)), value("{[0],[1]}"));
    assert!(lattice(4).implies(&a.within(interval(0, 3)), &b).is_top());
}
