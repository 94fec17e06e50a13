//! The one compiler of patterns, with the limits that every source shares.

use std::fmt;
use std::ops::Bound;
#[cfg(feature = "patterns")]
use std::sync::Arc;

#[cfg(feature = "patterns")]
use regex_syntax::hir::Hir;

#[cfg(feature = "patterns")]
use super::{RegexSet, Spellings, classes::unicode_classes, fuzzy::FuzzySet, tree};
use super::{WordRange, WordSet};
use crate::retrieval::plan::Term;
use crate::retrieval::query::Analyzer;

/// The most bytes that the regexes, wildcards and fuzzy words of one query may have together.
pub const MAX_REGEX_BYTES: usize = 16 << 10;

/// The most bytes that the regexes and wildcards of one query may compile to.
pub const MAX_COMPILED_REGEX_BYTES: usize = 10 << 20;

/// The most Unicode classes that the regexes of one query may have together.
///
/// Those are `\p` classes, and brackets that hold a class such as `\w`, a negation, or a range that passes U+3000.
/// `[a-z]`, `[^é]`, `.` and a bare `\w` do not count.
pub const MAX_UNICODE_CLASSES: usize = 100;

/// The most parts that may be skipped in the regexes of one query, with the copies that counts make of them.
const MAX_OPTIONAL_PARTS: usize = 4096;

/// The most bytes that the fuzzy words of one query may compile to.
#[cfg(feature = "patterns")]
const MAX_COMPILED_FUZZY_BYTES: usize = 128 << 20;

/// A regex, wildcard or fuzzy word is malformed, or the patterns of a query pass a
/// [limit](crate::guide::language#limits).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[error("cannot search for {pattern:?}: {reason}")]
pub struct PatternError {
    /// The pattern, or its start if it is long.
    pub pattern: String,
    /// What is wrong with it.
    pub reason: String,
}

/// Why a pattern has no automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "patterns"), expect(dead_code, reason = "no pattern is compiled"))]
pub(crate) enum Refusal {
    /// The regex is invalid, for this reason.
    Malformed(String),
    TooLong,
    TooLarge,
    TooManyClasses,
    TooManyOptionalParts,
    /// A fuzzy word cannot be compiled, for this reason.
    Fuzzy(String),
    #[cfg(not(feature = "patterns"))]
    NeedsFeature,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(cause) | Self::Fuzzy(cause) => f.write_str(cause),
            Self::TooLong => {
                write!(
                    f,
                    "the regexes, wildcards and fuzzy words of a query may have {MAX_REGEX_BYTES} bytes together"
                )
            }
            Self::TooLarge => f.write_str("the query's regexes are too large; use smaller repetition counts"),
            Self::TooManyOptionalParts => write!(
                f,
                "the regexes of a query may have {MAX_OPTIONAL_PARTS} optional parts; use smaller repetition counts"
            ),
            Self::TooManyClasses => {
                write!(
                    f,
                    "the regexes of a query may have {MAX_UNICODE_CLASSES} Unicode classes, such as \\pL or [\\w-]"
                )
            }
            #[cfg(not(feature = "patterns"))]
            Self::NeedsFeature => {
                f.write_str("regexes, wildcards and fuzzy words need the feature `patterns` of ccb-lattice")
            }
        }
    }
}

/// Compiles the terms of one query, within the limits that they share. The default takes regexes as they are written.
#[derive(Clone, Debug, Default)]
pub(crate) struct WordSetCompiler {
    #[cfg(feature = "patterns")]
    spellings: Option<Arc<Spellings>>,
    #[cfg(feature = "patterns")]
    spent: Spent,
}

/// What the patterns so far have taken of each limit.
#[cfg(feature = "patterns")]
#[derive(Clone, Copy, Debug, Default)]
struct Spent {
    pattern_bytes: usize,
    regex_bytes: usize,
    fuzzy_bytes: usize,
    classes: usize,
    optional_parts: usize,
}

/// A regex or a wildcard that is within the limits.
#[cfg(feature = "patterns")]
pub(crate) struct CompiledRegex {
    /// For a source that also matches several patterns with one automaton.
    #[cfg_attr(not(feature = "text"), expect(dead_code, reason = "only the text searcher does so"))]
    pub(crate) tree: Hir,
    pub(crate) set: RegexSet,
}

impl WordSetCompiler {
    /// A compiler for `terms`, whose regexes also match their letters as `analyzer` spells them.
    #[cfg_attr(not(feature = "patterns"), expect(unused_variables, reason = "no regex is compiled"))]
    pub(crate) fn new(terms: &[Term], analyzer: &dyn Analyzer) -> Self {
        Self {
            #[cfg(feature = "patterns")]
            spellings: terms
                .iter()
                .any(|term| matches!(term, Term::Regex(_)))
                .then(|| Arc::new(Spellings::new(terms, analyzer))),
            #[cfg(feature = "patterns")]
            spent: Spent::default(),
        }
    }

