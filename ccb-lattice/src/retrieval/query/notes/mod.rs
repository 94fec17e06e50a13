//! Where a valid query is read in a way that its author probably did not mean.

mod foreign;
mod hidden;
mod punctuation;
#[cfg(feature = "patterns")]
mod regex;
mod regions;

use std::fmt;
use std::ops::Range;

use hashbrown::HashSet;
pub use hidden::HiddenAlternative;

use super::syntax::{Lexeme, lexemes};
use super::{Analyzer, ParseError, Query};

/// A place where a query is read in a way that its author probably did not mean. It prints as what to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    kind: NoteKind,
    span: Range<usize>,
    message: String,
}

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// Symbols that are part of no word, as in `C++`.
    IgnoredPunctuation,
    /// An operator, boost, field or flag of another engine, as in `!fox`, `cat w/3 dog` or `title:fox`.
    ForeignSyntax,
    /// An operator inside what looks like text, as in `ptr->next`.
    AccidentalOperator,
    /// A regex that no single word matches. It is found only with the feature `patterns`.
    UnmatchableRegex,
    /// A [`HiddenAlternative`].
    HiddenAlternative,
    /// A `NOT` in the filter of a region, which looks at the whole document and not at each region.
    DocumentWideNegation,
    /// A filter on the result of another, which has only the innermost of the regions that nest.
    InnermostRegion,
}

impl Note {
    fn new(kind: NoteKind, span: Range<usize>, message: String) -> Self {
        Self { kind, span, message: message.replace(char::is_control, " ") }
    }

    /// What it is about.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }

    /// The bytes of the query that it is about.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Query {
    /// The notes to show to whoever typed `source`, for documents whose words go through `analyzer`.
    ///
    /// A word gets one at most, none is repeated, and ordinary prose gets none. Takes time linear in `source`.
    ///
    /// ```
    /// use ccb_lattice::query::{Query, SimpleAnalyzer};
    ///
    /// let notes = Query::notes("hound !fox", &SimpleAnalyzer)?;
    /// assert_eq!(notes[0].to_string(), "the `!` of !fox is ignored; to exclude a word, write NOT fox");
    /// assert_eq!(Query::notes("Where's the well-known fox?", &SimpleAnalyzer)?, []);
    /// # Ok::<(), ccb_lattice::query::ParseError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn notes(source: &str, analyzer: &dyn Analyzer) -> Result<Vec<Note>, ParseError> {
        let query = Self::parse(source)?;
        let (hidden, lexemes) = (query.hidden_alternative(), lexemes(source)?);
        let is_sentence = foreign::is_sentence(&lexemes);
        #[cfg(feature = "patterns")]
        let mut regexes = regex::Regexes::new(analyzer);
        let mut notes: Vec<Note> = Vec::new();
        for index in 0..lexemes.len() {
            let place = TokenInContext {
                source,
                analyzer,
                is_sentence,
                before: &lexemes[..index],
                at: &lexemes[index],
                after: &lexemes[index + 1..],
            };
            if notes.last().is_some_and(|note| note.span.end > place.at.span.start) {
                continue;
            }
            #[cfg(feature = "patterns")]
            if let Some(note) = regexes.note(place.at) {
                notes.push(note);
                continue;
            }
            match foreign::note(&place) {
                Some(note) => notes.push(note),
                None => notes.extend(punctuation::notes(&place)),
            }
        }
        notes
            .extend(hidden.map(|it| Note::new(NoteKind::HiddenAlternative, 0..source.len(), it.to_string())));
        let bare = query.0.without_captures();
        notes.extend(regions::traps(&bare).map(|trap| Note::new(trap.kind, 0..source.len(), trap.message)));
        let mut seen = HashSet::new();
        notes.retain(|note| seen.insert(note.message.clone()));
        Ok(notes)
    }
}

/// A token among the others.
struct TokenInContext<'a> {
    source: &'a str,
    analyzer: &'a dyn Analyzer,
    /// Whether the query looks like a sentence of prose.
    is_sentence: bool,
    before: &'a [Lexeme<'a>],
    at: &'a Lexeme<'a>,
    after: &'a [Lexeme<'a>],
}

impl<'a> TokenInContext<'a> {
    /// The token before, if no space follows it.
    fn touching_before(&self) -> Option<&'a Lexeme<'a>> {
        self.before.last().filter(|before| before.span.end == self.at.span.start)
    }

    fn touching_after(&self) -> Option<&'a Lexeme<'a>> {
        self.after.first().filter(|after| after.span.start == self.at.span.end)
    }
}

/// Some of the query, cut short for a message.
struct Quotation<'a>(&'a str);

impl fmt::Display for Quotation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(60) {
            Some((end, _)) => write!(f, "{}...", &self.0[..end]),
            None => f.write_str(self.0),
        }
    }
}
