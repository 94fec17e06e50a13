//! Regexes that ask for more than one word, or for none.

use hashbrown::HashMap;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::{Note, NoteKind, Quotation};
use crate::retrieval::query::Analyzer;
use crate::retrieval::query::syntax::{Lexeme, Token};

/// No more bytes of a query's regexes are read, since a Unicode class takes kilobytes.
const MOST_BYTES: usize = 4 << 10;

/// A wider range of characters is taken to hold a letter.
const WIDEST_RANGE: usize = 256;

pub(super) struct Regexes<'a> {
    analyzer: &'a dyn Analyzer,
    bytes_left: usize,
    is_in_words: HashMap<char, bool>,
}

impl<'a> Regexes<'a> {
    pub(super) fn new(analyzer: &'a dyn Analyzer) -> Self {
        Self { analyzer, bytes_left: MOST_BYTES, is_in_words: HashMap::new() }
    }

    pub(super) fn note(&mut self, lexeme: &Lexeme<'_>) -> Option<Note> {
        let Token::Regex(pattern) = lexeme.token else { return None };
        self.bytes_left = self.bytes_left.checked_sub(pattern.len())?;
        let tree = regex_syntax::parse(pattern).ok()?;
        if tree.properties().maximum_len() != Some(0) && self.fits_in_a_word(&tree) {
            return None;
        }
        let message = format!(
            "/{}/ finds nothing, because a regex is matched against one word at a time, without spaces or \
             punctuation; for several words, write \"A B\" or block(/A/, /B/)",
            Quotation(pattern)
        );
        Some(Note::new(NoteKind::UnmatchableRegex, lexeme.span.clone(), message))
    }

    /// Whether `tree` may match some part of one word. In doubt it says yes, which only costs a note.
    fn fits_in_a_word(&mut self, tree: &Hir) -> bool {
        match tree.kind() {
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                self.analyzer.split(&text).len() <= 1 && text.chars().all(|c| self.is_in_words(c))
            }
            HirKind::Class(Class::Unicode(class)) => class.iter().any(|range| {
                range.len() > WIDEST_RANGE || (range.start()..=range.end()).any(|c| self.is_in_words(c))
            }),
            HirKind::Class(class) => !class.is_empty(),
            HirKind::Repetition(repetition) if repetition.min == 0 => true,
            HirKind::Alternation(branches) => branches.iter().any(|branch| self.fits_in_a_word(branch)),
            other => other.subs().iter().all(|part| self.fits_in_a_word(part)),
        }
    }

    fn is_in_words(&mut self, c: char) -> bool {
        let slots = |text: String| self.analyzer.analyze(&text).len();
        *self.is_in_words.entry(c).or_insert_with(|| {
            c.is_alphanumeric()
                || slots(c.into()) > 0
                || slots(format!("a{c}a")) == 1
                || slots(format!("1{c}1")) == 1
        })
    }
}
