//! The paths that sort or index, against comparing all pairs.

use std::collections::BTreeSet;
use std::fmt::Debug;

use antichain::{Antichain, Antichains, Error};
use order_core::*;
use quickcheck::Gen;

use crate::check;
use crate::inputs::{cloud, sets};

/// The layer of each element, by taking away the maximal ones until none is left.
fn peel<P: Poset>(order: &P, elements: &[P::Element]) -> Vec<usize> {
    let is_under = |x, y| order.leq(x, y) && !order.leq(y, x);
    let above = |x| Vec::from_iter((0..elements.len()).filter(|&y| is_under(x, &elements[y])));
    let mut rest: Vec<_> = elements.iter().map(above).enumerate().collect();
    let mut layers = vec![usize::MAX; elements.len()];
    for layer in 0..elements.len() {
        let maximal = rest.extract_if(.., |(_, above)| above.iter().all(|&y| layers[y] < layer));
        maximal.collect::<Vec<_>>().into_iter().for_each(|(x, _)| layers[x] = layer);
    }
    layers
}

fn agrees_with_all_pairs<T: Clone + Ord + Debug>(order: impl Poset<Element = T>, xs: &[T], ys: &[T]) {
    let lattice = Antichains::new(&order);
    let (a, b) = (lattice.antichain(xs.to_vec()), lattice.antichain(ys.to_vec()));
    let mut maxima: Vec<_> =
        xs.iter().filter(|x| !xs.iter().any(|y| order.leq(x, y) && y != *x)).cloned().collect();
    assert_eq!(lattice.maxima_by_key(xs.to_vec(), T::clone).unwrap(), maxima);
    maxima.sort();
    maxima.dedup();
    assert_eq!(a.as_slice(), maxima);

    let pairwise = Antichains::new(from_fn(|a, b| order.leq(a, b)));
    assert_eq!(lattice.below(&a, &b), pairwise.below(&a, &b));
    assert_eq!(lattice.not_above(&a, &b), pairwise.not_above(&a, &b));
    let join = lattice.join(&a, &b);
    assert_eq!(join, pairwise.antichain(a.iter().chain(&b).cloned()));
    assert!(lattice.leq(&a, &join) && lattice.is_element(&join));
    assert_eq!(lattice.leq(&join, &b), join == b);

    assert_eq!(lattice.join_all([&a, &b, &a]), join);
    let mut extended = a.clone();
    assert_eq!(lattice.extend(&mut extended, ys.to_vec()), join != a);
    assert_eq!(extended.as_slice(), join.as_slice());
    assert_eq!(lattice.layers(xs), Ok(peel(&order, xs)));

    let spoiled: Vec<_> = a.iter().chain(xs.last()).cloned().collect();
    match lattice.try_exact(spoiled.clone()) {
        Err(Error::Comparable { lower, upper, .. }) => {
            assert!(lower != upper && order.leq(&spoiled[lower], &spoiled[upper]));
        }
        other => assert_eq!(other, Ok(Antichain::new())),
    }
}

#[test]
fn every_dimension_with_ties_and_duplicates() {
    fn property(seed: u64, dimension: u8) {
        let g = &mut Gen::from_size_and_seed(1, seed);
        let dimension = usize::from(dimension % 7) + 1;
        let count = *g.choose(&[0, 3, 70, 150, 300, 400]).unwrap();
        let (range, slack) = (*g.choose(&[3, 12, 500]).unwrap(), *g.choose(&[0, 1, 6, 300]).unwrap());
        let [xs, ys] = [(); 2].map(|()| cloud(g, count, dimension, range, slack));
        agrees_with_all_pairs(Product::power(natural(), dimension), &xs, &ys);
    }
    check(100, 50, property as fn(_, _));
}

