//! The tree that the evaluator walks.

use super::{Action, Needs, TermId};
use crate::algebra::dense::Counts;
use crate::algebra::operator::{Gap, Operator};
use crate::algebra::runs::Runs;
use crate::algebra::runs::wide_run::WideRun;

/// A node of the plan: a term, or an operator with operands of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Term(TermId),
    /// Steps are numbered in preorder, and this one's number is `offset` past that of the step around it.
    Step {
        offset: usize,
        step: Box<Step>,
    },
}

/// An operator and its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) action: Action,
    pub(crate) operands: Vec<Operand>,
    pub(crate) needs: Needs,
    /// The number of steps in this subtree, this one included.
    pub(crate) steps: usize,
    /// An upper bound on the buffers that evaluating it needs, the one for the result included.
    pub(crate) buffers: usize,
}

/// The buffers that a step borrows, to narrow its operands and to cut its result.
const SPARE_BUFFERS: usize = 4;

impl Operand {
    /// Builds a step, or a cheaper one that has the same value.
    pub(crate) fn step(action: Action, mut operands: Vec<Self>) -> Self {
        let is_negation = |operand: &Self| operand.action() == Some(&Action::Not);
        let is_any = |operand: &Self| operand.action() == Some(&Action::Any);
        let action = match (action, operands.len()) {
            (Action::Any, 0) => Action::Join,
            // `a AND NOT b AND NOT c` is `a` unless `b OR c`. A `NOT` on its own would have to visit every document.
            (Action::Meet, 2..) if operands.iter().any(is_negation) && !operands.iter().all(is_negation) => {
                let negated = operands.extract_if(.., |operand| is_negation(operand));
                let excluded = Self::step(Action::Join, negated.flat_map(Self::into_operands).collect());
                return Self::step(Action::Unless, vec![Self::step(Action::Meet, operands), excluded]);
            }
            // Windows that may not overlap fit exactly where one window of their total width does.
            (Action::Disjoint, _) if let Some(width) = operands.iter().map(Self::window_width).sum() => {
                return Self::step(Action::Constant(Runs::windows(saturate(width))), Vec::new());
            }
            // An operator must not pass the alternatives of its only operand on to the one around it.
            (Action::Join | Action::Meet | Action::Chain(_), 1) if is_any(&operands[0]) => {
                return Self::step(Action::Join, operands.remove(0).into_operands());
            }
            (Action::Join | Action::Meet | Action::Chain(_), 1)
                if matches!(operands[0].action(), Some(Action::Repeat(_) | Action::Capture(_))) =>
            {
                operands.push(Self::bottom());
                Action::Binary(Operator::Join)
            }
            // The shortest rows cover all that the longer ones do.
            (Action::Merged, _) if let Some(&Action::Repeat(Counts { min, max })) = operands[0].action() => {
                let shortest = Action::Repeat(Counts { min, max: max.min(min.max(1)) });
                operands = vec![Self::step(shortest, operands.remove(0).into_operands())];
                Action::Merged
            }
            (Action::Join | Action::Any | Action::Meet | Action::Intersection | Action::Chain(_), 1) => {
                return operands.remove(0);
            }
            // The binary form skips the bookkeeping of the n-ary one.
            (Action::Join, 2) => Action::Binary(Operator::Join),
            (Action::Meet, 2) => Action::Binary(Operator::Meet),
            (Action::Intersection, 2) => Action::Binary(Operator::Intersection),
            (Action::Chain(gaps), 2) if gaps[1] == Gap::NONE => Action::Binary(Operator::Block),
            (Action::Chain(gaps), 2) if gaps[1] == Gap::ANY => Action::Binary(Operator::Ordered),
            (Action::Near(gap), 2) => Action::Binary(Operator::Near(gap)),
            (action, _) => action,
        };
        // The values of all operands are held until the step runs. Operands are evaluated one after another, so their
        // working buffers are shared and only the greatest need counts.
        let (mut steps, mut held, mut deepest) = (1, 0, 0);
        for operand in &mut operands {
            held += operand.held_buffers();
            if let Self::Step { offset, step } = operand {
                *offset = steps;
                steps += step.steps;
                deepest = deepest.max(step.buffers);
            }
        }
        let (needs, buffers) = (action.needs(operands.len()), 1 + held + SPARE_BUFFERS + deepest);
        Self::Step { offset: 0, step: Box::new(Step { action, operands, needs, steps, buffers }) }
    }

