//! The best few of many.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// Keeps the `k` items with the highest scores. Of equals, the one that came first is the better.
///
/// ```
/// let mut best = ccb_lattice::search::TopK::new(2);
/// for (score, name) in [(1.0, "cold"), (3.0, "hot"), (1.0, "old")] {
///     best.offer(score, name);
/// }
/// assert_eq!(best.threshold(), 1.0);
/// assert_eq!(Vec::from_iter(best.into_sorted()), [(3.0, "hot"), (1.0, "cold")]);
/// ```
#[derive(Clone, Debug)]
pub struct TopK<T> {
    /// The worst is on top.
    kept: BinaryHeap<Entry<T>>,
    k: usize,
    offered: u64,
}

#[derive(Clone, Debug)]
struct Entry<T> {
    score: f64,
    arrival: u64,
    item: T,
}

impl<T> TopK<T> {
    /// One that has no item yet. Its memory grows with the items that it keeps, so `k` may be huge.
    pub fn new(k: usize) -> Self {
        Self { kept: BinaryHeap::new(), k, offered: 0 }
    }

    /// What a further item must score above.
    #[inline]
    pub fn threshold(&self) -> f64 {
        if self.kept.len() < self.k {
            return f64::NEG_INFINITY;
        }
        self.kept.peek().map_or(f64::INFINITY, |worst| worst.score)
    }

    /// Keeps `item` if it is among the best so far, which takes O(log k) time.
    #[inline]
    pub fn offer(&mut self, score: f64, item: T) {
        let entry = Entry { score, arrival: self.offered, item };
        self.offered += 1;
        if self.kept.len() < self.k {
            self.kept.push(entry);
        } else if let Some(mut worst) = self.kept.peek_mut().filter(|worst| entry < **worst) {
            *worst = entry;
        }
    }

    /// Each item with its score, the best first.
    pub fn into_sorted(self) -> impl Iterator<Item = (f64, T)> {
        self.kept.into_sorted_vec().into_iter().map(|entry| (entry.score, entry.item))
    }
}

/// The better entry is the less.
impl<T> Ord for Entry<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.score.total_cmp(&self.score).then(self.arrival.cmp(&other.arrival))
    }
}

impl<T> PartialOrd for Entry<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Entry<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Entry<T> {}
