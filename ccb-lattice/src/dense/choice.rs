//! Operators that range over subsets or orders of their operands, without listing them.

use std::fmt;

use super::{Dense, DenseRef, Operands, Shape, Workspace};
use crate::interval::Interval;
use crate::operator::Operator;
use crate::position::{Position, Wide};

/// The most operands that [`Workspace::disjoint`] takes: in the worst case its time doubles with each.
pub const MAX_DISJOINT_OPERANDS: usize = 10;

/// [`Workspace::disjoint`] was given more than [`MAX_DISJOINT_OPERANDS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyOperands {
    given: usize,
}

impl TooManyOperands {
    pub(crate) fn check(given: usize) -> Result<(), Self> {
        if given <= MAX_DISJOINT_OPERANDS { Ok(()) } else { Err(Self { given }) }
    }
}

impl fmt::Display for TooManyOperands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "disjoint takes at most {MAX_DISJOINT_OPERANDS} operands, not {}", self.given)
    }
}

impl std::error::Error for TooManyOperands {}

#[derive(Clone, Debug)]
pub(super) struct Tables<P: Position> {
    /// For `at_least`: a pair of buffers for each count of operands.
    by_count: Vec<[Dense<P>; 2]>,
    schedule: Schedule,
}

impl<P: Position> Default for Tables<P> {
    fn default() -> Self {
        Self { by_count: Vec::new(), schedule: Schedule::default() }
    }
}

impl<P: Position> Tables<P> {
    pub(super) fn allocated_bytes(&self) -> usize {
        self.by_count.iter().flatten().map(Dense::allocated_bytes).sum()
    }
}

impl<P: Position> Workspace<P> {
    /// Writes to `out` the join of the meets of any `needed` operands: top for 0, bottom for more than there are.
    ///
    /// Takes O(`needed` · k · N) time for k operands with N intervals in all.
    pub fn at_least(&mut self, needed: usize, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        let present = || operands.iter().filter(|operand| !operand.is_bottom());
        let Some(spare_operands) = present().count().checked_sub(needed) else { return out.clear() };
        let mut table = std::mem::take(&mut self.tables.by_count);
        table.resize_with(table.len().max(needed + 1), Default::default);
        // Row j holds "at least j of those seen", in its two buffers by turns.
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
        self.tables.by_count = table;
    }

