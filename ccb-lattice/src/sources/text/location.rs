//! From a place in the text of a document to its line and its offset in the file.
//!
//! There are three kinds of offset. The *file* is in its own encoding. The *input* is the file in UTF-8. The *text*
//! is what is searched: the input itself, or what a reader of markup made of it.

use std::ops::Range;

use super::input::SourceMap;
use super::structure::MarkupDocument;
use crate::retrieval::snippet::line_breaks;

/// How far a line of markup is followed beyond its document. A whole file may be one line, with many documents.
const MAX_LINE_OVERHANG: usize = 4096;

/// A document's text, and the way back to its file.
pub(super) struct DocumentText<'a> {
    /// The text of the document and of those around it.
    pub(super) buffer: &'a [u8],
    pub(super) bytes: Range<usize>,
    /// Absent where the input is the file itself.
    pub(super) map: Option<&'a mut SourceMap>,
    pub(super) markup: Option<&'a MarkupDocument>,
    pub(super) editor: EditorPlace,
}

impl<'a> DocumentText<'a> {
    pub(super) fn of_markup(markup: &'a MarkupDocument, map: &'a mut SourceMap, editor: EditorPlace) -> Self {
        let buffer = markup.rendering.text.text().as_bytes();
        Self { buffer, bytes: markup.bytes.clone(), map: Some(map), markup: Some(markup), editor }
    }

    /// `bytes` count from its own start.
    pub(super) fn part(self, bytes: Range<usize>) -> Self {
        Self { bytes: self.bytes.start + bytes.start..self.bytes.start + bytes.end, ..self }
    }

    pub(super) fn text(&self) -> &'a [u8] {
        &self.buffer[self.bytes.clone()]
    }

    pub(super) fn input(&self) -> &'a [u8] {
        self.markup.map_or(self.buffer, |markup| &markup.rendering.source)
    }

    /// Where the document starts in the input.
    pub(super) fn origin(&self) -> usize {
        self.markup.map_or(self.bytes.start, |markup| markup.source_start)
    }

    /// Where the text that starts at the byte `at` of the document starts in the input.
    pub(super) fn input_start(&self, at: usize) -> usize {
        let at = self.bytes.start + at;
        self.markup.map_or(at, |markup| markup.rendering.text.map.source_start(at)).min(self.input().len())
    }

    /// Where the text that ends at the byte `at` of the document ends in the input.
    pub(super) fn input_end(&self, at: usize) -> usize {
        let at = self.bytes.start + at;
        self.markup.map_or(at, |markup| markup.rendering.text.map.source_end(at)).min(self.input().len())
    }

    /// The part of the input in which to look for the ends of the document's lines.
    pub(super) fn input_with_lines(&self) -> Range<usize> {
        if self.markup.is_none() {
            return self.bytes.clone();
        }
        let end = self.input_end(self.bytes.len()).max(self.origin()) + MAX_LINE_OVERHANG;
        self.origin().saturating_sub(MAX_LINE_OVERHANG)..end.min(self.input().len())
    }

    /// Takes time linear in the distance from the offset that was asked for last.
    pub(super) fn file_offset(&mut self, in_input: usize) -> usize {
        let origin = self.markup.map_or(0, |markup| markup.map_origin);
        let input = &self.input()[origin..];
        self.map.as_mut().map_or(in_input, |map| map.offset(input, in_input.saturating_sub(origin)))
    }

    /// Where some `bytes` of the document lie in the file.
    pub(super) fn file_bytes(&mut self, bytes: Range<usize>) -> Range<usize> {
        self.file_offset(self.input_start(bytes.start))..self.file_offset(self.input_end(bytes.end))
    }
}

/// Counts its way from one place in the input to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineCounter {
    pub(super) offset: usize,
    pub(super) line: u64,
}

impl LineCounter {
    /// The line of the byte `at`, which must not be the LF of a CRLF.
    pub(super) fn line_at(&mut self, input: &[u8], at: usize) -> u64 {
        self.line = match input.get(self.offset..at) {
            Some(passed) => self.line + line_breaks(passed),
            None => self.line.saturating_sub(line_breaks(&input[at..self.offset])),
        };
        self.offset = at;
        self.line
    }
}

/// A place as editors and grep count it, for which only LF ends a line. Both numbers are from 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct EditorPlace {
    pub(super) line: u64,
    pub(super) column: u64,
}

impl EditorPlace {
    /// The place at the end of the `input` that starts here.
    #[inline]
    pub(super) fn after(self, input: &[u8]) -> Self {
        match memchr::memrchr(b'\n', input) {
            Some(last) => Self {
                line: self.line + 1 + memchr::memchr_iter(b'\n', &input[..last]).count() as u64,
                column: (input.len() - last - 1) as u64,
            },
            None => Self { column: self.column + input.len() as u64, ..self },
        }
    }
}
