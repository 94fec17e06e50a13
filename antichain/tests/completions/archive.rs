//! The archive, with each of its indexes, against a plain list.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use antichain::{Antichains, Archive};
use order_core::*;
use quickcheck::Gen;

use crate::check;
use crate::inputs::{cloud, sets};

/// Inserts each element, with some removals and one pruning on the way.
fn agrees_with_a_list<T: Clone + Ord + Debug>(order: impl Poset<Element = T>, elements: &[T]) {
    let sorted = |mut elements: Vec<T>| {
        elements.sort();
        elements
    };
    let (mut archive, mut list) = (Archive::new(&order), Vec::<T>::new());
    for (step, element) in elements.iter().enumerate() {
        let above = list.iter().find(|kept| order.leq(element, kept));
        assert_eq!(archive.dominates(element), above.is_some());
        assert_eq!(archive.strictly_dominates(element), above.is_some_and(|kept| kept != element));
        let (is_new, mut evicted) = (above.is_none(), Vec::new());
        assert_eq!(archive.insert_with(element.clone(), |old| evicted.push(old)), is_new);
        let beaten = list.extract_if(.., |kept| is_new && order.leq(kept, element)).collect();
        assert_eq!(sorted(evicted), sorted(beaten));
        list.extend(is_new.then(|| element.clone()));

        if step % 7 == 6 {
            let earlier = &elements[step * 2 / 3];
            let place = list.iter().position(|kept| kept == earlier);
            assert_eq!(archive.remove(earlier), place.map(|index| list.swap_remove(index)));
        }
        if step == elements.len() * 3 / 4 {
            archive.retain(|kept| kept != element && *kept != elements[0]);
            list.retain(|kept| kept != element && *kept != elements[0]);
            archive = archive.clone();
        }
        assert_eq!((archive.len(), archive.is_empty()), (list.len(), list.is_empty()));
    }
    assert_eq!(sorted(archive.iter().cloned().collect()), sorted(list.clone()));
    assert_eq!(archive.into_antichain(), Antichains::new(&order).try_exact(list).unwrap());
}

#[test]
fn points_in_any_dimension_and_sequence() {
    fn property(seed: u64) {
        let g = &mut Gen::from_size_and_seed(1, seed);
        let dimension = *g.choose(&[1, 2, 2, 3, 3, 4, 4, 5, 7, 10]).unwrap();
        let (range, slack) = (*g.choose(&[4, 30, 2000]).unwrap(), *g.choose(&[0, 2, 60]).unwrap());
        let mut points = cloud(g, 700, dimension, range, slack);
        match g.choose(&["shuffled", "ascending", "descending", "advancing"]) {
            Some(&"ascending") => points.sort(),
            Some(&"descending") => points.sort_by(|a, b| b.cmp(a)),
            Some(&"advancing") => {
                points.iter_mut().zip(0..).for_each(|(it, step)| it[0] += step / 250 * range / 4)
            }
            _ => {}
        }
        agrees_with_a_list(Product::power(natural(), dimension), &points);
    }
    check(100, 30, property as fn(_));
}

#[test]
fn sets_of_any_size_and_density() {
    fn property(seed: u64) {
        let g = &mut Gen::from_size_and_seed(1, seed);
        let (end, percent) = (*g.choose(&[0, 16, 64, 130]).unwrap(), *g.choose(&[10, 50, 90]).unwrap());
        let sets = sets(g, 900, end, percent);
        agrees_with_a_list(BitSets::below(end), &sets);
        agrees_with_a_list(Dual(BitSets::below(end)), &sets);
    }
    check(100, 10, property as fn(_));
}

#[test]
fn orders_with_unusual_axes_or_none() {
    let points = cloud(&mut Gen::from_size_and_seed(1, 1), 600, 3, 25, 1);
    macro_rules! agrees {
        ($order:expr, $element:expr) => {
            agrees_with_a_list($order, &points.iter().map($element).collect::<Vec<_>>());
        };
    }
    agrees!(discrete(), Vec::clone);
    agrees!((discrete(), [natural(); 2]), |p| (p[0], [p[1], p[2]]));
    agrees!(WithBottom([natural(); 4]), |p| (p[0] > 0).then_some([7, p[0], p[1], p[2]]));
    agrees!([Boolean; 0], |_| []);
    agrees!(from_fn(|a: &[i32; 3], b| [natural(); 3].leq(a, b)), |p| [p[0], p[1], p[2]]);
}