    /// Writes to `out` the minimal spans of one interval per operand, no two of which overlap.
    ///
    /// With a word given twice, this asks for two occurrences. Operands that cannot overlap cost as much as their
    /// meet. Otherwise it takes O(2ᵏ · k · N) time for k operands with N intervals in all, and less when some are
    /// equal.
    ///
    /// # Errors
    /// If there are more than [`MAX_DISJOINT_OPERANDS`].
    pub fn disjoint(
        &mut self,
        operands: &[DenseRef<'_, P>],
        out: &mut Dense<P>,
    ) -> Result<(), TooManyOperands> {
        TooManyOperands::check(operands.len())?;
        self.disjoint_within_limit(operands, out);
        Ok(())
    }

    /// The caller keeps the operands within [`MAX_DISJOINT_OPERANDS`].
    pub(crate) fn disjoint_within_limit(&mut self, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        let (count, operand) = (operands.len(), &|index: usize| operands[index]);
        if !self.collide(operands, out) {
            return self.meet_all(operands, out);
        }
        out.clear();
        if !have_room(operands) {
            return;
        }
        let schedule = &mut self.tables.schedule;
        schedule.prepare(count, operand);
        let mut from = P::min_value().wide();
        while let Some(span) = schedule.earliest_span(from, operand) {
            out.append_minimal(span);
            from = span.left().wide() + 1;
        }
    }

    /// Whether any two of `operands` overlap.
    fn collide(&mut self, operands: &[DenseRef<'_, P>], scratch: &mut Dense<P>) -> bool {
        (0..operands.len()).flat_map(|a| (0..a).map(move |b| (a, b))).any(|(a, b)| {
            self.binary(Operator::Overlapping, &operands[a], &operands[b], scratch);
            !scratch.is_bottom()
        })
    }

    /// Roughly how many placements `disjoint` or `near` would try, or any number up to `few` if it is no more.
    pub(crate) fn placements(&mut self, operands: Operands<'_, P>, few: u64, scratch: &mut Dense<P>) -> u64 {
        let all = operands.antichains();
        let intervals: u64 = all.iter().map(|operand| operand.size() as u64).sum();
        let most = intervals << operands.len();
        if most <= few || !operands.is_flat() {
            return most;
        }
        if !self.collide(all, scratch) {
            return intervals;
        }
        let schedule = &mut self.tables.schedule;
        schedule.prepare(all.len(), &|index| all[index]);
        let starts: u64 =
            schedule.kinds.iter().map(|kind| all[kind.operand].size() as u64).max().unwrap_or(0);
        starts * schedule.moves.len() as u64
    }
}

/// Whether the narrowest intervals of the `operands` fit side by side in the stretch that all of them span.
fn have_room<P: Position>(operands: &[DenseRef<'_, P>]) -> bool {
    let narrowest = operands.iter().filter_map(|operand| operand.intervals().map(Interval::width).min());
    let ends =
        operands.iter().filter_map(|operand| Some(operand.get(0)?.span(operand.intervals().next_back()?)));
    narrowest.sum::<u128>() <= ends.reduce(Interval::span).map_or(0, Interval::width)
}

/// For each operand that takes part, an interval, such that together they make `witness` of the disjoint operator.
pub(crate) fn disjoint_parts<P: Position>(
    operands: &[DenseRef<'_, P>],
    witness: Interval<P>,
    mut part: impl FnMut(usize, Interval<P>),
) {
    let operand = |index: usize| operands[index].within(witness);
    let mut schedule = Schedule::default();
    schedule.prepare(operands.len(), &operand);
    if schedule.earliest_span(witness.left().wide(), &operand).is_some() {
        let mut state = schedule.states.len() - 1;
        while state > 0 {
            let State { kind, index, .. } = schedule.states[state];
            let kind = schedule.kinds[kind];
            operand(kind.operand).get(index).into_iter().for_each(|interval| part(kind.operand, interval));
            state -= kind.stride;
        }
    }
}

/// Places one interval per operand as early as possible, by dynamic programming over the multisets of operands.
#[derive(Clone, Debug, Default)]
struct Schedule {
    kinds: Vec<Kind>,
    /// Indexed in mixed radix by how many of each kind are placed.
    states: Vec<State>,
    /// Every way to reach a state, sorted by that state.
    moves: Vec<Move>,
}

/// A set of equal operands.
#[derive(Clone, Copy, Debug)]
struct Kind {
    operand: usize,
    copies: usize,
    stride: usize,
}

/// The earliest way to place a multiset of operands.
#[derive(Clone, Copy, Debug)]
struct State {
    /// The first position after the intervals placed.
    free: i128,
    /// The kind placed last, and which of its intervals.
    kind: usize,
    index: usize,
}

#[derive(Clone, Copy, Debug)]
struct Move {
    to: usize,
    kind: usize,
    /// The interval last placed by this move. It only advances, which makes the whole sweep linear.
    cursor: usize,
}

impl Schedule {
    const UNREACHED: State = State { free: i128::MAX, kind: 0, index: 0 };

    fn prepare<'a, P: Position>(&mut self, count: usize, operand: &impl Fn(usize) -> DenseRef<'a, P>) {
        self.kinds.clear();
        for index in (0..count).filter(|&index| !operand(index).is_top()) {
            match self.kinds.iter_mut().find(|kind| operand(kind.operand) == operand(index)) {
                Some(kind) => kind.copies += 1,
                None => self.kinds.push(Kind { operand: index, copies: 1, stride: 0 }),
            }
        }
        let mut states = 1;
        for kind in &mut self.kinds {
            kind.stride = states;
            states *= kind.copies + 1;
        }
        self.states.resize(states, Self::UNREACHED);
        self.moves.clear();
        for to in 1..states {
            let placed =
                self.kinds.iter().enumerate().filter(|(_, kind)| to / kind.stride % (kind.copies + 1) > 0);
            self.moves.extend(placed.map(|(kind, _)| Move { to, kind, cursor: 0 }));
        }
    }

    /// A span that holds a full placement at or after `from`, and ends first. `from` must not decrease.
    ///
    /// It starts at the first interval of any operand from there, so it need not be minimal.
    fn earliest_span<'a, P: Position>(
        &mut self,
        from: i128,
        operand: &impl Fn(usize) -> DenseRef<'a, P>,
    ) -> Option<Interval<P>> {
        let mut operands = [DenseRef::BOTTOM; MAX_DISJOINT_OPERANDS];
        operands.iter_mut().zip(&self.kinds).for_each(|(slot, kind)| *slot = operand(kind.operand));
        self.states.fill(Self::UNREACHED);
        self.states[0].free = from;
        let mut start = P::max_value();
        for Move { to, kind, cursor } in &mut self.moves {
            let (intervals, source) = (operands[*kind], *to - self.kinds[*kind].stride);
            let free = self.states[source].free;
            while intervals.lefts.get(*cursor).is_some_and(|left| left.wide() < free) {
                *cursor += 1;
            }
            let Some(placed) = intervals.get(*cursor) else { continue };
            start = start.min(placed.left());
            if placed.right().wide() + 1 < self.states[*to].free {
                self.states[*to] = State { free: placed.right().wide() + 1, kind: *kind, index: *cursor };
            }
        }
        Interval::new(start, P::from_wide(self.states.last()?.free - 1)?).ok()
    }
}
