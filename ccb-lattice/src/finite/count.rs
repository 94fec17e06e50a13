//! Sizes, from recurrences.

use super::FiniteError;

/// The greatest n for [`size`] and [`level_sizes`]: the size of the next lattice does not fit a `u128`.
pub const MAX_COUNTED_POSITIONS: u64 = 68;

/// The number of elements of E_n: the Catalan number of index n + 1, and one for top. Takes O(n²) time.
///
/// ```
/// assert_eq!(ccb_lattice::finite::size(4), Ok(43));
/// ```
///
/// # Errors
/// If `positions` is more than [`MAX_COUNTED_POSITIONS`].
pub fn size(positions: u64) -> Result<u128, FiniteError> {
    let positions = FiniteError::check_limit(positions, MAX_COUNTED_POSITIONS)?;
    // Segner's recurrence only adds, so no step is larger than the result.
    let mut catalan = vec![1u128];
    let mut last = 1;
    for _ in 0..=positions {
        last = catalan.iter().zip(catalan.iter().rev()).map(|(a, b)| a * b).sum();
        catalan.push(last);
    }
    Ok(last + 1)
}

/// The number of elements of E_n of each rank, from bottom to top. Takes O(n⁴) time.
///
/// ```
/// assert_eq!(ccb_lattice::finite::level_sizes(3)?, [1, 1, 2, 3, 3, 3, 1, 1]);
/// # Ok::<(), ccb_lattice::finite::FiniteError>(())
/// ```
///
/// # Errors
/// If `positions` is more than [`MAX_COUNTED_POSITIONS`].
pub fn level_sizes(positions: u64) -> Result<Vec<u128>, FiniteError> {
    let n = FiniteError::check_limit(positions, MAX_COUNTED_POSITIONS)? as usize;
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
    sizes.push(1);
    Ok(sizes)
}

fn add(sums: &mut [u128], terms: &[u128]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}
