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
use crate::query::{Evaluator, Requirement, TermId, Trace};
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
    /// If there is one, it stands in for the sources, the candidates and the evaluator.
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
            location: &field.location,
            positions: !presence_only,
            only: if let Purpose::Hit(document) = purpose { Some(document) } else { None },
        };
        // A hit may be traced, which takes the evaluator.
        let phrase = if opener.only.is_none() { Phrase::open(program, &opener)? } else { None };
        let (bindings, requirement) = match phrase {
            Some(_) => (&[][..], &Requirement::Never),
            None => (&program.bindings[..], &program.requirement),
        };
        let sources = bindings.iter().map(|binding| Source::open(binding, &opener));
        let sources = sources.collect::<Result<Vec<_>, _>>()?;
        let store = program.needs_text().then(|| segment.get_store_reader(1)).transpose()?;
        Ok(Self {
            candidates: Candidates::new(requirement, &sources),
            evaluator: Evaluator::new().with_memory_limit(field.memory_limit.unwrap_or(usize::MAX)),
            alive: segment.alive_bitset().cloned(),
            max_doc: segment.max_doc(),
            lengths: if program.needs_length { IndexedLengths::open(field, segment)? } else { None },
            store: store.map(|store| (store, field.analyzer.clone())),
            layout: Layout::default(),
            phrase,
            presence_only,
            is_local: shortcuts::is_local(program),
            program: Arc::clone(program),
            sources,
        })
    }

    /// No fewer than the candidates.
    pub(crate) fn size_hint(&self) -> u32 {
        self.phrase.as_ref().map_or(self.candidates.documents, Phrase::documents).min(self.max_doc)
    }

    /// `target` if it is alive and may match. Otherwise a later document before which none does, or `TERMINATED`.
    #[inline]
    pub(crate) fn skip_to(&mut self, target: DocId) -> DocId {
        if target >= self.max_doc {
            return TERMINATED;
        }
        let next = match &mut self.phrase {
            Some(phrase) => phrase.skip_to(target),
            None => self.candidates.skip_to(target, &mut self.sources),
        };
        next + DocId::from(next == target && self.is_deleted(next))
    }

    #[inline(always)]
    fn is_deleted(&self, document: DocId) -> bool {
        self.alive.as_ref().is_some_and(|alive| alive.is_deleted(document))
    }

    /// The first document from `target` on that is alive and may match, or `TERMINATED`.
    #[inline(always)]
    pub(crate) fn candidate_from(&mut self, mut target: DocId) -> DocId {
        while target < self.max_doc {
            let next = match &mut self.phrase {
                Some(phrase) => phrase.candidate_from(target),
                None => self.candidates.first_from(target, self.max_doc, &mut self.sources),
            };
            if next == TERMINATED || !self.is_deleted(next) {
                return next;
            }
            target = next + 1;
        }
        TERMINATED
    }

    /// The matcher of a plain phrase, whose occurrences can be counted without being listed.
    #[inline(always)]
    pub(crate) fn phrase(&mut self) -> Option<&mut Phrase> {
        self.phrase.as_mut()
    }

    /// The witnesses in a candidate.
    #[inline(always)]
    pub(crate) fn witnesses(&mut self, document: DocId) -> Result<DenseRef<'_, u32>, Error> {
        match self.phrase {
            Some(ref mut phrase) => Ok(phrase.witnesses()),
            None => self.evaluate(document),
        }
    }

    fn evaluate(&mut self, document: DocId) -> Result<DenseRef<'_, u32>, Error> {
        let length = self.load(document)?;
        Ok(self.evaluator.run(&self.program.plan, length, |term| self.sources[term.index()].value.view())?)
    }

    /// The same with the words that made them, for [`Purpose::Hit`].
    pub(crate) fn trace(&mut self, document: DocId) -> Result<Trace<'_>, Error> {
        let length = self.load(document)?;
        let positions = |term: TermId| self.sources[term.index()].value.view();
        Ok(self.evaluator.trace(&self.program.plan, length, positions)?)
    }

    /// Whether a candidate matches.
    #[inline(always)]
    pub(crate) fn has_witness(&mut self, document: DocId) -> Result<bool, Error> {
        match &mut self.phrase {
            Some(phrase) => Ok(phrase.occurs()),
            None => self.find_witness(document),
        }
    }

    /// In a long document it tries short beginnings first, for a fifteenth more work at worst.
    fn find_witness(&mut self, document: DocId) -> Result<bool, Error> {
        let length = self.load(document)?;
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

    /// Loads every source and returns the document's length.
    #[inline(always)]
    fn load(&mut self, document: DocId) -> Result<u32, Error> {
        if let Some((store, analyzer)) = &mut self.store {
            let stored: TantivyDocument = store.get(document)?;
            self.layout = Layout::new(&stored, &self.program.field.location, analyzer);
        }
        for source in &mut self.sources {
            if self.presence_only {
                source.load_presence(document, &self.layout)?;
            } else {
                source.load(document, &self.layout)?;
            }
        }
        if !self.program.needs_length {
            return Ok(u32::MAX);
        }
        let length = self.lengths.as_ref().map_or(self.layout.length, |lengths| lengths.get(document));
        Ok(length.max(end_of(&self.sources)))
    }
}

/// The position after the last that any source holds.
fn end_of(sources: &[Source]) -> u32 {
    let lasts = sources.iter().filter_map(|source| source.value.rights().last());
    lasts.max().map_or(0, |last| last.saturating_add(1))
}
