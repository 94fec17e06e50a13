//! Cuts decoded text into documents, and holds no more of it than the document at hand and one chunk.

use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::panic::AssertUnwindSafe;

use super::decoder::Decoder;
use super::markup::{MarkupInput, Part};
use super::{Decoding, ReadOptions, SourceMap, Unit};
use crate::retrieval::query::RegionName;
use crate::sources::markup::Reader;
use crate::sources::text::location::{DocumentText, EditorPlace};
use crate::sources::text::scan::{CONTEXT, TEXT_REGIONS, is_blank, last_cut};
use crate::sources::text::searcher::Wanted;
use crate::sources::text::{Document, SearchError, Searcher};

/// The most text of the short documents that are searched together. It is enough for all that a chunk completes.
const MAX_BATCH_BYTES: usize = 1 << 20;

/// The documents of a stream, from [`Searcher::read`]. It is no `Iterator`, as each borrows its buffers.
pub struct Documents<'a, R> {
    searcher: &'a mut Searcher,
    options: ReadOptions,
    decoder: Decoder<R>,
    map: SourceMap,
    text: Vec<u8>,
    /// The documents at hand, or what has not been scanned of one that is not held. What lies before can go.
    document: Range<usize>,
    /// The numbers of the lines that start at the two ends of `document`.
    first_line: u64,
    line: u64,
    /// The most text to scan as one batch. It halves when a batch fails, and doubles again with each new one.
    batch_bytes: usize,
    /// Where the byte `editor_offset` of `text` is for an editor. It is kept up only if snippets are asked for.
    editor: EditorPlace,
    editor_offset: usize,
    /// The reader of markup, if there is one. It then reads the input itself, and the text and offsets above are
    /// unused.
    markup: Option<Box<MarkupInput<'a>>>,
    done: bool,
}

impl<'a, R: Read> Documents<'a, R> {
    pub(in crate::sources::text) fn new(searcher: &'a mut Searcher, reader: R, options: ReadOptions) -> Self {
        Self {
            searcher,
            options,
            decoder: Decoder::new(reader, options),
            map: SourceMap::after(0),
            text: Vec::new(),
            document: 0..0,
            first_line: 1,
            line: 1,
            batch_bytes: MAX_BATCH_BYTES,
            editor: EditorPlace::default(),
            editor_offset: 0,
            markup: None,
            done: false,
        }
    }

    /// Searches the text that `reader` makes of the input, with its regions. Call it before the first document is read,
    /// on a [`Searcher::for_markup`]. [The guide](crate::guide::markup) has an example.
    ///
    /// Lines and byte offsets stay those of the input, and so do [`Unit::Line`] and `@line`. An encoding that the input
    /// declares counts, unless it has a byte-order mark or the options give one. The whole input is held and counts
    /// against the memory limit, unless it has [records](Reader::complete_length) and is not one document.
    #[must_use]
    pub fn with_markup(mut self, reader: &'a dyn Reader) -> Self {
        self.markup_input().reader = AssertUnwindSafe(reader);
        self
    }

    /// Makes each outermost region of this name a document, in place of the options' unit. Call it before the first
    /// document is read. Text outside those regions is not searched.
    ///
    /// A document has the part of every region that overlaps it, so a query can still name those around it.
    #[must_use]
    pub fn per_region(mut self, name: RegionName) -> Self {
        self.markup_input().set_document_region(name);
        self.decoder.is_live = self.options.live;
        self
    }

