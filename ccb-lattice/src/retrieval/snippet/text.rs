//! A witness as a reader sees it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

use super::lines::{is_break, line_breaks};
use super::piece::PieceWriter;
use super::shortest::is_free;
use super::{Excerpt, Piece, PieceKind, SnippetOptions};
use crate::algebra::interval::Interval;

/// The most marks of punctuation kept before the first word shown, and after the last.
const MAX_PUNCTUATION: usize = 3;

/// Where a word lies in a text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    /// Its number in the document.
    pub position: u32,
    /// Its bytes.
    pub bytes: Range<usize>,
}

/// A witness with its context, as pieces that follow each other in the source. `Display` gives the plain text.
///
/// ```
/// use ccb_lattice::Interval;
/// use ccb_lattice::relevance::{Snippet, SnippetOptions, Word};
///
/// let text = "Some like it hot!";
/// let words = [(0, 0..4), (1, 5..9), (2, 10..12), (3, 13..16)].map(|(position, bytes)| Word { position, bytes });
/// let options = SnippetOptions::default().with_context(0);
/// let snippet = Snippet::new(text, &words, Interval::new(1, 3)?, &[1, 3], options)?;
/// assert_eq!(snippet.to_string(), "like it hot!");
/// assert_eq!(snippet.highlights().collect::<Vec<_>>(), [5..9, 13..16]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Snippet {
    interval: Interval<u32>,
    bytes: Range<usize>,
    line: u64,
    pieces: Vec<Piece>,
}

impl Snippet {
    /// The snippet for `witness`, with the words at the positions `highlights` marked.
    ///
    /// `words` are those of `text`. Positions may be missing or repeated and bytes may overlap, as with stop words,
    /// synonyms and n-grams. Words and highlights that are out of order are sorted first. Takes time linear in the
    /// words and the text, so for several witnesses of one text use [`all`](Self::all).
    ///
    /// # Errors
    /// If no word lies in the witness, or a word to show is not a range of whole characters of `text`.
    pub fn new(
        text: &str,
        words: &[Word],
        witness: Interval<u32>,
        highlights: &[u32],
        options: SnippetOptions,
    ) -> Result<Self, InvalidWord> {
        let excerpt = Excerpt::new(witness, highlights.iter().copied());
        Ok(Self::all(text, words, &[excerpt], options)?.remove(0))
    }

