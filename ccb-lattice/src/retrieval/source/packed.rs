//! Postings that are kept as the kernels take them.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use crate::algebra::dense::{Dense, gallop};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Batch;

/// A frame takes no further document once it has this many words, which bounds what one batch can cost.
const FRAME_WORDS: u64 = 1 << 23;

/// The postings of one word, kept as the kernels take them. See [`BlockCursor::packed`](super::BlockCursor::packed).
///
/// Its layout is private, so that it can change.
#[derive(Clone, Copy, Debug)]
pub struct Packed<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) list: &'a PackedList,
}

/// Documents that share one position space: word `w` of document `d` is at `(d - first) << shift | w`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub(crate) first: u32,
    /// The document after the last.
    pub(crate) end: u32,
    /// 32 for one document, which may then have any length.
    pub(crate) shift: u32,
}

impl Frame {
    /// The frame of one document, in which its positions are as they are.
    #[inline]
    pub(crate) fn of_one(document: u32) -> Self {
        Self { first: document, end: document.saturating_add(1), shift: u32::BITS }
    }

    /// The frame for as many of `documents` as fit with a shift of at least `least_shift`. Where all fit, it takes the
    /// greatest shift that it can, so that long documents fit too.
    #[inline]
    pub(crate) fn for_documents(documents: Range<u32>, least_shift: u32) -> Self {
        let count = (documents.end - documents.start).min(Batch::capacity(least_shift));
        if count <= 1 {
            return Self::of_one(documents.start);
        }
        Self { first: documents.start, end: documents.start + count, shift: (count - 1).leading_zeros() - 1 }
    }

    /// The packed position of the first word of `document`.
    #[inline]
    pub(crate) fn start_of(self, document: u32) -> u32 {
        (document - self.first).unbounded_shl(self.shift)
    }

    #[inline]
    pub(crate) fn document_at(self, packed: u32) -> u32 {
        self.first + packed.unbounded_shr(self.shift)
    }

    /// The bits of a packed position that count the words of its document.
    #[inline]
    pub(crate) fn position_mask(self) -> u32 {
        u32::MAX >> (u32::BITS - self.shift)
    }

    /// Whether a document may have this position or length. It may fill only half of its slot, as [`Batch`] explains.
    #[inline]
    pub(crate) fn fits(self, position: u32) -> bool {
        self.shift == u32::BITS || position >> (self.shift - 1) == 0
    }

    /// Raises the `lengths` of some of its `documents` past their last positions among the increasing `packed` ones.
    pub(crate) fn raise_lengths(self, packed: &[u32], documents: &[u32], lengths: &mut [u32]) {
        let mut passed = 0;
        for (&document, length) in documents.iter().zip(lengths) {
            passed = gallop(packed, passed, |&next| self.document_at(next) <= document);
            if let Some(&last) = packed[..passed].last().filter(|&&last| self.document_at(last) == document) {
                *length = (last & self.position_mask()).saturating_add(1).max(*length);
            }
        }
    }

    /// The batch of some of its `documents`. `lengths` start with that of its first.
    #[inline]
    pub(crate) fn batch<'a>(self, documents: Range<u32>, lengths: &'a [u32], words: u64) -> Batch<'a> {
        Batch::new(self.shift, documents.start - self.first..documents.end - self.first, lengths, words)
    }
}

/// How the documents of an index are divided into frames. All its [`PackedList`]s share one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    frames: Vec<Frame>,
    /// By frame, the lengths of its documents together.
    words: Vec<u64>,
    /// By document. A cache does not know them, and has none.
    pub(crate) lengths: Vec<u32>,
}

impl Layout {
    #[inline]
    pub(crate) fn documents(&self) -> u32 {
        self.frames.last().map_or(0, |frame| frame.end)
    }

    #[inline]
    pub(crate) fn frames(&self) -> &[Frame] {
        &self.frames
    }

    pub(crate) fn total_words(&self) -> u64 {
        self.words.iter().sum()
    }

