//! Dominance among the elements of an order that has masks.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use order_core::Poset;

use super::Role;
use crate::index::{Columns, Encoding, Mask};

/// For each of `elements`, whether it is a query that is below another source, or equal to an earlier one.
pub(super) fn dominated<P: Poset>(
    order: &P,
    elements: &[&P::Element],
    role: impl Fn(usize) -> Role,
) -> Vec<bool> {
    let words = order.mask_words().unwrap_or(0);
    let (mut held, mut shared) = (Mask(vec![0; words].into()), Mask(vec![u64::MAX; words].into()));
    let mut sequence = Vec::with_capacity(elements.len());
    for (index, element) in elements.iter().enumerate() {
        let mask = Mask::of(order, element);
        for (at, word) in mask.0.iter().enumerate() {
            (held.0[at], shared.0[at]) = (held.0[at] | word, shared.0[at] & word);
        }
        sequence.push((Reverse(mask.count_ones()), index));
    }
    // Each now comes after all that can dominate it, so one kind of search is enough.
    sequence.sort_unstable();
    let mean = sequence.iter().map(|(ones, _)| ones.0).sum::<usize>() / elements.len().max(1);
    let is_dense = mean - shared.count_ones().min(mean) > 2 * (held.count_ones() - mean);

    let mut answers = vec![false; elements.len()];
    let mut columns = Columns::new(words, Encoding::Any, Vec::new());
    let points = sequence.iter().map(|&(_, index)| (index, role(index), Mask::of(order, elements[index])));
    // A search upward reads the columns of a mask's ones, and one downward those of its zeros.
    if is_dense {
        for (index, role, mask) in points.rev() {
            if role.source {
                columns.remove_below(&mask, usize::MAX, |_| true, |query: usize| answers[query] = true);
            }
            if role.query {
                columns.push(mask, index);
            }
        }
    } else {
        for (index, role, mask) in points {
            answers[index] = role.query && columns.find_above(&mask, |_| true).is_some();
            if role.source && !answers[index] {
                columns.push(mask, index);
            }
        }
    }
    answers
}
