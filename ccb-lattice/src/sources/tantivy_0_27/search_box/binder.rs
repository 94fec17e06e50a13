//! From an expression to a query: each operand is planned for each of its fields.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use tantivy::Score;
use tantivy::query::{AllQuery, Occur};

use super::clause::{Clause, Operand, OperandQuery};
use super::faults::{Faults, shifted, unsearchable};
use super::fields::{Fields, TextField};
use super::query::{BoostedPlan, SearchBoxQuery};
use super::syntax::Expression;
use crate::retrieval::plan::word_set::WordSetCompiler;
use crate::retrieval::plan::{self, PatternError};
use crate::retrieval::query::syntax::{Node, parse_lenient};
use crate::retrieval::query::{Action, ParseError, Query};
use crate::sources::tantivy_0_27::program::Binding;
use crate::sources::tantivy_0_27::{Error, IntervalQuery};

/// Boosts multiply as groups nest. Their product stops here, so that every score is finite.
const MAX_TOTAL_BOOST: Score = 1e18;

/// Repairs plan an operand several times, and may make many operands of one. This bounds all that planning.
const MOST_PLANS: usize = 8192;

/// A pattern is refused only once it has been compiled up to a limit, so that counts as this many plans.
const PLANS_PER_REFUSED_PATTERN: usize = 256;

/// More words than this in one faulty part are planned together, as any of them.
const MOST_SEPARATE_WORDS: usize = 16;

/// `None` is a clause that drops out, such as a stop word.
type Bound = Result<Option<Clause>, ParseError>;

pub(super) struct Binder<'a> {
    fields: &'a Fields,
    source: &'a str,
    default_occur: Occur,
    faults: Faults,
    operands: Vec<Operand>,
    /// It sees the patterns of all operands, since the limits on them are for the whole query.
    patterns: WordSetCompiler,
    plans_made: usize,
}

impl<'a> Binder<'a> {
    pub(super) fn new(fields: &'a Fields, source: &'a str, default_occur: Occur, faults: Faults) -> Self {
        Self {
            fields,
            source,
            default_occur,
            faults,
            operands: Vec::new(),
            patterns: Default::default(),
            plans_made: 0,
        }
    }

    /// Any of the words of `source`, which `fault` kept from being read as a query.
    pub(super) fn plain(fields: &'a Fields, source: &'a str, fault: ParseError) -> SearchBoxQuery {
        let mut binder = Self::new(fields, source, Occur::Should, Faults::Refused);
        let root = binder.any_word(source, fields.defaults(), Some(1.0)).unwrap_or(Clause::NOTHING);
        // Each field has one operand, so there is nothing to join that could fail.
        let (plans, per_field) = binder.plans().unwrap_or_default();
        SearchBoxQuery::new(root, binder.operands, plans, per_field, vec![fault.moved_to(0..source.len())])
    }

    pub(super) fn finish(mut self, expression: &Expression) -> Result<SearchBoxQuery, ParseError> {
        let root = self.bind(expression, Some(1.0))?.unwrap_or(Clause::NOTHING);
        if self.plans_made > MOST_PLANS {
            return Err(unsearchable("the query takes too much to repair", 0..self.source.len()));
        }
        let (plans, per_field) = self.plans().map_err(|error| unsearchable(error, 0..self.source.len()))?;
        Ok(SearchBoxQuery::new(root, self.operands, plans, per_field, self.faults.into_sorted()))
    }

