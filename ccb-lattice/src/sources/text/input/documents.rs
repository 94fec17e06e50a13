//! Cuts decoded text into documents, and holds no more of it than the document at hand and one chunk.

use std::fmt;
use std::io::Read;
use std::ops::Range;

use super::decoder::Decoder;
use super::{Decoding, ReadOptions, SourceMap, Unit};
use crate::sources::text::document::Passage;
use crate::sources::text::scan::{CONTEXT, is_blank, last_cut};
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
    /// Shrinks while documents pass a limit together.
    batch_bytes: usize,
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
            done: false,
        }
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
        let verdict = loop {
            match self.searcher.advance(wanted)? {
                Some(verdict) => break verdict,
                None if self.scan()? => {}
                None => return Ok(None),
            }
        };
        self.done = false;
        let passage = Passage { text: &self.text, bytes: self.document.clone(), source: Some(&mut self.map) };
        Ok(Some(self.searcher.document(verdict, self.first_line, self.options.snippets.then_some(passage))))
    }

    /// Scans the next document, with those after it that have been read already. Says whether there was one.
    fn scan(&mut self) -> Result<bool, SearchError> {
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

    /// Scans the document at hand together with more, and says whether it could. No limit is held against many.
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

    /// Returns the document's first line, as does the next.
    fn read_file(&mut self) -> Result<u64, SearchError> {
        while !self.decoder.at_end {
            let unseen = self.text.len().saturating_sub(CONTEXT).saturating_sub(self.document.start);
            self.refill()?;
            let fresh = self.document.start + unseen..self.text.len().saturating_sub(CONTEXT);
            self.document.end = self.text.len();
            if !self.options.snippets
                && let Some(cut) = last_cut(&self.text, fresh)
            {
                self.searcher.scanner.feed(&self.text, self.document.start..cut)?;
                self.document.start = cut;
            }
        }
        Ok(1)
    }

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
        self.check_length(self.text.len() - self.document.start)?;
        let behind = self.document.start.saturating_sub(CONTEXT);
        self.map.discard(&self.text, behind);
        self.text.drain(..behind);
        self.document = self.document.start - behind..self.document.end - behind;
        self.decoder.fill(&mut self.text, &mut self.map)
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
