//! Reads a stream of markup, and cuts its text into documents.
//!
//! The stream is read in *parts*: all of it, or as many whole records as have arrived. Each part is parsed once.

use std::collections::BTreeSet;
use std::io::Read;
use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::decoder::Decoder;
use super::{SourceMap, Unit, try_copy};
use crate::retrieval::eval::Limits;
use crate::retrieval::plan::{Plan, Term, TermId};
use crate::retrieval::query::RegionName;
use crate::sources::markup::{Builder, MarkupError, Reader, Selection};
use crate::sources::text::location::{EditorPlace, LineCounter};
use crate::sources::text::scan::TEXT_REGIONS;
use crate::sources::text::structure::{
    MAX_REGION_NESTING, MarkupDocument, Rendering, TermRegion, line_ranges, paragraphs, sentences,
};
use crate::sources::text::{SearchError, Searcher, words};

/// So many names of regions are remembered beside those that are searched for. The keys of JSON may be data.
const MAX_NAMES: usize = 1000;

/// Up to this length, a part is tried after each read. A longer one must double first, which keeps the time linear.
const EAGER_BYTES: usize = 64 << 10;

/// Makes the text of a file that has no markup.
struct PlainText;

impl Reader for PlainText {
    fn read(&self, source: &str, out: &mut Builder) -> Result<(), MarkupError> {
        out.push_text(source, 0..source.len());
        Ok(())
    }
}

pub(super) struct MarkupInput<'a> {
    pub(super) reader: AssertUnwindSafe<&'a dyn Reader>,
    unit: Unit,
    plan: Arc<Plan>,
    limits: Limits,
    /// The terms that are regions.
    terms: Vec<TermId>,
    /// The names of those terms, and then that of the regions which are documents, if there are such.
    selected: Vec<RegionName>,
    /// The canonical names of the regions so far.
    pub(super) names: BTreeSet<String>,
    /// What has been read and not yet parsed.
    unparsed: Vec<u8>,
    map: SourceMap,
    is_finished: bool,
    /// A fault in the markup, which waits until the records before it have been searched.
    failure: Option<MarkupError>,
    pub(super) part: Option<Part>,
}

pub(super) struct Part {
    /// The document at hand.
    pub(super) document: MarkupDocument,
    pub(super) map: SourceMap,
    /// This counter and `editor` stand at the start of the current document.
    pub(super) lines: LineCounter,
    pub(super) editor: EditorPlace,
    rest: std::vec::IntoIter<Span>,
    /// The term `@line`, if it stands for the lines of the file.
    line_term: Option<TermId>,
    /// How many regions start before the end of the current document.
    started: usize,
    /// The indices of the started regions that reach into the next document.
    enclosing: Vec<usize>,
}

/// Where a document lies in the text, and where it starts in the source.
struct Span {
    bytes: Range<usize>,
    source_start: usize,
}

impl<'a> MarkupInput<'a> {
    pub(super) fn new(searcher: &Searcher, unit: Unit) -> Self {
        let plan = &searcher.plan;
        let regions = (0..).map(TermId).zip(plan.terms()).filter_map(|(id, term)| match term {
            Term::Region(name) => Some((id, RegionName::from_canonical(name))),
            _ => None,
        });
        let (terms, selected) = regions.unzip();
        Self {
            reader: AssertUnwindSafe(&PlainText),
            unit,
            plan: Arc::clone(plan),
            limits: searcher.scanner.limits.clone(),
            terms,
            selected,
            names: BTreeSet::new(),
            unparsed: Vec::new(),
            map: SourceMap::after(0),
            is_finished: false,
            failure: None,
            part: None,
        }
    }

    pub(super) fn set_document_region(&mut self, name: RegionName) {
        self.selected.truncate(self.terms.len());
        self.selected.push(name);
    }

    fn document_region(&self) -> Option<&RegionName> {
        self.selected.get(self.terms.len())
    }

    fn is_one_document(&self) -> bool {
        self.unit == Unit::File && self.document_region().is_none()
    }

    /// Goes on to the next document, and says whether there is one.
    pub(super) fn advance(
        &mut self,
        decoder: &mut Decoder<impl Read>,
        limit: usize,
    ) -> Result<bool, SearchError> {
        loop {
            if let Some(part) = &mut self.part
                && let Some(span) = part.rest.next()
            {
                return part.enter(span, &self.terms).map(|()| true);
            }
            if let Some(error) = self.failure.take() {
                return Err(SearchError::Markup(error));
            }
            if self.is_finished {
                return Ok(false);
            }
            let (line, editor) = self.part.take().map_or((1, EditorPlace::default()), |mut part| {
                part.move_to(part.document.rendering.source.len());
                (part.lines.line, part.editor)
            });
            let length = self.read_part(decoder, limit)?;
            self.part = Some(self.parse(length, line, editor)?);
        }
    }

