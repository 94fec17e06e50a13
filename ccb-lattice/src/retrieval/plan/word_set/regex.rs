//! Regexes and wildcards, as automata whose states are made as words need them.

use std::cell::RefCell;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{self, Cache, DFA};
use regex_automata::nfa::thompson::pikevm::{self, PikeVM};
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::pool::Pool;
use regex_automata::util::start;
use regex_automata::{Anchored, Input, MatchKind, PatternSet};
use regex_syntax::hir::Hir;

use super::{Refusal, WalkState};

/// The cache of a lazy DFA is sized in proportion to its NFA, between these bounds, since a large NFA has large states.
/// A cache that is too small for the states of ordinary words computes them again and again.
const LEAST_STATE_BYTES: usize = 2 << 20;
const MOST_STATE_BYTES: usize = 32 << 20;
const STATE_BYTES_PER_BYTE: usize = 64;

/// The room for the states that one walk of a dictionary makes.
const WALK_BYTES: usize = 10 << 20;

/// Tells which of some patterns a word matches.
#[derive(Debug)]
pub(crate) struct RegexSet {
    /// A lazy DFA. It gives up at a `\b` beside a letter that is not ASCII.
    fast: DFA,
    /// The fallback for the words on which the DFA gives up.
    slow: PikeVM,
    /// One for each thread that uses the set at once.
    scratch: Pool<Scratch>,
}

/// Each part is made when it is first needed.
#[derive(Debug, Default)]
struct Scratch {
    fast: Option<Cache>,
    slow: Option<pikevm::Cache>,
    matches: Option<PatternSet>,
}

fn dfa(nfa: &NFA, config: dfa::Config) -> Option<DFA> {
    let config =
        config.match_kind(MatchKind::All).unicode_word_boundary(true).skip_cache_capacity_check(true);
    DFA::builder().configure(config).build_from_nfa(nfa.clone()).ok()
}

impl RegexSet {
    /// The set of `trees`, which match whole words. Building it stops once it takes more than `most_bytes`.
    pub(crate) fn new(trees: &[&Hir], most_bytes: Option<usize>) -> Result<Self, Refusal> {
        let build = || {
            let config =
                thompson::Config::new().which_captures(WhichCaptures::None).nfa_size_limit(most_bytes);
            let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(trees).ok()?;
            let room = (nfa.memory_usage() * STATE_BYTES_PER_BYTE).clamp(LEAST_STATE_BYTES, MOST_STATE_BYTES);
            let fast = dfa(&nfa, DFA::config().cache_capacity(room))?;
            let slow =
                PikeVM::builder().configure(PikeVM::config().match_kind(MatchKind::All)).build_from_nfa(nfa);
            Some(Self { fast, slow: slow.ok()?, scratch: Pool::new(Scratch::default) })
        };
        build().ok_or(Refusal::TooLarge)
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.fast.get_nfa().memory_usage()
    }

    pub(crate) fn contains(&self, word: &[u8]) -> bool {
        let mut is_found = false;
        self.for_each_match(word, |_| is_found = true);
        is_found
    }

    /// Visits the index of each tree that `word` matches.
    pub(crate) fn for_each_match(&self, word: &[u8], visit: impl FnMut(usize)) {
        let (input, scratch) = (Input::new(word).anchored(Anchored::Yes), &mut *self.scratch.get());
        let fast = scratch.fast.get_or_insert_with(|| self.fast.create_cache());
        // Most words match nothing, which is quicker to find out.
        if let Ok(None) = self.fast.try_search_fwd(fast, &input) {
            return;
        }
        let matches = scratch.matches.get_or_insert_with(|| PatternSet::new(self.fast.pattern_len()));
        matches.clear();
        if self.fast.try_which_overlapping_matches(fast, &input, matches).is_err() {
            let slow = scratch.slow.get_or_insert_with(|| self.slow.create_cache());
            self.slow.which_overlapping_matches(slow, &input, matches);
        }
        matches.iter().map(|pattern| pattern.as_usize()).for_each(visit);
    }

    pub(super) fn walker(&self) -> RegexWalker {
        // Clearing the cache would void the states that a walk holds, so this one gives up when it is full.
        let config = DFA::config().cache_capacity(WALK_BYTES).minimum_cache_clear_count(Some(0));
        let dfa = dfa(self.fast.get_nfa(), config).expect("only its room differs from one that was built");
        RegexWalker { cache: RefCell::new(dfa.create_cache()), dfa }
    }
}

pub(crate) struct RegexWalker {
    dfa: DFA,
    cache: RefCell<Cache>,
}

impl RegexWalker {
    pub(super) fn start(&self) -> Option<WalkState> {
        let config = start::Config::new().anchored(Anchored::Yes);
        state_of(self.dfa.start_state(&mut self.cache.borrow_mut(), &config).ok())
    }

    #[inline]
    pub(super) fn step(&self, state: LazyStateID, byte: u8) -> Option<WalkState> {
        state_of(self.dfa.next_state(&mut self.cache.borrow_mut(), state, byte).ok())
    }

    #[inline]
    pub(super) fn may_end(&self, state: LazyStateID) -> bool {
        !self.dfa.next_eoi_state(&mut self.cache.borrow_mut(), state).is_ok_and(|end| !end.is_match())
    }
}

/// Where the automaton gives up, every word passes.
#[inline]
fn state_of(next: Option<LazyStateID>) -> Option<WalkState> {
    match next {
        Some(state) if state.is_dead() => None,
        Some(state) if !state.is_quit() => Some(WalkState::Regex(state)),
        _ => Some(WalkState::Open),
    }
}