    /// `boost` is `None` under a negation.
    fn bind(&mut self, expression: &Expression, boost: Option<Score>) -> Bound {
        let defaults = self.fields.defaults();
        Ok(match expression {
            Expression::Text(scope, span) => {
                let fields = scope.as_ref().map_or(defaults, |named| named.text.as_slice());
                self.text(span.clone(), fields, boost)?
            }
            Expression::Words(span) => self.words(span.clone(), boost),
            Expression::Value(field, span) => {
                match self.fields.tantivy_query(field, &self.source[span.clone()]) {
                    Ok(query) => {
                        let boost = times(boost, field.text.as_ref().map_or(1.0, |text| text.boost));
                        Some(self.add(OperandQuery::Tantivy(query), boost))
                    }
                    Err(error) => {
                        self.faults
                            .add(unsearchable(format!("in `{}`: {error}", field.name), span.clone()))?;
                        self.words(span.clone(), boost)
                    }
                }
            }
            Expression::Everything => Some(self.add(OperandQuery::Tantivy(Arc::new(AllQuery)), boost)),
            Expression::Not(excluded) => self.bind(excluded, None)?.map(|it| Clause::Not(Box::new(it))),
            Expression::Boosted(inner, factor) => self.bind(inner, times(boost, *factor))?,
            Expression::List(clauses) => self.list(clauses, boost)?,
            Expression::AtLeast(needed, operands) => {
                let parts = operands.iter().filter_map(|operand| self.bind(operand, boost).transpose());
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                // As under `AND`, a stop word is not asked of a document.
                let needed = if *needed <= operands.len() { parts.len().min(*needed) } else { *needed };
                (!parts.is_empty()).then(|| Clause::at_least(needed, parts))
            }
        })
    }

    fn list(&mut self, clauses: &[(Occur, Expression)], boost: Option<Score>) -> Bound {
        let (mut required, mut optional, mut excluded) = (Vec::new(), Vec::new(), Vec::new());
        let mut asks_for_something = false;
        for (occur, expression) in clauses {
            match (occur, expression) {
                (Occur::MustNot, _) => excluded.extend(self.bind(expression, None)?),
                (Occur::Must, Expression::Not(negated)) => excluded.extend(self.bind(negated, None)?),
                _ => {
                    asks_for_something = true;
                    let parts = if *occur == Occur::Must { &mut required } else { &mut optional };
                    parts.extend(self.bind(expression, boost)?);
                }
            }
        }
        if required.is_empty() && optional.is_empty() && excluded.is_empty() {
            return Ok(None);
        }
        // Beside a required clause the optional ones only score. Exclusions alone start from every document.
        if required.is_empty() && asks_for_something {
            required.push(Clause::any(optional));
        }
        let excluded = excluded.into_iter().map(|clause| Clause::Not(Box::new(clause)));
        Ok(Some(Clause::all(required.into_iter().chain(excluded))))
    }

    fn text(&mut self, span: Range<usize>, fields: &[TextField], boost: Option<Score>) -> Bound {
        let text = &self.source[span.clone()];
        match Query::parse(text) {
            Ok(query) => {
                let (planned, refusal) = self.plan(&query, fields);
                refusal
                    .into_iter()
                    .try_for_each(|error| self.faults.add(unsearchable(error, span.clone())))?;
                if !planned.is_empty() {
                    return Ok(self.in_any_field(planned, boost));
                }
            }
            Err(fault) if matches!(self.faults, Faults::Refused) => return Err(shifted(fault, span.start)),
            Err(_) => {}
        }
        let repaired = parse_lenient(text, &mut |leaf| match self.plan(leaf, fields) {
            (planned, Some(error)) if planned.is_empty() => Err(error.to_string()),
            _ => Ok(()),
        });
        repaired.ignored.into_iter().try_for_each(|fault| self.faults.add(shifted(fault, span.start)))?;
        // What a repair leaves side by side is read as if it had been typed so.
        let mut parts = Vec::new();
        for part in repaired.query.0.alternatives(|action| *action == Action::Meet) {
            parts.extend(match self.plan(&Query(Node::clone(part)), fields) {
                (planned, _) if !planned.is_empty() => self.in_any_field(planned, boost),
                _ => self.any_word(text, fields, boost),
            });
        }
        Ok(self.side_by_side(parts))
    }

