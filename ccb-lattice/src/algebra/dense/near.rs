//! One interval of each operand, no two overlapping, with one budget for all the gaps.
//!
//! The budget is like `max_gaps` in Elasticsearch's interval queries. If each operand has one width, it is a limit on
//! the width of the span. Otherwise a wide interval can bridge a distance that a narrow one cannot, and [`NearSweep`]
//! tries the choices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::interval_list::{OperandInterval, minimize};
use super::{Dense, DenseRef, Interrupt, Operands, Workspace};
use crate::algebra::interval::Interval;
use crate::algebra::operator::Operator;
use crate::algebra::position::{Position, Wide};

/// The orders in which operands may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Written,
    /// For at most `MAX_DISJOINT_OPERANDS`.
    Any,
}

impl Order {
    /// The stage at which all of `operands` are placed. A stage is a count of operands, or a set of them.
    fn last_stage(self, operands: usize) -> usize {
        if self == Self::Written { operands } else { (1 << operands) - 1 }
    }

    fn stage_after(self, stage: usize, operand: usize) -> Option<usize> {
        match self {
            Self::Written => (stage == operand).then_some(stage + 1),
            Self::Any => (stage >> operand & 1 == 0).then(|| stage | 1 << operand),
        }
    }
}

impl<P: Position> Workspace<P> {
    /// Writes to `out` the minimal spans of one interval per operand, no two overlapping, with at most `gaps`
    /// positions between them in all. The empty interval is near nothing.
    pub(crate) fn near_of_any(
        &mut self,
        order: Order,
        gaps: u64,
        operands: Operands<'_, P>,
        out: &mut Dense<P>,
    ) {
        let mut near_sweep = std::mem::take(&mut self.near_sweep);
        // Where the widths are fixed, a budget of gaps is one of width.
        match operands.total_width().and_then(|widths| u64::try_from(widths + u128::from(gaps)).ok()) {
            Some(width) if operands.is_flat() => self.within_width(order, width, operands.antichains(), out),
            Some(width) => {
                near_sweep.joins.resize_with(near_sweep.joins.len().max(operands.len()), Dense::bottom);
                let joins = &mut near_sweep.joins[..operands.len()];
                joins
                    .iter_mut()
                    .enumerate()
                    .for_each(|(operand, join)| self.join_all(operands.get(operand), join));
                self.within_width(
                    order,
                    width,
                    &joins.iter().map(Dense::view).collect::<SmallVec<[_; 16]>>(),
                    out,
                );
            }
            None => {
                self.list_close_choices(gaps, operands, &mut near_sweep.choices, out);
                near_sweep.run(order, gaps, operands.len(), &mut self.interrupt, out);
            }
        }
        self.near_sweep = near_sweep;
    }

    fn within_width(&mut self, order: Order, width: u64, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        self.with_spare(|this, spans| {
            match order {
                Order::Written => this.ordered_all(operands, spans),
                Order::Any => this.disjoint_within_limit(operands, spans),
            }
            this.max_width(width, spans.view(), out);
        });
    }

    /// Lists only the intervals around those of the rarest operand that have all the others in reach.
    fn list_close_choices(
        &mut self,
        gaps: u64,
        operands: Operands<'_, P>,
        choices: &mut Vec<OperandInterval<P>>,
        scratch: &mut Dense<P>,
    ) {
        if operands.antichains().iter().any(Dense::is_top) {
            return list_choices(operands, &mut self.interrupt, choices);
        }
        // No match is wider than the widest intervals and the gaps together, so all its intervals lie within that reach
        // of each other.
        let widest = |operand| operands.get(operand).iter().map(widest).max().unwrap_or(0);
        let reach = (0..operands.len()).map(widest).sum::<u128>() + u128::from(gaps);
        let in_reach = Operator::CloseTo(u64::try_from(reach).unwrap_or(u64::MAX));
        choices.clear();
        self.with_spare(|this, anchors| {
            this.join_all(operands.get(operands.rarest()), scratch);
            this.fold(&scratch.view(), operands.len(), anchors, |this, operand, kept, out| {
                this.filter_of_any(in_reach, &[*kept], operands.get(operand), out);
            });
            for operand in 0..operands.len() {
                for alternative in operands.get(operand) {
                    this.binary(in_reach, alternative, &anchors.view(), scratch);
                    choices
                        .extend(scratch.intervals().map(|interval| OperandInterval::new(operand, interval)));
                }
            }
        });
        self.interrupt.sort_by_key(choices, |&choice| choice);
        choices.dedup();
    }
}

fn widest<P: Position>(antichain: &DenseRef<'_, P>) -> u128 {
    if antichain.is_points() { 1 } else { antichain.intervals().map(Interval::width).max().unwrap_or(0) }
}

fn list_choices<P: Position>(
    operands: Operands<'_, P>,
    interrupt: &mut Interrupt,
    choices: &mut Vec<OperandInterval<P>>,
) {
    choices.clear();
    for operand in 0..operands.len() {
        let intervals = operands.get(operand).iter().flat_map(Dense::intervals);
        choices.extend(intervals.map(|interval| OperandInterval::new(operand, interval)));
    }
    interrupt.sort_by_key(choices, |&choice| choice);
    choices.dedup();
}

/// A match in which only the operands of `stage` are placed. A later start makes a shorter span, and a later `next_by`
/// leaves more room for gaps. Neither implies the other, so several are kept for a stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct PartialMatch<P> {
    end: P,
    stage: usize,
    start: P,
    /// The last position at which the next interval may start: `start`, plus the widths so far, plus the budget of
    /// gaps.
    next_by: i128,
}

