//! One interval of each operand, no two overlapping, with one budget for all the gaps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::alternatives::minimize;
use super::by_width::common_width;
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
        let mut placer = std::mem::take(&mut self.placer);
        // Where the widths are fixed, a budget of gaps is one of width.
        let widths: Option<u128> =
            (0..operands.len()).map(|operand| shared_width(operands.get(operand))).sum();
        match widths.and_then(|widths| u64::try_from(widths + u128::from(gaps)).ok()) {
            Some(width) if operands.is_flat() => self.within_width(order, width, operands.antichains(), out),
            Some(width) => {
                placer.joins.resize_with(placer.joins.len().max(operands.len()), Dense::bottom);
                let joins = &mut placer.joins[..operands.len()];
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
                self.list_close_choices(gaps, operands, &mut placer.choices, out);
                placer.run(order, gaps, operands.len(), &mut self.interrupt, out);
            }
        }
        self.placer = placer;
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
        choices: &mut Vec<Choice<P>>,
        scratch: &mut Dense<P>,
    ) {
        if operands.antichains().iter().any(Dense::is_top) {
            return list_choices(operands, &mut self.interrupt, choices);
        }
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
                    choices.extend(scratch.intervals().map(|interval| Choice::new(operand, interval)));
                }
            }
        });
        self.interrupt.sort_by_key(choices, |&choice| choice);
        choices.dedup();
    }
}

/// The width of all the intervals, if they agree and none is empty. It is 0 if there are none.
pub(super) fn shared_width<P: Position>(alternatives: &[DenseRef<'_, P>]) -> Option<u128> {
    let mut widths = alternatives.iter().filter(|alternative| !alternative.is_bottom()).map(common_width);
    let first = widths.next().unwrap_or(Some(0))?;
    widths.all(|width| width == Some(first)).then_some(first)
}

fn widest<P: Position>(antichain: &DenseRef<'_, P>) -> u128 {
    if antichain.is_points() { 1 } else { antichain.intervals().map(Interval::width).max().unwrap_or(0) }
}

/// An interval of an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Choice<P> {
    left: P,
    right: P,
    operand: usize,
}

impl<P: Position> Choice<P> {
    fn new(operand: usize, interval: Interval<P>) -> Self {
        Self { left: interval.left(), right: interval.right(), operand }
    }
}

fn list_choices<P: Position>(
    operands: Operands<'_, P>,
    interrupt: &mut Interrupt,
    choices: &mut Vec<Choice<P>>,
) {
    choices.clear();
    for operand in 0..operands.len() {
        let intervals = operands.get(operand).iter().flat_map(Dense::intervals);
        choices.extend(intervals.map(|interval| Choice::new(operand, interval)));
    }
    interrupt.sort_by_key(choices, |&choice| choice);
    choices.dedup();
}

/// Some operands placed. A later start and a later deadline are both better, and neither implies the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Partial<P> {
    end: P,
    stage: usize,
    start: P,
    /// The last position at which the next interval may start.
    deadline: i128,
}

/// Sweeps all the operands' intervals by their left ends, and keeps the best partial placements at each stage.
#[derive(Clone, Debug, Default)]
pub(super) struct Placer<P: Position> {
    /// For each operand, its alternatives together, when they have one width and nothing needs placing.
    joins: Vec<Dense<P>>,
    choices: Vec<Choice<P>>,
    /// Those whose last interval the sweep has not passed.
    open: BinaryHeap<Reverse<Partial<P>>>,
    /// By stage, those that it has passed and that no other outdoes.
    ready: Vec<Vec<Partial<P>>>,
    /// The stages that have any.
    live: Vec<usize>,
    spans: Vec<Interval<P>>,
}

impl<P: Position> Placer<P> {
    pub(super) fn allocated_bytes(&self) -> usize {
        self.joins.iter().map(Dense::allocated_bytes).sum::<usize>()
            + self.choices.capacity() * size_of::<Choice<P>>()
            + self.open.capacity() * size_of::<Partial<P>>()
            + self.spans.capacity() * size_of::<Interval<P>>()
    }

    /// The `choices` are listed.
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
        for &Choice { left, right, operand } in &*choices {
            if interrupt.stops_before(1 + 4 * live.len()) {
                return out.clear();
            }
            while let Some(&Reverse(partial)) = open.peek().filter(|Reverse(partial)| partial.end < left) {
                open.pop();
                let rivals = &mut ready[partial.stage];
                if rivals.is_empty() {
                    live.push(partial.stage);
                }
                let outdoes = |a: &Partial<P>, b: &Partial<P>| a.start >= b.start && a.deadline >= b.deadline;
                if !rivals.iter().any(|rival| outdoes(rival, &partial)) {
                    rivals.retain(|rival| !outdoes(&partial, rival));
                    rivals.push(partial);
                }
            }
            live.retain(|&stage| {
                ready[stage].retain(|partial| partial.deadline >= left.wide());
                !ready[stage].is_empty()
            });
            let fresh =
                Partial { end: left, stage: 0, start: left, deadline: left.wide() + i128::from(gaps) };
            for partial in live.iter().flat_map(|&stage| &ready[stage]).chain([&fresh]) {
                let deadline = partial.deadline + right.wide() - left.wide() + 1;
                match order.stage_after(partial.stage, operand) {
                    Some(stage) if stage == last_stage => spans.push(Interval::of(partial.start, right)),
                    Some(stage) => open.push(Reverse(Partial { end: right, stage, deadline, ..*partial })),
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
    /// The choices made so far, of which this is the last.
    #[derive(Clone, Copy)]
    struct Path {
        stage: usize,
        deadline: i128,
        /// One past its own choice, and then past each one tried after it.
        own: usize,
        next: usize,
    }
    let mut choices = Vec::new();
    list_choices(operands, &mut Interrupt::default(), &mut choices);
    let mut tried = HashMap::new();
    // The witness is minimal, so any placement in it starts where it does.
    let mut path =
        vec![Path { stage: 0, deadline: witness.left().wide() + i128::from(gaps), own: 0, next: 0 }];
    while let Some(last) = path.last_mut().filter(|last| last.stage != order.last_stage(operands.len())) {
        let Some(choice) = choices.get(last.next).filter(|choice| choice.left.wide() <= last.deadline) else {
            path.pop();
            continue;
        };
        last.next += 1;
        let Some(stage) = order.stage_after(last.stage, choice.operand) else { continue };
        let deadline = last.deadline + choice.right.wide() - choice.left.wide() + 1;
        let best = tried.entry((stage, choice.right)).or_insert(i128::MIN);
        if deadline > *best {
            *best = deadline;
            let own = last.next;
            path.push(Path {
                stage,
                deadline,
                own,
                next: choices.partition_point(|next| next.left <= choice.right),
            });
        }
    }
    for Choice { left, right, operand } in path.iter().skip(1).map(|step| choices[step.own - 1]) {
        part(operand, Interval::of(left, right));
    }
}
