//! A chain cover as lists of elements, and a checker for such lists that knows only the order.

use std::borrow::Borrow;
use std::iter::successors;
use std::sync::{Mutex, PoisonError};

use hashbrown::HashSet;

use super::WidthOptions;
use super::level::{Halves, Level};
use super::path::{ChainLink, Direction, Path};
use super::proof::prove;
use crate::dense::Dense;
use crate::finite::FiniteError;
use crate::lattice::DenseLattice;
use crate::position::{Position, Wide};

/// The greatest n for [`DenseLattice::chain_cover`] and [`DenseLattice::check_chain_cover`], which hold the whole
/// lattice in memory: some hundreds of megabytes at this size.
pub const MAX_COVER_POSITIONS: u64 = 14;

impl<P: Position> DenseLattice<P> {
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
        let positions = self.positions_up_to(MAX_COVER_POSITIONS)?;
        let kept = Mutex::new((Vec::new(), Vec::new()));
        let width = prove(positions, WidthOptions::default(), &|inward, links| {
            let (below, above) = &mut *kept.lock().unwrap_or_else(PoisonError::into_inner);
            if inward == Direction::Up { below } else { above }.extend_from_slice(links);
        })?;
        let (mut below, mut above) = kept.into_inner().unwrap_or_else(PoisonError::into_inner);
        below.sort_unstable_by_key(|link| link.inner);
        above.sort_unstable_by_key(|link| link.inner);

        // Every chain passes through the largest level.
        let halves = Halves::new(positions);
        let rows = Level::new(&halves, width.rank as usize).rows();
        let middles: Vec<Path> =
            rows.flat_map(|row| row.backs.iter().map(move |&back| row.path(back))).collect();
        let lattice = *self;
        Ok(middles.into_iter().map(move |middle| {
            let element =
                |path: Path| lattice.element_of((0..2 * positions + 2).rev().map(|bit| path >> bit & 1 == 1));
            let mut chain: Vec<Dense<P>> = outward(&below, middle).map(element).collect();
            chain.reverse();
            chain.extend(outward(&above, middle).skip(1).map(element));
            let ends_in_coatom = chain.last().is_some_and(|last| last.size() == positions as usize);
            chain.extend(ends_in_coatom.then(Dense::top));
            chain
        }))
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
        let first = self.domain().first().map_or(0, Wide::wide);
        let bits = |ends: &[P]| ends.iter().map(|end| 1 << (end.wide() - first)).sum::<u16>();
        let (mut seen, mut count) = (HashSet::new(), 0);
        for chain in chains {
            let mut previous = None;
            for item in chain {
                let element: &Dense<P> = item.borrow();
                self.check_element(element)?;
                if previous.as_ref().map(Borrow::borrow).is_some_and(|lower: &Dense<P>| !lower.lt(element)) {
                    return Err(FiniteError::NotAChain { index: count });
                }
                seen.insert((element.is_top(), bits(element.lefts()), bits(element.rights())));
                previous = Some(item);
            }
            count += 1;
        }
        match self.cardinality()? as u64 - seen.len() as u64 {
            0 => Ok(count),
            elements => Err(FiniteError::Uncovered { elements }),
        }
    }
}

/// `start` and the paths that `links`, sorted by inner end, lead to from it.
fn outward(links: &[ChainLink], start: Path) -> impl Iterator<Item = Path> {
    successors(Some(start), |path| {
        links.binary_search_by_key(path, |link| link.inner).ok().map(|at| links[at].outer)
    })
}
