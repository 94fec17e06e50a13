//! One operand of a plan as a plan of its own.

use std::sync::OnceLock;

use hashbrown::HashMap;

use super::{Operand, Plan, TermId};

impl Plan {
    /// The plan of one of its operands, and what each term of that is called here.
    pub(crate) fn part(&self, operand: &Operand) -> (Self, Vec<TermId>) {
        let (mut root, mut outer, mut inner) = (operand.clone(), Vec::new(), HashMap::new());
        if let Operand::Step { offset, .. } = &mut root {
            *offset = 0;
        }
        renumber(&mut root, &mut |term| {
            *inner.entry(term).or_insert_with(|| {
                outer.push(term);
                TermId(outer.len() - 1)
            })
        });
        let terms = outer.iter().map(|term| self.terms[term.index()].clone()).collect();
        (
            Self {
                terms,
                root,
                with_captures: None,
                folds_case: self.folds_case,
                compiler: self.word_set_compiler(),
                word_sets: OnceLock::new(),
                requirement: OnceLock::new(),
            },
            outer,
        )
    }
}

fn renumber(operand: &mut Operand, number: &mut impl FnMut(TermId) -> TermId) {
    match operand {
        Operand::Term(term) => *term = number(*term),
        Operand::Step { step, .. } => step.operands.iter_mut().for_each(|operand| renumber(operand, number)),
    }
}
