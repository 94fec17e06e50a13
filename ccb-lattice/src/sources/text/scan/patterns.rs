//! Which of a query's regexes and wildcards a folded word matches.

use regex_syntax::hir::{Hir, HirKind};

use super::letters::Letters;
use crate::retrieval::plan::TermId;
use crate::retrieval::plan::word_set::{CompiledRegex, Refusal, RegexSet, WordSetCompiler};
use crate::sources::text::QueryError;

#[derive(Clone, Copy, Debug)]
pub(super) enum Pattern<'a> {
    Regex(&'a str),
    /// Its letters are folded already.
    Wildcard(&'a str),
}

#[derive(Debug)]
pub(super) struct Patterns {
    /// One automaton for most patterns.
    shared: Option<RegexSet>,
    shared_terms: Vec<TermId>,
    /// One automaton for many patterns like `.*word.*` needs a state for each set of them that has matched so far.
    /// So each has its own, which is run only on words with its letters.
    floating: Vec<Floating>,
    /// For each floating pattern, the letters that it needs. They have an array of their own, since every word is
    /// tested against all of them.
    needed_letters: Vec<Letters>,
}

#[derive(Debug)]
struct Floating {
    set: RegexSet,
    term: TermId,
}

impl Patterns {
    pub(super) fn new(
        patterns: &[(Pattern<'_>, TermId)],
        compiler: &mut WordSetCompiler,
        ignore_case: bool,
    ) -> Result<Self, QueryError> {
        let (mut shared, mut shared_terms) = (Vec::new(), Vec::new());
        let (mut floating, mut needed_letters) = (Vec::new(), Vec::new());
        for &(pattern, term) in patterns {
            let compiled = match pattern {
                Pattern::Regex(text) => compiler.regex(text, ignore_case).map_err(|it| refused(text, it)),
                Pattern::Wildcard(text) => {
                    compiler.wildcard(text, ignore_case).map_err(|it| refused(text, it))
                }
            }?;
            let letters = Letters::needed_by(&compiled.tree);
            if patterns.len() > 1 && loops(&compiled.tree) > 1 && !letters.is_empty() {
                floating.push(Floating { set: compiled.set, term });
                needed_letters.push(letters);
            } else {
                shared.push(compiled);
                shared_terms.push(term);
            }
        }
        Ok(Self { shared: together(shared)?, shared_terms, floating, needed_letters })
    }

    /// Appends the terms of the patterns that `word` matches.
    pub(super) fn find(&self, word: &str, found: &mut Vec<TermId>) {
        if let Some(shared) = &self.shared {
            shared.for_each_match(word.as_bytes(), |index| found.push(self.shared_terms[index]));
        }
        if !self.floating.is_empty() {
            let letters = Letters::of(word);
            let possible =
                self.needed_letters.iter().zip(&self.floating).filter(|&(&needs, _)| letters.include(needs));
            let matching = possible.filter(|(_, floating)| floating.set.contains(word.as_bytes()));
            found.extend(matching.map(|(_, floating)| floating.term));
        }
    }
}

/// One automaton for all the `patterns`. It needs no limit, since they are within theirs together.
fn together(mut patterns: Vec<CompiledRegex>) -> Result<Option<RegexSet>, QueryError> {
    if patterns.len() <= 1 {
        return Ok(patterns.pop().map(|only| only.set));
    }
    let trees: Vec<&Hir> = patterns.iter().map(|pattern| &pattern.tree).collect();
    RegexSet::new(&trees, None).map(Some).map_err(|_| QueryError::RegexTooLarge)
}

fn refused(pattern: &str, refusal: Refusal) -> QueryError {
    match refusal {
        Refusal::Malformed(cause) | Refusal::Fuzzy(cause) => {
            QueryError::InvalidRegex { pattern: pattern.into(), cause }
        }
        Refusal::TooManyOptionalParts => {
            QueryError::InvalidRegex { pattern: pattern.into(), cause: refusal.to_string() }
        }
        Refusal::TooLong => QueryError::RegexTooLong,
        Refusal::TooLarge => QueryError::RegexTooLarge,
        Refusal::TooManyClasses => QueryError::TooManyClasses,
    }
}

/// The repetitions that may run for a few characters or more.
fn loops(tree: &Hir) -> usize {
    let is_loop = matches!(tree.kind(), HirKind::Repetition(it) if it.max.is_none_or(|max| max - it.min > 1));
    usize::from(is_loop) + tree.kind().subs().iter().map(loops).sum::<usize>()
}
