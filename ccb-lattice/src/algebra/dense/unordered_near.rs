//! One interval of each operand in any order, in a span that is little wider than their widths together.
//!
//! The intervals may overlap, so a wide one pays for gaps elsewhere, and the narrowest choice is not always the best.
//! For each start, the search therefore lists the *gains*: the right ends at which more width becomes available.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::interval_list::minimize;
use super::{Dense, Interrupt, MAX_DISJOINT_OPERANDS, Operands, Workspace};
use crate::algebra::interval::Interval;
use crate::algebra::operator::Gap;
use crate::algebra::position::{Position, Wide};

type PerOperand<T> = SmallVec<[T; MAX_DISJOINT_OPERANDS]>;

/// A choice of intervals for some operands of one class, which is wider in total than any other that ends as early.
/// Only such choices can be the best, so they are the only ones kept.
#[derive(Clone, Copy, Debug)]
struct Gain<P: Position> {
    /// The last interval of the choice.
    last: Interval<P>,
    /// The widths of all its intervals together.
    width: i128,
    /// The operand that takes `last`.
    operand: usize,
    /// The gain that has the intervals before `last`.
    previous: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct UnorderedNearSearch<P: Position> {
    /// For each wide interval of each alternative, the index of the next one there that is wider.
    next_wider: Vec<usize>,
    /// Where each alternative starts in `next_wider`.
    offsets: Vec<usize>,
    starts: Vec<P>,
    gains: Vec<Gain<P>>,
    /// The gains that have an interval for each operand of their class.
    complete: Vec<usize>,
    spans: Vec<Interval<P>>,
    /// For each operand, its alternatives together, where they have one width.
    joins: Vec<Dense<P>>,
}

impl<P: Position> Workspace<P> {
    /// Writes to `out` the minimal spans of one interval per operand that are at most `gaps` wider than those together.
    ///
    /// `classes` has for each operand the first that is written alike, and those take intervals that do not
    /// overlap. The empty interval is near nothing. Takes linear time if each operand has one width. Otherwise each
    /// interval costs a search for each ever wider one after it, of which text has few.
    pub(crate) fn unordered_near(
        &mut self,
        gaps: u64,
        classes: &[usize],
        operands: Operands<'_, P>,
        out: &mut Dense<P>,
    ) {
        let mut search = std::mem::take(&mut self.unordered_near_search);
        match operands.total_width() {
            Some(widths) => {
                // With fixed widths, the budget of gaps is a limit on the span's width. Alike operands may not overlap,
                // so each class is an `ordered` of its copies, and the classes are met.
                search.joins.resize_with(search.joins.len().max(operands.len()), Dense::bottom);
                for class in first_members(classes) {
                    self.with_spare(|this, one| {
                        this.join_all(operands.get(class), one);
                        let (one, copies) = (one.view(), members(classes, class).count());
                        this.chain(copies, |_| &one, |_| Gap::ANY, &mut search.joins[class]);
                    });
                }
                let rows: PerOperand<_> =
                    first_members(classes).map(|class| search.joins[class].view()).collect();
                self.with_spare(|this, spans| {
                    this.meet_all(&rows, spans);
                    this.max_width(
                        u64::try_from(widths + u128::from(gaps)).unwrap_or(u64::MAX),
                        spans.view(),
                        out,
                    );
                });
            }
            None => search.run(gaps, classes, operands, &mut self.interrupt, out),
        }
        self.unordered_near_search = search;
    }
}

fn first_members(classes: &[usize]) -> impl Iterator<Item = usize> {
    (0..classes.len()).filter(|&operand| classes[operand] == operand)
}

fn members(classes: &[usize], class: usize) -> impl Iterator<Item = usize> {
    (class..classes.len()).filter(move |&operand| classes[operand] == class)
}

fn width<P: Position>(interval: Interval<P>) -> i128 {
    interval.right().wide() - interval.left().wide() + 1
}

impl<P: Position> UnorderedNearSearch<P> {
    pub(super) fn allocated_bytes(&self) -> usize {
        self.joins.iter().map(Dense::allocated_bytes).sum::<usize>()
            + self.next_wider.capacity() * size_of::<usize>()
            + self.starts.capacity() * size_of::<P>()
            + self.gains.capacity() * size_of::<Gain<P>>()
            + self.spans.capacity() * size_of::<Interval<P>>()
    }

    fn run(
        &mut self,
        gaps: u64,
        classes: &[usize],
        operands: Operands<'_, P>,
        interrupt: &mut Interrupt,
        out: &mut Dense<P>,
    ) {
        let reach = self.prepare(operands) + i128::from(gaps);
        self.starts.clear();
        self.starts.extend(operands.antichains().iter().flat_map(|antichain| antichain.lefts));
        interrupt.sort_by_key(&mut self.starts, |&start| start);
        self.starts.dedup();
        self.spans.clear();
        // From the right, since a span is minimal only if it ends before all that start later.
        let mut limit = i128::MAX;
        while let Some(start) = self.starts.pop()
            && !interrupt.stops_before(4 * (operands.antichains().len() + self.gains.len()))
        {
            let last = limit.min(start.wide() + reach - 1);
            if let Some(best) = self.shortest_from(start, last, gaps, classes, operands) {
                let end =
                    best.iter().flatten().map(|&gain| self.gains[gain].last.right()).fold(start, P::max);
                self.spans.push(Interval::of(start, end));
                limit = end.wide() - 1;
            }
        }
        minimize(&mut self.spans, interrupt, out);
    }

