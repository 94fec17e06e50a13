//! An index that gives one document at a time, as a source of blocks.

use std::fmt;
use std::ops::{ControlFlow, Range};

use smallvec::SmallVec;

use super::{Block, BlockCursor, Occurrences, Packed, PackedCursor, Posting, Postings, Source};
use crate::algebra::interval::Interval;
use crate::retrieval::query::{Analyzer, SimpleAnalyzer};

/// Makes a [`Source`] of an index that implements [`Postings`]. Each block is one document.
///
/// That leaves the vector code nothing to pack, so implementing `Source` itself is about two to three times as fast.
pub struct PostingsSource<'a, P> {
    postings: &'a P,
    analyzer: Option<&'a (dyn Analyzer + Sync + std::panic::RefUnwindSafe)>,
}

impl<'a, P: Postings> PostingsSource<'a, P> {
    /// For an index whose words are those of the [`SimpleAnalyzer`].
    pub fn new(postings: &'a P) -> Self {
        Self { postings, analyzer: None }
    }

    /// For an index whose words are those of `analyzer`.
    #[must_use]
    pub fn with_analyzer(self, analyzer: &'a (dyn Analyzer + Sync + std::panic::RefUnwindSafe)) -> Self {
        Self { analyzer: Some(analyzer), ..self }
    }

    #[inline]
    fn cursor(&self, name: &str, is_region: bool) -> Result<Option<PostingsCursor<'a, P>>, P::Error> {
        let postings = self.postings;
        let Some(list) = open(postings, name, is_region)? else { return Ok(None) };
        Ok(Some(PostingsCursor(match postings.packed(&list) {
            Some(packed) => Kind::Packed(PackedCursor::new(packed)),
            None => Kind::ByDocument(ByDocument::new(
                postings,
                name.as_bytes(),
                is_region,
                postings.frequency(&list),
                Some(list),
            )),
        })))
    }
}

#[inline]
fn open<'a, P: Postings>(
    postings: &'a P,
    name: &str,
    is_region: bool,
) -> Result<Option<P::List<'a>>, P::Error> {
    if is_region { postings.open_region(name) } else { postings.open(name) }
}

impl<'a, P: Postings> Source for PostingsSource<'a, P> {
    type Cursor<'c>
        = PostingsCursor<'a, P>
    where
        Self: 'c;
    type Error = P::Error;

    #[inline]
    fn document_count(&self) -> u32 {
        self.postings.documents()
    }

    #[inline]
    fn document_length(&self, document: u32) -> Result<u32, P::Error> {
        self.postings.length(document)
    }

    #[inline]
    fn word_cursor(&self, word: &str) -> Result<Option<PostingsCursor<'a, P>>, P::Error> {
        self.cursor(word, false)
    }

    fn scan_words(
        &self,
        start: &str,
        mut visit: impl FnMut(&str) -> ControlFlow<()>,
    ) -> Result<(), P::Error> {
        let mut start = start.to_owned();
        while let Some(word) = self.postings.word_from(&start)?.filter(|word| *word >= start)
            && visit(&word).is_continue()
        {
            // No text sorts between a word and this.
            start = word + "\0";
        }
        Ok(())
    }

    fn region_cursor(&self, name: &str) -> Result<Option<PostingsCursor<'a, P>>, P::Error> {
        self.cursor(name, true)
    }

    fn analyzer(&self) -> &dyn Analyzer {
        self.analyzer.map_or(&SimpleAnalyzer, |analyzer| analyzer)
    }

    #[inline]
    fn is_live(&self, document: u32) -> bool {
        !self.postings.is_deleted(document)
    }

    fn total_length(&self) -> Result<u64, P::Error> {
        self.postings.words()
    }
}

impl<P> fmt::Debug for PostingsSource<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PostingsSource").finish_non_exhaustive()
    }
}

