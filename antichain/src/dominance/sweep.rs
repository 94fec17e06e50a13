//! Dominance among sorted points of an order that has axes.

use alloc::vec::Vec;
use core::cmp::Ordering;

use order_core::Poset;

use super::Role;
use super::ordinals::{self, Ordinal};
use super::staircase::Staircase;

/// Sorts by each axis in turn, greatest first, so that a point comes after all that are above it.
/// Equal points keep their sequence.
pub(super) fn sort<P: Poset, X>(order: &P, points: &mut [X], element: impl Fn(&X) -> &P::Element) {
    let on = |axis, a: &X, b: &X| order.compare_axis(axis, element(b), element(a));
    let on_the_rest = |a: &X, b: &X| {
        let mut orderings = (1..order.axes().unwrap_or(0)).map(|axis| on(axis, a, b));
        orderings.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
    };
    // Alone, the first axis compiles to a sort without branches.
    points.sort_by(|a, b| on(0, a, b));
    points.chunk_by_mut(|a, b| on(0, a, b).is_eq()).for_each(|run| run.sort_by(on_the_rest));
}

/// For each of `points`, sorted by [`sort`], whether it is a query that is below or equal to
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
    assert!(points.len() < Ordinal::MAX as usize, "too many undominated points to number");
    let by_axis = |axis| {
        let mut sorted: Vec<_> = points.iter().map(&element).enumerate().collect();
        sorted.sort_unstable_by(|a, b| order.compare_axis(axis, b.1, a.1));
        // Of two points that tie, the earlier must count as the greater. A stable sort would be slower.
        let ties = sorted.chunk_by_mut(|a, b| order.compare_axis(axis, a.1, b.1).is_eq());
        ties.for_each(|run| run.sort_unstable_by_key(|point| point.0));
        let mut ordinals = alloc::vec![0; points.len()];
        sorted.iter().zip(1..).for_each(|(&(index, _), ordinal)| ordinals[index] = ordinal);
        ordinals
    };
    if let (3, Some(first)) = (axes, points.first()) {
        // The staircase only compares on the last axis, which saves sorting by it.
        let mut staircase = Staircase::new(points.len(), element(first));
        let is_no_worse = |a, b| order.compare_axis(2, b, a).is_le();
        let step = |(point, x)| {
            staircase.probe(x, element(point), role(point).source, is_no_worse) & role(point).query
        };
        return points.iter().zip(by_axis(1)).map(step).collect();
    }
    let ordinals: Vec<_> = (1..axes).map(by_axis).collect();
    ordinals::dominated(&ordinals, points.iter().map(role))
}
