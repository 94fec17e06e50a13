//! Dropping the intervals of a term that its scope rules out, where that is cheaper than sweeping them.

use super::scope::{Guard, MERGE, Scope, sweep};
use super::{Inputs, Machine, StepResult};
use crate::algebra::dense::DenseRef;
use crate::algebra::operator::Operator;
use crate::retrieval::eval::RunError;
use crate::retrieval::eval::batch::{Batch, Layer};
use crate::retrieval::plan::{Action, Needs, Step};

/// No narrowing of fewer intervals can pay for its call.
const FEW: usize = 8;

/// The guard by which to narrow a layer that would be read whole.
#[inline]
pub(super) fn guard_for<'s, 'a>(layer: &Layer<'_>, scope: &'s Scope<'a>) -> Option<&'s Guard<'a>> {
    scope.guards().find(|guard| guard.pays(layer.intervals.size(), |size| size * MERGE))
}

impl Machine {
    fn narrow(
        &mut self,
        intervals: &DenseRef<'_, u32>,
        by: &Guard<'_>,
        out: &mut StepResult,
    ) -> Result<(), RunError> {
        self.workspace.binary(Operator::CloseTo(by.reach), intervals, &by.anchors, &mut out.intervals);
        self.budget.settle(out, &self.workspace)
    }

    /// Narrows the operand from which `step` will search the others.
    #[inline]
    pub(super) fn narrow_leader(
        &mut self,
        batch: &Batch<'_>,
        step: &Step,
        scope: &Scope<'_>,
        inputs: &mut Inputs<'_>,
    ) -> Result<(), RunError> {
        let (list, count) = (&mut inputs.list, step.operands.len());
        if list.len() != count || count < 2 || (count == 2 && scope.guards().next().is_none()) {
            return Ok(());
        }
        let rarest_but = |other: usize| {
            (0..count)
                .filter(|&index| index != other)
                .min_by_key(|&index| list[index].layer.size())
                .unwrap_or(0)
        };
        let leader = match step.needs {
            Needs::All => rarest_but(count),
            Needs::First => 0,
            Needs::Any | Needs::Nothing => return Ok(()),
        };
        if list[leader].layer.intervals.size() < FEW {
            return Ok(());
        }
        let second = rarest_but(leader);
        // A phrase grows from its leader, and shrinks as much by its first step.
        let is_next = matches!(&step.action, Action::Chain(gaps)
            if leader.abs_diff(second) == 1 && gaps.iter().all(|gap| gap.min() == gap.max()));
        let sibling = Some(list[second].layer).filter(|layer| count > 2 && !is_next && !layer.has_top());
        let scope = scope.with(sibling.and_then(|layer| Guard::new(layer.intervals, scope.width, batch)));
        for guard in scope.guards() {
            let intervals = list[leader].layer.intervals;
            let others = || list.iter().filter(|input| input.operand != leader);
            if guard.pays(intervals.size(), |size| {
                others().map(|other| sweep(size, other.layer.size() as f32)).sum()
            }) {
                let out = inputs.free.split_off_first_mut().expect("a step counts its buffers");
                self.narrow(&intervals, guard, out)?;
                list[leader].layer.intervals = out.intervals.view();
            }
        }
        Ok(())
    }

    /// Writes the join of a term's `layers`, as far as `scope` needs it, to the first of `buffers`.
    pub(super) fn join_narrowed(
        &mut self,
        batch: &Batch<'_>,
        layers: &[Layer<'_>],
        scope: &Scope<'_>,
        buffers: &mut [StepResult],
    ) -> Result<(), RunError> {
        let [out, narrowed, kept, ..] = buffers else { unreachable!("a step counts its buffers") };
        if let [only] = layers
            && let Some(guard) = guard_for(only, scope)
        {
            only.tops.clone_into(&mut out.tops);
            return self.narrow(&only.intervals, guard, out);
        }
        // Little is left of the words that are narrowed, so one sort merges them.
        let mut whole: Vec<Layer<'_>> = self.layers.take();
        kept.clear();
        for layer in layers {
            match guard_for(layer, scope).filter(|_| layer.intervals.is_points() && !layer.has_top()) {
                Some(guard) => {
                    self.narrow(&layer.intervals, guard, narrowed)?;
                    kept.intervals.lefts.extend_from_slice(&narrowed.intervals.lefts);
                }
                None => whole.push(*layer),
            }
        }
        kept.intervals.lefts.sort_unstable();
        kept.intervals.lefts.dedup();
        self.budget.settle(kept, &self.workspace)?;
        whole.push(kept.layer());
        let joined = self.join(batch, whole.iter().copied(), out, narrowed);
        self.layers.give(whole);
        joined
    }
}
