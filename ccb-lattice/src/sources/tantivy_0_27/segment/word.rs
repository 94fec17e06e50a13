//! The positions of one term of a segment.

use std::convert::Infallible;
use std::io;
use std::sync::{Arc, OnceLock};

use tantivy::directory::{CompositeFile, FileSlice};
use tantivy::index::SegmentComponent;
use tantivy::positions::PositionReader;
use tantivy::postings::{Postings, SegmentPostings, TermInfo};
use tantivy::schema::{Field, IndexRecordOption};
use tantivy::{DocId, DocSet, InvertedIndexReader, SegmentReader};

use super::bulk::{BLOCK, Bulk};
use super::scout::Scout;
use crate::retrieval::search::gather::{Detail, Occurrences, Reading, leapfrog};

/// Reading fewer documents does not pay for opening the file of positions.
const LEAST_BULK: u64 = 96;

/// Bulk reading skips no block of documents, and passing this many costs what it saves on one document.
const DOCUMENTS_PER_BLOCK: u64 = 2;

/// Opens the postings of one field of a segment.
pub(super) struct Opener {
    pub(super) segment: SegmentReader,
    pub(super) index: Arc<InvertedIndexReader>,
    pub(super) detail: Detail,
    field: Field,
    positions: OnceLock<Option<FileSlice>>,
}

impl Opener {
    pub(super) fn new(segment: &SegmentReader, field: Field, detail: Detail) -> tantivy::Result<Self> {
        Ok(Self {
            segment: segment.clone(),
            index: segment.inverted_index(field)?,
            detail,
            field,
            positions: OnceLock::new(),
        })
    }

    pub(super) fn scout(&self, term: &TermInfo) -> io::Result<Scout> {
        Ok(Scout::Blocks(Box::new(
            self.index.read_block_postings_from_terminfo(term, IndexRecordOption::Basic)?,
        )))
    }

    pub(super) fn postings(&self, term: &TermInfo, detail: Detail) -> io::Result<SegmentPostings> {
        let record = match detail {
            Detail::Positions => IndexRecordOption::WithFreqsAndPositions,
            Detail::Presence => IndexRecordOption::Basic,
        };
        self.index.read_postings_from_terminfo(term, record)
    }

    /// `None` if the file cannot be opened again, as when a merge has removed it. The cursors still have it.
    fn bulk(&self, term: &TermInfo) -> Option<Bulk> {
        let open = || {
            CompositeFile::open(&self.segment.open_read(SegmentComponent::Positions).ok()?)
                .ok()?
                .open_read(self.field)
        };
        let bytes =
            self.positions.get_or_init(open).as_ref()?.read_bytes_slice(term.positions_range.clone()).ok()?;
        let blocks = self.index.read_block_postings_from_terminfo(term, IndexRecordOption::WithFreqs).ok()?;
        Some(Bulk::new(blocks, PositionReader::open(bytes).ok()?))
    }
}

/// Reads a document at a time while few are asked for, and then in bulk.
pub(super) struct WordReader {
    term: TermInfo,
    postings: SegmentPostings,
    positions: Vec<u32>,
    asked: u64,
    bulk: Option<Box<Bulk>>,
}

impl WordReader {
    pub(super) fn open(term: &TermInfo, opener: &Opener) -> io::Result<Self> {
        let postings = opener.postings(term, opener.detail)?;
        Ok(Self { term: term.clone(), postings, positions: vec![0], asked: 0, bulk: None })
    }

    /// As [`Lists::read`](crate::search::gather::Lists::read).
    pub(super) fn read(&mut self, opener: &Opener, reading: Reading<'_>, out: &mut Occurrences) -> usize {
        if self.bulk.is_none() && opener.detail == Detail::Positions {
            self.asked += reading.documents.len() as u64;
            let (frequency, last) =
                (u64::from(self.term.doc_freq), reading.documents.last().copied().unwrap_or(0));
            let blocks = frequency * u64::from(last) / u64::from(opener.segment.max_doc()) / BLOCK as u64;
            if self.asked.min(frequency) >= LEAST_BULK.max(blocks * DOCUMENTS_PER_BLOCK) {
                self.bulk = opener.bulk(&self.term).map(Box::new);
            }
        }
        if let Some(bulk) = &mut self.bulk {
            return bulk.read(reading, out);
        }
        let seek = |postings: &mut SegmentPostings, target| Ok::<_, Infallible>(seek(postings, target));
        let Ok(read) = leapfrog(&mut self.postings, reading.documents, seek, |postings, index| {
            if opener.detail == Detail::Positions {
                postings.positions(&mut self.positions);
            }
            out.add_positions(reading.slot(index), self.positions.iter().copied());
            Ok(out.len() < reading.enough)
        });
        read
    }
}

/// Tantivy forbids a target before the current document.
#[inline]
pub(super) fn seek(postings: &mut SegmentPostings, target: DocId) -> DocId {
    if postings.doc() < target { postings.seek(target) } else { postings.doc() }
}
