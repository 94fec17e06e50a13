//! One field of a segment, as the engine reads it.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use tantivy::fastfield::AliveBitSet;
use tantivy::fieldnorm::FieldNormReader;
use tantivy::index::SegmentId;
use tantivy::postings::TermInfo;
use tantivy::store::StoreReader;
use tantivy::tokenizer::TextAnalyzer;
use tantivy::{DocId, InvertedIndexReader, SegmentReader, TantivyDocument, TantivyError, Term};

use super::Fault;
use super::combined::{Combination, Combined};
use super::cursor::{DerivedKind, SegmentCursor, Supplied};
use super::word::{Storage, WordCursor};
use crate::retrieval::eval::Limits;
use crate::retrieval::plan::{Plan, TermId};
use crate::retrieval::source::{SearchError, Source};
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::layout::LaidOutValues;
use crate::sources::tantivy_0_27::length::IndexedLengths;
use crate::sources::tantivy_0_27::program::{Binding, Program};
use crate::sources::tantivy_0_27::region::RegionKind;

/// What will be asked of a segment beyond its matches.
#[derive(Clone, Default)]
pub(crate) struct Needs {
    /// The field norms, for ranking.
    pub(crate) norms: bool,
    /// If only one document will be read, its words. A pattern then expands to those alone.
    pub(crate) only_words: Option<Vec<String>>,
}

/// A segment for one [`Program`], whose bindings say what the plan's terms are in it.
pub(crate) struct SegmentSource {
    program: Arc<Program>,
    id: SegmentId,
    document_count: u32,
    index: Arc<InvertedIndexReader>,
    storage: Storage,
    alive: Option<AliveBitSet>,
    norms: Option<FieldNormReader>,
    lengths: Option<IndexedLengths>,
    text: Option<Arc<StoredText>>,
    /// Only for regions that a caller's function reads from it, since a clone takes long.
    segment: Option<Box<SegmentReader>>,
    only_words: Option<Vec<String>>,
}

/// The stored text of the field, for what the index does not tell.
pub(super) struct StoredText {
    program: Arc<Program>,
    store: StoreReader,
    analyzer: Mutex<TextAnalyzer>,
}

impl StoredText {
    pub(super) fn layout(&self, document: DocId) -> Result<LaidOutValues, Fault> {
        let stored: TantivyDocument = self.store.get(document).map_err(Error::from)?;
        let mut analyzer = self.analyzer.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(LaidOutValues::new(&stored, &self.program.field.location, &mut analyzer))
    }
}

impl SegmentSource {
    pub(crate) fn open(program: &Arc<Program>, segment: &SegmentReader, needs: Needs) -> Result<Self, Error> {
        let field = &program.field;
        field.check_schema(segment.schema())?;
        let index = segment.inverted_index(field.id)?;
        let files = field.shared.files.get(segment, field.id, &index);
        let store = program.needs_text().then(|| segment.get_store_reader(1)).transpose()?;
        let text = store.map(|store| {
            Arc::new(StoredText {
                program: Arc::clone(program),
                store,
                analyzer: Mutex::new(field.analyzer.clone()),
            })
        });
        Ok(Self {
            program: Arc::clone(program),
            id: segment.segment_id(),
            document_count: segment.max_doc(),
            storage: files.map_or_else(|| Storage::Reader(Arc::clone(&index)), Storage::Files),
            index,
            alive: segment.alive_bitset().cloned(),
            norms: needs.norms.then(|| norms(program, segment)).transpose()?,
            lengths: if program.needs_length { IndexedLengths::open(field, segment)? } else { None },
            text,
            segment: program.has_supplied_regions().then(|| Box::new(segment.clone())),
            only_words: needs.only_words,
        })
    }

    #[inline]
    fn cursor(&self, term: TermInfo) -> SegmentCursor {
        SegmentCursor::Word(WordCursor::new(&self.storage, term))
    }

    #[inline]
    fn term_info(&self, term: &Term) -> Result<Option<TermInfo>, Fault> {
        Ok(self.index.get_term_info(term).map_err(Error::from)?)
    }

    fn combined(&self, combination: Combination, terms: &[Term]) -> Result<Option<DerivedKind>, Fault> {
        let cursors = terms
            .iter()
            .map(|term| Ok(self.term_info(term)?.map(|term| WordCursor::new(&self.storage, term))));
        let cursors =
            cursors.collect::<Result<Option<Vec<_>>, Fault>>()?.filter(|cursors| !cursors.is_empty());
        Ok(cursors.map(|cursors| DerivedKind::Combined(Combined::new(combination, cursors))))
    }