#[test]
fn every_kind_of_order_that_has_axes() {
    let g = &mut Gen::from_size_and_seed(1, 2);
    let clouds = [(); 2].map(|()| cloud(g, 300, 3, 20, 2));
    macro_rules! agrees {
        ($order:expr, $element:expr) => {
            let [xs, ys] = clouds.each_ref().map(|cloud| cloud.iter().map($element).collect::<Vec<_>>());
            agrees_with_all_pairs($order, &xs, &ys);
        };
    }
    agrees!((natural(), Dual(natural()), natural()), |p| (p[0], -p[1], p[2]));
    agrees!(Dual([natural(); 3]), |p| [p[0], p[1], p[2]]);
    agrees!((discrete(), [natural(); 2]), |p| (p[0], [p[1], p[2]]));
    agrees!(discrete(), Vec::clone);
    agrees!(Lexicographic(natural(), [natural(); 3]), |p| (p[0] % 2, [p[0], p[1], p[2]]));
    agrees!(WithBottom([natural(); 3]), |p| (p[0] > 0).then_some([p[0], p[1], p[2]]));
    agrees!([Boolean; 0], |_| []);
}

#[test]
fn large_inputs_keep_just_the_points_on_the_plane() {
    for dimension in [2, 3, 4, 6] {
        let g = &mut Gen::from_size_and_seed(1, 3);
        let mut front = cloud(g, 4000, dimension, 3000, 0);
        // Each shadow is below one point of the front, and seldom below any other.
        let shadows = front.iter().enumerate().map(|(index, point)| {
            let mut shadow = point.clone();
            shadow[index % dimension] -= 1;
            shadow
        });
        let all: Vec<_> = shadows.chain(front.iter().cloned()).collect();
        front.sort();
        front.dedup();
        assert_eq!(Antichains::new(Product::power(natural(), dimension)).antichain(all).as_slice(), front);
    }
}

#[test]
fn sets_of_every_size_and_density() {
    fn property(seed: u64) {
        let g = &mut Gen::from_size_and_seed(1, seed);
        let (count, end) = (*g.choose(&[5, 200, 400]).unwrap(), *g.choose(&[0, 12, 64, 65, 400]).unwrap());
        let percent = *g.choose(&[8, 50, 92]).unwrap();
        let [xs, ys] = [(); 2].map(|()| sets(g, count, end, percent));
        if seed.is_multiple_of(2) {
            agrees_with_all_pairs(BitSets::below(end), &xs, &ys);
        } else {
            agrees_with_all_pairs(Dual(BitSets::below(end)), &xs, &ys);
        }
    }
    check(100, 24, property as fn(_));
}

/// Enough sets for several blocks and buckets, sparse and dense.
#[test]
fn many_sets_keep_just_their_maxima_and_minima() {
    for percent in [10, 50, 90] {
        let word = |set: &BitSet| set.iter().map(|member| 1 << member).sum::<u64>();
        let words =
            Vec::from_iter(sets(&mut Gen::from_size_and_seed(1, 8), 2200, 64, percent).iter().map(word));
        let distinct = BTreeSet::from_iter(words.clone()).into_iter().collect::<Vec<_>>();
        // A subset is the lesser number.
        let maxima =
            distinct.iter().enumerate().filter(|&(at, a)| distinct[at + 1..].iter().all(|b| a & !b != 0));
        let minima =
            distinct.iter().enumerate().filter(|&(at, b)| distinct[..at].iter().all(|a| a & !b != 0));
        let order = Submasks::of(u64::MAX);
        assert!(Antichains::new(order).antichain(words.clone()).iter().eq(maxima.map(|it| it.1)));
        assert!(Antichains::new(Dual(order)).antichain(words).iter().eq(minima.map(|it| it.1)));
    }
}

