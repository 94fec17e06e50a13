//! The sets of words that terms stand for, as automata over bytes.
//!
//! A dictionary is searched by walking it beside the automaton, which leaves a branch as soon as no word in it can
//! belong to the set.

#[cfg(feature = "patterns")]
mod classes;
mod compiler;
pub(crate) mod dictionary;
#[cfg(feature = "patterns")]
mod fuzzy;
#[cfg(feature = "patterns")]
mod regex;
#[cfg(feature = "patterns")]
mod spelling;
#[cfg(feature = "patterns")]
mod tree;

use std::cmp::Ordering;
use std::ops::{Bound, RangeBounds};

#[cfg(feature = "text")]
pub(crate) use compiler::CompiledRegex;
#[cfg(feature = "patterns")]
pub(crate) use compiler::Refusal;
pub(crate) use compiler::WordSetCompiler;
pub use compiler::{MAX_COMPILED_REGEX_BYTES, MAX_REGEX_BYTES, MAX_UNICODE_CLASSES, PatternError};
#[cfg(feature = "patterns")]
pub(crate) use regex::RegexSet;
#[cfg(feature = "patterns")]
use spelling::Spellings;

#[derive(Debug)]
pub(crate) enum WordSet {
    Range(WordRange),
    #[cfg(feature = "patterns")]
    Regex(Box<regex::RegexSet>),
    #[cfg(feature = "patterns")]
    Fuzzy(Box<fuzzy::FuzzySet>),
}

impl WordSet {
    pub(crate) fn contains(&self, word: &[u8]) -> bool {
        match self {
            Self::Range(range) => range.bounds().contains(&word),
            #[cfg(feature = "patterns")]
            Self::Regex(set) => set.contains(word),
            #[cfg(feature = "patterns")]
            Self::Fuzzy(set) => set.contains(word),
        }
    }

    pub(crate) fn walker(&self) -> Walker<'_> {
        match self {
            Self::Range(range) => Walker::Range(range),
            #[cfg(feature = "patterns")]
            Self::Regex(set) => Walker::Regex(set.walker().into()),
            #[cfg(feature = "patterns")]
            Self::Fuzzy(set) => Walker::Fuzzy(set),
        }
    }
}

/// The least string that starts with the first `at` bytes of `word` and then `byte`, or `None` if no UTF-8 starts so.
fn least_string_from(word: &str, at: usize, byte: u8) -> Option<String> {
    let mut bytes = [&word.as_bytes()[..at], &[byte]].concat();
    loop {
        match String::from_utf8(bytes) {
            Ok(text) => return Some(text),
            Err(error) if error.utf8_error().error_len().is_some() => return None,
            Err(error) => bytes = error.into_bytes(),
        }
        // The last character is incomplete, so add the least continuation byte. After 0xe0 and 0xf0 that is above 0x80,
        // since UTF-8 forbids overlong forms.
        bytes.push(match bytes.last() {
            Some(0xe0) => 0xa0,
            Some(0xf0) => 0x90,
            _ => 0x80,
        });
    }
}

/// Reads words a byte at a time. It may let a word pass that [`WordSet::contains`] refuses, and never the reverse.
pub(crate) enum Walker<'a> {
    Range(&'a WordRange),
    #[cfg(feature = "patterns")]
    Regex(Box<regex::RegexWalker>),
    #[cfg(feature = "patterns")]
    Fuzzy(&'a fuzzy::FuzzySet),
}

/// What a [`Walker`] knows of the bytes so far.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WalkState {
    /// Every word that starts so passes.
    Open,
    /// So many bytes are read, and they start the range's low end, its high end, or both.
    Range { read: usize, on_low: bool, on_high: bool },
    #[cfg(feature = "patterns")]
    Regex(regex_automata::hybrid::LazyStateID),
    #[cfg(feature = "patterns")]
    Fuzzy(usize),
}

impl Walker<'_> {
    /// `None` if the set is empty.
    pub(crate) fn start(&self) -> Option<WalkState> {
        match self {
            Self::Range(WordRange { low, high }) => Some(WalkState::Range {
                read: 0,
                on_low: *low != Bound::Unbounded,
                on_high: *high != Bound::Unbounded,
            }),
            #[cfg(feature = "patterns")]
            Self::Regex(walker) => walker.start(),
            #[cfg(feature = "patterns")]
            Self::Fuzzy(set) => Some(WalkState::Fuzzy(set.start())),
        }
    }

    /// `None` if no member goes on with `byte`.
    #[inline]
    pub(crate) fn step(&self, state: WalkState, byte: u8) -> Option<WalkState> {
        match (self, state) {
            (Self::Range(range), WalkState::Range { read, on_low, on_high }) => {
                let compare = |end: &Bound<Vec<u8>>| match end {
                    Bound::Included(end) | Bound::Excluded(end) => Some(&byte).cmp(&end.get(read)),
                    Bound::Unbounded => Ordering::Equal,
                };
                let to_low = if on_low { compare(&range.low) } else { Ordering::Greater };
                let to_high = if on_high { compare(&range.high) } else { Ordering::Less };
                (to_low.is_ge() && to_high.is_le()).then_some(match (to_low.is_eq(), to_high.is_eq()) {
                    (false, false) => WalkState::Open,
                    (on_low, on_high) => WalkState::Range { read: read + 1, on_low, on_high },
                })
            }
            #[cfg(feature = "patterns")]
            (Self::Regex(walker), WalkState::Regex(state)) => walker.step(state, byte),
            #[cfg(feature = "patterns")]
            (Self::Fuzzy(set), WalkState::Fuzzy(state)) => set.step(state, byte).map(WalkState::Fuzzy),
            _ => Some(WalkState::Open),
        }
    }

    /// Where to seek to after a `word` that no member starts with. `states` has the state after each prefix of `word`
    /// that the automaton took.
    ///
    /// It backs up from the longest such prefix, until the automaton takes a greater byte than `word` has there.
    fn next_branch(&self, word: &str, states: &[WalkState]) -> Option<String> {
        states.iter().zip(word.bytes()).enumerate().rev().find_map(|(at, (&state, taken))| {
            // The greatest byte that can start a character in UTF-8, or continue one.
            let last = if word.is_char_boundary(at) { 0xf4 } else { 0xbf };
            (taken + 1..=last)
                .filter(|&byte| self.step(state, byte).is_some())
                .find_map(|byte| least_string_from(word, at, byte))
        })
    }

    /// Whether the bytes so far may be a member.
    #[inline]
    pub(crate) fn may_end(&self, state: WalkState) -> bool {
        match (self, state) {
            #[cfg(feature = "patterns")]
            (Self::Regex(walker), WalkState::Regex(state)) => walker.may_end(state),
            #[cfg(feature = "patterns")]
            (Self::Fuzzy(set), WalkState::Fuzzy(state)) => set.is_end(state),
            _ => true,
        }
    }
}

#[derive(Debug)]
pub(crate) struct WordRange {
    low: Bound<Vec<u8>>,
    high: Bound<Vec<u8>>,
}

impl WordRange {
    fn bounds(&self) -> (Bound<&[u8]>, Bound<&[u8]>) {
        (self.low.as_ref().map(Vec::as_slice), self.high.as_ref().map(Vec::as_slice))
    }
}

#[cfg(all(test, feature = "patterns"))]
mod tests;
