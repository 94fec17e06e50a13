//! Uniform random elements.

use super::mountain::{element_of, positions};
use crate::algebra::dense::Dense;
use crate::algebra::domain::Domain;
use crate::algebra::position::Position;

pub(super) fn element<P: Position>(domain: Domain<P>, mut random: impl FnMut() -> u64) -> Dense<P> {
    // Top has no path. A coin doubles the draws, and top takes the second copy of bottom.
    loop {
        let heads = below(2, &mut random) == 0;
        let element = element_of(domain, random_path(positions(domain) + 1, &mut random));
        if heads {
            return element;
        } else if element.is_bottom() {
            return Dense::top();
        }
    }
}

/// The steps of a uniform mountain path. Each goes up with the share of the completions that do, which is a ratio
/// of ballot numbers. The limit on the domain keeps the products below 2⁵⁷.
fn random_path(ups: u64, random: &mut impl FnMut() -> u64) -> impl Iterator<Item = bool> {
    let mut height = 0;
    (1..=2 * ups).rev().map(move |remaining| {
        let up = below(2 * remaining * (height + 1), random) < (height + 2) * (remaining - height);
        height = if up { height + 1 } else { height - 1 };
        up
    })
}

/// A uniform number less than `bound`.
fn below(bound: u64, random: &mut impl FnMut() -> u64) -> u64 {
    // Each number gets an equal share of the words, and the few that are left over are drawn again.
    let share = u64::MAX / bound;
    loop {
        let number = random() / share;
        if number < bound {
            return number;
        }
    }
}
