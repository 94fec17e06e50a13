//! The sets of terms that patterns stand for, and how they are found in a segment's dictionary.

use std::io;
use std::sync::Arc;

use tantivy::postings::TermInfo;
use tantivy::termdict::TermDictionary;
use tantivy_fst::Automaton;

use super::location::Location;
use crate::retrieval::plan::word_set::{WalkState, Walker, WordSet};

/// A set of terms to look up in each segment's dictionary.
pub(super) struct Expansion {
    key_start: Vec<u8>,
    words: WordSet,
    /// One more word, which `words` lacks: the stem of a whole prefix.
    stem: Option<String>,
    /// The terms that are no words, and so are left out.
    markers: Arc<[String]>,
}

impl Expansion {
    pub(super) fn new(
        location: &Location,
        words: WordSet,
        stem: Option<String>,
        markers: Arc<[String]>,
    ) -> Self {
        Self { key_start: location.key_start().to_vec(), words, stem, markers }
    }

    pub(super) fn contains(&self, word: &[u8]) -> bool {
        self.stem.as_ref().is_some_and(|stem| stem.as_bytes() == word)
            || (self.words.contains(word)
                && word.first() != Some(&super::markup::MARKER_START)
                && !self.markers.iter().any(|marker| marker.as_bytes() == word))
    }

    /// The terms of the set that a segment has, each once.
    pub(super) fn terms(&self, dictionary: &TermDictionary) -> io::Result<Vec<TermInfo>> {
        let mut terms = Vec::new();
        self.for_each(dictionary, |_, term| terms.push(term.clone()))?;
        Ok(terms)
    }

    /// Visits the same terms, with their words. It enters only the branches of the dictionary that can match.
    pub(super) fn for_each(
        &self,
        dictionary: &TermDictionary,
        mut visit: impl FnMut(&[u8], &TermInfo),
    ) -> io::Result<()> {
        if let Some(stem) = self.stem.as_ref().map(String::as_bytes) {
            dictionary.get([&self.key_start, stem].concat())?.inspect(|term| visit(stem, term));
        }
        let keys = Keys { start: &self.key_start, words: self.words.walker() };
        let mut stream = dictionary.search(keys).into_stream()?;
        while stream.advance() {
            let word = &stream.key()[self.key_start.len()..];
            if self.contains(word) {
                visit(word, stream.value());
            }
        }
        Ok(())
    }
}

/// Accepts `start` followed by one of the `words`.
struct Keys<'a> {
    start: &'a [u8],
    words: Walker<'a>,
}

#[derive(Clone, Copy)]
enum KeyState {
    /// So many bytes of the start are read, and some are left.
    Start(usize),
    Word(WalkState),
    Elsewhere,
}

impl Keys<'_> {
    fn after(&self, read: usize) -> KeyState {
        if read < self.start.len() {
            KeyState::Start(read)
        } else {
            self.words.start().map_or(KeyState::Elsewhere, KeyState::Word)
        }
    }
}

impl Automaton for Keys<'_> {
    type State = KeyState;

    fn start(&self) -> KeyState {
        self.after(0)
    }

    fn is_match(&self, &state: &KeyState) -> bool {
        matches!(state, KeyState::Word(state) if self.words.may_end(state))
    }

    fn can_match(&self, state: &KeyState) -> bool {
        !matches!(state, KeyState::Elsewhere)
    }

    fn accept(&self, &state: &KeyState, byte: u8) -> KeyState {
        match state {
            KeyState::Word(state) => self.words.step(state, byte).map_or(KeyState::Elsewhere, KeyState::Word),
            KeyState::Start(read) if self.start[read] == byte => self.after(read + 1),
            _ => KeyState::Elsewhere,
        }
    }
}
