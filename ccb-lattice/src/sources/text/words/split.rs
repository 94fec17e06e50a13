//! Where words start and end.

use std::iter::FusedIterator;
use std::ops::Range;

use super::class::SOFT_HYPHEN;
use super::{Class, chars, first_char, last_char};
use crate::retrieval::snippet::is_break;

/// Which hyphens at the end of a line carry a word on to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sources::text) enum Hyphens {
    /// Each line is a document.
    None,
    Soft,
    All,
}

impl Hyphens {
    fn include(self, c: char) -> bool {
        match c {
            SOFT_HYPHEN => self != Self::None,
            '-' | '\u{2010}' | '\u{2011}' => self == Self::All,
            _ => false,
        }
    }

    /// The length of the hyphen, the line break and the indentation that `text` starts with, if it does.
    pub(super) fn wrap(self, text: &[u8]) -> Option<usize> {
        let hyphen = first_char(text).filter(|&c| self.include(c))?;
        let rest = skip_spaces(&text[hyphen.len_utf8()..]);
        let ([b'\r', b'\n', rest @ ..] | [b'\r' | b'\n', rest @ ..]) = rest else { return None };
        Some(text.len() - skip_spaces(rest).len())
    }
}

fn skip_spaces(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| byte.is_ascii_whitespace() && !is_break(byte)).count()..]
}

/// Whether a raised digit after `word` is an exponent, as in `km²` or `10¹²`. After a longer word it marks a footnote.
#[cold]
fn takes_exponent(word: &[u8]) -> bool {
    let ends_in_digit = last_char(word).is_some_and(char::is_numeric);
    ends_in_digit || chars(word).nth(2).is_none()
}

/// Whether the last word of `text`, which ends in white space, may go on after it.
pub(in crate::sources::text) fn may_continue(text: &[u8]) -> bool {
    let visible = text.trim_ascii_end();
    last_char(visible).is_some_and(|c| Hyphens::All.include(c)) && text[visible.len()..].iter().any(is_break)
}

/// The iterator of [`words`](super::words).
#[derive(Clone, Debug)]
pub struct Words<'a> {
    text: &'a [u8],
    at: usize,
    hyphens: Hyphens,
}

impl<'a> Words<'a> {
    /// `at` must not be inside a word.
    pub(in crate::sources::text) fn new(text: &'a [u8], at: usize, hyphens: Hyphens) -> Self {
        Self { text, at, hyphens }
    }

    /// Where the word goes on, if it is wrapped here. Digits around a visible hyphen are a range, and stay apart.
    #[inline(never)]
    fn after_wrap(&self) -> Option<usize> {
        let (before, rest) = self.text.split_at(self.at);
        let length = self.hyphens.wrap(rest)?;
        let next = first_char(&rest[length..]).filter(|&next| Class::of(next) == Class::Letter)?;
        let has_digit = next.is_numeric() || last_char(before).is_some_and(char::is_numeric);
        (!has_digit || first_char(rest) == Some(SOFT_HYPHEN)).then_some(self.at + length)
    }

    /// Lao writes two pairs of letters either so or as one character.
    fn is_in_ligature(&self) -> bool {
        let (before, rest) = self.text.split_at(self.at);
        before.ends_with("ຫ".as_bytes()) && matches!(first_char(rest), Some('ນ' | 'ມ'))
    }
}

impl Iterator for Words<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        let (is_run, mut word) = loop {
            let (class, length) = Class::first(&self.text[self.at..])?;
            self.at += length;
            if class.starts_word() {
                break (!class.stands_alone(), self.at - length..self.at);
            }
        };
        while let Some((class, length)) = Class::first(&self.text[self.at..]) {
            match class {
                Class::Letter if is_run => word.end = self.at + length,
                Class::Mark => word.end = self.at + length,
                Class::Superscript if is_run && takes_exponent(&self.text[word.clone()]) => {
                    word.end = self.at + length
                }
                Class::Unspaced if self.is_in_ligature() => word.end = self.at + length,
                Class::Separator if self.hyphens != Hyphens::All => break,
                Class::Separator | Class::Ignored if is_run && let Some(next) = self.after_wrap() => {
                    self.at = next;
                    continue;
                }
                Class::Ignored => {}
                _ => break,
            }
            self.at += length;
        }
        Some(word)
    }
}

impl FusedIterator for Words<'_> {}
