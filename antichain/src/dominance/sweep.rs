//! Dominance among sorted points of an order that has axes.

use alloc::vec::Vec;
use core::cmp::Ordering;

use order_core::Poset;

use super::{Role, ranks};

/// Sorts by each axis in turn, greatest first. A point then comes after all that are above it.
#[inline]
pub(super) fn descending<P: Poset>(order: &P, a: &P::Element, b: &P::Element) -> Ordering {
    let mut orderings = (0..order.axes().unwrap_or(0)).map(|axis| order.compare_axis(axis, b, a));
    orderings.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
}

/// For each of `points`, sorted by [`descending`], whether it is a query that is below or equal to
/// an earlier source. The sequence settles axis 0, so only the others are looked at.
pub(super) fn dominated<P: Poset, X>(
    order: &P,
    points: &[X],
    element: impl Fn(&X) -> &P::Element,
    role: impl Fn(&X) -> Role,
) -> Vec<bool> {
    let axes = order.axes().unwrap_or(0);
    if axes <= 2 {
        // One source is enough to remember: the greatest so far on the last axis.
        let mut greatest = None;
        let step = |point| {
            let is_below = greatest.is_some_and(|greatest| order.leq(element(point), greatest));
            if !is_below && role(point).source {
                greatest = Some(element(point));
            }
            is_below && role(point).query
        };
        return points.iter().map(step).collect();
    }
    let by_axis = |axis| {
        // Stable, so that of two points that tie, the earlier ranks as the greater.
        let mut sorted: Vec<_> = points.iter().map(&element).enumerate().collect();
        sorted.sort_by(|a, b| order.compare_axis(axis, b.1, a.1));
        let mut ranks = alloc::vec![0; points.len()];
        sorted.iter().enumerate().for_each(|(rank, &(index, _))| ranks[index] = rank);
        ranks
    };
    let ranks: Vec<_> = (1..axes).map(by_axis).collect();
    ranks::dominated(&ranks, points.iter().map(role))
}
