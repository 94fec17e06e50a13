//! What a plan implies about the terms of a matching document.
//!
//! This is the approximation of a two-phase search: it is decided from document numbers alone, and positions are read
//! only for the documents that pass.

use super::{Action, Needs, Operand, TermId};

/// How many terms a plan's `atleast`s may name together when they are written out with `All` and `Any`.
const SPARE_TERMS: usize = 1 << 13;

/// A condition on which terms a document holds. Every matching document meets it; others may too.
///
/// Use it to skip documents before decoding any position. An `atleast(m, …)` asks for m of its operands, or for
/// fewer if it has dozens, since writing it out would then cost more than it saves.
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
        Self::within_budget(operand, &mut { SPARE_TERMS })
    }

    /// The requirement of `operand`. Writing out an `atleast` repeats terms, and those are taken from `spare`.
    fn within_budget(operand: &Operand, spare: &mut usize) -> Self {
        let step = match operand {
            Operand::Term(term) => return Self::Term(*term),
            Operand::Step { step, .. } => step,
        };
        let mut parts = step.operands.iter().map(|operand| Self::within_budget(operand, spare));
        match (step.needs, &step.action) {
            (Needs::Nothing, _) => Self::Always,
            (Needs::First, _) => parts.next().unwrap_or(Self::Never),
            (Needs::All, _) => Self::combine(parts, true),
            (Needs::Any, &Action::AtLeast(needed)) => {
                let parts: Vec<Self> = parts.collect();
                // If the exact condition is too large, halve the count: a weaker condition only lets more candidates
                // through. Each attempt may use half of what is left, so that other steps get some.
                let fewer = std::iter::successors(Some(needed), |needed| Some(needed / 2));
                let exact = fewer.take_while(|&needed| needed > 1).find_map(|needed| {
                    let mut share = *spare / 2;
                    let exact = Self::at_least(needed, &parts, &mut share);
                    *spare = *spare / 2 + share;
                    exact
                });
                exact.unwrap_or_else(|| Self::combine(parts.into_iter(), false))
            }
            (Needs::Any, _) => Self::combine(parts, false),
        }
    }

    /// "At least `needed` of `parts`" in `All` and `Any`: for some k, k of the first half and `needed - k` of the
    /// second. `None` if that names more terms than `spare` allows.
    fn at_least(needed: usize, parts: &[Self], spare: &mut usize) -> Option<Self> {
        if needed == 0 {
            return Some(Self::Always);
        }
        if needed == 1 || needed == parts.len() {
            *spare = spare.checked_sub(parts.iter().map(Self::size).sum())?;
            return Some(Self::combine(parts.iter().cloned(), needed > 1));
        }
        let (front, back) = parts.split_at(parts.len() / 2);
        let splits = (needed.saturating_sub(back.len())..=needed.min(front.len())).map(|share| {
            let both = [Self::at_least(share, front, spare)?, Self::at_least(needed - share, back, spare)?];
            Some(Self::combine(both.into_iter(), true))
        });
        Some(Self::combine(splits.collect::<Option<Vec<_>>>()?.into_iter(), false))
    }

    fn size(&self) -> usize {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().map(Self::size).sum(),
            _ => 1,
        }
    }

    /// The conjunction of the `given` conditions if `all`, and otherwise their disjunction, flattened and simplified.
    fn combine(given: impl Iterator<Item = Self>, all: bool) -> Self {
        let (identity, zero) = if all { (Self::Always, Self::Never) } else { (Self::Never, Self::Always) };
        let mut parts = Vec::new();
        for part in given {
            match part {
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
