//! Values under masks, which are stored by column.
//!
//! For each bit, a column says which entries have it. The entries above a mask are then the intersection
//! of the columns of its bits. It is taken a block of entries at a time, and is usually empty after a few
//! columns. The entries below a mask are found alike, with every bit flipped.
//!
//! A few bits that about half the entries have serve as a key, and a search skips the buckets whose key
//! rules them out. The key is chosen anew, and removed entries dropped, whenever the entries have tripled.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::ControlFlow;
use core::{iter, slice};

use order_core::Poset;
use smallvec::{SmallVec, smallvec};

use super::flags;
use crate::dominance::ones;

const BLOCK: usize = 512;

/// One bit for each entry of a block: a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Lanes([u64; BLOCK / 64]);

impl Lanes {
    fn toggle(&mut self, lane: usize) {
        self.0[lane / 64] ^= 1 << (lane % 64);
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, lanes| any | lanes) == 0
    }
}

/// A set of bits, such as [`Poset::write_mask`] gives.
#[derive(Clone)]
pub(crate) struct Mask(pub(crate) SmallVec<[u64; 6]>);

impl Mask {
    #[inline]
    pub(crate) fn of<P: Poset>(order: &P, element: &P::Element) -> Self {
        let mut words = smallvec![0; order.group_mask_words().unwrap_or(0)];
        order.write_mask(element, &mut words);
        Self(words)
    }

    pub(crate) fn count_ones(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    fn has(&self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }
}

/// What is known of the masks.
#[derive(Clone, Copy)]
pub(crate) enum Encoding {
    Any,
    /// They are made of runs of ones with fixed starts, so the end of a run stands for all of it.
    Unary,
}

/// Where an entry is among the columns.
struct Place {
    bucket: usize,
    lane: usize,
}

#[derive(Clone)]
pub(crate) struct Columns<T> {
    encoding: Encoding,
    /// `None` where one was removed.
    entries: Vec<Option<T>>,
    /// One for each entry. They are read only to build the index anew.
    masks: Vec<Mask>,
    stale_at: usize,
    /// How many entries `retain` has removed, which the columns still list.
    dropped: usize,
    key: Vec<usize>,
    buckets: Vec<Bucket>,
    /// The bits that some entry has. No other can keep an entry from being below a mask.
    held: Vec<u64>,
    /// The bits that some entry lacks. No other can keep an entry from being above a mask.
    lacked: Vec<u64>,
}

#[derive(Clone, Default)]
struct Bucket {
    /// For each lane, its index in `entries`.
    entries: Vec<usize>,
    /// For each block that there is room for, the entries that no search has removed.
    live: Vec<Lanes>,
    /// One column after another, each as long as `live`.
    columns: Vec<Lanes>,
}

impl Bucket {
    fn push(&mut self, mask: &Mask, entry: usize) {
        let (block, lane) = (self.entries.len() / BLOCK, self.entries.len() % BLOCK);
        if block == self.live.len() {
            // Odd, so that the columns do not all fall on the same sets of the cache.
            let room = 2 * block + 1;
            let mut columns = vec![Lanes::default(); room * 64 * mask.0.len()];
            for (new, old) in iter::zip(columns.chunks_mut(room), self.columns.chunks(block.max(1))) {
                new[..block].copy_from_slice(old);
            }
            self.columns = columns;
            self.live.resize(room, Lanes::default());
        }
        let room = self.live.len();
        bits(&mask.0).for_each(|bit| self.columns[bit * room + block].toggle(lane));
        self.live[block].toggle(lane);
        self.entries.push(entry);
    }

    /// The entries of a block that have all the `needed` bits, if `ABOVE`; and otherwise none of them.
    #[inline(always)]
    fn select<const ABOVE: bool>(&self, block: usize, needed: &[u32]) -> Option<Lanes> {
        let mut lanes = self.live[block];
        let narrow = |lanes: &mut Lanes, bit: u32| {
            let column = &self.columns[bit as usize * self.live.len() + block];
            iter::zip(&mut lanes.0, column.0)
                .for_each(|(lanes, has)| *lanes &= if ABOVE { has } else { !has });
        };
        let (groups, rest) = needed.as_chunks::<4>();
        for group in groups {
            group.iter().for_each(|&bit| narrow(&mut lanes, bit));
            if lanes.is_empty() {
                return None;
            }
        }
        rest.iter().for_each(|&bit| narrow(&mut lanes, bit));
        (!lanes.is_empty()).then_some(lanes)
    }
}

impl<T> Columns<T> {
    /// Indexes `entries`, whose masks have so many `words`.
    pub(crate) fn new(words: usize, encoding: Encoding, entries: Vec<(Mask, T)>) -> Self {
        let sample = entries.iter().step_by(entries.len() / BLOCK + 1);
        let (size, mut counts) = (sample.len(), vec![0_usize; 64 * words]);
        sample.flat_map(|(mask, _)| bits(&mask.0)).for_each(|bit| counts[bit] += 1);
        let skew = |&bit: &usize| (2 * counts[bit]).abs_diff(size);
        let mut key: Vec<_> = (0..counts.len()).filter(|bit| 2 * skew(bit) < size).collect();
        key.sort_by_key(skew);
        key.truncate((entries.len() / (BLOCK / 2)).checked_ilog2().unwrap_or(0) as usize);
        let mut columns = Self {
            encoding,
            entries: Vec::new(),
            masks: Vec::new(),
            stale_at: 3 * entries.len().max(BLOCK / 4),
            dropped: 0,
            buckets: vec![Bucket::default(); 1 << key.len()],
            key,
            held: vec![0; words],
            lacked: vec![0; words],
        };
        entries.into_iter().for_each(|(mask, value)| columns.push(mask, value));
        columns
    }

