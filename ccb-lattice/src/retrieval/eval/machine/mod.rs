//! Walks a plan over a batch: the rarest operands first, and each of the others only where those leave it a part.

mod actions;
mod bounded;
mod by_document;
mod estimate;
mod memory;
mod narrowing;
mod rows;
mod scope;

pub(super) use estimate::Estimate;
pub(super) use memory::{Pool, StepResult};

use self::memory::{Budget, bytes_of};
use self::scope::{Guard, Scope};
use super::RunError;
use super::batch::{Batch, Layer};
use crate::algebra::dense::{Dense, DenseRef, Workspace};
use crate::algebra::operator::Operator;
use crate::retrieval::plan::{Action, Needs, Operand, Step, TermId};

/// The layers of every term: one for a word, one for each word of an expansion, one for each depth of regions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terms<'a> {
    pub(super) layers: &'a [Layer<'a>],
    /// The index in `layers` of each term's first layer, and then the number of all layers.
    pub(super) starts: &'a [usize],
}

impl<'a> Terms<'a> {
    #[inline]
    pub(super) fn layers(&self, term: TermId) -> &'a [Layer<'a>] {
        &self.layers[self.starts[term.index()]..self.starts[term.index() + 1]]
    }
}

/// What stays the same throughout a walk.
pub(super) struct Job<'a> {
    pub(super) batch: &'a Batch<'a>,
    pub(super) terms: Terms<'a>,
    /// One for each step.
    pub(super) estimates: &'a [Estimate],
}

/// The value of an operand, or of one of its alternatives.
#[derive(Clone, Copy, Debug)]
struct Input<'a> {
    operand: usize,
    layer: Layer<'a>,
}

/// The inputs of a step so far, and the buffers that are left for the others.
struct Inputs<'a> {
    list: Vec<Input<'a>>,
    free: &'a mut [StepResult],
}

/// How a step wants an operand.
#[derive(Clone, Copy)]
struct Request<'a> {
    operand: usize,
    scope: &'a Scope<'a>,
    /// Its alternatives apart, and not their join.
    apart: bool,
    /// Without the intervals that cross from one document to another.
    cut: bool,
    /// All of it will be read, so that narrowing a term saves the most.
    swept: bool,
    /// It is an operand of a block that has another which is never top.
    is_skippable: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Machine {
    pub(super) workspace: Workspace<u32>,
    pub(super) budget: Budget,
    /// While a document is traced, a copy of each step's value, by the step's number.
    pub(super) record: Option<Vec<Dense<u32>>>,
    inputs: Pool<Input<'static>>,
    antichains: Pool<DenseRef<'static, u32>>,
    layers: Pool<Layer<'static>>,
    /// A stack of the operands that the steps at work have yet to evaluate.
    waiting: Vec<usize>,
    /// Where the alternatives of each operand of the action at work start.
    starts: Vec<usize>,
}

impl Machine {
    /// Writes the witnesses of the whole plan to the first of `buffers`.
    pub(super) fn run(
        &mut self,
        job: &Job<'_>,
        root: &Operand,
        buffers: &mut [StepResult],
    ) -> Result<(), RunError> {
        self.waiting.clear();
        self.record.iter_mut().flatten().for_each(|value| *value = Dense::bottom());
        match root {
            Operand::Term(term) => {
                self.join_narrowed(job.batch, job.terms.layers(*term), &Scope::EVERYTHING, buffers)
            }
            Operand::Step { step, .. } => self.evaluate_cut(job, step, 0, &Scope::EVERYTHING, buffers),
        }
    }

    /// Like `evaluate`, without the intervals that cross from one document to another.
    ///
    /// A local step can bear with those, since they never lie inside one that does not cross.
    #[inline]
    fn evaluate_cut(
        &mut self,
        job: &Job<'_>,
        step: &Step,
        number: usize,
        scope: &Scope<'_>,
        buffers: &mut [StepResult],
    ) -> Result<(), RunError> {
        if job.estimates[number].width <= job.batch.longest() {
            return self.evaluate(job, step, number, scope, buffers);
        }
        let [out, rest @ ..] = buffers else { unreachable!("a step counts its buffers") };
        let scope = scope.for_operands(job.batch.longest(), 0, job.batch);
        self.evaluate(job, step, number, &scope, rest)?;
        self.workspace.max_width(job.batch.longest(), rest[0].intervals.view(), &mut out.intervals);
        out.tops.clone_from(&rest[0].tops);
        self.budget.settle(out, &self.workspace)
    }

    /// Writes the value of `step` to the first of `buffers`. The others hold the operands, and what those need.
    fn evaluate(
        &mut self,
        job: &Job<'_>,
        step: &Step,
        number: usize,
        scope: &Scope<'_>,
        buffers: &mut [StepResult],
    ) -> Result<(), RunError> {
        let [out, free @ ..] = buffers else { unreachable!("a step counts its buffers") };
        out.clear();
        let estimates = &job.estimates[number..];
        if estimates[0].size == 0 {
            return Ok(());
        }
        let context =
            scope::context(&step.action, |index| Estimate::of(&step.operands[index], &job.terms, estimates));
        let scope = scope.for_operands(estimates[0].width, context, job.batch);
        let mut inputs = Inputs { list: self.inputs.take(), free };
        if self.gather(job, step, number, &scope, context > 0, &mut inputs)? {
            self.narrow_leader(job.batch, step, &scope, &mut inputs)?;
            self.apply(job.batch, step, &scope, &mut inputs.list, out, &mut inputs.free[0])?;
        }
        self.inputs.give(inputs.list);
        self.record_value(number, &out.intervals)
    }