    /// The index of the frame that has `document`.
    #[inline]
    pub(crate) fn frame_of(&self, document: u32) -> usize {
        self.frames.partition_point(|frame| frame.end <= document)
    }

    /// Roughly the words of some `documents` of one frame.
    #[inline]
    pub(crate) fn words_in(&self, frame: usize, documents: &Range<u32>) -> u64 {
        let (Frame { first, end, .. }, words) = (self.frames[frame], self.words[frame]);
        if *documents == (first..end) {
            words
        } else {
            words / u64::from(end - first) * documents.len() as u64
        }
    }

    /// Adds a document. If it joins the last frame, returns that frame as it was: the shift may have changed.
    pub(crate) fn push(&mut self, length: u32) -> Option<Frame> {
        let document = self.documents();
        self.lengths.push(length);
        if let (Some(frame), Some(words)) = (self.frames.last_mut(), self.words.last_mut()) {
            // A frame of one document has no shift of its own yet.
            let is_one = frame.shift == u32::BITS;
            let shift =
                if is_one { Batch::shift_for(self.lengths[frame.first as usize]) } else { frame.shift };
            let shift = shift.max(Batch::shift_for(length));
            if *words < FRAME_WORDS && frame.end - frame.first < Batch::capacity(shift) {
                *words += u64::from(length);
                return Some(std::mem::replace(frame, Frame { end: document + 1, shift, ..*frame }));
            }
        }
        self.frames.push(Frame::of_one(document));
        self.words.push(length.into());
        None
    }
}

/// The packed positions of one word, or the packed regions of one name.
#[derive(Clone, Debug, Default)]
pub(crate) struct PackedList {
    pub(crate) document_frequency: u32,
    pub(crate) has_regions: bool,
    /// One for each frame in which it has something, in order.
    pub(crate) parts: SmallVec<[PackedPart; 1]>,
}

#[derive(Clone, Debug)]
pub(crate) struct PackedPart {
    pub(crate) frame: usize,
    /// One for a word, and for regions one for each depth. The first has something in each document that any has.
    pub(crate) layers: SmallVec<[Dense<u32>; 1]>,
}

impl PackedList {
    #[inline]
    pub(crate) fn layers_in(&self, frame: usize) -> &[Dense<u32>] {
        self.parts.binary_search_by_key(&frame, |part| part.frame).map_or(&[], |at| &self.parts[at].layers)
    }

    /// Whether it has something in `frame`, which no part of it comes after.
    pub(crate) fn reaches(&self, frame: usize) -> bool {
        self.parts.last().is_some_and(|part| part.frame == frame)
    }

    /// The layers in `frame`, which no part of it comes after.
    pub(crate) fn last_layers(&mut self, frame: usize) -> &mut SmallVec<[Dense<u32>; 1]> {
        if !self.reaches(frame) {
            self.parts.push(PackedPart { frame, layers: smallvec![Dense::bottom()] });
        }
        &mut self.parts.last_mut().expect("there is a part by now").layers
    }

    /// Adds a position that is not before the last, in a document of the frame with this `index`.
    pub(crate) fn push_position(&mut self, layout: &Layout, index: usize, document: u32, position: u32) {
        let start = layout.frames[index].start_of(document);
        let positions = &mut self.last_layers(index)[0].lefts;
        let last = positions.last().copied();
        if last != Some(start | position) {
            positions.push(start | position);
        }
        self.document_frequency += u32::from(last < Some(start));
    }

    /// Packs its last part again, whose frame has changed from `old` to `new`.
    pub(crate) fn repack(&mut self, old: Frame, new: Frame) {
        let layers = self.parts.last_mut().into_iter().flat_map(|part| &mut part.layers);
        for end in layers.flat_map(|layer| [&mut layer.lefts, &mut layer.rights]).flatten() {
            *end = new.start_of(old.document_at(*end)) | *end & old.position_mask();
        }
    }
}

/// `interval` of a document, moved to that document's `start` in a frame.
#[inline]
pub(crate) fn packed_interval(start: u32, interval: Interval<u32>) -> Interval<u32> {
    Interval::of(start | interval.left(), start | interval.right())
}
