//! Intervals side by side: the rows of `repeat`, and the stretches of `merged`.

use super::interval_list::{list_by_left_end, minimize, starting_at};
use super::{Dense, DenseRef, Interrupt, Shape, Workspace};
use crate::algebra::interval::Interval;
use crate::algebra::position::{Position, Wide};

/// One `repeat` may form this many rows, and [`ROWS_PER_INTERVAL`] more for each interval of its operand.
///
/// A run of n intervals has n²/2 rows, so without a limit a large count would never finish.
const FREE_ROWS: usize = 1 << 23;
const ROWS_PER_INTERVAL: usize = 32;

/// How many intervals a row has: from `min` to `max`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Counts {
    pub(crate) min: u64,
    pub(crate) max: u64,
}

/// A `repeat` would form more rows than its limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooManyRows;

/// Which rows are wanted.
pub(crate) struct RowRequest<'a, P> {
    pub(crate) counts: Counts,
    /// No wider row matters.
    pub(crate) max_width: u64,
    /// Whether the operand has the empty interval where a row starts. It can fill up a row that is too short.
    pub(crate) is_optional_at: &'a dyn Fn(P) -> bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct RowBuffers<P: Position> {
    /// The intervals of all alternatives, by their left ends.
    units: Vec<Interval<P>>,
    /// The rows of the current count.
    rows: Vec<Interval<P>>,
    /// The rows with one more interval.
    longer: Vec<Interval<P>>,
}

impl<P: Position> RowBuffers<P> {
    pub(super) fn allocated_bytes(&self) -> usize {
        (self.units.capacity() + self.rows.capacity() + self.longer.capacity()) * size_of::<Interval<P>>()
    }
}

