//! The antichain completion, against its definitions and the law kit.

use std::collections::{BTreeSet, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use antichain::{Antichain, Antichains, Error};
use order_core::*;

use crate::{algebra, check, spread};

#[test]
fn any_poset_has_joins_and_differences() {
    fn property(poset: FinitePoset<usize>) {
        let lattice = Antichains::new(&poset);
        let samples = spread(lattice.elements(), 10);
        laws::difference(&lattice, &samples).unwrap();
        laws::finite(&lattice, &samples).unwrap();
        let subsets = PowerSet::of(poset.elements());
        let is_antichain =
            |set: &BTreeSet<_>| set.iter().all(|a| set.iter().all(|b| a == b || !poset.leq(a, b)));
        assert_eq!(lattice.elements().count(), subsets.elements().filter(is_antichain).count());
    }
    check(8, 60, property as fn(_));
}

#[test]
fn hashes_follow_the_elements_and_not_their_sequence() {
    let lattice = Antichains::new(discrete());
    let hash = |pair: [u8; 2]| BuildHasherDefault::<DefaultHasher>::new().hash_one(lattice.antichain(pair));
    assert_eq!(hash([1, 2]), hash([2, 1]));
    assert_ne!(hash([1, 2]), hash([0, 3]));
}

#[test]
fn operations_agree_with_their_definitions() {
    fn property(poset: FinitePoset<usize>, xs: Vec<usize>, ys: Vec<usize>) {
        let pick =
            |values: Vec<usize>| values.iter().filter_map(|x| x.checked_rem(poset.len())).collect::<Vec<_>>();
        let (xs, ys) = (pick(xs), pick(ys));
        let lattice = Antichains::new(&poset);
        let (a, b) = (lattice.antichain(xs.clone()), lattice.antichain(ys.clone()));
        let is_maximal = |x: &usize| xs.contains(x) && xs.iter().all(|y| x == y || !poset.leq(x, y));
        assert!(a.iter().copied().eq(poset.elements().filter(is_maximal)));
        let kept = lattice.maxima_by_key(xs.iter().enumerate(), |item| *item.1).unwrap();
        assert!(kept.into_iter().eq(xs.iter().enumerate().filter(|item| is_maximal(item.1))));

        let below = |x: &&usize| b.iter().any(|y| poset.leq(x, y));
        let above = |x: &&usize| b.iter().any(|y| poset.leq(y, x));
        assert!(lattice.below(&a, &b).iter().eq(a.iter().filter(below)));
        assert!(lattice.not_below(&a, &b).iter().eq(a.iter().filter(|x| !below(x))));
        assert!(lattice.above(&a, &b).iter().eq(a.iter().filter(above)));
        assert!(lattice.not_above(&a, &b).iter().eq(a.iter().filter(|x| !above(x))));
        for x in poset.as_slice() {
            assert_eq!(lattice.dominates(&b, x), below(&x));
            assert_eq!(lattice.strictly_dominates(&b, x), b.iter().any(|y| x != y && poset.leq(x, y)));
        }

        let both = lattice.antichain(xs.iter().chain(&ys).copied());
        let (mut one_by_one, mut at_once) = (a.clone(), a.clone());
        for &y in &ys {
            let before = one_by_one.clone();
            assert_eq!(lattice.insert(&mut one_by_one, y), one_by_one != before);
        }
        assert_eq!(lattice.extend(&mut at_once, ys), both != a);
        for result in [one_by_one, at_once, lattice.join(&a, &b)] {
            assert_eq!(result.as_slice(), both.as_slice());
        }
    }
    check(24, 400, property as fn(_, _, _));
}

#[test]
fn a_heyting_poset_has_heyting_antichains() {
    let divisors = Antichains::new(Divisors::of(60));
    algebra(&divisors, &spread(divisors.elements(), 17));
    let plane = Antichains::new((natural::<i8>(), Dual(floats())));
    let fronts = [&[][..], &[(0, 0.0)], &[(1, 1.0), (5, 2.5)], &[(-3, -1.0), (2, 2.0), (127, f64::INFINITY)]];
    algebra(&plane, &fronts.map(|points| plane.antichain(points.iter().copied())));
}

#[test]
fn meets_agree_with_those_through_lower_sets() {
    let (direct, finite) = (Antichains::new(Divisors::of(60)), Antichains::finite(Divisors::of(60)));
    let all: Vec<_> = direct.elements().collect();
    assert_eq!(direct.top(), finite.top());
    for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        assert_eq!(direct.meet(a, b).as_slice(), finite.meet(a, b).as_slice());
        assert_eq!(direct.implies(a, b).as_slice(), finite.implies(a, b).as_slice());
    }
}

