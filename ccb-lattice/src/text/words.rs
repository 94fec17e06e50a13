//! What a word is, and when two are the same. Everything faster is tested against this.

use std::iter::FusedIterator;
use std::ops::Range;
use std::sync::OnceLock;

use caseless::Caseless;
use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};
use unicode_script::{Script, UnicodeScript};

use crate::query::{Analyzer, Slot};

pub(super) const SOFT_HYPHEN: char = '\u{ad}';

/// The byte ranges of the words of UTF-8 text.
///
/// A word is a maximal run of letters, digits and combining marks, except that each Han or kana character is a
/// word. A mark belongs to the character before it, so it starts no word. Soft hyphens are ignored, and bytes
/// that are not UTF-8 separate words.
///
/// ```
/// let text = "It's 東京";
/// let words: Vec<&str> = ccb_lattice::text::words(text).map(|bytes| &text[bytes]).collect();
/// assert_eq!(words, ["It", "s", "東", "京"]);
/// ```
pub fn words(text: &(impl AsRef<[u8]> + ?Sized)) -> Words<'_> {
    Words::from_offset(text.as_ref(), 0)
}

/// The form in which words are compared: full case folding and NFKC, without soft hyphens or variation selectors.
///
/// ```
/// use ccb_lattice::text::fold;
///
/// assert_eq!(fold("Straße"), fold("STRAS\u{ad}SE"));
/// assert_eq!(fold("CAFE\u{301}"), "café");
/// ```
pub fn fold(word: &str) -> String {
    if word.is_ascii() {
        return word.to_ascii_lowercase();
    }
    let visible = |c: &char| !matches!(*c, SOFT_HYPHEN | '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}');
    // The folding table may be older than the standard library's, and lack the newest capitals.
    let lower = word.chars().filter(visible).flat_map(char::to_lowercase);
    // Unicode's compatibility caseless match: each of the two steps can give the other more to do.
    lower.nfd().default_case_fold().nfkd().default_case_fold().nfkc().collect()
}

/// Splits a query's text by [`words`] and [`fold`], for an index of your own that was made with those.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TextAnalyzer;

impl Analyzer for TextAnalyzer {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        words(text).map(|bytes| Slot::Word(fold(&text[bytes]))).collect()
    }
}

/// The iterator of [`words`].
#[derive(Clone, Debug)]
pub struct Words<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> Words<'a> {
    /// `at` must not be inside a word.
    pub(super) fn from_offset(text: &'a [u8], at: usize) -> Self {
        Self { text, at }
    }

    #[inline]
    fn peek(&self) -> Option<(Class, usize)> {
        Some(match *self.text.get(self.at)? {
            byte if byte.is_ascii_alphanumeric() => (Class::Letter, 1),
            byte if byte.is_ascii() => (Class::Separator, 1),
            _ => first_char(&self.text[self.at..])
                .map_or((Class::Separator, 1), |c| (Class::of(c), c.len_utf8())),
        })
    }
}

impl Iterator for Words<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        let (first, mut word) = loop {
            let (class, length) = self.peek()?;
            self.at += length;
            if class.starts_word() {
                break (class, self.at - length..self.at);
            }
        };
        while let Some((class, length)) = self.peek() {
            match class {
                Class::Letter if first == Class::Letter => word.end = self.at + length,
                Class::Mark => word.end = self.at + length,
                Class::Ignored => {}
                _ => break,
            }
            self.at += length;
        }
        Some(word)
    }
}

impl FusedIterator for Words<'_> {}

/// Whether a word would start at the start of `text`.
pub(super) fn starts_word(text: &[u8]) -> bool {
    words(text).peek().is_some_and(|(class, _)| class.starts_word())
}

/// `None` if the text does not start with a character in UTF-8.
#[inline]
pub(super) fn first_char(text: &[u8]) -> Option<char> {
    let continues = |byte: u8| byte & 0xc0 == 0x80;
    let join = |code: u32, byte: u8| code << 6 | u32::from(byte & 0x3f);
    let (code, least) = match *text {
        [a @ ..0x80, ..] => (a.into(), 0),
        [a @ 0xc0..0xe0, b, ..] if continues(b) => (join((a & 0x1f).into(), b), 0x80),
        [a @ 0xe0..0xf0, b, c, ..] if continues(b) && continues(c) => {
            (join(join((a & 0xf).into(), b), c), 0x800)
        }
        [a @ 0xf0..0xf8, b, c, d, ..] if continues(b) && continues(c) && continues(d) => {
            (join(join(join((a & 0x7).into(), b), c), d), 0x10000)
        }
        _ => return None,
    };
    char::from_u32(code).filter(|_| code >= least)
}

/// The characters of `text`, with U+FFFD for each byte that is not UTF-8. It looks no further than it is asked.
pub(super) fn chars(mut text: &[u8]) -> impl Iterator<Item = char> {
    std::iter::from_fn(move || {
        let c = first_char(text);
        text = text.get(c.map_or(1, char::len_utf8)..)?;
        Some(c.unwrap_or(char::REPLACEMENT_CHARACTER))
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Class {
    Separator,
    /// A letter or a digit.
    Letter,
    /// A word by itself.
    Alone,
    Mark,
    Ignored,
}

impl Class {
    /// Unicode's tables take a binary search, so the answers are kept for each page of characters in use.
    #[inline]
    fn of(c: char) -> Self {
        static PAGES: [OnceLock<[Class; 256]>; 256] = [const { OnceLock::new() }; 256];
        let code = u32::from(c);
        let Some(page) = PAGES.get(code as usize >> 8) else { return Self::look_up(c) };
        let class =
            |low: usize| char::from_u32(code & !0xff | low as u32).map_or(Self::Separator, Self::look_up);
        page.get_or_init(|| std::array::from_fn(class))[code as usize & 0xff]
    }

    fn look_up(c: char) -> Self {
        let is_digit =
            || matches!(c.general_category(), GeneralCategory::DecimalNumber | GeneralCategory::LetterNumber);
        match (c, c.general_category_group()) {
            (SOFT_HYPHEN, _) => Self::Ignored,
            // The half-width voicing signs are letters in name only.
            ('\u{ff9e}' | '\u{ff9f}', _) | (_, GeneralCategoryGroup::Mark) => Self::Mark,
            // These belong to both kana scripts, and so to neither.
            ('ー' | 'ｰ' | '〆' | '〱'..='〵', _) => Self::Alone,
            (_, group) if group != GeneralCategoryGroup::Letter && !is_digit() => Self::Separator,
            _ if matches!(c.script(), Script::Han | Script::Hiragana | Script::Katakana) => Self::Alone,
            _ => Self::Letter,
        }
    }

    fn starts_word(self) -> bool {
        matches!(self, Self::Letter | Self::Alone)
    }
}
