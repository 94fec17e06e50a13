//! The maximal elements of a sequence.

use alloc::vec::Vec;

use order_core::Poset;

pub(crate) fn maxima<P: Poset>(order: &P, elements: impl Iterator<Item = P::Element>) -> Vec<P::Element> {
    let mut front = Vec::new();
    for element in elements {
        if !front.iter().any(|kept| order.leq(&element, kept)) {
            front.retain(|kept| !order.leq(kept, &element));
            front.push(element);
        }
    }
    front
}
