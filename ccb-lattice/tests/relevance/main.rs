//! Scores, the choice of witnesses, and snippets from a caller's own words.

#![allow(deprecated, reason = "released entry points keep their tests")]

mod bm25;
mod collection;
mod excerpts;
mod most_relevant;
mod passages;
#[path = "../common/prose.rs"]
mod prose;
#[path = "../common/random.rs"]
#[allow(dead_code, reason = "shared with other tests")]
mod random;
mod recommended;
mod scoring;
mod shortest;
mod snippets;
mod statistics;

use ccb_lattice::{DenseRef, Interval};

/// The paper's witnesses of `pease AND porridge AND (hot OR cold)` in the rhyme.
fn rhyme_witnesses() -> DenseRef<'static, u32> {
    const LEFTS: [u32; 13] = [0, 1, 2, 3, 4, 5, 6, 7, 21, 31, 32, 33, 34];
    const RIGHTS: [u32; 13] = [2, 3, 4, 5, 6, 7, 17, 31, 32, 33, 34, 35, 36];
    DenseRef::from_ends(&LEFTS, &RIGHTS).unwrap()
}

fn interval(left: u32, right: u32) -> Interval<u32> {
    Interval::new(left, right).unwrap()
}

#[test]
fn the_module_keeps_its_released_name() {
    use ccb_lattice::rank::{InverseWidth, score};

    // Ten of the witnesses have 3 words, two have 12, and one has 25.
    let expected = 10.0 / 3.0 + 2.0 / 12.0 + 1.0 / 25.0;
    assert!((score(&InverseWidth, rhyme_witnesses()) - expected).abs() < 1e-9);
}
