//! The neighbors of an element in the Hasse diagram.

use order_core::Poset;

use super::FiniteError;
use crate::dense::Dense;
use crate::interval::Interval;
use crate::lattice::DenseLattice;
use crate::position::{Position, Wide};

impl<P: Position> DenseLattice<P> {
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
        let is_coatom = !element.is_top() && element.size() as u64 == self.positions();
        let domain = self.domain().representable().filter(|_| !element.is_top());
        // A critical interval starts just inside one interval and stops just inside the next.
        let critical = domain.into_iter().flat_map(move |domain| {
            let lefts = element.lefts().iter().map(|left| left.wide() + 1);
            let rights = element.rights().iter().map(|right| right.wide() - 1);
            let ends =
                [domain.left().wide()].into_iter().chain(lefts).zip(rights.chain([domain.right().wide()]));
            ends.filter_map(move |(left, right)| interval_in(domain, left, right))
        });
        let covers = critical.map(|interval| element.join(&Dense::minimized([interval])));
        Ok(covers.chain(is_coatom.then(Dense::top)))
    }

    /// The elements just below `element`: each has one of its intervals widened both ways, from left to right.
    ///
    /// Each takes time linear in `element`, or in the domain for the one below top.
    ///
    /// # Errors
    /// If an interval of `element` lies outside the domain.
    pub fn lower_covers<'a>(
        &self,
        element: &'a Dense<P>,
    ) -> Result<impl Iterator<Item = Dense<P>> + use<'a, P>, FiniteError> {
        self.check_element(element)?;
        let (lattice, domain) = (*self, self.domain().representable());
        let covers = element.intervals().map(move |interval| {
            let (left, right) = (interval.left().wide(), interval.right().wide());
            let wider = [(left - 1, right), (left, right + 1)];
            let wider = wider.into_iter().filter_map(|(left, right)| interval_in(domain?, left, right));
            element.difference(&Dense::minimized([interval])).join(&Dense::minimized(wider))
        });
        let coatom = move || lattice.element_of((0..=lattice.positions()).flat_map(|_| [true, false]));
        Ok(covers.chain(element.is_top().then(coatom)))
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
