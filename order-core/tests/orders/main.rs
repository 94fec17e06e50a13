//! Tests of the stock orders, finite posets and the law kit.

mod bit_sets;
mod enumerative;
mod finite;
mod law_kit;
mod products;
mod solver;
mod stock;

use order_core::FinitePoset;
use quickcheck::{Gen, QuickCheck, Testable};

fn check(size: usize, tests: u64, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(size, 1)).tests(tests).quickcheck(property);
}

/// The diamond: three incomparable elements between a bottom and a top.
fn m3() -> FinitePoset<char> {
    FinitePoset::from_edges("abc".chars().flat_map(|x| [('0', x), (x, '1')])).unwrap()
}

/// The pentagon: `a < b` on one side, and `c` on the other.
fn n5() -> FinitePoset<char> {
    FinitePoset::from_edges([('0', 'a'), ('a', 'b'), ('b', '1'), ('0', 'c'), ('c', '1')]).unwrap()
}
