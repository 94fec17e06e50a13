//! Finding the members of a set in a sorted dictionary.

use std::ops::{Bound, ControlFlow};

use super::{WordRange, WordSet};

/// After this many words in a row that are no prefix of any member, seeking is faster than reading on.
const MISSES_BEFORE_SKIP: usize = 2;

/// Intersects a set's automaton with a sorted term dictionary, as Lucene's `AutomatonTermsEnum` does. It borrows each
/// word, and seeks past the parts of the dictionary in which no word can be a member.
pub(crate) struct DictionaryWalk<'a> {
    set: &'a WordSet,
    walker: super::Walker<'a>,
    /// The automaton's state after each byte of the last word, as far as it got.
    states: Vec<super::WalkState>,
    last_word: String,
    misses: usize,
    next_start: Option<String>,
}

impl<'a> DictionaryWalk<'a> {
    pub(crate) fn new(set: &'a WordSet) -> Self {
        let start = match set {
            WordSet::Range(WordRange { low: Bound::Included(low) | Bound::Excluded(low), .. }) => {
                String::from_utf8_lossy(low).into_owned()
            }
            _ => String::new(),
        };
        let walker = set.walker();
        let states = Vec::from_iter(walker.start());
        Self { set, walker, states, last_word: String::new(), misses: 0, next_start: Some(start) }
    }

    /// Where to read the dictionary from, or `None` if the walk is over.
    pub(crate) fn take_start(&mut self) -> Option<String> {
        self.misses = 0;
        self.next_start.take().filter(|_| !self.states.is_empty())
    }

    /// Whether `word` does not come after the last that was read.
    pub(crate) fn has_passed(&self, word: &str) -> bool {
        word <= &self.last_word[..] && !self.last_word.is_empty()
    }

    /// Whether the dictionary's next `word` is a member. `Break` asks for a new [start](Self::take_start).
    pub(crate) fn read(&mut self, word: &str) -> ControlFlow<(), bool> {
        // Neighbours in a dictionary share most of their bytes, and so most of their states.
        let shared = word.bytes().zip(self.last_word.bytes()).take_while(|(a, b)| a == b).count();
        self.states.truncate(shared + 1);
        word.clone_into(&mut self.last_word);
        while let Some(&byte) = word.as_bytes().get(self.states.len() - 1)
            && let Some(next) = self.walker.step(self.states[self.states.len() - 1], byte)
        {
            self.states.push(next);
        }
        // The automaton may accept too much, so if it takes the whole word, the set itself has the last say.
        if let Some(&end) = self.states.get(word.len()) {
            self.misses = 0;
            return ControlFlow::Continue(self.walker.may_end(end) && self.set.contains(word.as_bytes()));
        }
        self.misses += 1;
        if self.misses < MISSES_BEFORE_SKIP {
            return ControlFlow::Continue(false);
        }
        self.next_start = self.walker.next_branch(word, &self.states);
        ControlFlow::Break(())
    }
}
