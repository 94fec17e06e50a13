//! Carrying out one action, given its inputs.

use super::document_ends::{self, DocumentRange};
use super::memory::{LARGE_ALLOCATION, bytes_of, check_allocatable};
use super::scope::Scope;
use super::{Input, Machine, StepResult};
use crate::algebra::dense::{Dense, DenseRef, Operands, Order, at_least_bytes};
use crate::algebra::interval::Interval;
use crate::algebra::operator::{Gap, Operator};
use crate::retrieval::eval::RunError;
use crate::retrieval::eval::batch::{Batch, Layer};
use crate::retrieval::plan::{Action, Needs, Step};

/// The most placements that `disjoint` and `near` try under a memory limit: some seconds' worth.
const MAX_PLACEMENTS: u64 = 1 << 31;

/// From this many operands on, `disjoint` goes document by document.
const MANY_DISJOINT: usize = 6;

impl Machine {
    /// Writes the value of `step` in all documents to `out`, in one call of its operator where that gives the right
    /// result. The `inputs` are consumed.
    #[inline]
    pub(super) fn apply(
        &mut self,
        batch: &Batch<'_>,
        step: &Step,
        scope: &Scope<'_>,
        inputs: &mut [Input<'_>],
        out: &mut StepResult,
        spare: &mut StepResult,
    ) -> Result<(), RunError> {
        use Operator::*;
        // Two intervals are in the same document exactly if their gap is at most this.
        let within_document = batch.longest() - 1;
        let clamped;
        let action = match step.action {
            _ if batch.is_one() => &step.action,
            Action::Join | Action::Any | Action::Capture(_) | Action::Binary(Join) => {
                return self.join(batch, inputs.iter().map(|input| input.layer), out, spare);
            }
            // Such a step can match in a document that has none of its operands, and the kernels do not know `tops`.
            _ if step.needs == Needs::Nothing || inputs.iter().any(|input| !input.layer.tops.is_empty()) => {
                return self.apply_by_document(batch, step, scope, inputs, out, spare);
            }
            // These would reach into the neighboring documents, however far away those are.
            Action::Binary(Before | After) | Action::Extend { .. } => {
                return self.apply_by_document(batch, step, scope, inputs, out, spare);
            }
            // Its cost doubles with each operand, so it pays to pass over the documents that lack one.
            Action::Disjoint if inputs.len() >= MANY_DISJOINT => {
                return self.apply_by_document(batch, step, scope, inputs, out, spare);
            }
            // Capping the gap keeps a partner in the same document. And "unless the document has B" is "not close to B"
            // at the greatest such gap.
            Action::Binary(CloseTo(_) | NotCloseTo(_)) | Action::Unless => {
                clamped = Action::Binary(match step.action {
                    Action::Binary(CloseTo(gap)) => CloseTo(gap.min(within_document)),
                    Action::Binary(NotCloseTo(gap)) => NotCloseTo(gap.min(within_document)),
                    _ => NotCloseTo(within_document),
                });
                &clamped
            }
            _ => &step.action,
        };
        let document = DocumentRange {
            start: 0,
            words: batch.length(0),
            width: scope.width,
            vicinity: scope.vicinities().next().copied(),
        };
        let alternatives = inputs.iter().map(|input| (input.operand, input.layer.intervals));
        self.perform(action, alternatives, &document, &mut out.intervals)?;
        self.budget.account_for(out, &self.workspace)
    }

    /// Writes the join of `layers` to `out`.
    pub(super) fn join<'a>(
        &mut self,
        batch: &Batch<'_>,
        layers: impl Iterator<Item = Layer<'a>> + Clone,
        out: &mut StepResult,
        spare: &mut StepResult,
    ) -> Result<(), RunError> {
        let intervals = layers.clone().map(|layer| layer.intervals).enumerate();
        out.tops.clear();
        out.tops.extend(layers.flat_map(|layer| layer.tops));
        if out.tops.is_empty() {
            self.perform(&Action::Join, intervals, &DocumentRange::NONE, &mut out.intervals)?;
        } else {
            // Top absorbs every other interval of its document. A top is listed as the document's first position, so
            // the intervals to drop are those that are close to one.
            out.tops.sort_unstable();
            out.tops.dedup();
            self.perform(&Action::Join, intervals, &DocumentRange::NONE, &mut spare.intervals)?;
            self.budget.account_for(spare, &self.workspace)?;
            let (joined, tops) = (spare.intervals.view(), DenseRef::points(&out.tops));
            self.workspace.binary(
                Operator::NotCloseTo(batch.longest() - 1),
                &joined,
                &tops,
                &mut out.intervals,
            );
        }
        self.budget.account_for(out, &self.workspace)
    }

