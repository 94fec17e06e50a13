//! The witnesses of a batch, cut into documents.

use super::batch::Batch;
use super::machine::StepResult;
use crate::algebra::dense::{DenseRef, Shape, gallop};
use crate::algebra::interval::Interval;

/// From this many witnesses for each document, it is faster to search for the boundaries than to look at each.
const MANY_WITNESSES: usize = 24;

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
    /// The documents that match, and then a sentinel. Only the first `len` are matches: the vector never shrinks, which
    /// saves initializing it for each batch.
    documents: Vec<DocumentWitnesses>,
    pub(super) len: usize,
}

/// A matching document. Its witnesses reach from index `start` to the `start` of the next document. If that range is
/// empty, the document's value is top.
#[derive(Clone, Copy, Debug, Default)]
struct DocumentWitnesses {
    slot: u32,
    start: u32,
}

impl WitnessesByDocument {
    /// Finds where each document's witnesses start, and makes the positions of `value` relative to their documents.
    pub(super) fn split(&mut self, batch: &Batch<'_>, value: &mut StepResult) {
        let (intervals, slots) = (&mut value.intervals, batch.slots().len());
        let (lefts, size) = (intervals.lefts(), intervals.size());
        let room = slots.min(intervals.cardinality() + value.tops.len()) + 1;
        if self.documents.len() < room {
            self.documents.resize(room, DocumentWitnesses::default());
        }
        let (documents, mut len) = (&mut self.documents[..], 0);
        if batch.is_one() {
            documents[0] = DocumentWitnesses::default();
            len = usize::from(!intervals.is_bottom());
        } else if size >= MANY_WITNESSES * slots {
            let mut start = 0;
            while let Some(&left) = lefts.get(start) {
                documents[len] = DocumentWitnesses { slot: batch.slot_of(left), start: start as u32 };
                start = gallop(lefts, start, |&next| next <= left | batch.word_mask());
                len += 1;
            }
        } else {
            // Each witness is written as if it began a document, and counted only if it does. A branch here would often
            // be mispredicted.
            let mut previous = u32::MAX;
            for (start, &left) in lefts.iter().enumerate() {
                let slot = batch.slot_of(left);
                documents[len] = DocumentWitnesses { slot, start: start as u32 };
                len += usize::from(slot != previous);
                previous = slot;
            }
        }
        documents[len] = DocumentWitnesses { slot: u32::MAX, start: size as u32 };
        self.len = len + value.tops.len();
        // Merge in the documents that are top. Going from the right moves each entry once, and in place.
        let mut rest = len + 1;
        for (before, &top) in value.tops.iter().enumerate().rev() {
            let slot = batch.slot_of(top);
            while rest > 0 && documents[rest - 1].slot > slot {
                rest -= 1;
                documents[rest + before + 1] = documents[rest];
            }
            documents[rest + before] = DocumentWitnesses { slot, start: documents[rest + before + 1].start };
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
        self.documents[index].slot
    }

    #[inline]
    pub(super) fn witnesses<'a>(&self, index: usize, value: &'a StepResult) -> DenseRef<'a, u32> {
        let range = self.documents[index].start as usize..self.documents[index + 1].start as usize;
        let shape = if range.is_empty() { Shape::Top } else { value.intervals.shape };
        DenseRef::of(&value.intervals.lefts()[range.clone()], &value.intervals.rights()[range], shape)
    }
}
