//! The maximal elements of one group.

use alloc::vec::Vec;
use core::mem;

use order_core::Poset;

use crate::dominance::position;
use crate::index::Index;

/// The most elements that are tried before the index is searched.
const GUARDS: usize = 16;

/// What becomes of an element that equals a kept one in the order.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ties {
    Refuse,
    Keep,
}

#[derive(Clone)]
pub(super) struct Front<T> {
    pub(super) index: Index<T>,
    pub(super) len: usize,
    /// Clones of elements that have refused others, the most successful first. In a long stream they
    /// refuse nearly all. One that was evicted still serves, as what evicted it is above it.
    guards: Vec<T>,
}

impl<T> Default for Front<T> {
    fn default() -> Self {
        Self { index: Index::default(), len: 0, guards: Vec::new() }
    }
}

impl<T> Front<T> {
    /// Takes out one element that equals `element` in the order.
    pub(super) fn remove(&mut self, order: &impl Poset<Element = T>, element: &T) -> Option<T> {
        self.index.find_above(order, element).filter(|kept| order.leq(kept, element))?;
        let mut removed = None;
        self.index.remove_below(order, element, 1, |kept| removed = Some(kept));
        self.len -= usize::from(removed.is_some());
        self.guards.clear();
        removed
    }

    /// Takes what it removes off `total` too, even if `keep` panics.
    pub(super) fn retain(&mut self, total: &mut usize, keep: impl FnMut(&T) -> bool) {
        /// Settles the counts when it is dropped.
        struct Tally<'a> {
            removed: usize,
            counts: [&'a mut usize; 2],
        }
        impl Drop for Tally<'_> {
            fn drop(&mut self) {
                self.counts.iter_mut().for_each(|count| **count -= self.removed);
            }
        }
        self.guards.clear();
        let mut tally = Tally { removed: 0, counts: [&mut self.len, total] };
        self.index.retain(keep, &mut tally.removed);
    }
}

impl<T: Clone> Front<T> {
    /// Adds `element` unless it is dominated, and says whether it did.
    #[inline]
    pub(super) fn insert(
        &mut self,
        order: &impl Poset<Element = T>,
        ties: Ties,
        element: T,
        evicted: impl FnMut(T),
    ) -> bool {
        let is_refused = self.guards.first().is_some_and(|guard| order.leq(&element, guard));
        !is_refused && self.offer(order, ties, element, evicted)
    }

    /// Takes an element that the first guard does not dominate.
    fn offer(
        &mut self,
        order: &impl Poset<Element = T>,
        ties: Ties,
        element: T,
        mut evicted: impl FnMut(T),
    ) -> bool {
        let others = self.guards.get(1..).unwrap_or_default();
        if let Some(index) = position(order, others, |guard| order.leq(&element, guard)) {
            self.guards.swap(index, index + 1);
            return false;
        }
        match self.index.find_above(order, &element) {
            // The kept elements are an antichain but for ties, so a tie is beaten by none and beats none.
            Some(kept) if ties == Ties::Keep && order.leq(kept, &element) => {}
            // A guard would refuse its own ties, so this front has no guards.
            Some(_) if ties == Ties::Keep => return false,
            Some(kept) => {
                let is_full = self.guards.len() >= GUARDS.min(self.len / 2);
                match self.guards.last_mut() {
                    Some(last) if is_full => last.clone_from(kept),
                    _ => self.guards.push(kept.clone()),
                }
                return false;
            }
            None => {
                // Cleared meanwhile, as a guard would outlive its element if `evicted` panicked.
                let guards = mem::take(&mut self.guards);
                self.index.remove_below(order, &element, usize::MAX, |old| {
                    self.len -= 1;
                    evicted(old);
                });
                self.guards = guards;
            }
        }
        self.index.push(order, element);
        self.len += 1;
        true
    }
}
