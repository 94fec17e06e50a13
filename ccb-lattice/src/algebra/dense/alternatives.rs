//! Operators whose operands are lists of alternatives, all of whose intervals count, long ones too.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Range;

use super::{Dense, DenseRef, Interrupt, Order, Shape, Workspace, gallop};
use crate::algebra::interval::Interval;
use crate::algebra::operator::{Gap, Operator};
use crate::algebra::position::{Position, Wide};

/// The operands of an operator, each as one or more alternatives.
#[derive(Clone, Copy)]
pub(crate) struct Operands<'a, P> {
    antichains: &'a [DenseRef<'a, P>],
    starts: &'a [usize],
}

impl<'a, P: Position> Operands<'a, P> {
    /// Operand `i` has the antichains from `starts[i]` up to `starts[i + 1]`, and never none.
    #[inline]
    pub(crate) fn new(antichains: &'a [DenseRef<'a, P>], starts: &'a [usize]) -> Self {
        Self { antichains, starts }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether each operand is one antichain.
    #[inline]
    pub(crate) fn is_flat(&self) -> bool {
        self.antichains.len() == self.len()
    }

    /// The alternatives of all operands.
    #[inline]
    pub(crate) fn antichains(&self) -> &'a [DenseRef<'a, P>] {
        self.antichains
    }

    #[inline]
    pub(crate) fn get(&self, operand: usize) -> &'a [DenseRef<'a, P>] {
        &self.antichains[self.starts[operand]..self.starts[operand + 1]]
    }

    /// Where the alternatives of `operand` start among the [`antichains`](Self::antichains).
    pub(super) fn start(&self, operand: usize) -> usize {
        self.starts[operand]
    }

    /// The operand with the fewest intervals.
    pub(super) fn rarest(&self) -> usize {
        (0..self.len())
            .min_by_key(|&operand| self.get(operand).iter().map(Dense::size).sum::<usize>())
            .unwrap_or(0)
    }

    /// Whether the empty interval is among the alternatives.
    pub(crate) fn is_optional(&self, operand: usize) -> bool {
        self.get(operand).iter().any(Dense::is_top)
    }
}

/// The scratch space of [`Workspace::chain_of_any`].
#[derive(Clone, Debug, Default)]
pub(super) struct Chains<P: Position> {
    /// For each link that a later one may follow, the shortest chain to each end, by that end.
    spans: Vec<Interval<P>>,
    links: Vec<Range<usize>>,
    /// The chains that the interval at hand may follow, but for those that a later one outdoes.
    window: VecDeque<Interval<P>>,
}

impl<P: Position> Workspace<P> {
    /// `operator` on two operands. Join, meet, ordered and symmetric difference take only flat ones.
    #[inline]
    pub(crate) fn binary_of_any(
        &mut self,
        operator: Operator,
        operands: Operands<'_, P>,
        out: &mut Dense<P>,
    ) {
        match (operator, operands.antichains) {
            (_, [a, b]) => self.binary(operator, a, b, out),
            (Operator::Block, _) => self.chain_of_any(operands, &[Gap::NONE; 2], out),
            (Operator::Near(gap), _) => self.near_of_any(Order::Any, gap, operands, out),
            _ => self.filter_of_any(operator, operands.get(0), operands.get(1), out),
        }
    }

