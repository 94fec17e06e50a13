//! The maxima of a stream.
//!
//! Where the front is small, a handful of its elements dominate nearly all the input. So each element is
//! first tried against a short list of strong ones, in which those that succeed move forward. What gets
//! through and finds no room there is spilled, and sorted. For an order that cannot be sorted the list
//! has no limit, and nothing is spilled.

use alloc::vec::Vec;

use order_core::Poset;

use super::{FEW, Role, break_even, masks, position, sweep};
use crate::antichains::Elements;

/// The number of offers between two adjustments of the sieve's width.
const ROUND: usize = 256;

/// The most elements that a new one is tried against, if the rest can be sorted.
const WIDEST: usize = 128;

/// The spill is first reduced at this size, so that memory follows the front and not the stream.
const SPILL_LIMIT: usize = 1 << 18;

/// The maximal elements, in no particular sequence. Of equal ones, the first is kept.
#[inline]
pub(crate) fn maxima<P: Poset>(
    order: &P,
    elements: impl Iterator<Item = P::Element>,
) -> Elements<P::Element> {
    let mut elements = elements.fuse();
    let can_sort = break_even(order) < usize::MAX;
    let width = if can_sort { FEW } else { usize::MAX };
    let mut sieve = Sieve { strong: Elements::new(), width, spill: Vec::new() };
    let (mut offered, mut spilled_before, mut limit) = (0, 0, SPILL_LIMIT);
    sieve.strong.extend(elements.next());
    // Most elements go no further than this `find`.
    while let Some(strongest) = sieve.strong.first()
        && let Some(element) = elements.find(|element| !order.leq(element, strongest))
    {
        sieve.offer(order, element);
        offered += 1;
        if can_sort && offered == ROUND {
            // A sieve that lets most elements through is only a cost: narrow it, and bypass it for a while.
            let is_useful = sieve.spill.len() < spilled_before + ROUND * 3 / 4;
            sieve.width = if is_useful { (sieve.width * 2).min(WIDEST) } else { (sieve.width / 4).max(2) };
            if !is_useful {
                sieve.spill.extend(sieve.strong.drain(1..));
                let unsifted = sieve.spill.len().min(16 * ROUND).min(limit.saturating_sub(sieve.spill.len()));
                let strongest = &sieve.strong[0];
                sieve.spill.extend(elements.by_ref().take(unsifted).filter(|it| !order.leq(it, strongest)));
            }
            if sieve.spill.len() >= limit {
                reduce(order, &mut sieve.spill);
                limit = limit.max(sieve.spill.len().saturating_mul(4));
            }
            (offered, spilled_before) = (0, sieve.spill.len());
        }
    }
    if !sieve.spill.is_empty() {
        sieve.spill.extend(sieve.strong);
        reduce(order, &mut sieve.spill);
        sieve.strong = sieve.spill.into();
    }
    sieve.strong.shrink_to_fit();
    sieve.strong
}

/// Of two equal elements, the earlier comes first in `spill` followed by `strong`: nothing that equals a
/// strong element gets past it, and elements only ever move to the end of the spill.
struct Sieve<T> {
    /// An antichain of at most `width` elements.
    strong: Elements<T>,
    width: usize,
    spill: Vec<T>,
}

impl<T> Sieve<T> {
    /// Takes an element that the first strong one does not dominate.
    fn offer(&mut self, order: &impl Poset<Element = T>, element: T) {
        let strong = self.strong.as_mut_slice();
        if let Some(index) = position(order, &strong[1..], |kept| order.leq(&element, kept)) {
            strong.swap(index, index + 1);
        } else if let Some(first) = position(order, strong, |kept| order.leq(kept, &element)) {
            // The new element is at least as strong as the first that it beats, so it takes that place.
            strong[first] = element;
            for index in (first + 1..strong.len()).rev() {
                if order.leq(&self.strong[index], &self.strong[first]) {
                    self.strong.swap_remove(index);
                }
            }
        } else if strong.len() < self.width {
            self.strong.push(element);
        } else {
            self.spill.push(element);
        }
    }
}

/// Keeps the maximal `elements`, and of equal ones the first.
fn reduce<P: Poset>(order: &P, elements: &mut Vec<P::Element>) {
    let dominated = if order.axes().is_some() {
        sweep::sort(order, elements, |point| point);
        sweep::dominated(order, elements, |point| point, |_| Role::BOTH)
    } else {
        masks::dominated(order, &Vec::from_iter(&*elements), |_| Role::BOTH)
    };
    let mut dominated = dominated.into_iter();
    elements.retain(|_| dominated.next() == Some(false));
}
