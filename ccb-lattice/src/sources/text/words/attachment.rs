//! Words of scripts without spaces, which are searched for letter by letter.
//!
//! The letters of `火车` must not match on the two sides of a comma, and yet a comma takes no position. So a letter is
//! *attached* if nothing divides it from the one before, and the query asks for `火` and then an attached `车`.

use std::ops::Range;

use super::class::ZERO_WIDTH_SPACE;
use super::{Class, WordOptions, chars, is_invisible, with_last_of};
use crate::retrieval::query::{Analyzer, Slot};
use crate::retrieval::snippet::line_breaks;

/// Starts a term that only an attached letter matches. It is the word joiner, which no folded word has.
pub(in crate::sources::text) const ATTACHED: char = '\u{2060}';

/// Follows the words of a text, and tells which are attached.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::sources::text) struct Attachment {
    /// The last word, if it is a letter that stands alone and nothing has divided it from the next.
    open: Option<Class>,
}

impl Attachment {
    /// Whether the next word is not attached, whatever it is.
    pub(in crate::sources::text) fn is_closed(self) -> bool {
        self.open.is_none()
    }

    /// Passes what lies between two words, which may have up to `most_breaks` line breaks.
    pub(in crate::sources::text) fn pass_gap(&mut self, gap: &[u8], most_breaks: u64) {
        self.open = self.open.filter(|&class| gap.is_empty() || !divides(gap, class, most_breaks));
    }

    /// Passes a word, and says whether it is attached.
    pub(in crate::sources::text) fn pass_word(&mut self, word: &[u8]) -> bool {
        let class = Class::first(word).map(|(class, _)| class).filter(|class| class.stands_alone());
        std::mem::replace(&mut self.open, class).is_some() && class.is_some()
    }
}

/// A space ends a clause in Thai. Between ideographs it is only layout.
fn divides(gap: &[u8], after: Class, most_breaks: u64) -> bool {
    let breaks = line_breaks(gap);
    let allows_space = after == Class::Ideograph || breaks > 0;
    breaks > most_breaks || !chars(gap).all(|c| is_invisible(c) || (allows_space && c.is_whitespace()))
}

/// Analyzes as its options do, and marks the letters that the query has side by side.
pub(in crate::sources::text) struct AttachingAnalyzer(pub(in crate::sources::text) WordOptions);

impl Analyzer for AttachingAnalyzer {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        let (mut attachment, mut end) = (Attachment::default(), 0);
        let slots = self.0.words(text).map(|bytes| {
            let gap = &text[std::mem::replace(&mut end, bytes.end)..bytes.start];
            let is_attached = attachment.pass_word(text[bytes.clone()].as_bytes())
                && gap.chars().all(|c| is_invisible(c) && c != ZERO_WIDTH_SPACE);
            let mut word = String::from_iter(is_attached.then_some(ATTACHED));
            word.push_str(&self.0.fold(&text[bytes]));
            Slot::Word(word)
        });
        slots.collect()
    }

    fn analyze_prefix(&self, text: &str) -> Vec<Slot> {
        with_last_of(self.analyze(text), Self(self.0.unstemmed()).analyze(text))
    }

    fn split(&self, text: &str) -> Vec<Range<usize>> {
        self.0.words(text).collect()
    }

    fn normalize(&self, text: &str) -> String {
        self.0.normalize(text)
    }

    fn is_function_word(&self, word: &str) -> bool {
        self.0.is_function_word(word)
    }
}