/// Wide enough for a tree of several levels, and for columns of several blocks and buckets.
#[test]
fn a_wide_front_is_replaced_by_a_higher_one() {
    fn replaces<T: Clone + Ord + Debug>(order: impl Poset<Element = T>, low: &[T], raise: impl Fn(&T) -> T) {
        let lattice = Antichains::new(order);
        let (mut archive, high) = (lattice.archive(), Vec::from_iter(low.iter().map(raise)));
        archive.extend(low.to_vec());
        assert_eq!(archive.len(), lattice.antichain(low.to_vec()).len());
        assert!(archive.len() > 2000, "too narrow to fill the index");
        assert!(low.iter().all(|element| archive.dominates(element)));
        archive.extend(high.clone());
        assert_eq!(archive.into_antichain().as_slice(), lattice.antichain(high).as_slice());
    }
    let g = &mut Gen::from_size_and_seed(1, 2);
    for dimension in [2, 4, 6] {
        let points = cloud(g, 4000, dimension, 20_000, 0);
        replaces(Product::power(natural(), dimension), &points, |point| {
            point.iter().map(|x| x + 1).collect()
        });
    }
    for percent in [12, 50, 78] {
        replaces(BitSets::below(71), &sets(g, 4000, 70, percent), |set| set.iter().chain([70]).collect());
    }
}

#[test]
fn discrete_factors_keep_their_groups_apart() {
    let g = &mut Gen::from_size_and_seed(1, 3);
    // Three groups that outgrow a list, and then so many groups that their runs are split.
    for states in [3, 1201] {
        let state = |index: usize| index * 7919 % states;
        let pairs = Vec::from_iter((0..).map(state).zip(sets(g, 1300, 20, 50)));
        agrees_with_a_list((discrete(), BitSets::below(20)), &pairs);
        let points = cloud(g, 1300, 3, 60, 2).into_iter().map(|p| [p[0], p[1], p[2]]);
        let triples =
            Vec::from_iter(points.zip(0..).map(|(point, at)| (state(at) % 2, point, state(at) / 2)));
        agrees_with_a_list(Dual((discrete(), [natural(); 3], discrete())), &triples);
    }
}

/// The point of the index: far fewer comparisons than a list for each state would take.
#[test]
fn pairs_of_a_state_and_a_set_are_indexed() {
    let keys = Cell::new(0);
    let order = by_key_ref((discrete(), BitSets::below(64)), |pair: &(usize, BitSet)| {
        keys.set(keys.get() + 1);
        pair
    });
    let mut archive = Archive::new(order);
    archive.extend((0..4).cycle().zip(sets(&mut Gen::from_size_and_seed(1, 4), 8000, 64, 50)));
    assert!(archive.len() > 6000 && keys.get() < 100 * 8000, "{} keys were read", keys.get());
}

