//! Every stock order, against the laws of every trait that it has.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::num::NonZeroU64;
use std::panic::catch_unwind;
use std::rc::Rc;
use std::sync::Arc;

use order_core::*;

use crate::{check, m3, n5};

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

#[test]
fn bit_sets_are_a_boolean_algebra() {
    finite_algebra(BitSets::below(0), 1);
    finite_algebra(BitSets::below(4), 16);
    for end in [64, 65, 128, 200] {
        let samples =
            [[].into(), [0].into(), [63, end - 1].into(), (0..end).step_by(3).collect(), (0..end).collect()];
        algebra(BitSets::below(end), &samples);
        algebra(Dual(BitSets::below(end)), &samples);
        assert!(!BitSets::below(end).is_element(&[end].into()));
    }
    laws::poset(&BitSets::below(usize::MAX), &[[].into(), [70].into()]).unwrap();
}

#[test]
fn a_bit_set_behaves_as_a_tree_set() {
    fn property(added: Vec<u8>, removed: Vec<u8>) {
        let (mut bits, mut tree) = (BitSet::new(), BTreeSet::new());
        for member in added.iter().map(|&member| usize::from(member)) {
            assert_eq!(bits.insert(member), tree.insert(member));
        }
        let others: BTreeSet<_> = removed.into_iter().map(usize::from).collect();
        let other_bits = others.iter().copied().collect();
        assert_eq!(bits.is_disjoint(&other_bits), tree.is_disjoint(&others));
        assert_eq!(bits.is_subset(&other_bits), tree.is_subset(&others));
        assert_eq!(bits.cmp(&other_bits), tree.iter().rev().cmp(others.iter().rev()));
        for member in others.into_iter().chain(tree.last().copied()) {
            assert_eq!(bits.remove(member), tree.remove(&member));
        }
        assert_eq!((bits.len(), bits.is_empty()), (tree.len(), tree.is_empty()));
        assert_eq!(format!("{bits:?}"), format!("{tree:?}"));
        assert_eq!(bits, tree.into_iter().collect());
    }
    check(12, 300, property as fn(_, _));
}

#[test]
fn masks_add_up_and_survive_pointers() {
    let bits = Submasks::of(0b11_u8);
    let order = (Rc::new(Dual(bits)), [PowerSet::of(['a']), PowerSet::of(['b'])]);
    assert_eq!(order.mask_words(), Some(3));
    all(&order, 16);
    assert_eq!(Product::power(&bits, 2).mask_words(), Some(2));
    all(&Product::power(&bits, 2), 16);
    assert_eq!((bits, Divisors::of(6)).mask_words(), None);
    finite_algebra(Submasks::of(1 << 127 | 1 << 64 | 1 << 63_u128 | 1_u128), 16);
    laws::poset(&PowerSet::of(0..100), &[[].into(), [35].into(), [99].into(), [35, 99].into()]).unwrap();
}

#[test]
fn a_key_can_be_borrowed() {
    let records = [('a', vec![1, 2]), ('b', vec![2, 1]), ('c', vec![2, 2])];
    let points = by_key_ref(Product::power(natural(), 2), |record: &(char, Vec<u8>)| &record.1);
    let masks = by_key_ref(Product::power(Submasks::of(3), 2), |record: &(char, Vec<u8>)| &record.1);
    laws::poset(&points, &records).unwrap();
    laws::poset(&masks, &records).unwrap();
    assert_eq!((points.axes(), masks.mask_words()), (Some(2), Some(2)));
    assert!(points.leq(&records[0], &records[2]) && !masks.leq(&records[0], &records[2]));
    assert!(!points.is_element(&('d', vec![1])));
}

#[test]
fn of_equal_operands_the_first_is_kept() {
    let [join, meet] = [floats::<f64>().join(&-0.0, &0.0), floats().meet(&-0.0, &0.0)];
    assert!(join.is_sign_negative() && meet.is_sign_negative());
}

