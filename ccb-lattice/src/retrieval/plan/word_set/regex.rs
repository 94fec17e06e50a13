//! Regexes and wildcards, as automata whose states are made as a walk needs them.

use std::cell::RefCell;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Dot, Hir, Look, Repetition};

use super::WalkState;
use crate::retrieval::query::syntax::Glob;

/// The most memory of one regex, and of the states that one walk makes.
const MAX_BYTES: usize = 10 << 20;

/// The regex of a [`Term::Wildcard`](crate::query::Term::Wildcard), without anchors.
pub(crate) fn wildcard_tree(pattern: &str) -> Hir {
    let any_char = || Hir::dot(Dot::AnyChar);
    let parts = Glob::read(pattern).into_iter().map(|glob| match glob {
        Glob::Plain(c) => Hir::literal(c.encode_utf8(&mut [0; 4]).as_bytes()),
        Glob::OneChar => any_char(),
        Glob::AnyChars => {
            Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub: any_char().into() })
        }
    });
    Hir::concat(parts.collect())
}

#[derive(Debug)]
pub(crate) struct RegexSet {
    exact: Regex,
    /// Gives up when its states fill their room, and at a `\b` beside a letter that is not ASCII.
    lazy: DFA,
}

impl RegexSet {
    pub(super) fn parse(pattern: &str, ignore_case: bool) -> Result<Self, String> {
        let mut parser = regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build();
        Self::new(parser.parse(pattern).map_err(|error| error.to_string())?)
    }

    pub(super) fn new(body: Hir) -> Result<Self, String> {
        let whole = Hir::concat(vec![Hir::look(Look::Start), body, Hir::look(Look::End)]);
        let build = || {
            let config =
                thompson::Config::new().which_captures(WhichCaptures::None).nfa_size_limit(Some(MAX_BYTES));
            let nfa = thompson::Compiler::new().configure(config).build_from_hir(&whole).ok()?;
            // Clearing the cache would void the states that a walk holds.
            let config = DFA::config()
                .match_kind(MatchKind::All)
                .unicode_word_boundary(true)
                .cache_capacity(MAX_BYTES)
                .skip_cache_capacity_check(true)
                .minimum_cache_clear_count(Some(0));
            let lazy = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
            Some(Self { exact: Regex::builder().build_from_hir(&whole).ok()?, lazy })
        };
        build().ok_or_else(|| "it is too large; use smaller repetition counts".to_owned())
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.exact.memory_usage() + self.lazy.get_nfa().memory_usage()
    }

    pub(super) fn contains(&self, word: &[u8]) -> bool {
        self.exact.is_match(word)
    }

    pub(super) fn walker(&self) -> RegexWalker<'_> {
        RegexWalker { dfa: &self.lazy, cache: RefCell::new(self.lazy.create_cache()) }
    }
}

pub(crate) struct RegexWalker<'a> {
    dfa: &'a DFA,
    cache: RefCell<Cache>,
}

impl RegexWalker<'_> {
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

#[inline]
fn state_of(next: Option<LazyStateID>) -> Option<WalkState> {
    match next {
        Some(state) if state.is_dead() => None,
        Some(state) if !state.is_quit() => Some(WalkState::Regex(state)),
        _ => Some(WalkState::Open),
    }
}
