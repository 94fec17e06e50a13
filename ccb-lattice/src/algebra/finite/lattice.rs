//! The lattice over a finite domain, with dense antichains as its elements.

use std::borrow::Borrow;
use std::cmp::Ordering;

use order_core::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

use super::count::{paths, paths_by_rank};
use super::mountain::positions;
use super::{
    Elements, FiniteError, MAX_COUNTED_POSITIONS, MAX_COVER_POSITIONS, MAX_WIDTH_POSITIONS, Width,
    WidthOptions, random, width,
};
use crate::algebra::dense::Dense;
use crate::algebra::domain::Domain;
use crate::algebra::interval::Interval;
use crate::algebra::lattice::RunsLattice;
use crate::algebra::position::{Position, Wide};
use crate::algebra::runs::{MAX_EXPANSION, Runs, RunsError};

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
        let n = positions(self.domain);
        2 + n * (n + 1) / 2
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
        let domain = self.domain.representable();
        let covers = element.intervals().map(move |interval| {
            let (left, right) = (interval.left().wide(), interval.right().wide());
            let wider = [(left - 1, right), (left, right + 1)];
            let wider = wider.into_iter().filter_map(|(left, right)| interval_in(domain?, left, right));
            element.difference(&Dense::minimized([interval])).join(&Dense::minimized(wider))
        });
        Ok(covers.chain(element.is_top().then(|| self.coatom())))
    }

    /// Every element, in constant time each: in lexicographic order of their intervals, with top last.
    ///
    /// The iterator edits one antichain in place and shares it. Drop each element before asking for the next, as a
    /// `for` loop does, and nothing is allocated per element. An element that is kept costs one copy.
    ///
    /// ```
    /// use ccb_lattice::{DenseLattice, Domain};
    ///
    /// let lattice = DenseLattice::new(Domain::with_len(2u32))?;
    /// let elements: Vec<String> = lattice.enumerate().map(|element| element.to_string()).collect();
    /// assert_eq!(elements, ["{}", "{[0]}", "{[0],[1]}", "{[0..1]}", "{[1]}", "{[]}"]);
    /// # Ok::<(), ccb_lattice::RunsError>(())
    /// ```
    pub fn enumerate(&self) -> Elements<P> {
        Elements::over(self.domain.representable())
    }

    /// An element drawn exactly uniformly, top included, in O(n) expected time.
    ///
    /// `random` must give independent, uniform 64-bit words, like `|| rng.next_u64()` with the `rand` crate. Some
    /// draws are rejected, so with a source that is far from random, such as a constant, this may never return.
    ///
    /// ```
    /// use std::hash::{BuildHasher, RandomState};
    ///
    /// use ccb_lattice::{DenseLattice, Domain};
    /// use order_core::Poset;
    ///
    /// let (lattice, hasher, mut draws) = (DenseLattice::new(Domain::with_len(1000u32))?, RandomState::new(), 0..);
    /// let element = lattice.random_element(|| hasher.hash_one(draws.next()));
    /// assert!(lattice.is_element(&element));
    /// # Ok::<(), ccb_lattice::RunsError>(())
    /// ```
    pub fn random_element(&self, random: impl FnMut() -> u64) -> Dense<P> {
        random::element(self.domain, random)
    }

    /// The number of elements: the Catalan number of index n + 1, and one for top. Takes O(n²) time.
    ///
    /// # Errors
    /// If there are more than [`MAX_COUNTED_POSITIONS`] positions.
    #[doc(alias = "count", alias = "size")]
    pub fn cardinality(&self) -> Result<u128, FiniteError> {
        self.positions_up_to(MAX_COUNTED_POSITIONS).map(|positions| paths(positions) + 1)
    }

    /// The number of elements of each rank, from bottom to top. Takes O(n⁴) time.
    ///
    /// ```
    /// use ccb_lattice::{DenseLattice, Domain};
    ///
    /// let lattice = DenseLattice::new(Domain::with_len(3u32))?;
    /// assert_eq!(lattice.level_sizes()?, [1, 1, 2, 3, 3, 3, 1, 1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there are more than [`MAX_COUNTED_POSITIONS`] positions.
    pub fn level_sizes(&self) -> Result<Vec<u128>, FiniteError> {
        let mut sizes = paths_by_rank(self.positions_up_to(MAX_COUNTED_POSITIONS)?);
        sizes.push(1);
        Ok(sizes)
    }

    /// The exact width, proved by a chain cover that is checked link by link and then dropped.
    ///
    /// It runs on every core. The time is about linear in the size of the lattice, which grows nearly fourfold with
    /// each position: under a second for n = 14, minutes from n = 19, and over half an hour on two cores for n = 21.
    ///
    /// ```
    /// use ccb_lattice::{DenseLattice, Domain};
    ///
    /// let width = DenseLattice::new(Domain::with_len(8u32))?.width()?;
    /// assert_eq!(width.get(), 338);
    /// assert!(width.is_sperner());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// At once, if there are more than [`MAX_WIDTH_POSITIONS`] positions or the memory cannot be reserved. At the
    /// end, if the cover has more chains than the largest level has elements. Up to n = 20 it has as many.
    pub fn width(&self) -> Result<Width, FiniteError> {
        self.width_with(WidthOptions::default(), |_| {})
    }

    /// [`width`](Self::width), with options and a report of progress.
    ///
    /// `progress` is called from any thread with a number of newly checked links. These add up to the size of the
    /// lattice, less its width, less one for top.
    ///
    /// # Errors
    /// As for `width`.
    ///
    /// ```
    /// use ccb_lattice::finite::WidthOptions;
    /// use ccb_lattice::{DenseLattice, Domain};
    ///
    /// let mut options = WidthOptions::default();
    /// options.threads = 1.try_into()?;
    /// let width = DenseLattice::new(Domain::with_len(6u32))?.width_with(options, |_new_links| {})?;
    /// assert_eq!(width.get(), 44);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn width_with(
        &self,
        options: WidthOptions,
        progress: impl Fn(u64) + Sync,
    ) -> Result<Width, FiniteError> {
        let positions = self.positions_up_to(MAX_WIDTH_POSITIONS)?;
        width::measure(positions, options, progress)
    }

    /// A partition of the lattice into as many chains as its [width](Self::width).
    ///
    /// Each chain is listed upward, and skips no rank. The links are found first, and the chains written out
    /// lazily.
    ///
    /// ```
    /// use ccb_lattice::{DenseLattice, Domain};
    ///
    /// let lattice = DenseLattice::new(Domain::with_len(5u32))?;
    /// assert_eq!(lattice.check_chain_cover(lattice.chain_cover()?)?, 17);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there are more than [`MAX_COVER_POSITIONS`] positions.
    pub fn chain_cover(&self) -> Result<impl Iterator<Item = Vec<Dense<P>>> + use<P>, FiniteError> {
        width::chain_cover(self.domain, self.positions_up_to(MAX_COVER_POSITIONS)?)
    }

    /// Checks that `chains` cover the lattice, and counts them. No antichain of the lattice is larger than that.
    ///
    /// The chains may come from anywhere, and may overlap or skip ranks. Takes time linear in their intervals.
    ///
    /// # Errors
    /// If a chain does not strictly increase, holds something that is no element, or some element is in no chain.
    /// At once, if there are more than [`MAX_COVER_POSITIONS`] positions.
    pub fn check_chain_cover(
        &self,
        chains: impl IntoIterator<Item: IntoIterator<Item: Borrow<Dense<P>>>>,
    ) -> Result<u64, FiniteError> {
        self.positions_up_to(MAX_COVER_POSITIONS)?;
        width::check_chain_cover(self, chains)
    }

    fn positions_up_to(&self, limit: u64) -> Result<u32, FiniteError> {
        let positions = positions(self.domain);
        if positions <= limit {
            Ok(positions as u32)
        } else {
            Err(FiniteError::TooManyPositions { positions, limit })
        }
    }

    pub(super) fn check_element(&self, element: &Dense<P>) -> Result<(), FiniteError> {
        if self.is_element(element) { Ok(()) } else { Err(FiniteError::OutsideDomain) }
    }
}

/// The lattice over the same domain, which has the normal forms.
impl<P: Position> From<DenseLattice<P>> for RunsLattice<P> {
    fn from(lattice: DenseLattice<P>) -> Self {
        Self::new(lattice.domain)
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

/// In the order of [`DenseLattice::enumerate`], with a copy of each element.
impl<P: Position> Finite for DenseLattice<P> {
    fn elements(&self) -> impl Iterator<Item = Dense<P>> {
        self.enumerate().map(|element| element.to_dense())
    }
}

/// `[left..right]`, if that is an interval of `domain`.
fn interval_in<P: Position>(domain: Interval<P>, left: i128, right: i128) -> Option<Interval<P>> {
    Interval::new(P::from_wide(left)?, P::from_wide(right)?)
        .ok()
        .filter(|&interval| domain.contains(interval))
}
