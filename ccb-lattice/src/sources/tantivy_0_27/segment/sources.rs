//! All that a program reads of a segment.

use std::sync::Arc;

use tantivy::store::StoreReader;
use tantivy::tokenizer::TextAnalyzer;
use tantivy::{DocId, SegmentReader, TantivyDocument};

use super::list::List;
use super::word::Opener;
use crate::retrieval::search::gather::{Among, Detail, Lists, Occurrences, Reading};
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::layout::LaidOutValues;
use crate::sources::tantivy_0_27::length::IndexedLengths;
use crate::sources::tantivy_0_27::program::Program;

pub(super) struct Sources {
    opener: Opener,
    lists: Vec<List>,
    lengths: Option<IndexedLengths>,
    text: Option<StoredText>,
}

/// The stored text of the field, for what the index does not tell.
pub(super) struct StoredText {
    program: Arc<Program>,
    store: StoreReader,
    analyzer: TextAnalyzer,
}

impl StoredText {
    pub(super) fn layout(&mut self, document: DocId) -> Result<LaidOutValues, Error> {
        let stored: TantivyDocument = self.store.get(document)?;
        Ok(LaidOutValues::new(&stored, &self.program.field.location, &mut self.analyzer))
    }
}

impl Sources {
    /// Also gives where the lists of each term start, and then where the last end.
    pub(super) fn open(
        program: &Arc<Program>,
        segment: &SegmentReader,
        detail: Detail,
        only: Option<DocId>,
    ) -> Result<(Self, Vec<usize>), Error> {
        let field = &program.field;
        let opener = Opener::new(segment, field.id, detail)?;
        let (mut lists, mut starts) = (Vec::with_capacity(program.bindings.len()), vec![0]);
        for binding in &program.bindings {
            List::open(binding, &opener, &field.location, only, &mut lists)?;
            starts.push(lists.len());
        }
        let lengths = if program.needs_length { IndexedLengths::open(field, segment)? } else { None };
        let store = program.needs_text().then(|| segment.get_store_reader(1)).transpose()?;
        let text = store.map(|store| StoredText {
            program: Arc::clone(program),
            store,
            analyzer: field.analyzer.clone(),
        });
        Ok((Self { opener, lists, lengths, text }, starts))
    }
}

impl Lists for Sources {
    type Error = Error;

    fn documents(&self) -> u32 {
        self.opener.segment.max_doc()
    }

    fn frequency(&self, list: usize) -> u32 {
        self.lists[list].scout.frequency().min(self.documents())
    }

    fn holders(&mut self, list: usize, among: Among<'_>, out: &mut Vec<u32>) -> Result<u32, Error> {
        Ok(self.lists[list].scout.holders(among, out))
    }

    fn drop_deleted(&self, documents: &mut Vec<u32>) {
        if let Some(alive) = self.opener.segment.alive_bitset() {
            documents.retain(|&document| alive.is_alive(document));
        }
    }

    fn read(&mut self, list: usize, reading: Reading<'_>, out: &mut Occurrences) -> Result<usize, Error> {
        self.lists[list].read(&self.opener, self.text.as_mut(), reading, out)
    }

    fn length(&mut self, document: u32, least: u32) -> Result<u32, Error> {
        Ok(least.max(match (&self.lengths, &mut self.text) {
            (Some(lengths), _) => lengths.get(document),
            (None, Some(text)) => text.layout(document)?.length,
            (None, None) => 0,
        }))
    }
}
