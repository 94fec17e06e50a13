//! The letters of a regex, spelled as an analyzer spells the words that it is matched against.
//!
//! A regex ignores case one character at a time, but in an indexed word `ß` may have become `ss`, and `é` just `e`.
//! So each such letter also matches its spelling. A range does only if its spellings are a range too, as those of
//! `[Ａ-Ｚ]` are: with `ss` for its `ß`, `[À-ÿ]` would match words of plain ASCII. Negated classes are left alone.

use hashbrown::HashMap;
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem, Span};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::MAX_REGEX_BYTES;
use crate::retrieval::plan::Term;
use crate::retrieval::query::Analyzer;

/// The syntax trees of a query's regexes with their letters respelled, by the text of each regex.
#[derive(Debug, Default)]
pub(crate) struct Spellings(HashMap<String, Ast>);

impl Spellings {
    /// A regex that is malformed or past the limit is left out, for the compiler to refuse.
    pub(crate) fn new(terms: &[Term], analyzer: &dyn Analyzer) -> Self {
        let (mut trees, mut bytes) = (HashMap::new(), 0);
        for term in terms {
            let Term::Regex(pattern) = term else { continue };
            bytes += pattern.len();
            if bytes > MAX_REGEX_BYTES {
                break;
            }
            let composed: String = pattern.nfc().collect();
            let composes =
                composed != *pattern && analyzer.normalize(&composed) == analyzer.normalize(pattern);
            if let Ok(mut tree) = ast::parse::Parser::new().parse(if composes { &composed } else { pattern })
            {
                Speller { analyzer, last_letter: 'a' }.respell(&mut tree);
                trees.insert(pattern.clone(), tree);
            }
        }
        Self(trees)
    }

    pub(super) fn get(&self, pattern: &str) -> Option<&Ast> {
        self.0.get(pattern)
    }
}

struct Speller<'a> {
    analyzer: &'a dyn Analyzer,
    /// The letter that a mark at the place at hand most likely stands on.
    last_letter: char,
}

impl Speller<'_> {
    fn respell(&mut self, tree: &mut Ast) {
        let mut spellings = Vec::new();
        match tree {
            Ast::Literal(literal) => spellings.extend(self.other_spelling(literal.c)),
            Ast::ClassBracketed(class) if !class.negated => {
                if let ClassSet::Item(item) = &mut class.kind {
                    self.spell_members(item, &mut spellings);
                }
            }
            Ast::Repetition(repetition) => self.respell(&mut repetition.ast),
            Ast::Group(group) => self.respell(&mut group.ast),
            Ast::Alternation(alternation) => alternation.asts.iter_mut().for_each(|part| self.respell(part)),
            Ast::Concat(concat) => concat.asts.iter_mut().for_each(|part| self.respell(part)),
            _ => {}
        }
        if !spellings.is_empty() {
            let span = *tree.span();
            let written = std::mem::replace(tree, Ast::empty(span));
            let asts =
                [written].into_iter().chain(spellings.iter().map(|text| literal(text, span))).collect();
            *tree = Ast::alternation(ast::Alternation { span, asts });
        }
    }

    fn spell_members(&mut self, item: &mut ClassSetItem, spellings: &mut Vec<String>) {
        match item {
            ClassSetItem::Literal(literal) => spellings.extend(self.other_spelling(literal.c)),
            ClassSetItem::Range(range) if let Some(spelled) = self.other_range(range) => {
                let (span, items) = (range.span, [range.clone(), spelled].map(ClassSetItem::Range).into());
                *item = ClassSetItem::Union(ast::ClassSetUnion { span, items });
            }
            ClassSetItem::Union(union) => {
                union.items.iter_mut().for_each(|item| self.spell_members(item, spellings))
            }
            _ => {}
        }
    }

    /// What the analyzer makes of the letters of an alphabet, if they become other letters in the same order.
    fn other_range(&mut self, range: &ast::ClassSetRange) -> Option<ast::ClassSetRange> {
        const LONGEST_ALPHABET: usize = 64;
        let members = range.start.c..=range.end.c;
        members.clone().nth(LONGEST_ALPHABET).is_none().then_some(())?;
        let spelled: Vec<char> =
            members.map(|c| self.other_spelling(c)?.parse().ok()).collect::<Option<_>>()?;
        let (&first, &last) = spelled.first().zip(spelled.last())?;
        let end = |c| ast::Literal { c, ..range.start.clone() };
        (first..=last).eq(spelled).then(|| ast::ClassSetRange {
            span: range.span,
            start: end(first),
            end: end(last),
        })
    }

    /// What the analyzer makes of `c`, if that is something else. The case of ASCII is left to the regex's flags.
    fn other_spelling(&mut self, c: char) -> Option<String> {
        let spell = |chars: &[char]| self.analyzer.normalize(&String::from_iter(chars));
        if is_combining_mark(c) {
            // An accent or a vowel mark is dropped only from a letter.
            if spell(&[self.last_letter, c]) == spell(&[self.last_letter]) {
                return Some(String::new());
            }
        } else if c.is_alphabetic() {
            self.last_letter = c;
        }
        (!c.is_ascii()).then(|| spell(&[c])).filter(|spelling| spelling.chars().ne([c]))
    }
}

fn literal(text: &str, span: Span) -> Ast {
    let letter = |c| Ast::literal(ast::Literal { span, kind: ast::LiteralKind::Verbatim, c });
    ast::Concat { span, asts: text.chars().map(letter).collect() }.into_ast()
}
