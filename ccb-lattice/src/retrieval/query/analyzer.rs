//! How the text of a query becomes the words that a document is known by.

use std::ops::Range;

/// Splits and normalizes a query's text in the way that the documents were.
///
/// Only [`analyze`](Self::analyze) is required. The other methods serve parts of words, which must be neither
/// stemmed nor removed, and by default they work that out from it.
pub trait Analyzer {
    /// One slot for each position that `text` would take in a document.
    fn analyze(&self, text: &str) -> Vec<Slot>;

    /// The slots of the text before a `*`, of which the last is the prefix. Override it to skip stemming there.
    ///
    /// By default, a last word that would be removed, or become several words, is only normalized.
    fn analyze_prefix(&self, text: &str) -> Vec<Slot> {
        let mut slots = self.analyze(text);
        if let Some(Slot::Removed | Slot::Alternatives(_)) = slots.last()
            && let Some(last) = self.split(text).pop()
            && let (Some(before), Some(word)) = (text.get(..last.start), text.get(last))
        {
            slots = if before.is_empty() { Vec::new() } else { self.analyze(before.trim_end()) };
            slots.push(Slot::Word(self.normalize(word)));
        }
        // Lower case turns a capital sigma into `ς` only at the end of a word, which a prefix may or may not be.
        if let Some(last) = slots.last_mut()
            && let Slot::Word(whole) = last
            && let Some(start) = whole.strip_suffix('ς').filter(|_| text.trim_end().ends_with('Σ'))
        {
            *last = Slot::AnyOf(vec![format!("{start}σ"), whole.clone()]);
        }
        slots
    }

    /// The bytes of each word of `text`, in order, stop words included.
    ///
    /// It finds where a wildcard or a fuzzy word starts and ends, as in `well-kn?wn`. Each `*` and `?` is given as
    /// the letter `x`. By default, what stands between spaces is one word if it takes one position, and is
    /// otherwise split into runs of letters and digits.
    fn split(&self, text: &str) -> Vec<Range<usize>> {
        // Symbols are trimmed from a chunk only if the analyzer drops them, since some keep the `+` of `C++`.
        let is_ignored =
            |c: char| !c.is_alphanumeric() && self.analyze(c.encode_utf8(&mut [0; 4])).is_empty();
        let mut words = Vec::new();
        for chunk in text.split_whitespace().map(|chunk| chunk.trim_matches(is_ignored)) {
            match self.analyze(chunk).len() {
                _ if chunk.is_empty() => {}
                1 => words.push(chunk),
                _ => words.extend(alphanumeric_runs(chunk)),
            }
        }
        words.into_iter().map(|word| bytes_in(text, word)).collect()
    }

    /// Some or all of one word, spelled as the documents' words are, but neither stemmed nor removed.
    ///
    /// It serves wildcards, fuzzy words and ranges. By default each character is analyzed alone, and put in lower
    /// case if that gives no word.
    fn normalize(&self, text: &str) -> String {
        let normalize = |c: char| match self.analyze(c.encode_utf8(&mut [0; 4])).as_mut_slice() {
            [Slot::Word(word)] => std::mem::take(word),
            _ => c.to_lowercase().collect(),
        };
        text.chars().map(normalize).collect()
    }

    /// Whether `word` says little of a topic, as "what" and "the" do. By default no word is one.
    ///
    /// `word` is as the query has it, neither folded nor stemmed. Only a [plain](super::Query::plain) query asks:
    /// it drops such words unless it has no others. Unlike [stop words](Slot::Removed) they stay in the index, so
    /// phrases still find them.
    fn is_function_word(&self, word: &str) -> bool {
        let _ = word;
        false
    }
}

fn alphanumeric_runs(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// Where `part`, a slice of `text`, lies in it.
pub(super) fn bytes_in(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// What stands at one position of some analyzed text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Slot {
    /// One word.
    Word(String),
    /// Any of several words, such as synonyms.
    AnyOf(Vec<String>),
    /// A word that takes a position but is not indexed, such as a stop word.
    ///
    /// Between two words of a phrase or block it stands for any one word, also from the edge of an operand that is
    /// nested there. Between two operands of `near` or `ordered_near` it allows one more gap. Elsewhere it drops out
    /// of a phrase or an operator that takes any number of operands. For any other operator, it matches nothing.
    Removed,
    /// Any of several phrases, such as the synonyms "ny" and "new york". They are planned as `any`, so a short one
    /// hides no long one.
    Alternatives(Vec<Vec<Slot>>),
}

/// Takes runs of letters and digits, in lower case. The feature `text` has a fuller analyzer for Unicode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SimpleAnalyzer;

impl Analyzer for SimpleAnalyzer {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        alphanumeric_runs(text).map(|word| Slot::Word(word.to_lowercase())).collect()
    }

    fn split(&self, text: &str) -> Vec<Range<usize>> {
        alphanumeric_runs(text).map(|word| bytes_in(text, word)).collect()
    }

    fn normalize(&self, text: &str) -> String {
        text.to_lowercase()
    }
}

impl<A: Analyzer + ?Sized> Analyzer for &A {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        A::analyze(self, text)
    }

    fn analyze_prefix(&self, text: &str) -> Vec<Slot> {
        A::analyze_prefix(self, text)
    }

    fn split(&self, text: &str) -> Vec<Range<usize>> {
        A::split(self, text)
    }

    fn normalize(&self, text: &str) -> String {
        A::normalize(self, text)
    }

    fn is_function_word(&self, word: &str) -> bool {
        A::is_function_word(self, word)
    }
}
