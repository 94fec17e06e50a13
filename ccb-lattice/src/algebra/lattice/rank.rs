//! Rank and height over a finite domain.

use order_core::Poset;

use super::RunsLattice;
use crate::algebra::position::Position;
use crate::algebra::runs::{Runs, RunsError};

/// A domain has at most 2⁶⁴ positions, so every rank fits a `u128`.
impl<P: Position> RunsLattice<P> {
    /// The number of steps from bottom up to `antichain`, which is how many intervals of the domain contain one of
    /// its intervals. Takes time linear in the number of runs.
    ///
    /// ```
    /// use ccb_lattice::{Domain, RunsLattice};
    ///
    /// let lattice = RunsLattice::new(Domain::with_len(4u32));
    /// assert_eq!(lattice.rank(&"{[1..2]}".parse()?)?, 4);
    /// assert_eq!((lattice.rank(&lattice.coatom())?, lattice.height()?), (10, 12));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the domain is endless, or an interval lies outside it.
    pub fn rank(&self, antichain: &Runs<P>) -> Result<u128, RunsError> {
        let positions = self.domain().cardinality().ok_or(RunsError::EndlessDomain)?;
        if !self.is_element(antichain) {
            return Err(RunsError::OutsideDomain);
        }
        if antichain.is_top() {
            return Ok(triangle(positions) + 1);
        }
        let Some((low, high)) = self.domain().bounds() else { return Ok(0) };
        let (mut rank, mut previous) = (0, low - 1);
        for run in antichain.runs.iter() {
            // An interval counts for each left end since the previous one, times each right end from its own on.
            let rights_from = |right: i128| high.abs_diff(right) + 1;
            let steps = run.last.abs_diff(run.first);
            rank += run.first.abs_diff(previous) * rights_from(run.first_right());
            // Each further interval of the run adds one left end, and has one right end fewer: an arithmetic series.
            rank += steps * (rights_from(run.last_right()) - 1) + triangle(steps);
            previous = run.last;
        }
        Ok(rank)
    }

    /// The number of elements in a longest chain: 2 + n(n + 1)/2 for n positions.
    ///
    /// # Errors
    /// If the domain is endless.
    pub fn height(&self) -> Result<u128, RunsError> {
        Ok(self.rank(&Runs::top())? + 1)
    }
}

/// 1 + 2 + ... + n, halving first so that n = 2⁶⁴ does not overflow.
fn triangle(n: u128) -> u128 {
    n.div_ceil(2) * (n | 1)
}