#[test]
fn a_vector_of_the_wrong_length_is_refused() {
    type Operation = fn(&Product<Natural<u8>>, Vec<u8>, Vec<u8>);
    let operations: [Operation; 6] = [
        |order, a, b| _ = order.join(&a, &b),
        |order, a, b| _ = order.meet(&a, &b),
        |order, a, b| _ = order.implies(&a, &b),
        |order, a, b| _ = order.difference(&a, &b),
        |order, mut a, b| _ = order.join_assign(&mut a, &b),
        |order, mut a, b| _ = order.meet_assign(&mut a, &b),
    ];
    let order = Product::power(natural(), 3);
    for (a, b) in [(3, 2), (2, 3), (2, 2), (4, 4)] {
        assert_eq!(order.compare(&vec![0; a], &vec![0; b]), None);
        for operation in operations {
            let message = catch_unwind(|| operation(&order, vec![0; a], vec![0; b])).unwrap_err();
            let expected = format!("operands of lengths {a} and {b} in a product of 3 orders");
            assert_eq!(message.downcast_ref(), Some(&expected));
        }
    }
}

#[test]
fn the_flat_order_is_a_bounded_lattice() {
    use FlatValue::{Bottom, Just, Top};
    let samples = [Bottom, Just(1), Just(2), Just(3), Top];
    laws::lattice(&flat(), &samples).unwrap();
    laws::top(&flat(), &samples).unwrap();
    laws::bottom(&flat(), &samples).unwrap();
    assert_eq!(FinitePoset::from_relation(samples, |a, b| flat().leq(a, b)).unwrap().covers().count(), 6);
    assert_eq!(laws::distributive(&flat(), &samples).unwrap_err().law(), laws::Law::Distributivity);
}

#[test]
fn maps_are_a_product_in_which_a_missing_key_is_least() {
    let (order, product) = (maps(Divisors::of(6)), [WithBottom(Divisors::of(6)); 2]);
    let map = |values: &[Option<u64>; 2]| (0..2).filter_map(|key| Some((key, values[key]?))).collect();
    let arrays = all(&product, 25);
    let samples: Vec<_> = arrays.iter().map(map).collect();
    laws::distributive(&order, &samples).unwrap();
    laws::difference(&order, &samples).unwrap();
    assert!(arrays.iter().all(|a| arrays.iter().all(|b| order.leq(&map(a), &map(b)) == product.leq(a, b))));
    assert!(!order.is_element(&[(0, 4)].into()));
}

#[test]
fn intervals_are_ordered_as_the_sets_between_their_ends() {
    fn agrees<P: Finite<Element: Ord + Clone + Debug>>(base: P, count: usize) {
        let order = IntervalsOf(&base);
        let between = |interval: &Option<std::ops::RangeInclusive<_>>| -> BTreeSet<_> {
            let holds =
                |x: &_| interval.as_ref().is_some_and(|it| base.leq(it.start(), x) && base.leq(x, it.end()));
            base.elements().filter(holds).collect()
        };
        let all = all(&order, count);
        assert!(
            all.iter().all(|a| all.iter().all(|b| order.leq(a, b) == between(a).is_superset(&between(b))))
        );
        laws::top(&order, &all).unwrap();
    }
    agrees(Chain::up_to(3), 11);
    agrees([Boolean; 2], 10);
    agrees([Boolean; 0], 2);
    agrees(n5(), 14);
    agrees(FinitePoset::from_edges([(1, 0), (2, 0)]).unwrap(), 6);

    let order = IntervalsOf(FiniteLattice::try_from(n5()).unwrap());
    laws::lattice(&order, &all(&order, 14)).unwrap();
    laws::bottom(&order, &all(&order, 14)).unwrap();
}

#[test]
fn fixed_points_are_the_least_and_the_greatest() {
    fn property(rules: Vec<(u8, u8)>) {
        let order = Submasks::of(u8::MAX);
        // Monotone, as more bits can only fire more rules.
        let step = |x: &u8| {
            let fired = rules.iter().filter(|rule| order.leq(&(rule.0 & rule.0 >> 1), x));
            order.join_all(fired.map(|rule| 1 << (rule.1 % 8)))
        };
        let fixed = || order.elements().filter(|x| step(x) == *x);
        assert_eq!(least_fixed_point(&order, step), order.meet_all(fixed()));
        assert_eq!(least_fixed_point(&Dual(order), step), order.join_all(fixed()));
    }
    check(30, 100, property as fn(_));
}
