//! The part that a character plays in a word.

use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};
use unicode_script::{Script, UnicodeScript};

use super::{ESCAPE, Property, first_char, terminal_code};

pub(super) const SOFT_HYPHEN: char = '\u{ad}';
pub(super) const ZERO_WIDTH_SPACE: char = '\u{200b}';

/// Unicode counts it as a letter, but people type it and `'` for the same sign.
pub(super) const MODIFIER_APOSTROPHE: char = '\u{2bc}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sources::text) enum Class {
    Separator,
    /// A letter or a digit.
    Letter,
    /// A letter with an apostrophe built in before it.
    Initial,
    /// Han or kana: a word by itself.
    Ideograph,
    /// A letter of a script such as Thai, whose spaces stand between clauses: also a word by itself.
    Unspaced,
    Mark,
    /// A raised digit: an exponent, or the marker of a footnote.
    Superscript,
    Ignored,
}

/// Whether `c` shows nothing, as joiners, direction marks and variation selectors do.
pub(in crate::sources::text) fn is_invisible(c: char) -> bool {
    static IGNORABLE: Property = Property::new(r"\p{Default_Ignorable_Code_Point}");
    c >= SOFT_HYPHEN && IGNORABLE.has(c)
}

impl Class {
    /// The class and the length of the first character of `text`. The code of a terminal counts as one.
    #[inline]
    pub(in crate::sources::text) fn first(text: &[u8]) -> Option<(Self, usize)> {
        Some(match *text.first()? {
            byte if byte.is_ascii_alphanumeric() => (Self::Letter, 1),
            ESCAPE => terminal_code(text).unwrap_or((Self::Separator, 1)),
            byte if byte.is_ascii() => (Self::Separator, 1),
            _ => first_char(text).map_or((Self::Separator, 1), |c| (Self::of(c), c.len_utf8())),
        })
    }

    /// Unicode's tables take a binary search, so the answers are kept for each page of characters in use.
    #[inline]
    pub(in crate::sources::text) fn of(c: char) -> Self {
        static PAGES: [OnceLock<[Class; 256]>; 256] = [const { OnceLock::new() }; 256];
        let code = u32::from(c);
        let Some(page) = PAGES.get(code as usize >> 8) else { return Self::look_up(c) };
        let class =
            |low: usize| char::from_u32(code & !0xff | low as u32).map_or(Self::Separator, Self::look_up);
        page.get_or_init(|| std::array::from_fn(class))[code as usize & 0xff]
    }

    fn look_up(c: char) -> Self {
        use Script::*;
        let is_letter = c.general_category_group() == GeneralCategoryGroup::Letter;
        let is_digit =
            || matches!(c.general_category(), GeneralCategory::DecimalNumber | GeneralCategory::LetterNumber);
        match c {
            ZERO_WIDTH_SPACE | MODIFIER_APOSTROPHE => Self::Separator,
            '⁰' | '¹' | '²' | '³' | '⁴'..='⁹' => Self::Superscript,
            // These are letters after NFKC, but are written against a name or a number that must stay a word.
            '™' | '℠' | '№' | '℡' | '℻' | '🅪'..='🅬' => Self::Separator,
            'ŉ' => Self::Initial,
            // The half-width voicing signs are letters in name only.
            '\u{ff9e}' | '\u{ff9f}' => Self::Mark,
            // The Thai and Lao vowel AM is also written as a mark and AA, so both stay with their consonant.
            'า' | 'ำ' | 'າ' | 'ຳ' => Self::Mark,
            // These belong to both kana scripts, and so to neither.
            'ー' | 'ｰ' | '〆' | '〱'..='〵' => Self::Ideograph,
            _ if c.general_category_group() == GeneralCategoryGroup::Mark => Self::Mark,
            _ if is_invisible(c) => Self::Ignored,
            _ if !is_letter && !is_digit() => Self::of_symbol(c),
            _ => match c.script() {
                Han | Hiragana | Katakana => Self::Ideograph,
                Thai | Lao | Khmer | Myanmar | Tai_Le | New_Tai_Lue | Tai_Tham | Tai_Viet if is_letter => {
                    Self::Unspaced
                }
                _ => Self::Letter,
            },
        }
    }

    /// A symbol such as `₂`, `㎏` or a Kangxi radical is what NFKC makes of it, if that is a word or a part of one.
    fn of_symbol(symbol: char) -> Self {
        if symbol.nfkc().eq([symbol]) {
            return Self::Separator;
        }
        let parts: Vec<Self> = symbol.nfkc().map(Self::look_up).collect();
        match parts[..] {
            [Self::Ideograph] => Self::Ideograph,
            _ if parts.iter().all(|&part| part == Self::Letter) => Self::Letter,
            _ => Self::Separator,
        }
    }

    pub(in crate::sources::text) fn starts_word(self) -> bool {
        !matches!(self, Self::Separator | Self::Mark | Self::Superscript | Self::Ignored)
    }

    /// Whether each such character is a word.
    pub(in crate::sources::text) fn stands_alone(self) -> bool {
        matches!(self, Self::Ideograph | Self::Unspaced)
    }
}
