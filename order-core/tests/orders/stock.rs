//! Every stock order, against the laws of every trait that it has.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::num::NonZeroU64;
use std::rc::Rc;
use std::sync::Arc;

use order_core::*;

use crate::{m3, n5};

#[track_caller]
fn all<P: Finite<Element: Clone + PartialEq + Debug>>(order: &P, count: usize) -> Vec<P::Element> {
    let all: Vec<_> = order.elements().collect();
    assert_eq!(all.len(), count);
    laws::finite(order, &all).unwrap();
    all
}

#[track_caller]
fn algebra<P: Heyting<Element: Clone + PartialEq + Debug> + Brouwerian>(order: P, samples: &[P::Element]) {
    laws::heyting(&order, samples).unwrap();
    laws::brouwerian(&order, samples).unwrap();
}

#[track_caller]
fn finite_algebra<P: Finite<Element: Clone + PartialEq + Debug> + Heyting + Brouwerian>(
    order: P,
    count: usize,
) {
    algebra(&order, &all(&order, count));
}

#[test]
fn total_orders() {
    let integers = [i64::MIN, -1, 0, 7, i64::MAX];
    algebra(natural(), &integers);
    laws::total(&natural(), &integers).unwrap();
    laws::distributive(&natural(), &["", "a", "ab", "b"]).unwrap();
    assert!(natural::<i8>().elements().eq(i8::MIN..=i8::MAX));
    finite_algebra(Boolean, 2);
    finite_algebra(Chain::up_to(0), 1);
    finite_algebra(Chain::up_to(4), 5);
    assert!(!Chain::up_to(4).is_element(&5));
}

#[test]
fn floats_have_one_zero_and_no_nan() {
    let samples = [f64::NEG_INFINITY, f64::MIN, -0.0, 0.0, f64::MIN_POSITIVE, 1.5, f64::INFINITY];
    algebra(floats(), &samples);
    algebra(floats(), &samples.map(|x| x as f32));
    laws::total(&Dual(floats()), &samples).unwrap();
    laws::poset(&partial(), &samples).unwrap();
    assert!(!floats().is_element(&f32::NAN));
    assert!(!partial().is_element(&f32::NAN));
    assert!(!(Boolean, Dual([floats(); 2])).is_element(&(true, [0.0, -f64::NAN])));
}

#[test]
fn adapters() {
    laws::poset(&discrete(), &["a", "b", "c"]).unwrap();
    assert_eq!(discrete().compare(&1, &2), None);
    assert_eq!(discrete::<u8>().elements().count(), 256);
    laws::poset(&from_fn(|a: &&str, b: &&str| b.contains(a)), &["", "a", "b", "ab", "ba", "aba"]).unwrap();
}

#[test]
fn records_are_ordered_by_their_keys() {
    let order =
        by_key((Dual(floats()), Divisors::of(6)), |&(_, price, size): &(char, f64, u64)| (price, size));
    let records = [('a', 2.0, 1), ('b', 1.0, 2), ('c', 1.0, 3), ('d', 3.0, 6)];
    laws::poset(&order, &records).unwrap();
    assert!(order.leq(&records[0], &records[1]) && order.compare(&records[1], &records[2]).is_none());
    assert!(!order.is_element(&('e', f64::NAN, 1)) && !order.is_element(&('f', 1.0, 5)));

    let by_length = by_key(natural(), |word: &&str| word.len());
    laws::total(&by_length, &["zz", "", "aaa"]).unwrap();
    assert_eq!(by_length.axes(), Some(1));
    assert_eq!(laws::poset(&by_length, &["a", "b"]).unwrap_err().law(), laws::Law::Antisymmetry);
}

#[test]
fn sets() {
    finite_algebra(PowerSet::of("abc".chars()), 8);
    finite_algebra(PowerSet::<u8>::of([]), 1);
    finite_algebra(Submasks::of(0b1001_0110_u8), 16);
    assert!(Submasks::of(u8::MAX).elements().eq(0..=255));
    assert!(!Submasks::of(0b101_u8).is_element(&0b010));
    assert!(!PowerSet::of([1]).is_element(&[2].into()));
    let samples: Vec<BTreeSet<_>> = PowerSet::of(0..3).elements().collect();
    laws::distributive(&subsets(), &samples).unwrap();
    laws::difference(&subsets(), &samples).unwrap();
}

#[test]
fn divisors() {
    finite_algebra(Divisors::of(360), 24);
    finite_algebra(Divisors::from(NonZeroU64::MIN), 1);
    for n in 1..300 {
        assert!(Divisors::of(n).elements().eq((1..=n).filter(|d| n % d == 0)));
    }
    // 2⁶⁴ − 1 is a product of seven distinct primes.
    assert_eq!(Divisors::of(u64::MAX).elements().count(), 128);
    algebra(Divisors::of(u64::MAX), &[1, 3, 641, 6_700_417, u64::MAX / 3, u64::MAX / 5, u64::MAX]);
}

