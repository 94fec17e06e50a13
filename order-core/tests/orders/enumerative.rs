//! Parts, counts and completions of finite posets, against their definitions.

use std::collections::BTreeSet;

use order_core::finite::BuildError;
use order_core::laws::Law;
use order_core::*;

use crate::{check, m3, n5};

type Pairs = Vec<(u8, u8)>;

/// A poset on up to nine numbers, whose sequence is not theirs.
fn poset(len: u8, pairs: &Pairs) -> FinitePoset<u8> {
    let len = len % 10;
    let edges = pairs.iter().map(|&(a, b)| (a % 9, b % 9)).filter(|&(a, b)| a != b && a.max(b) < len);
    FinitePoset::from_dag(0..len, edges.map(|(a, b)| (a.max(b), a.min(b)))).unwrap()
}

fn subsets_of(poset: &FinitePoset<u8>) -> Vec<BTreeSet<u8>> {
    PowerSet::of(poset.elements()).elements().collect()
}

/// `height` layers of `width` elements, each above all of the layer before.
fn layers(height: usize, width: usize) -> FinitePoset<usize> {
    FinitePoset::from_relation(0..height * width, |a, b| a == b || a / width < b / width).unwrap()
}

#[test]
fn parts_hold_what_the_order_says() {
    fn property(len: u8, pairs: Pairs, chosen: u16) {
        let poset = poset(len, &pairs);
        // 9 is never an element.
        for (a, b) in (0..10).flat_map(|a| (0..10).map(move |b| (a, b))) {
            assert!(poset.down_set(&b).eq(poset.iter().filter(|x| poset.leq(x, &b))));
            assert!(poset.up_set(&a).eq(poset.iter().filter(|x| poset.leq(&a, x))));
            assert!(poset.interval(&a, &b).eq(poset.iter().filter(|x| poset.leq(&a, x) && poset.leq(x, &b))));
        }
        let keep = |x: &u8| chosen >> x & 1 == 1;
        let part = poset.subposet(keep);
        assert!(part.elements().eq(poset.elements().filter(keep)));
        assert_eq!(part, FinitePoset::from_relation(part.elements(), |a, b| poset.leq(a, b)).unwrap());
    }
    check(30, 150, property as fn(_, _, _));
}

/// By Hall's theorem, μ(a, b) is the chains from a to b with an even number of steps, less the others.
#[test]
fn the_mobius_function_counts_chains() {
    fn signed_chains(poset: &FinitePoset<u8>, a: u8, b: u8) -> i128 {
        let next = poset.elements().filter(|x| *x != a && poset.leq(&a, x) && poset.leq(x, &b));
        i128::from(a == b) - next.map(|x| signed_chains(poset, x, b)).sum::<i128>()
    }
    fn property(len: u8, pairs: Pairs) {
        let poset = poset(len, &pairs);
        for a in poset.elements() {
            let expected = Vec::from_iter(poset.elements().map(|b| signed_chains(&poset, a, b)));
            assert_eq!(poset.mobius_from(&a).unwrap(), expected);
            assert!(poset.iter().map(|b| poset.mobius(&a, b).unwrap()).eq(expected));
        }
        assert_eq!((poset.mobius(&9, &9), poset.mobius_from(&9)), (Ok(0), Ok(vec![0; poset.len()])));
    }
    check(30, 150, property as fn(_, _));

    // Each layer of three doubles it.
    let tall = layers(140, 3);
    assert_eq!(tall.mobius(&0, &(3 * 101)), Ok(-(1 << 100)));
    assert!(tall.mobius(&0, &(3 * 139)).is_err() && tall.mobius_from(&0).is_err());
}

#[test]
fn the_completion_is_the_lattice_of_cuts() {
    fn property(len: u8, pairs: Pairs) {
        let poset = poset(len, &pairs);
        let lower_bounds = |set: BTreeSet<u8>| -> BTreeSet<u8> {
            poset.elements().filter(|x| set.iter().all(|y| poset.leq(x, y))).collect()
        };
        let cuts = BTreeSet::from_iter(subsets_of(&poset).into_iter().map(lower_bounds));
        let name = |cut: &BTreeSet<u8>| -> Vec<u8> {
            let is_maximal = |x: &u8| cut.contains(x) && cut.iter().all(|y| x == y || !poset.leq(x, y));
            poset.elements().filter(is_maximal).collect()
        };
        let lattice = poset.dedekind_macneille().unwrap();
        assert_eq!(lattice.poset().len(), cuts.len());
        for (a, b) in cuts.iter().flat_map(|a| cuts.iter().map(move |b| (a, b))) {
            assert_eq!(lattice.leq(&name(a), &name(b)), a.is_subset(b));
            assert_eq!(lattice.meet(&name(a), &name(b)), name(&(a & b)));
        }
        assert_eq!(lattice.top(), name(&poset.elements().collect()));
        assert!(poset.elements().all(|x| lattice.is_element(&vec![x])));
    }
    check(20, 200, property as fn(_, _));
}