    fn markup_input(&mut self) -> &mut MarkupInput<'a> {
        self.searcher.share_memory(true);
        self.markup.get_or_insert_with(|| Box::new(MarkupInput::new(self.searcher, self.options.unit)))
    }

    /// The names of the regions that the input has had so far, to tell a user who has misspelled one.
    ///
    /// They are the three of plain text, the first thousand of the markup, and the canonical names of those that were
    /// asked for and found. A name may come twice.
    pub fn region_names(&self) -> impl Iterator<Item = &str> {
        let of_markup = self.markup.iter().flat_map(|markup| &markup.names).map(String::as_str);
        TEXT_REGIONS.into_iter().chain(of_markup)
    }

    /// Searches the next document, and gives it whether it matches or not.
    ///
    /// # Errors
    /// If the reader fails, the input is binary, or the document passes a limit. No document follows an error.
    pub fn next_document(&mut self) -> Result<Option<Document<'_>>, SearchError> {
        self.next(Wanted::All)
    }

    /// Like [`next_document`](Self::next_document), but passes over those that do not match, at next to no cost.
    ///
    /// # Errors
    /// As for `next_document`, also for a document that is passed over.
    pub fn next_match(&mut self) -> Result<Option<Document<'_>>, SearchError> {
        self.next(Wanted::Matches)
    }

    #[inline]
    fn next(&mut self, wanted: Wanted) -> Result<Option<Document<'_>>, SearchError> {
        if std::mem::replace(&mut self.done, true) {
            return Ok(None);
        }
        let evaluated = loop {
            match self.searcher.advance(wanted)? {
                Some(evaluated) => break evaluated,
                None if self.scan()? => {}
                None => return Ok(None),
            }
        };
        self.done = false;
        let (line, text) = if self.markup.is_some() {
            let part = self.markup.as_mut().and_then(|markup| markup.part.as_mut());
            let Part { document, map, lines, editor, .. } = part.expect("a document has been scanned");
            (lines.line, DocumentText::of_markup(document, map, *editor))
        } else {
            self.move_editor(self.document.start + self.searcher.scanner.layout.bytes(evaluated.slot).start);
            let (buffer, bytes, editor) = (&self.text[..], self.document.clone(), self.editor);
            (self.first_line, DocumentText { buffer, bytes, map: Some(&mut self.map), markup: None, editor })
        };
        Ok(Some(self.searcher.document(evaluated, line, self.options.snippets.then_some(text))))
    }

    /// Counts the editor's lines up to the byte `at` of the text, unless it is past that.
    #[inline]
    fn move_editor(&mut self, at: usize) {
        if self.options.snippets && at > self.editor_offset {
            self.editor = self.editor.after(&self.text[self.editor_offset..at]);
            self.editor_offset = at;
        }
    }

    /// Scans the next document, with those after it that have been read already. Says whether there was one.
    fn scan(&mut self) -> Result<bool, SearchError> {
        if let Some(markup) = &mut self.markup {
            let has_next = markup.advance(&mut self.decoder, self.searcher.memory_limit)?;
            let Some(part) = markup.part.as_ref().filter(|_| has_next) else { return Ok(false) };
            return self.searcher.scan_markup(&part.document).map(|()| true);
        }
        self.document.start = self.document.end;
        let first_line = match self.options.unit {
            Unit::File if self.decoder.at_end => None,
            Unit::File => Some(self.read_file()?),
            Unit::Paragraph => self.read_paragraph()?,
            Unit::Line => self.read_line()?.map(|_| self.line - 1),
        };
        let Some(first_line) = first_line else { return Ok(false) };
        self.first_line = first_line;
        self.check_length(self.document.len())?;
        if self.options.unit == Unit::File {
            self.searcher.scan_rest(&self.text, self.document.start)?;
        } else if !self.scan_batch() {
            self.searcher.scan(&self.text[self.document.clone()], Unit::File)?;
        }
        Ok(true)
    }

    /// Scans the document at hand together with more, and says whether it could. Where several documents pass a
    /// limit together, it tries fewer.
    fn scan_batch(&mut self) -> bool {
        self.batch_bytes = (2 * self.batch_bytes + 1).min(MAX_BATCH_BYTES).min(self.searcher.memory_limit);
        let start = self.document.start;
        while let Some(end) = self.last_document_end(self.text.len().min(start + self.batch_bytes)) {
            if self.searcher.scan(&self.text[start..end], self.options.unit).is_ok() {
                let layout = &self.searcher.scanner.layout;
                (self.document.end, self.line) = (end, self.first_line + layout.lines_before(layout.slots()));
                return true;
            }
            self.batch_bytes = (end - start) / 2;
        }
        false
    }

    /// The last place up to `most` that is known to end a document, after the one at hand.
    fn last_document_end(&self, most: usize) -> Option<usize> {
        let mut end = self.last_line_end(most)?;
        if self.options.unit == Unit::Line {
            return Some(end);
        }
        loop {
            let start = self.last_line_end(end - 1)?;
            if is_blank(&self.text[start..end]) {
                return Some(end);
            }
            end = start;
        }
    }

    fn last_line_end(&self, most: usize) -> Option<usize> {
        let (text, from) = (&self.text, self.document.end);
        let breaks = memchr::memrchr2_iter(b'\n', b'\r', text.get(from..most)?);
        let mut ends = breaks.map(|at| from + at + 1);
        ends.find(|&end| text[end - 1] == b'\n' || text.get(end).is_some_and(|&next| next != b'\n'))
    }

    /// How the input has been decoded so far.
    pub fn decoding(&self) -> Decoding {
        self.decoder.decoding
    }

    /// Reads the whole input as one document, and returns the number of its first line.
    fn read_file(&mut self) -> Result<u64, SearchError> {
        while !self.decoder.at_end {
            let unseen = self.text.len().saturating_sub(CONTEXT).saturating_sub(self.document.start);
            self.refill()?;
            let fresh = self.document.start + unseen..self.text.len().saturating_sub(CONTEXT);
            self.document.end = self.text.len();
            // Without snippets the text is not needed again, so all up to the last safe cut is scanned now and can be
            // dropped.
            if !self.options.snippets
                && let Some(cut) = last_cut(&self.text, fresh)
            {
                self.searcher.scanner.feed(&self.text, self.document.start..cut)?;
                self.document.start = cut;
            }
        }
        Ok(1)
    }

    /// Reads the next paragraph, and returns the number of its first line.
    fn read_paragraph(&mut self) -> Result<Option<u64>, SearchError> {
        let mut first_line = None;
        while let Some(line) = self.read_line()? {
            match (is_blank(&self.text[line]), first_line) {
                (true, None) => self.document.start = self.document.end,
                (true, Some(_)) => break,
                (false, None) => first_line = Some(self.line - 1),
                (false, Some(_)) => {}
            }
        }
        Ok(first_line)
    }

    /// Adds the next line to the document, and returns its place.
    fn read_line(&mut self) -> Result<Option<Range<usize>>, SearchError> {
        let mut searched = 0;
        let length = loop {
            let rest = &self.text[self.document.end..];
            match memchr::memchr2(b'\n', b'\r', &rest[searched..]).map(|at| searched + at) {
                Some(at) if rest[at..].starts_with(b"\r\n") => break at + 2,
                // The LF of a CRLF may be in the next chunk.
                Some(at) if &rest[at..] != b"\r" => break at + 1,
                _ if self.decoder.at_end => break rest.len(),
                _ => searched = rest.len().saturating_sub(1),
            }
            self.refill()?;
        };
        self.line += 1;
        self.document.end += length;
        Ok((length > 0).then(|| self.document.end - length..self.document.end))
    }

    /// Drops what is behind the document at hand, and reads on.
    fn refill(&mut self) -> Result<(), SearchError> {
        self.searcher.scanner.limits.check()?;
        self.check_length(self.text.len() - self.document.start)?;
        let behind = self.document.start.saturating_sub(CONTEXT);
        self.move_editor(behind);
        self.editor_offset = self.editor_offset.saturating_sub(behind);
        self.map.discard(&self.text, behind);
        self.text.drain(..behind);
        self.document = self.document.start - behind..self.document.end - behind;
        self.decoder.fill(&mut self.text, &mut self.map, None)
    }

    fn check_length(&self, length: usize) -> Result<(), SearchError> {
        let limit = self.searcher.memory_limit;
        if length <= limit { Ok(()) } else { Err(SearchError::TextTooLong(limit)) }
    }
}

impl<R> fmt::Debug for Documents<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Documents")
            .field("options", &self.options)
            .field("line", &self.line)
            .finish_non_exhaustive()
    }
}
