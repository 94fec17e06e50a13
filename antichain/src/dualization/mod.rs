//! From the maxima of a lower set to the minima of its complement, in a product of chains.
//!
//! A point is outside the lower set if, for each maximum, it is higher on some chain. So each maximum is a
//! *clause*, "this coordinate reaches that threshold, or this one that", and the answers are the minimal
//! points that satisfy all clauses. Only the thresholds that occur matter, so a chain may be of any length.

mod listing;
mod points;
mod transversals;

use alloc::vec;
use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::iter;

use order_core::{ChainProduct, Dual};

use crate::{Antichain, Antichains};

/// Dualization, for sets and for products of chains.
///
/// The result can be exponentially larger than the operand. It is found by a depth-first search, so no
/// intermediate antichain is stored, and the time follows the size of the result on most inputs. That is no
/// guarantee: no method is known that is polynomial in the two sizes.
impl<P: ChainProduct<Element: Clone>> Antichains<P> {
    /// The minimal elements that `maxima` does not dominate: those of the complement of its lower set.
    ///
    /// This is the inverse of [`maxima_outside`](Self::maxima_outside).
    ///
    /// ```
    /// # use antichain::Antichains;
    /// # use order_core::{BitSets, natural};
    /// // The least loads that no server can take.
    /// let loads = Antichains::new([natural::<u32>(); 2]);
    /// let servers = loads.antichain([[8, 64], [32, 16]]);
    /// assert_eq!(loads.minima_outside(&servers).as_slice(), [[0, 65], [9, 17], [33, 0]]);
    ///
    /// // The minimal transversals of a hypergraph are the least sets in no complement of an edge.
    /// # use order_core::Heyting;
    /// let sets = Antichains::new(BitSets::below(3));
    /// let complements = sets.antichain([[0, 1], [1, 2]].map(|edge| sets.order().negation(&edge.into())));
    /// assert_eq!(sets.minima_outside(&complements).as_slice(), [[1].into(), [0, 2].into()]);
    /// ```
    #[doc(alias = "dualize", alias = "transversals", alias = "hitting_sets", alias = "negative_border")]
    #[must_use]
    pub fn minima_outside(&self, maxima: &Antichain<P::Element>) -> Antichain<P::Element> {
        let mut minima = solutions(self.order(), maxima.as_slice());
        // They are distinct, so a stable sort would gain nothing.
        minima.sort_unstable_by(|a, b| self.order().compare_storage(a, b));
        Antichain { elements: minima.into() }
    }

    /// The maximal elements that are above none of `minima`: those of the complement of their upper set.
    ///
    /// An antichain of an order is one of its [`Dual`] too, so `minima` may come from either completion. For
    /// intervals under inclusion, the result is what Boldi and Vigna call the critical intervals.
    ///
    /// ```
    /// # use antichain::Antichains;
    /// # use order_core::{Dual, Submasks};
    /// // The largest sets of features that have no conflict.
    /// let features = Antichains::new(Submasks::of(0b1111_u8));
    /// let conflicts = Antichains::new(Dual(features.order())).antichain([0b0011, 0b0110, 0b0111]);
    /// let largest = features.maxima_outside(&conflicts);
    /// assert_eq!(largest.as_slice(), [0b1010, 0b1101]);
    /// assert_eq!(features.minima_outside(&largest), conflicts);
    /// ```
    #[doc(alias = "dualize", alias = "maximal_independent_sets", alias = "positive_border")]
    #[must_use]
    pub fn maxima_outside(&self, minima: &Antichain<P::Element>) -> Antichain<P::Element> {
        Antichains::new(Dual(self.order())).minima_outside(minima)
    }
}

/// A chain on which some clause can be satisfied.
struct Axis {
    chain: usize,
    /// The coordinate of the bottom, and then the thresholds, ascending. A *level* is an index into these.
    coordinates: Vec<u128>,
}

/// The point that a search is at, and the solutions that it has found.
struct Cursor<'a, P: ChainProduct> {
    order: &'a P,
    axes: &'a [Axis],
    point: P::Element,
    found: Vec<P::Element>,
}

impl<P: ChainProduct<Element: Clone>> Cursor<'_, P> {
    #[inline]
    fn set(&mut self, axis: usize, level: usize) {
        let Axis { chain, coordinates } = &self.axes[axis];
        self.order.set_coordinate(&mut self.point, *chain, coordinates[level]);
    }

    #[inline]
    fn accept(&mut self) {
        self.found.push(self.point.clone());
    }
}

/// The minimal elements that are below or equal to none of `maxima`.
fn solutions<P: ChainProduct<Element: Clone>>(order: &P, maxima: &[P::Element]) -> Vec<P::Element> {
    if maxima.is_empty() {
        return vec![order.bottom()];
    }
    let [bottom, top] = [order.bottom(), order.top()].map(|bound| {
        let mut coordinates = vec![0; order.chain_count()];
        order.write_coordinates(&bound, &mut coordinates);
        coordinates
    });
    let (mut thresholds, mut coordinates) = (vec![Vec::new(); top.len()], top.clone());
    let mut clauses = Vec::with_capacity(maxima.len());
    // From the last, so that the search decides the highest members first and finds sets partly sorted.
    for maximum in maxima.iter().rev() {
        order.write_coordinates(maximum, &mut coordinates);
        let mut size = 0_usize;
        for ((&own, &top), thresholds) in iter::zip(&coordinates, &top).zip(&mut thresholds) {
            size += usize::from(own < top);
            if own < top && thresholds.last() != Some(&(own + 1)) {
                thresholds.push(own + 1);
            }
        }
        clauses.push((size, maximum));
    }
    let used = thresholds.into_iter().enumerate().filter(|(_, thresholds)| !thresholds.is_empty());
    let axes = Vec::from_iter(used.map(|(chain, mut coordinates)| {
        coordinates.sort_unstable();
        coordinates.dedup();
        coordinates.insert(0, bottom[chain]);
        Axis { chain, coordinates }
    }));

    // With one threshold on each axis, a point is a set and a clause is an edge that it must hit.
    let is_hypergraph = axes.iter().all(|axis| axis.coordinates.len() == 2);
    if !is_hypergraph {
        // Sorted clauses would make the search of `points` as lopsided as they make quicksort.
        let (hasher, mut index) = (foldhash::quality::FixedState::default(), 0..);
        clauses.sort_by_cached_key(|_| hasher.hash_one::<Option<usize>>(index.next()));
    }
    // A short clause gives few branches, so it is best met early.
    clauses.sort_by_key(|&(size, _)| size);
    let levels = |clause: usize, levels: &mut [usize]| {
        order.write_coordinates(clauses[clause].1, &mut coordinates);
        for (level, axis) in iter::zip(levels, &axes) {
            *level = axis.coordinates[1..].partition_point(|&it| it <= coordinates[axis.chain]) + 1;
        }
    };
    let mut cursor = Cursor { order, axes: &axes, point: order.bottom(), found: Vec::new() };
    if is_hypergraph {
        transversals::search(clauses.len(), levels, &mut cursor);
    } else {
        points::search(clauses.len(), levels, &mut cursor);
    }
    cursor.found
}
