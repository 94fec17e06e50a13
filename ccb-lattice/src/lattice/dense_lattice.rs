//! The lattice over a finite domain, with dense antichains as its elements.

use std::cmp::Ordering;

use order_core::{Bottom, Difference, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

use super::{Domain, RunsLattice};
use crate::dense::{Dense, DenseRef};
use crate::position::Position;
use crate::runs::{MAX_EXPANSION, Runs, RunsError};

/// The same Heyting and Brouwerian algebra as [`RunsLattice`], over a finite domain, with [`Dense`] elements.
///
/// An implication can hold every position of the domain, which is why [`new`](Self::new) limits its size. For a
/// larger or endless domain, use [`RunsLattice::implies_dense`]. The module [`finite`](crate::finite) lists
/// what can be counted, enumerated and proved about the lattice.
///
/// ```
/// use ccb_lattice::{Dense, DenseLattice, Domain};
/// use order_core::Implication;
///
/// let lattice = DenseLattice::new(Domain::with_len(5u32))?;
/// let implication = lattice.implies(&Dense::minimized([4]), &Dense::minimized([3]));
/// assert_eq!(implication.lefts(), [0, 1, 2, 3]);
/// # Ok::<(), ccb_lattice::RunsError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DenseLattice<P: Position> {
    domain: Domain<P>,
}

impl<P: Position> DenseLattice<P> {
    /// The lattice over `domain`.
    ///
    /// # Errors
    /// If the domain is endless, or has more than [`MAX_EXPANSION`] positions.
    pub fn new(domain: Domain<P>) -> Result<Self, RunsError> {
        let intervals = domain.cardinality().ok_or(RunsError::EndlessDomain)?;
        if intervals > MAX_EXPANSION as u128 {
            return Err(RunsError::TooLarge { intervals, limit: MAX_EXPANSION });
        }
        Ok(Self { domain })
    }

    /// The domain.
    pub const fn domain(&self) -> Domain<P> {
        self.domain
    }

    /// 1⁻, the one element just below top: every position alone. Over the empty domain that is bottom.
    pub fn coatom(&self) -> Dense<P> {
        RunsLattice::from(*self).coatom().expanded()
    }

    /// The one element just above bottom: the whole domain as an interval. Over the empty domain that is top.
    pub fn atom(&self) -> Dense<P> {
        self.domain.representable().map_or_else(Dense::top, |whole| Dense::minimized([whole]))
    }
}

/// The lattice over the same domain, which has the normal forms.
impl<P: Position> From<DenseLattice<P>> for RunsLattice<P> {
    fn from(lattice: DenseLattice<P>) -> Self {
        Self::new(lattice.domain)
    }
}

impl<P: Position> RunsLattice<P> {
    /// `a → b` for dense operands, in O(m + n) time however many intervals the result has. Their intervals
    /// outside the domain are ignored.
    pub fn implies_dense<'a, 'b>(
        &self,
        a: impl Into<DenseRef<'a, P>>,
        b: impl Into<DenseRef<'b, P>>,
    ) -> Runs<P> {
        self.implies(&Runs::from(a.into()).within(self.domain()), &Runs::from(b.into()).within(self.domain()))
    }
}

impl<P: Position> Poset for DenseLattice<P> {
    type Element = Dense<P>;

    fn leq(&self, a: &Dense<P>, b: &Dense<P>) -> bool {
        a.leq(b)
    }

    /// Whether every interval lies in the domain. Takes constant time.
    fn is_element(&self, value: &Dense<P>) -> bool {
        self.domain.contains(value.intervals().next()) && self.domain.contains(value.intervals().next_back())
    }

    fn compare_storage(&self, a: &Dense<P>, b: &Dense<P>) -> Ordering {
        (a.is_top(), a.lefts(), a.rights()).cmp(&(b.is_top(), b.lefts(), b.rights()))
    }
}

impl<P: Position> JoinSemilattice for DenseLattice<P> {
    fn join(&self, a: &Dense<P>, b: &Dense<P>) -> Dense<P> {
        a.join(b)
    }
}

impl<P: Position> MeetSemilattice for DenseLattice<P> {
    fn meet(&self, a: &Dense<P>, b: &Dense<P>) -> Dense<P> {
        a.meet(b)
    }
}

impl<P: Position> Top for DenseLattice<P> {
    fn top(&self) -> Dense<P> {
        Dense::top()
    }
}

impl<P: Position> Bottom for DenseLattice<P> {
    fn bottom(&self) -> Dense<P> {
        Dense::bottom()
    }
}

impl<P: Position> Difference for DenseLattice<P> {
    fn difference(&self, a: &Dense<P>, b: &Dense<P>) -> Dense<P> {
        a.difference(b)
    }
}

impl<P: Position> Implication for DenseLattice<P> {
    /// Takes time linear in the operands and the result.
    fn implies(&self, a: &Dense<P>, b: &Dense<P>) -> Dense<P> {
        RunsLattice::from(*self).implies_dense(a, b).expanded()
    }
}
