//! Sizes, from recurrences.

#[cfg(doc)]
use super::DenseLattice;

/// The greatest n for [`DenseLattice::cardinality`] and [`DenseLattice::level_sizes`]: the size of the next
/// lattice does not fit a `u128`.
pub const MAX_COUNTED_POSITIONS: u64 = 68;

/// The number of elements other than top.
pub(super) fn paths(positions: u32) -> u128 {
    // Segner's recurrence only adds, so no step is larger than the result.
    let mut catalan = vec![1u128];
    let mut last = 1;
    for _ in 0..=positions {
        last = catalan.iter().zip(catalan.iter().rev()).map(|(a, b)| a * b).sum();
        catalan.push(last);
    }
    last
}

/// The number of elements of each rank, other than top.
pub(super) fn paths_by_rank(positions: u32) -> Vec<u128> {
    let n = positions as usize;
    // The rank counts the intervals that contain one of the antichain. Of those that end at r, the first k do,
    // where k is at most r + 1 and never falls as r grows. `ways[k][rank]` counts the choices up to r.
    let mut ways = vec![vec![0u128; n * (n + 1) / 2 + 1]; n + 1];
    ways[0][0] = 1;
    for right in 0..n {
        let mut at_most = vec![0; ways[0].len()];
        for (k, ways) in ways.iter_mut().enumerate().take(right + 2) {
            add(&mut at_most, ways);
            ways[..k].fill(0);
            ways[k..].copy_from_slice(&at_most[..at_most.len() - k]);
        }
    }
    let mut sizes = vec![0; ways[0].len()];
    ways.iter().for_each(|ways| add(&mut sizes, ways));
    sizes
}

fn add(sums: &mut [u128], terms: &[u128]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}