/// Sweeps all the operands' intervals by their left ends, and keeps the best partial placements at each stage.
#[derive(Clone, Debug, Default)]
pub(super) struct NearSweep<P: Position> {
    /// For each operand, its alternatives together, when they have one width and nothing needs placing.
    joins: Vec<Dense<P>>,
    choices: Vec<OperandInterval<P>>,
    /// The partial matches whose last interval the sweep is still inside, so that none can be continued yet.
    open: BinaryHeap<Reverse<PartialMatch<P>>>,
    /// By stage, the partial matches that can be continued, less those that another equals or beats in both `start` and
    /// `next_by`.
    ready: Vec<Vec<PartialMatch<P>>>,
    /// The stages for which `ready` is not empty.
    live: Vec<usize>,
    spans: Vec<Interval<P>>,
}

impl<P: Position> NearSweep<P> {
    pub(super) fn allocated_bytes(&self) -> usize {
        self.joins.iter().map(Dense::allocated_bytes).sum::<usize>()
            + self.choices.capacity() * size_of::<OperandInterval<P>>()
            + self.open.capacity() * size_of::<PartialMatch<P>>()
            + self.spans.capacity() * size_of::<Interval<P>>()
    }

    /// Writes the minimal spans to `out`. The caller has filled `choices`, sorted by their left ends.
    fn run(
        &mut self,
        order: Order,
        gaps: u64,
        operands: usize,
        interrupt: &mut Interrupt,
        out: &mut Dense<P>,
    ) {
        let Self { choices, open, ready, live, spans, .. } = self;
        let last_stage = order.last_stage(operands);
        live.drain(..).for_each(|stage| ready[stage].clear());
        ready.resize_with(ready.len().max(last_stage), Vec::new);
        open.clear();
        spans.clear();
        for &OperandInterval { left, right, operand } in &*choices {
            if interrupt.stops_before(1 + 4 * live.len()) {
                return out.clear();
            }
            // A partial match that ends before this interval starts cannot overlap it, or any later one.
            while let Some(&Reverse(partial)) = open.peek().filter(|Reverse(partial)| partial.end < left) {
                open.pop();
                let rivals = &mut ready[partial.stage];
                if rivals.is_empty() {
                    live.push(partial.stage);
                }
                let dominates =
                    |a: &PartialMatch<P>, b: &PartialMatch<P>| a.start >= b.start && a.next_by >= b.next_by;
                if !rivals.iter().any(|rival| dominates(rival, &partial)) {
                    rivals.retain(|rival| !dominates(&partial, rival));
                    rivals.push(partial);
                }
            }
            // Left ends only grow, so a partial match that is out of gaps here is out for good.
            live.retain(|&stage| {
                ready[stage].retain(|partial| partial.next_by >= left.wide());
                !ready[stage].is_empty()
            });
            // The interval may continue any partial match that lacks its operand, or start a new one.
            let fresh =
                PartialMatch { end: left, stage: 0, start: left, next_by: left.wide() + i128::from(gaps) };
            for partial in live.iter().flat_map(|&stage| &ready[stage]).chain([&fresh]) {
                let next_by = partial.next_by + right.wide() - left.wide() + 1;
                match order.stage_after(partial.stage, operand) {
                    Some(stage) if stage == last_stage => spans.push(Interval::of(partial.start, right)),
                    Some(stage) => {
                        open.push(Reverse(PartialMatch { end: right, stage, next_by, ..*partial }))
                    }
                    None => {}
                }
            }
        }
        minimize(spans, interrupt, out);
    }
}

/// For each operand, an interval, such that together they make `witness`. The `operands` lie in it.
pub(crate) fn near_parts<P: Position>(
    order: Order,
    gaps: u64,
    operands: Operands<'_, P>,
    witness: Interval<P>,
    mut part: impl FnMut(usize, Interval<P>),
) {
    /// A frame of the depth-first search: one choice, and the state after it.
    #[derive(Clone, Copy)]
    struct Frame {
        stage: usize,
        next_by: i128,
        /// The index in `choices` just past its own choice.
        own: usize,
        /// The index in `choices` of the next continuation to try.
        next: usize,
    }
    let mut choices = Vec::new();
    list_choices(operands, &mut Interrupt::default(), &mut choices);
    let mut tried = HashMap::new();
    // The witness is minimal, so any placement in it starts where it does.
    let mut path =
        vec![Frame { stage: 0, next_by: witness.left().wide() + i128::from(gaps), own: 0, next: 0 }];
    while let Some(last) = path.last_mut().filter(|last| last.stage != order.last_stage(operands.len())) {
        let Some(choice) = choices.get(last.next).filter(|choice| choice.left.wide() <= last.next_by) else {
            path.pop();
            continue;
        };
        last.next += 1;
        let Some(stage) = order.stage_after(last.stage, choice.operand) else { continue };
        let next_by = last.next_by + choice.right.wide() - choice.left.wide() + 1;
        // A state that failed before can succeed only with more room for gaps.
        let best = tried.entry((stage, choice.right)).or_insert(i128::MIN);
        if next_by > *best {
            *best = next_by;
            let own = last.next;
            path.push(Frame {
                stage,
                next_by,
                own,
                next: choices.partition_point(|next| next.left <= choice.right),
            });
        }
    }
    for OperandInterval { left, right, operand } in path.iter().skip(1).map(|step| choices[step.own - 1]) {
        part(operand, Interval::of(left, right));
    }
}
