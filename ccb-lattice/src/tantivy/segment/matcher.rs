//! Evaluates a program on the documents of a segment, in increasing order.

use std::sync::Arc;

use tantivy::fastfield::AliveBitSet;
use tantivy::store::StoreReader;
use tantivy::tokenizer::TextAnalyzer;
use tantivy::{DocId, SegmentReader, TERMINATED, TantivyDocument};

use super::candidates::Candidates;
use super::phrase::Phrase;
use super::shortcuts;
use super::source::{Opener, Source};
use crate::dense::DenseRef;
use crate::interval::Interval;
use crate::query::{Evaluator, TermId, Trace};
use crate::tantivy_0_27::Error;
use crate::tantivy_0_27::layout::Layout;
use crate::tantivy_0_27::length::IndexedLengths;
use crate::tantivy_0_27::program::Program;

/// In search of a first witness, each part of a document that is tried is this many times the one before.
const GROWTH: usize = 16;

/// What a matcher will be asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Only `has_witness`.
    Existence,
    /// Anything, of any document.
    Witnesses,
    /// Anything, of this document.
    Hit(DocId),
}

pub(crate) struct Matcher {
    program: Arc<Program>,
    sources: Vec<Source>,
    candidates: Candidates,
    evaluator: Evaluator,
    alive: Option<AliveBitSet>,
    max_doc: DocId,
    lengths: Option<IndexedLengths>,
    store: Option<(StoreReader, TextAnalyzer)>,
    /// The text of the document at hand if there is a `store`, and otherwise empty.
    layout: Layout,
    phrase: Option<Phrase>,
    /// Whether words are loaded without their positions.
    presence_only: bool,
    is_local: bool,
}

impl Matcher {
    pub(crate) fn open(
        program: &Arc<Program>,
        segment: &SegmentReader,
        purpose: Purpose,
    ) -> Result<Self, Error> {
        let field = &program.field;
        field.check_schema(segment.schema())?;
        let presence_only = purpose == Purpose::Existence && shortcuts::is_boolean(program);
        let opener = Opener {
            segment,
            index: &*segment.inverted_index(field.id)?,
            field: field.id,
            positions: !presence_only,
            only: if let Purpose::Hit(document) = purpose { Some(document) } else { None },
        };
        let sources = program.bindings.iter().map(|binding| Source::open(binding, &opener));
        let sources = sources.collect::<Result<Vec<_>, _>>()?;
        let store = program.needs_text().then(|| segment.get_store_reader(1)).transpose()?;
        Ok(Self {
            candidates: Candidates::new(&program.requirement, &sources),
            evaluator: Evaluator::new().with_memory_limit(field.memory_limit.unwrap_or(usize::MAX)),
            alive: segment.alive_bitset().cloned(),
            max_doc: segment.max_doc(),
            lengths: if program.needs_length { IndexedLengths::open(field, segment)? } else { None },
            store: store.map(|store| (store, field.analyzer.clone())),
            layout: Layout::default(),
            phrase: Phrase::new(program, &sources),
            presence_only,
            is_local: shortcuts::is_local(program),
            program: Arc::clone(program),
            sources,
        })
    }

    /// No fewer than the candidates.
    pub(crate) fn size_hint(&self) -> u32 {
        self.candidates.documents.min(self.max_doc)
    }

    /// `target` if it is alive and may match. Otherwise a later document before which none does, or `TERMINATED`.
    #[inline]
    pub(crate) fn skip_to(&mut self, target: DocId) -> DocId {
        if target >= self.max_doc {
            return TERMINATED;
        }
        let next = self.candidates.skip_to(target, &mut self.sources);
        let is_deleted = next == target && self.alive.as_ref().is_some_and(|alive| alive.is_deleted(next));
        next + DocId::from(is_deleted)
    }

    /// The first document from `target` on that is alive and may match, or `TERMINATED`.
    #[inline]
    pub(crate) fn candidate_from(&mut self, mut target: DocId) -> DocId {
        loop {
            match self.skip_to(target) {
                next if next == target || next == TERMINATED => return next,
                next => target = next,
            }
        }
    }

    /// The witnesses in a candidate.
    #[inline]
    pub(crate) fn witnesses(&mut self, document: DocId) -> Result<DenseRef<'_, u32>, Error> {
        let Some(length) = self.load(document)? else { return Ok(DenseRef::BOTTOM) };
        Ok(self.evaluator.run(&self.program.plan, length, |term| self.sources[term.index()].value.view())?)
    }

    /// The same with the words that made them, unless there is plainly none.
    pub(crate) fn trace(&mut self, document: DocId) -> Result<Option<Trace<'_>>, Error> {
        let Some(length) = self.load(document)? else { return Ok(None) };
        let positions = |term: TermId| self.sources[term.index()].value.view();
        Ok(Some(self.evaluator.trace(&self.program.plan, length, positions)?))
    }

    /// Whether a candidate matches. In a long document it tries short beginnings first, for a fifteenth more work
    /// at worst.
    #[inline]
    pub(crate) fn has_witness(&mut self, document: DocId) -> Result<bool, Error> {
        if let Some(phrase) = &mut self.phrase {
            return phrase.occurs(document, &mut self.sources, &self.layout);
        }
        let Some(length) = self.load(document)? else { return Ok(false) };
        let (plan, sources) = (&self.program.plan, &self.sources);
        let positions: usize = sources.iter().map(|source| source.value.size()).sum();
        if self.is_local && positions >= GROWTH * GROWTH {
            let end = end_of(sources) as usize;
            for level in (1..positions.ilog(GROWTH)).rev() {
                let part = Interval::of(0, (end / GROWTH.pow(level)) as u32);
                if !self
                    .evaluator
                    .run(plan, length, |term| sources[term.index()].value.within(part))?
                    .is_bottom()
                {
                    return Ok(true);
                }
            }
        }
        Ok(!self.evaluator.run(plan, length, |term| sources[term.index()].value.view())?.is_bottom())
    }

    /// Loads every source and returns the document's length, or stops once it is clear that there is no match.
    #[inline]
    fn load(&mut self, document: DocId) -> Result<Option<u32>, Error> {
        if let Some((store, analyzer)) = &mut self.store {
            let stored: TantivyDocument = store.get(document)?;
            self.layout = Layout::new(&stored, self.program.field.id, analyzer);
        }
        // Of two words, both are decoded in any case.
        if let Some(phrase) = self.phrase.as_mut().filter(|phrase| phrase.words() > 2)
            && !phrase.occurs(document, &mut self.sources, &self.layout)?
        {
            return Ok(None);
        }
        for source in &mut self.sources {
            if self.presence_only {
                source.load_presence(document, &self.layout)?;
            } else {
                source.load(document, &self.layout)?;
            }
        }
        if !self.program.needs_length {
            return Ok(Some(u32::MAX));
        }
        let length = self.lengths.as_ref().map_or(self.layout.length, |lengths| lengths.get(document));
        Ok(Some(length.max(end_of(&self.sources))))
    }
}

/// The position after the last that any source holds.
fn end_of(sources: &[Source]) -> u32 {
    let lasts = sources.iter().filter_map(|source| source.value.rights().last());
    lasts.max().map_or(0, |last| last.saturating_add(1))
}
