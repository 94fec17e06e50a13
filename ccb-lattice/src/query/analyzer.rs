//! How the text of a query becomes the words that a document is known by.

/// Splits and normalizes a query's text in the way that the documents were.
pub trait Analyzer {
    /// One slot for each position that `text` would take in a document.
    fn analyze(&self, text: &str) -> Vec<Slot>;

    /// The same for the text before a `*`, whose last slot is the prefix. Override it to skip stemming there.
    fn analyze_prefix(&self, text: &str) -> Vec<Slot> {
        self.analyze(text)
    }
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
    /// Between two operands of a phrase or block it stands for any one word. Elsewhere in a phrase, block, join,
    /// meet, ordered, disjoint, atleast or near it drops out. For any other operator, it matches nothing.
    Removed,
}

/// Takes runs of letters and digits, in lower case. The feature `text` has a fuller analyzer for Unicode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SimpleAnalyzer;

impl Analyzer for SimpleAnalyzer {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        words.map(|word| Slot::Word(word.to_lowercase())).collect()
    }
}

impl<A: Analyzer + ?Sized> Analyzer for &A {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        A::analyze(self, text)
    }

    fn analyze_prefix(&self, text: &str) -> Vec<Slot> {
        A::analyze_prefix(self, text)
    }
}
