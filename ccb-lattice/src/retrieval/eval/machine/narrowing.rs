//! Dropping the intervals of a term that its scope rules out, where that is cheaper than sweeping them.

use super::scope::{JOIN_NANOS, Scope, Vicinity, binary_nanos};
use super::{Inputs, Machine, StepResult};
use crate::algebra::dense::DenseRef;
use crate::algebra::operator::Operator;
use crate::retrieval::eval::RunError;
use crate::retrieval::eval::batch::{Batch, Layer};
use crate::retrieval::plan::{Action, Needs, Step};

/// A leader with fewer intervals than this is never worth narrowing.
const FEW_INTERVALS: usize = 8;

/// The vicinity by which to narrow a layer that would be read whole.
#[inline]
pub(super) fn vicinity_for<'s, 'a>(layer: &Layer<'_>, scope: &'s Scope<'a>) -> Option<&'s Vicinity<'a>> {
    scope.vicinities().find(|vicinity| vicinity.pays(layer.intervals.size(), |size| size * JOIN_NANOS))
}

impl Machine {
    /// Writes to `out` those of `intervals` that lie in the vicinity.
    fn narrow(
        &mut self,
        intervals: &DenseRef<'_, u32>,
        by: &Vicinity<'_>,
        out: &mut StepResult,
    ) -> Result<(), RunError> {
        self.workspace.binary(Operator::CloseTo(by.reach), intervals, &by.anchors, &mut out.intervals);
        self.budget.account_for(out, &self.workspace)
    }

    /// Narrows the *leader*: the operand whose intervals `step` will seek in the others. That is the rarest, or the
    /// first if only that one is required. Each interval dropped from it saves a search in every other operand.
    #[inline]
    pub(super) fn narrow_leader(
        &mut self,
        batch: &Batch<'_>,
        step: &Step,
        scope: &Scope<'_>,
        inputs: &mut Inputs<'_>,
    ) -> Result<(), RunError> {
        let (list, count) = (&mut inputs.list, step.operands.len());
        if list.len() != count || count < 2 || (count == 2 && scope.vicinities().next().is_none()) {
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
        if list[leader].layer.intervals.size() < FEW_INTERVALS {
            return Ok(());
        }
        let second = rarest_but(leader);
        // With three or more operands, the second rarest can narrow the leader too. That is wasted if the two are
        // neighbors in a phrase, which grows outward from its leader and shrinks as much by matching them.
        let is_next = matches!(&step.action, Action::Chain(gaps)
            if leader.abs_diff(second) == 1 && gaps.iter().all(|gap| gap.min() == gap.max()));
        let sibling = Some(list[second].layer).filter(|layer| count > 2 && !is_next && !layer.has_top());
        let scope = scope.with(sibling.and_then(|layer| Vicinity::new(layer.intervals, scope.width, batch)));
        for vicinity in scope.vicinities() {
            let intervals = list[leader].layer.intervals;
            let others = || list.iter().filter(|input| input.operand != leader);
            if vicinity.pays(intervals.size(), |size| {
                others().map(|other| binary_nanos(size, other.layer.size() as f32)).sum()
            }) {
                let out = inputs.free.split_off_first_mut().expect("a step counts its buffers");
                self.narrow(&intervals, vicinity, out)?;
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
            && let Some(vicinity) = vicinity_for(only, scope)
        {
            only.tops.clone_into(&mut out.tops);
            return self.narrow(&only.intervals, vicinity, out);
        }
        // Few positions are left of the words that are narrowed, so one sort merges them all. The other layers go
        // through the ordinary join.
        let mut whole: Vec<Layer<'_>> = self.layers.take();
        kept.clear();
        for layer in layers {
            match vicinity_for(layer, scope).filter(|_| layer.intervals.is_points() && !layer.has_top()) {
                Some(vicinity) => {
                    self.narrow(&layer.intervals, vicinity, narrowed)?;
                    kept.intervals.lefts.extend_from_slice(&narrowed.intervals.lefts);
                }
                None => whole.push(*layer),
            }
        }
        kept.intervals.lefts.sort_unstable();
        kept.intervals.lefts.dedup();
        self.budget.account_for(kept, &self.workspace)?;
        whole.push(kept.layer());
        let joined = self.join(batch, whole.iter().copied(), out, narrowed);
        self.layers.give(whole);
        joined
    }
}
