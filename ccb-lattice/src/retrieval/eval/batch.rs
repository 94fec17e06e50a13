//! Many documents in one position space, so that one sweep serves them all.

use std::ops::Range;

use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;

/// Documents laid end to end: word `w` of the one in `slot` is at `slot << shift | w`.
///
/// A document fills at most half of its slot. So an interval lies in one document exactly if it is no wider than
/// half a slot, two intervals share a document exactly if their gap is less, and the ordinary kernels can tell both.
#[derive(Clone, Debug)]
pub(crate) struct Batch<'a> {
    /// 32 for one document, which may then have any length.
    shift: u32,
    slots: Range<u32>,
    /// By slot. Read only for a plan that needs lengths.
    lengths: &'a [u32],
    /// Roughly the words of all the documents. It steers the planning, and changes no result.
    pub(crate) words: u64,
    /// Roughly the slots in which the terms have anything. It too only steers the planning.
    pub(crate) documents: u32,
}

/// Positions stay below 2³¹, where the AVX2 kernels are fastest.
const POSITION_BITS: u32 = 31;

impl<'a> Batch<'a> {
    /// The `slots` must fit the [`capacity`](Self::capacity) of `shift`.
    #[inline]
    pub(crate) fn new(shift: u32, slots: Range<u32>, lengths: &'a [u32], words: u64) -> Self {
        debug_assert!(slots.end <= Self::capacity(shift));
        Self { shift, documents: slots.end - slots.start, slots, lengths, words }
    }

    /// One document, in slot 0, with its positions as they are.
    pub(crate) fn one(length: &'a u32) -> Self {
        Self::new(u32::BITS, 0..1, std::slice::from_ref(length), 0)
    }

    /// The least shift for documents of up to `length` words.
    #[inline]
    pub(crate) fn shift_for(length: u32) -> u32 {
        // One bit more than the length needs leaves the upper half of each slot empty.
        let shift = u32::BITS - length.leading_zeros() + 1;
        if shift < POSITION_BITS { shift } else { u32::BITS }
    }

    /// How many slots of this `shift` fit in the position space.
    #[inline]
    pub(crate) fn capacity(shift: u32) -> u32 {
        1 << POSITION_BITS.saturating_sub(shift)
    }

    #[inline]
    pub(crate) fn slots(&self) -> Range<u32> {
        self.slots.clone()
    }

    /// The batch of only `slots`, which are some of its own. Its estimates shrink in proportion.
    pub(crate) fn part(&self, slots: Range<u32>) -> Self {
        let words = self.words / self.slots.len().max(1) as u64 * slots.len() as u64;
        let documents =
            (u64::from(self.documents) * slots.len() as u64).div_ceil(self.slots.len().max(1) as u64);
        Self { slots, words, documents: documents as u32, ..self.clone() }
    }

    /// This batch without the documents' lengths, which only evaluation needs, so that it borrows nothing.
    #[inline]
    pub(crate) fn detached(self) -> Batch<'static> {
        Batch {
            lengths: &[],
            shift: self.shift,
            slots: self.slots,
            words: self.words,
            documents: self.documents,
        }
    }

    /// Whether this is a single document that has the whole position space to itself.
    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.shift == u32::BITS
    }

    /// Half a slot: no interval of a document is wider, and no gap in it is as wide.
    #[inline]
    pub(crate) fn longest(&self) -> u64 {
        if self.is_one() { u64::MAX } else { 1 << (self.shift - 1) }
    }

    #[inline]
    pub(crate) fn slot_of(&self, position: u32) -> u32 {
        position.unbounded_shr(self.shift)
    }

    /// The position of the first word in `slot`.
    #[inline]
    pub(crate) fn start(&self, slot: u32) -> u32 {
        slot.unbounded_shl(self.shift)
    }

    /// The bits of a position that count the words of its document.
    #[inline]
    pub(crate) fn word_mask(&self) -> u32 {
        u32::MAX >> (u32::BITS - self.shift)
    }

    /// All the positions of `slots`, which must not be empty.
    #[inline]
    pub(crate) fn span(&self, slots: Range<u32>) -> Interval<u32> {
        Interval::of(self.start(slots.start), self.start(slots.end - 1) | self.word_mask())
    }

    pub(super) fn length(&self, slot: u32) -> u32 {
        self.lengths.get(slot as usize).copied().unwrap_or(0)
    }
}

/// An antichain for each document of a batch, as one antichain over the batch's positions.
///
/// The positions of a word are one layer. Regions that nest need one for each depth.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layer<'a> {
    /// It is top only in a batch of [one](Batch::one).
    pub(crate) intervals: DenseRef<'a, u32>,
    /// The first positions of the documents where the antichain is top. The empty interval has no position, so
    /// `intervals` cannot say which documents have it.
    pub(crate) tops: &'a [u32],
}

impl<'a> From<DenseRef<'a, u32>> for Layer<'a> {
    #[inline]
    fn from(intervals: DenseRef<'a, u32>) -> Self {
        Self { intervals, tops: &[] }
    }
}

impl Layer<'_> {
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.intervals.cardinality() + self.tops.len()
    }

    #[inline]
    pub(super) fn has_top(&self) -> bool {
        self.intervals.is_top() || !self.tops.is_empty()
    }

    /// The part in `span`, which is some whole slots.
    #[inline]
    pub(super) fn clip(self, span: Interval<u32>) -> Self {
        let inside = |ends: &[u32]| {
            let start = match ends.first() {
                Some(&first) if first < span.left() => ends.partition_point(|&end| end < span.left()),
                _ => 0,
            };
            match ends.last() {
                Some(&last) if last > span.right() => start..ends.partition_point(|&end| end <= span.right()),
                _ => start..ends.len(),
            }
        };
        Self {
            intervals: self.intervals.slice(inside(self.intervals.lefts)),
            tops: &self.tops[inside(self.tops)],
        }
    }
}
