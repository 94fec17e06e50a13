//! The terms of each word as it is spelled. Text repeats its words, and folding or an automaton is slow.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::ascii::WIDTH;
use super::vocabulary::Vocabulary;
use crate::retrieval::eval::{Limits, RunError};
use crate::retrieval::plan::TermId;
use crate::sources::text::SearchError;
use crate::sources::text::words::ATTACHED;

/// These bound the memo to some 30 MiB, whatever the text. A large dictionary has 300,000 spellings.
const MAX_SHORT_WORDS: usize = 450_000;
const MAX_LONG_WORDS: usize = 100_000;
const MAX_WORD_BYTES: usize = 64;
const MAX_TERMS: usize = 1 << 20;

/// A word of less than 16 bytes, padded with zeros. The top bit says whether it is attached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Key([u64; 2]);

impl Key {
    const BYTES: usize = 16;

    pub(super) fn new(word: &[u8], is_attached: bool) -> Option<Self> {
        let mut bytes = [0; Self::BYTES];
        bytes[..Self::BYTES - 1].get_mut(..word.len())?.copy_from_slice(word);
        Some(Self::of(u128::from_le_bytes(bytes) | u128::from(is_attached) << 127))
    }

    #[inline(always)]
    pub(super) fn in_window(window: &[u8; 2 * WIDTH], start: usize, length: usize) -> Option<Self> {
        let bytes = window[start..].first_chunk().filter(|_| length < Self::BYTES)?;
        Some(Self::of(u128::from_le_bytes(*bytes) & ((1 << (8 * length)) - 1)))
    }

    #[inline(always)]
    fn of(bits: u128) -> Self {
        Self([bits as u64, (bits >> 64) as u64])
    }

    /// Makes ASCII letters lower case, eight at a time. Only letters have bit 6 set, and copying that to bit 5 leaves
    /// digits and the padding as they are.
    #[inline(always)]
    pub(super) fn to_lowercase(self) -> Self {
        Self(self.0.map(|half| half | (half >> 1 & u64::from_ne_bytes([0x20; 8]))))
    }
}

impl Hash for Key {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u128(u128::from(self.0[1]) << 64 | u128::from(self.0[0]));
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    /// Each word's place in `terms`.
    short: HashMap<Key, Range<u32>>,
    long: HashMap<Box<[u8]>, Range<u32>>,
    terms: Vec<TermId>,
    folded: String,
    /// Under an expansion limit, each pattern with each folded word that it has matched.
    expansion: HashSet<(TermId, String)>,
}

impl Memo {
    /// The terms of an ASCII word, if they are known.
    #[inline(always)]
    pub(super) fn recall_ascii<'a>(&'a self, vocabulary: &'a Vocabulary, word: Key) -> Option<&'a [TermId]> {
        let word = vocabulary.fold_ascii(word);
        vocabulary.look_up_ascii(word).or_else(|| Some(self.list(self.short.get(&word)?.clone())))
    }

    pub(super) fn terms(
        &mut self,
        vocabulary: &Vocabulary,
        word: &[u8],
        is_attached: bool,
        limits: &Limits,
    ) -> Result<&[TermId], SearchError> {
        let is_plain = word.iter().all(u8::is_ascii_alphanumeric);
        let key =
            Key::new(word, is_attached).map(|key| if is_plain { vocabulary.fold_ascii(key) } else { key });
        let known = match key {
            Some(key) => self.short.get(&key),
            None if is_attached => None,
            None => self.long.get(word),
        };
        let place = match known {
            Some(place) => place.clone(),
            None => self.learn(vocabulary, word, key, is_attached, limits)?,
        };
        Ok(self.list(place))
    }

    fn learn(
        &mut self,
        vocabulary: &Vocabulary,
        word: &[u8],
        key: Option<Key>,
        is_attached: bool,
        limits: &Limits,
    ) -> Result<Range<u32>, SearchError> {
        // With many patterns, a new word costs far more than its bytes suggest.
        limits.check_at_step(self.short.len() + self.long.len())?;
        if self.short.len() >= MAX_SHORT_WORDS
            || self.long.len() >= MAX_LONG_WORDS
            || self.terms.len() >= MAX_TERMS
        {
            self.short.clear();
            self.long.clear();
            self.terms.clear();
        }
        let start = self.terms.len() as u32;
        self.folded.clear();
        self.folded.try_reserve(word.len()).map_err(|_| SearchError::OutOfMemory)?;
        vocabulary.find(word, is_attached, &mut self.folded, &mut self.terms);
        let place = start..self.terms.len() as u32;
        if let Some(most) = limits.expansion {
            self.count_expansion(vocabulary, start as usize, most)?;
        }
        if let Some(key) = key {
            self.short.try_reserve(1).map_err(|_| SearchError::OutOfMemory)?;
            self.short.insert(key, place.clone());
        } else if word.len() > MAX_WORD_BYTES {
            self.folded = String::new();
        } else if !is_attached {
            self.long.try_reserve(1).map_err(|_| SearchError::OutOfMemory)?;
            self.long.insert(word.into(), place.clone());
        }
        Ok(place)
    }

    /// Counts the word that was just folded, for each pattern among the terms from `start` on.
    fn count_expansion(
        &mut self,
        vocabulary: &Vocabulary,
        start: usize,
        most: usize,
    ) -> Result<(), RunError> {
        for &term in self.terms[start..].iter().filter(|&&term| vocabulary.is_pattern(term)) {
            let entry = (term, self.folded.trim_start_matches(ATTACHED).to_owned());
            if self.expansion.len() >= most && !self.expansion.contains(&entry) {
                return Err(RunError::TooManyWords(most));
            }
            self.expansion.insert(entry);
        }
        Ok(())
    }

    #[inline(always)]
    fn list(&self, place: Range<u32>) -> &[TermId] {
        &self.terms[place.start as usize..place.end as usize]
    }
}
