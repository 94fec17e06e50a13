//! Whether a sentence ends between two words.
//!
//! The stops and the rules marked SB are those of Unicode's annex 29. The manual lists where these differ.

use std::ops::Range;

use super::CONTEXT;
use super::abbreviations::{Abbreviation, is_opener};
use crate::retrieval::snippet::is_break;
use crate::sources::text::words::{Class, Property, chars, first_char, last_char, words};

static FULL_STOPS: Property = Property::new(r"\p{Sentence_Break=STerm}");
static PERIODS: Property = Property::new(r"\p{Sentence_Break=ATerm}");
static CONTINUATIONS: Property = Property::new(r"\p{Sentence_Break=SContinue}");
static CLOSERS: Property = Property::new(r"\p{Sentence_Break=Close}");
static LOWER_CASE: Property = Property::new(r"\p{Sentence_Break=Lower}");

const ELLIPSIS: char = '…';

pub(super) fn is_stop(c: char) -> bool {
    match c {
        '.' | '!' | '?' | ELLIPSIS => true,
        _ => !c.is_ascii() && (FULL_STOPS.has(c) || PERIODS.has(c)),
    }
}

fn is_period(c: char) -> bool {
    c == '.' || (!c.is_ascii() && PERIODS.has(c))
}

/// The dashes and colons among the signs that continue a sentence. Commas and semicolons open nothing.
fn opens_speech(c: char) -> bool {
    matches!(c, '-' | '–' | '—' | '︱' | '︲' | '﹘' | '﹣' | '－' | ':' | '︓' | '﹕' | '：')
}

/// Not quite the standard library's: Georgian has letters in lower case, and starts no sentence with a capital.
fn is_lower(c: char) -> bool {
    c.is_ascii_lowercase() || (!c.is_ascii() && LOWER_CASE.has(c))
}

/// Whether the first word of `text` starts in lower case.
pub(super) fn is_uncapitalized(text: &[u8]) -> bool {
    first_char(split_gap(text).1).is_some_and(is_lower)
}

/// What comes before the first word, and the rest.
fn split_gap(text: &[u8]) -> (&[u8], &[u8]) {
    let mut at = 0;
    while let Some((_, length)) = Class::first(&text[at..]).filter(|(class, _)| !class.starts_word()) {
        at += length;
    }
    text.split_at(at)
}

/// The longest footnote marker is one like `[citation needed]`.
const MAX_MARKER: usize = 20;

/// The end of a sentence, which comes after the markers of its footnotes.
pub(super) struct SentenceEnd {
    /// A byte after the sentence's last word, and before the first word of the next.
    pub(super) at: usize,
    pub(super) footnote_words: u32,
}

/// The end of a sentence in the gap whose first stop is at `at`, if one ends there. If the sentence
/// `is_uncapitalized`, a small letter after it tells nothing.
pub(super) fn end(text: &[u8], at: usize, is_uncapitalized: bool) -> Option<SentenceEnd> {
    let (before, (gap, after)) = (&text[at.saturating_sub(CONTEXT)..at], split_gap(&text[at..]));
    let Some(markers) = footnote_markers(text, at..at + gap.len()) else {
        return ends(before, gap, after, is_uncapitalized).then_some(SentenceEnd { at, footnote_words: 0 });
    };
    let (rest_of_gap, after) = split_gap(&text[markers.end..]);
    ends(before, &[&text[at..markers.start], rest_of_gap].concat(), after, is_uncapitalized)
        .then(|| SentenceEnd { at: markers.end, footnote_words: words(&text[markers]).count() as u32 })
}

