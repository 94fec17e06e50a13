//! Splits an expression into tokens, one at a time.

use std::ops::Range;

use super::region::read_written;
use super::word_functions::WordFunction;
use super::{BuildError, Construct, ParseError, ParseErrorKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    Bare(&'a str),
    /// The text between quotes, and whether a `*` follows them.
    Quoted {
        text: &'a str,
        starred: bool,
    },
    /// The pattern, with its slashes still escaped.
    Regex(&'a str),
    /// What follows the `@`, with its attribute.
    Region(&'a str),
    /// With its braces.
    Literal(&'a str),
    /// A name and the parenthesis right after it.
    Call(&'a str),
    Infix(Infix),
    /// A `-` that touches a word or a number. No rule takes it.
    Dash,
    Not,
    Open,
    Close,
    Comma,
    End,
}

impl Token<'_> {
    pub(crate) fn starts_operand(self) -> bool {
        !matches!(self, Self::Infix(_) | Self::Close | Self::Comma | Self::End)
    }

    pub(crate) fn ends_operand(self) -> bool {
        !matches!(self, Self::Infix(_) | Self::Call(_) | Self::Not | Self::Open | Self::Comma)
    }
}

/// A token and its bytes.
pub(crate) struct Lexeme<'a> {
    pub(crate) token: Token<'a>,
    pub(crate) span: Range<usize>,
}

/// The tokens of a query, but for the arguments of functions of strings.
pub(crate) fn lexemes(source: &str) -> Result<Vec<Lexeme<'_>>, ParseError> {
    let (mut lexer, mut all) = (Lexer::new(source)?, Vec::new());
    while lexer.token != Token::End {
        all.push(Lexeme { token: lexer.token, span: lexer.span.clone() });
        if lexer.word_function()?.is_some() {
            all.push(Lexeme { token: Token::Close, span: lexer.span.end - 1..lexer.span.end });
        }
        lexer.advance()?;
    }
    Ok(all)
}

/// The infix operators, from the one that binds the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Infix {
    Implies,
    Or,
    Minus,
    And,
    Ordered,
}

#[derive(Debug)]
pub(crate) struct Lexer<'a> {
    source: &'a str,
    pub(crate) token: Token<'a>,
    pub(crate) span: Range<usize>,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(source: &'a str) -> Result<Self, ParseError> {
        let mut lexer = Self { source, token: Token::End, span: 0..0 };
        lexer.advance()?;
        Ok(lexer)
    }

    /// The token as it was written.
    pub(super) fn text(&self) -> &'a str {
        &self.source[self.span.clone()]
    }

    /// What follows the token.
    pub(super) fn rest(&self) -> &'a str {
        &self.source[self.span.end..]
    }

    /// If the token opens a function of strings, reads that, and makes the token reach to its end.
    pub(crate) fn word_function(&mut self) -> Result<Option<Construct>, ParseError> {
        let Token::Call(name) = self.token else { return Ok(None) };
        let Some(function) = WordFunction::named(name) else { return Ok(None) };
        let mut rest = self.rest();
        let construct =
            function.read(&mut rest).map_err(|cause| ParseError::new(cause, self.span.clone()))?;
        self.span.end = self.source.len() - rest.len();
        Ok(Some(construct))
    }

    pub(crate) fn advance(&mut self) -> Result<(), ParseError> {
        let rest =
            self.source[self.span.end..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let start = self.source.len() - rest.len();
        let scanned = scan(rest).map_err(|fault| {
            let width = rest[fault.offset..].chars().next().map_or(0, char::len_utf8);
            ParseError::new(fault.kind, start + fault.offset..start + fault.offset + width)
        })?;
        (self.token, self.span) = (scanned.token, start..start + scanned.length);
        Ok(())
    }
}

struct Scanned<'a> {
    token: Token<'a>,
    length: usize,
}

struct Fault {
    kind: ParseErrorKind,
    offset: usize,
}

