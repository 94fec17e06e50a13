//! Any `needed` of the operands, without listing the subsets.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::interval_list::OperandInterval;
use super::{Dense, DenseRef, Interrupt, Shape, Workspace};
use crate::algebra::interval::Interval;
use crate::algebra::position::{Position, Wide};

/// Up to this count, a table of antichains on the kernels beats sorting the intervals. The table has a row for each
/// count, so it must not grow with it.
const MOST_TABLE_ROWS: usize = 16;

/// Roughly the bytes of the result and the scratch space of [`Workspace::at_least`].
pub(crate) fn at_least_bytes<P: Position>(needed: usize, operands: &[DenseRef<'_, P>]) -> usize {
    let intervals: usize = operands.iter().map(Dense::size).sum();
    if needed > MOST_TABLE_ROWS {
        return intervals.saturating_mul(2 * size_of::<OperandInterval<P>>() + size_of::<Interval<P>>());
    }
    // No two intervals of an antichain end at the same position.
    let last =
        operands.iter().filter_map(|operand| operand.rights.last()).max().map_or(0, |last| last.wide());
    let longest = intervals.min(usize::try_from(last + 1).unwrap_or(usize::MAX));
    longest.saturating_mul(2 * size_of::<Interval<P>>() * operands.len().min(needed))
}

impl<P: Position> Workspace<P> {
    /// Writes to `out` the join of the meets of any `needed` operands: top for 0, bottom for more than there are.
    ///
    /// For k operands with N intervals in all, it takes O(k · N) time if up to 16 are needed, and otherwise
    /// O(N log N). Its memory is O(N).
    pub fn at_least(&mut self, needed: usize, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        let present = || operands.iter().filter(|operand| !operand.is_bottom());
        let Some(spare_operands) = present().count().checked_sub(needed) else { return out.clear() };
        if needed > MOST_TABLE_ROWS {
            return self.sliding_window.run(needed, operands, &mut self.interrupt, out);
        }
        let mut table = std::mem::take(&mut self.by_count);
        table.resize_with(table.len().max(needed + 1), Default::default);
        // Row j holds "at least j of the operands seen". With one more operand, that becomes the join of row j and of
        // row j - 1 met with the operand. Each row has two buffers, for its old and its new value by turns.
        table[..=needed].iter_mut().flatten().for_each(Dense::clear);
        table[0].iter_mut().for_each(|row| row.reset(Shape::Top));
        for (seen, next) in present().enumerate() {
            // Lower rows can no longer reach the count, and higher ones are still bottom.
            for row in (seen + 1).saturating_sub(spare_operands).max(1)..=needed.min(seen + 1) {
                let (below, rest) = table.split_at_mut(row);
                let [even, odd] = &mut rest[0];
                let (old, new) = if seen % 2 == 0 { (even, odd) } else { (odd, even) };
                self.with_spare(|this, with_next| {
                    this.meet(&below[row - 1][seen % 2].view(), next, with_next);
                    this.join(&old.view(), &with_next.view(), new);
                });
            }
        }
        out.assign(table[needed][(needed + spare_operands) % 2].view());
        self.by_count = table;
    }
}

/// Moves the right end of a window over all intervals, and its left end up whenever enough operands lie in it.
#[derive(Clone, Debug, Default)]
pub(super) struct SlidingWindow<P: Position> {
    entries: Vec<OperandInterval<P>>,
    /// The entries in the window, the leftmost first.
    inside: BinaryHeap<Reverse<OperandInterval<P>>>,
    /// For each operand, how many of its entries are in the window.
    counts: Vec<usize>,
}

impl<P: Position> SlidingWindow<P> {
    pub(super) fn allocated_bytes(&self) -> usize {
        (self.entries.capacity() + self.inside.capacity()) * size_of::<OperandInterval<P>>()
    }

    fn run(
        &mut self,
        needed: usize,
        operands: &[DenseRef<'_, P>],
        interrupt: &mut Interrupt,
        out: &mut Dense<P>,
    ) {
        // The empty interval lies in every window.
        let needed = needed.saturating_sub(operands.iter().filter(|operand| operand.is_top()).count());
        if needed == 0 {
            return out.reset(Shape::Top);
        }
        let Self { entries, inside, counts } = self;
        entries.clear();
        for (operand, antichain) in operands.iter().enumerate() {
            entries.extend(antichain.intervals().map(|interval| OperandInterval::new(operand, interval)));
        }
        interrupt.sort_by_key(entries, |entry| entry.right);
        inside.clear();
        counts.clear();
        counts.resize(operands.len(), 0);
        out.clear();
        let (mut present, mut passed) = (0, None);
        for &entry in entries.iter().take_while(|_| !interrupt.stops_before(2)) {
            // A window that held this one would contain a span that is written already.
            if Some(entry.left) <= passed {
                continue;
            }
            present += usize::from(counts[entry.operand] == 0);
            counts[entry.operand] += 1;
            inside.push(Reverse(entry));
            // Shrink the window from the left while it has enough operands. Each span replaces the one before it, which
            // has the same right end, so the minimal one remains.
            while present >= needed
                && let Some(Reverse(first)) = inside.pop()
            {
                out.append_minimal(Interval::of(first.left, entry.right));
                passed = Some(first.left);
                counts[first.operand] -= 1;
                present -= usize::from(counts[first.operand] == 0);
            }
        }
    }
}
