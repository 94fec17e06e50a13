//! The paths that sort, against comparing all pairs.

use std::fmt::Debug;

use antichain::{Antichain, Antichains, Error};
use order_core::*;
use quickcheck::Gen;

use crate::check;

/// Points within `slack` of a plane on which all are maximal. A small `range` gives ties and duplicates.
fn cloud(g: &mut Gen, count: usize, dimension: usize, range: i32, slack: i32) -> Vec<Vec<i32>> {
    let (values, offsets) = (Vec::from_iter(0..range), Vec::from_iter(0..=slack));
    let point = |_| {
        let mut point: Vec<i32> = (1..dimension).map(|_| *g.choose(&values).unwrap()).collect();
        point.push(g.choose(&offsets).unwrap() - point.iter().sum::<i32>());
        point
    };
    (0..count).map(point).collect()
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
fn one_record_is_kept_for_each_maximal_key() {
    for dimension in [1, 2, 3, 5] {
        let keys = cloud(&mut Gen::from_size_and_seed(1, 4), 400, dimension, 6, 1);
        let order = Product::power(natural(), dimension);
        let lattice = Antichains::new(by_key(&order, |&index: &usize| keys[index].clone()));
        let mut inserted = Antichain::new();
        (0..keys.len()).for_each(|index| _ = lattice.insert(&mut inserted, index));
        let bulk = lattice.antichain(0..keys.len());
        let maxima = Antichains::new(&order).antichain(keys.clone());
        for front in [lattice.join(&inserted, &bulk), inserted, bulk] {
            assert!(front.iter().map(|&index| &keys[index]).eq(&maxima));
        }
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
