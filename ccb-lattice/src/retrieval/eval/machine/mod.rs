//! Walks a plan over a batch: the rarest operands first, and each of the others only near what those have found.
//!
//! A Lucene scorer advances its children one document at a time. Here a step computes its whole value for the batch, as
//! one sorted array, before its parent runs. For each step, [`Machine::evaluate`]:
//!
//! 1. returns at once if the step's [`Estimate`] shows that it has no match;
//! 2. gathers the values of its operands. A required operand that is already known limits the [`Scope`] of the later
//!    ones, which does the job of leapfrogging in a conjunction;
//! 3. narrows the operand that will lead the search, if that pays (`narrowing`);
//! 4. runs the operator, over the whole batch at once (`actions`) or else on each document (`by_document`).
//!
//! Operators know nothing of documents, so an interval may cross from one into the next. Such an interval is wider than
//! half a slot, which lets [`Machine::evaluate_within_documents`] drop it by its width alone.
//!
//! The values live in a stack of buffers. A step writes to the first buffer that it is given and lends the others to
//! its operands. [`Step::buffers`] bounds how many that takes, so the stack never runs out.

mod actions;
mod by_document;
mod document_ends;
mod estimate;
mod memory;
mod narrowing;
mod rows;
mod scope;

pub(super) use estimate::Estimate;
pub(super) use memory::{Pool, StepResult};

use self::memory::{Budget, bytes_of};
use self::scope::{Scope, Vicinity};
use super::RunError;
use super::batch::{Batch, Layer};
use crate::algebra::dense::{Dense, DenseRef, Workspace};
use crate::algebra::operator::Operator;
use crate::retrieval::plan::{Action, Needs, Operand, Step, TermId};

/// The layers of every term: one for a word, one for each word of an expansion, one for each depth of regions.
#[derive(Clone, Copy, Debug)]
pub(super) struct TermLayers<'a> {
    pub(super) layers: &'a [Layer<'a>],
    /// The index in `layers` of each term's first layer, and then the number of all layers.
    pub(super) starts: &'a [usize],
}

impl<'a> TermLayers<'a> {
    #[inline]
    pub(super) fn layers(&self, term: TermId) -> &'a [Layer<'a>] {
        &self.layers[self.starts[term.index()]..self.starts[term.index() + 1]]
    }
}

/// The batch and the terms that a plan is run on, which stay the same throughout the walk.
pub(super) struct Job<'a> {
    pub(super) batch: &'a Batch<'a>,
    pub(super) terms: TermLayers<'a>,
    /// The estimate of each step, by the step's number.
    pub(super) estimates: &'a [Estimate],
}

/// The value of an operand, or of one of its alternatives.
#[derive(Clone, Copy, Debug)]
struct Input<'a> {
    operand: usize,
    layer: Layer<'a>,
}

/// The inputs that a step has gathered so far, and the buffers that are still free for its other operands.
struct Inputs<'a> {
    list: Vec<Input<'a>>,
    free: &'a mut [StepResult],
}

