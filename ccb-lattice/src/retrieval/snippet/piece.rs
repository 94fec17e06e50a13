//! The parts of a snippet.

use std::ops::Range;

/// A word, or the space between two, that is longer than this many bytes loses its middle.
const MAX_PIECE: usize = 240;

/// What a [`Piece`] of a snippet is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PieceKind {
    /// Text around the witness.
    Context,
    /// Text in the witness that did not make it.
    Between,
    /// A word that made the witness.
    Highlight,
    /// Text that is left out. An ellipsis stands for it.
    Omitted,
}

/// A stretch of a [`Snippet`](super::Snippet) that is shown in one way.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Piece {
    kind: PieceKind,
    pub(super) bytes: Range<usize>,
    text: String,
}

impl Piece {
    /// How to show it.
    pub fn kind(&self) -> PieceKind {
        self.kind
    }

    /// Where it lies in the source.
    pub fn bytes(&self) -> Range<usize> {
        self.bytes.clone()
    }

    /// The source's text, line breaks and control characters included, or `" … "` if it is omitted.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// Cuts a source into pieces, from left to right.
pub(super) struct PieceWriter<'a> {
    pub(super) source: &'a [u8],
    pub(super) at: usize,
    pub(super) pieces: Vec<Piece>,
}

impl PieceWriter<'_> {
    /// Adds the text up to `end`, without its middle if it is very long.
    pub(super) fn show(&mut self, kind: PieceKind, end: usize) {
        if end > self.at + MAX_PIECE {
            self.push(kind, self.character_start(self.at + MAX_PIECE / 4));
            self.push(PieceKind::Omitted, self.character_start(end - MAX_PIECE / 4));
        }
        self.push(kind, end);
    }

    /// Moves `at` back over UTF-8 continuation bytes, so that a cut splits no character.
    fn character_start(&self, at: usize) -> usize {
        (at - 3..=at).rfind(|&at| self.source[at] & 0xc0 != 0x80).unwrap_or(at)
    }

    /// Adds all the text up to `end`.
    pub(super) fn push(&mut self, kind: PieceKind, end: usize) {
        if end <= self.at {
            return;
        }
        let bytes = std::mem::replace(&mut self.at, end)..end;
        let omitted = kind == PieceKind::Omitted;
        let text =
            if omitted { " … ".into() } else { String::from_utf8_lossy(&self.source[bytes.clone()]) };
        match self.pieces.last_mut() {
            Some(last) if last.kind == kind => {
                last.bytes.end = end;
                last.text.push_str(if omitted { "" } else { &text });
            }
            _ => self.pieces.push(Piece { kind, bytes, text: text.into_owned() }),
        }
    }
}
