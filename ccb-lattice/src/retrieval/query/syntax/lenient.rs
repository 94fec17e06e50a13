//! Parsing that never fails: it repairs the text where the strict parser stops, and runs that again.
//!
//! So there is one grammar, and a text that the strict parser takes is read in the same way.

use std::ops::Range;

use hashbrown::HashMap;

use super::functions::Function;
use super::lexer::{Lexeme, Lexer, Token, is_quote};
use super::parser::parse_checking;
use super::word_functions::WordFunction;
use super::{BuildError, Construct, Node, ParseError, ParseErrorKind as Cause};
use crate::retrieval::query::Query;

/// Each repair reads the text again. Once so many bytes are read in all, the text is taken as a plain query.
const MOST_BYTES_READ: usize = 1 << 21;

/// What [`Query::parse_lenient`] made of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LenientQuery {
    /// What is searched for.
    pub query: Query,
    /// Each part of the text that was left out or read as words, from left to right, with the reason. It is empty
    /// if the text was read as [`Query::parse`] reads it.
    pub ignored: Vec<ParseError>,
}

/// Tells why a word, phrase, pattern or region cannot be searched for.
pub(crate) type LeafCheck<'a> = dyn FnMut(&Query) -> Result<(), String> + 'a;

/// Reads any `source`. `check` is asked once for each distinct leaf, and one that it refuses is read as words.
pub(crate) fn parse_lenient(source: &str, check: &mut LeafCheck<'_>) -> LenientQuery {
    let mut verdicts = HashMap::new();
    let mut check_once = |leaf: &Query| verdicts.entry(leaf.clone()).or_insert_with(|| check(leaf)).clone();
    let (mut draft, mut ignored) = (Draft { text: source.to_owned(), inserted: Vec::new() }, Vec::new());
    let mut bytes_read = 0;
    let root = loop {
        let error = match parse_checking(&draft.text, &mut check_once) {
            Ok(root) => break root,
            Err(error) => error,
        };
        bytes_read += draft.text.len();
        let repair = (bytes_read <= MOST_BYTES_READ).then(|| repair_for(&error, &draft.text)).flatten();
        let Some(repair) = repair else {
            // Where repairs have left nothing, they already tell all that was ignored.
            if !draft.text.trim().is_empty() {
                ignored.push(error.moved_to(0..source.len()));
            }
            break Node::leaf(Construct::Plain(source.to_owned()));
        };
        let [start, end] =
            [repair.span.start, repair.span.end].map(|at| draft.in_source(at).min(source.len()));
        ignored.push(error.moved_to(start..end));
        draft.apply(repair);
    };
    ignored.sort_by_key(|error| error.span().start);
    LenientQuery { query: Query(root), ignored }
}

/// The text as repaired so far.
struct Draft {
    text: String,
    /// Where a space was inserted, in increasing order. Every other repair leaves each byte where it was.
    inserted: Vec<usize>,
}

struct Repair {
    edit: Edit,
    span: Range<usize>,
}

enum Edit {
    /// Turns the span into spaces.
    Blank,
    /// Turns its symbols into spaces, so that its words remain. Without any symbol, all of it goes.
    BlankSymbols,
    /// Puts a space before the `(` that ends the span, so that the name before that is a word.
    DetachParenthesis,
    /// Closes the span, which is a `(`, at the end of the text.
    Close,
}

impl Draft {
    fn in_source(&self, at: usize) -> usize {
        at - self.inserted.partition_point(|&space| space < at)
    }

    fn apply(&mut self, Repair { edit, span }: Repair) {
        let is_symbol = |c: char| c.is_ascii_punctuation() || is_quote(c);
        match edit {
            Edit::BlankSymbols if self.text[span.clone()].contains(is_symbol) => self.blank(span, is_symbol),
            Edit::Blank | Edit::BlankSymbols => self.blank(span, |_| true),
            Edit::DetachParenthesis => {
                let at = span.end - 1;
                let index = self.inserted.partition_point(|&space| space < at);
                self.inserted[index..].iter_mut().for_each(|space| *space += 1);
                self.inserted.insert(index, at);
                self.text.insert(at, ' ');
            }
            Edit::Close => self.text.push(')'),
        }
    }

