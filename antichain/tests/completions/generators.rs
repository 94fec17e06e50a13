//! The generators must give valid, varied values, and shrink to small ones.

use std::collections::HashSet;

use antichain::{Antichains, ArbitraryAntichain, LowerSets};
use order_core::*;
use quickcheck::{Arbitrary, Gen};

/// Shrinks as quickcheck does, for as long as the value stays `failing`.
fn smallest<T: Arbitrary>(failing: impl Fn(&T) -> bool) -> T {
    let g = &mut Gen::from_size_and_seed(12, 1);
    let start = std::iter::repeat_with(|| T::arbitrary(g)).take(1000).find(&failing);
    std::iter::successors(start, |value| value.shrink().find(&failing)).last().unwrap()
}

#[test]
fn every_value_of_a_small_lattice_is_drawn_and_no_other() {
    let g = &mut Gen::from_size_and_seed(8, 1);
    let (antichains, sets) = (Antichains::new(Divisors::of(12)), LowerSets::new(Divisors::of(12)));
    let drawn: HashSet<_> = (0..1000).map(|_| antichains.arbitrary(g, |g| u64::arbitrary(g) % 13)).collect();
    assert_eq!(drawn, antichains.elements().collect());
    assert_eq!((0..300).map(|_| sets.arbitrary(g)).collect::<HashSet<_>>(), sets.elements().collect());
}

#[test]
fn antichains_shrink_to_antichains() {
    type Plane = [Natural<u8>; 2];
    let found = smallest(|sample: &ArbitraryAntichain<Plane>| {
        assert!(Antichains::<Plane>::default().is_element(&sample.0));
        sample.0.len() >= 3
    });
    assert_eq!(found.0.len(), 3);
}

#[test]
fn posets_without_meets_are_drawn_and_shrink_to_the_bowtie() {
    let found = smallest(|poset: &FinitePoset<usize>| {
        let lattice = FinitePoset::from_order(&WithBottom(WithTop(poset))).unwrap();
        !lattice.is_lattice()
    });
    assert_eq!((found.len(), found.covers().count(), found.height()), (4, 4, 2));
}