    /// The words of a part that could not be read, as if they had been typed with spaces between them.
    fn words(&mut self, span: Range<usize>, boost: Option<Score>) -> Option<Clause> {
        let (text, fields) = (&self.source[span], self.fields.defaults());
        let words = text.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation());
        let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        if words.len() > MOST_SEPARATE_WORDS {
            return self.any_word(text, fields, boost);
        }
        let parts = words.into_iter().filter_map(|word| self.any_word(word, fields, boost)).collect();
        self.side_by_side(parts)
    }

    fn side_by_side(&self, parts: Vec<Clause>) -> Option<Clause> {
        let needed = if self.default_occur == Occur::Must { parts.len() } else { 1 };
        (!parts.is_empty()).then(|| Clause::at_least(needed, parts))
    }

    fn any_word(&mut self, text: &str, fields: &[TextField], boost: Option<Score>) -> Option<Clause> {
        let (planned, _) = self.plan(&Query::plain(text), fields);
        self.in_any_field(planned, boost)
    }

    /// `query` for each of the `fields` that can search for it, and why the first of the others cannot.
    fn plan(&mut self, query: &Query, fields: &[TextField]) -> (Vec<BoostedPlan>, Option<Error>) {
        let (mut planned, mut refusal) = (Vec::new(), None);
        self.plans_made += 1;
        for TextField { field, boost } in fields {
            if self.plans_made > MOST_PLANS {
                break;
            }
            let outcome = field.query(query).and_then(|query| {
                if planned.is_empty() { self.count_patterns(&query).map(|()| query) } else { Ok(query) }
            });
            match outcome {
                Ok(query) => planned.push(BoostedPlan { query, boost: *boost }),
                Err(error) => {
                    if matches!(error, Error::Regex { .. }) {
                        self.plans_made += PLANS_PER_REFUSED_PATTERN;
                    }
                    refusal
                        .get_or_insert_with(|| Error::InField { field: field.name(), error: error.into() });
                }
            }
        }
        (planned, refusal)
    }

    fn count_patterns(&mut self, query: &IntervalQuery) -> Result<(), Error> {
        let terms = query.program.plan.terms().iter().zip(&query.program.bindings);
        terms
            .filter(|(_, binding)| matches!(binding, Binding::Expansion(_)))
            .try_for_each(|(term, _)| self.patterns.compile(term, false).map(drop))
            .map_err(|PatternError { pattern, reason }| Error::Regex { pattern, reason })
    }

    fn in_any_field(&mut self, mut planned: Vec<BoostedPlan>, boost: Option<Score>) -> Option<Clause> {
        // The field's analyzer has removed every word of these.
        planned.retain(|it| {
            it.query.program.plan.root != plan::Operand::bottom() || !it.query.program.bindings.is_empty()
        });
        let add = |it: BoostedPlan| self.add(OperandQuery::Text(it.query), times(boost, it.boost));
        let parts = Vec::from_iter(planned.into_iter().map(add));
        (!parts.is_empty()).then(|| Clause::any(parts))
    }

    fn add(&mut self, query: OperandQuery, boost: Option<Score>) -> Clause {
        self.operands.push(Operand { query, boost });
        Clause::Operand(self.operands.len() - 1)
    }

    /// Joins the operands that score, so that the model sees how close they stand: those of one field and one boost
    /// for the score, and all of a field for its snippets.
    fn plans(&self) -> Result<(Vec<BoostedPlan>, BTreeMap<String, IntervalQuery>), Error> {
        let mut by_field: BTreeMap<String, Vec<(Score, &IntervalQuery)>> = BTreeMap::new();
        for operand in &self.operands {
            if let (Some(query), Some(boost)) = (operand.scored_text(), operand.boost) {
                by_field.entry(query.program.field.name()).or_default().push((boost, query));
            }
        }
        let (mut plans, mut per_field) = (Vec::new(), BTreeMap::new());
        for (name, mut operands) in by_field {
            let whole = joined(&operands)?;
            operands.sort_by(|one, other| other.0.total_cmp(&one.0));
            for alike in operands.chunk_by(|one, other| one.0 == other.0) {
                let query = if alike.len() == operands.len() { whole.clone() } else { joined(alike)? };
                plans.push(BoostedPlan { query, boost: alike[0].0 });
            }
            per_field.insert(name, whole);
        }
        Ok((plans, per_field))
    }
}

fn times(boost: Option<Score>, factor: Score) -> Option<Score> {
    boost.map(|boost| (boost * factor).min(MAX_TOTAL_BOOST))
}

/// The union of some operands of one field.
fn joined(operands: &[(Score, &IntervalQuery)]) -> Result<IntervalQuery, Error> {
    let first = operands[0].1;
    if operands.len() == 1 {
        return Ok(first.clone());
    }
    let union = Query::join(operands.iter().map(|(_, operand)| operand.program.query.clone()));
    first.program.field.query(&union.map_err(|error| unsearchable(error, 0..0))?)
}