    /// The snippets for `excerpts`, in their order, with no excerpt shown twice.
    ///
    /// An excerpt that repeats or overlaps an earlier one is dropped, and the context of each stops before the next.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn all(
        text: &str,
        words: &[Word],
        excerpts: &[Excerpt],
        options: SnippetOptions,
    ) -> Result<Vec<Self>, InvalidWord> {
        let mut words = Cow::Borrowed(words);
        if !words.is_sorted_by_key(|word| word.position) {
            words.to_mut().sort_by_key(|word| word.position);
        }
        let (mut kept, mut indices) = (BTreeMap::new(), BTreeMap::new());
        for (index, witness) in excerpts.iter().map(Excerpt::interval).enumerate() {
            if is_free(&kept, witness) {
                kept.insert(witness.left(), witness);
                indices.insert(witness.left(), index);
            }
        }
        let (mut snippets, mut first) = (BTreeMap::new(), 0);
        let (mut line, mut counted) = (1, 0);
        let mut indices = indices.into_values().peekable();
        while let Some(index) = indices.next() {
            let last = indices.peek().map_or(u32::MAX, |&next| excerpts[next].interval().left() - 1);
            let mut snippet =
                Self::within(text, &words, &excerpts[index], Interval::of(first, last), options)?;
            // Bytes need not increase with positions.
            if snippet.bytes.start < counted {
                (line, counted) = (1, 0);
            }
            line += line_breaks(&text.as_bytes()[counted..snippet.bytes.start]);
            (snippet.line, counted) = (line, snippet.bytes.start);
            first = snippet.interval.right().saturating_add(1);
            snippets.insert(index, snippet);
        }
        Ok(snippets.into_values().collect())
    }

    /// The snippet whose context stays in `bounds`, as if on line 1.
    fn within(
        text: &str,
        words: &[Word],
        excerpt: &Excerpt,
        bounds: Interval<u32>,
        options: SnippetOptions,
    ) -> Result<Self, InvalidWord> {
        let (witness, highlights) = (excerpt.interval(), excerpt.highlights());
        let shown = options.stretches(witness, highlights, bounds);
        let stretches: Vec<&[Word]> = shown.into_iter().map(|stretch| words_in(words, stretch)).collect();
        if let Some(word) =
            stretches.iter().copied().flatten().find(|word| text.get(word.bytes.clone()).is_none())
        {
            return Err(InvalidWord::NotInText { position: word.position });
        }
        Self::assemble(text.as_bytes(), &stretches, excerpt, options)
            .ok_or(InvalidWord::Missing { position: witness.left() })
    }

    /// The snippet that shows these stretches of words, as if on line 1. `None` if none is in the witness.
    pub(crate) fn assemble(
        source: &[u8],
        stretches: &[&[Word]],
        excerpt: &Excerpt,
        options: SnippetOptions,
    ) -> Option<Self> {
        let (witness, highlights) = (excerpt.interval(), excerpt.highlights());
        let is_joined = |position| options.whole_phrases && excerpt.continues_phrase(position);
        let words = || stretches.iter().copied().flatten();
        let inside = || words().filter(|word| witness.contains(word.position.into()));
        let bytes =
            inside().map(|word| word.bytes.start).min()?..inside().map(|word| word.bytes.end).max()?;
        let outer = words().map(|word| word.bytes.start).min()?..words().map(|word| word.bytes.end).max()?;
        // Context stops at a line break on each side, and is then cut back to whole words.
        let in_line = |byte: &&u8| !is_break(byte);
        let from = bytes.start - source[outer.start..bytes.start].iter().rev().take_while(in_line).count();
        let to = bytes.end + source[bytes.end..outer.end].iter().take_while(in_line).count();
        let start = words().map(|word| word.bytes.start).filter(|&start| from <= start).min()?;
        let end = words().map(|word| word.bytes.end).filter(|&end| end <= to).max()?;

        let punctuation = |byte: &&u8| byte.is_ascii_punctuation();
        let before = source[..start].iter().rev().take(MAX_PUNCTUATION).take_while(punctuation).count();
        let after = source[end..].iter().take(MAX_PUNCTUATION).take_while(punctuation).count();
        let mut writer = PieceWriter { source, at: start - before, pieces: Vec::new() };
        let plain = |at: usize| if bytes.contains(&at) { PieceKind::Between } else { PieceKind::Context };
        for (index, stretch) in stretches.iter().enumerate() {
            if let Some(first) = stretch.first().filter(|_| index > 0) {
                writer.push(PieceKind::Omitted, first.bytes.start.min(end));
            }
            for word in stretch.iter().filter(|word| start <= word.bytes.start && word.bytes.end <= end) {
                writer.show(
                    if is_joined(word.position) { PieceKind::Highlight } else { plain(writer.at) },
                    word.bytes.start,
                );
                let marked = highlights.binary_search(&word.position).is_ok();
                writer.show(if marked { PieceKind::Highlight } else { plain(writer.at) }, word.bytes.end);
            }
        }
        writer.show(PieceKind::Context, end + after);
        Some(Self { interval: witness, bytes, line: 1, pieces: writer.pieces })
    }

    /// The snippet of a passage, all of whose `pieces` belong to it.
    pub(super) fn of_passage(
        interval: Interval<u32>,
        bytes: Range<usize>,
        line: u64,
        pieces: Vec<Piece>,
    ) -> Self {
        Self { interval, bytes, line, pieces }
    }

    /// This snippet as that of `witness`, whose positions are not those of the words shown.
    #[allow(dead_code, reason = "sources that are behind features use it")]
    pub(crate) fn standing_for(self, witness: Interval<u32>) -> Self {
        Self { interval: witness, ..self }
    }

    /// Moves the snippet from a document to its place in a file.
    #[cfg(feature = "text")]
    pub(crate) fn relocate(&mut self, line: u64, mut offset: impl FnMut(usize) -> usize) {
        self.line = line;
        for bytes in self.pieces.iter_mut().map(|piece| &mut piece.bytes).chain([&mut self.bytes]) {
            *bytes = offset(bytes.start)..offset(bytes.end);
        }
    }

    /// The witness.
    pub fn interval(&self) -> Interval<u32> {
        self.interval
    }

    /// Where the witness lies in the source, from its first word to its last, without the context. That of a
    /// [passage](crate::guide::passages) has its punctuation too.
    pub fn bytes(&self) -> Range<usize> {
        self.bytes.clone()
    }

    /// The line on which the snippet starts, from 1. LF, CRLF and CR each end a line.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The pieces from left to right. Each starts in the source where the one before it ends.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// Where the highlighted words that are shown lie in the source.
    pub fn highlights(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        self.pieces.iter().filter(|piece| piece.kind() == PieceKind::Highlight).map(Piece::bytes)
    }
}

impl fmt::Display for Snippet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces.iter().try_for_each(|piece| f.write_str(piece.text()))
    }
}

fn words_in(words: &[Word], stretch: Interval<u32>) -> &[Word] {
    let words = &words[words.partition_point(|word| word.position < stretch.left())..];
    &words[..words.partition_point(|word| word.position <= stretch.right())]
}

/// The words given for a snippet do not fit its text or its witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InvalidWord {
    /// No word lies in the witness, or at a position that is to be highlighted.
    Missing {
        /// Where the witness starts.
        position: u32,
    },
    /// A word's bytes are not a range of whole characters of the text.
    NotInText {
        /// Which word.
        position: u32,
    },
}

impl fmt::Display for InvalidWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing { position } => {
                write!(f, "the text has no word in the witness at position {position}")
            }
            Self::NotInText { position } => {
                write!(f, "the bytes of word {position} are not whole characters of the text")
            }
        }
    }
}

impl std::error::Error for InvalidWord {}
