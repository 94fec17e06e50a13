//! The counts of a few times, in a sorted list.

use alloc::vec::Vec;
use core::fmt;

use order_core::Poset;

use crate::{Antichain, Antichains};

/// The most times that the list holds.
pub(super) const CAPACITY: usize = 64;

#[derive(Clone)]
struct Entry<T> {
    time: T,
    count: i128,
    /// Whether it was in the frontier after the last batch. Only then may the count be zero.
    is_minimal: bool,
}

#[derive(Clone)]
pub(super) struct List<T> {
    entries: Vec<Entry<T>>,
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = self.entries.iter().map(|entry| (&entry.time, entry.count));
        f.debug_map().entries(counts.filter(|&(_, count)| count != 0)).finish()
    }
}

impl<T: Ord + Clone> List<T> {
    /// From sorted counts that are not zero, and their frontier.
    pub(super) fn new(counts: impl IntoIterator<Item = (T, i128)>, minima: &Antichain<T>) -> Self {
        let entry = |(time, count)| Entry { is_minimal: minima.contains(&time), time, count };
        Self { entries: counts.into_iter().map(entry).collect() }
    }

    /// Takes out the counts that are not zero, sorted.
    pub(super) fn drain(&mut self) -> impl Iterator<Item = (T, i128)> {
        self.entries.drain(..).filter(|entry| entry.count != 0).map(|entry| (entry.time, entry.count))
    }

    pub(super) fn count(&self, time: &T) -> i128 {
        self.entries.iter().find(|entry| entry.time == *time).map_or(0, |entry| entry.count)
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.entries.len() >= CAPACITY
    }

    /// Adds to a count, and says whether that may move the frontier. `is_beyond` says if a time is at or after it.
    #[inline]
    pub(super) fn add(&mut self, time: T, change: i64, is_beyond: impl Fn(&T) -> bool) -> bool {
        let at = self.entries.iter().position(|entry| entry.time >= time).unwrap_or(self.entries.len());
        let Some(entry) = self.entries.get_mut(at).filter(|entry| entry.time == time) else {
            let is_earlier = change > 0 && !is_beyond(&time);
            if change != 0 {
                self.entries.insert(at, Entry { time, count: change.into(), is_minimal: false });
            }
            return is_earlier;
        };
        let was_positive = entry.count > 0;
        entry.count += i128::from(change);
        if entry.is_minimal {
            return entry.count <= 0;
        }
        if entry.count == 0 {
            self.entries.remove(at);
            return false;
        }
        !was_positive && entry.count > 0 && !is_beyond(&entry.time)
    }

    /// Brings `minima` up to date, and appends what that changes, sorted by time.
    #[inline]
    pub(super) fn settle(
        &mut self,
        antichains: &Antichains<impl Poset<Element = T>>,
        minima: &mut Antichain<T>,
        changes: &mut Vec<(T, i64)>,
    ) {
        for lost in self.entries.iter().filter(|entry| entry.is_minimal && entry.count <= 0) {
            minima.retain(|time| *time != lost.time);
        }
        for entry in self.entries.iter().filter(|entry| !entry.is_minimal && entry.count > 0) {
            if !antichains.dominates(minima, &entry.time) {
                antichains.insert(minima, entry.time.clone());
            }
        }
        self.entries.retain_mut(|entry| {
            if entry.is_minimal != minima.contains(&entry.time) {
                entry.is_minimal = !entry.is_minimal;
                changes.push((entry.time.clone(), if entry.is_minimal { 1 } else { -1 }));
            }
            entry.count != 0
        });
    }
}
