//! What a word is, and when two are the same. Everything faster is tested against this.

mod attachment;
mod class;
mod escape;
mod folding;
#[cfg(feature = "languages")]
mod language;
mod property;
mod split;
mod utf8;

use std::borrow::Cow;
use std::ops::Range;

pub(super) use attachment::{ATTACHED, AttachingAnalyzer, Attachment};
pub(super) use class::{Class, is_invisible};
use escape::skip_terminal_codes;
pub(super) use escape::{ESCAPE, terminal_code};
#[cfg(feature = "languages")]
pub use language::{Language, UnknownLanguage};
pub(super) use property::Property;
pub use split::Words;
pub(super) use split::{Hyphens, may_continue};
pub(super) use utf8::{chars, first_char, last_char};

use crate::retrieval::query::{Analyzer, Slot};

/// The byte ranges of the words of UTF-8 text.
///
/// A word is a maximal run of letters, digits and combining marks. In scripts that put no spaces between words,
/// such as Han, kana and Thai, each letter is a word. A mark belongs to the character before it, so it starts no
/// word. Joiners, other invisible characters and a terminal's colour codes are ignored, and so is a line break after a
/// soft hyphen. The zero-width space separates words, as do bytes that are not UTF-8. A character counts as what NFKC
/// makes of it, so `CO₂` is one word, but a superscript after a word of three letters or more is a footnote marker.
///
/// ```
/// let text = "It's 東京";
/// let words: Vec<&str> = ccb_lattice::text::words(text).map(|bytes| &text[bytes]).collect();
/// assert_eq!(words, ["It", "s", "東", "京"]);
/// ```
pub fn words(text: &(impl AsRef<[u8]> + ?Sized)) -> Words<'_> {
    WordOptions::default().words(text)
}

/// The form in which words are compared: full case folding and NFKC, without what [`words`] ignores. `İ` is `i`.
///
/// ```
/// use ccb_lattice::text::fold;
///
/// assert_eq!(fold("Straße"), fold("STRAS\u{ad}SE"));
/// assert_eq!(fold("CAFE\u{301}"), "café");
/// ```
pub fn fold(word: &str) -> String {
    WordOptions::default().fold(word)
}

/// Other ways to split and compare words, for [`Searcher::with_options`](super::Searcher::with_options).
///
/// It is also the [`Analyzer`] for an index of your own that was made with its two methods.
///
/// ```
/// use ccb_lattice::text::WordOptions;
///
/// let options = WordOptions::default().with_ignore_accents(true).with_join_hyphens(true);
/// let text = "Łódź, Køben-\nhavn";
/// let words: Vec<String> = options.words(text).map(|bytes| options.fold(&text[bytes])).collect();
/// assert_eq!(words, ["lodz", "kobenhavn"]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct WordOptions {
    /// Whether to compare without Latin and Greek accents and strokes, and without Arabic and Hebrew vowel marks.
    /// `ı` is then `i`. The marks of other scripts still count.
    pub ignore_accents: bool,
    /// Whether to compare without case folding.
    pub case_sensitive: bool,
    /// Whether a hyphen at the end of a line joins the letters on its two sides, as a soft hyphen always does.
    pub join_hyphens: bool,
    /// The language whose stems are compared, so that `pony` finds `ponies`. Needs the feature `languages`.
    ///
    /// Prefixes, wildcards, regexes and fuzzy words are not stemmed. No word loses its position, so phrases stay exact.
    /// A [plain](crate::query::Query::plain) query also drops the language's function words.
    #[cfg(feature = "languages")]
    pub language: Option<Language>,
}

impl WordOptions {
    /// Sets [`ignore_accents`](Self::ignore_accents).
    #[must_use]
    pub fn with_ignore_accents(self, ignore_accents: bool) -> Self {
        Self { ignore_accents, ..self }
    }

    /// Sets [`case_sensitive`](Self::case_sensitive).
    #[must_use]
    pub fn with_case_sensitive(self, case_sensitive: bool) -> Self {
        Self { case_sensitive, ..self }
    }

    /// Sets [`join_hyphens`](Self::join_hyphens).
    #[must_use]
    pub fn with_join_hyphens(self, join_hyphens: bool) -> Self {
        Self { join_hyphens, ..self }
    }

    /// Sets [`language`](Self::language).
    #[cfg(feature = "languages")]
    #[must_use]
    pub fn with_language(self, language: Option<Language>) -> Self {
        Self { language, ..self }
    }

    /// Like [`words`], with these options.
    pub fn words(self, text: &(impl AsRef<[u8]> + ?Sized)) -> Words<'_> {
        Words::new(text.as_ref(), 0, self.hyphens())
    }

    /// Like [`fold`], with these options. With a language, that is the word's stem.
    pub fn fold(self, word: &str) -> String {
        let spelling = self.normalize(word);
        match self.stem(&spelling) {
            Some(stem) if stem != spelling => stem.into_owned(),
            _ => spelling,
        }
    }

    /// Appends the folded `word`, without stemming it.
    pub(super) fn normalize_into(self, word: &str, spelling: &mut String) {
        folding::fold(word, self, spelling);
    }

    /// The stem of a normalized word. `None` without a language.
    #[cfg_attr(not(feature = "languages"), expect(unused_variables))]
    pub(super) fn stem(self, spelling: &str) -> Option<Cow<'_, str>> {
        #[cfg(feature = "languages")]
        if let Some(language) = self.language {
            return Some(language.stem(spelling));
        }
        None
    }

    /// These options without their language.
    pub(super) fn unstemmed(self) -> Self {
        #[cfg(feature = "languages")]
        return self.with_language(None);
        #[cfg(not(feature = "languages"))]
        self
    }

    pub(super) fn has_stems(self) -> bool {
        self != self.unstemmed()
    }

    pub(super) fn hyphens(self) -> Hyphens {
        if self.join_hyphens { Hyphens::All } else { Hyphens::Soft }
    }
}

impl Analyzer for WordOptions {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        self.words(text).map(|bytes| Slot::Word(self.fold(&text[bytes]))).collect()
    }

    fn analyze_prefix(&self, text: &str) -> Vec<Slot> {
        with_last_of(self.analyze(text), self.unstemmed().analyze(text))
    }

    fn split(&self, text: &str) -> Vec<Range<usize>> {
        self.words(text).collect()
    }

    fn normalize(&self, text: &str) -> String {
        let mut spelling = String::new();
        self.normalize_into(text, &mut spelling);
        spelling
    }

    #[cfg(feature = "languages")]
    fn is_function_word(&self, word: &str) -> bool {
        self.language.is_some_and(|language| language.has_function_word(word, self.ignore_accents))
    }
}

/// The `stemmed` words, but for the last, which is the start of a word and has no stem.
fn with_last_of(mut stemmed: Vec<Slot>, mut unstemmed: Vec<Slot>) -> Vec<Slot> {
    stemmed.pop();
    stemmed.extend(unstemmed.pop());
    stemmed
}

/// Splits a query's text by [`words`] and [`fold`], for an index of your own that was made with those.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TextAnalyzer;

impl Analyzer for TextAnalyzer {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        WordOptions::default().analyze(text)
    }

    fn split(&self, text: &str) -> Vec<Range<usize>> {
        WordOptions::default().words(text).collect()
    }

    fn normalize(&self, text: &str) -> String {
        WordOptions::default().fold(text)
    }
}