    /// Runs the operator of `action`, which takes its input for a single document. `alternatives` gives one or more
    /// antichains for each operand, with the operand's index, in the order of the operands.
    #[inline]
    pub(super) fn perform<'a>(
        &mut self,
        action: &Action,
        alternatives: impl Iterator<Item = (usize, DenseRef<'a, u32>)>,
        document: &DocumentRange<'_>,
        out: &mut Dense<u32>,
    ) -> Result<(), RunError> {
        let (mut antichains, mut starts) = (self.antichains.take(), std::mem::take(&mut self.starts));
        starts.clear();
        for (operand, antichain) in alternatives {
            if operand == starts.len() {
                starts.push(antichains.len());
            }
            antichains.push(antichain);
        }
        starts.push(antichains.len());
        let outcome = self.perform_on(action, Operands::new(&antichains, &starts), document, out);
        self.antichains.give(antichains);
        self.starts = starts;
        outcome
    }

    fn perform_on(
        &mut self,
        action: &Action,
        operands: Operands<'_, u32>,
        document: &DocumentRange<'_>,
        out: &mut Dense<u32>,
    ) -> Result<(), RunError> {
        let flat = operands.antichains();
        // The operators count their own work toward the next look at the deadline. This counts the call itself, and the
        // actions that only copy an operand or write out a constant.
        self.workspace.interrupt.stops_before(16 + flat.first().map_or(document.words as usize, Dense::size));
        self.workspace.interrupt.outcome()?;
        let bytes = estimated_bytes(action, operands, document);
        self.budget.check_growth(out, bytes)?;
        if flat.len() > 2 && bytes >= LARGE_ALLOCATION / 4 {
            // The partial results may take twice as much again.
            check_allocatable(
                bytes
                    .saturating_mul(3)
                    .saturating_sub(self.workspace.allocated_bytes() + out.allocated_bytes()),
            )?;
        }
        if self.budget.max_bytes.is_some()
            && matches!(action, Action::Disjoint | Action::Near(_))
            && self.workspace.placements(operands, MAX_PLACEMENTS, out) > MAX_PLACEMENTS
        {
            return Err(RunError::TooManyPlacements);
        }
        let workspace = &mut self.workspace;
        match *action {
            // No span wider than the scope matters, and the two intervals take at least two of its positions.
            Action::Binary(Operator::Ordered) if let [a, b] = flat => {
                workspace.follow(a, Gap::at_most(document.width.saturating_sub(2)), b, out);
            }
            Action::Binary(operator) => workspace.binary_of_any(operator, operands, out),
            Action::Join | Action::Any | Action::Capture(_) => workspace.join_all(flat, out),
            Action::Meet => workspace.meet_all(flat, out),
            Action::Intersection => workspace.rarest_first(Operator::Intersection, flat, out),
            Action::Chain(ref gaps) => workspace.chain_of_any(operands, gaps, out),
            Action::Near(gaps) => workspace.near_of_any(Order::Any, gaps, operands, out),
            Action::OrderedNear(gaps) => workspace.near_of_any(Order::Written, gaps, operands, out),
            Action::UnorderedNear { gaps, ref classes } => {
                workspace.unordered_near(gaps, classes, operands, out)
            }
            Action::Repeat(counts) => workspace.shortest_rows(counts.min, flat, out)?,
            Action::Merged => workspace.merged(flat, out),
            Action::MaxWidth(width) => workspace.max_width(width, flat[0], out),
            Action::Not => out.assign(!flat[0]),
            Action::Unless => out.assign(if flat[1].is_bottom() { flat[0] } else { DenseRef::BOTTOM }),
            Action::Disjoint => workspace.disjoint_within_limit(flat, out),
            Action::AtLeast(needed) => workspace.at_least(needed, flat, out),
            Action::Extend { left, right } => match document.span() {
                Some(span) => workspace.extend(left, right, flat[0], span, out),
                None => out.reset(flat[0].shape),
            },
            Action::Constant(ref constant) => document_ends::expand(constant, document, out),
            Action::Implies => document_ends::implies(flat[0], flat[1], document, out),
        }
        Ok(())
    }
}

/// Roughly the bytes of an action's result and scratch space together.
#[inline]
fn estimated_bytes(action: &Action, operands: Operands<'_, u32>, document: &DocumentRange<'_>) -> usize {
    const INTERVAL: usize = size_of::<Interval<u32>>();
    let flat = operands.antichains();
    let all = || flat.iter().map(bytes_of).sum::<usize>();
    let rarest = || flat.iter().map(Dense::size).min().unwrap_or(0) * INTERVAL;
    match action {
        Action::Constant(constant) => document_ends::expanded_bytes(constant, document),
        Action::Implies => (document.words as usize).saturating_mul(INTERVAL),
        Action::Not => 0,
        Action::AtLeast(needed) => at_least_bytes(*needed, flat),
        // These list the intervals of their operands, and a repeat keeps the rows of two counts beside them.
        Action::Repeat(_) | Action::UnorderedNear { .. } => {
            4 * INTERVAL * flat.iter().map(Dense::size).sum::<usize>()
        }
        _ if !operands.is_flat() => 2 * all(),
        Action::Join | Action::Any | Action::Binary(Operator::Join | Operator::SymmetricDifference) => all(),
        Action::MaxWidth(_) | Action::Extend { .. } | Action::Unless => bytes_of(&flat[0]),
        _ if action.is_filter() => bytes_of(&flat[0]),
        Action::Binary(Operator::Block | Operator::Ordered) => rarest(),
        _ => 2 * rarest(),
    }
}
