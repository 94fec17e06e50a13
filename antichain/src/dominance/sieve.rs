//! The maxima of a stream.
//!
//! Where the front is small, a handful of its elements dominate nearly all the input. So each
//! element is first tried against the start of the pool, where those that succeed move to. What is
//! left over is sorted. For an order without axes the whole pool is tried, and nothing is left over.

use core::cmp::Ordering;

use order_core::Poset;

use super::{FEW, Role, is_cheap, sweep};
use crate::antichains::Elements;

/// The number of offers between two adjustments of the sieve's width.
const ROUND: usize = 256;

/// The most elements of the pool that a new one is tried against, if the rest can be sorted.
const WIDEST: usize = 128;

/// The pool is first reduced at this size, so that memory follows the front and not the stream.
const POOL_LIMIT: usize = 1 << 18;

/// The maximal elements, each once, in no particular sequence.
#[inline]
pub(crate) fn maxima<P: Poset>(
    order: &P,
    elements: impl Iterator<Item = P::Element>,
) -> Elements<P::Element> {
    let mut elements = elements.fuse();
    let can_sort = order.axes().is_some();
    let mut sieve =
        Sieve { pool: Elements::new(), width: if can_sort { FEW } else { usize::MAX }, is_exact: true };
    let (mut offered, mut size_before, mut limit) = (0, 0, POOL_LIMIT);
    sieve.pool.extend(elements.next());
    // Most elements go no further than this `find`.
    while let Some(strongest) = sieve.pool.first()
        && let Some(element) = elements.find(|element| !order.leq(element, strongest))
    {
        sieve.offer(order, element);
        offered += 1;
        if can_sort && offered == ROUND {
            // A sieve that lets most elements through is only a cost: narrow it, and bypass it for a while.
            let is_useful = sieve.pool.len() < size_before + ROUND * 3 / 4;
            sieve.width = if is_useful { (sieve.width * 2).min(WIDEST) } else { (sieve.width / 4).max(2) };
            if !is_useful {
                let unsifted = sieve.pool.len().min(16 * ROUND).min(limit.saturating_sub(sieve.pool.len()));
                sieve.pool.extend(elements.by_ref().take(unsifted));
                sieve.is_exact = false;
            }
            if sieve.pool.len() >= limit {
                sieve.reduce(order);
                limit = limit.max(sieve.pool.len().saturating_mul(4));
            }
            (offered, size_before) = (0, sieve.pool.len());
        }
    }
    sieve.reduce(order);
    sieve.pool.shrink_to_fit();
    sieve.pool
}

struct Sieve<T> {
    /// Every maximal element so far, and unless `is_exact` some others.
    pool: Elements<T>,
    /// How many elements at the start of the pool a new one is compared with.
    width: usize,
    is_exact: bool,
}

impl<T> Sieve<T> {
    /// Takes an element that the first of the pool does not dominate.
    fn offer(&mut self, order: &impl Poset<Element = T>, element: T) {
        let pool = self.pool.as_mut_slice();
        let width = self.width.min(pool.len());
        if let Some(index) = position(order, &pool[1..width], |kept| order.leq(&element, kept)) {
            pool.swap(index, index + 1);
            return;
        }
        self.is_exact &= width == pool.len();
        let Some(first) = position(order, &pool[..width], |kept| order.leq(kept, &element)) else {
            self.pool.push(element);
            return;
        };
        // The new element is at least as strong as the first that it beats, so it takes that place.
        pool[first] = element;
        for index in (first + 1..width).rev() {
            if order.leq(&self.pool[index], &self.pool[first]) {
                self.pool.swap_remove(index);
            }
        }
    }

    fn reduce(&mut self, order: &impl Poset<Element = T>) {
        if !self.is_exact {
            sweep::sort(order, &mut self.pool, |point| point, |_, _| Ordering::Equal);
            let mut dominated =
                sweep::dominated(order, &self.pool, |point| point, |_| Role::BOTH).into_iter();
            self.pool.retain(|_| dominated.next() == Some(false));
            self.is_exact = true;
        }
    }
}

/// The index of the first of `elements` that `is_it` accepts. Cheap ones share a branch among four.
#[inline]
fn position<P: Poset>(
    order: &P,
    elements: &[P::Element],
    is_it: impl Fn(&P::Element) -> bool,
) -> Option<usize> {
    let groups = if is_cheap(order) { elements.as_chunks::<4>().0 } else { &[] };
    for (index, group) in groups.iter().enumerate() {
        let hits = group.iter().rev().fold(0_u32, |hits, element| hits * 2 + u32::from(is_it(element)));
        if hits != 0 {
            return Some(index * 4 + hits.trailing_zeros() as usize);
        }
    }
    let searched = groups.len() * 4;
    elements[searched..].iter().position(is_it).map(|index| searched + index)
}
