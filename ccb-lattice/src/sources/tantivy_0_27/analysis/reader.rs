//! The tokens that an analyzer makes of a query's text, without the markers of regions.

use std::cell::RefCell;
use std::ops::Range;

use hashbrown::HashSet;
use tantivy::tokenizer::TextAnalyzer;

use super::Stacked;
use crate::retrieval::query::MAX_BYTES;

pub(super) struct Token {
    pub(super) text: String,
    /// Where it starts and ends in the graph of tokens. Most take one position.
    pub(super) positions: Range<usize>,
    pub(super) bytes: Range<usize>,
}

pub(super) struct TokenizedText {
    /// Sorted by position.
    pub(super) tokens: Vec<Token>,
    /// Whether the tokens' byte offsets are usable. If the tokenizer sets none, or sets them wrongly, each token is
    /// given the bytes of the whole text.
    pub(super) has_offsets: bool,
    /// Whether a marker has a position before the first token.
    pub(super) opens_with_marker: bool,
}

impl TokenizedText {
    /// The byte after the last token.
    pub(super) fn end_byte(&self) -> usize {
        self.tokens.iter().map(|token| token.bytes.end).max().unwrap_or(0)
    }
}

pub(super) struct TokenReader<'a> {
    analyzer: RefCell<TextAnalyzer>,
    pub(super) stacked: Stacked,
    /// The marker tokens of the field's regions and sentences.
    markers: &'a [&'a str],
}

impl<'a> TokenReader<'a> {
    pub(super) fn new(analyzer: &TextAnalyzer, stacked: Stacked, markers: &'a [&'a str]) -> Self {
        Self { analyzer: RefCell::new(analyzer.clone()), stacked, markers }
    }

    pub(super) fn keeps(&self, text: &str) -> bool {
        !self.read(text).tokens.is_empty()
    }

    /// Whether a space is a character like any other, as for Tantivy's `RawTokenizer`.
    pub(super) fn joins_words(&self) -> bool {
        self.read("q q").tokens.iter().any(|token| token.text.eq_ignore_ascii_case("q q"))
    }

    pub(super) fn read(&self, text: &str) -> TokenizedText {
        let mut tokens = Vec::new();
        self.analyzer.borrow_mut().token_stream(text).process(&mut |token| {
            // A tokenizer that sets no positions leaves them at `usize::MAX`.
            let position = if token.position == usize::MAX { 0 } else { token.position.min(MAX_BYTES) };
            let positions = position..position + token.position_length.clamp(1, MAX_BYTES);
            tokens.push(Token {
                text: token.text.clone(),
                positions,
                bytes: token.offset_from..token.offset_to,
            });
        });
        tokens.sort_by_key(|token| token.positions.start);

        let has_offsets = tokens.iter().any(|token| !token.bytes.is_empty());
        // The analyzer may also add markers that no region names. Such a token has no bytes of its own, or it has
        // punctuation that the text lacks and shares its bytes with an ordinary token.
        let punctuation: HashSet<char> = text.chars().filter(|c| !c.is_alphanumeric()).collect();
        let is_foreign =
            |token: &Token| token.text.contains(|c: char| !c.is_alphanumeric() && !punctuation.contains(&c));
        let mut native = HashSet::new();
        if self.stacked == Stacked::All && tokens.iter().any(is_foreign) {
            native.extend(tokens.iter().filter(|token| !is_foreign(token)).map(|token| token.bytes.clone()));
        }
        let is_marker = |token: &Token| {
            if self.markers.contains(&&*token.text) {
                // A marker may be an ordinary word, and the query may have that word.
                let source = if has_offsets { text.get(token.bytes.clone()) } else { Some(text) };
                return !source
                    .is_some_and(|source| source.to_lowercase().contains(&token.text.to_lowercase()));
            }
            (token.bytes.is_empty() && has_offsets)
                || (is_foreign(token) && (token.bytes.is_empty() || native.contains(&token.bytes)))
        };
        let first_position = tokens.first().map(|first| first.positions.start);
        tokens.retain(|token| !is_marker(token));
        let opens_with_marker = tokens.first().map(|first| first.positions.start) != first_position;

        let has_offsets =
            tokens.iter().all(|token| text.get(token.bytes.clone()).is_some_and(|source| !source.is_empty()));
        if !has_offsets {
            tokens.iter_mut().for_each(|token| token.bytes = 0..text.len());
        }
        TokenizedText { tokens, has_offsets, opens_with_marker }
    }
}