    pub(crate) fn bottom() -> Self {
        Self::step(Action::Join, Vec::new())
    }

    pub(super) fn any_word() -> Self {
        Self::step(Action::Constant(Runs::windows(1)), Vec::new())
    }

    pub(crate) fn action(&self) -> Option<&Action> {
        if let Self::Step { step, .. } = self { Some(&step.action) } else { None }
    }

    /// How many steps there are in all.
    pub(crate) fn steps(&self) -> usize {
        if let Self::Step { step, .. } = self { step.steps } else { 0 }
    }

    /// An upper bound on the buffers that evaluating it needs.
    pub(crate) fn buffers(&self) -> usize {
        if let Self::Step { step, .. } = self { step.buffers } else { SPARE_BUFFERS }
    }

    /// An upper bound on the buffers that its value takes, when each alternative has its own.
    fn held_buffers(&self) -> usize {
        match self {
            Self::Step { step, .. } if step.action.passes_alternatives_on() => {
                1 + step.operands.iter().map(Self::held_buffers).sum::<usize>()
            }
            _ => 1,
        }
    }

    /// The alternatives of an `any`, each wrapped in the captures that were around the `any`. Anything else is its own
    /// only alternative.
    pub(super) fn into_alternatives(self) -> Vec<Self> {
        match self.action().filter(|action| action.passes_alternatives_on()).cloned() {
            Some(action) => {
                let inner = self.into_operands().into_iter().flat_map(Self::into_alternatives);
                inner.map(|alternative| Self::step(action.clone(), vec![alternative])).collect()
            }
            None => vec![self],
        }
    }

    /// Replaces each term in this subtree with the one that `number` gives for it.
    pub(super) fn renumber_terms(&mut self, number: &mut impl FnMut(TermId) -> TermId) {
        match self {
            Self::Term(term) => *term = number(*term),
            Self::Step { step, .. } => {
                step.operands.iter_mut().for_each(|operand| operand.renumber_terms(number))
            }
        }
    }

    fn into_operands(self) -> Vec<Self> {
        if let Self::Step { step, .. } = self { step.operands } else { Vec::new() }
    }

    /// The width, if this is all the intervals of one width.
    pub(crate) fn window_width(&self) -> Option<i128> {
        let Action::Constant(constant) = self.action()? else { return None };
        // A run over all positions leaves no room in the antichain for another, so only the first need be tested.
        let first = constant.runs.first()?;
        (first == WideRun::everywhere(first.extent)).then_some(first.extent + 1)
    }

    fn has_action(&self, test: fn(&Action) -> bool) -> bool {
        let Self::Step { step, .. } = self else { return false };
        test(&step.action) || step.operands.iter().any(|operand| operand.has_action(test))
    }

    pub(crate) fn needs_length(&self) -> bool {
        self.has_action(|action| {
            matches!(action, Action::Implies | Action::Extend { .. } | Action::Constant(_))
        })
    }

    /// Whether a match depends on more than which terms a document has, unlike one of `a AND (b OR NOT c)`.
    pub(crate) fn needs_positions(&self) -> bool {
        use Action::{Any, AtLeast, Binary, Join, Meet, Not, Unless};
        self.has_action(|action| {
            !matches!(
                action,
                Join | Any | Meet | Binary(Operator::Join | Operator::Meet) | AtLeast(_) | Not | Unless
            )
        })
    }
}

/// No document is this long, so greater widths all act alike.
fn saturate(width: i128) -> u64 {
    u64::try_from(width).unwrap_or(u64::MAX)
}
