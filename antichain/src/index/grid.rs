//! Points on many axes, where the boxes of a tree overlap too much to rule anything out.
//!
//! Each axis is cut at some quantiles, and a point gets a bit for each that it reaches. One point is then
//! below another only if its mask is, so [`Columns`] finds a few candidates, and the order decides.

use alloc::vec;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::cmp::Ordering;

use order_core::Poset;
use smallvec::smallvec;

use super::tree::stretch;
use super::{Columns, Encoding, Mask};

/// The bits of an axis. The last stays clear, to keep its run of ones apart from the next.
const BITS: usize = 16;
const QUANTILES: usize = BITS - 1;
/// About this many elements are sorted to find the quantiles.
const SAMPLE: usize = 128;

#[derive(Clone)]
pub(crate) struct Grid<T> {
    /// For each axis, ascending.
    quantiles: Vec<T>,
    /// For each axis, an element that none is above there. Sorted input lies beyond it, where all masks are alike.
    highs: Vec<T>,
    /// The same, for below.
    lows: Vec<T>,
    pub(super) columns: Columns<T>,
}

impl<T> Grid<T> {
    pub(super) fn find_above<'a, P: Poset, B: Borrow<P::Element>>(
        &'a self,
        order: &P,
        key: &P::Element,
        key_of: impl Fn(&'a T) -> B + Copy,
    ) -> Option<&'a T> {
        if is_beyond(order, key, self.highs.iter().map(key_of), Ordering::Greater) {
            return None;
        }
        let mask = mask(order, &self.quantiles, key, key_of);
        self.columns.find_above(&mask, |kept| order.leq(key, key_of(kept).borrow()))
    }

    pub(super) fn remove_below(
        &mut self,
        order: &impl Poset<Element = T>,
        element: &T,
        most: usize,
        removed: impl FnMut(T),
    ) {
        if !is_beyond(order, element, self.lows.iter(), Ordering::Less) {
            let mask = mask(order, &self.quantiles, element, |it| it);
            self.columns.remove_below(&mask, most, |kept| order.leq(kept, element), removed);
        }
    }
}

impl<T: Clone> Grid<T> {
    /// There must be some `elements`.
    pub(super) fn new(order: &impl Poset<Element = T>, elements: Vec<T>) -> Self {
        let mut sample = Vec::from_iter(elements.iter().step_by(elements.len().div_ceil(SAMPLE)));
        let mut quantiles = Vec::new();
        for axis in 0..order.axes().unwrap_or(0) {
            sample.sort_unstable_by(|a, b| order.compare_axis(axis, a, b));
            quantiles.extend((1..BITS).map(|quantile| sample[quantile * sample.len() / BITS].clone()));
        }
        let mut highs = vec![elements[0].clone(); order.axes().unwrap_or(0)];
        let mut lows = highs.clone();
        elements.iter().for_each(|element| stretch(order, &mut highs, &mut lows, element));
        let entries =
            elements.into_iter().map(|element| (mask(order, &quantiles, &element, |it| it), element));
        let columns = Columns::new(words(&quantiles), Encoding::Unary, entries.collect());
        Self { quantiles, highs, lows, columns }
    }

    pub(super) fn push(&mut self, order: &impl Poset<Element = T>, element: T) {
        if self.columns.is_stale() {
            let mut elements = self.columns.take_all();
            elements.push(element);
            *self = Self::new(order, elements);
        } else {
            stretch(order, &mut self.highs, &mut self.lows, &element);
            self.columns.push(mask(order, &self.quantiles, &element, |it| it), element);
        }
    }
}

/// Whether `element` lies to this `side` of one of the `bounds`, on its axis.
#[inline]
fn is_beyond<P: Poset>(
    order: &P,
    element: &P::Element,
    bounds: impl Iterator<Item: Borrow<P::Element>>,
    side: Ordering,
) -> bool {
    (0..order.axes().unwrap_or(0))
        .zip(bounds)
        .any(|(axis, bound)| order.compare_axis(axis, element, bound.borrow()) == side)
}

fn words<T>(quantiles: &[T]) -> usize {
    (quantiles.len() / QUANTILES * BITS).div_ceil(64)
}

#[inline]
fn mask<'a, T, P: Poset, B: Borrow<P::Element>>(
    order: &P,
    quantiles: &'a [T],
    key: &P::Element,
    key_of: impl Fn(&'a T) -> B,
) -> Mask {
    let mut mask = Mask(smallvec![0; words(quantiles)]);
    let words = mask.0.as_mut_slice();
    for (axis, quantiles) in (0..order.axes().unwrap_or(0)).zip(quantiles.as_chunks::<QUANTILES>().0) {
        let reached = [8, 4, 2, 1].iter().fold(0, |reached, step| {
            let quantile = key_of(&quantiles[reached + step - 1]);
            reached + step * usize::from(order.compare_axis(axis, quantile.borrow(), key).is_le())
        });
        words[axis * BITS / 64] |= ((1 << reached) - 1) << (axis * BITS % 64);
    }
    mask
}