    /// Some value that `accepts` takes, of those whose mask has every bit of `mask`.
    pub(crate) fn find_above<'a>(&'a self, mask: &Mask, accepts: impl Fn(&'a T) -> bool) -> Option<&'a T> {
        let visit =
            |value, _| if accepts(value) { ControlFlow::Break(value) } else { ControlFlow::Continue(()) };
        self.search::<true>(mask, visit).break_value()
    }

    /// Hands over at `most` so many values that `accepts` takes, of those whose mask has no bit outside `mask`.
    pub(crate) fn remove_below(
        &mut self,
        mask: &Mask,
        most: usize,
        accepts: impl Fn(&T) -> bool,
        mut removed: impl FnMut(T),
    ) {
        let mut found = Vec::new();
        _ = self.search::<false>(mask, |value, place| {
            found.extend(accepts(value).then_some(place));
            if found.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(value) }
        });
        for Place { bucket, lane } in found {
            let bucket = &mut self.buckets[bucket];
            bucket.live[lane / BLOCK].toggle(lane % BLOCK);
            if let Some(value) = self.entries[bucket.entries[lane]].take() {
                removed(value);
            }
        }
    }

    /// Drops what `keep` refuses. The columns still list those entries, and a search passes over them.
    #[inline]
    pub(super) fn retain(&mut self, mut keep: impl FnMut(&T) -> bool, removed: &mut usize) {
        for entries in self.entries.chunks_mut(64) {
            for index in ones(flags(entries, |entry| entry.as_ref().is_some_and(|value| !keep(value)))) {
                *removed += 1;
                self.dropped += 1;
                _ = entries[index].take();
            }
        }
    }

    /// Whether the next push would build the index anew.
    pub(super) fn is_stale(&self) -> bool {
        self.entries.len() >= self.stale_at || self.dropped > self.entries.len() / 2
    }

    pub(crate) fn push(&mut self, mask: Mask, value: T) {
        if self.is_stale() {
            let entries = iter::zip(self.masks.drain(..), self.entries.drain(..));
            let entries = entries.filter_map(|(mask, value)| Some((mask, value?))).collect();
            *self = Self::new(self.held.len(), self.encoding, entries);
        }
        for ((held, lacked), word) in iter::zip(&mut self.held, &mut self.lacked).zip(&mask.0) {
            (*held, *lacked) = (*held | word, *lacked | !word);
        }
        let bucket = self.bucket(&mask);
        self.buckets[bucket].push(&mask, self.entries.len());
        self.entries.push(Some(value));
        self.masks.push(mask);
    }

    /// The values, with `None` where one was removed.
    pub(super) fn slots(&self) -> slice::Iter<'_, Option<T>> {
        self.entries.iter()
    }

    pub(super) fn take_all(&mut self) -> Vec<T> {
        self.masks.clear();
        self.entries.drain(..).flatten().collect()
    }

    fn bucket(&self, mask: &Mask) -> usize {
        self.key.iter().fold(0, |bucket, &bit| bucket * 2 + usize::from(mask.has(bit)))
    }

    /// Visits each entry whose mask is above `mask`, or else below it.
    fn search<'a, const ABOVE: bool>(
        &'a self,
        mask: &Mask,
        mut visit: impl FnMut(&'a T, Place) -> ControlFlow<&'a T>,
    ) -> ControlFlow<&'a T> {
        let mut telling = mask.clone();
        for (index, word) in telling.0.iter_mut().enumerate() {
            *word = if ABOVE { *word & self.lacked[index] } else { !*word & self.held[index] };
            if let Encoding::Unary = self.encoding {
                *word &= !if ABOVE { *word >> 1 } else { *word << 1 };
            }
        }
        self.key.iter().for_each(|bit| telling.0[bit / 64] &= !(1 << (bit % 64)));
        let mut needed: SmallVec<[u32; 256]> = SmallVec::new();
        bits(&telling.0).for_each(|bit| needed.push(bit as u32));

        let flip = if ABOVE { 0 } else { self.buckets.len() - 1 };
        let key = self.bucket(mask) ^ flip;
        let mut superset = key;
        while superset < self.buckets.len() {
            let bucket = &self.buckets[superset ^ flip];
            for block in 0..bucket.entries.len().div_ceil(BLOCK) {
                if let Some(lanes) = bucket.select::<ABOVE>(block, &needed) {
                    bits(&lanes.0).map(|lane| block * BLOCK + lane).try_for_each(|lane| {
                        let entry = self.entries[bucket.entries[lane]].as_ref();
                        let place = Place { bucket: superset ^ flip, lane };
                        entry.map_or(ControlFlow::Continue(()), |value| visit(value, place))
                    })?;
                }
            }
            superset = (superset + 1) | key;
        }
        ControlFlow::Continue(())
    }
}

/// The positions of the bits that are set in `words`.
#[inline]
fn bits(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |bit| index * 64 + bit))
}
