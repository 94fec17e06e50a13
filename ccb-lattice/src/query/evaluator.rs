//! Runs a plan on one document after another, in the same buffers.

use std::fmt;

use super::plan::{Action, Needs, Operand, Step};
use super::{Plan, TermId, domain};
use crate::dense::{Dense, DenseRef, Workspace};
use crate::interval::Interval;
use crate::kernel::Backend;
use crate::operator::Operator;

/// The buffers for running plans. Keep one per thread: once they have grown, a document allocates nothing.
///
/// It remembers nothing of a document or a plan, so the order of documents never matters.
#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    pub(super) machine: Machine,
    slots: Vec<Dense<u32>>,
}

/// Why a plan could not be run on a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunError {
    /// The intermediate results need more than the bytes given to [`Evaluator::with_memory_limit`].
    MemoryLimit(usize),
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MemoryLimit(bytes) => {
                write!(
                    f,
                    "the query needs more than {bytes} bytes for its intermediate results on this document"
                )
            }
        }
    }
}

impl std::error::Error for RunError {}

impl Evaluator {
    /// An evaluator with the fastest kernels that this CPU runs, and no memory limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses the given kernels. Every back end gives the same results.
    #[must_use]
    pub fn with_backend(mut self, backend: Backend) -> Self {
        self.machine.workspace = Workspace::with_backend(backend);
        self
    }

    /// Gives up on a document once the results of its subexpressions take more than `bytes` together.
    ///
    /// The operator at work needs scratch space beyond this, of a few times the size of its operands.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: usize) -> Self {
        self.machine.limit = bytes;
        self
    }

    /// The witnesses of `plan` in a document of `words` words, numbered from 0.
    ///
    /// `positions` gives each term's antichain in the document, [`DenseRef::BOTTOM`] if it is absent. It may be
    /// called several times for a term, so it should only look the answer up.
    ///
    /// # Errors
    /// If a memory limit is set and passed.
    #[inline]
    pub fn run<'r, 'p: 'r>(
        &'r mut self,
        plan: &Plan,
        words: u32,
        positions: impl Fn(TermId) -> DenseRef<'p, u32>,
    ) -> Result<DenseRef<'r, u32>, RunError> {
        let step = match &plan.root {
            Operand::Term(term) => return Ok(positions(*term)),
            Operand::Step { step, .. } => step,
        };
        if self.slots.len() < step.slots {
            self.slots.resize_with(step.slots, Dense::bottom);
        }
        self.machine.words = words;
        let held_before = self.machine.held;
        let mut outcome = self.machine.evaluate(step, &positions, &mut self.slots);
        if outcome.is_err() && held_before > 0 {
            // Buffers that grew for other documents must not count against this one.
            self.release();
            outcome = self.machine.evaluate(step, &positions, &mut self.slots);
        }
        if outcome.is_err() {
            self.release();
        }
        outcome.map(|()| self.slots[0].view())
    }

    #[cold]
    fn release(&mut self) {
        self.slots.fill_with(Dense::bottom);
        self.machine.held = 0;
    }
}

/// Carries out steps, and accounts for the memory of their results.
#[derive(Clone, Debug)]
pub(super) struct Machine {
    workspace: Workspace<u32>,
    /// The length of the document at hand.
    pub(super) words: u32,
    pub(super) held: usize,
    limit: usize,
}

impl Default for Machine {
    fn default() -> Self {
        Self { workspace: Workspace::new(), words: 0, held: 0, limit: usize::MAX }
    }
}

impl Machine {
    /// Writes the result to the first of `slots`. The others hold the operands, and what those need in turn.
    fn evaluate<'p>(
        &mut self,
        step: &Step,
        positions: &impl Fn(TermId) -> DenseRef<'p, u32>,
        slots: &mut [Dense<u32>],
    ) -> Result<(), RunError> {
        let [out, slots @ ..] = slots else { unreachable!("a step counts the slot of its result") };
        if step.slots > 1 {
            let is_needed =
                |index: usize| step.needs == Needs::All || (step.needs == Needs::First && index == 0);
            for (index, operand) in step.operands.iter().enumerate() {
                let is_absent = match operand {
                    Operand::Term(term) => positions(*term).is_bottom(),
                    Operand::Step { slot, step } => {
                        self.evaluate(step, positions, &mut slots[*slot..])?;
                        slots[*slot].is_bottom()
                    }
                };
                if is_absent && is_needed(index) {
                    out.clear();
                    return Ok(());
                }
            }
        }
        let operand = |index: usize| match &step.operands[index] {
            Operand::Term(term) => positions(*term),
            Operand::Step { slot, .. } => slots[*slot].view(),
        };
        self.perform(step, &operand, out)
    }

    /// Carries out the step itself, given the values of its operands.
    #[inline]
    pub(super) fn perform<'a>(
        &mut self,
        step: &Step,
        operand: &impl Fn(usize) -> DenseRef<'a, u32>,
        out: &mut Dense<u32>,
    ) -> Result<(), RunError> {
        let (count, bytes_before) = (step.operands.len(), out.allocated_bytes());
        match step.action {
            Action::Binary(operator) => self.workspace.apply(operator, operand(0), operand(1), out),
            Action::Join => self.workspace.join_each(count, operand, out),
            Action::Meet => self.workspace.rarest_first(Operator::Meet, count, operand, out),
            Action::Intersection => self.workspace.rarest_first(Operator::Intersection, count, operand, out),
            Action::Chain(ref gaps) => self.workspace.chain_each(count, operand, &|index| gaps[index], out),
            Action::MaxWidth(width) => self.workspace.max_width(width, operand(0), out),
            Action::Not => out.assign(!operand(0)),
            Action::Disjoint => self.workspace.disjoint_each(count, operand, out),
            Action::AtLeast(needed) => {
                // It keeps two antichains for each count up to `needed`.
                let longest =
                    (0..count).map(|index| operand(index).size()).sum::<usize>().min(self.words as usize);
                self.afford(longest.saturating_mul(2 * needed.min(count)))?;
                self.workspace.at_least_each(needed, count, operand, out);
            }
            Action::Extend { left, right } => match self.words.checked_sub(1) {
                Some(last) => self.workspace.extend(left, right, operand(0), Interval::of(0, last), out),
                None => out.reset(operand(0).shape),
            },
            Action::Constant(ref constant) => {
                self.afford(domain::expanded_size(constant, self.words))?;
                domain::expand(constant, self.words, out);
            }
            Action::Implies => {
                self.afford(self.words as usize)?;
                domain::implies(operand(0), operand(1), self.words, out);
            }
        }
        self.held = (self.held + out.allocated_bytes()).saturating_sub(bytes_before);
        self.afford(0)
    }

    #[inline]
    fn afford(&self, intervals: usize) -> Result<(), RunError> {
        let bytes = intervals.saturating_mul(size_of::<Interval<u32>>());
        if self.held.saturating_add(bytes) <= self.limit {
            Ok(())
        } else {
            Err(RunError::MemoryLimit(self.limit))
        }
    }
}
