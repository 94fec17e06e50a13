//! The positions that Tantivy gave to a document's text, worked out again.

use std::ops::Range;

use tantivy::Document;
use tantivy::schema::document::ReferenceValueLeaf;
use tantivy::tokenizer::{MAX_TOKEN_LEN, TextAnalyzer, Token};

use super::location::Location;
use crate::algebra::interval::Interval;
use crate::retrieval::snippet::Word;

/// The empty positions that Tantivy leaves after each value.
const VALUE_GAP: u32 = 1;

#[derive(Default)]
pub(super) struct LaidOutValues {
    /// The values, with a line feed between each two.
    pub(super) text: String,
    /// By position.
    pub(super) words: Vec<Word>,
    /// Where each value lies in `text`.
    pub(super) value_bytes: Vec<Range<usize>>,
    /// The positions of each value that has a token.
    pub(super) value_positions: Vec<Interval<u32>>,
    pub(super) length: u32,
}

impl LaidOutValues {
    pub(super) fn new(document: &impl Document, location: &Location, analyzer: &mut TextAnalyzer) -> Self {
        Self::with_tokens(document, location, analyzer, &mut |_| {})
    }

    /// Also shows each token to `inspect`.
    pub(super) fn with_tokens(
        document: &impl Document,
        location: &Location,
        analyzer: &mut TextAnalyzer,
        inspect: &mut dyn FnMut(&Token),
    ) -> Self {
        let (mut layout, mut start) = (Self::default(), 0);
        location.values(document, |value| match value {
            ReferenceValueLeaf::Str(text) => {
                start = layout.add(text, start, inspect, |take| analyzer.token_stream(text).process(take));
            }
            ReferenceValueLeaf::PreTokStr(value) => {
                start = layout.add(&value.text, start, inspect, |take| value.tokens.iter().for_each(take));
            }
            _ => {}
        });
        layout.words.sort_by_key(|word| word.position);
        layout
    }

    /// Adds a value whose positions begin at `start`, and returns where those of the next begin.
    fn add(
        &mut self,
        text: &str,
        start: u32,
        inspect: &mut dyn FnMut(&Token),
        tokens: impl FnOnce(&mut dyn FnMut(&Token)),
    ) -> u32 {
        if !self.value_bytes.is_empty() {
            self.text.push('\n');
        }
        let offset = self.text.len();
        self.text.push_str(text);
        self.value_bytes.push(offset..self.text.len());
        let mut end = start;
        tokens(&mut |token| {
            if token.text.len() <= MAX_TOKEN_LEN {
                inspect(token);
                let position = start.saturating_add(token.position as u32);
                end = end.max(position.saturating_add(token.position_length as u32));
                self.length = self.length.max(end).max(position.saturating_add(1));
                let bytes = offset.saturating_add(token.offset_from)..offset.saturating_add(token.offset_to);
                self.words.push(Word { position, bytes });
            }
        });
        if self.length > start {
            self.value_positions.push(Interval::of(start, self.length - 1));
        }
        end.saturating_add(VALUE_GAP)
    }
}
