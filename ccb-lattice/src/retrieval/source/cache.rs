//! Keeping the most frequent words of any index packed in memory.

use std::cmp::Reverse;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use hashbrown::HashMap;

use super::positions::for_each_document;
use super::traits::forward_all_but_cursors;
use super::{
    Block, BlockChecker, BlockCursor, Layout, Packed, PackedList, PostingList, SearchError, Source, Wanted,
};
use crate::retrieval::eval::Limits;
use crate::retrieval::plan::{Plan, TermId};
use crate::retrieval::query::Analyzer;

/// Roughly the bytes of a word's entry, apart from its spelling and its positions.
const WORD_OVERHEAD: usize = 256;

/// No cache has more words, since each further one is rare and cheap to decode.
const MOST_WORDS: usize = 1 << 16;

/// An index with its most frequent words kept in memory as the kernels take them.
///
/// Matching those words then decodes nothing, and costs what it does in a [`MemoryIndex`](crate::memory::MemoryIndex).
/// Results are those of the index alone, whose deletions are seen at once. Its postings must not change, so make a
/// new cache when documents are added. For Tantivy, use its own `PostingsCache`.
///
/// ```
/// # let mut index = ccb_lattice::memory::MemoryIndex::new();
/// # index.add_text("the pot of the day")?;
/// use ccb_lattice::search::{Cached, Search};
///
/// let cached = Cached::new(&index, 64 << 20)?;
/// assert!(cached.bytes() <= 64 << 20);
/// assert_eq!(Search::new(&cached, r#""of the""#)?.count()?, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cached<S> {
    source: S,
    words: Option<Arc<WordCache>>,
}

impl<S: Source> Cached<S> {
    /// Reads the dictionary of `source`, and keeps as many of the most frequent words as fit in `bytes`. A position
    /// takes four bytes.
    ///
    /// # Errors
    /// If the index cannot be read, or is inconsistent.
    pub fn new(source: S, bytes: usize) -> Result<Self, SearchError<S::Error>> {
        let (mut builder, mut outcome) = (CacheBuilder::new(bytes), Ok(()));
        let scan = source.scan_words("", |word| {
            outcome = source
                .word_cursor(word)
                .map(|cursor| cursor.into_iter().for_each(|it| builder.offer(word, it)));
            if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        outcome.and(scan).map_err(SearchError::Postings)?;
        let words = builder.build(source.document_count())?;
        Ok(Self::with_words(source, Some(Arc::new(words))))
    }

    pub(crate) fn with_words(source: S, words: Option<Arc<WordCache>>) -> Self {
        Self { source, words }
    }

    #[allow(dead_code, reason = "sources that are behind features use it")]
    pub(crate) fn into_words(self) -> Option<Arc<WordCache>> {
        self.words
    }

    /// The memory that the cache holds.
    pub fn bytes(&self) -> usize {
        self.words.as_ref().map_or(0, |words| words.bytes())
    }

    /// The index itself.
    pub fn source(&self) -> &S {
        &self.source
    }

    #[inline]
    fn cursor<C>(&self, word: &str, cursor: C) -> CachedCursor<C> {
        CachedCursor {
            cursor,
            cached: self.words.as_ref().and_then(|words| words.by_word.get(word).cloned()),
        }
    }
}

impl<S: Source> Source for Cached<S> {
    type Cursor<'a>
        = CachedCursor<S::Cursor<'a>>
    where
        Self: 'a;
    type Error = S::Error;

    forward_all_but_cursors!(|self| self.source);

    fn word_cursor(&self, word: &str) -> Result<Option<Self::Cursor<'_>>, S::Error> {
        Ok(self.source.word_cursor(word)?.map(|cursor| self.cursor(word, cursor)))
    }

    fn region_cursor(&self, name: &str) -> Result<Option<Self::Cursor<'_>>, S::Error> {
        Ok(self.source.region_cursor(name)?.map(|cursor| CachedCursor { cursor, cached: None }))
    }

    #[inline]
    fn look_up<'a>(
        &'a self,
        plan: &Plan,
        term: TermId,
        limits: &Limits,
        mut found: impl FnMut(&str, Self::Cursor<'a>) -> ControlFlow<()>,
    ) -> Result<(), SearchError<S::Error>> {
        self.source.look_up(plan, term, limits, |word, cursor| found(word, self.cursor(word, cursor)))
    }
}

/// The cursor of a [`Cached`] index: that of the index itself, which also lends a word that is in the cache.
#[derive(Clone, Debug)]
pub struct CachedCursor<C> {
    cursor: C,
    cached: Option<Arc<CachedWord>>,
}

impl<C: BlockCursor> BlockCursor for CachedCursor<C> {
    type Error = C::Error;

    const IS_BY_DOCUMENT: bool = C::IS_BY_DOCUMENT;

    #[inline]
    fn document_frequency(&self) -> u32 {
        self.cursor.document_frequency()
    }

    #[inline(always)]
    fn seek_block(&mut self, target: u32) -> Result<&[u32], C::Error> {
        self.cursor.seek_block(target)
    }