    /// Reads until some of the input can be parsed, and returns the length of that.
    fn read_part(&mut self, decoder: &mut Decoder<impl Read>, limit: usize) -> Result<usize, SearchError> {
        let mut tried = 0;
        loop {
            self.limits.check()?;
            if !decoder.at_end {
                decoder.fill(&mut self.unparsed, &mut self.map, Some(*self.reader))?;
            }
            let length = self.unparsed.len();
            if length > limit {
                return Err(SearchError::TextTooLong(limit));
            }
            if decoder.at_end {
                self.is_finished = true;
                return Ok(length);
            }
            if !self.is_one_document() && (length <= EAGER_BYTES || length >= 2 * tried) {
                match self.reader.complete_length(&self.unparsed) {
                    0 => tried = length,
                    complete => return Ok(complete.min(length)),
                }
            }
        }
    }

    /// Parses the next `length` bytes, which start on this `line`.
    fn parse(&mut self, length: usize, line: u64, editor: EditorPlace) -> Result<Part, SearchError> {
        let (mut source, map) = if self.is_finished {
            (std::mem::take(&mut self.unparsed), std::mem::replace(&mut self.map, SourceMap::after(0)))
        } else {
            let part = try_copy(&self.unparsed[..length]).zip(self.map.part(&self.unparsed, 0..length));
            self.map.discard(&self.unparsed, length);
            self.unparsed.drain(..length);
            part.ok_or(SearchError::OutOfMemory)?
        };
        let selection = self.select(&source).or_else(|error| {
            source.truncate(self.length_before(&error, &source));
            let error = error.after_lines(line - 1);
            let before = (!source.is_empty()).then(|| self.select(&source).ok()).flatten();
            before.inspect(|_| self.failure = Some(error.clone())).ok_or(SearchError::Markup(error))
        });
        // A reader that a limit has stopped leaves partial text or a false error, so the limit is reported first.
        self.limits.check()?;
        let selection = selection?;
        self.remember_names(&selection);

        let rendering = Rendering { source, text: selection.text };
        let regions = || self.terms.iter().copied().zip(&self.selected);
        let is_supplied = |name| self.text_region(name).is_none_or(|name| name == "line");
        Ok(Part {
            rest: self.spans(&rendering)?.into_iter(),
            line_term: regions()
                .find(|(_, name)| self.text_region(name) == Some("line"))
                .map(|(term, _)| term),
            document: MarkupDocument {
                rendering: Arc::new(rendering),
                bytes: 0..0,
                source_start: 0,
                map_origin: 0,
                supplied: regions().filter(|&(_, name)| is_supplied(name)).map(|(term, _)| term).collect(),
                plan: Arc::clone(&self.plan),
                regions: Vec::new(),
            },
            map,
            lines: LineCounter { offset: 0, line },
            editor,
            started: 0,
            enclosing: Vec::new(),
        })
    }

    fn select(&self, source: &[u8]) -> Result<Selection, MarkupError> {
        let mut builder = Builder::selecting(&self.selected, self.limits.clone());
        match str::from_utf8(source) {
            Ok(source) => self.reader.read(source, &mut builder)?,
            Err(_) => self.reader.read(&with_spaces_for_stray_bytes(source), &mut builder)?,
        }
        builder.finish_selection()
    }

    /// The length of the whole records of `source` that come before its `error`, if they are documents.
    fn length_before(&self, error: &MarkupError, source: &[u8]) -> usize {
        match *error {
            MarkupError::Malformed { line, .. } if !self.is_one_document() => {
                let good_lines = line_ranges(source).take(line.saturating_sub(1) as usize);
                self.reader.complete_length(&source[..good_lines.last().map_or(0, |last| last.end)])
            }
            _ => 0,
        }
    }

    fn remember_names(&mut self, selection: &Selection) {
        let mut is_found = vec![false; self.selected.len()];
        selection.text.regions.iter().for_each(|region| is_found[region.name as usize] = true);
        let found = self.selected.iter().zip(is_found).filter(|&(_, is_found)| is_found);
        self.names.extend(found.map(|(name, _)| name.to_string()));
        let room = MAX_NAMES.saturating_sub(self.names.len());
        self.names.extend(selection.names.iter().take(room).map(|name| RegionName::new(name).to_string()));
    }

