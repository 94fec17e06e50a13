//! A chain cover as lists of elements, and a checker for such lists that knows only the order.

use std::borrow::Borrow;
use std::iter::successors;
use std::sync::{Mutex, PoisonError};

use hashbrown::HashSet;

use super::WidthOptions;
use super::level::{Halves, Level};
use super::path::{ChainLink, Direction, Path};
use super::proof::prove;
use crate::algebra::dense::Dense;
use crate::algebra::domain::Domain;
use crate::algebra::finite::mountain::element_of;
use crate::algebra::finite::{DenseLattice, FiniteError};
use crate::algebra::position::{Position, Wide};

/// The greatest n for [`DenseLattice::chain_cover`] and [`DenseLattice::check_chain_cover`], which hold the whole
/// lattice in memory: some hundreds of megabytes at this size.
pub const MAX_COVER_POSITIONS: u64 = 14;

pub(in crate::algebra::finite) fn chain_cover<P: Position>(
    domain: Domain<P>,
    positions: u32,
) -> Result<impl Iterator<Item = Vec<Dense<P>>>, FiniteError> {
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
    let middles: Vec<Path> = rows.flat_map(|row| row.backs.iter().map(move |&back| row.path(back))).collect();
    Ok(middles.into_iter().map(move |middle| {
        let element =
            |path: Path| element_of(domain, (0..2 * positions + 2).rev().map(|bit| path >> bit & 1 == 1));
        let mut chain: Vec<Dense<P>> = outward(&below, middle).map(element).collect();
        chain.reverse();
        chain.extend(outward(&above, middle).skip(1).map(element));
        let ends_in_coatom = chain.last().is_some_and(|last| last.size() == positions as usize);
        chain.extend(ends_in_coatom.then(Dense::top));
        chain
    }))
}

/// The `lattice` has at most [`MAX_COVER_POSITIONS`] positions.
pub(in crate::algebra::finite) fn check_chain_cover<P: Position>(
    lattice: &DenseLattice<P>,
    chains: impl IntoIterator<Item: IntoIterator<Item: Borrow<Dense<P>>>>,
) -> Result<u64, FiniteError> {
    let first = lattice.domain().first().map_or(0, Wide::wide);
    let bits = |ends: &[P]| ends.iter().map(|end| 1 << (end.wide() - first)).sum::<u16>();
    let (mut seen, mut count) = (HashSet::new(), 0);
    for chain in chains {
        let mut previous = None;
        for item in chain {
            let element: &Dense<P> = item.borrow();
            lattice.check_element(element)?;
            if previous.as_ref().map(Borrow::borrow).is_some_and(|lower: &Dense<P>| !lower.lt(element)) {
                return Err(FiniteError::NotAChain { index: count });
            }
            seen.insert((element.is_top(), bits(element.lefts()), bits(element.rights())));
            previous = Some(item);
        }
        count += 1;
    }
    match lattice.cardinality()? as u64 - seen.len() as u64 {
        0 => Ok(count),
        elements => Err(FiniteError::Uncovered { elements }),
    }
}

/// `start` and the paths that `links`, sorted by inner end, lead to from it.
fn outward(links: &[ChainLink], start: Path) -> impl Iterator<Item = Path> {
    successors(Some(start), |path| {
        links.binary_search_by_key(path, |link| link.inner).ok().map(|at| links[at].outer)
    })
}