    fn regions(&self, kind: &RegionKind) -> Result<Option<DerivedKind>, Fault> {
        let markers = |markers: &[&String]| {
            Vec::from_iter(markers.iter().map(|it| self.program.field.location.term(it)))
        };
        match kind {
            RegionKind::Enclosed { open, close } => {
                self.combined(Combination::Enclosed, &markers(&[open, close]))
            }
            RegionKind::Nested { open, close } => {
                self.combined(Combination::Nested, &markers(&[open, close]))
            }
            RegionKind::EndedBy(marker) => self.combined(Combination::EndedBy, &markers(&[marker])),
            RegionKind::Values => Ok(self.text.clone().map(DerivedKind::Values)),
            RegionKind::Supplied(open) => {
                let supplied = self.segment.as_ref().map(|segment| Supplied::open(open, segment));
                Ok(supplied.transpose().map_err(Error::from)?.map(DerivedKind::Supplied))
            }
        }
    }
}

/// Without norms, as in a JSON field, Tantivy's term query takes every length to be 1.
fn norms(program: &Program, segment: &SegmentReader) -> Result<FieldNormReader, Error> {
    match segment.get_fieldnorms_reader(program.field.id) {
        Ok(norms) if norms.num_docs() < segment.max_doc() => {
            Err(Error::Damaged("field norms are missing".to_owned()))
        }
        Err(TantivyError::SchemaError(_)) => Ok(FieldNormReader::constant(segment.max_doc(), 1)),
        norms => Ok(norms?),
    }
}

impl Source for SegmentSource {
    type Cursor<'a> = SegmentCursor;
    type Error = Fault;

    #[inline]
    fn document_count(&self) -> u32 {
        self.document_count
    }

    fn document_length(&self, document: u32) -> Result<u32, Fault> {
        Ok(match (&self.lengths, &self.text) {
            (Some(lengths), _) => lengths.get(document),
            (None, Some(text)) => text.layout(document)?.length,
            (None, None) => 0,
        })
    }

    fn word_cursor(&self, word: &str) -> Result<Option<SegmentCursor>, Fault> {
        Ok(self.term_info(&self.program.field.location.term(word))?.map(|term| self.cursor(term)))
    }

    fn scan_words(&self, start: &str, mut visit: impl FnMut(&str) -> ControlFlow<()>) -> Result<(), Fault> {
        let location = &self.program.field.location;
        let keys = self.index.terms().range().ge(location.term(start).serialized_value_bytes());
        let mut keys = keys.into_stream().map_err(Error::from)?;
        while keys.advance()
            && let Some(word) = keys.key().strip_prefix(location.key_start())
            && str::from_utf8(word).map_or(true, |word| visit(word).is_continue())
        {}
        Ok(())
    }

    #[inline]
    fn is_live(&self, document: u32) -> bool {
        self.alive.as_ref().is_none_or(|alive| alive.is_alive(document))
    }

    fn total_length(&self) -> Result<u64, Fault> {
        Ok(self.index.total_num_tokens())
    }

    #[inline]
    fn norm(&self, document: u32) -> Result<u32, Fault> {
        Ok(self
            .norms
            .as_ref()
            .map_or(1, |norms| FieldNormReader::id_to_fieldnorm(norms.fieldnorm_id(document))))
    }

    /// The index does not record where a document ends, and each [`Length`](crate::tantivy_0_27::Length) may fall short.
    fn has_exact_lengths(&self) -> bool {
        false
    }

    /// The plan is that of the program.
    fn look_up<'a>(
        &'a self,
        _: &Plan,
        term: TermId,
        limits: &Limits,
        mut found: impl FnMut(&str, Self::Cursor<'a>) -> ControlFlow<()>,
    ) -> Result<(), SearchError<Fault>> {
        let mut found_word =
            |word: &[u8], term| found(str::from_utf8(word).unwrap_or_default(), self.cursor(term));
        let derived = match &self.program.bindings[term.index()] {
            Binding::Terms(terms) if let [term] = &terms[..] => {
                let word = &term.serialized_value_bytes()[self.program.field.location.key_start().len()..];
                let _ =
                    self.term_info(term).map_err(SearchError::Postings)?.map(|term| found_word(word, term));
                return Ok(());
            }
            Binding::Expansion(expansion) => {
                let dictionary = self.index.terms();
                let outcome = match &self.only_words {
                    Some(words) => expansion.for_each_among(dictionary, words, &mut found_word),
                    None => expansion.for_each_in_segment(self.id, dictionary, limits, &mut found_word),
                };
                return outcome.map_err(|error| SearchError::Postings(Box::new(error)));
            }
            Binding::Terms(terms) => self.combined(Combination::Shared, terms),
            Binding::Region(kind) => self.regions(kind),
        };
        if let Some(kind) = derived.map_err(SearchError::Postings)? {
            let _ = found("", SegmentCursor::derived(kind, self.document_count));
        }
        Ok(())
    }
}
