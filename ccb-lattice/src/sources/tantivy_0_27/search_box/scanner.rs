//! How far a field's name, a value for Tantivy or a call of the language reaches. Each function takes the rest of the
//! text.

use std::ops::Range;

use crate::retrieval::query::syntax::lexer::{Lexer, Token, is_quote};

/// The length of `rest` up to the first character that `ends` it and has no backslash before it.
fn length_until(rest: &str, ends: impl Fn(char) -> bool) -> usize {
    let mut is_escaped = false;
    let end = rest.find(|c| {
        let is_end = !is_escaped && ends(c);
        is_escaped = c == '\\' && !is_escaped;
        is_end
    });
    end.unwrap_or(rest.len())
}

/// What stands before a colon, if it has the form of a field's name.
pub(super) fn field_name(rest: &str) -> Option<&str> {
    let length = length_until(rest, |c| c.is_whitespace() || is_quote(c) || ":()[]{}^,<|&/".contains(c));
    (length > 0 && rest[length..].starts_with(':')).then(|| &rest[..length])
}

/// Whether a range, a comparison, a set or a lone `*` comes, which only Tantivy reads.
pub(super) fn starts_condition(rest: &str) -> bool {
    let is_set = rest.strip_prefix("IN").is_some_and(|after| after.trim_start().starts_with('['));
    rest.starts_with(['[', '{', '<', '>']) || is_set || starts_lone_star(rest)
}

pub(super) fn starts_lone_star(rest: &str) -> bool {
    rest.strip_prefix('*').is_some_and(|after| after.chars().next().is_none_or(ends_value))
}

fn ends_value(c: char) -> bool {
    c.is_whitespace() || "(),^".contains(c)
}

/// The length of one value in Tantivy's syntax. A bracket or a quote that is never closed counts as a letter.
pub(super) fn value_length(rest: &str) -> usize {
    let enclosed = |closes: &dyn Fn(char) -> bool| {
        Some(1 + length_until(&rest[1..], closes)).filter(|&close| close < rest.len()).map(|close| close + 1)
    };
    let start = match rest.chars().next() {
        Some(quote @ ('"' | '\'')) => enclosed(&|c| c == quote),
        Some('<' | '>') => Some(rest.len() - rest[1..].trim_start_matches('=').trim_start().len()),
        _ if starts_condition(rest) && !rest.starts_with('*') => enclosed(&|c| c == ']' || c == '}'),
        _ => None,
    };
    let start = start.unwrap_or(0);
    start + length_until(&rest[start..], ends_value)
}

/// Whether a JSON field would hold this value as a number, a truth value or a date, none of which has a position.
pub(super) fn is_typed(value: &str) -> bool {
    let value = value.trim_matches('"');
    let is_date = value.as_bytes().get(10) == Some(&b'T') && value.contains(':');
    let starts_number = value.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
    matches!(value, "true" | "false") || (starts_number && (is_date || value.parse::<f64>().is_ok()))
}

/// A function of the language with its arguments.
pub(super) struct Call {
    /// Up to its closing parenthesis, or all the rest if it has none.
    pub(super) length: usize,
    /// The words among its arguments, and the names before a parenthesis.
    pub(super) words: Vec<Range<usize>>,
}

pub(super) fn call(rest: &str) -> Call {
    let (mut call, mut depth) = (Call { length: 0, words: Vec::new() }, 0);
    // The parser of the language tells what is wrong in a call. Here a fault is only stepped over, and a few are
    // enough, since each may take a pass over the rest.
    let mut faults_left = 16;
    loop {
        let start = call.length;
        let mut lexer = match Lexer::new(&rest[start..]) {
            Ok(lexer) => lexer,
            Err(fault) if faults_left > 0 => {
                (call.length, faults_left) = (start + fault.span().end, faults_left - 1);
                continue;
            }
            Err(_) => return Call { length: rest.len(), ..call },
        };
        if matches!(lexer.token, Token::Bare(_) | Token::Call(_)) {
            call.words.push(start + lexer.span.start..start + lexer.span.end);
        }
        let is_read_whole = matches!(lexer.word_function(), Ok(Some(_)));
        match lexer.token {
            _ if is_read_whole => {}
            Token::Open | Token::Call(_) => depth += 1,
            Token::Close => depth -= 1,
            Token::End => depth = 0,
            _ => {}
        }
        call.length = start + lexer.span.end;
        if depth == 0 {
            return call;
        }
    }
}
