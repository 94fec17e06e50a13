//! The lattice of critical sets over a domain.

use std::cmp::Ordering;

use order_core::{Bottom, JoinSemilattice, MeetSemilattice, Poset, Top};

use super::CriticalSet;
use crate::algebra::domain::Domain;
use crate::algebra::extended::ExtendedInterval;
use crate::algebra::position::Position;

/// The lattice of the [critical sets](CriticalSet) whose intervals lie in a domain.
///
/// It has its own join and meet, and is isomorphic to the [`RunsLattice`](crate::RunsLattice) over the same domain.
/// Bottom holds the whole domain as its one interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CriticalLattice<P: Position> {
    domain: Domain<P>,
}

impl<P: Position> CriticalLattice<P> {
    /// The lattice over `domain`. The default is over all integers.
    pub const fn new(domain: Domain<P>) -> Self {
        Self { domain }
    }

    /// The domain.
    pub const fn domain(&self) -> Domain<P> {
        self.domain
    }
}

impl<P: Position> Poset for CriticalLattice<P> {
    type Element = CriticalSet<P>;

    fn leq(&self, a: &CriticalSet<P>, b: &CriticalSet<P>) -> bool {
        a.leq(b)
    }

    fn is_element(&self, value: &CriticalSet<P>) -> bool {
        self.bottom().leq(value)
    }
}

impl<P: Position> JoinSemilattice for CriticalLattice<P> {
    fn join(&self, a: &CriticalSet<P>, b: &CriticalSet<P>) -> CriticalSet<P> {
        a.join(b)
    }
}

impl<P: Position> MeetSemilattice for CriticalLattice<P> {
    fn meet(&self, a: &CriticalSet<P>, b: &CriticalSet<P>) -> CriticalSet<P> {
        a.meet(b)
    }
}

impl<P: Position> Top for CriticalLattice<P> {
    fn top(&self) -> CriticalSet<P> {
        CriticalSet::top()
    }
}

impl<P: Position> Bottom for CriticalLattice<P> {
    fn bottom(&self) -> CriticalSet<P> {
        ExtendedInterval::from(self.domain).into()
    }
}

impl<P: Position> PartialOrd for CriticalSet<P> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        CriticalLattice::default().compare(self, other)
    }
}
