//! Carries out the steps of a plan, and accounts for the memory of their results.

use super::plan::{Action, Needs, Operand, Step};
use super::{RunError, TermId, domain};
use crate::dense::{Dense, DenseRef, Workspace};
use crate::interval::Interval;
use crate::operator::Operator;

#[derive(Clone, Debug, Default)]
pub(super) struct Machine {
    pub(super) workspace: Workspace<u32>,
    /// The length of the document at hand.
    pub(super) words: u32,
    /// The bytes in the buffers of results. Counted only under a limit.
    pub(super) held: usize,
    pub(super) limit: Option<usize>,
    /// Always empty between steps: only its capacity is kept.
    operands: Vec<DenseRef<'static, u32>>,
}

/// The memory limit was passed. It has no size, which keeps the outcome of every step in a register.
pub(super) struct Exhausted;

impl Machine {
    /// Writes the result to the first of `slots`. The others hold the operands, and what those need in turn.
    #[inline(always)]
    pub(super) fn evaluate<'p>(
        &mut self,
        step: &Step,
        positions: &impl Fn(TermId) -> DenseRef<'p, u32>,
        slots: &mut [Dense<u32>],
    ) -> Result<(), Exhausted> {
        let [out, slots @ ..] = slots else { unreachable!("a step counts the slot of its result") };
        if step.slots > 1 && !self.prepare(step, positions, slots)? {
            out.clear();
            return Ok(());
        }
        let value = |operand: &Operand| match operand {
            Operand::Term(term) => positions(*term),
            Operand::Step { slot, .. } => slots[*slot].view(),
        };
        if let (&Action::Binary(operator), [a, b], None) = (&step.action, &step.operands[..], self.limit) {
            self.workspace.binary(operator, &value(a), &value(b), out);
            return Ok(());
        }
        let mut operands = recycle(std::mem::take(&mut self.operands));
        for operand in &step.operands {
            operands.push(value(operand));
        }
        let outcome = self.perform(&step.action, &operands, out);
        self.operands = recycle(operands);
        outcome
    }

    /// Evaluates the operands that are steps. Stops with `false` at an absent operand that `step` needs.
    #[inline(never)]
    fn prepare<'p>(
        &mut self,
        step: &Step,
        positions: &impl Fn(TermId) -> DenseRef<'p, u32>,
        slots: &mut [Dense<u32>],
    ) -> Result<bool, Exhausted> {
        for (index, operand) in step.operands.iter().enumerate() {
            let is_absent = match operand {
                Operand::Term(term) => positions(*term).is_bottom(),
                Operand::Step { slot, step } => {
                    self.evaluate(step, positions, &mut slots[*slot..])?;
                    slots[*slot].is_bottom()
                }
            };
            if is_absent && (step.needs == Needs::All || (step.needs == Needs::First && index == 0)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Carries out one action, given the values of its operands.
    pub(super) fn perform(
        &mut self,
        action: &Action,
        operands: &[DenseRef<'_, u32>],
        out: &mut Dense<u32>,
    ) -> Result<(), Exhausted> {
        let bytes_before = out.allocated_bytes();
        match *action {
            Action::Binary(operator) => self.workspace.binary(operator, &operands[0], &operands[1], out),
            Action::Join => self.workspace.join_all(operands, out),
            Action::Meet => self.workspace.meet_all(operands, out),
            Action::Intersection => self.workspace.rarest_first(Operator::Intersection, operands, out),
            Action::Chain(ref gaps) => {
                self.workspace.chain(operands.len(), |index| &operands[index], |index| gaps[index], out);
            }
            Action::MaxWidth(width) => self.workspace.max_width(width, operands[0], out),
            Action::Not => out.assign(!operands[0]),
            Action::Disjoint => self.workspace.disjoint_within_limit(operands, out),
            Action::AtLeast(needed) => {
                // It keeps two antichains for each count up to `needed`.
                let longest = operands.iter().map(Dense::size).sum::<usize>().min(self.words as usize);
                self.afford(longest.saturating_mul(2 * needed.min(operands.len())))?;
                self.workspace.at_least(needed, operands, out);
            }
            Action::Extend { left, right } => match self.words.checked_sub(1) {
                Some(last) => self.workspace.extend(left, right, operands[0], Interval::of(0, last), out),
                None => out.reset(operands[0].shape),
            },
            Action::Constant(ref constant) => {
                self.afford(domain::expanded_size(constant, self.words))?;
                domain::expand(constant, self.words, out);
            }
            Action::Implies => {
                self.afford(self.words as usize)?;
                domain::implies(operands[0], operands[1], self.words, out);
            }
        }
        if self.limit.is_some() {
            self.held = (self.held + out.allocated_bytes()).saturating_sub(bytes_before);
        }
        self.afford(0)
    }

    /// What the user is told when a step is [`Exhausted`].
    pub(super) fn error(&self) -> RunError {
        RunError::MemoryLimit(self.limit.unwrap_or(usize::MAX))
    }

    #[inline]
    fn afford(&self, intervals: usize) -> Result<(), Exhausted> {
        let bytes = intervals.saturating_mul(size_of::<Interval<u32>>());
        if self.limit.is_none_or(|limit| self.held.saturating_add(bytes) <= limit) {
            Ok(())
        } else {
            Err(Exhausted)
        }
    }
}

/// Empties the list and frees it from its lifetime. Collecting in place keeps the allocation.
#[inline(always)]
fn recycle<'a>(mut list: Vec<DenseRef<'_, u32>>) -> Vec<DenseRef<'a, u32>> {
    list.clear();
    list.into_iter().map(|_| DenseRef::BOTTOM).collect()
}
