//! A plan whose terms are bound to what the index has. All segments and threads share it.

use tantivy::Term;

use super::analyzer::{FieldAnalyzer, Sought};
use super::expansion::{Expansion, WordSet};
use super::region::RegionKind;
use super::{Error, IntervalField, Length};
use crate::query::{self, Plan, Query, Requirement};

/// Compiling takes time and memory in proportion.
const MAX_REGEX_BYTES: usize = 16 << 10;

pub(crate) struct Program {
    pub(super) field: IntervalField,
    pub(super) query: Query,
    pub(super) plan: Plan,
    pub(super) requirement: Requirement,
    pub(super) needs_length: bool,
    /// One for each term of the plan.
    pub(super) bindings: Vec<Binding>,
}

pub(super) enum Binding {
    /// The positions that all of these share.
    Terms(Vec<Term>),
    Expansion(Expansion),
    Region(RegionKind),
}

impl Program {
    pub(super) fn new(field: &IntervalField, query: &Query) -> Result<Self, Error> {
        let analyzer = FieldAnalyzer::new(field.analyzer.clone());
        let plan = Plan::with_analyzer(query, &analyzer)?;
        let (ignore_case, mut regex_bytes) = (analyzer.folds_case(), 0);
        let table = analyzer.into_table();
        let bind = |term: &query::Term| match term {
            query::Term::Word(number) | query::Term::Prefix(number) => Ok(match table[number].clone() {
                Sought::Terms(terms) => {
                    Binding::Terms(terms.iter().map(|term| field.location.term(term)).collect())
                }
                Sought::Prefix { start, stem } => {
                    Binding::Expansion(Expansion::new(&field.location, WordSet::Prefix { start, stem }))
                }
            }),
            query::Term::Regex(pattern) => {
                regex_bytes += pattern.len();
                if regex_bytes > MAX_REGEX_BYTES {
                    let reason = format!("the regexes of a query may have {MAX_REGEX_BYTES} bytes together");
                    return Err(Error::Regex { pattern: pattern.chars().take(40).collect(), reason });
                }
                Ok(Binding::Expansion(Expansion::new(&field.location, WordSet::regex(pattern, ignore_case)?)))
            }
            query::Term::Region(name) => match field.regions.get(name).map(|region| &region.0) {
                None => Err(Error::UnknownRegion(name.clone())),
                Some(RegionKind::Values) if !field.is_stored() => Err(Error::NotStored(field.name())),
                Some(kind) => Ok(Binding::Region(kind.clone())),
            },
            _ => Err(Error::Regex { pattern: format!("{term:?}"), reason: "it is no regex".to_owned() }),
        };
        let bindings = plan.terms().iter().map(bind).collect::<Result<_, _>>()?;
        let (requirement, needs_length) = (plan.requirement(), plan.needs_length());
        if needs_length {
            field.length.check(field)?;
        }
        Ok(Self { field: field.clone(), query: query.clone(), plan, requirement, needs_length, bindings })
    }

    pub(super) fn needs_text(&self) -> bool {
        (self.needs_length && self.field.length == Length::Stored)
            || self.bindings.iter().any(|binding| matches!(binding, Binding::Region(RegionKind::Values)))
    }

    /// Whether evaluation can still fail once a segment is open.
    pub(super) fn may_fail(&self) -> bool {
        self.needs_text()
            || self.field.memory_limit.is_some()
            || self.bindings.iter().any(|binding| matches!(binding, Binding::Region(RegionKind::Supplied(_))))
    }
}
