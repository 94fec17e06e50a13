//! Bounds on the value of each step, from the sizes of the terms alone.

use super::TermLayers;
use crate::algebra::operator::{Gap, Operator};
use crate::retrieval::eval::batch::Layer;
use crate::retrieval::plan::{Action, Needs, Operand, Step};

/// What is known of a step's value before it is computed. It orders the operands and sizes the batch, as `cost()`
/// orders a conjunction in Lucene. Results rely on `width`, `may_be_top` and a `size` of 0, so those must be sound.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::retrieval::eval) struct Estimate {
    /// Roughly how many intervals there are. It is 0 only if there is certainly none.
    pub(super) size: u64,
    /// An upper bound on the width of the intervals.
    pub(super) width: u64,
    pub(super) may_be_top: bool,
    /// Roughly how many intervals this step and those below it write.
    work: u64,
}

impl Estimate {
    #[inline]
    fn of_term(layers: &[Layer<'_>]) -> Self {
        let mut all = Self { width: 1, ..Self::default() };
        for layer in layers {
            all.size += layer.size() as u64;
            all.may_be_top |= layer.has_top();
            if layer.intervals.size() > 0 && !layer.intervals.is_points() {
                all.width = u64::MAX;
            }
        }
        // One layer is read in place, and several are joined into a buffer.
        Self { work: if layers.len() > 1 { all.size } else { 0 }, ..all }
    }

    /// The estimate of `operand`. The first of `estimates` must be that of its parent step.
    #[inline]
    pub(super) fn of(operand: &Operand, terms: &TermLayers<'_>, estimates: &[Self]) -> Self {
        match operand {
            Operand::Term(term) => Self::of_term(terms.layers(*term)),
            Operand::Step { offset, .. } => estimates[*offset],
        }
    }

    /// Writes the estimates of all steps, in preorder, and returns their total work. The documents have about `words`
    /// words together.
    pub(in crate::retrieval::eval) fn fill_root(
        root: &Operand,
        terms: &TermLayers<'_>,
        words: u64,
        estimates: &mut [Self],
    ) -> u64 {
        match root {
            Operand::Term(term) => Self::of_term(terms.layers(*term)).size,
            Operand::Step { step, .. } => {
                Self::fill(step, terms, words, estimates);
                estimates[0].work
            }
        }
    }

    fn fill(step: &Step, terms: &TermLayers<'_>, words: u64, estimates: &mut [Self]) {
        let (mut first, mut total) = (None, Self::default());
        let (mut least, mut widest) = (u64::MAX, 0);
        for operand in &step.operands {
            if let Operand::Step { offset, step } = operand {
                Self::fill(step, terms, words, &mut estimates[*offset..]);
            }
            let next = Self::of(operand, terms, estimates);
            first.get_or_insert(next);
            (least, widest) = (least.min(next.size), widest.max(next.width));
            total.size += next.size;
            total.width = total.width.saturating_add(next.width);
            total.may_be_top |= next.may_be_top;
            total.work += next.work;
        }
        let first = first.unwrap_or_default();
        let size = match step.needs {
            Needs::All => least.min(total.size),
            Needs::First => first.size,
            Needs::Any => total.size,
            Needs::Nothing => words.max(1),
        };
        let width = match step.action {
            Action::Join | Action::Any | Action::Binary(Operator::Join | Operator::SymmetricDifference) => {
                widest
            }
            Action::Binary(Operator::Block) => total.width,
            Action::Chain(ref gaps) => {
                total.width.saturating_add(gaps.iter().skip(1).copied().fold(Gap::NONE, Gap::plus).max())
            }
            Action::Binary(Operator::Near(gaps)) | Action::Near(gaps) | Action::OrderedNear(gaps) => {
                total.width.saturating_add(gaps)
            }
            Action::UnorderedNear { gaps, .. } => total.width.saturating_add(gaps),
            Action::Repeat(counts) => first.width.saturating_mul(counts.max),
            Action::MaxWidth(width) => first.width.min(width),
            Action::Extend { left, right } => first.width.saturating_add(left).saturating_add(right),
            Action::Constant(ref constant) => {
                let widest = constant.runs.iter().map(|run| run.extent + 1).max().unwrap_or(0);
                u64::try_from(widest).unwrap_or(u64::MAX)
            }
            Action::Not => 0,
            Action::Unless | Action::Intersection | Action::Capture(_) => first.width,
            ref action if action.is_filter() => first.width,
            _ => u64::MAX,
        };
        let may_be_top = match &step.action {
            Action::Constant(constant) => constant.is_top(),
            _ => total.may_be_top || step.needs == Needs::Nothing,
        };
        estimates[0] = Self { size, width, may_be_top, work: total.work + size };
    }
}
