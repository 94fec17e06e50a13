//! From the text of a regex or a wildcard to the tree that an automaton is built from.

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Dot, Hir, HirKind, Look, Repetition};

use super::Refusal;
use crate::retrieval::query::syntax::Glob;

/// The two forms of a small sigma. A part of a word does not tell which of them a capital becomes.
const SIGMAS: [char; 2] = ['σ', 'ς'];

pub(super) fn parse(pattern: &str) -> Result<Ast, Refusal> {
    ast::parse::Parser::new().parse(pattern).map_err(|error| Refusal::Malformed(error.kind().to_string()))
}

/// The tree of a regex, whose text is `pattern`, for whole words.
pub(super) fn of_regex(pattern: &str, syntax: &Ast, ignore_case: bool) -> Result<Hir, Refusal> {
    let body = TranslatorBuilder::new().case_insensitive(ignore_case).build().translate(pattern, syntax);
    Ok(whole_word(simplified(body.map_err(|error| Refusal::Malformed(error.kind().to_string()))?)))
}

/// The tree of a [`Term::Wildcard`](crate::query::Term::Wildcard), for whole words.
pub(super) fn of_wildcard(pattern: &str, ignore_case: bool) -> Hir {
    let any_char = || Hir::dot(Dot::AnyChar);
    let literal = |c: char| Hir::literal(c.encode_utf8(&mut [0; 4]).as_bytes());
    let parts = Glob::read(pattern).into_iter().map(|glob| match glob {
        Glob::Plain(c) if ignore_case && SIGMAS.contains(&c) => Hir::alternation(SIGMAS.map(literal).into()),
        Glob::Plain(c) => literal(c),
        Glob::OneChar => any_char(),
        Glob::AnyChars => {
            Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub: any_char().into() })
        }
    });
    whole_word(Hir::concat(parts.collect()))
}

/// The anchors go around the tree, where no parenthesis in the pattern can get past them.
fn whole_word(body: Hir) -> Hir {
    Hir::concat(vec![Hir::look(Look::Start), body, Hir::look(Look::End)])
}

/// Drops the groups, and turns `(x?){n}` into `x{0,n}`. An automaton for the first is in all n copies of `x` at once,
/// and one for the second in a single copy.
fn simplified(tree: Hir) -> Hir {
    match tree.into_kind() {
        HirKind::Capture(group) => simplified(*group.sub),
        HirKind::Concat(parts) => Hir::concat(parts.into_iter().map(simplified).collect()),
        HirKind::Alternation(parts) => Hir::alternation(parts.into_iter().map(simplified).collect()),
        HirKind::Repetition(outer) => {
            let sub = simplified(*outer.sub);
            Hir::repetition(match sub.kind() {
                HirKind::Repetition(inner) if inner.min == 0 => {
                    let max = inner.max.zip(outer.max).map(|(inner, outer)| inner.saturating_mul(outer));
                    Repetition { max, ..inner.clone() }
                }
                _ => Repetition { sub: sub.into(), ..outer },
            })
        }
        HirKind::Empty => Hir::empty(),
        HirKind::Literal(literal) => Hir::literal(literal.0),
        HirKind::Class(class) => Hir::class(class),
        HirKind::Look(look) => Hir::look(look),
    }
}

/// How many parts may be skipped: one for each `x?` or `x*`, and for `(a?b?){100}` the characters in all its copies.
///
/// An automaton may be in all of those at once, and each step that it has not taken before costs as much.
pub(super) fn optional_parts(tree: &Hir) -> usize {
    match tree.kind() {
        HirKind::Repetition(it) if copies(it) > 1 && it.sub.properties().minimum_len() == Some(0) => {
            written_out(tree)
        }
        HirKind::Repetition(it) => optional_parts(&it.sub).saturating_add(usize::from(it.min == 0)),
        kind => kind.subs().iter().map(optional_parts).fold(0, usize::saturating_add),
    }
}

fn copies(repetition: &Repetition) -> usize {
    repetition.max.unwrap_or(repetition.min).max(1) as usize
}

fn written_out(tree: &Hir) -> usize {
    match tree.kind() {
        HirKind::Repetition(repetition) => written_out(&repetition.sub).saturating_mul(copies(repetition)),
        kind => kind.subs().iter().map(written_out).fold(0, usize::saturating_add).max(1),
    }
}
