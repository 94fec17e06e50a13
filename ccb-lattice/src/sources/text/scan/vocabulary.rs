//! Which terms a word of the text matches.

use hashbrown::HashMap;

use super::memo::Key;
use super::patterns::{Pattern, Patterns};
use crate::retrieval::plan::word_set::{PatternError, WordSet, WordSetCompiler};
use crate::retrieval::plan::{Term, TermId};
use crate::sources::text::words::ATTACHED;
use crate::sources::text::{QueryError, WordOptions};

/// The terms of a plan, but for its regions.
#[derive(Debug)]
pub(super) struct Vocabulary {
    pub(super) options: WordOptions,
    words: HashMap<String, TermId>,
    /// The short words, if all terms are words and none is a stem. Then a short ASCII word needs no memo.
    short_words: Option<HashMap<Key, TermId>>,
    prefixes: HashMap<String, TermId>,
    /// Increasing, without repeats.
    prefix_lengths: Vec<usize>,
    patterns: Option<Patterns>,
    /// Fuzzy words and ranges.
    sets: Vec<(WordSet, TermId)>,
    /// By term, whether it may stand for many words.
    are_patterns: Vec<bool>,
    /// Whether any term asks for an attached letter.
    pub(super) has_attached: bool,
}

impl Vocabulary {
    pub(super) fn new(terms: &[Term], options: WordOptions) -> Result<Self, QueryError> {
        let (mut words, mut prefixes, mut patterns) = (HashMap::new(), HashMap::new(), Vec::new());
        let (mut compiler, mut sets) = (WordSetCompiler::new(terms, &options), Vec::new());
        let refuse =
            |PatternError { pattern, reason }| QueryError::InvalidFuzzyWord { word: pattern, cause: reason };
        for (id, term) in (0..).map(TermId).zip(terms) {
            match term {
                Term::Word(word) => words.extend([(word.clone(), id)]),
                Term::Prefix(prefix) => prefixes.extend([(prefix.clone(), id)]),
                Term::Regex(pattern) => patterns.push((Pattern::Regex(pattern), id)),
                Term::Wildcard(pattern) => patterns.push((Pattern::Wildcard(pattern), id)),
                Term::Fuzzy { .. } | Term::Range { .. } => {
                    sets.push((compiler.compile(term, false).map_err(refuse)?, id))
                }
                Term::Region(_) => {}
            }
        }
        let mut prefix_lengths: Vec<usize> = prefixes.keys().map(String::len).collect();
        prefix_lengths.sort_unstable();
        prefix_lengths.dedup();
        let patterns = (!patterns.is_empty())
            .then(|| Patterns::new(&patterns, &mut compiler, !options.case_sensitive))
            .transpose()?;
        let has_only_words = prefixes.is_empty() && patterns.is_none() && sets.is_empty();
        let short_words = (has_only_words && !options.has_stems()).then(|| {
            words.iter().filter_map(|(word, &id)| Some((Key::new(word.as_bytes(), false)?, id))).collect()
        });
        let has_attached = words.keys().chain(prefixes.keys()).any(|term| term.starts_with(ATTACHED));
        let are_patterns =
            terms.iter().map(|term| !matches!(term, Term::Word(_) | Term::Region(_))).collect();
        Ok(Self {
            options,
            words,
            short_words,
            prefixes,
            prefix_lengths,
            patterns,
            sets,
            are_patterns,
            has_attached,
        })
    }

    pub(super) fn is_pattern(&self, term: TermId) -> bool {
        self.are_patterns[term.index()]
    }

    #[inline(always)]
    pub(super) fn fold_ascii(&self, word: Key) -> Key {
        if self.options.case_sensitive { word } else { word.to_lowercase() }
    }

    /// The terms of a folded ASCII word, if one look-up tells.
    #[inline(always)]
    pub(super) fn look_up_ascii(&self, word: Key) -> Option<&[TermId]> {
        Some(self.short_words.as_ref()?.get(&word).map_or(&[], std::slice::from_ref))
    }

    /// Appends the terms of `word` to `found`. `buffer` must be empty.
    pub(super) fn find(&self, word: &[u8], is_attached: bool, buffer: &mut String, found: &mut Vec<TermId>) {
        self.options.normalize_into(&String::from_utf8_lossy(word), buffer);
        self.find_literal(buffer, self.options.stem(buffer).as_deref().unwrap_or(buffer), found);
        if let Some(patterns) = &self.patterns {
            patterns.find(buffer, found);
        }
        found.extend(
            self.sets.iter().filter(|(set, _)| set.contains(buffer.as_bytes())).map(|&(_, term)| term),
        );
        if is_attached {
            buffer.insert(0, ATTACHED);
            self.find_literal(buffer, buffer, found);
        }
    }

    /// Appends the prefixes that `word` starts with, and the word of the query that is its `stem`.
    fn find_literal(&self, word: &str, stem: &str, found: &mut Vec<TermId>) {
        let lengths = self.prefix_lengths.iter().take_while(|&&length| length <= word.len());
        let prefixes = lengths.filter_map(|&length| self.prefixes.get(word.get(..length)?));
        found.extend(self.words.get(stem).into_iter().chain(prefixes));
    }
}