#[test]
fn too_many_cuts_are_refused() {
    // The singletons of an n-set and their complements have all its subsets as cuts.
    let crown = |n| {
        let pairs = (0..n).flat_map(|a| (0..n).map(move |b| (a, b)));
        FinitePoset::from_edges(pairs.filter(|(a, b)| a != b).map(|(a, b)| (a, n + b))).unwrap()
    };
    assert_eq!(crown(8).dedekind_macneille().unwrap().poset().len(), 256);
    assert_eq!(crown(60).dedekind_macneille().unwrap_err(), BuildError::TooLarge);
}

#[test]
fn antichains_are_counted_as_listing_does() {
    fn property(len: u8, pairs: Pairs) {
        let poset = poset(len, &pairs);
        let is_antichain =
            |set: &&BTreeSet<u8>| set.iter().all(|a| set.iter().all(|b| a == b || !poset.leq(a, b)));
        assert_eq!(
            poset.count_antichains(),
            Ok(subsets_of(&poset).iter().filter(is_antichain).count() as u128)
        );
    }
    check(20, 200, property as fn(_, _));
}

#[test]
fn counts_follow_the_closed_forms_up_to_the_limit() {
    for (n, dedekind) in [2, 3, 6, 20, 168, 7581, 7_828_354].into_iter().enumerate() {
        assert_eq!(FinitePoset::from_order(&BitSets::below(n)).unwrap().count_antichains(), Ok(dedekind));
    }
    assert_eq!(layers(1, 127).count_antichains(), Ok(1 << 127));
    assert_eq!(layers(2, 127).count_antichains(), Ok(u128::MAX));
    assert!(layers(1, 128).count_antichains().is_err() && layers(3, 127).count_antichains().is_err());
    assert_eq!(layers(200, 2).count_antichains(), Ok(601));
    // The lower sets of a grid are the paths through it: 40 choose 20.
    let grid = FinitePoset::from_order(&[Chain::up_to(19); 2]).unwrap();
    assert_eq!(grid.count_antichains(), Ok(137_846_528_820));
    let fence = FinitePoset::from_edges((1..150).map(|x| if x % 2 == 1 { (x - 1, x) } else { (x, x - 1) }));
    let fibonacci = (0..150).fold((1, 1), |(a, b), _| (b, a + b)).1;
    assert_eq!(fence.unwrap().count_antichains(), Ok(fibonacci));
}

#[test]
fn a_lattice_is_an_algebra_or_names_a_witness() {
    fn examine<T: Clone + Eq + std::hash::Hash + std::fmt::Debug>(lattice: FiniteLattice<T>) {
        let all = Vec::from_iter(lattice.elements());
        match DistributiveLattice::try_from(lattice.clone()) {
            Ok(algebra) => {
                laws::heyting(&algebra, &all).unwrap();
                laws::brouwerian(&algebra, &all).unwrap();
                laws::finite(&algebra, &all).unwrap();
            }
            Err(violation) => {
                let (Law::Distributivity, [a, b, c]) = (violation.law(), violation.witnesses()) else {
                    panic!("{violation}")
                };
                assert_ne!(
                    lattice.meet(a, &lattice.join(b, c)),
                    lattice.join(&lattice.meet(a, b), &lattice.meet(a, c))
                );
            }
        }
    }
    fn property(len: u8, pairs: Pairs) {
        examine(poset(len, &pairs).dedekind_macneille().unwrap());
    }
    check(40, 100, property as fn(_, _));
    [m3(), n5()].into_iter().for_each(|poset| examine(poset.try_into().unwrap()));

    let divisors = Divisors::of(360);
    let lattice = FiniteLattice::try_from(FinitePoset::from_order(&divisors).unwrap()).unwrap();
    let algebra = DistributiveLattice::try_from(lattice).unwrap();
    for [a, b] in [divisors; 2].elements() {
        assert_eq!(algebra.implies(&a, &b), divisors.implies(&a, &b));
        assert_eq!(algebra.difference(&a, &b), divisors.difference(&a, &b));
    }
    assert_eq!((algebra.implies(&7, &2), algebra.difference(&2, &7)), (7, 7));
}
