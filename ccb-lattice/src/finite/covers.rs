//! The place of an element in the Hasse diagram: its rank and its neighbors.

use order_core::Poset;

use super::FiniteError;
use crate::dense::Dense;
use crate::interval::Interval;
use crate::lattice::{DenseLattice, RunsLattice};
use crate::position::{Position, Wide};
use crate::runs::Runs;

impl<P: Position> DenseLattice<P> {
    /// The number of steps from bottom up to `element`, as in [`RunsLattice::rank`]. Takes linear time.
    ///
    /// # Errors
    /// If an interval of `element` lies outside the domain.
    pub fn rank(&self, element: &Dense<P>) -> Result<u64, FiniteError> {
        let rank =
            RunsLattice::from(*self).rank(&Runs::from(element)).map_err(|_| FiniteError::OutsideDomain)?;
        // The limit on the domain keeps every rank below 2⁵².
        Ok(rank as u64)
    }

    /// The number of elements in a longest chain: 2 + n(n + 1)/2 for n positions.
    pub fn height(&self) -> u64 {
        2 + self.positions() * (self.positions() + 1) / 2
    }

    /// The elements just above `element`: its join with each of its critical intervals, from left to right.
    ///
    /// Each takes time linear in `element`.
    ///
    /// ```
    /// use ccb_lattice::{Dense, DenseLattice, Domain};
    ///
    /// let (lattice, element) = (DenseLattice::new(Domain::with_len(4u32))?, Dense::minimized([1]));
    /// let above: Vec<String> = lattice.upper_covers(&element)?.map(|cover| cover.to_string()).collect();
    /// assert_eq!(above, ["{[0],[1]}", "{[1],[2..3]}"]);
    /// let below: Vec<String> = lattice.lower_covers(&element)?.map(|cover| cover.to_string()).collect();
    /// assert_eq!(below, ["{[0..1],[1..2]}"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If an interval of `element` lies outside the domain.
    pub fn upper_covers<'a>(
        &self,
        element: &'a Dense<P>,
    ) -> Result<impl Iterator<Item = Dense<P>> + use<'a, P>, FiniteError> {
        self.check_element(element)?;
        let critical = RunsLattice::from(*self).critical(&Runs::from(element));
        let intervals = critical.finite_intervals().expanded();
        let covers = (0..intervals.cardinality())
            .map(move |index| element.join(&Dense::minimized(intervals.get(index))));
        Ok(covers.chain(critical.holds_empty().then(Dense::top)))
    }

    /// The elements just below `element`: each has one of its intervals widened both ways, from left to right.
    ///
    /// Each takes time linear in `element`. The one below top takes time linear in the domain.
    ///
    /// # Errors
    /// If an interval of `element` lies outside the domain.
    pub fn lower_covers<'a>(
        &self,
        element: &'a Dense<P>,
    ) -> Result<impl Iterator<Item = Dense<P>> + use<'a, P>, FiniteError> {
        self.check_element(element)?;
        let domain = self.domain().representable();
        let covers = element.intervals().map(move |interval| {
            let (left, right) = (interval.left().wide(), interval.right().wide());
            let wider = [(left - 1, right), (left, right + 1)];
            let wider = wider.into_iter().filter_map(|(left, right)| interval_in(domain?, left, right));
            element.difference(&Dense::minimized([interval])).join(&Dense::minimized(wider))
        });
        Ok(covers.chain(element.is_top().then(|| self.coatom())))
    }

    pub(super) fn check_element(&self, element: &Dense<P>) -> Result<(), FiniteError> {
        if self.is_element(element) { Ok(()) } else { Err(FiniteError::OutsideDomain) }
    }
}

/// `[left..right]`, if that is an interval of `domain`.
fn interval_in<P: Position>(domain: Interval<P>, left: i128, right: i128) -> Option<Interval<P>> {
    Interval::new(P::from_wide(left)?, P::from_wide(right)?)
        .ok()
        .filter(|&interval| domain.contains(interval))
}
