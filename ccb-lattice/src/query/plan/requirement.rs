//! What a plan implies about the terms of a matching document.

use super::{Action, Needs, Operand, TermId};

/// A condition on which terms a document holds. Every matching document meets it; others may too.
///
/// Use it to skip documents before decoding any position.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Requirement {
    /// Any document may match, even one with none of the terms.
    Always,
    /// No document matches.
    Never,
    /// The document holds this term.
    Term(TermId),
    /// Each of two or more conditions holds. None of them is `Always` or `Never`.
    All(Vec<Requirement>),
    /// One at least of two or more conditions holds. None of them is `Always` or `Never`.
    Any(Vec<Requirement>),
}

impl Requirement {
    /// Whether a document that holds just the terms that are `present` may match.
    pub fn is_met(&self, present: &impl Fn(TermId) -> bool) -> bool {
        match self {
            Self::Always => true,
            Self::Never => false,
            Self::Term(term) => present(*term),
            Self::All(parts) => parts.iter().all(|part| part.is_met(present)),
            Self::Any(parts) => parts.iter().any(|part| part.is_met(present)),
        }
    }

    pub(super) fn of(operand: &Operand) -> Self {
        let step = match operand {
            Operand::Term(term) => return Self::Term(*term),
            Operand::Step { step, .. } => step,
        };
        match step.needs {
            Needs::Nothing => Self::Always,
            Needs::First => Self::of(&step.operands[0]),
            Needs::All => Self::combine(&step.operands, true),
            Needs::Any => Self::combine(&step.operands, false),
        }
    }

    fn combine(operands: &[Operand], all: bool) -> Self {
        let (identity, zero) = if all { (Self::Always, Self::Never) } else { (Self::Never, Self::Always) };
        let mut parts = Vec::new();
        for operand in operands {
            match Self::of(operand) {
                part if part == zero => return zero,
                part if part == identity => {}
                Self::All(inner) if all => parts.extend(inner),
                Self::Any(inner) if !all => parts.extend(inner),
                part => parts.push(part),
            }
        }
        super::compile::drop_repeats(&mut parts);
        match parts.len() {
            0 => identity,
            1 => parts.remove(0),
            _ if all => Self::All(parts),
            _ => Self::Any(parts),
        }
    }

    /// The documents that meet this, when each term stands for the numbers of its documents.
    pub(super) fn documents(&self) -> Operand {
        match self {
            Self::Always => Operand::any_word(),
            Self::Never => Operand::bottom(),
            Self::Term(term) => Operand::Term(*term),
            Self::All(parts) => {
                Operand::step(Action::Intersection, parts.iter().map(Self::documents).collect())
            }
            Self::Any(parts) => Operand::step(Action::Join, parts.iter().map(Self::documents).collect()),
        }
    }
}
