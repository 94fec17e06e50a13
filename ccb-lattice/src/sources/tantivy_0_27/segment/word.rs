//! The postings of one term of a segment.

use std::ops::Range;
use std::sync::Arc;

use tantivy::postings::{Postings, SegmentPostings, TermInfo};
use tantivy::schema::IndexRecordOption;
use tantivy::{DocSet, InvertedIndexReader, TERMINATED};

use super::Fault;
use super::files::{self, FieldFiles};
use super::format::{Damaged, PositionsReader, PostingsReader};
use crate::retrieval::source::{Block, BlockCursor, Occurrences};
use crate::sources::tantivy_0_27::Error;

/// Where a segment's postings are read from.
#[derive(Clone)]
pub(super) enum Storage {
    Files(Arc<FieldFiles>),
    /// Tantivy's own cursors, a document at a time, where the files cannot be read as they are.
    Reader(Arc<InvertedIndexReader>),
}

pub(crate) struct WordCursor {
    storage: Storage,
    term: TermInfo,
    state: State,
}

enum State {
    Unopened,
    Blocks(Box<Blocks>),
    ByDocument(Box<ByDocument>),
}

struct Blocks {
    postings: PostingsReader,
    /// Opened when a position is first asked for.
    positions: Option<PositionsReader>,
}

struct ByDocument {
    postings: SegmentPostings,
    document: Option<u32>,
    offsets: [u32; 2],
    positions: Vec<u32>,
}

impl From<Damaged> for Fault {
    #[cold]
    fn from(Damaged: Damaged) -> Self {
        Box::new(Error::Damaged("a term's postings or positions cannot be decoded".to_owned()))
    }
}

impl WordCursor {
    #[inline]
    pub(super) fn new(storage: &Storage, term: TermInfo) -> Self {
        Self { storage: storage.clone(), term, state: State::Unopened }
    }

    #[inline(never)]
    fn open(&self) -> Result<State, Fault> {
        Ok(match &self.storage {
            Storage::Files(files) => {
                let bytes = files::read(&files.postings, &self.term.postings_range).map_err(Error::from)?;
                let postings = PostingsReader::new(bytes.ok_or(Damaged)?, self.term.doc_freq)?;
                State::Blocks(Box::new(Blocks { postings, positions: None }))
            }
            Storage::Reader(index) => {
                let postings =
                    index.read_postings_from_terminfo(&self.term, IndexRecordOption::WithFreqsAndPositions);
                let postings = postings.map_err(Error::from)?;
                State::ByDocument(Box::new(ByDocument {
                    postings,
                    document: None,
                    offsets: [0; 2],
                    positions: Vec::new(),
                }))
            }
        })
    }
}

impl Clone for WordCursor {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(&self.storage, self.term.clone())
    }
}

impl BlockCursor for WordCursor {
    type Error = Fault;

    #[inline]
    fn document_frequency(&self) -> u32 {
        self.term.doc_freq
    }

    #[inline(always)]
    fn seek_block(&mut self, target: u32) -> Result<&[u32], Fault> {
        if matches!(self.state, State::Unopened) {
            self.state = self.open()?;
        }
        match &mut self.state {
            State::Blocks(blocks) => Ok(blocks.postings.seek(target)?),
            State::ByDocument(cursor) => Ok(cursor.seek(target)),
            State::Unopened => Ok(&[]),
        }
    }

    #[inline(always)]
    fn read(&mut self, postings: Range<usize>) -> Result<Block<'_>, Fault> {
        match (&mut self.state, &self.storage) {
            (State::Blocks(blocks), Storage::Files(files)) => {
                let Blocks { postings: reader, positions } = &mut **blocks;
                let positions = match positions {
                    Some(positions) => positions,
                    None => positions.insert(open_positions(files, &self.term)?),
                };
                let (offsets, before) = reader.offsets(postings)?;
                let wanted = before + u64::from(offsets[0])..before + u64::from(offsets[offsets.len() - 1]);
                Ok(Block { offsets, occurrences: Occurrences::Deltas(positions.read(wanted)?) })
            }
            (State::ByDocument(cursor), _) => Ok(cursor.read()),
            _ => Err(Damaged.into()),
        }
    }
}

