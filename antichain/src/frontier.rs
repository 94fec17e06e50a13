//! The earliest of some counted times.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec::Vec;

use order_core::{Dual, Poset};

use crate::error::or_panic;
use crate::{Antichain, Antichains, Error};

/// A count for each time, and the **minimal** times whose count is positive.
///
/// This is what a dataflow tracks progress with, and it agrees with timely's `MutableAntichain`. `P` is
/// the order of the times, with no `Dual`. `Ord` serves only to look them up, and need not agree with it.
///
/// ```
/// use antichain::Frontier;
/// use order_core::natural;
///
/// let mut frontier = Frontier::new((natural(), natural()));
/// assert_eq!(frontier.update([((0, 0), 2), ((0, 1), 1), ((1, 0), 1)]), [((0, 0), 1)]);
/// assert_eq!(frontier.update([((0, 0), -1)]), []); // one is still outstanding
/// assert_eq!(frontier.update([((0, 0), -1)]), [((0, 0), -1), ((0, 1), 1), ((1, 0), 1)]);
/// assert!(frontier.less_equal(&(1, 5)) && !frontier.less_equal(&(0, 0)));
/// ```
#[doc(alias = "MutableAntichain")]
#[derive(Clone, Debug)]
pub struct Frontier<P: Poset> {
    antichains: Antichains<Dual<P>>,
    /// None is zero. Wider than a change, so that no sum overflows.
    counts: BTreeMap<P::Element, i128>,
    minima: Antichain<P::Element>,
    /// The updates that are being applied, and then the changes that they made.
    batch: Vec<(P::Element, i64)>,
}

impl<P: Poset<Element: Ord + Clone>> Frontier<P> {
    /// A frontier in which every count is zero.
    pub fn new(times: P) -> Self {
        let antichains = Antichains::new(Dual(times));
        Self { antichains, counts: BTreeMap::new(), minima: Antichain::new(), batch: Vec::new() }
    }

    /// The minimal times whose count is positive: an antichain of `Dual<P>`.
    pub fn antichain(&self) -> &Antichain<P::Element> {
        &self.minima
    }

    /// The sum of the updates to `time`. It may be negative, if a decrement overtook its increment.
    pub fn count(&self, time: &P::Element) -> i128 {
        self.counts.get(time).copied().unwrap_or(0)
    }

    /// Whether some time of the frontier is at or before `time`, so that it may still occur.
    pub fn less_equal(&self, time: &P::Element) -> bool {
        self.antichains.dominates(&self.minima, time)
    }

    /// Whether some time of the frontier is strictly before `time`.
    pub fn less_than(&self, time: &P::Element) -> bool {
        self.antichains.strictly_dominates(&self.minima, time)
    }

    /// Adds to the counts, and returns the net changes to the frontier, sorted by time.
    ///
    /// A time that joined has 1, and one that left has −1, so the changes can update another frontier.
    /// Each update takes a look-up and a scan of the frontier. If a time leaves because its count has run
    /// out, all the counts are read once.
    ///
    /// # Panics
    ///
    /// If a time is not an element of the poset. See [`try_update`](Self::try_update).
    #[doc(alias = "update_iter")]
    #[track_caller]
    pub fn update(&mut self, updates: impl IntoIterator<Item = (P::Element, i64)>) -> &[(P::Element, i64)] {
        or_panic(self.try_update(updates))
    }

    /// [`update`](Self::update), for times that may lie outside the poset.
    ///
    /// # Errors
    ///
    /// [`Error::NotAnElement`], for the first such time. No update is then applied.
    pub fn try_update(
        &mut self,
        updates: impl IntoIterator<Item = (P::Element, i64)>,
    ) -> Result<&[(P::Element, i64)], Error> {
        self.batch.clear();
        self.batch.extend(updates);
        if let Some(index) = self.batch.iter().position(|(time, _)| !self.antichains.order().is_element(time))
        {
            return Err(Error::NotAnElement { index });
        }
        let (mut has_lost, mut earlier) = (false, Vec::new());
        for (time, change) in self.batch.drain(..) {
            let mut entry = match self.counts.entry(time) {
                Entry::Occupied(entry) => entry,
                Entry::Vacant(entry) => entry.insert_entry(0),
            };
            *entry.get_mut() += i128::from(change);
            let (time, count) = (entry.key(), *entry.get());
            if count <= 0 {
                has_lost = has_lost || self.minima.contains(time);
            } else if !self.antichains.dominates(&self.minima, time) {
                earlier.push(time.clone());
            }
            if count == 0 {
                entry.remove();
            }
        }
        if has_lost {
            let pending = self.counts.iter().filter(|(_, count)| **count > 0).map(|(time, _)| time.clone());
            self.advance_to(
                self.antichains.antichain(
                    self.minima.iter().filter(|time| self.count(time) > 0).cloned().chain(pending),
                ),
            );
        } else if !earlier.is_empty() {
            let mut minima = self.minima.clone();
            self.antichains.extend(&mut minima, earlier.into_iter().filter(|time| self.count(time) > 0));
            self.advance_to(minima);
        }
        Ok(&self.batch)
    }

    fn advance_to(&mut self, minima: Antichain<P::Element>) {
        self.batch.extend(minima.iter().map(|time| (time.clone(), 1)));
        self.batch.extend(core::mem::replace(&mut self.minima, minima).into_iter().map(|time| (time, -1)));
        self.batch.sort_by(|a, b| a.0.cmp(&b.0));
        self.batch.dedup_by(|next, kept| {
            let stays = next.0 == kept.0;
            kept.1 += i64::from(stays) * next.1;
            stays
        });
        self.batch.retain(|&(_, change)| change != 0);
    }
}

impl<P: Poset<Element: Ord + Clone> + Default> Default for Frontier<P> {
    fn default() -> Self {
        Self::new(P::default())
    }
}
