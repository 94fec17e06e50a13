//! Non-dominated sorting.
//!
//! The points are taken in a sequence where each follows all that are above it. If a layer dominates a
//! point, so do all earlier layers, so its own is found by bisection, with an index for each layer.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};

use order_core::Poset;

use super::sweep;
use crate::index::{Index, Mask};

/// For each element, the number of steps in a longest chain from it up to a maximal one.
pub(crate) fn layers<P: Poset>(order: &P, elements: &[P::Element]) -> Vec<usize> {
    let mut points: Vec<_> = elements.iter().enumerate().collect();
    if order.axes().is_some() {
        sweep::sort(order, &mut points, |point| point.1);
    } else if order.mask_words().is_some() {
        points.sort_by_cached_key(|point| Reverse(Mask::of(order, point.1).count_ones()));
    } else {
        points.sort_by_cached_key(|point| elements.iter().filter(|other| order.leq(point.1, other)).count());
    }
    let rest = Unsettled(order);
    let mut answers = vec![0; elements.len()];
    // With at most one axis left, the last point of a layer is its greatest, and all the index that it needs.
    let is_planar = matches!(order.axes(), Some(..=2));
    let (mut lasts, mut layers) = (Vec::new(), Vec::new());
    for equals in points.chunk_by(|a, b| order.leq(a.1, b.1)) {
        let point = equals[0].1;
        let number =
            if is_planar { file_last(&rest, &mut lasts, point) } else { file(&rest, &mut layers, point) };
        equals.iter().for_each(|&(index, _)| answers[index] = number);
    }
    answers
}

/// Adds `point` to the first layer that does not dominate it, and returns its number.
fn file<'a, P: Poset>(
    rest: &Unsettled<'a, P>,
    layers: &mut Vec<Index<&'a P::Element>>,
    point: &'a P::Element,
) -> usize {
    let dominates =
        |layer: &Index<_>| layer.find_above(rest, &point).is_some_and(|&it| !rest.0.leq(it, point));
    let number = layers.partition_point(dominates);
    if number == layers.len() {
        layers.push(Index::default());
    }
    if rest.axes().is_some() {
        layers[number].remove_below(rest, &point, usize::MAX, drop);
    }
    layers[number].push(rest, point);
    number
}

/// [`file()`], for layers that are known by their last points.
fn file_last<P: Poset<Element: Copy>>(rest: &P, lasts: &mut Vec<P::Element>, point: P::Element) -> usize {
    let number = lasts.partition_point(|last| rest.leq(&point, last));
    match lasts.get_mut(number) {
        Some(last) => *last = point,
        None => lasts.push(point),
    }
    number
}

/// An order on references, without its first axis, which the sequence has settled.
struct Unsettled<'a, P>(&'a P);

impl<'a, P: Poset<Element: 'a>> Poset for Unsettled<'a, P> {
    type Element = &'a P::Element;

    #[inline]
    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
        match self.axes() {
            Some(axes) => (0..axes).fold(true, |all, axis| all & self.compare_axis(axis, a, b).is_le()),
            None => self.0.leq(a, b),
        }
    }

    #[inline]
    fn axes(&self) -> Option<usize> {
        self.0.axes().map(|axes| axes.saturating_sub(1))
    }

    #[inline]
    fn compare_axis(&self, axis: usize, a: &Self::Element, b: &Self::Element) -> Ordering {
        self.0.compare_axis(axis + 1, a, b)
    }

    fn mask_words(&self) -> Option<usize> {
        self.0.mask_words()
    }

    fn write_mask(&self, a: &Self::Element, mask: &mut [u64]) {
        self.0.write_mask(a, mask);
    }
}
