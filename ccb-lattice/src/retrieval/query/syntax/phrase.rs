//! The text of a bare word or between quotes, where `_`, `*`, `?` and `~` have a meaning.
//!
//! A backslash makes one of the last three plain. Backslashes are halved right before one, and are plain elsewhere.

use super::lexer::is_quote;
use super::{BuildError, Construct, ParseError, ParseErrorKind};
use crate::retrieval::query::analyzer::bytes_in;

/// The most edits that a fuzzy word allows.
pub const MAX_EDITS: u8 = 2;

const SPECIAL: [char; 3] = ['*', '?', '~'];

/// A stretch of a phrase. An analyzer has yet to split its text into words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PhrasePart {
    Text(String),
    AnyWord,
    /// Its last word is the prefix.
    Prefix(String),
    Wildcard(Vec<Glob>),
    Fuzzy(Fuzzy),
}

/// One character of a wildcard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Glob {
    Plain(char),
    OneChar,
    AnyChars,
}

/// Text whose last word may be misspelled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fuzzy {
    pub(crate) text: String,
    /// `None` goes by the word's length.
    pub(crate) edits: Option<u8>,
    /// The least lengths for one edit and for two, where the length decides: Elasticsearch's `AUTO:3,6`.
    pub(crate) lengths: [usize; 2],
    pub(crate) prefix_length: usize,
    pub(crate) transpositions: bool,
}

impl Fuzzy {
    pub(crate) const USUAL_LENGTHS: [usize; 2] = [3, 6];

    pub(crate) fn new(text: &str, edits: Option<u8>) -> Result<Self, BuildError> {
        if edits > Some(MAX_EDITS) {
            return Err(BuildError::TooManyEdits);
        }
        Ok(Self {
            text: text.to_owned(),
            edits,
            lengths: Self::USUAL_LENGTHS,
            prefix_length: 0,
            transpositions: true,
        })
    }

    /// The edits that `word` is allowed, which is the text's last word as the analyzer spells it.
    pub(crate) fn edits_for(&self, word: &str) -> u8 {
        let length = word.chars().count();
        self.edits.unwrap_or_else(|| self.lengths.map(|least| u8::from(length >= least)).iter().sum())
    }
}

impl Glob {
    /// Reads a pattern in the form of [`Term::Wildcard`](crate::query::Term::Wildcard).
    pub(crate) fn read(pattern: &str) -> Vec<Self> {
        let (mut globs, mut chars) = (Vec::new(), pattern.chars());
        while let Some(c) = chars.next() {
            match c {
                '*' if globs.last() == Some(&Self::AnyChars) => {}
                '*' => globs.push(Self::AnyChars),
                '?' => globs.push(Self::OneChar),
                '\\' => globs.push(Self::Plain(chars.next().unwrap_or('\\'))),
                _ => globs.push(Self::Plain(c)),
            }
        }
        globs
    }

    /// The inverse of [`read`](Self::read).
    pub(crate) fn write(globs: impl IntoIterator<Item = Self>) -> String {
        let escape = |glob: Self| matches!(glob, Self::Plain('*' | '?' | '\\')).then_some('\\');
        globs.into_iter().flat_map(|glob| escape(glob).into_iter().chain([glob.symbol()])).collect()
    }

    pub(crate) fn plain(self) -> Option<char> {
        if let Self::Plain(c) = self { Some(c) } else { None }
    }

    fn symbol(self) -> char {
        match self {
            Self::Plain(c) => c,
            Self::OneChar => '?',
            Self::AnyChars => '*',
        }
    }

    /// The characters, if none of them is a `*` or a `?` with a meaning.
    pub(crate) fn plain_text(globs: &[Self]) -> Option<String> {
        globs.iter().map(|glob| glob.plain()).collect()
    }
}

