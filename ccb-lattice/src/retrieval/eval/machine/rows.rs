//! A `repeat` under an operator that sees all of its rows, and not only the minimal ones.
//!
//! A *row* is the span of several intervals of the operand, each starting right after the one before. In `block(a,
//! repeat(…), b)` only a long row may reach from `a` to `b`, so the shortest rows are not enough.

use super::{Input, Inputs, Job, Machine, OperandRequest, StepResult};
use crate::algebra::dense::{Counts, DenseRef, RowRequest, antichains_of};
use crate::retrieval::eval::RunError;
use crate::retrieval::eval::batch::Layer;
use crate::retrieval::plan::Step;

impl Machine {
    /// Adds the rows of `step`, a `repeat` with these `counts`, as the alternatives of one operand.
    pub(super) fn resolve_rows<'a>(
        &mut self,
        job: &Job<'a>,
        step: &Step,
        counts: Counts,
        number: usize,
        request: OperandRequest<'_>,
        inputs: &mut Inputs<'a>,
    ) -> Result<(), RunError> {
        let [out, free @ ..] = &mut *inputs.free else { unreachable!("a step counts its buffers") };
        let width = job.estimates[number].width.min(job.batch.longest());
        let scope = request.scope.for_operands(width, 0, job.batch);
        let mut units = Inputs { list: self.inputs.take(), free };
        self.gather(job, step, number, &scope, false, &mut units)?;

        out.clear();
        // The row of no intervals is the empty interval, which is top.
        let mut is_top_everywhere =
            counts.min == 0 || units.list.iter().any(|unit| unit.layer.intervals.is_top());
        if !is_top_everywhere {
            out.tops.extend(units.list.iter().flat_map(|unit| unit.layer.tops));
            out.tops.sort_unstable();
            out.tops.dedup();
        }
        let mut alternatives: Vec<DenseRef<'_, u32>> = self.antichains.take();
        alternatives.extend(units.list.iter().map(|unit| unit.layer.intervals));
        let is_optional_at = |position| {
            is_top_everywhere || out.tops.binary_search(&job.batch.start(job.batch.slot_of(position))).is_ok()
        };
        let wanted = RowRequest { counts, max_width: scope.width, is_optional_at: &is_optional_at };
        let afford = |rows: &_, bytes| self.budget.check_growth(rows, bytes);
        self.workspace.rows(&wanted, &alternatives, &mut out.intervals, afford)?;
        self.antichains.give(alternatives);
        self.inputs.give(units.list);

        // A list of tops makes the operator around it go document by document. A block that cannot be top itself
        // needs none, since it skips the operand in the same way everywhere.
        if is_top_everywhere && !job.batch.is_one() && !request.is_skippable {
            out.tops.extend(job.batch.slots().map(|slot| job.batch.start(slot)));
            is_top_everywhere = false;
        }
        self.budget.account_for(out, &self.workspace)?;
        self.record_value(number, &out.intervals)?;

        let value: &StepResult = inputs.free.split_off_first_mut().expect("a step counts its buffers");
        let intervals = if is_top_everywhere { DenseRef::TOP } else { DenseRef::BOTTOM };
        let empty_row = Some(Layer { intervals, tops: &value.tops }).filter(Layer::has_top);
        let layers = antichains_of(value.intervals.view()).map(Layer::from).chain(empty_row);
        inputs.list.extend(layers.map(|layer| Input { operand: request.operand, layer }));
        Ok(())
    }
}
