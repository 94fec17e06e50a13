//! Runs a plan on one document after another, in the same buffers.

use std::fmt;

use super::machine::Machine;
use super::plan::{Operand, Step};
use super::{Plan, TermId};
use crate::dense::{Dense, DenseRef, Workspace};
use crate::kernel::Backend;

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
        self.machine.limit = (bytes < usize::MAX).then_some(bytes);
        self.release();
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
        if self.machine.evaluate(step, &positions, &mut self.slots).is_err() {
            self.retry(step, &positions, held_before)?;
        }
        Ok(self.slots[0].view())
    }

    /// Buffers that grew for other documents must not count against this one.
    #[cold]
    fn retry<'p>(
        &mut self,
        step: &Step,
        positions: &impl Fn(TermId) -> DenseRef<'p, u32>,
        held_before: usize,
    ) -> Result<(), RunError> {
        self.release();
        if held_before > 0 && self.machine.evaluate(step, positions, &mut self.slots).is_ok() {
            return Ok(());
        }
        self.release();
        Err(self.machine.error())
    }

    fn release(&mut self) {
        self.slots.fill_with(Dense::bottom);
        self.machine.held = 0;
    }
}
