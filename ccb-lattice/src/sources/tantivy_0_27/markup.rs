//! Structured text in a field: its regions become pairs of markers at the positions of its words.

use tantivy::tokenizer::{PreTokenizedString, TextAnalyzer, Token};

use super::{IntervalField, Region};
use crate::retrieval::snippet::Word;
use crate::sources::markup::StructuredText;
use crate::sources::text::SearchError;

/// Starts each marker. No tokenizer makes a word that starts with this control character, so patterns can tell.
pub(super) const MARKER_START: u8 = 0x1f;

/// The terms that open and close the regions with this canonical name.
fn markers(name: &str) -> [String; 2] {
    ['<', '>'].map(|side| format!("{}{side}{name}", char::from(MARKER_START)))
}

pub(super) fn marked_region(name: &str) -> Region {
    let [open, close] = markers(name);
    Region::nested(&open, &close)
}

impl StructuredText {
    /// The value for a text field of Tantivy: the tokens of `analyzer`, which must be the field's, and two markers for
    /// each of the [`intervals`](Self::intervals). Needs the feature `with-tantivy-0_27`.
    ///
    /// Query the field [`with_markup`](IntervalField::with_markup). The markers take no positions, so phrases and
    /// Tantivy's own queries work as before, but they count towards the field's length in Tantivy's BM25. They pair
    /// up as brackets do, so two regions of one name must nest or lie apart.
    ///
    /// # Errors
    /// As for `intervals`.
    pub fn to_tokens(&self, analyzer: &mut TextAnalyzer) -> Result<PreTokenizedString, SearchError> {
        let mut tokens = Vec::new();
        analyzer.token_stream(self.text()).process(&mut |token| tokens.push(token.clone()));
        let word = |token: &Token| Word {
            position: token.position as u32,
            bytes: token.offset_from..token.offset_to,
        };
        let words: Vec<Word> = tokens.iter().map(word).collect();
        let marker = |text: &String, position: u32| {
            let start = words
                .get(words.partition_point(|word| word.position < position))
                .map_or(0, |word| word.bytes.start);
            Token {
                offset_from: start,
                offset_to: start,
                position: position as usize,
                text: text.clone(),
                position_length: 1,
            }
        };
        for (name, intervals) in self.intervals(&words)? {
            let [open, close] = markers(&name);
            tokens.extend(
                intervals
                    .iter()
                    .flat_map(|region| [marker(&open, region.left()), marker(&close, region.right())]),
            );
        }
        tokens.sort_by_key(|token| token.position);
        Ok(PreTokenizedString { text: self.text().to_owned(), tokens })
    }
}

impl IntervalField {
    /// Lets `@name` and `@name[attribute=value]` stand for the regions of values that [`StructuredText::to_tokens`]
    /// made. A name that no document has matches nothing. Those given to [`with_region`](Self::with_region) come first.
    ///
    /// [The guide](crate::guide::markup) has an example.
    #[must_use]
    pub fn with_markup(self) -> Self {
        Self { has_markup: true, ..self }
    }
}
