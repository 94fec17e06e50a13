//! Runs a plan on a document or on a batch of them, always in the same buffers.

use super::batch::{Batch, Layer};
use super::machine::{Estimate, Job, Machine, Pool, StepResult, TermLayers};
use super::witnesses::{WitnessesByDocument, for_each_interval};
use super::{Limits, RunError};
use crate::algebra::dense::{Dense, DenseRef, Workspace};
use crate::algebra::interval::Interval;
use crate::algebra::kernel::Backend;
use crate::retrieval::plan::{Operand, Plan, TermId};

/// A batch is split until its steps write about this many intervals, which then stay in the CPU's cache.
const TARGET_WORK: u64 = 1 << 15;

/// A plan of many steps may write this many intervals for each, so that the fixed cost of a step stays small.
const WORK_PER_STEP: u64 = 1 << 10;

/// The buffers for running plans. Keep one per thread: once they have grown, a document allocates nothing.
///
/// It remembers nothing of a document or a plan, so the order of documents never matters. For a collection of short
/// documents, [`Search`](crate::search::Search) is many times faster than a loop over [`run`](Self::run).
#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    pub(super) machine: Machine,
    /// A stack of buffers for the values of steps. After a run, the first holds the witnesses.
    buffers: Vec<StepResult>,
    estimates: Vec<Estimate>,
    layers: Pool<Layer<'static>>,
    /// The index of each term's first layer, as [`TermLayers`] takes it.
    starts: Vec<usize>,
    found: WitnessesByDocument,
}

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

    /// Gives up on a document once the results of its subexpressions and the operators' scratch space take more
    /// than `bytes` together.
    ///
    /// A step is refused beforehand if its operands' sizes show that it cannot fit, and otherwise right after it.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: usize) -> Self {
        self.machine.budget.max_bytes = (bytes < usize::MAX).then_some(bytes);
        self.release();
        self
    }

    /// Stops at the deadline or the cancellation of `limits`, and takes its memory limit in place of any earlier one.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.set_limits(limits);
        self
    }

    pub(crate) fn set_limits(&mut self, limits: Limits) {
        self.set_memory_limit(limits.memory);
        self.machine.budget.limits = limits;
    }

    pub(crate) fn set_memory_limit(&mut self, bytes: Option<usize>) {
        // Buffers that grew under another limit are not in this one's account.
        if std::mem::replace(&mut self.machine.budget.max_bytes, bytes) != bytes {
            self.release();
        }
    }

    /// A new evaluator with the same kernels and limits, and no buffers yet.
    pub(crate) fn with_same_settings(&self) -> Self {
        let mut fresh = Self::new().with_backend(self.backend()).with_limits(self.limits().clone());
        fresh.set_memory_limit(self.machine.budget.max_bytes);
        fresh
    }

    /// Roughly the memory that its buffers hold.
    pub(crate) fn allocated_bytes(&self) -> usize {
        let results =
            self.buffers.iter().map(|buffer| size_of::<StepResult>() + buffer.intervals.allocated_bytes());
        results.sum::<usize>() + self.machine.workspace.allocated_bytes()
    }

    #[inline]
    pub(crate) fn limits(&self) -> &Limits {
        &self.machine.budget.limits
    }

    pub(crate) fn backend(&self) -> Backend {
        self.machine.workspace.backend
    }

    /// The witnesses of `plan` in a document of `words` positions, numbered from 0.
    ///
    /// `words` counts every position, those of words that are not indexed too. `positions` gives each term's
    /// antichain in the document, [`DenseRef::BOTTOM`] if it is absent.
    ///
    /// ```
    /// use ccb_lattice::DenseRef;
    /// use ccb_lattice::query::{Evaluator, Plan};
    ///
    /// let plan = Plan::new(&r#""hot _""#.parse()?)?;
    /// let hot = DenseRef::from_positions(&[2, 5])?;
    /// let mut evaluator = Evaluator::new();
    /// assert_eq!(evaluator.run(&plan, 6, |_| hot)?.to_string(), "{[2..3]}");
    /// assert!(evaluator.run(&plan, 4, |_| hot).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the plan needs the length and a term lies past it, or if memory is short.
    #[inline]
    pub fn run<'r, 'p: 'r>(
        &'r mut self,
        plan: &Plan,
        words: u32,
        positions: impl Fn(TermId) -> DenseRef<'p, u32>,
    ) -> Result<DenseRef<'r, u32>, RunError> {
        match plan.root {
            Operand::Term(term) => Ok(positions(term)),
            Operand::Step { .. } => self.run_nested(plan, words, |term| [positions(term)]),
        }
    }

    /// Like [`run`](Self::run), where a term may be several antichains. The operator around it sees them as it sees
    /// the alternatives of `any`.
    ///
    /// Give regions that nest as their [`Dense::layers`], and a prefix as the positions of each of its words.
    ///
    /// ```
    /// use ccb_lattice::query::{Evaluator, Plan};
    /// use ccb_lattice::{Dense, Interval};
    ///
    /// let plan = Plan::new(&"containing(@item, salt)".parse()?)?;
    /// let items = Dense::layers([Interval::new(0u32, 9)?, Interval::new(2, 4)?]);
    /// let salt = vec![Dense::minimized([7u32])];
    /// let terms = [items, salt];
    /// let mut evaluator = Evaluator::new();
    /// let innermost = evaluator.run_nested(&plan, 10, |term| terms[term.index()].iter().map(Dense::view))?;
    /// assert_eq!(innermost.to_string(), "{[0..9]}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for `run`.
    pub fn run_nested<'p, L: IntoIterator<Item = DenseRef<'p, u32>>>(
        &mut self,
        plan: &Plan,
        words: u32,
        layers: impl Fn(TermId) -> L,
    ) -> Result<DenseRef<'_, u32>, RunError> {
        self.evaluate(plan, Batch::one(&words), |term| layers(term).into_iter().map(Layer::from))?;
        Ok(self.buffers[0].intervals.view())
    }

    /// Evaluates the first documents of `batch`, as many as suit the cache and the memory limit, and returns the slot
    /// after them. Then [`matches`](Self::matches) tells the results.
    ///
    /// `batch` must not be empty. The `layers` of a term may reach beyond it. An error is that of its first document.
    #[allow(dead_code, reason = "sources that are behind features use it")]
    pub(crate) fn run_batch<'p, L: IntoIterator<Item = Layer<'p>>>(
        &mut self,
        plan: &Plan,
        batch: Batch<'_>,
        layers: impl Fn(TermId) -> L,
    ) -> Result<u32, RunError> {
        self.forget_matches();
        let done = self.evaluate(plan, batch, layers)?;
        self.split(&done);
        Ok(done.slots().end)
    }

    /// Cuts the witnesses of the batch that was just evaluated into documents, for [`matches`](Self::matches).
    #[inline]
    pub(crate) fn split(&mut self, done: &Batch<'_>) {
        self.found.split(done, &mut self.buffers[0]);
    }

    /// Visits each witness with its slot, or `None` for the empty interval. For a caller that does not need the
    /// witnesses grouped by document, this saves the work of [`split`](Self::split).
    #[inline]
    pub(crate) fn visit(&mut self, done: &Batch<'_>, mut visit: impl FnMut(u32, Option<Interval<u32>>)) {
        let value = &mut self.buffers[0];
        if done.is_one() {
            for_each_interval(value.intervals.view(), |witness| visit(0, witness));
        } else if value.tops.is_empty() {
            let (shift, mask) = (done.word_mask().count_ones(), done.word_mask());
            for witness in &value.intervals {
                visit(
                    witness.left() >> shift,
                    Some(Interval::of(witness.left() & mask, witness.right() & mask)),
                );
            }
        } else {
            self.found.split(done, value);
            for (slot, witnesses) in (0..self.matches()).map(|index| self.found(index)) {
                for_each_interval(witnesses, |witness| visit(slot, witness));
            }
            self.forget_matches();
        }
    }

    /// How many documents matched in the last [`run_batch`](Self::run_batch).
    #[inline]
    pub(crate) fn matches(&self) -> usize {
        self.found.len
    }

    /// The matching document at `index`: its slot, and its witnesses with positions counted from its own start. Slots
    /// increase with `index`.
    #[inline]
    pub(crate) fn found(&self, index: usize) -> (u32, DenseRef<'_, u32>) {
        (self.found.slot(index), self.found.witnesses(index, &self.buffers[0]))
    }

    /// The slot of the matching document at `index`.
    #[inline]
    pub(crate) fn found_slot(&self, index: usize) -> u32 {
        self.found.slot(index)
    }

    #[inline]
    pub(crate) fn forget_matches(&mut self) {
        self.found.len = 0;
    }

    /// Evaluates the first documents of `batch`, and returns the part of it that they are.
    #[inline(never)]
    pub(crate) fn evaluate<'b, 'p, L: IntoIterator<Item = Layer<'p>>>(
        &mut self,
        plan: &Plan,
        batch: Batch<'b>,
        layers_of: impl Fn(TermId) -> L,
    ) -> Result<Batch<'b>, RunError> {
        let mut layers = self.layers.take();
        self.starts.clear();
        for term in (0..plan.terms().len()).map(TermId) {
            self.starts.push(layers.len());
            layers.extend(layers_of(term));
        }
        self.starts.push(layers.len());
        let outcome = self.evaluate_layers(&plan.root, batch, &mut layers);
        self.layers.give(layers);
        outcome
    }

    /// Returns the part of `batch` that it evaluated.
    fn evaluate_layers<'b>(
        &mut self,
        root: &Operand,
        mut batch: Batch<'b>,
        layers: &mut [Layer<'_>],
    ) -> Result<Batch<'b>, RunError> {
        if batch.is_one() {
            let last = layers.iter().filter_map(|layer| layer.intervals.rights.last().copied()).max();
            let words = batch.length(0);
            if let Some(position) = last.filter(|&last| last >= words && root.needs_length()) {
                return Err(RunError::PastTheEnd { position, words });
            }
            batch.words = last.map_or(0, |last| u64::from(last) + 1).max(words.into());
        }
        self.machine.budget.limits.check()?;
        // Shrink the batch until its estimated work suits the cache and it runs within the memory limit. The caller
        // comes back for the documents that are cut off.
        self.estimates.resize(root.steps(), Estimate::default());
        loop {
            if self.buffers.len() < root.buffers() {
                self.buffers.resize_with(root.buffers(), StepResult::default);
            }
            let slots = batch.slots();
            if !batch.is_one() {
                layers.iter_mut().for_each(|layer| *layer = layer.clip(batch.span(slots.clone())));
            }
            let terms = TermLayers { layers, starts: &self.starts };
            let work = Estimate::fill_root(root, &terms, batch.words, &mut self.estimates);
            let mut parts = work / TARGET_WORK.max(WORK_PER_STEP * root.steps() as u64);
            if parts <= 1 || slots.len() == 1 {
                let was_fresh = self.machine.budget.is_unused();
                let job = Job { batch: &batch, terms, estimates: &self.estimates };
                self.machine.workspace.interrupt.arm(&self.machine.budget.limits.stop);
                let outcome = self.machine.run(&job, root, &mut self.buffers);
                // After a stop the operators give nonsense, which may also have caused another error.
                let outcome = self.machine.workspace.interrupt.outcome().map_err(RunError::from).and(outcome);
                let Err(error) = outcome else { return Ok(batch) };
                // A document must not fail for the memory that its neighbors took, or that earlier ones left behind.
                self.release();
                // One document that fails in fresh buffers would fail again. Otherwise try a quarter of the batch.
                if (slots.len() == 1 && was_fresh)
                    || matches!(error, RunError::Deadline | RunError::Cancelled)
                {
                    return Err(error);
                }
                parts = 4;
            }
            let share = u64::from(slots.end - slots.start).div_ceil(parts) as u32;
            batch = batch.part(slots.start..slots.start + share);
        }
    }

    /// Frees the buffers and the scratch space, and empties the memory account.
    pub(super) fn release(&mut self) {
        self.buffers.clear();
        self.machine.workspace.release();
        self.machine.budget.reset();
    }

    /// The witnesses that the last [`evaluate`](Self::evaluate) found in a batch of one.
    pub(super) fn take_witnesses(&mut self) -> Dense<u32> {
        std::mem::take(&mut self.buffers[0].intervals)
    }
}