#[inline(never)]
fn open_positions(files: &FieldFiles, term: &TermInfo) -> Result<PositionsReader, Fault> {
    let bytes = files::read(&files.positions, &term.positions_range).map_err(Error::from)?;
    Ok(PositionsReader::new(bytes.ok_or(Damaged)?)?)
}

impl ByDocument {
    #[inline(never)]
    fn seek(&mut self, target: u32) -> &[u32] {
        // Tantivy forbids a target before the current document, or past its end mark.
        if self.postings.doc() < target.min(TERMINATED) {
            self.postings.seek(target.min(TERMINATED));
        }
        self.document = Some(self.postings.doc()).filter(|&document| document != TERMINATED);
        self.document.as_slice()
    }

    #[inline(never)]
    fn read(&mut self) -> Block<'_> {
        self.postings.positions(&mut self.positions);
        // An analyzer may give positions out of order.
        self.positions.sort_unstable();
        self.offsets[1] = self.positions.len() as u32;
        Block { offsets: &self.offsets, occurrences: Occurrences::Positions(&self.positions) }
    }
}

#[cfg(test)]
mod tests {
    use quickcheck::{Arbitrary, Gen};
    use tantivy::schema::{Schema, TEXT};
    use tantivy::{Index, doc};

    use super::super::OpenFiles;
    use super::*;

    /// The document from `target` on, with its positions.
    fn next(cursor: &mut WordCursor, target: u32) -> Option<(u32, Vec<u32>)> {
        let documents = cursor.seek_block(target).unwrap();
        let index = documents.iter().position(|&document| document >= target)?;
        let document = documents[index];
        let positions = match cursor.read(index..index + 1).unwrap().occurrences {
            Occurrences::Positions(positions) => positions.to_vec(),
            Occurrences::Deltas(deltas) => (1..=deltas.len()).map(|end| deltas[..end].iter().sum()).collect(),
            other => panic!("{other:?}"),
        };
        Some((document, positions))
    }

    #[test]
    fn the_bytes_decode_to_what_tantivys_cursor_gives() {
        let g = &mut Gen::from_size_and_seed(100, 7);
        let mut below = |limit: u32| u32::arbitrary(g).wrapping_mul(0x9e37_79b9).rotate_left(13) % limit;
        let mut schema = Schema::builder();
        let field = schema.add_text_field("text", TEXT);
        let index = Index::create_in_ram(schema.build());
        let mut writer = index.writer_with_num_threads(1, 15_000_000).unwrap();
        for document in 0..1024 {
            let length = if document % 300 == 7 { 700 } else { below(12) };
            let words: String =
                (0..length).map(|_| format!("w{} ", below(40).min(below(40)).min(below(40)))).collect();
            // These have exactly one full block, one document more, and only full blocks.
            let exact = ["block ", "more "]
                .map(|word| if document < 128 + u32::from(word == "more ") { word } else { "" });
            writer.add_document(doc!(field => exact.concat() + "all " + &words)).unwrap();
        }
        writer.commit().unwrap();
        let searcher = index.reader().unwrap().searcher();
        let inverted = searcher.segment_reader(0).inverted_index(field).unwrap();
        let files = OpenFiles::default()
            .get(searcher.segment_reader(0), field, &inverted)
            .expect("the format is known");
        let storages = [Storage::Files(files), Storage::Reader(Arc::clone(&inverted))];
        let mut terms = inverted.terms().stream().unwrap();
        while terms.advance() {
            for longest_skip in [1, 10, 500] {
                let [mut ours, mut theirs] =
                    storages.each_ref().map(|from| WordCursor::new(from, terms.value().clone()));
                let mut target = below(longest_skip);
                while let Some(want) = next(&mut theirs, target) {
                    assert_eq!(next(&mut ours, target).as_ref(), Some(&want));
                    target = want.0 + 1 + below(longest_skip);
                }
                assert_eq!(next(&mut ours, target), None);
            }
        }
    }
}
