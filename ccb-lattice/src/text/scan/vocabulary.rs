//! Which terms a word of the text matches.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::patterns::Patterns;
use crate::query::word_set::{WordSet, WordSetCompiler};
use crate::query::{Term, TermId};
use crate::text::{QueryError, fold};

/// These bound the memo to a few megabytes, whatever the text.
const MAX_MEMO_WORDS: usize = 50_000;
const MAX_MEMO_WORD_BYTES: usize = 64;
const MAX_MEMO_TERMS: usize = 16;

type Terms = SmallVec<[TermId; 2]>;

/// The words, prefixes and regexes of a plan.
#[derive(Debug)]
pub(super) struct Vocabulary {
    words: HashMap<String, TermId>,
    prefixes: HashMap<String, TermId>,
    /// Increasing, without repeats.
    prefix_lengths: Vec<usize>,
    patterns: Option<Patterns>,
    sets: Vec<(WordSet, TermId)>,
}

impl Vocabulary {
    pub(super) fn new(terms: &[Term]) -> Result<Self, QueryError> {
        let (mut words, mut prefixes, mut regexes) = (HashMap::new(), HashMap::new(), Vec::new());
        let (mut compiler, mut sets) = (WordSetCompiler::default(), Vec::new());
        for (id, term) in (0..).map(TermId).zip(terms) {
            match term {
                Term::Word(word) => words.extend([(word.clone(), id)]),
                Term::Prefix(prefix) => prefixes.extend([(prefix.clone(), id)]),
                Term::Regex(pattern) => regexes.push((pattern.as_str(), id)),
                Term::Region(_) => {}
                _ => match compiler.compile(term, false) {
                    Ok(set) => sets.push((set, id)),
                    Err(error) => {
                        return Err(QueryError::InvalidRegex { pattern: error.pattern, cause: error.reason });
                    }
                },
            }
        }
        let mut prefix_lengths: Vec<usize> = prefixes.keys().map(String::len).collect();
        prefix_lengths.sort_unstable();
        prefix_lengths.dedup();
        let patterns = (!regexes.is_empty()).then(|| Patterns::new(&regexes)).transpose()?;
        Ok(Self { words, prefixes, prefix_lengths, patterns, sets })
    }

    fn terms(&self, word: &[u8]) -> Terms {
        let word = fold(&String::from_utf8_lossy(word));
        let lengths = self.prefix_lengths.iter().take_while(|&&length| length <= word.len());
        let prefixes = lengths.filter_map(|&length| self.prefixes.get(word.get(..length)?));
        let mut terms: Terms = self.words.get(&word).into_iter().chain(prefixes).copied().collect();
        if let Some(patterns) = &self.patterns {
            patterns.for_each_match(&word, |term| terms.push(term));
        }
        terms.extend(self.sets.iter().filter(|(set, _)| set.contains(word.as_bytes())).map(|&(_, id)| id));
        terms
    }
}

/// The answers for words as they are spelled. Text repeats its words, and folding or a regex is slow.
#[derive(Clone, Debug, Default)]
pub(super) struct Memo(HashMap<SmallVec<[u8; 16]>, Terms>);

impl Memo {
    #[inline]
    pub(super) fn for_each_term(&mut self, vocabulary: &Vocabulary, word: &[u8], found: impl FnMut(TermId)) {
        if let Some(terms) = self.0.get(word) {
            return terms.iter().copied().for_each(found);
        }
        let terms = vocabulary.terms(word);
        terms.iter().copied().for_each(found);
        if word.len() <= MAX_MEMO_WORD_BYTES && terms.len() <= MAX_MEMO_TERMS {
            if self.0.len() == MAX_MEMO_WORDS {
                self.0.clear();
            }
            self.0.insert(SmallVec::from_slice(word), terms);
        }
    }
}