    /// Links each interval to the next wider one. Returns the greatest widths of the operands together.
    fn prepare(&mut self, operands: Operands<'_, P>) -> i128 {
        self.next_wider.clear();
        self.offsets.clear();
        for antichain in operands.antichains() {
            let (offset, size) =
                (self.next_wider.len(), if antichain.is_points() { 0 } else { antichain.size() });
            self.offsets.push(offset);
            self.next_wider.resize(offset + size, size);
            let (links, width_at) = (&mut self.next_wider[offset..], |index| antichain.get(index).map(width));
            // "Next greater element": following the links skips all that are no wider, in linear time overall.
            for index in (0..size).rev() {
                let mut next = index + 1;
                while next < size && width_at(next) <= width_at(index) {
                    next = links[next];
                }
                links[index] = next;
            }
        }
        let widest = |operand| operands.get(operand).iter().flat_map(Dense::intervals).map(width).max();
        (0..operands.len()).filter_map(widest).sum()
    }

    /// The choice within `start..=last` that ends first among those whose widths and `gaps` cover the stretch from
    /// `start` to that end. It is given as a gain for the first operand of each class.
    fn shortest_from(
        &mut self,
        start: P,
        last: i128,
        gaps: u64,
        classes: &[usize],
        operands: Operands<'_, P>,
    ) -> Option<PerOperand<Option<usize>>> {
        self.gains.clear();
        self.complete.clear();
        for class in first_members(classes) {
            let mut earlier = None;
            for operand in members(classes, class) {
                let known = self.gains.len();
                match earlier {
                    None => self.add_gains(operands, operand, None, start.wide()..=last),
                    Some(gains) => {
                        for gain in gains {
                            let after = Gain::end(&self.gains[gain]) + 1;
                            self.add_gains(operands, operand, Some(gain), after..=last);
                        }
                    }
                }
                self.keep_gains_from(known);
                earlier = Some(known..self.gains.len());
            }
            self.complete.extend(earlier.filter(|gains| !gains.is_empty())?);
        }
        // Classes may overlap, so each chooses on its own. Move the right end over their gains, keep the widest of each
        // so far, and stop at the first end that the widths and the gaps cover.
        self.complete.sort_unstable_by_key(|&gain| self.gains[gain].end());
        let mut best = PerOperand::from_elem(None, classes.len());
        for &gain in &self.complete {
            best[classes[self.gains[gain].operand]] = Some(gain);
            let widths: Option<i128> =
                first_members(classes).map(|class| Some(self.gains[best[class]?].width)).sum();
            if widths.is_some_and(|widths| self.gains[gain].end() - start.wide() < widths + i128::from(gaps))
            {
                return Some(best);
            }
        }
        None
    }

    /// Continues the choice `previous` with each interval of `operand` in `window` that is wider than all before it.
    fn add_gains(
        &mut self,
        operands: Operands<'_, P>,
        operand: usize,
        previous: Option<usize>,
        window: std::ops::RangeInclusive<i128>,
    ) {
        let so_far = previous.map_or(0, |gain| self.gains[gain].width);
        for (antichain, offset) in operands.get(operand).iter().zip(&self.offsets[operands.start(operand)..])
        {
            let mut index = antichain.lefts.partition_point(|left| left.wide() < *window.start());
            while let Some(last) = antichain.get(index).filter(|next| next.right().wide() <= *window.end()) {
                self.gains.push(Gain { last, width: so_far + width(last), operand, previous });
                index =
                    if antichain.is_points() { antichain.size() } else { self.next_wider[offset + index] };
            }
        }
    }

    /// Drops the choices from index `first` on that one which ends as early beats in width.
    fn keep_gains_from(&mut self, first: usize) {
        self.gains[first..].sort_unstable_by_key(|gain| (gain.end(), Reverse(gain.width)));
        let mut kept = first;
        for index in first..self.gains.len() {
            if kept == first || self.gains[kept - 1].width < self.gains[index].width {
                self.gains[kept] = self.gains[index];
                kept += 1;
            }
        }
        self.gains.truncate(kept);
    }
}

impl<P: Position> Gain<P> {
    fn end(&self) -> i128 {
        self.last.right().wide()
    }
}

/// For each operand, an interval, such that together they make `witness`. The `operands` lie in it.
pub(crate) fn unordered_near_parts<P: Position>(
    gaps: u64,
    classes: &[usize],
    operands: Operands<'_, P>,
    witness: Interval<P>,
    mut part: impl FnMut(usize, Interval<P>),
) {
    let mut search = UnorderedNearSearch::default();
    search.prepare(operands);
    let best = search.shortest_from(witness.left(), witness.right().wide(), gaps, classes, operands);
    for last in best.into_iter().flatten() {
        for gain in std::iter::successors(last, |&gain| search.gains[gain].previous) {
            part(search.gains[gain].operand, search.gains[gain].last);
        }
    }
}
