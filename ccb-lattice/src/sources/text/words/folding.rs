//! The form in which words are compared.

use caseless::Caseless;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};
use unicode_script::{Script, UnicodeScript};

use super::class::MODIFIER_APOSTROPHE;
use super::{Hyphens, WordOptions, is_invisible, skip_terminal_codes};

const DOT_ABOVE: char = '\u{307}';
const ABOVE: u8 = 230;

/// Only stretches the join between two Arabic letters.
const TATWEEL: char = '\u{640}';

/// Appends the folded `word` to `out`.
pub(super) fn fold(word: &str, options: WordOptions, out: &mut String) {
    let (start, shown) = (out.len(), visible(word, options.hyphens()));
    if word.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        out.push_str(word);
        if !options.case_sensitive {
            out[start..].make_ascii_lowercase();
        }
    } else if options.ignore_accents {
        // Before the case is folded, which would turn an iota subscript into a letter.
        normalize(without_accents(shown.nfkc()), options, out);
    } else {
        normalize(shown, options, out);
    }
}

fn normalize(word: impl Iterator<Item = char>, options: WordOptions, out: &mut String) {
    let is_kept = |c: &char| *c != MODIFIER_APOSTROPHE;
    if options.case_sensitive {
        return out.extend(word.nfkc().filter(is_kept));
    }
    // The folding table may be older than the standard library's, and lack the newest capitals.
    let lower = word.flat_map(char::to_lowercase);
    // Unicode's compatibility caseless match: each of the two steps can give the other more to do.
    let folded = lower.nfd().default_case_fold().nfkd().default_case_fold();
    out.extend(without_second_dots(folded).filter(is_kept).nfc());
}

fn visible(mut word: &str, hyphens: Hyphens) -> impl Iterator<Item = char> {
    let characters = std::iter::from_fn(move || {
        word = &word[word.len() - skip_terminal_codes(word.as_bytes()).len()..];
        word = &word[hyphens.wrap(word.as_bytes()).unwrap_or(0)..];
        let c = word.chars().next()?;
        word = &word[c.len_utf8()..];
        Some(c)
    });
    characters.filter(|&c| !is_invisible(c))
}

/// Unicode folds `İ` to an `i` with one more dot.
fn without_second_dots(decomposed: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    let mut has_dot = false;
    decomposed.filter(move |&c| {
        let is_second = has_dot && c == DOT_ABOVE;
        has_dot = c == 'i' || is_second || (has_dot && (1..ABOVE).contains(&canonical_combining_class(c)));
        !is_second
    })
}

/// An Arabic letter with a hamza or a madda is composed, so it keeps that.
fn without_accents(composed: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    let mut base = Script::Unknown;
    composed.filter_map(move |c| {
        if is_combining_mark(c) || c == TATWEEL {
            return (!matches!(base, Script::Latin | Script::Greek | Script::Arabic | Script::Hebrew))
                .then_some(c);
        }
        base = c.script();
        Some(match base {
            Script::Latin => c.nfd().next().map_or(c, without_stroke),
            Script::Greek => c.nfd().next().unwrap_or(c),
            _ => c,
        })
    })
}

/// Letters such as `ø` and `ł` do not decompose, but Unicode's table of look-alikes gives each as a letter and a mark.
fn without_stroke(c: char) -> char {
    if c.is_ascii() {
        return c;
    }
    let lower = c.to_lowercase().to_string();
    let mut parts = unicode_security::skeleton(&lower);
    let plain = match (parts.next(), parts.next()) {
        _ if c == 'ı' => 'i',
        (Some(letter), Some(mark)) if letter.is_ascii_alphabetic() && is_combining_mark(mark) => letter,
        _ => return c,
    };
    if c.is_uppercase() { plain.to_ascii_uppercase() } else { plain.to_ascii_lowercase() }
}
