//! What a list has in some documents: as it is read, and as the evaluator takes it.

use crate::algebra::dense::{Dense, DenseRef};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Batch, Layer};

/// The positions or regions of one list. Slots must not decrease, but within one anything may come in any order.
#[derive(Debug, Default)]
pub(crate) struct Occurrences {
    /// Each a [`key`](Self::key).
    pub(crate) positions: Vec<u64>,
    regions: Vec<SlotInterval>,
}

#[derive(Clone, Copy, Debug)]
struct SlotInterval {
    slot: u32,
    /// `None` for the empty interval.
    interval: Option<Interval<u32>>,
}

/// What one list has in a batch.
#[derive(Debug, Default)]
pub(super) struct BatchList {
    first: Dense<u32>,
    /// The regions that hold those of `first`, and so on.
    outer: Vec<Dense<u32>>,
    tops: Vec<u32>,
}

impl BatchList {
    pub(super) fn layers(&self) -> impl Iterator<Item = Layer<'_>> {
        let first = Layer { intervals: self.first.view(), tops: &self.tops };
        let first = (!self.first.is_bottom() || !self.tops.is_empty()).then_some(first);
        first.into_iter().chain(self.outer.iter().map(|layer| layer.view().into()))
    }
}

#[inline]
fn slot_of(key: u64) -> u32 {
    (key >> u32::BITS) as u32
}

impl Occurrences {
    #[inline]
    pub(crate) fn key(slot: u32, position: u32) -> u64 {
        u64::from(slot) << u32::BITS | u64::from(position)
    }

    #[inline]
    pub(crate) fn add_positions(&mut self, slot: u32, positions: impl IntoIterator<Item = u32>) {
        self.positions.extend(positions.into_iter().map(|position| Self::key(slot, position)));
    }

    pub(crate) fn add_regions(&mut self, slot: u32, regions: impl IntoIterator<Item = Interval<u32>>) {
        self.regions
            .extend(regions.into_iter().map(|interval| SlotInterval { slot, interval: Some(interval) }));
    }

    /// Makes the list top in `slot`, where it must have nothing else.
    #[cfg(feature = "with-tantivy-0_27")]
    pub(crate) fn add_top(&mut self, slot: u32) {
        self.regions.push(SlotInterval { slot, interval: None });
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.positions.len() + self.regions.len()
    }

    pub(super) fn clear(&mut self) {
        self.positions.clear();
        self.regions.clear();
    }

    pub(super) fn drop_before(&mut self, slot: u32) {
        self.positions.drain(..self.positions.partition_point(|&key| slot_of(key) < slot));
        self.regions.drain(..self.regions.partition_point(|region| region.slot < slot));
    }

    /// No less than any position, and less than twice the greatest.
    pub(super) fn bound(&self) -> u32 {
        let rights =
            self.regions.iter().filter_map(|region| region.interval).map(|interval| interval.right());
        rights.fold(self.positions.iter().fold(0, |bound, key| bound | key) as u32, |bound, right| {
            bound | right
        })
    }

    /// Raises the `lengths` of the slots from `first` on past all that is in them.
    pub(super) fn raise_lengths(&self, first: u32, lengths: &mut [u32]) {
        let regions =
            self.regions.iter().filter_map(|region| Some(Self::key(region.slot, region.interval?.right())));
        for key in self.positions.iter().copied().chain(regions) {
            if let Some(length) = slot_of(key).checked_sub(first).and_then(|at| lengths.get_mut(at as usize))
            {
                *length = (key as u32).saturating_add(1).max(*length);
            }
        }
    }

    /// Writes the part for `batch`, whose slot 0 is the earliest here, `first`. Returns its size.
    pub(super) fn pack(&self, first: u32, batch: &Batch<'_>, out: &mut BatchList) -> usize {
        let end = first + batch.slots().end;
        out.first.clear();
        out.outer.clear();
        out.tops.clear();
        let positions = &self.positions[..self.positions.partition_point(|&key| slot_of(key) < end)];
        let (lefts, shift) = (&mut out.first.lefts, batch.word_mask().count_ones() % u32::BITS);
        lefts.extend(positions.iter().map(|&key| (slot_of(key) - first) << shift | key as u32));
        if DenseRef::from_positions(lefts).is_err() {
            lefts.sort_unstable();
            lefts.dedup();
        }
        let regions = &self.regions[..self.regions.partition_point(|region| region.slot < end)];
        if !regions.is_empty() {
            let start = |region: &SlotInterval| batch.start(region.slot - first);
            out.outer = Dense::layers(regions.iter().filter_map(|region| {
                let interval = region.interval?;
                Some(Interval::of(start(region) | interval.left(), start(region) | interval.right()))
            }));
            out.tops.extend(regions.iter().filter(|region| region.interval.is_none()).map(start));
            if batch.is_one() && out.tops.pop().is_some() {
                out.first = Dense::top();
            } else if !out.outer.is_empty() {
                out.first = out.outer.remove(0);
            }
        }
        positions.len() + regions.len()
    }
}
