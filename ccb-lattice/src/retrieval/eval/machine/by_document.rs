//! The steps that no sweep can carry from one document into the next: those that depend on a document's ends, and
//! any step on an operand that is top somewhere.

use super::document_ends::DocumentRange;
use super::memory::bytes_of;
use super::scope::Scope;
use super::{Input, Machine, StepResult};
use crate::algebra::dense::{DenseRef, gallop};
use crate::retrieval::eval::RunError;
use crate::retrieval::eval::batch::{Batch, Layer};
use crate::retrieval::plan::{Needs, Step};

impl Machine {
    /// Like `apply`, with one call of the operator for each document that can match.
    pub(super) fn apply_by_document(
        &mut self,
        batch: &Batch<'_>,
        step: &Step,
        scope: &Scope<'_>,
        inputs: &mut [Input<'_>],
        out: &mut StepResult,
        spare: &mut StepResult,
    ) -> Result<(), RunError> {
        let mut vicinity = scope.vicinities().next().copied();
        let mut anchors = vicinity.map(|vicinity| Layer::from(vicinity.anchors));
        let mut slots = batch.slots();
        loop {
            // Skip to the first document that may have the required operands and an anchor. An operand with several
            // alternatives needs only one of them, so then the latest of the first slots would skip too far.
            let firsts = inputs.iter().map(|input| first_slot(batch, &input.layer));
            let present = match step.needs {
                Needs::Nothing => Some(slots.start),
                Needs::First => {
                    firsts.zip(&*inputs).filter(|(_, input)| input.operand == 0).map(|(slot, _)| slot).min()
                }
                Needs::All if inputs.len() == step.operands.len() => firsts.max(),
                Needs::All | Needs::Any => firsts.min(),
            };
            let first_anchored = anchors.as_ref().map_or(0, |anchors| first_slot(batch, anchors));
            let slot = present.unwrap_or(u32::MAX).max(first_anchored);
            if slot >= slots.end {
                return self.budget.account_for(out, &self.workspace);
            }
            slots.start = slot + 1;
            if let (Some(vicinity), Some(anchors)) = (&mut vicinity, &mut anchors) {
                vicinity.anchors = take_document(batch, slot, anchors);
            }
            let document = DocumentRange {
                start: batch.start(slot),
                words: batch.length(slot),
                width: scope.width,
                vicinity,
            };
            let alternatives =
                inputs.iter_mut().map(|input| (input.operand, take_document(batch, slot, &mut input.layer)));
            self.perform(&step.action, alternatives, &document, &mut spare.intervals)?;
            self.budget.account_for(spare, &self.workspace)?;
            let value = spare.intervals.view();
            if value.is_top() {
                out.tops.push(document.start);
            }
            self.budget.check_growth(&out.intervals, bytes_of(&out.intervals.view()) + bytes_of(&value))?;
            value.into_iter().for_each(|interval| out.intervals.append(interval));
        }
    }
}

/// The first slot where `layer` has something, or `u32::MAX`.
#[inline]
fn first_slot(batch: &Batch<'_>, layer: &Layer<'_>) -> u32 {
    let first = |ends: &[u32]| ends.first().map_or(u32::MAX, |&end| batch.slot_of(end));
    first(layer.intervals.lefts).min(first(layer.tops))
}

/// The antichain of `layer` in `slot`. What is left of the layer starts after that document.
#[inline]
fn take_document<'a>(batch: &Batch<'_>, slot: u32, layer: &mut Layer<'a>) -> DenseRef<'a, u32> {
    let (span, Layer { intervals, tops }) = (batch.span(slot..slot + 1), *layer);
    let start = gallop(intervals.lefts, 0, |&left| left < span.left());
    // Between these two lie the intervals that cross into a later document.
    let end = gallop(intervals.rights, start, |&right| right <= span.right());
    let next = gallop(intervals.lefts, end, |&left| left <= span.right());
    let (passed, tops) = tops.split_at(gallop(tops, 0, |&top| top <= span.right()));
    *layer = Layer { intervals: intervals.slice(next..intervals.size()), tops };
    if passed.last() == Some(&span.left()) { DenseRef::TOP } else { intervals.slice(start..end) }
}
