//! The tree that the evaluator walks.

use super::TermId;
use crate::Runs;
use crate::operator::{Gap, Operator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Term(TermId),
    /// `slot` counts the operands before this one that are steps too, and so need a buffer.
    Step {
        slot: usize,
        step: Box<Step>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) action: Action,
    pub(crate) operands: Vec<Operand>,
    /// The buffers that evaluation needs, the one for the result included.
    pub(crate) slots: usize,
    pub(crate) needs: Needs,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    Binary(Operator),
    Join,
    Meet,
    Intersection,
    /// Ordered or block, with the gap before each operand.
    Chain(Vec<Gap>),
    Disjoint,
    AtLeast(usize),
    Implies,
    Not,
    MaxWidth(u64),
    Extend {
        left: u64,
        right: u64,
    },
    /// A literal or windows, of which only the intervals in the document count.
    Constant(Runs<i64>),
}

/// Which operands must be present for a result to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Needs {
    All,
    First,
    Any,
    Nothing,
}

impl Action {
    fn needs(&self, operands: usize) -> Needs {
        use Operator::*;
        match self {
            Self::Binary(
                NotContaining | NotContainedIn | NotStrictlyContaining | NotOverlapping | NotCloseTo(_),
            ) => Needs::First,
            Self::Implies | Self::Not | Self::AtLeast(0) => Needs::Nothing,
            Self::Binary(Join | SymmetricDifference) | Self::Join => Needs::Any,
            Self::AtLeast(needed) if *needed < operands => Needs::Any,
            _ => Needs::All,
        }
    }
}

impl Operand {
    pub(super) fn step(action: Action, mut operands: Vec<Self>) -> Self {
        // The binary form skips the bookkeeping of the n-ary one, which shows on short documents.
        let action = match (action, operands.len()) {
            (Action::Join | Action::Meet | Action::Intersection | Action::Chain(_), 1) => {
                return operands.remove(0);
            }
            (Action::Join, 2) => Action::Binary(Operator::Join),
            (Action::Meet, 2) => Action::Binary(Operator::Meet),
            (Action::Intersection, 2) => Action::Binary(Operator::Intersection),
            (Action::Chain(gaps), 2) if gaps[1] == Gap::NONE => Action::Binary(Operator::Block),
            (Action::Chain(gaps), 2) if gaps[1] == Gap::ANY => Action::Binary(Operator::Ordered),
            (action, _) => action,
        };
        let (mut slots, mut computed) = (1, 0);
        for operand in &mut operands {
            if let Self::Step { slot, step } = operand {
                *slot = computed;
                slots = slots.max(1 + computed + step.slots);
                computed += 1;
            }
        }
        let needs = action.needs(operands.len());
        Self::Step { slot: 0, step: Box::new(Step { action, operands, slots, needs }) }
    }

    pub(super) fn bottom() -> Self {
        Self::step(Action::Join, Vec::new())
    }

    pub(super) fn any_word() -> Self {
        Self::step(Action::Constant(Runs::windows(1)), Vec::new())
    }

    pub(super) fn needs_length(&self) -> bool {
        let Self::Step { step, .. } = self else { return false };
        matches!(step.action, Action::Implies | Action::Extend { .. } | Action::Constant(_))
            || step.operands.iter().any(Self::needs_length)
    }
}
