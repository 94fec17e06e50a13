//! Reading an index in memory.

use std::convert::Infallible;
use std::ops::{Bound, Range};

use super::{BlockEntry, Entry, MemoryIndex};
use crate::algebra::dense::{Dense, gallop};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Batch;
use crate::retrieval::search::{Posting, Postings};

/// A cursor over the documents of a [`MemoryIndex`] that hold a word or a region.
#[derive(Clone, Debug)]
pub struct MemoryList<'a> {
    documents: u32,
    /// Those that are not passed.
    parts: &'a [BlockEntry],
    /// The first interval of the present document, in the first layer of the first part.
    index: usize,
}

impl<'a> MemoryList<'a> {
    #[inline]
    fn new(entry: &'a Entry) -> Self {
        Self { documents: entry.documents, parts: &entry.parts, index: 0 }
    }
}

impl MemoryIndex {
    /// The batch that `list` is in, and the positions of its present document there.
    fn place(&self, list: &MemoryList<'_>) -> Option<(Batch<'_>, Interval<u32>)> {
        let part = list.parts.first()?;
        let batch = self.stored_batch(part.block)?;
        let slot = batch.slot_of(*part.layers[0].lefts().get(list.index)?);
        let span = batch.span(slot..slot + 1);
        Some((batch, span))
    }
}

impl Postings for MemoryIndex {
    type List<'a> = MemoryList<'a>;
    type Error = Infallible;

    fn documents(&self) -> u32 {
        self.lengths.len() as u32
    }

    /// A document that the index does not have is empty.
    #[inline]
    fn length(&self, document: u32) -> Result<u32, Infallible> {
        Ok(self.lengths.get(document as usize).copied().unwrap_or(0))
    }

    fn word_from(&self, start: &str) -> Result<Option<String>, Infallible> {
        let mut rest = self.sorted.range::<str, _>((Bound::Included(start), Bound::Unbounded));
        Ok(rest.next().map(|word| word.to_string()))
    }

    #[inline]
    fn open(&self, word: &str) -> Result<Option<MemoryList<'_>>, Infallible> {
        Ok(self.words.get(word).map(|&entry| MemoryList::new(&self.entries[entry])))
    }

    fn frequency(&self, list: &MemoryList<'_>) -> u32 {
        list.documents
    }

    #[inline]
    fn seek(&self, list: &mut MemoryList<'_>, document: u32) -> Result<Option<u32>, Infallible> {
        while let [part, rest @ ..] = list.parts {
            let (block, lefts) = (&self.blocks[part.block], part.layers[0].lefts());
            let (batch, slot) = (block.batch(&[]), document.saturating_sub(block.first));
            if slot < block.documents {
                list.index = gallop(lefts, list.index, |&left| left < batch.start(slot));
                if let Some(&left) = lefts.get(list.index) {
                    return Ok(Some(block.first + batch.slot_of(left)));
                }
            }
            (list.parts, list.index) = (rest, 0);
        }
        Ok(None)
    }

    #[inline]
    fn positions(&self, list: &mut MemoryList<'_>, out: &mut Vec<u32>) -> Result<(), Infallible> {
        if let Some((batch, span)) = self.place(list) {
            let own = list.parts[0].layers[0].lefts()[list.index..]
                .iter()
                .take_while(|&&left| left <= span.right());
            out.extend(own.map(|left| left & batch.word_mask()));
        }
        Ok(())
    }

    fn open_region(&self, name: &str) -> Result<Option<MemoryList<'_>>, Infallible> {
        Ok(self.regions.get(name).map(|&entry| MemoryList::new(&self.entries[entry])))
    }

    fn regions(&self, list: &mut MemoryList<'_>, out: &mut Vec<Interval<u32>>) -> Result<(), Infallible> {
        if let Some((batch, span)) = self.place(list) {
            let own = list.parts[0].layers.iter().flat_map(|layer| layer.within(span));
            out.extend(own.map(|region| {
                Interval::of(region.left() & batch.word_mask(), region.right() & batch.word_mask())
            }));
        }
        Ok(())
    }

    fn words(&self) -> Result<u64, Infallible> {
        Ok(self.blocks.iter().map(|block| block.words).sum())
    }

    #[inline]
    fn summarize(
        &self,
        list: &mut MemoryList<'_>,
        mut documents: Range<u32>,
        out: &mut Vec<Posting>,
    ) -> Result<(), Infallible> {
        while !documents.is_empty()
            && self.seek(list, documents.start)?.is_some_and(|next| next < documents.end)
        {
            let (block, lefts) = (&self.blocks[list.parts[0].block], list.parts[0].layers[0].lefts());
            let (batch, slots) = (block.batch(&[]), block.documents.min(documents.end - block.first));
            let last = batch.span(0..slots).right();
            let own = &lefts[list.index..gallop(lefts, list.index, |&left| left <= last)];
            push_postings(own, batch.word_mask(), out, |left, frequency| Posting {
                document: block.first + batch.slot_of(left),
                frequency,
                first: left & batch.word_mask(),
            });
            (list.index, documents.start) = (list.index + own.len(), block.first + slots);
        }
        Ok(())
    }

    #[inline]
    fn stored_batch(&self, index: usize) -> Option<Batch<'_>> {
        self.blocks.get(index).map(|block| block.batch(&self.lengths[block.first as usize..]))
    }

    #[inline]
    fn stored_layers<'a>(&'a self, list: &MemoryList<'a>, index: usize) -> &'a [Dense<u32>] {
        let found = list.parts.binary_search_by_key(&index, |part| part.block);
        found.map_or(&[], |at| &list.parts[at].layers)
    }
}

/// Appends a `posting` for each document in `positions`, of which there is one at least, given its first position
/// and how many it has. No branch asks where a document ends.
#[inline]
fn push_postings(
    positions: &[u32],
    word_mask: u32,
    out: &mut Vec<Posting>,
    posting: impl Fn(u32, u32) -> Posting,
) {
    const CHUNK: usize = 128;
    let (mut starts, mut open) = ([0u8; CHUNK], 0);
    for (base, (lefts, nexts)) in
        (1..).step_by(CHUNK).zip(positions.chunks(CHUNK).zip(positions[1..].chunks(CHUNK)))
    {
        let mut len = 0;
        for (offset, (left, next)) in lefts.iter().zip(nexts).enumerate() {
            starts[len % CHUNK] = offset as u8;
            len += usize::from(left ^ next > word_mask);
        }
        out.extend(starts[..len].iter().map(|&offset| {
            let start = std::mem::replace(&mut open, base + usize::from(offset));
            posting(positions[start], (open - start) as u32)
        }));
    }
    out.push(posting(positions[open], (positions.len() - open) as u32));
}
