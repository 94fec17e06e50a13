//! The files of postings and positions, which are opened once for a segment.

use std::io;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use tantivy::directory::{CompositeFile, FileSlice, OwnedBytes};
use tantivy::index::SegmentComponent;
use tantivy::schema::Field;
use tantivy::{HasLen, InvertedIndexReader, SegmentReader};

use super::format::FORMAT_VERSION;

/// One field's part of a segment's files.
pub(super) struct FieldFiles {
    pub(super) postings: FileSlice,
    pub(super) positions: FileSlice,
}

impl FieldFiles {
    /// `None` if the format is unknown or a file cannot be opened again, as when a merge has removed it.
    fn open(segment: &SegmentReader, field: Field) -> Option<Self> {
        if tantivy::INDEX_FORMAT_VERSION != FORMAT_VERSION {
            return None;
        }
        let open =
            |component| CompositeFile::open(&segment.open_read(component).ok()?).ok()?.open_read(field);
        // The postings start with the field's number of tokens.
        let postings = open(SegmentComponent::Postings).filter(|file| file.len() >= size_of::<u64>())?;
        Some(Self {
            postings: postings.slice_from(size_of::<u64>()),
            positions: open(SegmentComponent::Positions)?,
        })
    }
}

/// Some bytes of `file`, or `None` if it is too short.
pub(super) fn read(file: &FileSlice, bytes: &Range<usize>) -> io::Result<Option<OwnedBytes>> {
    (bytes.start <= bytes.end && bytes.end <= file.len())
        .then(|| file.read_bytes_slice(bytes.clone()))
        .transpose()
}

/// The files of one field in the segments that were searched. Opening them takes longer than a search for rare words.
#[derive(Default)]
pub(crate) struct OpenFiles(Mutex<Vec<OpenSegment>>);

struct OpenSegment {
    /// Tantivy keeps one for each field of a segment's reader, so it tells which reader this is, and whether it lives.
    index: Weak<InvertedIndexReader>,
    files: Option<Arc<FieldFiles>>,
}

impl OpenFiles {
    /// The files behind `index`. It also closes those of the readers that are gone.
    pub(super) fn get(
        &self,
        segment: &SegmentReader,
        field: Field,
        index: &Arc<InvertedIndexReader>,
    ) -> Option<Arc<FieldFiles>> {
        let mut segments = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        segments.retain(|open| open.index.strong_count() > 0);
        if let Some(open) = segments.iter().find(|open| open.index.as_ptr() == Arc::as_ptr(index)) {
            return open.files.clone();
        }
        let files = FieldFiles::open(segment, field).map(Arc::new);
        segments.push(OpenSegment { index: Arc::downgrade(index), files: files.clone() });
        files
    }
}