/// Records are a key and a serial number. Each key comes several times.
fn holds_every_maximal_record<K: Clone + Ord + Debug>(keys: impl Poset<Element = K>, distinct: &[K]) {
    let order = by_key_ref(&keys, |record: &(K, usize)| &record.0);
    let (mut archive, mut list) = (Archive::with_ties(&order), Vec::<(K, usize)>::new());
    for serial in 0..2 * distinct.len() {
        let key = &distinct[if serial % 2 == 0 { serial / 2 } else { serial * 7919 % (serial / 2 + 1) }];
        let is_beaten = list.iter().any(|kept| keys.leq(key, &kept.0) && kept.0 != *key);
        assert_eq!(archive.strictly_dominates_key(key), is_beaten);
        assert_eq!(archive.dominates_key(key), list.iter().any(|kept| keys.leq(key, &kept.0)));
        assert_eq!(archive.insert((key.clone(), serial)), !is_beaten);
        if !is_beaten {
            list.retain(|kept| !keys.leq(&kept.0, key) || kept.0 == *key);
            list.push((key.clone(), serial));
        }
        if serial % 11 == 0 {
            let removed = archive.remove(&(key.clone(), 0));
            assert_eq!(removed.as_ref().map(|it| &it.0), (!is_beaten).then_some(key));
            list.retain(|kept| Some(kept) != removed.as_ref());
        }
        if serial == distinct.len() || serial == distinct.len() * 3 / 2 {
            let keep = |record: &(K, usize)| (record.1 % 5 < 4) == (serial == distinct.len());
            archive.retain(keep);
            list.retain(keep);
        }
        assert_eq!((archive.len(), archive.iter().len()), (list.len(), list.len()));
    }
    let expected = BTreeSet::from_iter(list);
    assert_eq!(BTreeSet::from_iter(&archive), expected.iter().collect());
    assert_eq!(BTreeSet::from_iter(archive.clone()), expected);
    let mut kept = Vec::from_iter(archive.into_antichain().into_iter().map(|record| record.0));
    kept.sort();
    assert!(kept.into_iter().eq(BTreeSet::from_iter(expected.into_iter().map(|record| record.0))));
}

#[test]
fn ties_are_kept_on_request_and_keys_are_asked_alone() {
    let g = &mut Gen::from_size_and_seed(1, 5);
    for dimension in [1, 3, 6] {
        let directions = (0..dimension).map(|_| Directed::Minimize(natural()));
        holds_every_maximal_record(Product::new(directions), &cloud(g, 400, dimension, 40, 2));
    }
    holds_every_maximal_record(BitSets::below(16), &sets(g, 500, 16, 50));
    let pairs = Vec::from_iter((0..2).cycle().zip(sets(g, 600, 20, 50)));
    holds_every_maximal_record((discrete(), BitSets::below(20)), &pairs);

    let mut cheapest = Archive::new(Dual(by_key(floats(), |item: &(char, f64)| item.1)));
    cheapest.extend([('a', 2.0), ('b', 2.0)]);
    assert!(
        cheapest.dominates_key(&3.0) && !cheapest.dominates_key(&1.0) && !cheapest.dominates_key(&f64::NAN)
    );
    assert!(cheapest.iter().eq(&[('a', 2.0)]));
}

#[test]
fn retain_may_empty_it_or_panic() {
    fn survives<T: Clone + Ord + Debug>(order: impl Poset<Element = T>, elements: &[T]) {
        let mut archive = Archive::new(&order);
        archive.extend(elements.to_vec());
        let (before, mut seen) = (archive.len(), 0);
        let every_other = AssertUnwindSafe(|| {
            archive.retain(|_| {
                seen += 1;
                assert!(seen <= 200, "enough");
                seen % 2 == 0
            });
        });
        assert!(catch_unwind(every_other).is_err());
        assert_eq!(archive.len(), archive.clone().into_iter().count());
        assert!((before - 100..before).contains(&archive.len()));
        archive.retain(|_| false);
        assert!(archive.is_empty() && !elements.iter().any(|element| archive.dominates(element)));
        archive.extend(elements.to_vec());
        assert_eq!(archive.into_antichain(), Antichains::new(&order).antichain(elements.to_vec()));
    }
    let g = &mut Gen::from_size_and_seed(1, 6);
    survives(Product::power(natural(), 2), &cloud(g, 500, 2, 5000, 0));
    survives(Product::power(natural(), 6), &cloud(g, 500, 6, 5000, 0));
    survives((discrete(), BitSets::below(30)), &Vec::from_iter((0..2).cycle().zip(sets(g, 600, 30, 50))));
}

#[test]
fn values_outside_the_poset_leave_it_as_it_was() {
    let mut archive = Archive::new([floats(); 2]);
    archive.insert([1.0, 1.0]);
    let stranger = [0.0, f64::NAN];
    assert!(archive.try_insert(stranger).is_err() && !archive.dominates(&stranger));
    assert_eq!(archive.remove(&stranger), None);
    let panic = catch_unwind(AssertUnwindSafe(|| archive.extend([[0.0, 0.0], stranger]))).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("index 1 is not an element"));
    assert_eq!(format!("{archive:?}"), "{[1.0, 1.0]}");
}