    /// Writes to `out` the join of what `make` makes of each of one or more `antichains`.
    pub(super) fn join_each(
        &mut self,
        antichains: &[DenseRef<'_, P>],
        out: &mut Dense<P>,
        make: impl Fn(&mut Self, &DenseRef<'_, P>, &mut Dense<P>) + Copy,
    ) {
        if let [only] = antichains {
            return make(self, only, out);
        }
        self.with_two_spares(|this, first, second| {
            let (front, back) = antichains.split_at(antichains.len() / 2);
            this.join_each(front, first, make);
            this.join_each(back, second, make);
            this.join(&first.view(), &second.view(), out);
        });
    }

    /// Writes to `out` the minimal spans of one interval per operand, in order, with `gaps[i]` before operand `i`.
    ///
    /// The time grows with the sum of the alternatives, and not with their product.
    #[inline]
    pub(crate) fn chain_of_any(&mut self, operands: Operands<'_, P>, gaps: &[Gap], out: &mut Dense<P>) {
        if operands.is_flat() {
            self.chain(operands.len(), |index| &operands.antichains[index], |index| gaps[index], out);
        } else if self.chain_by_width(operands, gaps, out).is_none() {
            self.chains.run(operands, gaps, &mut self.interrupt, out);
        }
    }
}

impl<P: Position> Chains<P> {
    pub(super) fn allocated_bytes(&self) -> usize {
        (self.spans.capacity() + self.window.capacity()) * size_of::<Interval<P>>()
    }

    fn run(
        &mut self,
        operands: Operands<'_, P>,
        gaps: &[Gap],
        interrupt: &mut Interrupt,
        out: &mut Dense<P>,
    ) {
        self.spans.clear();
        self.links.clear();
        let mut may_start = true;
        for link in 0..operands.len() {
            let start = self.spans.len();
            for alternative in operands.get(link) {
                if may_start {
                    self.spans.extend(*alternative);
                }
                let mut gap = Gap::NONE;
                for back in 0..self.links.len() {
                    if interrupt.stops_before(1 + alternative.size()) {
                        return out.clear();
                    }
                    gap = gap.plus(gaps[link - back]);
                    self.extend(self.links[self.links.len() - 1 - back].clone(), gap, alternative);
                }
            }
            self.keep_shortest_to_each_end(start, interrupt);
            if operands.is_optional(link) {
                self.links.push(start..self.spans.len());
            } else {
                may_start = false;
                self.spans.drain(..start);
                self.links.clear();
                self.links.push(0..self.spans.len());
            }
        }
        if may_start { out.reset(Shape::Top) } else { minimize(&mut self.spans, interrupt, out) }
    }

    /// Adds, for each interval of `next`, the shortest of `chains` that it continues.
    fn extend(&mut self, mut chains: Range<usize>, gap: Gap, next: &DenseRef<'_, P>) {
        let reach = |chain: Interval<P>, gap: u64| chain.right().wide() + i128::from(gap) + 1;
        self.window.clear();
        let mut index = 0;
        while let Some(interval) = next.get(index) {
            let left = interval.left().wide();
            chains.start =
                gallop(&self.spans[..chains.end], chains.start, |&chain| reach(chain, gap.max()) < left);
            while let Some(&chain) =
                self.spans[chains.clone()].first().filter(|&&chain| reach(chain, gap.min()) <= left)
            {
                while self.window.pop_back_if(|earlier| earlier.left() <= chain.left()).is_some() {}
                self.window.push_back(chain);
                chains.start += 1;
            }
            while self.window.pop_front_if(|chain| reach(*chain, gap.max()) < left).is_some() {}
            if let Some(best) = self.window.front() {
                self.spans.push(Interval::of(best.left(), interval.right()));
                index += 1;
            } else if let Some(&chain) = self.spans[chains.clone()].first() {
                index = gallop(next.lefts, index, |left| left.wide() < reach(chain, gap.min()));
            } else {
                return;
            }
        }
    }

    fn keep_shortest_to_each_end(&mut self, start: usize, interrupt: &mut Interrupt) {
        interrupt.sort_from(&mut self.spans, start, |span| (span.right(), Reverse(span.left())));
        let mut kept = start;
        for index in start..self.spans.len() {
            if kept == start || self.spans[kept - 1].right() != self.spans[index].right() {
                self.spans[kept] = self.spans[index];
                kept += 1;
            }
        }
        self.spans.truncate(kept);
    }
}

/// Writes the minimal ones of `spans` to `out`.
pub(super) fn minimize<P: Position>(
    spans: &mut Vec<Interval<P>>,
    interrupt: &mut Interrupt,
    out: &mut Dense<P>,
) {
    interrupt.sort_by_key(spans, |span| (span.right(), Reverse(span.left())));
    out.clear();
    for &span in &*spans {
        if out.lefts.last().is_none_or(|&left| left < span.left()) {
            out.append(span);
        }
    }
}
