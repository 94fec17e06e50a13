//! Reading an index in memory.

use std::convert::Infallible;
use std::ops::{Bound, ControlFlow};

use super::{Dictionary, MemoryIndex};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Limits;
use crate::retrieval::plan::{Plan, Term, TermId};
use crate::retrieval::query::{Analyzer, SimpleAnalyzer};
use crate::retrieval::source::{
    BlockCursor, Occurrences, Packed, PackedCursor, Postings, SearchError, Source,
};

impl MemoryIndex {
    #[inline]
    fn cursor(&self, list: Option<&usize>) -> Option<PackedCursor<'_>> {
        list.map(|&list| PackedCursor::new(Packed { layout: &self.layout, list: &self.lists[list] }))
    }

    #[inline]
    fn by<'a>(&'a self, dictionary: &'a Dictionary) -> ByDictionary<'a> {
        ByDictionary { index: self, dictionary }
    }
}

/// An index as one of its two dictionaries shows it.
struct ByDictionary<'a> {
    index: &'a MemoryIndex,
    dictionary: &'a Dictionary,
}

impl<'i> Source for ByDictionary<'i> {
    type Cursor<'a>
        = PackedCursor<'i>
    where
        Self: 'a;
    type Error = Infallible;

    #[inline]
    fn document_count(&self) -> u32 {
        self.index.document_count()
    }

    fn document_length(&self, document: u32) -> Result<u32, Infallible> {
        self.index.document_length(document)
    }

    #[inline]
    fn word_cursor(&self, word: &str) -> Result<Option<PackedCursor<'i>>, Infallible> {
        Ok(self.index.cursor(self.dictionary.lists.get(word)))
    }

    fn scan_words(
        &self,
        start: &str,
        mut visit: impl FnMut(&str) -> ControlFlow<()>,
    ) -> Result<(), Infallible> {
        let mut words = self.dictionary.sorted.range::<str, _>((Bound::Included(start), Bound::Unbounded));
        let _ = words.try_for_each(|word| visit(word));
        Ok(())
    }

    fn region_cursor(&self, name: &str) -> Result<Option<PackedCursor<'i>>, Infallible> {
        self.index.region_cursor(name)
    }
}

impl Source for MemoryIndex {
    type Cursor<'a> = PackedCursor<'a>;
    type Error = Infallible;

    #[inline]
    fn document_count(&self) -> u32 {
        self.layout.lengths.len() as u32
    }

    /// A document that the index does not have is empty.
    #[inline]
    fn document_length(&self, document: u32) -> Result<u32, Infallible> {
        Ok(self.layout.lengths.get(document as usize).copied().unwrap_or(0))
    }

    #[inline]
    fn word_cursor(&self, word: &str) -> Result<Option<PackedCursor<'_>>, Infallible> {
        self.by(&self.words).word_cursor(word)
    }

    fn scan_words(&self, start: &str, visit: impl FnMut(&str) -> ControlFlow<()>) -> Result<(), Infallible> {
        self.by(&self.words).scan_words(start, visit)
    }

    fn region_cursor(&self, name: &str) -> Result<Option<PackedCursor<'_>>, Infallible> {
        Ok(self.cursor(self.regions.get(name)))
    }

    fn analyzer(&self) -> &dyn Analyzer {
        self.analysis.as_ref().map_or(&SimpleAnalyzer, |analysis| &*analysis.analyzer.0)
    }

    fn total_length(&self) -> Result<u64, Infallible> {
        Ok(self.layout.total_words())
    }

    /// A pattern matches words as they were spelled, before any stemming.
    #[inline]
    fn look_up<'a>(
        &'a self,
        plan: &Plan,
        term: TermId,
        limits: &Limits,
        mut found: impl FnMut(&str, PackedCursor<'a>) -> ControlFlow<()>,
    ) -> Result<(), SearchError<Infallible>> {
        let is_pattern = !matches!(plan.terms()[term.index()], Term::Word(_));
        let spellings = self.analysis.as_ref().filter(|_| is_pattern).map(|analysis| &analysis.spellings);
        // A spelling is no word of the index, even where it looks like one.
        let found = |word: &str, cursor| found(if spellings.is_some() { "" } else { word }, cursor);
        self.by(spellings.unwrap_or(&self.words)).look_up(plan, term, limits, found)
    }
}

/// A cursor over the documents of a [`MemoryIndex`] that hold a word or a region, one at a time.
#[derive(Clone, Debug)]
pub struct MemoryList<'a> {
    cursor: PackedCursor<'a>,
    /// The document that it is at.
    document: u32,
}

impl<'a> MemoryList<'a> {
    #[inline]
    fn new(cursor: PackedCursor<'a>) -> Self {
        Self { cursor, document: 0 }
    }

    /// The index of its document in the cursor's block, and that document.
    fn find(&mut self) -> Option<(usize, u32)> {
        let Ok(documents) = self.cursor.seek_block(self.document);
        let index = documents.partition_point(|&document| document < self.document);
        Some((index, *documents.get(index)?))
    }

    fn occurrences(&mut self) -> Option<Occurrences<'_>> {
        let (index, _) = self.find()?;
        self.cursor.read(index..index + 1).ok().map(|block| block.occurrences)
    }
}

impl Postings for MemoryIndex {
    type List<'a> = MemoryList<'a>;
    type Error = Infallible;

    #[inline]
    fn documents(&self) -> u32 {
        self.document_count()
    }

    #[inline]
    fn length(&self, document: u32) -> Result<u32, Infallible> {
        self.document_length(document)
    }

    fn word_from(&self, start: &str) -> Result<Option<String>, Infallible> {
        let mut words = self.words.sorted.range::<str, _>((Bound::Included(start), Bound::Unbounded));
        Ok(words.next().map(|word| word.to_string()))
    }

    #[inline]
    fn open(&self, word: &str) -> Result<Option<MemoryList<'_>>, Infallible> {
        Ok(self.word_cursor(word)?.map(MemoryList::new))
    }

    fn frequency(&self, list: &MemoryList<'_>) -> u32 {
        list.cursor.document_frequency()
    }

    fn seek(&self, list: &mut MemoryList<'_>, document: u32) -> Result<Option<u32>, Infallible> {
        list.document = document.max(list.document);
        Ok(list.find().map(|(_, document)| document))
    }

    fn positions(&self, list: &mut MemoryList<'_>, out: &mut Vec<u32>) -> Result<(), Infallible> {
        if let Some(Occurrences::Positions(positions)) = list.occurrences() {
            out.extend(positions);
        }
        Ok(())
    }

    fn open_region(&self, name: &str) -> Result<Option<MemoryList<'_>>, Infallible> {
        Ok(self.region_cursor(name)?.map(MemoryList::new))
    }

    fn regions(&self, list: &mut MemoryList<'_>, out: &mut Vec<Interval<u32>>) -> Result<(), Infallible> {
        if let Some(Occurrences::Regions(regions)) = list.occurrences() {
            out.extend(regions);
        }
        Ok(())
    }

    fn words(&self) -> Result<u64, Infallible> {
        self.total_length()
    }

    #[inline]
    fn packed<'a>(&'a self, list: &MemoryList<'a>) -> Option<Packed<'a>> {
        Some(list.cursor.lent())
    }
}
