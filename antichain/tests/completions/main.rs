//! Tests of the two completions.

mod allocation;
mod antichains;
mod archive;
mod bulk;
mod dualization;
mod frontier;
#[cfg(feature = "quickcheck")]
mod generators;
mod inputs;
mod intervals;
mod lower_sets;
#[cfg(feature = "serde")]
mod stored;

use std::fmt::Debug;

use order_core::{Brouwerian, Heyting, laws};
use quickcheck::{Gen, QuickCheck, Testable};

fn check(size: usize, tests: u64, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(size, 1)).tests(tests).quickcheck(property);
}

/// About `count` of the `elements`, evenly spread.
fn spread<T>(elements: impl Iterator<Item = T>, count: usize) -> Vec<T> {
    let all: Vec<_> = elements.collect();
    let step = all.len().div_ceil(count);
    all.into_iter().step_by(step).collect()
}

#[track_caller]
fn algebra<P: Heyting<Element: Clone + PartialEq + Debug> + Brouwerian>(order: &P, samples: &[P::Element]) {
    laws::heyting(order, samples).unwrap();
    laws::brouwerian(order, samples).unwrap();
}
