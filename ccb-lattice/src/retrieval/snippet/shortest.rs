//! Which witnesses to show.

use std::collections::{BTreeMap, BinaryHeap};

use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

/// Up to `count` witnesses that do not overlap, from left to right: the ones to show as snippets.
///
/// The choice is greedy: the shortest witness that overlaps none of those already chosen, and the leftmost of
/// equals. Top has nothing to show. For a small `count` this takes a pass or two over the witnesses and no memory
/// to speak of; at worst it takes O(n log² n) time.
pub fn shortest_disjoint<P: Position>(witnesses: DenseRef<'_, P>, count: usize) -> Vec<Interval<P>> {
    let mut chosen = BTreeMap::new();
    // Sorting all witnesses would cost more than a few snippets are worth. Each round keeps only the best `batch` of
    // those that are still free, in a heap, and runs the greedy choice on them. All that it left out rank lower, so the
    // result is that of a full sort.
    let mut batch = count.saturating_mul(8);
    while chosen.len() < count {
        let mut best = BinaryHeap::new();
        for witness in witnesses {
            let key = (witness.width(), witness.left(), witness.right());
            if (best.len() < batch || best.peek().is_some_and(|worst| key < *worst))
                && is_free(&chosen, witness)
            {
                best.push(key);
                if best.len() > batch {
                    best.pop();
                }
            }
        }
        let exhausted = best.len() < batch;
        for (_, left, right) in best.into_sorted_vec() {
            let witness = Interval::of(left, right);
            if chosen.len() < count && is_free(&chosen, witness) {
                chosen.insert(left, witness);
            }
        }
        if exhausted {
            break;
        }
        batch = batch.saturating_mul(2);
    }
    chosen.into_values().collect()
}

/// Whether `witness` overlaps none of the disjoint intervals that are `chosen`, by their left ends.
pub(super) fn is_free<P: Position>(chosen: &BTreeMap<P, Interval<P>>, witness: Interval<P>) -> bool {
    // They are disjoint, so of those that start early enough, the last reaches furthest.
    chosen.range(..=witness.right()).next_back().is_none_or(|(_, nearest)| !nearest.overlaps(witness))
}
