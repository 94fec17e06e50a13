//! Tantivy's postings and positions, decoded from their bytes.
//!
//! Its public cursors decode every block that they pass or sum a block's frequencies for each document, and they may
//! panic or loop on a damaged file. This reader skips by the skip entries, and checks every length. A test holds it to
//! the public cursor, which also stands in for it if Tantivy's format is not the one that is described here.
//!
//! | A term's postings | |
//! |---|---|
//! | If it has 128 documents or more | The length of the skip entries as a VInt, and then a [`SkipEntry`] for each full block |
//! | Each full block | 128 gaps between documents and 128 frequencies, each bit-packed |
//! | The rest | The gaps as VInts, and then the frequencies |
//!
//! Its positions are one stream of deltas: the number of full blocks as a VInt, the bit width of each, those blocks
//! of 128 bit-packed, and the rest as VInts.

use std::ops::Range;

use bitpacking::{BitPacker, BitPacker4x};
use tantivy::directory::OwnedBytes;

/// The version of the index format that this file describes. Tantivy reads the older ones in the same way.
pub(super) const FORMAT_VERSION: u32 = 7;

const BLOCK: usize = BitPacker4x::BLOCK_LEN;

/// Up to this many deltas are taken out of a block one by one, which is faster than decoding all of it.
const FEW: usize = 4;
const NEAR: usize = BLOCK / 8;

/// The bytes of a term are not as Tantivy writes them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Damaged;

#[inline]
fn packed_bytes(width: usize) -> usize {
    width * BLOCK / 8
}

/// A block of this bit `width` at the start of `bytes`, which is safe to give to the unpacker.
#[inline]
fn packed_block(bytes: &[u8], start: usize, width: u8) -> Result<&[u8], Damaged> {
    bytes.get(start..start + packed_bytes(width.into())).filter(|_| width <= 32).ok_or(Damaged)
}

/// Takes a number of seven bits to a byte, the lowest first. The last byte has its top bit set.
#[inline]
fn take_vint(bytes: &mut &[u8]) -> Result<u32, Damaged> {
    let mut value = 0;
    for shift in [0, 7, 14, 21, 28] {
        let byte = *bytes.split_off_first().ok_or(Damaged)?;
        value |= u32::from(byte & 0x7f) << shift;
        if byte >= 0x80 {
            return Ok(value);
        }
    }
    Err(Damaged)
}

/// Fills `sums` with the running sums of VInts, from `sum` on.
#[inline]
fn take_sums(bytes: &mut &[u8], mut sum: u32, sums: &mut [u32]) -> Result<(), Damaged> {
    for out in sums {
        sum = sum.wrapping_add(take_vint(bytes)?);
        *out = sum;
    }
    Ok(())
}

/// What tells how to pass a full block without decoding it. Its last two bytes bound BM25, and are not used here.
#[derive(Clone, Copy)]
struct SkipEntry<'a>(&'a [u8; 12]);

impl SkipEntry<'_> {
    #[inline]
    fn last_document(self) -> u32 {
        u32::from_le_bytes([self.0[0], self.0[1], self.0[2], self.0[3]])
    }

    #[inline]
    fn gap_width(self) -> u8 {
        self.0[4] & 0x1f
    }

    /// Whether each gap and each frequency is stored less one. Older indexes store them as they are.
    #[inline]
    fn is_less_one(self) -> bool {
        self.0[4] & 0x40 != 0
    }

    #[inline]
    fn frequency_width(self) -> u8 {
        self.0[5]
    }

    #[inline]
    fn positions(self) -> u32 {
        u32::from_le_bytes([self.0[6], self.0[7], self.0[8], self.0[9]])
    }

    #[inline]
    fn block_bytes(self) -> usize {
        packed_bytes(usize::from(self.gap_width()) + usize::from(self.frequency_width()))
    }

    /// Unpacks the running sums of a block's gaps or frequencies, from `first` on.
    #[inline]
    fn unpack_sums(self, first: Option<u32>, block: &[u8], width: u8, sums: &mut [u32]) {
        if self.is_less_one() {
            BitPacker4x::new().decompress_strictly_sorted(first, block, sums, width);
        } else {
            BitPacker4x::new().decompress_sorted(first.unwrap_or(0), block, sums, width);
        }
    }
}

/// Reads the documents and frequencies of one term, a block at a time.
pub(super) struct PostingsReader {
    bytes: OwnedBytes,
    /// Where the skip entries lie that are not passed. The first is that of the current block.
    skips: Range<usize>,
    /// The documents after the full blocks, unless they are decoded.
    rest: usize,
    /// Where the current block starts in `bytes`, or once the rest is decoded, where its frequencies do.
    block_start: usize,
    /// The last document of the blocks that are passed, and their positions.
    last_passed: u32,
    positions_passed: u64,
    len: usize,
    documents: [u32; BLOCK],
    /// The positions of the block before each of its documents, and then all of them.
    offsets: [u32; BLOCK + 1],
    has_offsets: bool,
}