impl<P: Position> Workspace<P> {
    /// Writes to `out` every nonempty row of intervals of the `alternatives`, in which each starts right after the
    /// last.
    ///
    /// Rows nest, so `out` is no antichain and no kernel may see it: read it with [`antichains_of`]. `afford` is
    /// asked before `out` grows to some bytes. Takes O(R log R) time for R rows of up to the greatest count.
    pub(crate) fn rows<E: From<TooManyRows>>(
        &mut self,
        request: &RowRequest<'_, P>,
        alternatives: &[DenseRef<'_, P>],
        out: &mut Dense<P>,
        mut afford: impl FnMut(&Dense<P>, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let RowBuffers { units, rows, longer } = &mut self.row_buffers;
        let fits = |row: &Interval<P>| row.width() <= request.max_width.into();
        list_by_left_end(alternatives, &mut self.interrupt, units);
        units.retain(fits);
        rows.clone_from(units);
        let mut allowance = FREE_ROWS.saturating_add(units.len().saturating_mul(ROWS_PER_INTERVAL));
        out.reset(Shape::Points);
        for count in 1..=request.counts.max {
            // Rows of one width cannot nest, so this order makes few antichains of them.
            if !rows.is_sorted_by(|a, b| a.left() < b.left() && a.right() < b.right()) {
                self.interrupt.sort_by_key(rows, |row| (row.width(), row.left()));
                rows.dedup();
            }
            afford(out, (out.size() + 3 * rows.len()) * size_of::<Interval<P>>())?;
            let is_wanted =
                |row: &&Interval<P>| count >= request.counts.min || (request.is_optional_at)(row.left());
            rows.iter().filter(is_wanted).for_each(|&row| out.append(row));
            if rows.is_empty() || count == request.counts.max {
                break;
            }
            longer.clear();
            for &row in rows.iter().take_while(|_| !self.interrupt.stops_before(4)) {
                let next = starting_at(units, row.right().wide() + 1);
                allowance = allowance.checked_sub(next.len()).ok_or(TooManyRows)?;
                longer.extend(next.iter().map(|&unit| row.span(unit)).filter(fits));
            }
            std::mem::swap(rows, longer);
        }
        // Each buffer keeps its role, and so its capacity, from one call to the next.
        if rows.capacity() < longer.capacity() {
            rows.reserve_exact(longer.capacity() - rows.len())
        }
        longer.reserve_exact(rows.capacity().saturating_sub(longer.len()));
        Ok(())
    }

    /// Writes to `out` the minimal rows of `count` intervals. Every longer row contains one of them.
    pub(crate) fn shortest_rows(
        &mut self,
        count: u64,
        alternatives: &[DenseRef<'_, P>],
        out: &mut Dense<P>,
    ) -> Result<(), TooManyRows> {
        if count == 0 || alternatives.iter().any(Dense::is_top) {
            out.reset(Shape::Top);
            return Ok(());
        }
        let counts = Counts { min: count, max: count };
        let request = RowRequest { counts, max_width: u64::MAX, is_optional_at: &|_| false };
        self.rows(&request, alternatives, out, |_, _| Ok(()))?;
        let spans = &mut self.row_buffers.units;
        spans.clear();
        spans.extend(out.intervals());
        minimize(spans, &mut self.interrupt, out);
        Ok(())
    }

    /// Writes to `out` the longest stretches that intervals of the `alternatives` cover without a gap.
    ///
    /// Takes linear time for one alternative, and O(N log N) for several.
    pub(crate) fn merged(&mut self, alternatives: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        if let [only] = alternatives {
            return write_stretches(only.intervals(), out);
        }
        list_by_left_end(alternatives, &mut self.interrupt, &mut self.row_buffers.units);
        write_stretches(self.row_buffers.units.iter().copied(), out);
    }
}

/// The `intervals` come in the order of their left ends.
fn write_stretches<P: Position>(intervals: impl Iterator<Item = Interval<P>>, out: &mut Dense<P>) {
    out.clear();
    let last = intervals.reduce(|stretch, next| {
        if next.left().wide() <= stretch.right().wide() + 1 {
            return stretch.span(next);
        }
        out.append(stretch);
        next
    });
    last.into_iter().for_each(|stretch| out.append(stretch));
}

/// Splits what [`Workspace::rows`] wrote into antichains. Takes linear time.
pub(crate) fn antichains_of<P: Position>(mut rows: DenseRef<'_, P>) -> impl Iterator<Item = DenseRef<'_, P>> {
    std::iter::from_fn(move || {
        let breaks_order =
            |&at: &usize| rows.lefts[at] <= rows.lefts[at - 1] || rows.rights[at] <= rows.rights[at - 1];
        let end = (1..rows.size()).find(breaks_order).unwrap_or(rows.size());
        let antichain = rows.slice(0..end);
        rows = rows.slice(end..rows.size());
        (end > 0).then_some(antichain)
    })
}

/// The fewest intervals, but at least `min`, that make `row`. The `alternatives` lie in it.
pub(crate) fn row_parts<P: Position>(
    min: u64,
    alternatives: &[DenseRef<'_, P>],
    row: Interval<P>,
) -> Vec<Interval<P>> {
    let mut units = Vec::new();
    list_by_left_end(alternatives, &mut Interrupt::default(), &mut units);
    // For each count, the last intervals of the rows from the left end, one for each right end.
    let mut rounds = vec![starting_at(&units, row.left().wide()).to_vec()];
    while let Some(lasts) = rounds.last().filter(|lasts| !lasts.is_empty()) {
        if rounds.len() as u64 >= min && lasts.iter().any(|last| last.right() == row.right()) {
            break;
        }
        let mut next: Vec<_> =
            lasts.iter().flat_map(|last| starting_at(&units, last.right().wide() + 1)).copied().collect();
        next.sort_unstable_by_key(|unit| (unit.right(), unit.left()));
        next.dedup_by_key(|unit| unit.right());
        rounds.push(next);
    }
    // Walk back from the right end: each round has an interval that ends just before the one chosen after it.
    let mut end = row.right().wide();
    let backward = rounds.iter().rev().map_while(|lasts| {
        let last = *lasts.iter().find(|last| last.right().wide() == end)?;
        end = last.left().wide() - 1;
        Some(last)
    });
    backward.collect()
}
