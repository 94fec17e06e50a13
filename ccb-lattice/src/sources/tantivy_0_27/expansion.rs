//! The sets of terms that patterns stand for, and how they are found in a segment's dictionary.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::HashMap;
use tantivy::index::SegmentId;
use tantivy::postings::TermInfo;
use tantivy::termdict::TermDictionary;
use tantivy_fst::Automaton;

use super::Error;
use super::location::Location;
use crate::retrieval::eval::{Limits, RunError};
use crate::retrieval::plan::word_set::{WalkState, Walker, WordSet};

/// A query that is kept for long meets ever new segments. Beyond this many, it forgets the old ones.
const MOST_SEGMENTS: usize = 256;

/// Takes a word and its term, and says whether to go on.
pub(super) type Visit<'a> = &'a mut dyn FnMut(&[u8], TermInfo) -> ControlFlow<()>;

/// A set of terms to look up in each segment's dictionary.
pub(super) struct Expansion {
    key_start: Vec<u8>,
    words: WordSet,
    /// One more word, which `words` lacks: the stem of a whole prefix.
    stem: Option<String>,
    /// The terms that are no words, and so are left out.
    markers: Arc<[String]>,
    /// The terms found in each segment, so that statistics, searches and snippets expand the set once. A segment never
    /// changes.
    segments: Mutex<HashMap<SegmentId, Arc<Expanded>>>,
}

/// The terms of an expansion in one segment.
#[derive(Default)]
struct Expanded {
    /// The bytes of all the words, one after another.
    words: Vec<u8>,
    /// For each word, where it ends in `words`, and its entry in the dictionary.
    terms: Vec<(usize, TermInfo)>,
    document_frequency: OnceLock<u32>,
}

impl Expansion {
    pub(super) fn new(
        location: &Location,
        words: WordSet,
        stem: Option<String>,
        markers: Arc<[String]>,
    ) -> Self {
        Self { key_start: location.key_start().to_vec(), words, stem, markers, segments: Mutex::default() }
    }

    pub(super) fn contains(&self, word: &[u8]) -> bool {
        self.stem.as_ref().is_some_and(|stem| stem.as_bytes() == word)
            || (self.words.contains(word)
                && word.first() != Some(&super::markup::MARKER_START)
                && !self.markers.iter().any(|marker| marker.as_bytes() == word))
    }

    fn found_in(&self, segment: SegmentId) -> Option<Arc<Expanded>> {
        self.segments.lock().unwrap_or_else(PoisonError::into_inner).get(&segment).cloned()
    }

    /// Visits the terms of the set that `segment` has, each once.
    pub(super) fn for_each_in_segment(
        &self,
        segment: SegmentId,
        dictionary: &TermDictionary,
        limits: &Limits,
        visit: Visit<'_>,
    ) -> Result<(), Error> {
        if let Some(found) = self.found_in(segment) {
            let mut start = 0;
            let mut visit = |(end, term): &(usize, TermInfo)| {
                visit(&found.words[std::mem::replace(&mut start, *end)..*end], term.clone())
            };
            let _ = found.terms.iter().try_for_each(&mut visit);
            return Ok(());
        }
        let mut found = Expanded::default();
        let outcome = self.walk(dictionary, limits, &mut |word, term| {
            found.words.extend(word);
            found.terms.push((found.words.len(), term.clone()));
            visit(word, term)
        })?;
        // A walk that was cut short has seen only some of the terms, and must not be cached.
        if outcome.is_continue() {
            let mut segments = self.segments.lock().unwrap_or_else(PoisonError::into_inner);
            if segments.len() >= MOST_SEGMENTS {
                segments.clear();
            }
            segments.insert(segment, Arc::new(found));
        }
        Ok(())
    }

    /// Visits those of some distinct `words` that are in the set and in the dictionary.
    pub(super) fn for_each_among(
        &self,
        dictionary: &TermDictionary,
        words: &[String],
        visit: Visit<'_>,
    ) -> Result<(), Error> {
        for word in words.iter().map(String::as_bytes).filter(|word| self.contains(word)) {
            if dictionary
                .get([&self.key_start, word].concat())?
                .is_some_and(|term| visit(word, term).is_break())
            {
                break;
            }
        }
        Ok(())
    }

    /// How many documents of `segment` have one of its words. It asks `count` only once.
    pub(super) fn document_frequency(
        &self,
        segment: SegmentId,
        count: impl FnOnce() -> Result<u32, Error>,
    ) -> Result<u32, Error> {
        if let Some(known) = self.found_in(segment).and_then(|found| found.document_frequency.get().copied())
        {
            return Ok(known);
        }
        let count = count()?;
        Ok(self.found_in(segment).map_or(count, |found| *found.document_frequency.get_or_init(|| count)))
    }

    /// Walks the dictionary beside the automaton, so it enters only the branches that can match.
    fn walk(
        &self,
        dictionary: &TermDictionary,
        limits: &Limits,
        visit: Visit<'_>,
    ) -> Result<ControlFlow<()>, Error> {
        if let Some(stem) = self.stem.as_ref().map(String::as_bytes)
            && dictionary
                .get([&self.key_start, stem].concat())?
                .is_some_and(|term| visit(stem, term).is_break())
        {
            return Ok(ControlFlow::Break(()));
        }
        let (steps, stop) = (Cell::new(0), Cell::new(None));
        let keys =
            Keys { start: &self.key_start, words: self.words.walker(), limits, steps: &steps, stop: &stop };
        let mut stream = dictionary.search(keys).into_stream()?;
        while stream.advance() {
            let word = &stream.key()[self.key_start.len()..];
            if self.contains(word) && visit(word, stream.value().clone()).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        stop.get().map_or(Ok(ControlFlow::Continue(())), |error| Err(error.into()))
    }
}

/// Accepts `start` followed by one of the `words`.
struct Keys<'a> {
    start: &'a [u8],
    words: Walker<'a>,
    /// A walk may go on for long without a match. So the automaton itself checks the limits, and accepts nothing more
    /// once one is passed.
    limits: &'a Limits,
    steps: &'a Cell<usize>,
    stop: &'a Cell<Option<RunError>>,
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
        self.steps.update(|steps| steps + 1);
        if self.steps.get().is_multiple_of(256) {
            self.stop.set(self.stop.get().or(self.limits.check().err()));
        }
        match state {
            _ if self.stop.get().is_some() => KeyState::Elsewhere,
            KeyState::Word(state) => self.words.step(state, byte).map_or(KeyState::Elsewhere, KeyState::Word),
            KeyState::Start(read) if self.start[read] == byte => self.after(read + 1),
            _ => KeyState::Elsewhere,
        }
    }
}