/// The markers such as `[4][5]` or `[^a]` that start in `gap`, if they touch its stop and white space follows them.
fn footnote_markers(text: &[u8], gap: Range<usize>) -> Option<Range<usize>> {
    let opening = text[gap.clone()].iter().position(|byte| *byte == b'[' || byte.is_ascii_whitespace())?;
    let (start, mut rest) = (gap.start + opening, &text[gap.start + opening..]);
    let length = rest.len();
    while let [b'[', inside @ ..] = rest {
        let is_end = |byte: &u8| *byte == b']' || is_break(byte);
        let close = inside.iter().take(MAX_MARKER).position(is_end).filter(|&close| inside[close] == b']')?;
        rest = &inside[close + 1..];
        if length - rest.len() > 2 * MAX_MARKER {
            return None;
        }
    }
    let is_spaced = chars(rest).next().is_some_and(char::is_whitespace);
    (rest.len() < length && is_spaced).then_some(start..start + length - rest.len())
}

/// Whether a sentence ends in the `gap` between the text `before` it and the text `after` it.
fn ends(before: &[u8], gap: &[u8], after: &[u8], is_uncapitalized: bool) -> bool {
    let after = &after[..after.len().min(CONTEXT)];
    let Some(next) = first_char(after) else { return false };
    let gap = Punctuation::read(gap, next);
    if !gap.has_end || !gap.has_only_periods {
        return gap.has_end;
    }
    // SB8: a period before a small letter ends no sentence.
    if is_lower(next) && !is_uncapitalized {
        return false;
    }
    let abbreviation = if gap.stops == 1 { Abbreviation::ending(before) } else { None };
    abbreviation.is_none_or(|abbreviation| ends_after(abbreviation, before, after, next))
}

fn ends_after(abbreviation: Abbreviation, before: &[u8], after: &[u8], next: char) -> bool {
    let is_in_capitals = || chars(after).nth(1).is_some_and(char::is_uppercase);
    match abbreviation {
        Abbreviation::Leading => false,
        Abbreviation::Numbering => !next.is_numeric(),
        Abbreviation::Trailing if next.is_uppercase() && !is_in_capitals() => true,
        Abbreviation::Trailing | Abbreviation::InName => is_opener(after),
        // `MS.` is a title only in a text in capitals, and even there not in `5 MS.`
        Abbreviation::TitleInCapitals { length } => {
            !is_in_capitals() || ends_in_number(&before[..before.len() - length])
        }
    }
}

/// Whether `text` ends in a digit. Spaces may follow that, but no line break: the line before may be another document.
fn ends_in_number(mut text: &[u8]) -> bool {
    while let Some(space) = last_char(text).filter(|&c| c.is_whitespace() && !matches!(c, '\n' | '\r')) {
        text = &text[..text.len() - space.len_utf8()];
    }
    last_char(text).is_some_and(char::is_numeric)
}

/// What lies between two words, from its first stop on.
struct Punctuation {
    /// Whether the signs alone would end a sentence.
    has_end: bool,
    has_only_periods: bool,
    stops: usize,
}

impl Punctuation {
    fn read(bytes: &[u8], next: char) -> Self {
        let mut gap = Self { has_end: false, has_only_periods: true, stops: 0 };
        // Of the last stop: whether it counts, and whether only closing signs and spaces have followed on its line.
        let (mut is_pending, mut is_end, mut is_near, mut is_spaced) = (false, false, false, false);
        for c in chars(bytes) {
            if is_stop(c) {
                gap.has_end |= is_end;
                gap.has_only_periods &= is_period(c);
                gap.stops += 1;
                // Addresses, numbers and code have the signs of ASCII between words, with no space.
                let needs_space =
                    c == ELLIPSIS || ((c.is_ascii() || is_period(c)) && Class::of(next) != Class::Ideograph);
                (is_pending, is_end, is_near, is_spaced) = (true, !needs_space, true, false);
            } else if c.is_whitespace() {
                (is_end, is_spaced) = (is_pending, true);
                is_near &= !u8::try_from(c).is_ok_and(|byte| is_break(&byte));
            } else if is_near
                && CONTINUATIONS.has(c)
                && !(is_spaced && next.is_uppercase() && opens_speech(c))
            {
                // SB8a: a sign such as a comma continues the sentence. But a dash before a capital starts a line of
                // dialogue.
                (is_pending, is_end) = (false, false);
            } else {
                is_near = is_near && CLOSERS.has(c);
            }
        }
        gap.has_end |= is_end;
        gap
    }
}
