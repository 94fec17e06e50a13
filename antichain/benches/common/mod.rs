//! What the benchmarks share.

#![allow(dead_code, reason = "each benchmark uses a part")]

pub(crate) mod table;

use std::hint::black_box;
use std::time::Instant;

use quickcheck::Gen;

/// Seeded uniform numbers, so that every run sees the same input.
pub(crate) struct Random {
    generator: Gen,
    digits: Vec<u16>,
}

impl Random {
    pub(crate) fn new() -> Self {
        Self { generator: Gen::from_size_and_seed(1, 1), digits: (0..=u16::MAX).collect() }
    }

    /// A number strictly between 0 and 1, with 48 random bits.
    pub(crate) fn unit(&mut self) -> f64 {
        (0..3).fold(0.5, |low, _| (low + f64::from(*self.generator.choose(&self.digits).unwrap())) / 65536.0)
    }

    pub(crate) fn below(&mut self, end: usize) -> usize {
        (self.unit() * end as f64) as usize
    }
}

/// `cargo test --all-targets` runs the benchmarks too, unoptimized and without this flag.
pub(crate) fn is_benchmark() -> bool {
    std::env::args().any(|argument| argument == "--bench")
}

/// The seconds that `work` takes, and its result.
pub(crate) fn time<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}