    fn blank(&mut self, span: Range<usize>, is_blanked: impl Fn(char) -> bool) {
        // A character becomes as many spaces as it has bytes, so that the spans of later errors still fit the source.
        let replacement = |c: char| if is_blanked(c) { " ".repeat(c.len_utf8()) } else { c.into() };
        let blanked: String = self.text[span.clone()].chars().map(replacement).collect();
        self.text.replace_range(span, &blanked);
    }
}

/// `None` if no local change helps.
fn repair_for(error: &ParseError, text: &str) -> Option<Repair> {
    let span = error.span();
    let repair = |edit, span| Some(Repair { edit, span });
    match error.kind() {
        Cause::TooLong | Cause::Build(BuildError::TooDeep | BuildError::TooManyNodes) => None,
        Cause::Unclosed('(') => repair(Edit::Close, span),
        // A run of symbols, such as `...` or an emoji with its modifiers, goes at once.
        Cause::Unexpected(c) if !"(),[]{}".contains(*c) => {
            let end = span.start + super::lexer::word_length(&text[span.start..]);
            repair(Edit::Blank, span.start..end.max(span.end))
        }
        Cause::Unexpected(_)
        | Cause::Unclosed(_)
        | Cause::AmbiguousMinus
        | Cause::MisplacedStar
        | Cause::FuzzyWildcard
        | Cause::Build(BuildError::BadRegionName) => repair(Edit::BlankSymbols, span),
        Cause::Slop | Cause::Build(BuildError::TooManyEdits) => repair(Edit::Blank, span),
        Cause::Unsearchable(_) => repair(Edit::BlankSymbols, span),
        Cause::Literal(_) => {
            repair(Edit::BlankSymbols, Surroundings::of(text, span.start + 1).previous?.span)
        }
        Cause::ExpectedOperand => without_operand(text, span),
        Cause::ExpectedNumber | Cause::ExpectedComma | Cause::ExpectedCriticalSet | Cause::ExpectedName => {
            Surroundings::of(text, span.start).undo_call()
        }
        // The error is at the name of the function, or in what that has read.
        _ => Surroundings::of(text, span.start + usize::from(!text[span].starts_with(')'))).undo_call(),
    }
}

/// Drops the operator or the punctuation that lacks an operand. `found` stands where that should be.
fn without_operand(text: &str, found: Range<usize>) -> Option<Repair> {
    let surroundings = Surroundings::of(text, found.start);
    let span = match (&surroundings.previous, &text[found.clone()]) {
        (Some(Lexeme { token: Token::Open, span }), ")") => span.start..found.end,
        (Some(previous), "" | ")") if !matches!(previous.token, Token::Call(_)) => previous.span.clone(),
        (Some(Lexeme { token: Token::Infix(_) | Token::Not, span }), ",") => span.clone(),
        (_, "") => return surroundings.undo_call(),
        _ => found,
    };
    Some(Repair { edit: Edit::Blank, span })
}

/// The tokens that start before some place.
struct Surroundings<'a> {
    previous: Option<Lexeme<'a>>,
    /// The parentheses and calls that are open there, the innermost last.
    open: Vec<Lexeme<'a>>,
}

impl<'a> Surroundings<'a> {
    fn of(text: &'a str, place: usize) -> Self {
        let mut found = Self { previous: None, open: Vec::new() };
        let Ok(mut lexer) = Lexer::new(text) else { return found };
        while lexer.token != Token::End && lexer.span.start < place {
            let (mut token, span) = (lexer.token, lexer.span.clone());
            match token {
                // A function of strings is read whole, so to what follows it is like a closing parenthesis.
                Token::Call(_) if matches!(lexer.word_function(), Ok(Some(_))) => token = Token::Close,
                Token::Open | Token::Call(_) => found.open.push(Lexeme { token, span: span.clone() }),
                Token::Close => drop(found.open.pop()),
                _ => {}
            }
            found.previous = Some(Lexeme { token, span });
            if lexer.advance().is_err() {
                break;
            }
        }
        found
    }

    /// Makes a group of the innermost call. Its name stays as a word, unless it is that of a function.
    fn undo_call(self) -> Option<Repair> {
        self.open.into_iter().rev().find_map(|Lexeme { token, span }| {
            let Token::Call(name) = token else { return None };
            Some(if is_function(name) {
                Repair { edit: Edit::Blank, span: span.start..span.end - 1 }
            } else {
                Repair { edit: Edit::DetachParenthesis, span }
            })
        })
    }
}

pub(crate) fn is_function(name: &str) -> bool {
    name == "gap" || Function::named(name).is_some() || WordFunction::named(name).is_some()
}
