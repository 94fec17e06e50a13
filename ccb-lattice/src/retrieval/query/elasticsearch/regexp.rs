//! Lucene's regular expressions, in the syntax of the `regex` crate.

use std::str::Chars;

/// The operators that OpenSearch's `flags` can turn into plain characters.
pub(super) const OPTIONAL_OPERATORS: &str = "@#~&<";

/// What `flags` may be.
pub(super) const FLAGS: &str =
    "ALL, NONE, or some of ANYSTRING, EMPTY, COMPLEMENT, INTERSECTION and INTERVAL with `|` between";

/// The optional operators that `flags` turn on. `None` if a flag is unknown.
pub(super) fn operators(flags: &str) -> Option<String> {
    let operators = |flag: &str| match flag.trim().to_ascii_uppercase().as_str() {
        "ALL" => Some(OPTIONAL_OPERATORS),
        "" if flags.is_empty() => Some(OPTIONAL_OPERATORS),
        "NONE" | "" => Some(""),
        "ANYSTRING" => Some("@"),
        "EMPTY" => Some("#"),
        "COMPLEMENT" => Some("~"),
        "INTERSECTION" => Some("&"),
        "INTERVAL" => Some("<"),
        _ => None,
    };
    flags.split('|').map(operators).collect()
}

/// Of the optional operators, only `operators` have a meaning. An error is the reason why the pattern cannot be
/// honored.
pub(super) fn translate(pattern: &str, operators: &str) -> Result<String, String> {
    let (mut regex, mut chars) = (String::new(), pattern.chars());
    while let Some(c) = chars.next() {
        match c {
            _ if OPTIONAL_OPERATORS.contains(c) && !operators.contains(c) => push_plain(&mut regex, c),
            '\\' => push_escape(&mut regex, &mut chars)?,
            '[' => push_class(&mut regex, &mut chars)?,
            '"' => {
                let (text, rest) = chars.as_str().split_once('"').ok_or("a `\"` is never closed")?;
                regex.push_str("(?:");
                text.chars().for_each(|c| push_plain(&mut regex, c));
                regex.push(')');
                chars = rest.chars();
            }
            '@' => regex.push_str("(?:.*)"),
            '#' => regex.push_str(r"[^\x00-\x{10ffff}]"),
            '(' if chars.as_str().starts_with('?') => return Err("Lucene's regexps have no `(?`".to_owned()),
            // After another repetition, a `?` would only make that lazy.
            '?' if regex.ends_with(['+', '*', '?', '}']) => regex.push_str("{0,1}"),
            '~' | '&' | '<' => {
                return Err(format!(
                    "complements, intersections and numeric intervals cannot be searched for; \
                     for a plain `{c}`, put a backslash before it"
                ));
            }
            '^' | '$' => push_plain(&mut regex, c),
            _ => regex.push(c),
        }
    }
    Ok(regex)
}

fn push_class(regex: &mut String, chars: &mut Chars<'_>) -> Result<(), String> {
    regex.push('[');
    if chars.as_str().starts_with('^') {
        regex.extend(chars.next());
    }
    let (start, mut may_span) = (regex.len(), false);
    while let Some(c) = chars.next() {
        match c {
            // A `]` that comes first is a member of the class, and does not close it.
            ']' if regex.len() > start => {
                regex.push(c);
                return Ok(());
            }
            '-' if may_span && !chars.as_str().starts_with(']') => regex.push(c),
            '\\' => push_escape(regex, chars)?,
            _ => push_plain(regex, c),
        }
        may_span = c != '-';
    }
    Err("a `[` is never closed".to_owned())
}

/// Lucene's classes hold only ASCII.
fn push_escape(regex: &mut String, chars: &mut Chars<'_>) -> Result<(), String> {
    match chars.next().ok_or("nothing follows the last backslash")? {
        'd' => regex.push_str("[0-9]"),
        'D' => regex.push_str("[^0-9]"),
        'w' => regex.push_str("[[:word:]]"),
        'W' => regex.push_str("[[:^word:]]"),
        's' => regex.push_str("[[:space:]]"),
        'S' => regex.push_str("[[:^space:]]"),
        c if c.is_ascii_alphabetic() => return Err(format!("Lucene's regexps have no `\\{c}`")),
        c => push_plain(regex, c),
    }
    Ok(())
}

fn push_plain(regex: &mut String, c: char) {
    if r"\.+*?()|[]{}^$#&-~".contains(c) {
        regex.push('\\');
    }
    regex.push(c);
}
