//! The witnesses of a batch, cut into documents.

use super::batch::Batch;
use super::machine::StepResult;
use crate::algebra::dense::{DenseRef, Shape, gallop};
use crate::algebra::interval::Interval;

/// From this many witnesses for each document, it is faster to search for the boundaries than to look at each.
const MANY: usize = 24;

/// Visits the intervals of `antichain`, with `None` for the empty one.
#[inline]
pub(crate) fn for_each_interval(antichain: DenseRef<'_, u32>, mut visit: impl FnMut(Option<Interval<u32>>)) {
    if antichain.is_top() {
        visit(None);
    }
    for interval in antichain {
        visit(Some(interval));
    }
}

/// Which witnesses of a batch belong to which document.
#[derive(Clone, Debug, Default)]
pub(super) struct WitnessesByDocument {
    /// The documents that match. Only the first `len` count: the arrays never shrink, so they are seldom filled.
    runs: Vec<DocumentWitnesses>,
    pub(super) len: usize,
}

/// The witnesses of a document reach from its `start` to that of the next. Where there are none, it is top.
#[derive(Clone, Copy, Debug, Default)]
struct DocumentWitnesses {
    slot: u32,
    start: u32,
}

impl WitnessesByDocument {
    /// Also turns the positions of `value` into those of their own documents.
    pub(super) fn split(&mut self, batch: &Batch<'_>, value: &mut StepResult) {
        let (intervals, slots) = (&mut value.intervals, batch.slots().len());
        let (lefts, size) = (intervals.lefts(), intervals.size());
        let room = slots.min(intervals.cardinality() + value.tops.len()) + 1;
        if self.runs.len() < room {
            self.runs.resize(room, DocumentWitnesses::default());
        }
        let (runs, mut len) = (&mut self.runs[..], 0);
        if batch.is_one() {
            runs[0] = DocumentWitnesses::default();
            len = usize::from(!intervals.is_bottom());
        } else if size >= MANY * slots {
            let mut start = 0;
            while let Some(&left) = lefts.get(start) {
                runs[len] = DocumentWitnesses { slot: batch.slot_of(left), start: start as u32 };
                start = gallop(lefts, start, |&next| next <= left | batch.word_mask());
                len += 1;
            }
        } else {
            let mut previous = u32::MAX;
            for (start, &left) in lefts.iter().enumerate() {
                let slot = batch.slot_of(left);
                runs[len] = DocumentWitnesses { slot, start: start as u32 };
                len += usize::from(slot != previous);
                previous = slot;
            }
        }
        runs[len] = DocumentWitnesses { slot: u32::MAX, start: size as u32 };
        self.len = len + value.tops.len();
        // From the right, each top goes in before the documents that follow it.
        let mut rest = len + 1;
        for (before, &top) in value.tops.iter().enumerate().rev() {
            let slot = batch.slot_of(top);
            while rest > 0 && runs[rest - 1].slot > slot {
                rest -= 1;
                runs[rest + before + 1] = runs[rest];
            }
            runs[rest + before] = DocumentWitnesses { slot, start: runs[rest + before + 1].start };
        }
        if !batch.is_one() {
            let mask = batch.word_mask();
            for ends in [&mut intervals.lefts, &mut intervals.rights] {
                ends.iter_mut().for_each(|end| *end &= mask);
            }
        }
    }

    #[inline]
    pub(super) fn slot(&self, index: usize) -> u32 {
        self.runs[index].slot
    }

    #[inline]
    pub(super) fn witnesses<'a>(&self, index: usize, value: &'a StepResult) -> DenseRef<'a, u32> {
        let range = self.runs[index].start as usize..self.runs[index + 1].start as usize;
        let shape = if range.is_empty() { Shape::Top } else { value.intervals.shape };
        DenseRef::of(&value.intervals.lefts()[range.clone()], &value.intervals.rights()[range], shape)
    }
}