impl PostingsReader {
    #[inline]
    pub(super) fn new(bytes: OwnedBytes, document_frequency: u32) -> Result<Self, Damaged> {
        let (blocks, mut after) = (document_frequency as usize / BLOCK, bytes.as_slice());
        let skip_bytes = blocks * size_of::<[u8; 12]>();
        if (blocks > 0 && take_vint(&mut after)? as usize != skip_bytes) || after.len() < skip_bytes {
            return Err(Damaged);
        }
        let start = bytes.len() - after.len();
        Ok(Self {
            skips: start..start + skip_bytes,
            rest: document_frequency as usize % BLOCK,
            block_start: start + skip_bytes,
            last_passed: 0,
            positions_passed: 0,
            len: 0,
            documents: [0; _],
            offsets: [0; _],
            has_offsets: false,
            bytes,
        })
    }

    /// The documents of the block that has the first one from `target` on.
    #[inline(always)]
    pub(super) fn seek(&mut self, target: u32) -> Result<&[u32], Damaged> {
        if self.documents[..self.len].last() < Some(&target) {
            self.load(target)?;
        }
        Ok(&self.documents[..self.len])
    }

    #[inline(never)]
    fn load(&mut self, target: u32) -> Result<(), Damaged> {
        (self.len, self.has_offsets) = (0, false);
        let bytes = self.bytes.as_slice();
        let (mut start, mut positions, mut last) =
            (self.block_start, self.positions_passed, self.last_passed);
        let mut entries = bytes[self.skips.clone()].as_chunks().0;
        while let [entry, later @ ..] = entries
            && SkipEntry(entry).last_document() < target
        {
            let entry = SkipEntry(entry);
            start += entry.block_bytes();
            positions += u64::from(entry.positions());
            (last, entries) = (entry.last_document(), later);
        }
        (self.block_start, self.positions_passed, self.last_passed) = (start, positions, last);
        self.skips.start = self.skips.end - size_of_val(entries);
        if let Some(entry) = entries.first().map(SkipEntry) {
            let block = packed_block(bytes, start, entry.gap_width())?;
            entry.unpack_sums(
                Some(last).filter(|&last| last > 0),
                block,
                entry.gap_width(),
                &mut self.documents,
            );
            if self.documents[BLOCK - 1] != entry.last_document() {
                return Err(Damaged);
            }
            self.len = BLOCK;
        } else if self.rest > 0 {
            let (mut after, len) = (bytes.get(start..).ok_or(Damaged)?, std::mem::take(&mut self.rest));
            take_sums(&mut after, last, &mut self.documents[..len])?;
            self.block_start = bytes.len() - after.len();
            self.len = if self.documents[len - 1] < target { 0 } else { len };
        }
        Ok(())
    }

    /// The offsets of some `postings` of the current block, and where the block's positions start among the term's.
    #[inline(always)]
    pub(super) fn offsets(&mut self, postings: Range<usize>) -> Result<(&[u32], u64), Damaged> {
        if !self.has_offsets {
            self.load_offsets()?;
        }
        Ok((
            self.offsets[..=self.len].get(postings.start..=postings.end).ok_or(Damaged)?,
            self.positions_passed,
        ))
    }

    #[inline(never)]
    fn load_offsets(&mut self) -> Result<(), Damaged> {
        let bytes = self.bytes.as_slice();
        if let Some(entry) = bytes[self.skips.clone()].first_chunk().map(SkipEntry) {
            let start = self.block_start + packed_bytes(entry.gap_width().into());
            let block = packed_block(bytes, start, entry.frequency_width())?;
            entry.unpack_sums(Some(0), block, entry.frequency_width(), &mut self.offsets[1..]);
            if self.offsets[BLOCK] != entry.positions() {
                return Err(Damaged);
            }
        } else {
            take_sums(
                &mut bytes.get(self.block_start..).ok_or(Damaged)?,
                0,
                &mut self.offsets[1..=self.len],
            )?;
        }
        self.has_offsets = true;
        Ok(())
    }
}