#[test]
fn every_kind_of_order_that_has_masks() {
    let g = &mut Gen::from_size_and_seed(1, 6);
    let families = [(); 2].map(|()| sets(g, 250, 24, 50));
    macro_rules! agrees {
        ($order:expr, $element:expr) => {
            let [xs, ys] = families.each_ref().map(|sets| sets.iter().map($element).collect::<Vec<_>>());
            assert!($order.mask_words().is_some());
            agrees_with_all_pairs($order, &xs, &ys);
        };
    }
    let word = |set: &BitSet| set.iter().map(|member| 1 << member).sum::<u32>();
    agrees!(Submasks::of(u32::MAX), word);
    agrees!(Submasks::of(u128::MAX), |set| u128::from(word(set)) << 50);
    agrees!(PowerSet::of(0..24), |set| set.iter().collect());
    agrees!((Submasks::of(u8::MAX), Dual(Submasks::of(u32::MAX))), |set| (word(set) as u8, word(set) >> 8));
}

#[test]
fn any_poset_has_layers() {
    fn property(poset: FinitePoset<usize>, values: Vec<usize>) {
        let values: Vec<_> = values.iter().filter_map(|value| value.checked_rem(poset.len())).collect();
        assert_eq!(Antichains::new(&poset).layers(&values), Ok(peel(&poset, &values)));
    }
    check(24, 200, property as fn(_, _));
    let refusal = Antichains::new(floats()).layers(&[0.0, f64::NAN]);
    assert!(matches!(refusal, Err(Error::NotAnElement { index: 1, .. })));
}

#[test]
fn layers_wide_enough_for_an_index() {
    for dimension in [3, 4, 7] {
        let front = cloud(&mut Gen::from_size_and_seed(1, 7), 700, dimension, 3000, 0);
        // The same steps down keep each copy an antichain, and below the copy before.
        let lowered = |layer| front.iter().map(move |point| point.iter().map(|x| x - layer).collect());
        let points: Vec<Vec<i32>> = [2, 0, 1].into_iter().flat_map(lowered).collect();
        let layers = Antichains::new(Product::power(natural(), dimension)).layers(&points).unwrap();
        assert_eq!(layers, [2, 0, 1].map(|layer| [layer; 700]).concat());
    }
}

#[test]
fn meets_in_a_plane_are_the_maxima_of_all_meets() {
    fn agrees<P: MeetSemilattice<Element: PartialEq + Debug>>(order: P, operands: [Vec<P::Element>; 2]) {
        assert_eq!(order.axes(), Some(2));
        let lattice = Antichains::new(&order);
        let [a, b] = operands.map(|elements| lattice.antichain(elements));
        let meets = a.iter().flat_map(|x| b.iter().map(|y| order.meet(x, y)));
        assert_eq!(lattice.meet(&a, &b).as_slice(), lattice.antichain(meets).as_slice());
    }
    fn property(seed: u64, count: u8, range: u8) {
        let g = &mut Gen::from_size_and_seed(1, seed);
        let clouds = [(); 2].map(|()| cloud(g, usize::from(count % 32), 2, i32::from(range % 32) + 1, 3));
        macro_rules! agrees {
            ($order:expr, $element:expr) => {
                agrees($order, clouds.each_ref().map(|cloud| cloud.iter().map($element).collect()));
            };
        }
        agrees!([natural(); 2], |p| [p[0], p[1]]);
        agrees!((Dual(natural()), natural()), |p| (-p[0], p[1]));
        agrees!(IntervalsOf(natural()), |p| Some(p[0]..=3 - p[1]));
        // In these, a meet is not always the corner of the two coordinates.
        agrees!(Dual(IntervalsOf(natural())), |p| Some(p[0]..=3 - p[1]));
        agrees!(WithBottom([natural(); 2]), |p| Some([p[0], p[1]]));
    }
    check(100, 300, property as fn(_, _, _));
}