/// The form in which a step wants the value of an operand.
#[derive(Clone, Copy)]
struct OperandRequest<'a> {
    operand: usize,
    scope: &'a Scope<'a>,
    /// Give each alternative as an input of its own. Their join would lose an interval that contains another.
    keep_alternatives: bool,
    /// Drop the intervals that cross from one document to another.
    within_documents: bool,
    /// The step reads every interval of the operand and skips none, so that narrowing a term saves the most.
    is_read_whole: bool,
    /// The step is a block, and one of its operands is never top. So the block itself is never top, even where this
    /// operand is empty.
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
    /// The indices of the operands that are yet to be evaluated. The steps in progress share it as a stack.
    waiting: Vec<usize>,
    /// A reused buffer for the index of each operand's first alternative, as `Operands` takes it.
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
            Operand::Step { step, .. } => {
                self.evaluate_within_documents(job, step, 0, &Scope::EVERYTHING, buffers)
            }
        }
    }

    /// Like `evaluate`, without the intervals that cross from one document to another.
    ///
    /// Only the root and the operands of steps that look beyond their witnesses need this. Any other step may be given
    /// crossing intervals: none lies inside an interval that does not cross, so none displaces a true witness.
    #[inline]
    fn evaluate_within_documents(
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
        self.budget.account_for(out, &self.workspace)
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
        let lookaround = scope::lookaround(&step.action, |index| {
            Estimate::of(&step.operands[index], &job.terms, estimates)
        });
        let scope = scope.for_operands(estimates[0].width, lookaround, job.batch);
        let mut inputs = Inputs { list: self.inputs.take(), free };
        if self.gather(job, step, number, &scope, lookaround > 0, &mut inputs)? {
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

    /// Evaluates the operands of `step` into `inputs`, in the order in which they are written. Returns `false` as soon
    /// as a required operand turns out to be empty, since the step is then empty too.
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
        let is_read_whole = step.needs == Needs::Any;
        // The rarest of the operands so far that must have an interval wherever the step has one.
        let mut rarest: Option<DenseRef<'a, u32>> = None;
        let offer = |rarest: &mut Option<DenseRef<'a, u32>>, layer: &Layer<'a>| {
            if !layer.has_top() && rarest.is_none_or(|rarest| layer.size() < rarest.size()) {
                *rarest = Some(layer.intervals);
            }
        };
        // A term of one layer is at hand already. Take those first, so that they can limit the scope of the operands
        // that take work.
        let base = self.waiting.len();
        for (index, operand) in step.operands.iter().enumerate() {
            match operand {
                Operand::Term(term) if !is_read_whole && let [layer] = job.terms.layers(*term) => {
                    inputs.list.push(Input { operand: index, layer: *layer });
                    if is_needed(index) {
                        offer(&mut rarest, layer);
                    }
                }
                _ => self.waiting.push(index),
            }
        }
        let waiting = base..self.waiting.len();
        // The rarest goes first: it is the most likely to be empty, and leaves the least scope to the others.
        if step.needs == Needs::All && waiting.len() > 1 {
            self.waiting[base..].sort_unstable_by_key(|&index| {
                Estimate::of(&step.operands[index], &job.terms, &job.estimates[number..]).size
            });
        }
        let keep_alternatives = !waiting.is_empty() && step.action.sees_alternatives();
        let is_skippable = keep_alternatives
            && matches!(step.action, Action::Chain(_) | Action::Binary(Operator::Block))
            && step
                .operands
                .iter()
                .any(|it| !Estimate::of(it, &job.terms, &job.estimates[number..]).may_be_top);
        for at in waiting {
            let (index, known) = (self.waiting[at], inputs.list.len());
            let operand = &step.operands[index];
            // A witness holds an interval of each required operand and is at most `scope.width` wide, so this operand
            // matters only within that distance of the rarest one.
            let reach = match operand.window_width() {
                Some(_) if scope::windows_slide(&step.action, index, step.operands.len()) => 0,
                _ => scope.width,
            };
            let scope = &scope.with(rarest.and_then(|anchors| Vicinity::new(anchors, reach, job.batch)));
            let within_documents = looks_beyond && (index == 1 || step.action == Action::Merged);
            let request = OperandRequest {
                operand: index,
                scope,
                keep_alternatives,
                within_documents,
                is_read_whole,
                is_skippable,
            };
            self.resolve(job, operand, number, request, inputs)?;
            match &inputs.list[known..] {
                new if is_needed(index) && new.iter().all(|input| input.layer.size() == 0) => {
                    self.waiting.truncate(base);
                    return Ok(false);
                }
                // Operators expect an antichain for each operand, so one without alternatives is bottom.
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

    /// Evaluates an operand of step number `parent`, and adds its value or its alternatives to `inputs`.
    fn resolve<'a>(
        &mut self,
        job: &Job<'a>,
        operand: &Operand,
        parent: usize,
        request: OperandRequest<'_>,
        inputs: &mut Inputs<'a>,
    ) -> Result<(), RunError> {
        let as_input = |layer: &Layer<'a>| Input { operand: request.operand, layer: *layer };
        match operand {
            Operand::Step { offset, step }
                if request.keep_alternatives && step.action.passes_alternatives_on() =>
            {
                let mut alternatives = step.operands.iter();
                return alternatives
                    .try_for_each(|next| self.resolve(job, next, parent + offset, request, inputs));
            }
            Operand::Step { offset, step }
                if request.keep_alternatives
                    && let Action::Repeat(counts) = step.action =>
            {
                return self.resolve_rows(job, step, counts, parent + offset, request, inputs);
            }
            Operand::Step { offset, step } if request.within_documents => {
                self.evaluate_within_documents(job, step, parent + offset, request.scope, inputs.free)?;
            }
            Operand::Step { offset, step } => {
                self.evaluate(job, step, parent + offset, request.scope, inputs.free)?;
            }
            Operand::Term(term) => {
                let layers = job.terms.layers(*term);
                // A term's layers are borrowed as they are, unless they must be joined or are worth narrowing. Points
                // cannot nest, so joining the words of an expansion loses no alternative.
                let is_nested = || layers.iter().any(|layer| !layer.intervals.is_points());
                let is_ready = match layers {
                    [] => true,
                    [only] => {
                        !request.is_read_whole || narrowing::vicinity_for(only, request.scope).is_none()
                    }
                    _ => request.keep_alternatives && is_nested(),
                };
                if is_ready {
                    inputs.list.extend(layers.iter().map(as_input));
                    return Ok(());
                }
                self.join_narrowed(job.batch, layers, request.scope, inputs.free)?;
            }
        }
        // The value was written to the first free buffer, which is now taken until the step is done.
        let value: &StepResult = inputs.free.split_off_first_mut().expect("a step counts its buffers");
        inputs.list.push(as_input(&value.layer()));
        Ok(())
    }
}
