//! The Clarke–Cormack–Burkowski lattice over a domain, with runs as its elements.

use std::cmp::Ordering;

use order_core::{Bottom, Difference, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

use super::CriticalSet;
use crate::algebra::dense::DenseRef;
use crate::algebra::domain::Domain;
use crate::algebra::position::Position;
use crate::algebra::runs::Runs;

/// The lattice E<sub>O</sub> of the antichains of finite intervals of a [`Domain`]: a Heyting and Brouwerian algebra.
///
/// Over an endless domain its elements are the antichains that are finitely many [`Runs`]. The operations of the
/// `order-core` traits are total and exact, also [past the position type](Runs#past-the-position-type), and take
/// time linear in the number of runs.
///
/// ```
/// use ccb_lattice::{Domain, Runs, RunsLattice};
/// use order_core::Implication;
///
/// let (a, b): (Runs<i64>, Runs<i64>) = ("{[0]}".parse()?, "{[0..1]}".parse()?);
/// let over = |domain| RunsLattice::new(domain).implies(&a, &b).to_string();
/// assert_eq!(over(Domain::with_len(2)), "{[1]}");
/// assert_eq!(over(Domain::with_len(4)), "{[1],[2],[3]}");
/// assert_eq!(over(Domain::ALL), "{[1]...}");
/// # Ok::<(), ccb_lattice::LiteralError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RunsLattice<P: Position> {
    domain: Domain<P>,
}

impl<P: Position> RunsLattice<P> {
    /// The lattice over `domain`. The default is over all integers.
    pub const fn new(domain: Domain<P>) -> Self {
        Self { domain }
    }

    /// The domain.
    pub const fn domain(&self) -> Domain<P> {
        self.domain
    }

    /// 1⁻, the one element just below top: every position alone. Over the empty domain that is bottom.
    pub fn coatom(&self) -> Runs<P> {
        self.windows(1)
    }

    /// The one element just above bottom: the whole domain as an interval. An endless domain has none.
    pub fn atom(&self) -> Option<Runs<P>> {
        self.domain.cardinality()?;
        Some(self.domain.representable().map_or_else(Runs::top, Runs::from))
    }

    /// Every interval of the domain with `width` positions. For a width of 0 that is top.
    pub fn windows(&self, width: u64) -> Runs<P> {
        Runs::windows(width).within(self.domain)
    }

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

impl<P: Position> Poset for RunsLattice<P> {
    type Element = Runs<P>;

    fn leq(&self, a: &Runs<P>, b: &Runs<P>) -> bool {
        a.leq(b)
    }

    /// Whether every interval lies in the domain. Takes constant time.
    fn is_element(&self, value: &Runs<P>) -> bool {
        value.runs.first().zip(value.runs.last()).is_none_or(|(first, last)| {
            self.domain.bounds().is_some_and(|(low, high)| low <= first.first && last.last_right() <= high)
        })
    }

    fn compare_storage(&self, a: &Runs<P>, b: &Runs<P>) -> Ordering {
        (a.is_top(), &a.runs).cmp(&(b.is_top(), &b.runs))
    }
}

impl<P: Position> JoinSemilattice for RunsLattice<P> {
    fn join(&self, a: &Runs<P>, b: &Runs<P>) -> Runs<P> {
        a.join(b)
    }
}

impl<P: Position> MeetSemilattice for RunsLattice<P> {
    fn meet(&self, a: &Runs<P>, b: &Runs<P>) -> Runs<P> {
        a.meet(b)
    }
}

impl<P: Position> Top for RunsLattice<P> {
    fn top(&self) -> Runs<P> {
        Runs::top()
    }
}

impl<P: Position> Bottom for RunsLattice<P> {
    fn bottom(&self) -> Runs<P> {
        Runs::bottom()
    }
}

impl<P: Position> Difference for RunsLattice<P> {
    fn difference(&self, a: &Runs<P>, b: &Runs<P>) -> Runs<P> {
        a.difference(b)
    }
}

impl<P: Position> Implication for RunsLattice<P> {
    /// The meet of `~I` over the critical intervals `I` of `b` that contain an interval of `a`, in closed form.
    fn implies(&self, a: &Runs<P>, b: &Runs<P>) -> Runs<P> {
        self.from_critical(&CriticalSet::of(b).containing(a))
    }
}
