use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use ccb_lattice::Dense;
use order_core::Poset;

use crate::{brute_force, lattice, lattice_over, small_lattices};

fn seeded() -> impl FnMut() -> u64 {
    let mut draws = 0u64..;
    move || BuildHasherDefault::<DefaultHasher>::new().hash_one(draws.next())
}

#[test]
fn every_element_is_as_likely_as_any_other() {
    let mut random = seeded();
    for lattice in small_lattices() {
        let (all, each) = (brute_force(lattice), 300);
        let mut counts: HashMap<Dense<i8>, f64> = all.iter().map(|element| (element.clone(), 0.0)).collect();
        (0..each * all.len())
            .for_each(|_| *counts.get_mut(&lattice.random_element(&mut random)).unwrap() += 1.0);
        let chi_squared: f64 = counts.values().map(|count| (count - each as f64).powi(2) / each as f64).sum();
        let freedom = (all.len() - 1) as f64;
        assert!(chi_squared < freedom + 5.0 * (2.0 * freedom).sqrt(), "{chi_squared} for {lattice:?}");
    }
}

#[test]
fn large_elements_have_about_half_as_many_intervals_as_positions() {
    // The number of intervals has a Narayana distribution: mean n/2, and variance about n/8.
    let element = lattice(80_000).random_element(seeded());
    assert!(lattice(80_000).is_element(&element));
    assert!(element.cardinality().abs_diff(40_000) < 500);
    assert!(lattice_over(i8::MIN, i8::MAX).random_element(seeded()).cardinality().abs_diff(128) < 30);
}
