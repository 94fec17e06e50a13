//! The sets of terms that patterns stand for, and how they are found in a segment's dictionary.

use std::io;

use regex_automata::meta::Regex;
use regex_syntax::hir::{Hir, Look};
use tantivy::postings::TermInfo;
use tantivy::termdict::TermDictionary;
use tantivy_fst::Automaton;

use super::Error;
use super::location::Location;

/// A set of terms to look up in each segment's dictionary.
pub(super) struct Expansion {
    key_start: Vec<u8>,
    words: WordSet,
}

pub(super) enum WordSet {
    /// The words that start so, and the stem of the whole prefix if that does not.
    Prefix { start: String, stem: Option<String> },
    /// Visits only the branches of the dictionary that can match.
    Automaton(tantivy_fst::Regex),
    /// Tests every word. It serves what the automaton lacks: anchors, lazy repetition, and over 1,000 states.
    Scan(Regex),
}

impl WordSet {
    pub(super) fn regex(pattern: &str, ignore_case: bool) -> Result<Self, Error> {
        let invalid = |reason: String| Error::Regex { pattern: pattern.to_owned(), reason };
        let mut parser = regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build();
        let body = parser.parse(pattern).map_err(|error| invalid(error.to_string()))?;
        // The automaton reads its pattern from text, and so gets it with the flag applied.
        let text = body.to_string();
        let whole = Hir::concat(vec![Hir::look(Look::Start), body, Hir::look(Look::End)]);
        let scan = Regex::builder().build_from_hir(&whole);
        let scan = scan.map_err(|_| invalid("it is too large; use smaller repetition counts".to_owned()))?;
        Ok(tantivy_fst::Regex::new(&text).map_or(Self::Scan(scan), Self::Automaton))
    }
}

impl Expansion {
    pub(super) fn new(location: &Location, words: WordSet) -> Self {
        Self { key_start: location.key_start().to_vec(), words }
    }

    /// The terms of the set that a segment has, each once.
    pub(super) fn terms(&self, dictionary: &TermDictionary) -> io::Result<Vec<TermInfo>> {
        let mut terms = Vec::new();
        self.for_each(dictionary, |_, term| terms.push(term.clone()))?;
        Ok(terms)
    }

    /// Visits the same terms, with their words.
    pub(super) fn for_each(
        &self,
        dictionary: &TermDictionary,
        mut visit: impl FnMut(&[u8], &TermInfo),
    ) -> io::Result<()> {
        match &self.words {
            WordSet::Prefix { start, stem } => {
                if let Some(stem) = stem {
                    dictionary.get(self.key(stem))?.inspect(|term| visit(stem.as_bytes(), term));
                }
                self.starting(start, dictionary, visit)
            }
            WordSet::Automaton(automaton) => self.accepted(automaton, dictionary, visit),
            WordSet::Scan(regex) => self.starting("", dictionary, |word, term| {
                if regex.is_match(word) {
                    visit(word, term);
                }
            }),
        }
    }

    fn key(&self, word: &str) -> Vec<u8> {
        [&self.key_start, word.as_bytes()].concat()
    }

    fn starting(
        &self,
        start: &str,
        dictionary: &TermDictionary,
        mut visit: impl FnMut(&[u8], &TermInfo),
    ) -> io::Result<()> {
        let start = self.key(start);
        let mut stream = dictionary.range().ge(&start).into_stream()?;
        while stream.advance() && stream.key().starts_with(&start) {
            visit(&stream.key()[self.key_start.len()..], stream.value());
        }
        Ok(())
    }

    fn accepted(
        &self,
        automaton: impl Automaton<State: Clone>,
        dictionary: &TermDictionary,
        mut visit: impl FnMut(&[u8], &TermInfo),
    ) -> io::Result<()> {
        let mut stream =
            dictionary.search(Keys { start: &self.key_start, words: automaton }).into_stream()?;
        while stream.advance() {
            visit(&stream.key()[self.key_start.len()..], stream.value());
        }
        Ok(())
    }
}

/// Accepts `start` followed by one of the `words`.
struct Keys<'a, A> {
    start: &'a [u8],
    words: A,
}

#[derive(Clone)]
enum KeyState<S> {
    /// So many bytes of the start are read, and some are left.
    Start(usize),
    Word(S),
    Elsewhere,
}

impl<A: Automaton> Keys<'_, A> {
    fn after(&self, read: usize) -> KeyState<A::State> {
        if read < self.start.len() { KeyState::Start(read) } else { KeyState::Word(self.words.start()) }
    }
}

impl<A: Automaton> Automaton for Keys<'_, A> {
    type State = KeyState<A::State>;

    fn start(&self) -> Self::State {
        self.after(0)
    }

    fn is_match(&self, state: &Self::State) -> bool {
        matches!(state, KeyState::Word(state) if self.words.is_match(state))
    }

    fn can_match(&self, state: &Self::State) -> bool {
        match state {
            KeyState::Start(_) => true,
            KeyState::Word(state) => self.words.can_match(state),
            KeyState::Elsewhere => false,
        }
    }

    fn accept(&self, state: &Self::State, byte: u8) -> Self::State {
        match state {
            KeyState::Word(state) => KeyState::Word(self.words.accept(state, byte)),
            &KeyState::Start(read) if self.start[read] == byte => self.after(read + 1),
            _ => KeyState::Elsewhere,
        }
    }
}
