//! The regexes and wildcards of a query, as automata over folded words.

use std::fmt::Display;

use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::{Anchored, Input, MatchKind, PatternSet};
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Hir, HirKind, Look};
use unicode_normalization::UnicodeNormalization;
use unicode_script::{Script, UnicodeScript};

use super::classes::{MAX_UNICODE_CLASSES, unicode_classes};
use super::letters::Letters;
use crate::retrieval::plan::TermId;
use crate::retrieval::plan::word_set::wildcard_tree;
use crate::sources::text::{QueryError, WordOptions};

/// The most bytes that the regexes and wildcards of one query may have together.
pub const MAX_REGEX_BYTES: usize = 16 << 10;

/// The most bytes that the regexes and wildcards of one query may compile to.
pub const MAX_COMPILED_REGEX_BYTES: usize = 10 << 20;

#[derive(Clone, Copy, Debug)]
pub(super) enum Pattern<'a> {
    Regex(&'a str),
    /// Its letters are folded already.
    Wildcard(&'a str),
}

#[derive(Debug)]
pub(super) struct Patterns {
    /// Most regexes, and their terms.
    shared: Option<Regex>,
    terms: Vec<TermId>,
    /// One automaton for many regexes like `.*word.*` needs a state for each set of them that has matched so far.
    /// So each has its own, which is run only on words with its letters.
    floating: Vec<Floating>,
    needs: Vec<Letters>,
}

#[derive(Debug)]
struct Floating {
    regex: Regex,
    term: TermId,
}

impl Patterns {
    pub(super) fn new(patterns: &[(Pattern<'_>, TermId)], options: WordOptions) -> Result<Self, QueryError> {
        let lengths = patterns.iter().map(|(Pattern::Regex(text) | Pattern::Wildcard(text), _)| text.len());
        if lengths.sum::<usize>() > MAX_REGEX_BYTES {
            return Err(QueryError::RegexTooLong);
        }
        let mut classes = 0;
        let trees = patterns.iter().map(|&(pattern, _)| match pattern {
            Pattern::Regex(regex) => regex_tree(regex, options, &mut classes),
            Pattern::Wildcard(wildcard) => Ok(wildcard_tree(wildcard)),
        });
        let trees = trees.map(|tree| tree.map(whole_word)).collect::<Result<Vec<_>, _>>()?;
        // The limit is on all together.
        let all = compile(&trees.iter().collect::<Vec<_>>())?;
        let (mut shared, mut terms, mut floating, mut needs) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (tree, &(_, term)) in trees.iter().zip(patterns) {
            let letters = Letters::needed_by(tree);
            if trees.len() > 1 && loops(tree) > 1 && !letters.is_empty() {
                floating.push(Floating { regex: compile(&[tree])?, term });
                needs.push(letters);
            } else {
                shared.push(tree);
                terms.push(term);
            }
        }
        let shared = match shared.len() {
            0 => None,
            count if count == trees.len() => Some(all),
            _ => Some(compile(&shared)?),
        };
        Ok(Self { shared, terms, floating, needs })
    }

    /// Appends the terms of the regexes that `word` matches.
    pub(super) fn find(&self, word: &str, found: &mut Vec<TermId>) {
        let input = Input::new(word).anchored(Anchored::Yes);
        if let Some(shared) = self.shared.as_ref().filter(|shared| shared.is_match(input.clone())) {
            let mut matches = PatternSet::new(self.terms.len());
            shared.which_overlapping_matches(&input, &mut matches);
            found.extend(matches.iter().map(|pattern| self.terms[pattern]));
        }
        if !self.floating.is_empty() {
            let letters = Letters::of(word);
            let possible =
                self.needs.iter().zip(&self.floating).filter(|&(&needs, _)| letters.include(needs));
            let matching = possible.filter(|(_, floating)| floating.regex.is_match(input.clone()));
            found.extend(matching.map(|(_, floating)| floating.term));
        }
    }
}

fn compile(trees: &[&Hir]) -> Result<Regex, QueryError> {
    let config = Regex::config()
        .match_kind(MatchKind::All)
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(MAX_COMPILED_REGEX_BYTES));
    Regex::builder().configure(config).build_many_from_hir(trees).map_err(|_| QueryError::RegexTooLarge)
}

/// The repetitions that may run for a few characters or more.
fn loops(tree: &Hir) -> usize {
    let is_loop = matches!(tree.kind(), HirKind::Repetition(it) if it.max.is_none_or(|max| max - it.min > 1));
    usize::from(is_loop) + tree.kind().subs().iter().map(loops).sum::<usize>()
}

/// The anchors go around the tree, where no parenthesis in the pattern can get past them.
fn whole_word(body: Hir) -> Hir {
    Hir::concat(vec![Hir::look(Look::Start), body, Hir::look(Look::End)])
}

/// `classes` counts the Unicode classes of the query so far.
fn regex_tree(pattern: &str, options: WordOptions, classes: &mut usize) -> Result<Hir, QueryError> {
    let invalid =
        |cause: &dyn Display| QueryError::InvalidRegex { pattern: pattern.into(), cause: cause.to_string() };
    let composed: String = pattern.nfc().collect();
    let mut tree = ast::parse::Parser::new().parse(&composed).map_err(|error| invalid(error.kind()))?;
    *classes += unicode_classes(&tree);
    if *classes > MAX_UNICODE_CLASSES {
        return Err(QueryError::TooManyClasses);
    }
    fold_literals(&mut tree, options);
    let mut translator = TranslatorBuilder::new().case_insensitive(!options.case_sensitive).build();
    translator.translate(&composed, &tree).map_err(|error| invalid(error.kind()))
}

/// A regex ignores case one character at a time, but in a folded word `ß` has become `ss`, and `é` perhaps `e`.
fn fold_literals(tree: &mut Ast, options: WordOptions) {
    let fold = |tree: &mut Ast| fold_literals(tree, options);
    match tree {
        Ast::Literal(literal) if !literal.c.is_ascii() => {
            let (span, folded) = (literal.span, options.fold(&literal.c.to_string()));
            // A vowel mark is dropped only after its letter.
            let is_dropped = options.ignore_accents
                && options.fold(&format!("a{}", literal.c)) == "a"
                && matches!(literal.c.script(), Script::Inherited | Script::Arabic | Script::Hebrew);
            let letter = |c| Ast::literal(ast::Literal { span, kind: ast::LiteralKind::Verbatim, c });
            let asts = folded.chars().filter(|_| !is_dropped).map(letter).collect();
            *tree = ast::Concat { span, asts }.into_ast();
        }
        Ast::ClassBracketed(class) if !class.negated => {
            if let ClassSet::Item(item) = &mut class.kind {
                fold_members(item, options);
            }
        }
        Ast::Repetition(repetition) => fold(&mut repetition.ast),
        Ast::Group(group) => fold(&mut group.ast),
        Ast::Alternation(alternation) => alternation.asts.iter_mut().for_each(fold),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(fold),
        _ => {}
    }
}

fn fold_members(item: &mut ClassSetItem, options: WordOptions) {
    match item {
        ClassSetItem::Literal(literal) => {
            literal.c = options.fold(&literal.c.to_string()).parse().unwrap_or(literal.c);
        }
        ClassSetItem::Union(union) => union.items.iter_mut().for_each(|item| fold_members(item, options)),
        _ => {}
    }
}
