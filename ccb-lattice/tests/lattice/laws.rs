//! The law kit on every order of this crate.

use ccb_lattice::{CriticalLattice, DenseLattice, Domain, IntervalOrder, RunsLattice};
use order_core::{Bottom, Finite, Implication, Poset, Top, laws};

use crate::support::{Case, Sketch, Stretch, check, elements, identity, interval, lattice, value};

#[test]
fn both_adjunctions_hold_on_every_triple_up_to_e4() {
    for n in 0..=4 {
        let all = elements(n);
        laws::heyting(&lattice(n), &all).unwrap();
        laws::brouwerian(&lattice(n), &all).unwrap();
    }
}

#[test]
fn dense_values_keep_both_adjunctions_on_every_triple_up_to_e4() {
    for n in 0..=4 {
        let all: Vec<_> = elements(n).iter().map(|runs| runs.to_dense().unwrap()).collect();
        let lattice = DenseLattice::new(Domain::with_len(n)).unwrap();
        laws::heyting(&lattice, &all).unwrap();
        laws::brouwerian(&lattice, &all).unwrap();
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
    identity!(|small, a, b, _| {
        assert_eq!(small.implies(a, b), RunsLattice::default().implies(a, b).within(small.domain()));
    });
    // This is true only of operands that lie in the smaller domain.
    let (a, b) = (value("{[9]}"), value("{[1]}"));
    assert_eq!(lattice(10).implies(&a, &b).within(interval(0, 3)), value("{[0],[1]}"));
    assert!(lattice(4).implies(&a.within(interval(0, 3)), &b).is_top());
}
