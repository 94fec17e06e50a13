//! The postings of one word, a block at a time.

use std::ops::Range;

use super::Packed;
use crate::algebra::interval::Interval;

/// A cursor over the postings of one word or one kind of region, which it hands over in blocks.
///
/// A block is any number of postings that follow each other: one, 128, or the whole list if that is decoded. The engine asks first
/// for the documents alone, and then for the positions in those that it still needs. [`Source`](super::Source) has an
/// example.
///
/// A search may pass over a list more than once. It does so with clones of a cursor that has not moved, so let a
/// cursor allocate its buffers only when it first moves.
pub trait BlockCursor: Clone {
    /// Why the index could not be read.
    type Error;

    /// Whether each block is one document, because the index can give no more. The engine then intersects lists by
    /// seeking in turns, where it would otherwise read the rarest through.
    const IS_BY_DOCUMENT: bool = false;

    /// How many documents the list has in all, deleted ones included.
    fn document_frequency(&self) -> u32;

    /// Moves to the block that has the list's first document from `target` on, and returns that block's documents in
    /// increasing order. They may start before `target`. After the last block they are empty.
    ///
    /// Targets never decrease.
    ///
    /// # Errors
    /// If the index cannot be read, as for all the methods.
    fn seek_block(&mut self, target: u32) -> Result<&[u32], Self::Error>;

    /// The occurrences in some of the documents that [`seek_block`](Self::seek_block) last returned. `postings` are
    /// their indices there, one at least. No document is asked for twice, or after a later one.
    fn read(&mut self, postings: Range<usize>) -> Result<Block<'_>, Self::Error>;

    /// In place of [`read`](Self::read), appends for each of those documents how many occurrences it has, and a
    /// position that none of them is before.
    ///
    /// Ranking passes over most documents by these alone. The default reads the occurrences. Override it if that is
    /// slow: 0 will do for the position, though more documents are then scored in full.
    #[inline]
    fn summarize(
        &mut self,
        postings: Range<usize>,
        frequencies: &mut Vec<u32>,
        first_positions: &mut Vec<u32>,
    ) -> Result<(), Self::Error> {
        let Block { offsets, occurrences } = self.read(postings)?;
        let (Some(&base), starts, ends) = (offsets.first(), offsets, offsets.get(1..).unwrap_or_default())
        else {
            return Ok(());
        };
        frequencies.extend(starts.iter().zip(ends).map(|(from, to)| to.wrapping_sub(*from)));
        let values = match occurrences {
            Occurrences::Positions(positions) => positions,
            // Only a huge delta can be a step backward, after which the first position is not the least.
            Occurrences::Deltas(deltas) if deltas.iter().fold(0, |bits, delta| bits | delta) >> 31 == 0 => {
                deltas
            }
            _ => &[],
        };
        let first = |start: &u32| values.get(start.wrapping_sub(base) as usize).copied().unwrap_or(0);
        first_positions.extend(starts[..ends.len()].iter().map(first));
        Ok(())
    }

    /// The whole list, if it is kept as the kernels take it. Matching then decodes and copies nothing.
    ///
    /// The cursors of [`MemoryIndex`](crate::memory::MemoryIndex) and [`Cached`](super::Cached) have it. A cursor
    /// around one of those forwards it.
    #[inline]
    fn packed(&self) -> Option<Packed<'_>> {
        None
    }
}

/// The occurrences of a word in some documents that follow each other in its list.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    /// One more than there are documents. A document's occurrences reach from its offset to the next. The first offset
    /// may be any number, and stands for the start of `occurrences`.
    pub offsets: &'a [u32],
    /// Those of all the documents, one after another.
    pub occurrences: Occurrences<'a>,
}

/// The occurrences of a [`Block`], in the form in which the index has them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Occurrences<'a> {
    /// Each document's positions in increasing order. One that repeats counts again in the term's frequency.
    Positions(&'a [u32]),
    /// For each document its first position, and then the distance of each from the one before. Sums wrap around, as
    /// they do in an index whose tokenizer went backward.
    Deltas(&'a [u32]),
    /// Each document's regions, in any order. They may nest.
    Regions(&'a [Interval<u32>]),
    /// In each document the one region is the empty interval, which lies in every other. The offsets are ignored.
    Top,
}