impl PhrasePart {
    /// The simplest part for a pattern.
    pub(crate) fn matching(globs: Vec<Glob>) -> Self {
        let is_one_word = |text: &String| {
            text.contains(char::is_alphanumeric) && !text.contains(|c: char| c.is_whitespace() || is_quote(c))
        };
        match globs.as_slice() {
            [Glob::AnyChars] => Self::AnyWord,
            [start @ .., Glob::AnyChars] => {
                Glob::plain_text(start).filter(is_one_word).map_or(Self::Wildcard(globs), Self::Prefix)
            }
            _ => Self::Wildcard(globs),
        }
    }

    /// As it is written inside quotes. That leaves out what only a function can say.
    pub(super) fn written(&self) -> String {
        match self {
            Self::Text(text) => escape(text, ""),
            Self::AnyWord => "_".to_owned(),
            Self::Prefix(text) => escape(text, "*"),
            Self::Wildcard(globs) => escape_globs(globs.iter().copied(), ""),
            Self::Fuzzy(Fuzzy { text, edits: None, .. }) => escape(text, "~"),
            Self::Fuzzy(Fuzzy { text, edits: Some(edits), .. }) => escape(text, &format!("~{edits}")),
        }
    }
}

impl Construct {
    /// Only `_` has a meaning in `text`. With `starred`, its last word is a prefix.
    pub(crate) fn plain_phrase(text: &str, starred: bool) -> Self {
        // Quotes only separate words, so that the phrase can be printed.
        read_phrase(&escape(&text.replace(is_quote, " "), ""), 0, starred).expect("nothing in it is special")
    }

    pub(crate) fn wildcard(globs: Vec<Glob>) -> Self {
        Self::phrase(vec![PhrasePart::matching(globs)])
    }

    pub(crate) fn fuzzy(fuzzy: Fuzzy) -> Self {
        Self::Phrase(vec![PhrasePart::Fuzzy(fuzzy)])
    }

    fn phrase(parts: Vec<PhrasePart>) -> Self {
        if parts == [PhrasePart::AnyWord] { Self::Windows(1) } else { Self::Phrase(parts) }
    }
}

/// `text` stands at `offset` in the source. With `starred`, a `*` follows its closing quote.
pub(super) fn read_phrase(text: &str, offset: usize, starred: bool) -> Result<Construct, ParseError> {
    let mut parts = Vec::new();
    let mut chunks = text.split_whitespace().map(|chunk| bytes_in(text, chunk)).peekable();
    while let Some(chunk) = chunks.next() {
        let (mut rest, end) = (&text[chunk.clone()], offset + chunk.end);
        let starred = starred && chunks.peek().is_none();
        if rest == "_" && !starred {
            parts.push(PhrasePart::AnyWord);
            continue;
        }
        loop {
            let mut globs = take_globs(&mut rest);
            if rest.is_empty() {
                let part = match Glob::plain_text(&globs) {
                    Some(text) if starred => PhrasePart::Prefix(text),
                    Some(text) => PhrasePart::Text(text),
                    None => {
                        if starred && globs.last() != Some(&Glob::AnyChars) {
                            globs.push(Glob::AnyChars);
                        }
                        PhrasePart::matching(globs)
                    }
                };
                append(&mut parts, part);
                break;
            }
            parts.push(PhrasePart::Fuzzy(take_edits(&globs, &mut rest, end)?));
            if !rest.contains(char::is_alphanumeric) {
                if starred || rest.contains('*') {
                    return Err(ParseError::new(ParseErrorKind::FuzzyWildcard, offset + chunk.start..end));
                }
                break;
            }
        }
    }
    if starred && matches!(parts[..], [] | [PhrasePart::Prefix(_)]) {
        // To an analyzer that does not split, the spaces of a prefix matter.
        let mut rest = text;
        parts = vec![PhrasePart::Prefix(take_globs(&mut rest).into_iter().map(Glob::symbol).collect())];
    }
    Ok(Construct::phrase(parts))
}