    /// Takes over the spellings of `other`, to compile the terms that it was made for. What earlier terms took of the
    /// limits stays spent.
    #[cfg_attr(not(feature = "patterns"), expect(unused_variables, reason = "no regex is compiled"))]
    pub(crate) fn spell_as(&mut self, other: &Self) {
        #[cfg(feature = "patterns")]
        self.spellings.clone_from(&other.spellings);
    }

    /// `ignore_case` says whether the analyzer spells both cases alike. A region has no words.
    pub(crate) fn compile(&mut self, term: &Term, ignore_case: bool) -> Result<WordSet, PatternError> {
        let bytes = |word: &String| word.as_bytes().to_vec();
        let (low, high) = match term {
            Term::Word(word) => (Bound::Included(bytes(word)), Bound::Included(bytes(word))),
            Term::Prefix(start) => {
                // UTF-8 has no byte 255.
                (Bound::Included(bytes(start)), Bound::Excluded([start.as_bytes(), &[u8::MAX]].concat()))
            }
            Term::Range { low, high } => (low.as_ref().map(bytes), high.as_ref().map(bytes)),
            Term::Region(_) => (Bound::Unbounded, Bound::Excluded(Vec::new())),
            Term::Regex(pattern) | Term::Wildcard(pattern) | Term::Fuzzy { word: pattern, .. } => {
                return self.pattern(term, pattern, ignore_case).map_err(|refusal| PatternError {
                    pattern: pattern[..pattern.floor_char_boundary(200)].to_owned(),
                    reason: refusal.to_string(),
                });
            }
        };
        Ok(WordSet::Range(WordRange { low, high }))
    }

    #[cfg(not(feature = "patterns"))]
    fn pattern(&mut self, _: &Term, _: &str, _: bool) -> Result<WordSet, Refusal> {
        Err(Refusal::NeedsFeature)
    }
}

#[cfg(feature = "patterns")]
impl WordSetCompiler {
    fn pattern(&mut self, term: &Term, pattern: &str, ignore_case: bool) -> Result<WordSet, Refusal> {
        Ok(match *term {
            Term::Fuzzy { edits, prefix_length, transpositions, .. } => {
                spend(&mut self.spent.pattern_bytes, pattern.len(), MAX_REGEX_BYTES, Refusal::TooLong)?;
                let set =
                    FuzzySet::new(pattern, edits, prefix_length, transpositions).map_err(Refusal::Fuzzy)?;
                let too_large =
                    Refusal::Fuzzy("the fuzzy words of the query are too large together".to_owned());
                spend(&mut self.spent.fuzzy_bytes, set.memory_usage(), MAX_COMPILED_FUZZY_BYTES, too_large)?;
                WordSet::Fuzzy(set.into())
            }
            Term::Wildcard(_) => WordSet::Regex(self.wildcard(pattern, ignore_case)?.set.into()),
            _ => WordSet::Regex(self.regex(pattern, ignore_case)?.set.into()),
        })
    }

    pub(crate) fn wildcard(&mut self, pattern: &str, ignore_case: bool) -> Result<CompiledRegex, Refusal> {
        spend(&mut self.spent.pattern_bytes, pattern.len(), MAX_REGEX_BYTES, Refusal::TooLong)?;
        self.automaton(tree::of_wildcard(pattern, ignore_case))
    }

    /// Each limit is checked before the step that it bounds.
    pub(crate) fn regex(&mut self, pattern: &str, ignore_case: bool) -> Result<CompiledRegex, Refusal> {
        let Self { spellings, spent } = self;
        spend(&mut spent.pattern_bytes, pattern.len(), MAX_REGEX_BYTES, Refusal::TooLong)?;
        let as_written;
        let syntax = match spellings.as_ref().and_then(|spellings| spellings.get(pattern)) {
            Some(respelled) => respelled,
            None => {
                as_written = tree::parse(pattern)?;
                &as_written
            }
        };
        spend(&mut spent.classes, unicode_classes(syntax), MAX_UNICODE_CLASSES, Refusal::TooManyClasses)?;
        let tree = tree::of_regex(pattern, syntax, ignore_case)?;
        spend(
            &mut spent.optional_parts,
            tree::optional_parts(&tree),
            MAX_OPTIONAL_PARTS,
            Refusal::TooManyOptionalParts,
        )?;
        self.automaton(tree)
    }

    fn automaton(&mut self, tree: Hir) -> Result<CompiledRegex, Refusal> {
        let spent = &mut self.spent.regex_bytes;
        // An attempt that fails has taken the time of all that was left, so it leaves nothing for another.
        let room = MAX_COMPILED_REGEX_BYTES - std::mem::replace(spent, MAX_COMPILED_REGEX_BYTES);
        let set = RegexSet::new(&[&tree], Some(room))?;
        *spent -= room.checked_sub(set.memory_usage()).ok_or(Refusal::TooLarge)?;
        Ok(CompiledRegex { tree, set })
    }
}

/// Adds `amount` to `spent`, unless that would pass the `limit`.
#[cfg(feature = "patterns")]
fn spend(spent: &mut usize, amount: usize, limit: usize, refusal: Refusal) -> Result<(), Refusal> {
    *spent = spent.checked_add(amount).filter(|&total| total <= limit).ok_or(refusal)?;
    Ok(())
}
