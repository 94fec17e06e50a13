//! Seeded randomness for property tests.

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

pub(crate) fn check(cases: u64, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 0xccb)).tests(cases).quickcheck(property);
}

/// Uniform, where quickcheck's own integers favor the ends of their type.
pub(crate) fn below(g: &mut Gen, limit: usize) -> usize {
    (0..16).fold(0, |bits, _| bits << 1 | usize::from(bool::arbitrary(g))) % limit
}

pub(crate) fn pick<T: Copy>(g: &mut Gen, choices: &[T]) -> T {
    *g.choose(choices).unwrap()
}