    #[inline(always)]
    fn read(&mut self, postings: Range<usize>) -> Result<Block<'_>, C::Error> {
        self.cursor.read(postings)
    }

    #[inline]
    fn summarize(
        &mut self,
        postings: Range<usize>,
        frequencies: &mut Vec<u32>,
        first_positions: &mut Vec<u32>,
    ) -> Result<(), C::Error> {
        self.cursor.summarize(postings, frequencies, first_positions)
    }

    #[inline]
    fn packed(&self) -> Option<Packed<'_>> {
        let cached = self.cached.as_ref().map(|word| Packed { layout: &word.layout, list: &word.list });
        cached.or_else(|| self.cursor.packed())
    }
}

#[derive(Debug)]
struct CachedWord {
    layout: Arc<Layout>,
    list: PackedList,
    bytes: usize,
}

/// The packed positions of some words of one index.
#[derive(Debug, Default)]
pub(crate) struct WordCache {
    by_word: HashMap<Box<str>, Arc<CachedWord>>,
}

impl WordCache {
    pub(crate) fn bytes(&self) -> usize {
        self.by_word.values().map(|word| word.bytes).sum()
    }

    /// Its most frequent words, as far as they fit in `bytes`. It shares their positions.
    #[allow(dead_code, reason = "sources that are behind features use it")]
    pub(crate) fn shrunk_to(&self, mut bytes: usize) -> Self {
        let mut words = Vec::from_iter(&self.by_word);
        words.sort_unstable_by_key(|(_, cached)| Reverse(cached.list.document_frequency));
        let fitting = words.into_iter().map_while(|(word, cached)| {
            bytes = bytes.checked_sub(cached.bytes)?;
            Some((word.clone(), Arc::clone(cached)))
        });
        Self { by_word: fitting.collect() }
    }
}

/// Chooses the words of a [`WordCache`], and reads them.
struct CacheBuilder<C> {
    bytes: usize,
    offered: Vec<(Box<str>, C)>,
    /// So many words are at least this frequent that a rarer one has no chance.
    least_frequency: u32,
}

impl<C: BlockCursor> CacheBuilder<C> {
    fn new(bytes: usize) -> Self {
        Self { bytes, offered: Vec::new(), least_frequency: 0 }
    }

    /// Considers `word`. The empty word stands for regions in [`Source::look_up`], so it is never kept.
    fn offer(&mut self, word: &str, cursor: C) {
        if cursor.document_frequency() > self.least_frequency && !word.is_empty() {
            self.offered.push((word.into(), cursor));
            if self.offered.len() > 2 * self.most_words() {
                self.keep_most_frequent();
                self.least_frequency =
                    self.offered.last().map_or(u32::MAX, |(_, last)| last.document_frequency());
            }
        }
    }

    fn most_words(&self) -> usize {
        MOST_WORDS.min(self.bytes / WORD_OVERHEAD)
    }

    fn keep_most_frequent(&mut self) {
        self.offered.sort_by_key(|(_, cursor)| Reverse(cursor.document_frequency()));
        self.offered.truncate(self.most_words());
    }

    /// Reads each word twice: for its size and the room that each document needs, and then to pack it.
    fn build(mut self, document_count: u32) -> Result<WordCache, SearchError<C::Error>> {
        self.keep_most_frequent();
        let mut checker = BlockChecker::default();
        checker.document_count = document_count;
        let mut read = |cursor: &C, visit: &mut dyn FnMut(u32, &[u32])| {
            let all = Wanted::All(0..document_count);
            PostingList::new(cursor, false).visit(&mut checker, &all, 1, |cursor, postings, documents| {
                let block = cursor.read(postings).map_err(SearchError::Postings)?;
                for_each_document(documents, block, &mut *visit).map(|()| true)
            })
        };
        let (mut lengths, mut spent, mut chosen) = (vec![0u32; document_count as usize], 0, 0);
        for (word, cursor) in &self.offered {
            spent += WORD_OVERHEAD + word.len();
            read(cursor, &mut |document, positions| {
                spent += size_of_val(positions);
                let length = &mut lengths[document as usize];
                *length = positions.last().map_or(0, |last| last.saturating_add(1)).max(*length);
            })?;
            if spent > self.bytes {
                break;
            }
            chosen += 1;
        }
        let mut layout = Layout::default();
        lengths.iter().for_each(|&length| _ = layout.push(length));
        // They only reach to the last cached word of each document.
        layout.lengths = Vec::new();
        let (layout, mut by_word) = (Arc::new(layout), HashMap::new());
        for (word, cursor) in self.offered.into_iter().take(chosen) {
            let (mut list, mut stray) = (PackedList::default(), None);
            read(&cursor, &mut |document, positions| {
                // An index that gives other positions the second time must not spill into the next document.
                if positions.last().is_some_and(|&last| last.saturating_add(1) > lengths[document as usize]) {
                    return stray = Some(document);
                }
                let frame = layout.frame_of(document);
                positions.iter().for_each(|&position| list.push_position(&layout, frame, document, position));
            })?;
            if let Some(document) = stray {
                return Err(SearchError::InvalidBlock(document));
            }
            let mut bytes = WORD_OVERHEAD + word.len();
            for layer in list.parts.iter_mut().flat_map(|part| &mut part.layers) {
                layer.lefts.shrink_to_fit();
                bytes += size_of_val(layer.lefts());
            }
            by_word.insert(word, Arc::new(CachedWord { layout: Arc::clone(&layout), list, bytes }));
        }
        Ok(WordCache { by_word })
    }
}