    #[inline]
    fn record_value(&mut self, number: usize, value: &Dense<u32>) -> Result<(), RunError> {
        if let Some(record) = &mut self.record {
            self.budget.hold(bytes_of(&value.view()))?;
            record[number] = value.clone();
        }
        Ok(())
    }

    /// Finds the inputs of `step`, in the order of its operands. Stops with `false` at an absent one that it needs.
    #[inline]
    fn gather<'a>(
        &mut self,
        job: &Job<'a>,
        step: &Step,
        number: usize,
        scope: &Scope<'_>,
        looks_beyond: bool,
        inputs: &mut Inputs<'a>,
    ) -> Result<bool, RunError> {
        let is_needed = |index: usize| step.needs == Needs::All || (step.needs == Needs::First && index == 0);
        let swept = step.needs == Needs::Any;
        // The rarest of the operands so far that must have an interval wherever the step has one.
        let mut rarest: Option<DenseRef<'a, u32>> = None;
        let offer = |rarest: &mut Option<DenseRef<'a, u32>>, layer: &Layer<'a>| {
            if !layer.has_top() && rarest.is_none_or(|rarest| layer.size() < rarest.size()) {
                *rarest = Some(layer.intervals);
            }
        };
        let base = self.waiting.len();
        for (index, operand) in step.operands.iter().enumerate() {
            match operand {
                Operand::Term(term) if !swept && let [layer] = job.terms.layers(*term) => {
                    inputs.list.push(Input { operand: index, layer: *layer });
                    if is_needed(index) {
                        offer(&mut rarest, layer);
                    }
                }
                _ => self.waiting.push(index),
            }
        }
        let waiting = base..self.waiting.len();
        if step.needs == Needs::All && waiting.len() > 1 {
            self.waiting[base..].sort_unstable_by_key(|&index| {
                Estimate::of(&step.operands[index], &job.terms, &job.estimates[number..]).size
            });
        }
        let apart = !waiting.is_empty() && step.action.sees_alternatives();
        let is_skippable = apart
            && matches!(step.action, Action::Chain(_) | Action::Binary(Operator::Block))
            && step
                .operands
                .iter()
                .any(|it| !Estimate::of(it, &job.terms, &job.estimates[number..]).may_be_top);
        for at in waiting {
            let (index, known) = (self.waiting[at], inputs.list.len());
            let operand = &step.operands[index];
            let reach = match operand.window_width() {
                Some(_) if scope::windows_slide(&step.action, index, step.operands.len()) => 0,
                _ => scope.width,
            };
            let scope = &scope.with(rarest.and_then(|anchors| Guard::new(anchors, reach, job.batch)));
            let cut = looks_beyond && (index == 1 || step.action == Action::Merged);
            let request = Request { operand: index, scope, apart, cut, swept, is_skippable };
            self.resolve(job, operand, number, request, inputs)?;
            match &inputs.list[known..] {
                new if is_needed(index) && new.iter().all(|input| input.layer.size() == 0) => {
                    self.waiting.truncate(base);
                    return Ok(false);
                }
                [] => inputs.list.push(Input { operand: index, layer: Layer::default() }),
                [only] if is_needed(index) => offer(&mut rarest, &only.layer),
                _ => {}
            }
        }
        self.waiting.truncate(base);
        if !inputs.list.is_sorted_by_key(|input| input.operand) {
            inputs.list.sort_unstable_by_key(|input| input.operand);
        }
        Ok(true)
    }

    /// Adds the inputs that an operand of step `parent` gives.
    fn resolve<'a>(
        &mut self,
        job: &Job<'a>,
        operand: &Operand,
        parent: usize,
        request: Request<'_>,
        inputs: &mut Inputs<'a>,
    ) -> Result<(), RunError> {
        let as_input = |layer: &Layer<'a>| Input { operand: request.operand, layer: *layer };
        match operand {
            Operand::Step { offset, step } if request.apart && step.action.passes_alternatives_on() => {
                let mut alternatives = step.operands.iter();
                return alternatives
                    .try_for_each(|next| self.resolve(job, next, parent + offset, request, inputs));
            }
            Operand::Step { offset, step }
                if request.apart
                    && let Action::Repeat(counts) = step.action =>
            {
                return self.resolve_rows(job, step, counts, parent + offset, request, inputs);
            }
            Operand::Step { offset, step } if request.cut => {
                self.evaluate_cut(job, step, parent + offset, request.scope, inputs.free)?;
            }
            Operand::Step { offset, step } => {
                self.evaluate(job, step, parent + offset, request.scope, inputs.free)?;
            }
            Operand::Term(term) => {
                let layers = job.terms.layers(*term);
                let is_nested = || layers.iter().any(|layer| !layer.intervals.is_points());
                let is_ready = match layers {
                    [] => true,
                    [only] => !request.swept || narrowing::guard_for(only, request.scope).is_none(),
                    _ => request.apart && is_nested(),
                };
                if is_ready {
                    inputs.list.extend(layers.iter().map(as_input));
                    return Ok(());
                }
                self.join_narrowed(job.batch, layers, request.scope, inputs.free)?;
            }
        }
        let value: &StepResult = inputs.free.split_off_first_mut().expect("a step counts its buffers");
        inputs.list.push(as_input(&value.layer()));
        Ok(())
    }
}
