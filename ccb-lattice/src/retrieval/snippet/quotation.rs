//! The whole text of a passage. It is copied from its document, and can then be joined to a neighbour or shortened.

use std::ops::Range;

use super::lines::line_breaks;
use super::piece::PieceWriter;
use super::{Excerpt, InvalidWord, PieceKind, Snippet, Word};

/// The most bytes of punctuation that open or close a passage. A row of dashes is no part of a sentence.
const MAX_PUNCTUATION: usize = 12;

/// Some words in a row, with the text between them and their places in the source.
#[derive(Clone, Debug, Default)]
pub(crate) struct Quotation {
    /// From the punctuation before the first word up to the word after the last.
    text: Vec<u8>,
    /// Where `text` starts in the document's text, from whose start the words' offsets count.
    origin: usize,
    words: Vec<QuotedWord>,
}

#[derive(Clone, Debug)]
struct QuotedWord {
    position: u32,
    line: u64,
    bare: Extent,
    /// With the punctuation that it would bring to the start or the end of a passage.
    punctuated: Extent,
}

#[derive(Clone, Debug)]
struct Extent {
    in_text: Range<usize>,
    in_source: Range<usize>,
}

/// The way from a document's text to the source that it was read from. It is asked roughly from left to right.
pub(crate) trait SourcePlaces {
    fn bytes(&mut self, in_text: Range<usize>) -> Range<usize>;

    /// The line of the byte `at` of the text.
    fn line(&mut self, at: usize) -> u64;
}

/// A text that is its own source.
struct Verbatim<'a> {
    text: &'a [u8],
    counted: usize,
    line: u64,
}

impl SourcePlaces for Verbatim<'_> {
    fn bytes(&mut self, in_text: Range<usize>) -> Range<usize> {
        in_text
    }

    fn line(&mut self, at: usize) -> u64 {
        self.line += self.text.get(self.counted..at).map_or(0, line_breaks);
        self.counted = self.counted.max(at);
        self.line
    }
}

impl Quotation {
    /// Copies `words` of `text`, which are in the order of their starts. `next` is where the word after them starts, if
    /// that may be [appended](Self::extend).
    pub(crate) fn new(
        text: &[u8],
        words: &[Word],
        next: Option<usize>,
        source: &mut impl SourcePlaces,
    ) -> Self {
        let Some(first) = words.first() else { return Self::default() };
        let origin = opening(text, first.bytes.start);
        let mut end = next.unwrap_or(origin);
        let quote = |Word { position, bytes }: &Word| {
            let punctuated = opening(text, bytes.start).max(origin)..closing(text, bytes.end);
            end = end.max(punctuated.end);
            let line = source.line(bytes.start);
            let [punctuated, bare] = [punctuated, bytes.clone()]
                .map(|bytes| Extent { in_text: bytes.clone(), in_source: source.bytes(bytes) });
            QuotedWord { position: *position, line, bare, punctuated }
        };
        let words = words.iter().map(quote).collect();
        Self { text: text[origin..end].into(), origin, words }
    }

    /// The snippet of `excerpt` in a `text` with these `words`.
    pub(crate) fn of_text(text: &str, words: &[Word], excerpt: &Excerpt) -> Result<Snippet, InvalidWord> {
        let is_inside = |word: &&Word| excerpt.interval().contains(word.position.into());
        let mut words: Vec<Word> = words.iter().filter(is_inside).cloned().collect();
        if let Some(word) = words.iter().find(|word| text.get(word.bytes.clone()).is_none()) {
            return Err(InvalidWord::NotInText { position: word.position });
        }
        words.sort_by_key(|word| word.position);
        let is_missing = |at: &&u32| words.binary_search_by_key(*at, |word| word.position).is_err();
        if let Some(&position) = excerpt.highlights().iter().find(is_missing) {
            return Err(InvalidWord::Missing { position });
        }
        words.sort_by_key(|word| word.bytes.start);
        let text = text.as_bytes();
        let quotation = Self::new(text, &words, None, &mut Verbatim { text, counted: 0, line: 1 });
        quotation.snippet(excerpt).ok_or(InvalidWord::Missing { position: excerpt.interval().left() })
    }

    /// Adds the words that follow in the same text.
    pub(crate) fn extend(&mut self, next: Self) {
        // Both have the punctuation between them.
        let shared = (self.origin + self.text.len()).saturating_sub(next.origin);
        self.text.extend(next.text.into_iter().skip(shared));
        self.words.extend(next.words);
    }

    /// Its words that lie in `excerpt`, if there are any.
    pub(crate) fn snippet(&self, excerpt: &Excerpt) -> Option<Snippet> {
        let words = || self.words.iter().filter(|word| excerpt.interval().contains(word.position.into()));
        let (first, last) = (words().next()?, words().max_by_key(|word| word.punctuated.in_text.end)?);
        let bytes = first.punctuated.in_source.start..last.punctuated.in_source.end;
        let own = |in_text: usize| in_text.saturating_sub(self.origin);
        let mut writer =
            PieceWriter { source: &self.text, at: own(first.punctuated.in_text.start), pieces: Vec::new() };
        // Where each piece ends in the source.
        let mut ends = Vec::new();
        let mut push = |kind, in_text: usize, in_source: usize| {
            if own(in_text) > writer.at {
                writer.push(kind, own(in_text));
                ends.truncate(writer.pieces.len() - 1);
                ends.push(in_source);
            }
        };
        for word in words().filter(|word| excerpt.highlights().binary_search(&word.position).is_ok()) {
            let Extent { in_text, in_source } = &word.bare;
            let before = if excerpt.continues_phrase(word.position) {
                PieceKind::Highlight
            } else {
                PieceKind::Between
            };
            push(before, in_text.start, in_source.start);
            push(PieceKind::Highlight, in_text.end, in_source.end);
        }
        push(PieceKind::Between, last.punctuated.in_text.end, bytes.end);
        let mut start = bytes.start;
        for (piece, end) in writer.pieces.iter_mut().zip(ends) {
            piece.bytes = std::mem::replace(&mut start, end)..end;
        }
        Some(Snippet::of_passage(excerpt.interval(), bytes, first.line, writer.pieces))
    }
}

fn is_punctuation(c: char) -> bool {
    !(c.is_alphanumeric() || c.is_whitespace() || c.is_control())
}

/// Where the quotes and brackets start that stand between white space and the word at `start`.
fn opening(text: &[u8], start: usize) -> usize {
    let chunk = text[start.saturating_sub(MAX_PUNCTUATION)..start].utf8_chunks().last();
    let before = chunk.filter(|chunk| chunk.invalid().is_empty()).map_or("", |chunk| chunk.valid());
    let rest = before.trim_end_matches(is_punctuation);
    let opening = start - (before.len() - rest.len());
    if opening == 0 || rest.ends_with(char::is_whitespace) { opening } else { start }
}

/// Where the punctuation ends that follows the word which ends at `end`. A stop may stand after a space, as in French.
fn closing(text: &[u8], end: usize) -> usize {
    let chunk = text[end..text.len().min(end + MAX_PUNCTUATION)].utf8_chunks().next();
    let after = chunk.map_or("", |chunk| chunk.valid());
    let spaced = after.trim_start_matches([' ', '\u{a0}', '\u{202f}']);
    let is_spaced_stop =
        spaced.starts_with(['.', '!', '?']) && !spaced[1..].starts_with(char::is_alphanumeric);
    let rest = if is_spaced_stop { spaced } else { after }.trim_start_matches(is_punctuation);
    end + after.len() - rest.len()
}
