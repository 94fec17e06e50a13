use alloc::vec;
use core::cmp::Ordering;
use core::num::NonZeroU64;

use crate::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

/// The divisors of a number, where `a ≤ b` if `a` divides `b`: finite, Heyting and Brouwerian.
///
/// Join is the least common multiple, and meet the greatest common divisor. Only listing the
/// elements needs to factor the number.
///
/// ```
/// use order_core::{Difference, Divisors, Implication};
///
/// assert_eq!(Divisors::of(360).implies(&12, &18), 90);
/// assert_eq!(Divisors::of(360).difference(&12, &18), 4);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Divisors {
    number: u64,
}

impl Divisors {
    /// The divisors of `number`.
    ///
    /// # Panics
    ///
    /// If `number` is 0. `Divisors::from` takes a [`NonZeroU64`], and cannot fail.
    #[must_use]
    #[track_caller]
    pub const fn of(number: u64) -> Self {
        assert!(number != 0, "0 has infinitely many divisors");
        Self { number }
    }

    /// Leaves an element as it is, and makes one of any other value, so that nothing overflows.
    fn clamp(self, value: u64) -> u64 {
        gcd(self.number, value)
    }

    /// A number whose primes are those that `a` has more often than `b`.
    fn excess(self, a: u64, b: u64) -> u64 {
        let a = self.clamp(a);
        a / gcd(a, b)
    }
}

impl From<NonZeroU64> for Divisors {
    fn from(number: NonZeroU64) -> Self {
        Self { number: number.get() }
    }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The greatest divisor of the positive `number` that has only primes of `primes`.
fn part(number: u64, primes: u64) -> u64 {
    let mut rest = number;
    while let common @ 2.. = gcd(rest, primes) {
        rest /= common;
    }
    number / rest
}

impl Poset for Divisors {
    type Element = u64;

    fn leq(&self, a: &u64, b: &u64) -> bool {
        b.is_multiple_of(*a)
    }

    fn is_element(&self, value: &u64) -> bool {
        self.number.is_multiple_of(*value)
    }

    fn compare_storage(&self, a: &u64, b: &u64) -> Ordering {
        a.cmp(b)
    }
}

impl Finite for Divisors {
    /// In ascending order. Factors by trial division, which takes O(√n) time at worst.
    fn elements(&self) -> impl Iterator<Item = u64> {
        let mut divisors = vec![1];
        let mut rest = self.number;
        let mut candidate = 2;
        while rest > 1 {
            let prime = (candidate..=rest.isqrt()).find(|&p| rest.is_multiple_of(p)).unwrap_or(rest);
            let coprime = divisors.len();
            while rest.is_multiple_of(prime) {
                rest /= prime;
                for index in divisors.len() - coprime..divisors.len() {
                    divisors.push(divisors[index] * prime);
                }
            }
            candidate = prime;
        }
        divisors.sort_unstable();
        divisors.into_iter()
    }
}

impl JoinSemilattice for Divisors {
    fn join(&self, a: &u64, b: &u64) -> u64 {
        self.excess(*a, *b) * self.clamp(*b)
    }
}

impl MeetSemilattice for Divisors {
    fn meet(&self, a: &u64, b: &u64) -> u64 {
        gcd(*a, *b)
    }
}

impl Top for Divisors {
    fn top(&self) -> u64 {
        self.number
    }
}

impl Bottom for Divisors {
    fn bottom(&self) -> u64 {
        1
    }
}

// The lattice is a product of one chain of exponents per prime, so these two work prime by prime.
impl Implication for Divisors {
    fn implies(&self, a: &u64, b: &u64) -> u64 {
        let excess = self.excess(*a, *b);
        self.number / part(self.number, excess) * part(self.clamp(*b), excess)
    }
}

impl Difference for Divisors {
    fn difference(&self, a: &u64, b: &u64) -> u64 {
        part(self.clamp(*a), self.excess(*a, *b))
    }
}