#[test]
fn values_that_are_not_divisors_cause_no_overflow() {
    let order = Divisors::of(12);
    for a in [0, 7, u64::MAX, u64::MAX - 1] {
        assert!(!order.is_element(&a));
        for b in [0, 4, u64::MAX - 2] {
            let results = [order.join(&a, &b), order.implies(&a, &b), order.difference(&a, &b)];
            assert!(results.iter().all(|result| order.is_element(result)));
        }
    }
}

#[test]
#[should_panic = "0 has infinitely many divisors"]
fn divisors_of_zero_are_refused() {
    let _ = Divisors::of(0);
}

#[test]
fn duals_and_adjoined_bounds() {
    let base = Divisors::of(12);
    finite_algebra(Dual(base), 6);
    finite_algebra(WithBottom(base), 7);
    finite_algebra(WithTop(base), 7);
    finite_algebra(WithTop(Dual(WithBottom([Boolean; 2]))), 6);
    finite_algebra(WithTop([Boolean; 0]), 2);
    laws::total(&WithTop(Boolean), &[None, Some(false), Some(true)]).unwrap();
    laws::top(&WithTop(discrete()), &[None, Some(1), Some(2)]).unwrap();
    laws::bottom(&WithBottom(discrete()), &[None, Some(1), Some(2)]).unwrap();
    assert!(!WithTop(base).is_element(&Some(5)));
}

#[test]
fn products() {
    finite_algebra((Chain::up_to(2), Dual(Divisors::of(6))), 12);
    finite_algebra((Boolean, [Dual(Boolean); 2], Chain::up_to(2)), 24);
    finite_algebra([[Boolean; 2]; 2], 16);
    finite_algebra([Chain::up_to(1), Chain::up_to(3)], 8);
    finite_algebra([Boolean; 0], 1);
    finite_algebra(Product::new([Chain::up_to(2), Chain::up_to(0), Chain::up_to(3)]), 12);
    finite_algebra(Product::power((Boolean, Dual(Boolean)), 2), 16);
    finite_algebra(Product::power(Divisors::of(4), 2), 9);
    finite_algebra(Product::power(Boolean, 0), 1);
    let empty = FinitePoset::<u8>::from_edges([]).unwrap();
    all(&Product::power(&empty, 2), 0);
    assert!(!Product::power(Boolean, 2).is_element(&vec![true]));
    assert!(!Product::power(floats(), 1).is_element(&vec![f64::NAN]));
}

#[test]
fn axes_add_up_and_survive_pointers() {
    let order = (natural::<u8>(), Dual([floats::<f32>(); 3]), discrete::<u8>());
    assert_eq!(order.axes(), Some(6));
    assert_eq!(Product::power(Rc::new(Arc::new(Box::new(&order))), 2).axes(), Some(12));
    assert_eq!((Boolean, Divisors::of(6)).axes(), None);
    finite_algebra(Rc::new(Arc::new(Box::new((Boolean, Dual(Chain::up_to(2)))))), 6);
}

#[test]
fn lexicographic() {
    finite_algebra(Lexicographic(Chain::up_to(2), Divisors::of(12)), 18);
    finite_algebra(Lexicographic(Dual(Boolean), [Boolean; 2]), 8);
    assert_eq!(Lexicographic(Boolean, [Boolean; 2]).axes(), Some(2));
    let total = Lexicographic(Boolean, Chain::up_to(2));
    laws::total(&total, &all(&total, 6)).unwrap();
    assert!(!total.is_element(&(true, 3)));
    let partial = Lexicographic([Boolean; 2], Chain::up_to(2));
    let samples = all(&partial, 12);
    laws::lattice(&partial, &samples).unwrap();
    assert_eq!(laws::distributive(&partial, &samples).unwrap_err().law(), laws::Law::Distributivity);
}

#[test]
fn finite_lattices() {
    for poset in [m3(), n5()] {
        let lattice = FiniteLattice::try_from(poset).unwrap();
        let samples = all(&lattice, 5);
        laws::lattice(&lattice, &samples).unwrap();
        laws::top(&lattice, &samples).unwrap();
        laws::bottom(&lattice, &samples).unwrap();
        assert_eq!([lattice.join(&'a', &'?'), lattice.meet(&'?', &'a')], ['?', '?']);
    }
}

#[test]
fn derived_operations() {
    let order = Divisors::of(360);
    assert_eq!(order.negation(&12), 5);
    assert_eq!(order.conegation(&24), 45);
    assert_eq!(order.symmetric_difference(&12, &18), 36);
    assert_eq!(order.join_all([4, 6, 5]), 60);
    assert_eq!(order.meet_all([12, 18].iter()), 6);
}

#[test]
fn an_order_can_be_chosen_at_run_time() {
    let orders: [Box<dyn Heyting<Element = u64>>; 2] = [Box::new(Divisors::of(6)), Box::new(Submasks::of(7))];
    assert_eq!(orders.each_ref().map(|order| order.negation(&2)), [3, 5]);
    let order: &dyn Brouwerian<Element = u64> = &Divisors::of(6);
    laws::brouwerian(&order, &[1, 2, 3, 6]).unwrap();
}
