//! The terms that a query tells Tantivy about, which its `SnippetGenerator` marks.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use tantivy::{IndexReader, ReloadPolicy, Term};

use super::expansion::Expansion;
use super::program::{Binding, Program};
use crate::operator::Operator;
use crate::query::{Action, Operand};

/// The terms that patterns have expanded to. Tantivy borrows them from the query, so the list only grows.
#[derive(Default)]
pub(super) struct Expanded(OnceLock<Box<(BTreeSet<Term>, Self)>>);

impl Expanded {
    /// Adds those of `terms` that are new, and visits all.
    fn add_and_visit<'a>(&'a self, mut terms: BTreeSet<Term>, mut visit: impl FnMut(&'a Term)) {
        let mut list = self;
        while !terms.is_empty() || list.0.get().is_some() {
            let (kept, rest) =
                &**list.0.get_or_init(|| Box::new((std::mem::take(&mut terms), Self::default())));
            terms.retain(|term| !kept.contains(term));
            kept.iter().for_each(&mut visit);
            list = rest;
        }
    }
}

impl Program {
    pub(super) fn query_terms<'a>(&'a self, mut visit: impl FnMut(&'a Term)) {
        let mut is_sought = vec![false; self.bindings.len()];
        mark_sought(&self.plan.root, &mut is_sought);
        let mut expansions = Vec::new();
        for (binding, _) in self.bindings.iter().zip(is_sought).filter(|&(_, is_sought)| is_sought) {
            match binding {
                Binding::Terms(terms) => terms.iter().for_each(&mut visit),
                Binding::Expansion(expansion) => expansions.push(expansion),
                Binding::Region(_) => {}
            }
        }
        if !expansions.is_empty() {
            // Tantivy takes no error here. An index that cannot be read fails the search itself.
            self.expanded.add_and_visit(self.expand(&expansions).unwrap_or_default(), visit);
        }
    }

    fn expand(&self, expansions: &[&Expansion]) -> tantivy::Result<BTreeSet<Term>> {
        let reader: IndexReader =
            self.field.index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into()?;
        let mut terms = BTreeSet::new();
        for segment in reader.searcher().segment_readers() {
            let index = segment.inverted_index(self.field.id)?;
            for expansion in expansions {
                expansion
                    .for_each(index.terms(), |word, _| _ = terms.insert(self.field.location.term(word)))?;
            }
        }
        Ok(terms)
    }
}

/// Marks the terms that stand somewhere outside a negation.
fn mark_sought(operand: &Operand, is_sought: &mut [bool]) {
    use Operator::*;
    let step = match operand {
        Operand::Term(term) => return is_sought[term.index()] = true,
        Operand::Step { step, .. } => step,
    };
    let sought = match step.action {
        Action::Not | Action::Implies => &step.operands[1..],
        Action::Binary(
            NotContaining | NotContainedIn | NotStrictlyContaining | NotOverlapping | NotCloseTo(_),
        )
        | Action::Unless => &step.operands[..1],
        _ => &step.operands,
    };
    sought.iter().for_each(|operand| mark_sought(operand, is_sought));
}
