//! An index as a user would write one: for each word, three flat arrays.

use std::convert::Infallible;
use std::ops::{ControlFlow, Range};

use ccb_lattice::search::{Block, BlockCursor, Occurrences, Postings, Source};
use hashbrown::HashMap;

#[derive(Default)]
pub(crate) struct OwnIndex {
    lists: HashMap<String, List>,
    sorted: Vec<String>,
    lengths: Vec<u32>,
}

/// The positions in `documents[i]` are `positions[offsets[i]..offsets[i + 1]]`.
#[derive(Default)]
struct List {
    documents: Vec<u32>,
    offsets: Vec<u32>,
    positions: Vec<u32>,
}

impl OwnIndex {
    pub(crate) fn new(corpus: &str) -> Self {
        let mut index = Self::default();
        for (document, line) in (0..).zip(corpus.lines()) {
            index.lengths.push(line.split_ascii_whitespace().count() as u32);
            for (position, word) in (0..).zip(line.split_ascii_whitespace()) {
                let list = index.lists.entry_ref(word).or_default();
                if list.documents.last() != Some(&document) {
                    list.documents.push(document);
                    list.offsets.push(list.positions.len() as u32);
                }
                list.positions.push(position);
            }
        }
        index.lists.values_mut().for_each(|list| list.offsets.push(list.positions.len() as u32));
        index.sorted = index.lists.keys().cloned().collect();
        index.sorted.sort_unstable();
        index
    }

    fn words_from(&self, start: &str) -> &[String] {
        &self.sorted[self.sorted.partition_point(|word| word.as_str() < start)..]
    }
}

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    list: &'a List,
    /// The index of the current document.
    at: usize,
}

impl Cursor<'_> {
    /// Moves to the first document from `target` on, by galloping as the benchmark's Lucene does.
    #[inline]
    fn gallop(&mut self, target: u32) {
        let (documents, mut stride) = (&self.list.documents, 1);
        while documents.get(self.at + stride - 1).is_some_and(|&document| document < target) {
            self.at += stride;
            stride *= 2;
        }
        let stretch = &documents[self.at..documents.len().min(self.at + stride - 1)];
        self.at += stretch.partition_point(|&document| document < target);
    }

    #[inline]
    fn block(&self, postings: Range<usize>) -> (&[u32], &[u32]) {
        let offsets = &self.list.offsets[self.at + postings.start..=self.at + postings.end];
        (offsets, &self.list.positions[offsets[0] as usize..offsets[postings.len()] as usize])
    }
}

impl BlockCursor for Cursor<'_> {
    type Error = Infallible;

    fn document_frequency(&self) -> u32 {
        self.list.documents.len() as u32
    }

    #[inline]
    fn seek_block(&mut self, target: u32) -> Result<&[u32], Infallible> {
        // The rest of the list is one block.
        self.gallop(target);
        Ok(&self.list.documents[self.at..])
    }

    #[inline]
    fn read(&mut self, postings: Range<usize>) -> Result<Block<'_>, Infallible> {
        let (offsets, positions) = self.block(postings);
        Ok(Block { offsets, occurrences: Occurrences::Positions(positions) })
    }
}

impl Source for OwnIndex {
    type Cursor<'a> = Cursor<'a>;
    type Error = Infallible;

    fn document_count(&self) -> u32 {
        self.lengths.len() as u32
    }

    fn document_length(&self, document: u32) -> Result<u32, Infallible> {
        Ok(self.lengths[document as usize])
    }

    fn word_cursor(&self, word: &str) -> Result<Option<Cursor<'_>>, Infallible> {
        Ok(self.lists.get(word).map(|list| Cursor { list, at: 0 }))
    }

    fn scan_words(
        &self,
        start: &str,
        mut visit: impl FnMut(&str) -> ControlFlow<()>,
    ) -> Result<(), Infallible> {
        let _ = self.words_from(start).iter().try_for_each(|word| visit(word));
        Ok(())
    }
}

/// The same arrays, a document at a time.
impl Postings for OwnIndex {
    type List<'a> = Cursor<'a>;
    type Error = Infallible;

    fn documents(&self) -> u32 {
        self.document_count()
    }

    fn length(&self, document: u32) -> Result<u32, Infallible> {
        self.document_length(document)
    }

    fn word_from(&self, start: &str) -> Result<Option<String>, Infallible> {
        Ok(self.words_from(start).first().cloned())
    }

    fn open(&self, word: &str) -> Result<Option<Cursor<'_>>, Infallible> {
        self.word_cursor(word)
    }

    fn frequency(&self, cursor: &Cursor<'_>) -> u32 {
        cursor.document_frequency()
    }

    #[inline]
    fn seek(&self, cursor: &mut Cursor<'_>, document: u32) -> Result<Option<u32>, Infallible> {
        cursor.gallop(document);
        Ok(cursor.list.documents.get(cursor.at).copied())
    }

    #[inline]
    fn positions(&self, cursor: &mut Cursor<'_>, out: &mut Vec<u32>) -> Result<(), Infallible> {
        out.extend_from_slice(cursor.block(0..1).1);
        Ok(())
    }
}
