//! Dilworth's theorem, by a largest matching of elements to strictly greater ones.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use fixedbitset::{Block, FixedBitSet};

use super::FinitePoset;

/// The fewest chains that cover a poset, and an antichain with one element in each.
///
/// Either proves that the other is the best possible.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ChainCover<'a, T> {
    /// Disjoint chains that together hold every element. Each ascends.
    pub chains: Vec<Vec<&'a T>>,
    /// A largest antichain.
    pub antichain: Vec<&'a T>,
}

impl<T> FinitePoset<T> {
    /// The number of elements in a largest antichain. Costs as much as [`chain_cover`](Self::chain_cover).
    pub fn width(&self) -> usize {
        self.chain_cover().antichain.len()
    }

    /// A smallest cover by chains, and a largest antichain.
    ///
    /// Takes O(n² / 64) time for each round of augmenting paths. There are at most n rounds, and
    /// usually a few.
    #[doc(alias = "dilworth", alias = "largest_antichain")]
    pub fn chain_cover(&self) -> ChainCover<'_, T> {
        let mut matching = Matching::new(&self.up.reach);
        while matching.round() {}
        let chain =
            |start| self.all_at(iter::successors(Some(start), |&index| matching.next[index])).collect();
        // König: the last round found no path, so it visited all that alternating paths can reach.
        let is_reached_as_lower =
            |index: usize| matching.next[index].is_none_or(|upper| !matching.unvisited[upper]);
        ChainCover {
            chains: matching.starts.ones().map(chain).collect(),
            antichain: self
                .all_at(matching.unvisited.ones().filter(|&index| is_reached_as_lower(index)))
                .collect(),
        }
    }
}

/// Disjoint chains, as links between their consecutive elements.
struct Matching<'a> {
    above: &'a [FixedBitSet],
    next: Vec<Option<usize>>,
    /// Meaningful outside `starts`.
    previous: Vec<usize>,
    /// The elements that no link leads to.
    starts: FixedBitSet,
    /// The elements that this round has not tried as the upper end of a link.
    unvisited: FixedBitSet,
}

impl<'a> Matching<'a> {
    fn new(above: &'a [FixedBitSet]) -> Self {
        let len = above.len();
        let mut all = FixedBitSet::with_capacity(len);
        all.insert_range(..);
        Self { above, next: vec![None; len], previous: vec![0; len], starts: all.clone(), unvisited: all }
    }

    /// Tries to extend every chain, and says whether there are now fewer.
    fn round(&mut self) -> bool {
        self.unvisited.insert_range(..);
        (0..self.next.len()).fold(false, |fewer, end| (self.next[end].is_none() && self.extend(end)) | fewer)
    }

    /// Searches depth first for an augmenting path from the last element of a chain, and applies it.
    fn extend(&mut self, end: usize) -> bool {
        let mut path = vec![end];
        while let Some(&lower) = path.last() {
            if let Some(start) = self.first_above(lower, &self.starts) {
                self.starts.remove(start);
                path.iter().rev().try_fold(start, |upper, &lower| {
                    self.previous[upper] = lower;
                    self.next[lower].replace(upper)
                });
                return true;
            }
            if let Some(upper) = self.first_above(lower, &self.unvisited) {
                self.unvisited.remove(upper);
                path.push(self.previous[upper]);
            } else {
                path.pop();
            }
        }
        false
    }

    /// The first of `candidates` that is strictly above `lower`. Compares a word at a time.
    fn first_above(&self, lower: usize, candidates: &FixedBitSet) -> Option<usize> {
        const BITS: usize = Block::BITS as usize;
        let words = iter::zip(self.above[lower].as_slice(), candidates.as_slice());
        words.enumerate().skip(lower / BITS).find_map(|(word, (above, candidates))| {
            let itself = Block::from(word == lower / BITS) << (lower % BITS);
            let common = above & candidates & !itself;
            (common != 0).then(|| word * BITS + common.trailing_zeros() as usize)
        })
    }
}
