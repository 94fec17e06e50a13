//! A quick test of whether a word has the letters that a pattern needs.

use regex_syntax::hir::{Class, Hir, HirKind};

/// A case-folded letter has at most this many forms.
const MAX_FORMS: usize = 4;

/// A set of characters as a Bloom filter of 64 bits. It may seem to have a character that it lacks, and never the
/// reverse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Letters(u64);

impl Letters {
    pub(super) fn of(word: &str) -> Self {
        Self(word.chars().fold(0, |set, c| set | bit(c)))
    }

    /// Letters that every match of `pattern` has: those of any part of a concatenation, and those common to all
    /// branches of an alternation.
    pub(super) fn needed_by(pattern: &Hir) -> Self {
        let needs = |part: &Hir| Self::needed_by(part).0;
        Self(match pattern.kind() {
            HirKind::Literal(literal) => str::from_utf8(&literal.0).map_or(0, |text| Self::of(text).0),
            HirKind::Class(Class::Unicode(class)) => {
                let members = || class.iter().flat_map(|range| range.start()..=range.end());
                let is_small = members().nth(MAX_FORMS).is_none();
                if is_small { members().map(bit).reduce(|a, b| a & b).unwrap_or(0) } else { 0 }
            }
            HirKind::Repetition(repetition) if repetition.min > 0 => needs(&repetition.sub),
            HirKind::Capture(capture) => needs(&capture.sub),
            HirKind::Concat(parts) => parts.iter().map(needs).fold(0, |a, b| a | b),
            HirKind::Alternation(parts) => parts.iter().map(needs).reduce(|a, b| a & b).unwrap_or(0),
            _ => 0,
        })
    }

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub(super) fn include(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }
}

/// The bit of `c`, which all its cases share. Going through the capital makes `ſ` an `s` and `ς` a `σ`.
fn bit(c: char) -> u64 {
    let plain = if c.is_ascii() {
        c.to_ascii_lowercase()
    } else {
        c.to_uppercase().flat_map(char::to_lowercase).next().unwrap_or(c)
    };
    // Digits would share their bits with the letters from `p` on.
    1 << (if plain.is_ascii_digit() { u32::from(plain) - 48 } else { u32::from(plain) } % 64)
}
