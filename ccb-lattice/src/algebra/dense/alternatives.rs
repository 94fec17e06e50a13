//! Operators whose operands are lists of alternatives, all of whose intervals count, long ones too.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Range;

use super::interval_list::minimize;
use super::{Dense, DenseRef, Interrupt, Operands, Order, Shape, Workspace, gallop};
use crate::algebra::interval::Interval;
use crate::algebra::operator::{Gap, Operator};
use crate::algebra::position::{Position, Wide};

/// The scratch space of [`Workspace::chain_of_any`].
#[derive(Clone, Debug, Default)]
pub(super) struct Chains<P: Position> {
    /// For each link that a later one may follow, the shortest chain to each end, by that end.
    spans: Vec<Interval<P>>,
    /// The ranges of `spans` that the next operand may continue: that of the last required operand, and one for each
    /// optional operand since.
    links: Vec<Range<usize>>,
    /// The chains that the current interval may continue. Their right ends increase and their left ends decrease.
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
        match (operator, operands.antichains()) {
            (_, [a, b]) => self.binary(operator, a, b, out),
            (Operator::Block, _) => self.chain_of_any(operands, &[Gap::NONE; 2], out),
            (Operator::Near(gap), _) => self.near_of_any(Order::Any, gap, operands, out),
            _ => self.filter_of_any(operator, operands.get(0), operands.get(1), out),
        }
    }

    /// Applies `make` to each of one or more `antichains`, and writes the join of the results to `out`. They are joined
    /// as a balanced tree, so each interval is merged a logarithmic number of times.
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
            self.chain(operands.len(), |index| &operands.antichains()[index], |index| gaps[index], out);
        } else if self.chain_by_width(operands, gaps, out).is_none() {
            self.chains.run(operands, gaps, &mut self.interrupt, out);
        }
    }
}

impl<P: Position> Chains<P> {
    pub(super) fn allocated_bytes(&self) -> usize {
        (self.spans.capacity() + self.window.capacity()) * size_of::<Interval<P>>()
    }

    /// Dynamic programming over the operands. Whether a chain can go on depends only on its right end, so for each
    /// right end only the chain that starts last is kept.
    fn run(
        &mut self,
        operands: Operands<'_, P>,
        gaps: &[Gap],
        interrupt: &mut Interrupt,
        out: &mut Dense<P>,
    ) {
        self.spans.clear();
        self.links.clear();
        // A chain may start at any operand up to the first required one.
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
                    // Skipping an optional operand adds up the gaps on its two sides.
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
    ///
    /// The chains at an allowed gap are a window that only moves right, and the best is the one that starts last. That
    /// is a sliding-window maximum, which a monotonic deque gives in linear time.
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
                // A chain that ends earlier and starts no later can never be the best again.
                while self.window.pop_back_if(|earlier| earlier.left() <= chain.left()).is_some() {}
                self.window.push_back(chain);
                chains.start += 1;
            }
            while self.window.pop_front_if(|chain| reach(*chain, gap.max()) < left).is_some() {}
            if let Some(best) = self.window.front() {
                self.spans.push(Interval::of(best.left(), interval.right()));
                index += 1;
            } else if let Some(&chain) = self.spans[chains.clone()].first() {
                // No chain is in reach, so skip to the first interval that the next chain can reach.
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