#[test]
fn monotone_maps_extend_to_maps_that_keep_joins() {
    let target = Divisors::of(12);
    let (lattice, images) = (Antichains::new(Divisors::of(36)), Antichains::new(target));
    let monotone = |x: &u64| target.meet(x, &12);
    let extended = |a: &Antichain<u64>| target.join_all(a.iter().map(monotone));
    let all: Vec<_> = lattice.elements().collect();
    for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        let join = lattice.join(a, b);
        assert_eq!(extended(&join), target.join(&extended(a), &extended(b)));
        let [a, b, join] = [a, b, &join].map(|antichain| images.map(antichain, monotone));
        assert_eq!(join, images.join(&a, &b));
    }
    assert_eq!(images.map(&lattice.antichain([4, 6, 9]), monotone).as_slice(), [4, 6]);
}

#[test]
fn completions_nest_and_multiply() {
    let twice = Antichains::new(Antichains::new([Boolean; 2]));
    let all: Vec<_> = twice.elements().collect();
    // Each completion of the square adds an element at either end.
    assert_eq!(all.len(), 8);
    algebra(&twice, &all);
    let mixed = Antichains::new((Dual(Antichains::new([Boolean; 2])), Boolean));
    algebra(&mixed, &spread(mixed.elements(), 8));
}

#[test]
fn equality_and_hashing_need_no_storage_order() {
    let lattice = Antichains::new(from_fn(|a: &u32, b: &u32| b.is_multiple_of(*a)));
    let (a, b) = (lattice.antichain([2, 3, 5]), lattice.antichain([5, 2, 3]));
    assert_ne!(a.as_slice(), b.as_slice());
    assert_eq!(a, b);
    let others = [lattice.antichain([5, 2, 7]), lattice.antichain([2, 3])];
    assert!(others.iter().all(|other| *other != a));
    assert_eq!(others.into_iter().chain([a, b]).collect::<HashSet<_>>().len(), 3);
}

#[test]
fn elements_need_no_traits() {
    struct Opaque(u8);
    let lattice = Antichains::new(from_fn(|a: &Opaque, b: &Opaque| a.0 <= b.0));
    let mut greatest = lattice.antichain([Opaque(1), Opaque(3)]);
    assert!(lattice.insert(&mut greatest, Opaque(4)) && lattice.extend(&mut greatest, [Opaque(5)]));
    assert!(greatest.into_iter().map(|x| x.0).eq([5]));
}

#[test]
fn values_outside_the_poset_are_refused() {
    let lattice = Antichains::new([floats(); 2]);
    let points = [[1.0, 1.0], [0.0, 0.0], [0.0, f64::NAN], [f64::NAN, 0.0]];
    let error = lattice.try_antichain(points).unwrap_err();
    assert_eq!(error.to_string(), "the value at index 2 is not an element of the poset");
    assert_eq!(lattice.maxima_by_key(points, |&point| point), Err(error));
    assert_eq!(lattice.try_exact(points), Err(error));
    assert!(matches!(
        lattice.try_exact([[1.0, 1.0], [0.0, 0.0]]),
        Err(Error::Comparable { lower: 1, upper: 0, .. })
    ));
    let mut front = Antichain::new();
    assert!(lattice.try_insert(&mut front, points[2]).is_err() && front.is_empty());
    assert!(Antichains::new(Product::power(natural(), 2)).try_antichain([vec![1, 2], vec![1]]).is_err());

    let foreign = Antichains::new(discrete()).antichain([2, 4]);
    assert!(!Antichains::new(Divisors::of(8)).is_element(&foreign));
}

#[test]
#[should_panic = "index 1 is not an element"]
fn building_from_a_nan_panics() {
    let _ = Antichains::new(floats()).antichain([1.0, f32::NAN]);
}

#[test]
fn an_antichain_is_a_collection() {
    let mut antichain = Antichains::new(discrete()).antichain([3, 1, 2, 1]);
    assert_eq!(format!("{antichain:?}"), "{1, 2, 3}");
    assert_eq!(antichain.clone().into_iter().len(), 3);
    assert!(antichain.clone().into_iter().rev().eq([3, 2, 1]));
    antichain.retain(|&x| x != 2);
    assert!(antichain.contains(&3) && !antichain.contains(&2));
    assert_eq!(Vec::from(antichain.clone()), [1, 3]);
    antichain.clear();
    assert_eq!(antichain, Antichain::default());
}

#[test]
fn completions_and_their_values_cross_threads() {
    fn is_plain<T: Send + Sync + Clone + std::fmt::Debug>(_: &T) {}
    let lattice = Antichains::finite(FinitePoset::from_edges([(1, 2)]).unwrap());
    is_plain(&(&lattice, lattice.top(), lattice.lower_sets().top(), lattice.try_exact([1, 2])));
    assert_eq!(std::thread::spawn(move || lattice.clone().top()).join().unwrap().as_slice(), [2]);
}
