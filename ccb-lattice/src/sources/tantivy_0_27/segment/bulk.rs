//! Decoding the positions of a run of documents at once.
//!
//! Tantivy's own cursor sums a block's frequencies anew for each document. This one sums them once, but must pass
//! every block, since where a block's positions start is not public.

use tantivy::DocId;
use tantivy::positions::PositionReader;
use tantivy::postings::BlockSegmentPostings;

use crate::algebra::dense::gallop;
use crate::retrieval::search::gather::{Occurrences, Reading};

/// The documents in a block of postings, and the values in a block of positions.
pub(super) const BLOCK: usize = 128;

/// So many positions of each document are written without asking how many it has.
const BLIND: usize = 4;

/// The most values that are decoded at once, unless one document has more.
const STRETCH: usize = 1 << 12;

/// The widest block of documents in which they are looked up by a table.
const TABLE: usize = 1 << 12;

/// Fewer documents than this do not pay for filling the table.
const FEW: usize = 12;

pub(super) struct Bulk {
    blocks: BlockSegmentPostings,
    positions: PositionReader,
    /// The positions in the blocks that are passed.
    offset: u64,
    /// By the low bits of a document, its index in the block. Old entries stay, so each must be checked.
    table: [u8; TABLE],
    /// The positions of the block before each of its documents.
    starts: [usize; BLOCK + 1],
    holders: [Holder; BLOCK + 1],
    deltas: Vec<u32>,
}

/// A document that is wanted and has the term.
#[derive(Clone, Copy, Default)]
struct Holder {
    /// Among those that are wanted.
    wanted: u32,
    /// In the block.
    held: u8,
}

impl Bulk {
    pub(super) fn new(blocks: BlockSegmentPostings, positions: PositionReader) -> Self {
        let (table, starts, holders) = ([0; TABLE], [0; BLOCK + 1], [Holder::default(); BLOCK + 1]);
        Self { blocks, positions, offset: 0, table, starts, holders, deltas: Vec::new() }
    }

    /// As [`Lists::read`](crate::search::gather::Lists::read).
    pub(super) fn read(&mut self, reading: Reading<'_>, out: &mut Occurrences) -> usize {
        let (documents, mut index) = (reading.documents, 0);
        while let (Some(&target), Some(&last)) = (documents.get(index), self.blocks.docs().last()) {
            if last < target {
                self.offset += self.blocks.freqs().iter().map(|&frequency| u64::from(frequency)).sum::<u64>();
                self.blocks.advance();
                continue;
            }
            let end = gallop(documents, index, |&document| document <= last);
            let count = self.pair_up(&documents[..end], index);
            let mut done = 0;
            while done < count {
                done = self.decode(done, count, &reading, &mut out.positions);
                if out.len() >= reading.enough {
                    return self.holders[done - 1].wanted as usize + 1;
                }
            }
            index = end;
        }
        documents.len()
    }

    /// Finds the holders among the `documents` from `first` on, which end in the block. Returns how many they are.
    fn pair_up(&mut self, documents: &[DocId], first: usize) -> usize {
        let (held, mut count, mut start) = (self.blocks.docs(), 0, 0);
        for (next, &frequency) in self.starts[1..].iter_mut().zip(self.blocks.freqs()) {
            start += frequency as usize;
            *next = start;
        }
        let first = gallop(documents, first, |&document| document < held[0]);
        let wanted = (first as u32..).zip(&documents[first..]);
        let mut offer = |wanted: u32, document: DocId, index: usize| {
            self.holders[count] = Holder { wanted, held: index as u8 };
            count += usize::from(held.get(index) == Some(&document));
        };
        if documents.len() - first >= FEW && ((held[held.len() - 1] - held[0]) as usize) < TABLE {
            (0..).zip(held).for_each(|(index, &document)| self.table[document as usize % TABLE] = index);
            wanted.for_each(|(at, &document)| {
                offer(at, document, self.table[document as usize % TABLE].into())
            });
        } else if documents[first..] == *held {
            wanted.enumerate().for_each(|(index, (at, &document))| offer(at, document, index));
        } else {
            wanted.for_each(|(at, &document)| {
                offer(at, document, held.partition_point(|&other| other < document))
            });
        }
        count
    }

    /// Decodes the holders from `first` on that stand close together, and returns where they end.
    fn decode(&mut self, first: usize, count: usize, reading: &Reading<'_>, out: &mut Vec<u64>) -> usize {
        let range = |holder: &Holder| {
            self.starts[usize::from(holder.held)]..self.starts[usize::from(holder.held) + 1]
        };
        let (mut stretch, mut end) = (range(&self.holders[first]), first + 1);
        let mut size = stretch.len();
        while let Some(next) = self.holders[..count].get(end).map(range)
            && next.start - stretch.end < BLOCK
            && next.end - stretch.start <= STRETCH
        {
            (stretch.end, size, end) = (next.end, size + next.len(), end + 1);
        }
        if self.deltas.len() < stretch.len() + BLIND {
            self.deltas.resize(stretch.len() + BLIND, 0);
        }
        self.positions.read(self.offset + stretch.start as u64, &mut self.deltas[..stretch.len()]);

        let mut at = out.len();
        out.resize(at + size + BLIND, 0);
        for holder in &self.holders[first..end] {
            let (own, slot) = (range(holder), reading.slot(holder.wanted as usize));
            let (deltas, keys, mut position) =
                (&self.deltas[own.start - stretch.start..], &mut out[at..], 0u32);
            let mut write = |(key, delta): (&mut u64, &u32)| {
                position = position.wrapping_add(*delta);
                *key = Occurrences::key(slot, position);
            };
            keys[..BLIND].iter_mut().zip(&deltas[..BLIND]).for_each(&mut write);
            if own.len() > BLIND {
                keys[BLIND..own.len()].iter_mut().zip(&deltas[BLIND..]).for_each(write);
            }
            at += own.len();
        }
        out.truncate(at);
        end
    }
}
