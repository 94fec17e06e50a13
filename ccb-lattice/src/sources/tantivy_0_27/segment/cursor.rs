//! The cursor for whatever a term of a plan is in a segment.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use tantivy::SegmentReader;

use super::Fault;
use super::combined::Combined;
use super::format::Damaged;
use super::source::StoredText;
use super::word::WordCursor;
use crate::algebra::dense::Dense;
use crate::algebra::interval::Interval;
use crate::retrieval::source::{Block, BlockCursor, Occurrences};
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::region::{RegionOpener, RegionReader, Supply};

#[derive(Clone)]
pub(crate) enum SegmentCursor {
    Word(WordCursor),
    /// It is worked out for one document after another, so each is a block.
    Derived(Box<Derived>),
}

#[derive(Clone)]
pub(crate) struct Derived {
    kind: DerivedKind,
    document_count: u32,
    document: Option<u32>,
    offsets: [u32; 2],
    positions: Vec<u32>,
    regions: Vec<Interval<u32>>,
}

#[derive(Clone)]
pub(super) enum DerivedKind {
    Combined(Combined),
    /// The values of the field. Like supplied regions, they may be in any document.
    Values(Arc<StoredText>),
    Supplied(Supplied),
}

/// The regions that a caller's function gives.
pub(super) struct Supplied {
    source: Arc<RegionSource>,
    reader: Option<RegionReader>,
}

struct RegionSource {
    open: Arc<RegionOpener>,
    segment: SegmentReader,
    /// It is opened with the segment, so that a failure shows even if no document is read. One cursor takes it.
    first_reader: Mutex<Option<RegionReader>>,
}

impl Supplied {
    pub(super) fn open(open: &Arc<RegionOpener>, segment: &SegmentReader) -> tantivy::Result<Self> {
        let first_reader = Mutex::new(Some(open(segment)?));
        let source = RegionSource { open: Arc::clone(open), segment: segment.clone(), first_reader };
        Ok(Self { source: Arc::new(source), reader: None })
    }

    fn read(&mut self, document: u32) -> tantivy::Result<Supply> {
        let RegionSource { open, segment, first_reader } = &*self.source;
        let opened =
            self.reader.take().or_else(|| first_reader.lock().unwrap_or_else(PoisonError::into_inner).take());
        let mut supply = Supply::default();
        self.reader.insert(opened.map_or_else(|| open(segment), Ok)?)(document, &mut supply)?;
        Ok(supply)
    }
}

impl Clone for Supplied {
    fn clone(&self) -> Self {
        Self { source: Arc::clone(&self.source), reader: None }
    }
}

impl SegmentCursor {
    pub(super) fn derived(kind: DerivedKind, document_count: u32) -> Self {
        let (positions, regions) = (Vec::new(), Vec::new());
        Self::Derived(Box::new(Derived {
            kind,
            document_count,
            document: None,
            offsets: [0; 2],
            positions,
            regions,
        }))
    }
}

impl Derived {
    #[inline(never)]
    fn seek(&mut self, mut target: u32) -> Result<&[u32], Fault> {
        if self.document < Some(target) {
            self.document = match &mut self.kind {
                DerivedKind::Combined(combined) if combined.is_region() => combined.seek(target)?,
                // A word is in a document only if its parts share a position there, which takes reading them.
                DerivedKind::Combined(parts) => loop {
                    let Some(document) = parts.seek(target)? else { break None };
                    parts.read(&mut self.positions, &mut self.regions)?;
                    if !self.positions.is_empty() {
                        break Some(document);
                    }
                    target = document.checked_add(1).ok_or(Damaged)?;
                },
                _ => Some(target).filter(|&target| target < self.document_count),
            };
        }
        Ok(self.document.as_slice())
    }

    #[inline(never)]
    fn read(&mut self) -> Result<Block<'_>, Fault> {
        let document = self.document.unwrap_or_default();
        self.regions.clear();
        match &mut self.kind {
            DerivedKind::Combined(combined) if combined.is_region() => {
                combined.read(&mut self.positions, &mut self.regions)?
            }
            DerivedKind::Combined(_) => {
                self.offsets[1] = self.positions.len() as u32;
                return Ok(Block {
                    offsets: &self.offsets,
                    occurrences: Occurrences::Positions(&self.positions),
                });
            }
            DerivedKind::Values(text) => {
                self.regions.extend(&Dense::minimized(text.layout(document)?.value_positions))
            }
            DerivedKind::Supplied(supplied) => {
                let Supply { antichain, nested } = supplied.read(document).map_err(Error::from)?;
                if antichain.is_top() {
                    return Ok(Block { offsets: &[], occurrences: Occurrences::Top });
                }
                self.regions.extend(antichain.intervals().chain(nested));
            }
        }
        self.offsets[1] = self.regions.len() as u32;
        Ok(Block { offsets: &self.offsets, occurrences: Occurrences::Regions(&self.regions) })
    }
}

impl BlockCursor for SegmentCursor {
    type Error = Fault;

    #[inline]
    fn document_frequency(&self) -> u32 {
        match self {
            Self::Word(word) => word.document_frequency(),
            Self::Derived(derived) => match &derived.kind {
                DerivedKind::Combined(combined) => combined.document_frequency(),
                _ => derived.document_count,
            },
        }
    }

    #[inline(always)]
    fn seek_block(&mut self, target: u32) -> Result<&[u32], Fault> {
        match self {
            Self::Word(word) => word.seek_block(target),
            Self::Derived(derived) => derived.seek(target),
        }
    }

    #[inline(always)]
    fn read(&mut self, postings: Range<usize>) -> Result<Block<'_>, Fault> {
        match self {
            Self::Word(word) => word.read(postings),
            Self::Derived(derived) => derived.read(),
        }
    }
}
