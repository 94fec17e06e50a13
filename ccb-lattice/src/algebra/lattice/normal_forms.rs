//! Irreducible elements, and the two ways to write an antichain by them.

use super::{CriticalSet, RunsLattice};
use crate::algebra::extended::ExtendedInterval;
use crate::algebra::position::Position;
use crate::algebra::runs::{Runs, RunsError};

/// Normal forms. All take time linear in the number of runs, and the iterators are lazy.
impl<P: Position> RunsLattice<P> {
    /// The critical intervals: the maximal intervals of the domain that contain no interval of `antichain`.
    ///
    /// ```
    /// use ccb_lattice::{Runs, RunsLattice};
    ///
    /// let (lattice, antichain) = (RunsLattice::default(), "{[2..3],[7]}".parse::<Runs<i64>>()?);
    /// let critical = lattice.critical(&antichain);
    /// assert_eq!(critical.to_string(), "{(..2],[3..6],[8..)}");
    /// assert_eq!(lattice.from_critical(&critical), antichain);
    /// # Ok::<(), ccb_lattice::LiteralError>(())
    /// ```
    pub fn critical(&self, antichain: &Runs<P>) -> CriticalSet<P> {
        CriticalSet::of(antichain).within(self.domain())
    }

    /// The inverse of [`critical`](Self::critical): the minimal intervals of the domain that lie in no interval of
    /// `set`. This is the meet of `~I` over its intervals `I`.
    pub fn from_critical(&self, set: &CriticalSet<P>) -> Runs<P> {
        set.antichain().within(self.domain())
    }

    /// `~I`: every position of the domain outside `interval`, alone. These are the meet-irreducible elements.
    #[doc(alias = "tilde")]
    pub fn outside(&self, interval: impl Into<ExtendedInterval<P>>) -> Runs<P> {
        self.from_critical(&interval.into().into())
    }

    /// Whether `antichain` is not bottom, and not the join of two smaller elements: whether it has one interval.
    pub fn is_join_irreducible(&self, antichain: &Runs<P>) -> bool {
        antichain.cardinality() == Some(1)
    }

    /// Whether `antichain` is not top, and not the meet of two greater elements: whether it is some `~I`.
    pub fn is_meet_irreducible(&self, antichain: &Runs<P>) -> bool {
        self.critical(antichain).cardinality() == Some(1)
    }

    /// Whether `antichain` is not the meet of all greater elements: whether it is `~I` for a finite `I`.
    pub fn is_completely_meet_irreducible(&self, antichain: &Runs<P>) -> bool {
        let critical = self.critical(antichain);
        critical.cardinality() == Some(1) && critical.head.is_none() && critical.tail.is_none()
    }

    /// The only irredundant set of join-irreducible elements whose join is `antichain`: `{I}` for each of its
    /// intervals, from left to right.
    ///
    /// # Errors
    /// If there are infinitely many. [`Runs::runs`] still describes them.
    pub fn join_representation(
        &self,
        antichain: &Runs<P>,
    ) -> Result<impl Iterator<Item = Runs<P>> + use<P>, RunsError> {
        antichain.cardinality().ok_or(RunsError::Endless)?;
        Ok(antichain
            .is_top()
            .then(Runs::top)
            .into_iter()
            .chain(antichain.runs.clone().singles().map(Runs::of)))
    }

    /// The only irredundant set of meet-irreducible elements whose meet is `antichain`: `~I` for each of its
    /// critical intervals, from left to right.
    ///
    /// # Errors
    /// If there are infinitely many. [`critical`](Self::critical) still describes them.
    pub fn meet_representation(
        &self,
        antichain: &Runs<P>,
    ) -> Result<impl Iterator<Item = Runs<P>> + use<P>, RunsError> {
        let (lattice, critical) = (*self, self.critical(antichain));
        critical.cardinality().ok_or(RunsError::Endless)?;
        Ok(critical.singles().map(move |single| lattice.from_critical(&single)))
    }
}
