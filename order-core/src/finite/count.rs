//! Counting antichains without listing them.
//!
//! Antichains correspond to lower sets. A lower set has an element x and so all below it, or lacks x and so
//! all above it. That splits the count into those of two smaller posets. Unconnected parts multiply, and the
//! same parts come up again and again, so their counts are remembered.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use hashbrown::HashMap;

use super::{FinitePoset, Overflow};
use crate::BitSet;

/// The remembered counts are dropped when they take about this many bytes.
const MEMORY: usize = 1 << 28;

/// The recursion can be as deep as the poset is large, so it is unrolled into a stack of these.
enum Task {
    /// Pushes the count of any part.
    Count(BitSet),
    /// Pushes the count of a connected part.
    CountConnected(BitSet),
    /// Replaces the last two counts by their sum, which is the count of this part.
    Add(BitSet),
    /// Replaces the last two counts by their product.
    Multiply,
}

impl<T> FinitePoset<T> {
    /// The number of antichains, the empty one included. It is also that of the lower sets.
    ///
    /// They are not listed, so the time depends on how the poset falls apart and not on the number. It is
    /// exponential at worst, as the problem is #P-complete. The memory for partial counts is bounded by about
    /// 512 MiB.
    ///
    /// # Errors
    ///
    /// If the number does not fit a `u128`. With 128 elements of one [rank](Self::rank), that is found at once.
    ///
    /// ```
    /// use order_core::{FinitePoset, Submasks};
    ///
    /// assert_eq!(FinitePoset::from_dag(0..60, []).unwrap().count_antichains(), Ok(1 << 60));
    /// let subsets = FinitePoset::from_order(&Submasks::of(0b11111_u8)).unwrap();
    /// assert_eq!(subsets.count_antichains(), Ok(7581)); // the Dedekind number M(5)
    /// ```
    #[doc(alias = "count_lower_sets", alias = "count_ideals", alias = "dedekind")]
    pub fn count_antichains(&self) -> Result<u128, Overflow> {
        // Each subset of one rank is an antichain.
        let mut levels = vec![0; self.height()];
        self.ranks.iter().for_each(|&rank| levels[rank] += 1);
        if levels.iter().any(|&size| size >= u128::BITS) {
            return Err(Overflow);
        }
        let relation = Relation::of(self);
        let most_remembered = MEMORY / (size_of::<(BitSet, u128)>() + self.len() / 8);
        let mut known = HashMap::<BitSet, u128>::new();
        let (mut tasks, mut counts) = (vec![Task::Count((0..self.len()).collect())], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Count(mut rest) => {
                    let mut known_product = 1_u128;
                    while let Some(part) = relation.split_off_component(&mut rest) {
                        match if part.iter().nth(1).is_none() { Some(&2) } else { known.get(&part) } {
                            Some(&count) => {
                                known_product = known_product.checked_mul(count).ok_or(Overflow)?
                            }
                            None => tasks.extend([Task::Multiply, Task::CountConnected(part)]),
                        }
                    }
                    counts.push(known_product);
                }
                Task::CountConnected(part) => {
                    let pivot = relation.pivot(&part);
                    let [with, without] =
                        [&relation.below, &relation.above].map(|cones| &part - &cones[pivot]);
                    tasks.extend([Task::Add(part), Task::Count(with), Task::Count(without)]);
                }
                Task::Add(part) => {
                    if known.len() >= most_remembered {
                        known.clear();
                    }
                    known.insert(part, combine_last_two(&mut counts, u128::checked_add)?);
                }
                Task::Multiply => _ = combine_last_two(&mut counts, u128::checked_mul)?,
            }
        }
        Ok(counts[0])
    }
}

/// Every count is at most that of the whole poset, so an overflow anywhere is one of the result.
fn combine_last_two(
    counts: &mut Vec<u128>,
    operation: fn(u128, u128) -> Option<u128>,
) -> Result<u128, Overflow> {
    let at = counts.len() - 2;
    counts[at] = operation(counts[at], counts[at + 1]).ok_or(Overflow)?;
    counts.pop();
    Ok(counts[at])
}

/// The order as [`BitSet`]s, which need no allocation at the sizes where counting is hard.
struct Relation {
    below: Vec<BitSet>,
    above: Vec<BitSet>,
}

impl Relation {
    fn of<T>(poset: &FinitePoset<T>) -> Self {
        let [below, above] = [&poset.down, &poset.up]
            .map(|cones| cones.reach.iter().map(|row| row.ones().collect()).collect());
        Self { below, above }
    }

    /// Takes a connected component out of `rest`, unless that is empty.
    fn split_off_component(&self, rest: &mut BitSet) -> Option<BitSet> {
        let first = rest.iter().next()?;
        let (whole, mut unexplored) = (rest.clone(), BitSet::from([first]));
        rest.remove(first);
        while !rest.is_empty()
            && let Some(element) = { unexplored.iter().next() }
        {
            unexplored.remove(element);
            let reached = (&self.below[element] | &self.above[element]) & rest;
            *rest -= &reached;
            unexplored |= &reached;
        }
        Some(whole - rest)
    }

    /// The element with much of `part` both below and above it, so that both smaller posets are small.
    fn pivot(&self, part: &BitSet) -> usize {
        let merits = part.iter().map(|x| (part & &self.below[x]).len() * (part & &self.above[x]).len());
        iter::zip(merits, part.iter()).max().map_or(0, |(_, pivot)| pivot)
    }
}
