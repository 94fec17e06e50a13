//! Which documents match: Boolean logic over operands, each of which lies in one field.

use std::sync::Arc;

use tantivy::Score;
use tantivy::query::{AllQuery, BooleanQuery, EmptyQuery, Occur, Query, TermQuery};
use tantivy::schema::IndexRecordOption;

use super::excluded::Excluded;
use crate::retrieval::plan;
use crate::retrieval::search::ranking::is_union_of;
use crate::sources::tantivy_0_27::IntervalQuery;
use crate::sources::tantivy_0_27::program::Binding;
use crate::sources::tantivy_0_27::weight::Watch;

#[derive(Clone, Debug)]
pub(super) struct Operand {
    pub(super) query: OperandQuery,
    /// `None` if it adds nothing to a score, because it is negated or a filter.
    pub(super) boost: Option<Score>,
}

#[derive(Clone, Debug)]
pub(super) enum OperandQuery {
    Text(IntervalQuery),
    Tantivy(Arc<dyn Query>),
}

impl Operand {
    /// Its query, if it is text that scores.
    pub(super) fn scored_text(&self) -> Option<&IntervalQuery> {
        match &self.query {
            OperandQuery::Text(query) if self.boost.is_some() => Some(query),
            _ => None,
        }
    }

    /// What finds its documents. For a lone word that is Tantivy's term query, whose unions Tantivy merges fastest.
    pub(super) fn matching(&self, watch: &Arc<Watch>) -> Box<dyn Query> {
        match &self.query {
            OperandQuery::Tantivy(query) => query.box_clone(),
            OperandQuery::Text(query) => match (&query.program.plan.root, &query.program.bindings[..]) {
                (plan::Operand::Term(_), [Binding::Terms(terms)]) if terms.len() == 1 => {
                    Box::new(TermQuery::new(terms[0].clone(), IndexRecordOption::Basic))
                }
                _ => Box::new(query.clone().watched_by(Arc::clone(watch))),
            },
        }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Clause {
    /// The operand of this index.
    Operand(usize),
    /// Without parts, every document matches.
    All(Vec<Self>),
    /// At least this many of the parts match. The number is never 0.
    AtLeast(usize, Vec<Self>),
    Not(Box<Self>),
}

impl Clause {
    pub(super) const NOTHING: Self = Self::AtLeast(1, Vec::new());

    pub(super) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts =
            parts.into_iter().flat_map(|part| if let Self::All(inner) = part { inner } else { vec![part] });
        <[Self; 1]>::try_from(Vec::from_iter(parts)).map_or_else(Self::All, |[only]| only)
    }

    pub(super) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = parts
            .into_iter()
            .flat_map(|part| if let Self::AtLeast(1, inner) = part { inner } else { vec![part] });
        <[Self; 1]>::try_from(Vec::from_iter(parts))
            .map_or_else(|parts| Self::AtLeast(1, parts), |[only]| only)
    }

    pub(super) fn at_least(needed: usize, parts: Vec<Self>) -> Self {
        match needed {
            0 => Self::All(Vec::new()),
            1 => Self::any(parts),
            _ if needed > parts.len() => Self::NOTHING,
            _ if needed == parts.len() => Self::all(parts),
            _ => Self::AtLeast(needed, parts),
        }
    }

    /// This clause as a Tantivy query, to be run without scores.
    pub(super) fn matching(&self, operands: &[Operand], watch: &Arc<Watch>) -> Box<dyn Query> {
        let all = |parts: &[Self]| {
            let mut clauses = Vec::from_iter(parts.iter().map(|part| match part {
                Self::Not(excluded) => {
                    (Occur::MustNot, Box::new(Excluded(excluded.matching(operands, watch))) as _)
                }
                _ => (Occur::Must, part.matching(operands, watch)),
            }));
            if clauses.iter().all(|(occur, _)| *occur == Occur::MustNot) {
                clauses.push((Occur::Must, Box::new(AllQuery)));
            }
            Box::new(BooleanQuery::new(clauses))
        };
        match self {
            Self::Operand(index) => operands[*index].matching(watch),
            Self::All(parts) => all(parts),
            Self::Not(_) => all(std::slice::from_ref(self)),
            Self::AtLeast(_, parts) if parts.is_empty() => Box::new(EmptyQuery),
            Self::AtLeast(needed, parts) => {
                let parts = parts.iter().map(|part| part.matching(operands, watch));
                Box::new(BooleanQuery::union_with_minimum_required_clauses(parts.collect(), *needed))
            }
        }
    }

    /// How many operands it has, if it is a union of nothing but text that scores.
    fn text_union_size(&self, operands: &[Operand]) -> Option<usize> {
        match self {
            Self::Operand(index) => operands[*index].scored_text().map(|_| 1),
            Self::AtLeast(1, parts) => parts.iter().map(|part| part.text_union_size(operands)).sum(),
            _ => None,
        }
    }
}

/// Where the candidates for the best documents come from.
pub(super) enum Candidates {
    /// From the matches, because most documents with one of the words do not match.
    Matches,
    /// From the words that can lift a document over the threshold.
    Words {
        /// What is left to check in a document that has a score for its text.
        remainder: Clause,
        /// Whether every match has one of the words.
        are_required: bool,
    },
}

impl Candidates {
    pub(super) fn of(root: &Clause, operands: &[Operand]) -> Self {
        let is_word = |query: &IntervalQuery| {
            is_union_of(query.program.plan.cached_requirement(), query.program.examiner().scored_terms())
        };
        let texts = Vec::from_iter(operands.iter().filter_map(Operand::scored_text));
        if !texts.iter().copied().any(is_word) {
            return Self::Matches;
        }
        let required = if let Clause::All(parts) = root { parts } else { std::slice::from_ref(root) };
        let (mut remainder, mut are_required) = (Vec::new(), false);
        for part in required {
            match (part.text_union_size(operands), part) {
                (Some(size), _) if size == texts.len() => are_required = texts.iter().copied().all(is_word),
                (Some(_), _) | (_, Clause::AtLeast(2.., _)) => return Self::Matches,
                _ => remainder.push(part.clone()),
            }
        }
        Self::Words { remainder: Clause::All(remainder), are_required }
    }
}
