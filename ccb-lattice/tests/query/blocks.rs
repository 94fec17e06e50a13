//! A user's own index behind `Source`, with blocks of any size and form.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::{ControlFlow, Range};

use ccb_lattice::Interval;
use ccb_lattice::search::{Block, BlockCursor, Occurrences, Source};

use crate::index::{Index, pairs};

#[derive(Clone, Default)]
pub(crate) struct List {
    pub(crate) documents: Vec<u32>,
    pub(crate) offsets: Vec<u32>,
    pub(crate) positions: Vec<u32>,
    pub(crate) regions: Vec<Interval<u32>>,
}

#[derive(Clone)]
pub(crate) struct Blocks {
    pub(crate) words: BTreeMap<String, List>,
    pub(crate) pairs: List,
    pub(crate) lengths: Vec<u32>,
    pub(crate) deleted: Vec<u32>,
    block: usize,
    has_deltas: bool,
}

impl Blocks {
    pub(crate) fn new(index: &Index, block: usize, has_deltas: bool) -> Self {
        let list = |postings: &Vec<(u32, Vec<u32>)>| {
            let mut list = List { offsets: vec![7], ..List::default() };
            for (document, positions) in postings {
                let earlier =
                    [0].iter().chain(positions).map(|&earlier| if has_deltas { earlier } else { 0 });
                list.documents.push(*document);
                list.positions
                    .extend(positions.iter().zip(earlier).map(|(position, earlier)| position - earlier));
                list.offsets.push(7 + list.positions.len() as u32);
            }
            list
        };
        let words = index.words.iter().filter(|(word, _)| *word != "@");
        let mut regions = List { offsets: vec![7], ..List::default() };
        // Spread words have no pairs.
        for (document, &length) in (0..).zip(&index.lengths).filter(|&(_, &length)| length < 1 << 12) {
            regions.documents.push(document);
            regions.regions.extend(pairs(length));
            regions.offsets.push(7 + regions.regions.len() as u32);
        }
        Self {
            words: words.map(|(word, postings)| (word.clone(), list(postings))).collect(),
            pairs: regions,
            lengths: index.lengths.clone(),
            deleted: index.deleted.clone(),
            block,
            has_deltas,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    index: &'a Blocks,
    list: &'a List,
    start: usize,
    /// What the engine promises never to go back from.
    target: u32,
    read: usize,
}

impl BlockCursor for Cursor<'_> {
    type Error = Infallible;

    fn document_frequency(&self) -> u32 {
        self.list.documents.len() as u32
    }

    fn seek_block(&mut self, target: u32) -> Result<&[u32], Infallible> {
        assert!(std::mem::replace(&mut self.target, target) <= target, "a target went back");
        loop {
            let rest = &self.list.documents[self.start..];
            let block = &rest[..rest.len().min(self.index.block)];
            if block.iter().any(|&document| document >= target) || block.is_empty() {
                return Ok(block);
            }
            self.start += block.len();
        }
    }

    fn read(&mut self, postings: Range<usize>) -> Result<Block<'_>, Infallible> {
        let (from, to) = (self.start + postings.start, self.start + postings.end);
        assert!(std::mem::replace(&mut self.read, to) <= from && from < to, "a document was read again");
        let offsets = &self.list.offsets[from..=to];
        let own = offsets[0] as usize - 7..offsets[to - from] as usize - 7;
        let occurrences = match self.list.positions.get(own.clone()) {
            _ if !self.list.regions.is_empty() => Occurrences::Regions(&self.list.regions[own]),
            positions if self.index.has_deltas => Occurrences::Deltas(positions.unwrap_or_default()),
            positions => Occurrences::Positions(positions.unwrap_or_default()),
        };
        Ok(Block { offsets, occurrences })
    }
}

impl Source for Blocks {
    type Cursor<'a> = Cursor<'a>;
    type Error = Infallible;

    fn document_count(&self) -> u32 {
        self.lengths.len() as u32
    }

    fn document_length(&self, document: u32) -> Result<u32, Infallible> {
        Ok(self.lengths[document as usize])
    }

    fn word_cursor(&self, word: &str) -> Result<Option<Cursor<'_>>, Infallible> {
        Ok(self.words.get(word).map(|list| Cursor { index: self, list, start: 0, target: 0, read: 0 }))
    }

    fn scan_words(
        &self,
        start: &str,
        mut visit: impl FnMut(&str) -> ControlFlow<()>,
    ) -> Result<(), Infallible> {
        let _ = self.words.range(start.to_owned()..).try_for_each(|(word, _)| visit(word));
        Ok(())
    }

    fn region_cursor(&self, name: &str) -> Result<Option<Cursor<'_>>, Infallible> {
        Ok((name == "pair").then_some(Cursor {
            index: self,
            list: &self.pairs,
            start: 0,
            target: 0,
            read: 0,
        }))
    }

    fn is_live(&self, document: u32) -> bool {
        !self.deleted.contains(&document)
    }
}
