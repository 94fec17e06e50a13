//! What to write instead, when a query that is refused follows the habits of another engine.

use super::lexer::is_quote;
use super::phrase::read_phrase;
use super::{Node, ParseError, ParseErrorKind as Cause};

/// The longest phrase that is spelled out in advice.
const MOST_WORDS: usize = 8;

pub(super) fn advised(error: ParseError, source: &str) -> ParseError {
    let (before, found, after) =
        (&source[..error.span().start], &source[error.span()], &source[error.span().end..]);
    let next_word = after.split(char::is_whitespace).next().unwrap_or_default();
    let advice = match error.kind() {
        Cause::Unexpected('[') if let Some(advice) = instead_of_tag(before, after) => {
            return error.advising(advice);
        }
        Cause::Slop => return error.advising(instead_of_slop(before, found)),
        Cause::ExpectedOperand if found == "&" && before.ends_with('&') => "write AND, or one `&`",
        Cause::ExpectedOperand if found == "|" && before.ends_with('|') => "write OR, or one `|`",
        Cause::ExpectedOperand if found == "->" && before.ends_with('<') => {
            "for words side by side, write \"A B\" or block(A, B)"
        }
        Cause::Unexpected('!') => "to exclude B, write `A NOT B`",
        Cause::Unexpected('+') => "write `A B`, which requires both",
        Cause::Unexpected('>') => "for B and then A, write `B < A`",
        Cause::Unexpected(',') => {
            "a comma separates the arguments of a function, whose name must touch its `(`; put other text in quotes"
        }
        Cause::Unexpected('[') | Cause::Literal(_) if after.contains(" TO ") => {
            "for a range of words, write range(gte=\"a\", lte=\"c\")"
        }
        Cause::Unexpected('[') if !after.starts_with(|c: char| c.is_ascii_digit() || c == '-') => {
            "a regex goes between slashes, as in /gr[ae]y/"
        }
        Cause::Literal(_) if found.starts_with(is_quote) => {
            "the JSON of Elasticsearch is a syntax of its own"
        }
        Cause::Unclosed('/') if matches!(next_word, "s" | "p") => {
            "for one sentence or paragraph, write contained_in(A B, @sentence) or @paragraph"
        }
        Cause::Unclosed('/') if next_word.parse::<u64>().is_ok() => {
            "for words near each other, write near(5, A, B)"
        }
        Cause::UnknownFunction { .. } if found.ends_with(":(") => "a query names no field",
        Cause::UnknownFunction { .. } if found == "AROUND(" => {
            "for words near each other, write near(5, A, B)"
        }
        _ => return error,
    };
    error.advising(advice)
}

/// The field tags of PubMed, in both their forms.
const FIELD_TAGS: [&str; 24] = [
    "ab",
    "ad",
    "affiliation",
    "all",
    "all fields",
    "au",
    "author",
    "dp",
    "journal",
    "majr",
    "mesh",
    "mesh major topic",
    "mesh terms",
    "mh",
    "pt",
    "publication type",
    "sh",
    "ta",
    "text word",
    "ti",
    "tiab",
    "title",
    "title/abstract",
    "tw",
];

/// `before` ends where a `[` stands, and `after` follows that: perhaps `tiab]` or `tiab:~2]`.
fn instead_of_tag(before: &str, after: &str) -> Option<String> {
    let (inside, beyond) = after.split_once(']')?;
    let (tag, option) = inside.split_once(':').unwrap_or((inside, ""));
    if let Some(gaps) = option.trim().strip_prefix('~').and_then(|gaps| gaps.parse::<u64>().ok()) {
        let operands = words_of_phrase(before.trim_end());
        return Some(format!(
            "a query names no field; for words near each other, write near({gaps}, {operands})"
        ));
    }
    let is_tag = FIELD_TAGS.iter().any(|known| known.eq_ignore_ascii_case(tag.trim()));
    (is_tag && !beyond.starts_with(char::is_alphanumeric)).then(|| {
        "a query names no field; leave the tag out, or for a region write contained_in(A, @name)".to_owned()
    })
}

/// `before` ends with the phrase, and `slop` starts with its `~`.
fn instead_of_slop(before: &str, slop: &str) -> String {
    let (gaps, operands) = (slop[1..].parse::<u64>().unwrap_or(2), words_of_phrase(before));
    format!("write near({gaps}, {operands}) for any order, or ordered_near({gaps}, {operands}) for this one")
}

/// The words of the phrase with which `before` ends, as the operands of a function.
fn words_of_phrase(before: &str) -> String {
    let phrase =
        before.trim_end_matches('*').strip_suffix(is_quote).and_then(|before| before.rsplit(is_quote).next());
    let words = phrase.unwrap_or_default().split_whitespace();
    let leaves = words.take(MOST_WORDS + 1).filter(|word| word.contains(char::is_alphanumeric));
    let leaves = leaves.map(|word| Some(Node::leaf(read_phrase(word, 0, false).ok()?).to_string()));
    let operands =
        leaves.collect::<Option<Vec<_>>>().filter(|leaves| (2..=MOST_WORDS).contains(&leaves.len()));
    operands.map_or("A, B".to_owned(), |leaves| leaves.join(", "))
}
