//! From offsets in the text of some markup to offsets in its source, and back.

use std::ops::Range;

/// The pieces of a text from left to right. Between them lies the white space that stands for tags.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::sources) struct TextMap {
    pieces: Vec<Piece>,
}

/// Some text and where it came from. If the two are equally long, they correspond byte for byte. Otherwise the piece
/// is an entity or an escape, and any part of it stands for all of its source.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Piece {
    text: Range<u32>,
    source: Range<u32>,
}

impl Piece {
    fn is_verbatim(&self) -> bool {
        self.text.len() == self.source.len()
    }

    fn source_offset(&self, at: usize) -> usize {
        self.source.start as usize + (at - self.text.start as usize)
    }
}

impl TextMap {
    #[inline]
    pub(super) fn push(&mut self, text: Range<u32>, source: Range<u32>) {
        let next = Piece { text, source };
        // Verbatim pieces with the same offset between text and source become one, which keeps the map small.
        match self.pieces.last_mut() {
            Some(last)
                if next.source.start.checked_sub(last.source.end)
                    == Some(next.text.start - last.text.end)
                    && last.is_verbatim()
                    && next.is_verbatim() =>
            {
                (last.text.end, last.source.end) = (next.text.end, next.source.end);
            }
            _ => self.pieces.push(next),
        }
    }

    /// Where the text that starts `at` starts in the source: after any tags that stand there.
    pub(in crate::sources) fn source_start(&self, at: usize) -> usize {
        match self.pieces.get(self.pieces.partition_point(|piece| piece.text.end as usize <= at)) {
            Some(piece) if piece.is_verbatim() && at > piece.text.start as usize => piece.source_offset(at),
            Some(piece) => piece.source.start as usize,
            None => self.pieces.last().map_or(0, |last| last.source.end as usize),
        }
    }

    /// Where the text that ends `at` ends in the source: before any tags that stand there.
    pub(in crate::sources) fn source_end(&self, at: usize) -> usize {
        match self.pieces[..self.pieces.partition_point(|piece| (piece.text.start as usize) < at)].last() {
            Some(piece) if piece.is_verbatim() && at < piece.text.end as usize => piece.source_offset(at),
            Some(piece) => piece.source.end as usize,
            None => self.source_start(0),
        }
    }

    /// Where the first text lies that comes from the byte `at` of the source, or from a later one.
    pub(in crate::sources) fn text_start(&self, at: usize) -> usize {
        match self.pieces.get(self.pieces.partition_point(|piece| piece.source.end as usize <= at)) {
            Some(piece) if piece.is_verbatim() => {
                piece.text.start as usize + at.saturating_sub(piece.source.start as usize)
            }
            Some(piece) => piece.text.start as usize,
            None => self.pieces.last().map_or(0, |last| last.text.end as usize),
        }
    }
}
