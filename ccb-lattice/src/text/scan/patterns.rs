//! The regexes of a query, as one automaton over folded words.

use std::fmt::Display;

use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::{Anchored, Input, MatchKind, PatternSet};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Hir, Look};
use unicode_normalization::UnicodeNormalization;

use super::classes::{MAX_UNICODE_CLASSES, unicode_classes};
use crate::query::TermId;
use crate::text::{QueryError, fold};

/// The most bytes that the regexes of one query may have together.
pub const MAX_REGEX_BYTES: usize = 16 << 10;

/// The most bytes that the regexes of one query may compile to.
pub const MAX_COMPILED_REGEX_BYTES: usize = 10 << 20;

#[derive(Debug)]
pub(super) struct Patterns {
    regex: Regex,
    terms: Vec<TermId>,
}

impl Patterns {
    pub(super) fn new(patterns: &[(&str, TermId)]) -> Result<Self, QueryError> {
        if patterns.iter().map(|(pattern, _)| pattern.len()).sum::<usize>() > MAX_REGEX_BYTES {
            return Err(QueryError::RegexTooLong);
        }
        let mut classes = 0;
        let trees = patterns.iter().map(|(pattern, _)| whole_word(pattern, &mut classes));
        let trees = trees.collect::<Result<Vec<_>, _>>()?;
        let config = Regex::config()
            .match_kind(MatchKind::All)
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(MAX_COMPILED_REGEX_BYTES));
        let regex = Regex::builder().configure(config).build_many_from_hir(&trees);
        let terms = patterns.iter().map(|&(_, term)| term).collect();
        Ok(Self { regex: regex.map_err(|_| QueryError::RegexTooLarge)?, terms })
    }

    pub(super) fn for_each_match(&self, word: &str, found: impl FnMut(TermId)) {
        let mut matches = PatternSet::new(self.terms.len());
        self.regex.which_overlapping_matches(&Input::new(word).anchored(Anchored::Yes), &mut matches);
        matches.iter().map(|pattern| self.terms[pattern]).for_each(found);
    }
}

/// The anchors go around the tree, where no parenthesis in the pattern can get past them. `classes` counts
/// the Unicode classes of the query so far.
fn whole_word(pattern: &str, classes: &mut usize) -> Result<Hir, QueryError> {
    let invalid =
        |cause: &dyn Display| QueryError::InvalidRegex { pattern: pattern.into(), cause: cause.to_string() };
    let composed: String = pattern.nfc().collect();
    let mut tree = ast::parse::Parser::new().parse(&composed).map_err(|error| invalid(error.kind()))?;
    *classes += unicode_classes(&tree);
    if *classes > MAX_UNICODE_CLASSES {
        return Err(QueryError::TooManyClasses);
    }
    fold_literals(&mut tree);
    let mut translator = TranslatorBuilder::new().case_insensitive(true).build();
    let body = translator.translate(&composed, &tree).map_err(|error| invalid(error.kind()))?;
    Ok(Hir::concat(vec![Hir::look(Look::Start), body, Hir::look(Look::End)]))
}

/// A regex ignores case one character at a time, but in a folded word `ß` has become `ss`.
fn fold_literals(tree: &mut Ast) {
    match tree {
        Ast::Literal(literal) if !literal.c.is_ascii() => {
            let (span, folded) = (literal.span, fold(&literal.c.to_string()));
            let letter = |c| Ast::literal(ast::Literal { span, kind: ast::LiteralKind::Verbatim, c });
            *tree = ast::Concat { span, asts: folded.chars().map(letter).collect() }.into_ast();
        }
        Ast::Repetition(repetition) => fold_literals(&mut repetition.ast),
        Ast::Group(group) => fold_literals(&mut group.ast),
        Ast::Alternation(alternation) => alternation.asts.iter_mut().for_each(fold_literals),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(fold_literals),
        _ => {}
    }
}