fn found(token: Token<'_>, length: usize) -> Result<Scanned<'_>, Fault> {
    Ok(Scanned { token, length })
}

fn fault<'a>(kind: ParseErrorKind) -> Result<Scanned<'a>, Fault> {
    Err(Fault { kind, offset: 0 })
}

fn scan(rest: &str) -> Result<Scanned<'_>, Fault> {
    let Some(first) = rest.chars().next() else { return found(Token::End, 0) };
    let after = &rest[first.len_utf8()..];
    let unclosed = fault(ParseErrorKind::Unclosed(first));
    match first {
        '(' => found(Token::Open, 1),
        ')' => found(Token::Close, 1),
        ',' => found(Token::Comma, 1),
        '|' => found(Token::Infix(Infix::Or), 1),
        '&' => found(Token::Infix(Infix::And), 1),
        '<' => found(Token::Infix(Infix::Ordered), 1),
        '-' if after.starts_with('>') => found(Token::Infix(Infix::Implies), 2),
        '-' if after.starts_with(|c: char| c.is_alphanumeric() || is_quote(c)) => found(Token::Dash, 1),
        '-' => found(Token::Infix(Infix::Minus), 1),
        '{' => rest.find('}').map_or(unclosed, |close| found(Token::Literal(&rest[..=close]), close + 1)),
        '/' => regex_end(after).map_or(unclosed, |close| found(Token::Regex(&after[..close]), close + 2)),
        '@' => match read_written(after) {
            Some(written) => found(Token::Region(&after[..written.length]), written.length + 1),
            None => fault(ParseErrorKind::Build(BuildError::BadRegionName)),
        },
        _ if is_quote(first) => after
            .split_once(is_quote)
            .map_or(unclosed, |(text, beyond)| quoted(text, beyond, rest.len() - beyond.len())),
        _ => word(first, rest),
    }
}

fn word(first: char, rest: &str) -> Result<Scanned<'_>, Fault> {
    let word = &rest[..word_length(rest)];
    match word {
        "AND" => found(Token::Infix(Infix::And), 3),
        "OR" => found(Token::Infix(Infix::Or), 2),
        "NOT" => found(Token::Not, 3),
        "_" => found(Token::Bare(word), 1),
        _ if word.contains(char::is_alphanumeric) => {
            if rest[word.len()..].starts_with('(') && !word.ends_with('*') {
                found(Token::Call(word), word.len() + 1)
            } else {
                found(Token::Bare(word), word.len())
            }
        }
        _ if first == '*' => fault(ParseErrorKind::MisplacedStar),
        _ => fault(ParseErrorKind::Unexpected(first)),
    }
}

/// `text` and its quotes take `length` bytes, and `beyond` follows them.
fn quoted<'a>(text: &'a str, beyond: &str, length: usize) -> Result<Scanned<'a>, Fault> {
    match beyond.strip_prefix('*') {
        None => found(Token::Quoted { text, starred: false }, length),
        Some(beyond) if word_length(beyond) == 0 => found(Token::Quoted { text, starred: true }, length + 1),
        Some(_) => Err(Fault { kind: ParseErrorKind::MisplacedStar, offset: length }),
    }
}

/// Square brackets end a word so that a literal without its braces is an error, and not some words.
pub(crate) fn word_length(rest: &str) -> usize {
    let ends_word = |at: usize, c: char| {
        c.is_whitespace() || is_quote(c) || "(),|&<{}[]".contains(c) || rest[at..].starts_with("->")
    };
    rest.char_indices().find(|&(at, c)| ends_word(at, c)).map_or(rest.len(), |(at, _)| at)
}

fn regex_end(pattern: &str) -> Option<usize> {
    let mut escaped = false;
    pattern.bytes().position(|byte| {
        let closes = byte == b'/' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    })
}

/// Word processors and phones turn straight quotes into curly ones.
pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„')
}