/// Reads the deltas of one term's positions, from earlier to later ones.
pub(super) struct PositionsReader {
    bytes: OwnedBytes,
    /// Where the bit widths of the full blocks lie.
    widths: Range<usize>,
    /// The block that was read last, or else the first, and where it starts in `bytes`.
    block: usize,
    block_start: usize,
    /// Which of the term's deltas are in `deltas`. They start with a block.
    decoded: Range<usize>,
    deltas: Vec<u32>,
    /// Those that were last taken out of a block without decoding it.
    picked: [u32; FEW],
    /// The end of the last deltas that were asked for and were not decoded yet.
    last_read: usize,
}

impl PositionsReader {
    pub(super) fn new(bytes: OwnedBytes) -> Result<Self, Damaged> {
        let mut after = bytes.as_slice();
        let blocks = take_vint(&mut after)? as usize;
        let start = bytes.len() - after.len();
        if after.len() < blocks {
            return Err(Damaged);
        }
        let widths = start..start + blocks;
        Ok(Self {
            block: 0,
            block_start: widths.end,
            widths,
            decoded: 0..0,
            deltas: Vec::new(),
            picked: [0; _],
            last_read: 0,
            bytes,
        })
    }

    /// The deltas at these indices.
    #[inline(always)]
    pub(super) fn read(&mut self, wanted: Range<u64>) -> Result<&[u32], Damaged> {
        let [start, end] =
            [wanted.start, wanted.end].map(|index| usize::try_from(index).unwrap_or(usize::MAX));
        if start < self.decoded.start || start >= end {
            return Err(Damaged);
        }
        if end > self.decoded.end {
            // Where one pick follows close on another, more will, and decoding the block pays.
            let is_far = start >= std::mem::replace(&mut self.last_read, end) + NEAR;
            if is_far
                && end - start <= FEW
                && start / BLOCK == (end - 1) / BLOCK
                && start / BLOCK < self.widths.len()
            {
                return self.pick(start..end);
            }
            self.decode(start / BLOCK..end.div_ceil(BLOCK))?;
        }
        self.deltas[..self.decoded.len()]
            .get(start - self.decoded.start..end - self.decoded.start)
            .ok_or(Damaged)
    }

    /// Moves on to `block`, which may be the one after the full ones.
    #[inline]
    fn skip_to(&mut self, block: usize) -> Result<(), Damaged> {
        let passed = self.bytes[self.widths.clone()].get(self.block..block).ok_or(Damaged)?;
        self.block_start += packed_bytes(passed.iter().map(|&width| usize::from(width)).sum());
        self.block = block;
        Ok(())
    }

    /// A few deltas of one full block.
    ///
    /// A block is four streams of 32-bit words, interleaved. Value `i` is in stream `i % 4`, after `i / 4` others.
    #[inline]
    fn pick(&mut self, wanted: Range<usize>) -> Result<&[u32], Damaged> {
        self.skip_to(wanted.start / BLOCK)?;
        let width = self.bytes[self.widths.start + self.block];
        let words = packed_block(&self.bytes, self.block_start, width)?.as_chunks().0;
        let word = |index: usize| words.get(index).map_or(0, |&word| u64::from(u32::from_le_bytes(word)));
        // All are worked out however many are wanted, since that branch is hard to predict.
        for (index, delta) in (wanted.start % BLOCK..).zip(&mut self.picked) {
            let bit = index / 4 * usize::from(width);
            let low = bit / 32 * 4 + index % 4;
            *delta = ((word(low) | word(low + 4) << 32) >> (bit % 32) & ((1 << width) - 1)) as u32;
        }
        Ok(&self.picked[..wanted.len()])
    }

    #[inline(never)]
    fn decode(&mut self, blocks: Range<usize>) -> Result<(), Damaged> {
        if blocks.end > self.widths.len() + 1 {
            return Err(Damaged);
        }
        self.skip_to(blocks.start)?;
        let (bytes, mut start) = (self.bytes.as_slice(), self.block_start);
        let widths = &bytes[self.widths.clone()];
        if self.deltas.len() < blocks.len() * BLOCK {
            self.deltas.resize(blocks.len() * BLOCK, 0);
        }
        self.decoded = blocks.start * BLOCK..blocks.start * BLOCK;
        for (block, deltas) in blocks.zip(self.deltas.chunks_exact_mut(BLOCK)) {
            (self.block, self.block_start) = (block, start);
            if let Some(&width) = widths.get(block) {
                start += BitPacker4x::new().decompress(packed_block(bytes, start, width)?, deltas, width);
                self.decoded.end += BLOCK;
            } else {
                let (mut rest, mut deltas) = (bytes.get(start..).ok_or(Damaged)?, deltas.iter_mut());
                while !rest.is_empty() {
                    *deltas.next().ok_or(Damaged)? = take_vint(&mut rest)?;
                    self.decoded.end += 1;
                }
            }
        }
        Ok(())
    }
}