/// Plain text stays together, so that an analyzer sees the synonyms of several words in it.
fn append(parts: &mut Vec<PhrasePart>, mut part: PhrasePart) {
    if let (Some(PhrasePart::Text(before)), PhrasePart::Text(text) | PhrasePart::Prefix(text)) =
        (parts.last_mut(), &mut part)
    {
        before.extend([" ", text.as_str()]);
        *text = std::mem::take(before);
        parts.pop();
    }
    parts.push(part);
}

/// Reads to the end, or to the `~` of a fuzzy word.
fn take_globs(rest: &mut &str) -> Vec<Glob> {
    let (mut globs, mut in_word) = (Vec::new(), false);
    while let Some(first) = rest.chars().next() {
        let after = if matches!(first, '\\' | '?' | '*') {
            rest.trim_start_matches(first)
        } else {
            &rest[first.len_utf8()..]
        };
        let run = rest.len() - after.len();
        let ends_word =
            || !after.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(char::is_alphanumeric);
        if first == '~' && in_word && ends_word() {
            break;
        }
        *rest = after;
        in_word = !first.is_whitespace() && (in_word || first.is_alphanumeric());
        match first {
            '\\' if after.starts_with(SPECIAL) => {
                globs.extend(std::iter::repeat_n(Glob::Plain('\\'), run / 2));
                if run % 2 == 1 {
                    globs.push(Glob::Plain(after.as_bytes()[0].into()));
                    *rest = &after[1..];
                }
            }
            // A `?` is a wildcard only if the word goes on. At the end of a word it is a question mark.
            '?' if after.starts_with(|c: char| c.is_alphanumeric() || c == '*') => {
                globs.extend(std::iter::repeat_n(Glob::OneChar, run));
            }
            '\\' | '?' => globs.extend(std::iter::repeat_n(Glob::Plain(first), run)),
            '*' => globs.push(Glob::AnyChars),
            _ => globs.push(Glob::Plain(first)),
        }
    }
    globs
}

/// Reads the `~` and its number, which follow `globs`. `rest` runs to `end` in the source.
fn take_edits(globs: &[Glob], rest: &mut &str, end: usize) -> Result<Fuzzy, ParseError> {
    let start = end - rest.len();
    let number = rest[1..].split(|c: char| !c.is_ascii_digit() && c != '.').next().unwrap_or_default();
    let number = number.trim_end_matches('.');
    *rest = &rest[1 + number.len()..];
    let error = |kind| ParseError::new(kind, start..end - rest.len());
    let text = Glob::plain_text(globs).ok_or_else(|| error(ParseErrorKind::FuzzyWildcard))?;
    let edits = (!number.is_empty()).then(|| number.parse().unwrap_or(u8::MAX));
    Fuzzy::new(&text, edits)
        .map_err(|cause| error(ParseErrorKind::Build(cause)).advising("for a plain `~`, write `\\~`"))
}

/// Plain `text`, written so that it stays plain, and then `suffix`.
pub(super) fn escape(text: &str, suffix: &str) -> String {
    escape_globs(text.chars().map(Glob::Plain), suffix)
}

fn escape_globs(globs: impl DoubleEndedIterator<Item = Glob>, suffix: &str) -> String {
    // What a `?` or a backslash means depends on what follows it, so this goes from the end.
    let mut reversed = Vec::new();
    let (mut before_special, mut word_goes_on) = (suffix.starts_with(SPECIAL), suffix.starts_with('*'));
    for glob in globs.rev() {
        let is_escaped = match glob {
            Glob::Plain('*' | '~') => true,
            Glob::Plain('?') => word_goes_on,
            Glob::Plain('\\') => before_special,
            _ => false,
        };
        let c = glob.symbol();
        reversed.push(c);
        reversed.extend(is_escaped.then_some('\\'));
        before_special = SPECIAL.contains(&c) || is_escaped;
        word_goes_on = !is_escaped && (c.is_alphanumeric() || glob.plain().is_none());
    }
    reversed.into_iter().rev().chain(suffix.chars()).collect()
}
