//! Packed postings as blocks again, for ranking, snippets and wide patterns.

use std::convert::Infallible;
use std::ops::Range;

use super::packed::PackedPart;
use super::{Block, BlockCursor, Frame, Occurrences, Packed};
use crate::algebra::dense::gallop;
use crate::algebra::interval::Interval;
use crate::algebra::kernel::Backend;
use crate::algebra::kernel::postings::SLACK;

/// The most positions that are searched for the starts of documents at once.
const LONGEST_STRETCH: usize = 192;

/// The cursor of a [`MemoryIndex`](crate::memory::MemoryIndex).
#[derive(Clone, Debug)]
pub struct PackedCursor<'a> {
    packed: Packed<'a>,
    /// Matching takes the packed positions as they are, and never makes a block.
    block: Option<Box<CurrentBlock>>,
}

#[derive(Clone, Debug)]
struct CurrentBlock {
    backend: Backend,
    part: usize,
    /// The indices of the block's positions, in the first layer of the part.
    positions: Range<usize>,
    len: usize,
    documents: [u32; LONGEST_STRETCH],
    /// Where each document starts, counted from the start of `positions`, and then where the last ends.
    offsets: [u32; LONGEST_STRETCH + SLACK],
    unpacked: Vec<u32>,
    regions: Vec<Interval<u32>>,
    region_offsets: [u32; 2],
}

impl<'a> PackedCursor<'a> {
    #[inline]
    pub(crate) fn new(packed: Packed<'a>) -> Self {
        Self { packed, block: None }
    }

    /// Like [`BlockCursor::packed`], for as long as the index lives.
    #[inline]
    pub(crate) fn lent(&self) -> Packed<'a> {
        self.packed
    }
}

impl CurrentBlock {
    fn boxed() -> Box<Self> {
        Box::new(Self {
            backend: Backend::detect(),
            part: 0,
            positions: 0..0,
            len: 0,
            documents: [0; _],
            offsets: [0; _],
            unpacked: Vec::new(),
            regions: Vec::new(),
            region_offsets: [0; 2],
        })
    }

    /// Makes the block that starts at the first document from `target` on.
    #[inline(never)]
    fn load(&mut self, Packed { layout, list }: Packed<'_>, target: u32) {
        self.len = 0;
        while let Some(PackedPart { frame, layers }) = list.parts.get(self.part) {
            let (frame, lefts) = (layout.frames()[*frame], layers[0].lefts());
            if target < frame.end {
                let least = frame.start_of(target.max(frame.first));
                let start = gallop(lefts, self.positions.end, |&left| left < least);
                if start < lefts.len() {
                    // A caller that skips far wants one document. One that reads on gets more and more of them.
                    let reads_on = start - self.positions.end <= 2 * self.positions.len() + 8;
                    let stretch = if reads_on { 4 * self.positions.len().max(4) } else { 1 };
                    let stretch = if list.has_regions { 1 } else { stretch.min(LONGEST_STRETCH) };
                    return self.unpack(frame, lefts, start..lefts.len().min(start + stretch));
                }
            }
            (self.part, self.positions) = (self.part + 1, 0..0);
        }
    }

    /// Takes the documents that start in `stretch`.
    fn unpack(&mut self, frame: Frame, lefts: &[u32], stretch: Range<usize>) {
        let (mask, packed) = (frame.position_mask(), &lefts[stretch.clone()]);
        self.len = self.backend.document_starts(packed, mask, &mut self.offsets);
        for (document, &start) in self.documents.iter_mut().zip(&self.offsets[..self.len]) {
            *document = frame.document_at(packed[start as usize]);
        }
        let last = packed[packed.len() - 1] | mask;
        self.positions = stretch.start..gallop(lefts, stretch.end, |&left| left <= last);
        self.offsets[self.len] = self.positions.len() as u32;
    }
}

impl BlockCursor for PackedCursor<'_> {
    type Error = Infallible;

    #[inline]
    fn document_frequency(&self) -> u32 {
        self.packed.list.document_frequency
    }

    #[inline]
    fn seek_block(&mut self, target: u32) -> Result<&[u32], Infallible> {
        let block = self.block.get_or_insert_with(CurrentBlock::boxed);
        if block.documents[..block.len].last() < Some(&target) {
            block.load(self.packed, target);
        }
        Ok(&block.documents[..block.len])
    }

    #[inline]
    fn read(&mut self, postings: Range<usize>) -> Result<Block<'_>, Infallible> {
        let Some(block) = self.block.as_deref_mut().filter(|block| postings.end <= block.len) else {
            return Ok(Block { offsets: &[], occurrences: Occurrences::Positions(&[]) });
        };
        let PackedPart { frame, layers } = &self.packed.list.parts[block.part];
        let frame = self.packed.layout.frames()[*frame];
        let mask = frame.position_mask();
        if self.packed.list.has_regions {
            let start = frame.start_of(block.documents[0]);
            let own = layers.iter().flat_map(|layer| layer.within(Interval::of(start, start | mask)));
            block.regions.clear();
            block.regions.extend(own.map(|region| Interval::of(region.left() & mask, region.right() & mask)));
            block.region_offsets[1] = block.regions.len() as u32;
            return Ok(Block {
                offsets: &block.region_offsets,
                occurrences: Occurrences::Regions(&block.regions),
            });
        }
        let (offsets, packed) =
            (&block.offsets[postings.start..=postings.end], &layers[0].lefts()[block.positions.start..]);
        block.unpacked.clear();
        let own = &packed[offsets[0] as usize..offsets[postings.len()] as usize];
        block.unpacked.extend(own.iter().map(|left| left & mask));
        Ok(Block { offsets, occurrences: Occurrences::Positions(&block.unpacked) })
    }

    #[inline]
    fn summarize(
        &mut self,
        postings: Range<usize>,
        frequencies: &mut Vec<u32>,
        first_positions: &mut Vec<u32>,
    ) -> Result<(), Infallible> {
        if let Some(block) = self.block.as_deref().filter(|block| postings.end <= block.len) {
            let PackedPart { frame, layers } = &self.packed.list.parts[block.part];
            let (mask, packed) = (
                self.packed.layout.frames()[*frame].position_mask(),
                &layers[0].lefts()[block.positions.start..],
            );
            let (starts, ends) = (&block.offsets[postings.clone()], &block.offsets[postings.start + 1..]);
            frequencies.extend(starts.iter().zip(ends).map(|(from, to)| to - from));
            first_positions.extend(starts.iter().map(|&start| packed[start as usize] & mask));
        }
        Ok(())
    }

    #[inline]
    fn packed(&self) -> Option<Packed<'_>> {
        Some(self.packed)
    }
}