/// The cursor of a [`PostingsSource`].
pub struct PostingsCursor<'a, P: Postings + 'a>(Kind<'a, P>);

enum Kind<'a, P: Postings + 'a> {
    Packed(PackedCursor<'a>),
    ByDocument(ByDocument<'a, P>),
}

struct ByDocument<'a, P: Postings + 'a> {
    postings: &'a P,
    /// A list cannot be cloned, so a clone opens its own by this name when it first moves.
    name: SmallVec<[u8; 24]>,
    is_region: bool,
    document_frequency: u32,
    list: Option<P::List<'a>>,
    /// The block: the document that the list is at.
    document: Option<u32>,
    offsets: [u32; 2],
    positions: Vec<u32>,
    regions: Vec<Interval<u32>>,
    summary: Vec<Posting>,
}

impl<'a, P: Postings> ByDocument<'a, P> {
    #[inline]
    fn new(
        postings: &'a P,
        name: &[u8],
        is_region: bool,
        document_frequency: u32,
        list: Option<P::List<'a>>,
    ) -> Self {
        let (name, document, offsets) = (SmallVec::from_slice(name), None, [0; 2]);
        let (positions, regions, summary) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            postings,
            name,
            is_region,
            document_frequency,
            list,
            document,
            offsets,
            positions,
            regions,
            summary,
        }
    }

    #[cold]
    fn open(&mut self) -> Result<(), P::Error> {
        open(self.postings, &String::from_utf8_lossy(&self.name), self.is_region).map(|list| self.list = list)
    }

    #[inline(always)]
    fn seek(&mut self, target: u32) -> Result<&[u32], P::Error> {
        if self.document < Some(target) {
            if self.list.is_none() {
                self.open()?;
            }
            self.document = match &mut self.list {
                Some(list) => self.postings.seek(list, target)?,
                None => None,
            };
        }
        Ok(self.document.as_slice())
    }

    #[inline(always)]
    fn read(&mut self) -> Result<Block<'_>, P::Error> {
        self.positions.clear();
        self.regions.clear();
        match &mut self.list {
            Some(list) if self.is_region => self.postings.regions(list, &mut self.regions)?,
            Some(list) => self.postings.positions(list, &mut self.positions)?,
            None => {}
        }
        // `Postings` allows any order, and a repeat there does not count.
        if !self.positions.is_sorted_by(|one, next| one < next) {
            self.positions.sort_unstable();
            self.positions.dedup();
        }
        self.offsets[1] = (self.positions.len() + self.regions.len()) as u32;
        let occurrences = if self.is_region {
            Occurrences::Regions(&self.regions)
        } else {
            Occurrences::Positions(&self.positions)
        };
        Ok(Block { offsets: &self.offsets, occurrences })
    }

    fn summarize(&mut self) -> Result<Posting, P::Error> {
        self.summary.clear();
        if let (Some(list), Some(document)) = (&mut self.list, self.document) {
            self.postings.summarize(list, document..document + 1, &mut self.summary)?;
        }
        Ok(self.summary.first().copied().unwrap_or_default())
    }
}

impl<P: Postings> Clone for PostingsCursor<'_, P> {
    #[inline]
    fn clone(&self) -> Self {
        Self(match &self.0 {
            Kind::Packed(cursor) => Kind::Packed(cursor.clone()),
            Kind::ByDocument(it) => Kind::ByDocument(ByDocument::new(
                it.postings,
                &it.name,
                it.is_region,
                it.document_frequency,
                None,
            )),
        })
    }
}

impl<P: Postings> BlockCursor for PostingsCursor<'_, P> {
    type Error = P::Error;

    const IS_BY_DOCUMENT: bool = true;

    #[inline]
    fn document_frequency(&self) -> u32 {
        match &self.0 {
            Kind::Packed(cursor) => cursor.document_frequency(),
            Kind::ByDocument(cursor) => cursor.document_frequency,
        }
    }

    #[inline(always)]
    fn seek_block(&mut self, target: u32) -> Result<&[u32], P::Error> {
        match &mut self.0 {
            Kind::Packed(cursor) => cursor.seek_block(target).map_err(|never| match never {}),
            Kind::ByDocument(cursor) => cursor.seek(target),
        }
    }

    #[inline(always)]
    fn read(&mut self, postings: Range<usize>) -> Result<Block<'_>, P::Error> {
        match &mut self.0 {
            Kind::Packed(cursor) => cursor.read(postings).map_err(|never| match never {}),
            Kind::ByDocument(cursor) => cursor.read(),
        }
    }

    fn summarize(
        &mut self,
        postings: Range<usize>,
        frequencies: &mut Vec<u32>,
        first_positions: &mut Vec<u32>,
    ) -> Result<(), P::Error> {
        match &mut self.0 {
            Kind::Packed(cursor) => {
                cursor.summarize(postings, frequencies, first_positions).map_err(|never| match never {})
            }
            Kind::ByDocument(cursor) => cursor.summarize().map(|posting| {
                frequencies.push(posting.frequency);
                first_positions.push(posting.first);
            }),
        }
    }

    #[inline]
    fn packed(&self) -> Option<Packed<'_>> {
        if let Kind::Packed(cursor) = &self.0 { cursor.packed() } else { None }
    }
}

impl<P: Postings> fmt::Debug for PostingsCursor<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PostingsCursor")
            .field("document_frequency", &self.document_frequency())
            .finish_non_exhaustive()
    }
}
