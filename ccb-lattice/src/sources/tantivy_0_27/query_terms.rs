//! The terms that a query tells Tantivy about, which its `SnippetGenerator` marks.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::OnceLock;

use tantivy::{ReloadPolicy, Searcher, Term};

use super::expansion::Expansion;
use super::program::{Binding, Program};
use crate::retrieval::eval::Limits;
use crate::retrieval::score::scored_terms;

/// The terms that patterns have expanded to, as a linked list of sets.
///
/// Tantivy borrows each term for as long as the query lives, through `&self`. A list of `OnceLock`s can grow under such
/// borrows, which a collection behind a lock cannot.
#[derive(Default)]
pub(super) struct ExpandedTerms(OnceLock<Box<(BTreeSet<Term>, Self)>>);

impl ExpandedTerms {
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
        let mut expansions = Vec::new();
        for term in scored_terms(&self.plan) {
            match &self.bindings[term.index()] {
                Binding::Terms(terms) => terms.iter().for_each(&mut visit),
                Binding::Expansion(expansion) => expansions.push(expansion),
                Binding::Region(_) => {}
            }
        }
        if !expansions.is_empty() {
            // Tantivy takes no error here. An index that cannot be read fails the search itself.
            let reader = self.field.index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into();
            let terms = reader.and_then(|reader| self.expand(&expansions, &reader.searcher()));
            self.expanded.add_and_visit(terms.unwrap_or_default(), visit);
        }
    }

    pub(super) fn expand(
        &self,
        expansions: &[&Expansion],
        searcher: &Searcher,
    ) -> tantivy::Result<BTreeSet<Term>> {
        let mut terms = BTreeSet::new();
        for segment in searcher.segment_readers() {
            let index = segment.inverted_index(self.field.id)?;
            for expansion in expansions {
                expansion.for_each_in_segment(
                    segment.segment_id(),
                    index.terms(),
                    &Limits::default(),
                    &mut |word, _| {
                        terms.insert(self.field.location.term(word));
                        ControlFlow::Continue(())
                    },
                )?;
            }
        }
        Ok(terms)
    }
}