    /// The region of plain text that `name` stands for, unless the markup has its own of that name.
    fn text_region(&self, name: &RegionName) -> Option<&'static str> {
        let is_it = |known: &&str| {
            *known == name.name() && name.attribute().is_none() && !self.names.contains(*known)
        };
        TEXT_REGIONS.into_iter().find(is_it)
    }

    fn spans(&self, Rendering { source, text }: &Rendering) -> Result<Vec<Span>, SearchError> {
        let (shown, map) = (text.text().as_bytes(), &text.map);
        let of_text = |bytes: Range<usize>| Span { source_start: map.source_start(bytes.start), bytes };
        let of_line = |line: Range<usize>| {
            let start = map.text_start(line.start);
            Span { bytes: start..map.text_start(line.end).max(start), source_start: line.start }
        };
        let unit = match (self.document_region(), self.unit) {
            (Some(name), _) => self.text_region(name),
            (None, Unit::File) => return Ok(vec![Span { bytes: 0..shown.len(), source_start: 0 }]),
            (None, Unit::Line) => Some("line"),
            (None, Unit::Paragraph) => Some("paragraph"),
        };
        let mut spans: Vec<Span> = match unit {
            Some("line") => line_ranges(source).map(of_line).collect(),
            Some("paragraph") => paragraphs(shown).into_iter().map(of_text).collect(),
            Some(_) => sentences(shown, &self.limits)?.into_iter().map(of_text).collect(),
            None => {
                let (own, mut covered) = (self.terms.len() as u32, 0);
                let outermost = text.regions.iter().filter(|region| region.name == own).filter(|region| {
                    let reaches_further = region.bytes.end > covered;
                    covered = covered.max(region.bytes.end);
                    reaches_further
                });
                let spans = outermost.map(|region| Span {
                    bytes: region.bytes.start as usize..region.bytes.end as usize,
                    source_start: region.source_start as usize,
                });
                spans.collect()
            }
        };
        if self.document_region().is_some() {
            spans.retain(|span| words(&shown[span.bytes.clone()]).next().is_some());
        }
        Ok(spans)
    }
}

impl Part {
    /// Counts the lines up to the byte `at` of the source.
    fn move_to(&mut self, at: usize) {
        let source = &self.document.rendering.source;
        let at = at.clamp(self.lines.offset, source.len());
        self.editor = self.editor.after(&source[self.lines.offset..at]);
        self.lines.line_at(source, at);
        self.document.source_start = at;
    }

    /// Makes `span` the document at hand, with the part of each region that lies in it.
    fn enter(&mut self, Span { bytes, source_start }: Span, terms: &[TermId]) -> Result<(), SearchError> {
        self.move_to(source_start);
        let MarkupDocument { rendering, regions, .. } = &mut self.document;
        let (all, start, end) = (&rendering.text.regions, bytes.start as u32, bytes.end as u32);
        let fresh = self.started
            ..self.started + all[self.started..].iter().take_while(|next| next.bytes.start < end).count();
        self.started = fresh.end;
        regions.clear();
        let mut add = |term: TermId, bytes: Range<u32>| {
            let (from, to) = (bytes.start.max(start), bytes.end.min(end));
            if from < to {
                regions.try_reserve(1).map_err(|_| SearchError::OutOfMemory)?;
                regions.push(TermRegion { term, bytes: from - start..to - start });
            }
            Ok::<(), SearchError>(())
        };
        for index in self.enclosing.iter().copied().chain(fresh.clone()) {
            if let Some(&term) = terms.get(all[index].name as usize) {
                add(term, all[index].bytes.clone())?;
            }
        }
        if let Some(term) = self.line_term {
            let in_source = rendering.text.source_bytes(bytes.clone());
            let in_text = |at: usize| rendering.text.map.text_start(in_source.start + at) as u32;
            for line in line_ranges(rendering.source.get(in_source.clone()).unwrap_or_default()) {
                add(term, in_text(line.start)..in_text(line.end))?;
            }
            regions.sort_by_key(|region| region.bytes.start);
        }
        // The next document may start inside this one, where regions overlap.
        let next_start = self.rest.as_slice().first().map_or(usize::MAX, |next| next.bytes.start);
        let goes_on = |&index: &usize| all[index].bytes.end as usize > next_start;
        self.enclosing.retain(goes_on);
        self.enclosing
            .extend(fresh.filter(goes_on).filter(|&index| (all[index].name as usize) < terms.len()));
        if self.enclosing.len() > MAX_REGION_NESTING * terms.len() {
            return Err(SearchError::NestedTooDeep);
        }
        self.document.bytes = bytes;
        Ok(())
    }
}

/// Keeps the offsets, and lets stray bytes separate words as they do in plain text.
fn with_spaces_for_stray_bytes(source: &[u8]) -> String {
    let mut repaired = String::with_capacity(source.len());
    for chunk in source.utf8_chunks() {
        repaired.push_str(chunk.valid());
        repaired.extend(chunk.invalid().iter().map(|_| ' '));
    }
    repaired
}
