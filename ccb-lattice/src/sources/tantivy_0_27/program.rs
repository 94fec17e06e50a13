//! A plan whose terms are bound to what the index has. All segments and threads share it.

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
use tantivy::Term;

use super::analysis::{AnalyzedQuery, Sought, analyze};
use super::expansion::Expansion;
use super::query_terms::ExpandedTerms;
use super::region::RegionKind;
use super::{Error, IntervalField, Length};
use crate::retrieval::plan::word_set::{PatternError, WordSetCompiler};
use crate::retrieval::plan::{self, Plan, TermId};
use crate::retrieval::query::Query;
use crate::retrieval::score::Examiner;

pub(crate) struct Program {
    pub(super) field: IntervalField,
    pub(super) query: Query,
    pub(super) plan: Plan,
    pub(super) needs_length: bool,
    /// One for each term of the plan.
    pub(super) bindings: Vec<Binding>,
    pub(super) expanded: ExpandedTerms,
    examiner: OnceLock<Examiner>,
}

pub(super) enum Binding {
    /// The positions at which all of these terms stand. There are several where an analyzer stacks tokens.
    Terms(Vec<Term>),
    Expansion(Expansion),
    Region(RegionKind),
}

struct Binder<'a> {
    field: &'a IntervalField,
    meanings: HashMap<String, Sought>,
    markers: Arc<[String]>,
    compiler: WordSetCompiler,
}

impl Binder<'_> {
    fn bind(&mut self, term: &plan::Term, ignores_case: bool) -> Result<Binding, Error> {
        let field = self.field;
        let terms =
            |words: &[String]| Binding::Terms(words.iter().map(|word| field.location.term(word)).collect());
        let (words, stem) = match term {
            plan::Term::Word(word) | plan::Term::Prefix(word) => match self.meanings.get(word) {
                None if matches!(term, plan::Term::Prefix(_)) => (term, None),
                None => return Ok(terms(std::slice::from_ref(word))),
                Some(Sought::Terms(words)) => return Ok(terms(words)),
                Some(Sought::Prefix { start, stem }) => (&plan::Term::Prefix(start.clone()), stem.clone()),
            },
            plan::Term::Region(name) => {
                return match field.regions.get(name).map(|region| &region.0) {
                    None if field.has_markup => Ok(Binding::Region(super::markup::marked_region(name).0)),
                    None => Err(Error::UnknownRegion(name.clone())),
                    Some(RegionKind::Values) if !field.is_stored() => Err(Error::NotStored(field.name())),
                    Some(kind) => Ok(Binding::Region(kind.clone())),
                };
            }
            // A regex speaks of the indexed terms, and the other patterns of words.
            _ if field.grams.is_some() && !matches!(term, plan::Term::Regex(_)) => {
                return Err(Error::PatternOnGrams(field.name()));
            }
            _ => (term, None),
        };
        let words = self.compiler.compile(words, ignores_case);
        let words = words.map_err(|PatternError { pattern, reason }| Error::Regex { pattern, reason })?;
        Ok(Binding::Expansion(Expansion::new(&field.location, words, stem, Arc::clone(&self.markers))))
    }
}

impl Program {
    pub(super) fn new(field: &IntervalField, query: &Query) -> Result<Self, Error> {
        let AnalyzedQuery { plan, meanings, ignores_case, markers } = analyze(field, query)?;
        if field.grams.is_some_and(|grams| grams.lack_positions_for(&plan.root)) {
            return Err(Error::NoWordPositions(field.name()));
        }
        let mut binder =
            Binder { field, meanings, markers: markers.into(), compiler: plan.word_set_compiler() };
        let bindings = plan.terms().iter().zip(ignores_case).map(|(term, folds)| binder.bind(term, folds));
        let bindings = bindings.collect::<Result<_, _>>()?;
        let needs_length = plan.needs_length();
        if needs_length {
            field.length.check(field)?;
        }
        let (field, query, expanded) = (field.clone(), query.clone(), ExpandedTerms::default());
        Ok(Self { field, query, plan, needs_length, bindings, expanded, examiner: OnceLock::new() })
    }

    /// Whether the indexed `word` is one of those that `term` stands for.
    pub(super) fn has_word(&self, term: TermId, word: &str) -> bool {
        match &self.bindings[term.index()] {
            Binding::Terms(terms) => terms.contains(&self.field.location.term(word)),
            Binding::Expansion(expansion) => expansion.contains(word.as_bytes()),
            Binding::Region(_) => false,
        }
    }

    pub(super) fn needs_text(&self) -> bool {
        (self.needs_length && self.field.length == Length::Stored)
            || self.bindings.iter().any(|binding| matches!(binding, Binding::Region(RegionKind::Values)))
    }

    pub(super) fn has_supplied_regions(&self) -> bool {
        self.bindings.iter().any(|binding| matches!(binding, Binding::Region(RegionKind::Supplied(_))))
    }

    pub(super) fn has_expansions(&self) -> bool {
        self.bindings.iter().any(|binding| matches!(binding, Binding::Expansion(_)))
    }

    /// Whether evaluation can still fail once a segment is open, though the postings are sound.
    pub(super) fn may_fail(&self) -> bool {
        self.needs_text() || self.field.memory_limit.is_some() || self.has_supplied_regions()
    }

    /// An examiner for the plan that has seen no document, for a search to clone.
    pub(super) fn examiner(&self) -> &Examiner {
        self.examiner.get_or_init(|| Examiner::new(&self.plan))
    }
}
