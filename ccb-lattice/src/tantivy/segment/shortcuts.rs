//! What the shape of a plan allows a matcher to skip.

use crate::operator::Operator;
use crate::query::{Action, Operand};
use crate::tantivy_0_27::program::Program;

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
