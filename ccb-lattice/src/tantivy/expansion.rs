//! The sets of terms that prefixes and regexes stand for.

use std::io;

use regex_automata::meta::Regex;
use regex_syntax::hir::{Hir, Look};
use tantivy::postings::TermInfo;
use tantivy::termdict::TermDictionary;

use super::Error;

/// A set of terms to look up in each segment's dictionary.
pub(super) enum Expansion {
    Prefix {
        start: String,
        stem: Option<String>,
    },
    /// Visits only the branches of the dictionary that can match.
    Automaton(tantivy_fst::Regex),
    /// Tests every term. It serves what the automaton lacks: anchors, lazy repetition, and over 1,000 states.
    Scan(Regex),
}

impl Expansion {
    pub(super) fn regex(pattern: &str, ignore_case: bool) -> Result<Self, Error> {
        let invalid = |reason: String| Error::Regex { pattern: pattern.to_owned(), reason };
        let mut parser = regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build();
        let body = parser.parse(pattern).map_err(|error| invalid(error.to_string()))?;
        // The automaton reads its pattern from text, and so gets it with the flag applied.
        let text = body.to_string();
        let whole = Hir::concat(vec![Hir::look(Look::Start), body, Hir::look(Look::End)]);
        let scan = Regex::builder().build_from_hir(&whole);
        let scan = scan.map_err(|_| invalid("it is too large; use smaller repetition counts".to_owned()))?;
        Ok(tantivy_fst::Regex::new(&text).map_or(Self::Scan(scan), Self::Automaton))
    }

    pub(super) fn terms(&self, dictionary: &TermDictionary) -> io::Result<Vec<TermInfo>> {
        let mut terms = Vec::new();
        match self {
            Self::Prefix { start, stem } => {
                let mut stream = dictionary.range().ge(start).into_stream()?;
                while stream.advance() && stream.key().starts_with(start.as_bytes()) {
                    terms.push(stream.value().clone());
                }
                if let Some(stem) = stem {
                    terms.extend(dictionary.get(stem)?);
                }
            }
            Self::Automaton(automaton) => {
                let mut stream = dictionary.search(automaton).into_stream()?;
                while stream.advance() {
                    terms.push(stream.value().clone());
                }
            }
            Self::Scan(regex) => {
                let mut stream = dictionary.stream()?;
                while stream.advance() {
                    if regex.is_match(stream.key()) {
                        terms.push(stream.value().clone());
                    }
                }
            }
        }
        Ok(terms)
    }
}
