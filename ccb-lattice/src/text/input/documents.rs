//! Cuts decoded text into documents, and holds no more of it than the document at hand.

use std::fmt;
use std::io::Read;
use std::ops::Range;

use super::decoder::Decoder;
use super::{Decoding, ReadOptions, SourceMap, Unit};
use crate::text::document::Passage;
use crate::text::scan::{CONTEXT, is_blank, last_cut};
use crate::text::{Document, SearchError, Searcher};

/// The documents of a stream, from [`Searcher::read`]. It is no `Iterator`, as each borrows its buffers.
pub struct Documents<'a, R> {
    searcher: &'a mut Searcher,
    options: ReadOptions,
    decoder: Decoder<R>,
    map: SourceMap,
    text: Vec<u8>,
    /// The part of the document at hand that has been found and not yet scanned. What lies before it can go.
    document: Range<usize>,
    /// The number of the line that starts at the end of `document`.
    line: u64,
    done: bool,
}

impl<'a, R: Read> Documents<'a, R> {
    pub(in crate::text) fn new(searcher: &'a mut Searcher, reader: R, options: ReadOptions) -> Self {
        let (decoder, map) = (Decoder::new(reader, options), SourceMap::after(0));
        Self { searcher, options, decoder, map, text: Vec::new(), document: 0..0, line: 1, done: false }
    }

    /// Searches the next document, and gives it whether it matches or not.
    ///
    /// # Errors
    /// If the reader fails, the input is binary, or the document passes a limit. No document follows an error.
    pub fn next_document(&mut self) -> Result<Option<Document<'_>>, SearchError> {
        if std::mem::replace(&mut self.done, true) {
            return Ok(None);
        }
        self.searcher.scanner.clear();
        self.document.start = self.document.end;
        let first_line = match self.options.unit {
            Unit::File => Some(self.read_file()?),
            Unit::Paragraph => self.read_paragraph()?,
            Unit::Line => self.read_line()?.map(|_| self.line - 1),
        };
        let Some(line) = first_line else { return Ok(None) };
        self.check_length(self.document.len())?;
        let from = if self.options.unit == Unit::File { 0 } else { self.document.start };
        let text = &self.text[from..self.document.end];
        self.searcher.scanner.feed(text, self.document.start - from..text.len())?;
        let passage = Passage { text: &self.text, bytes: self.document.clone(), source: Some(&mut self.map) };
        let document = self.searcher.finish(line, self.options.snippets.then_some(passage))?;
        self.done = self.options.unit == Unit::File;
        Ok(Some(document))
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
