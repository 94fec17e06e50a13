//! From offsets in decoded text back to offsets in its source.

use std::ops::Range;

use super::encoding::{Encoding, Family};
use super::transcode::STRAY;

/// Counts its way from the last offset asked for, so that most encodings need no table.
#[derive(Clone, Debug)]
pub(in crate::sources::text) struct SourceMap {
    /// From left to right. The first starts at 0.
    spans: Vec<Span>,
    /// In place of the spans, for an encoding that needs a meter: each decoded byte's length in the source.
    pub(super) widths: Vec<u8>,
    /// An offset in the decoded text, and the same place in the source.
    decoded: usize,
    source: usize,
}

/// Text from one encoding, up to the next span.
#[derive(Clone, Copy, Debug)]
struct Span {
    start: usize,
    encoding: Encoding,
}

impl SourceMap {
    /// For text that starts after a byte-order mark of this length.
    pub(in crate::sources::text) fn after(mark: usize) -> Self {
        Self {
            spans: vec![Span { start: 0, encoding: Encoding::UTF_8 }],
            widths: Vec::new(),
            decoded: 0,
            source: mark,
        }
    }

    /// The text from `start` on comes from `encoding`.
    pub(super) fn switch(&mut self, start: usize, encoding: Encoding) {
        if self.spans.last().is_some_and(|last| last.encoding != encoding) {
            self.spans.push(Span { start, encoding });
        }
    }

    /// The place in the source of `text[at]`.
    pub(in crate::sources::text) fn offset(&mut self, text: &[u8], at: usize) -> usize {
        let (low, high) = (at.min(self.decoded), at.max(self.decoded));
        let ends = self.spans[1..].iter().map(|next| next.start).chain([high]);
        let parts = self.spans.iter().zip(ends).filter_map(|(span, end)| {
            Some(source_length(span.encoding, text.get(span.start.max(low)..end.min(high))?))
        });
        let distance: usize = match self.widths.get(low..high) {
            Some(widths) => widths.iter().copied().map(usize::from).sum(),
            None => parts.sum(),
        };
        self.source = if at < self.decoded {
            self.source.saturating_sub(distance)
        } else {
            self.source.saturating_add(distance)
        };
        self.decoded = at;
        self.source
    }

    /// The map of a copy of `text[bytes]`. `None` if there is no memory for it.
    pub(in crate::sources::text) fn part(&mut self, text: &[u8], bytes: Range<usize>) -> Option<Self> {
        let first = self.spans.partition_point(|span| span.start <= bytes.start) - 1;
        let spans = self.spans[first..].iter().take_while(|span| span.start <= bytes.end);
        Some(Self {
            spans: spans
                .map(|&span| Span { start: span.start.saturating_sub(bytes.start), ..span })
                .collect(),
            widths: try_copy(self.widths.get(bytes.clone()).unwrap_or_default())?,
            decoded: 0,
            source: self.offset(text, bytes.start),
        })
    }

    /// The first `length` bytes of `text` are about to be dropped.
    pub(super) fn discard(&mut self, text: &[u8], length: usize) {
        self.offset(text, length);
        self.decoded = 0;
        self.widths.drain(..length.min(self.widths.len()));
        self.spans.drain(..self.spans.partition_point(|span| span.start <= length) - 1);
        self.spans.iter_mut().for_each(|span| span.start = span.start.saturating_sub(length));
    }
}

pub(in crate::sources::text) fn try_copy(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(bytes.len()).ok()?;
    copy.extend(bytes);
    Some(copy)
}

/// How many bytes `text` had in `encoding`, which is one of Unicode's or a single-byte encoding.
fn source_length(encoding: Encoding, text: &[u8]) -> usize {
    let sum = |short: u8| {
        let length = |&byte: &u8| {
            // Each character counts at its first byte. One of four bytes in UTF-8 has four in UTF-16 and UTF-32 too,
            // and any other has `short`.
            let length = if byte >= 0xf0 { 4 } else { short * u8::from(byte & 0xc0 != 0x80) };
            u16::from(if byte == STRAY { 1 } else { length })
        };
        // Sums in narrow numbers vectorize.
        text.chunks(4096).map(|page| usize::from(page.iter().map(length).fold(0, u16::wrapping_add))).sum()
    };
    match encoding.0 {
        _ if encoding == Encoding::UTF_8 => text.len(),
        Family::Web(web) if web.is_single_byte() => sum(1),
        Family::Web(_) => sum(2),
        Family::Utf32(_) => sum(4),
    }
}
