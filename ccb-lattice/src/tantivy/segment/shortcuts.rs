//! What the shape of a plan allows a matcher to skip.

use super::source::Source;
use crate::dense::{Dense, Workspace};
use crate::operator::{Gap, Gapped, Operator};
use crate::query::{Action, Operand};
use crate::tantivy_0_27::program::{Binding, Program};

/// Whether a match depends only on which terms a document has, as with `a AND (b OR NOT c)`.
pub(super) fn is_boolean(program: &Program) -> bool {
    all_actions(&program.plan.root, |action| {
        use Operator::{Join, Meet};
        matches!(
            action,
            Action::Join | Action::Meet | Action::Binary(Join | Meet) | Action::AtLeast(_) | Action::Not
        )
    })
}

/// Whether a witness depends only on what lies inside it, so that one found in a part of a document is real.
pub(super) fn is_local(program: &Program) -> bool {
    all_actions(&program.plan.root, |action| match action {
        Action::Binary(operator) => {
            use Operator::*;
            matches!(
                operator,
                Join | Meet
                    | Ordered
                    | Block
                    | Near(_)
                    | Intersection
                    | SymmetricDifference
                    | Containing
                    | NotContaining
                    | StrictlyContaining
                    | NotStrictlyContaining
            )
        }
        Action::Join | Action::Meet | Action::Intersection | Action::Chain(_) => true,
        Action::Disjoint | Action::AtLeast(_) | Action::MaxWidth(_) => true,
        _ => false,
    })
}

fn all_actions(operand: &Operand, test: fn(&Action) -> bool) -> bool {
    let Operand::Step { step, .. } = operand else { return true };
    test(&step.action) && step.operands.iter().all(|operand| all_actions(operand, test))
}

/// The two rarest words of a longer phrase. Unless they stand as they should, the others need no decoding.
pub(super) struct Gate {
    /// The terms, in the order of the phrase.
    pub(super) terms: [usize; 2],
    gap: Gap,
    workspace: Workspace<u32>,
    pairs: Dense<u32>,
}

impl Gate {
    pub(super) fn new(program: &Program, sources: &[Source]) -> Option<Self> {
        let Operand::Step { step, .. } = &program.plan.root else { return None };
        let Action::Chain(gaps) = &step.action else { return None };
        let word = |operand: &Operand| match operand {
            Operand::Term(term) if !matches!(program.bindings[term.index()], Binding::Region(_)) => {
                Some(term.index())
            }
            _ => None,
        };
        let terms: Vec<usize> = step.operands.iter().map(word).collect::<Option<_>>()?;
        if terms.len() < 3 || gaps[1..].iter().any(|gap| gap.max() == u64::MAX) {
            return None;
        }
        let mut links: Vec<usize> = (0..terms.len()).collect();
        links.sort_by_key(|&link| sources[terms[link]].documents());
        let (first, second) = (links[0].min(links[1]), links[0].max(links[1]));
        let words_between = Gap::exactly((second - first - 1) as u64);
        let gap = gaps[first + 1..=second].iter().copied().fold(words_between, Gap::plus);
        Some(Self {
            terms: [terms[first], terms[second]],
            gap,
            workspace: Workspace::new(),
            pairs: Dense::bottom(),
        })
    }

    /// Whether the document at hand may match, given that the two terms are loaded.
    pub(super) fn is_open(&mut self, sources: &[Source]) -> bool {
        let [first, second] = self.terms.map(|term| sources[term].value.view());
        self.workspace.block_with_gaps(first, &[Gapped { gap: self.gap, operand: second }], &mut self.pairs);
        !self.pairs.is_bottom()
    }
}
