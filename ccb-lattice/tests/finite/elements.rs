use std::collections::HashSet;

use ccb_lattice::finite::FiniteError;
use order_core::{Finite, Poset};

use crate::{assert_same_set, brute_force, lattice, rank, small_lattices};

#[test]
fn enumeration_gives_every_element_once() {
    for lattice in small_lattices() {
        assert_same_set(lattice.elements(), &brute_force(lattice));
    }
}

#[test]
fn enumeration_is_lexicographic_with_top_last() {
    let key = |it: &ccb_lattice::Dense<u32>| {
        (it.is_top(), it.intervals().map(|i| (i.left(), i.right())).collect::<Vec<_>>())
    };
    assert!(lattice(6).enumerate().map(|element| key(&element)).is_sorted_by(|a, b| a < b));
    let mut elements = lattice(1).enumerate();
    assert_eq!((elements.by_ref().count(), elements.next()), (3, None));
}

#[test]
fn kept_elements_do_not_change() {
    let kept: HashSet<_> = lattice(7).enumerate().collect();
    assert_eq!(kept.len(), 1431);
    assert!(kept.iter().all(|element| lattice(7).is_element(element)));
}

#[test]
fn enumeration_allocates_nothing_per_element() {
    let allocations = allocation_counter::measure(|| assert_eq!(lattice(10).enumerate().count(), 58_787));
    // The shared antichain, and its two arrays as they grow to ten items.
    assert!(allocations.count_total <= 8, "{allocations:?}");
}

#[test]
fn sizes_agree_with_enumeration() {
    for lattice in (0..=8).map(lattice) {
        let mut levels = vec![0; rank(lattice, &ccb_lattice::Dense::top()) + 1];
        lattice.enumerate().for_each(|element| levels[rank(lattice, &element)] += 1);
        assert_eq!(lattice.cardinality(), Ok(levels.iter().sum()));
        assert_eq!(lattice.level_sizes(), Ok(levels));
    }
}

#[test]
fn sizes_are_exact_up_to_the_limit() {
    // binomial(138, 69) / 70 + 1.
    let size = 337_485_502_510_215_975_556_783_793_455_058_624_701;
    assert_eq!(lattice(68).cardinality(), Ok(size));
    assert_eq!(lattice(68).level_sizes().unwrap().iter().sum::<u128>(), size);
    let error = FiniteError::TooManyPositions { positions: 69, limit: 68 };
    assert_eq!((lattice(69).cardinality(), lattice(69).level_sizes()), (Err(error), Err(error)));
}

#[test]
fn largest_levels_are_the_largest_q_catalan_coefficients() {
    let largest =
        (13..=18).map(|positions| lattice(positions).level_sizes().unwrap().into_iter().max().unwrap());
    assert!(largest.eq([96_757, 316_429, 1_047_683, 3_511_473, 11_876_457, 40_537_388]));
}