#[test]
fn of_records_with_equal_keys_the_first_is_kept() {
    fn keeps_the_first<T: Clone + PartialEq>(order: impl Poset<Element = T>, keys: &[T]) {
        let records: Vec<_> = keys.iter().enumerate().collect();
        let lattice = Antichains::new(by_key_ref(&order, |record: &(usize, &T)| record.1));
        let maxima = Antichains::new(&order).antichain(keys.to_vec());
        let firsts: BTreeSet<_> =
            maxima.iter().flat_map(|key| keys.iter().position(|it| it == key)).collect();

        let (early, late) = records.split_at(records.len() / 2);
        let [a, b] = [early, late].map(|half| lattice.antichain(half.to_vec()));
        let (mut assigned, mut extended, mut inserted) = (a.clone(), a.clone(), a.clone());
        lattice.join_assign(&mut assigned, &b);
        lattice.extend(&mut extended, late.to_vec());
        late.iter().for_each(|&record| _ = lattice.insert(&mut inserted, record));
        let mut archive = lattice.archive();
        archive.extend(records.clone());
        let others = [lattice.antichain(records.clone()), lattice.join(&a, &b), lattice.join_all([&a, &b])];
        for front in [assigned, extended, inserted, archive.into_antichain()].into_iter().chain(others) {
            assert_eq!(front.len(), firsts.len());
            assert_eq!(BTreeSet::from_iter(front.iter().map(|record| record.0)), firsts);
        }
    }
    let g = &mut Gen::from_size_and_seed(1, 4);
    for (count, dimension, range) in
        [(2, 1, 1), (400, 1, 6), (400, 2, 6), (1500, 2, 400), (900, 3, 18), (900, 5, 5)]
    {
        keeps_the_first(Product::power(natural(), dimension), &cloud(g, count, dimension, range, 1));
    }
    keeps_the_first(from_fn(|a: &Vec<i32>, b| a == b), &cloud(g, 100, 2, 9, 1));
    for percent in [15, 85] {
        keeps_the_first(BitSets::below(80), &sets(g, 700, 80, percent));
    }
}

#[test]
fn what_follows_a_wide_front_is_still_compared_and_checked() {
    let lattice = Antichains::new([floats(); 2]);
    let front: Vec<_> = (0..1500).map(|x| [f64::from(x), f64::from(-x)]).collect();
    for index in (0..=front.len()).step_by(125) {
        let with = |values: &[[f64; 2]]| [&front[..index], values, &front[index..]].concat();
        assert_eq!(lattice.antichain(with(&[[7.0, -7.5], [9.0, -9.0]])).as_slice(), front);
        assert_eq!(lattice.antichain(with(&[[1500.0, 0.0]])).as_slice(), [[1500.0, 0.0]]);
        let refusal = lattice.try_antichain(with(&[[f64::NAN, 0.0]; 2]));
        assert!(matches!(refusal, Err(Error::NotAnElement { index: first, .. }) if first == index));
    }
}

#[test]
fn insertion_agrees_with_bulk_construction_at_every_step() {
    let lattice = Antichains::new([natural(); 2]);
    for range in 1..=24 {
        let points = cloud(&mut Gen::from_size_and_seed(1, 5), 60, 2, range, 3);
        let points: Vec<_> = points.iter().map(|point| [point[0], point[1]]).collect();
        let mut front = Antichain::new();
        for (index, point) in points.iter().enumerate() {
            let is_new = !points[..index].iter().any(|earlier| lattice.order().leq(point, earlier));
            assert_eq!(lattice.dominates(&front, point), !is_new);
            assert_eq!(lattice.insert(&mut front, *point), is_new);
            assert_eq!(front.as_slice(), lattice.antichain(points[..=index].iter().copied()).as_slice());
        }
    }
}

#[test]
fn the_two_zeros_are_duplicates() {
    let points =
        (0..200).flat_map(|x| [[0.0, f64::from(x), f64::from(-x)], [-0.0, f64::from(x), f64::from(-x)]]);
    assert_eq!(Antichains::new([floats(); 3]).antichain(points).len(), 200);
}
