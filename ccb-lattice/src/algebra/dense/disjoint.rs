//! One interval per operand, no two overlapping, without listing the orders.

use super::{Dense, DenseRef, Operands, Workspace};
use crate::algebra::interval::Interval;
use crate::algebra::operator::Operator;
use crate::algebra::position::{Position, Wide};

/// The most operands that [`Workspace::disjoint`] takes: in the worst case its time doubles with each.
pub const MAX_DISJOINT_OPERANDS: usize = 10;

/// [`Workspace::disjoint`] was given more than [`MAX_DISJOINT_OPERANDS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("disjoint takes at most {MAX_DISJOINT_OPERANDS} operands, not {given}")]
pub struct TooManyOperands {
    given: usize,
}

impl TooManyOperands {
    pub(crate) fn check(given: usize) -> Result<(), Self> {
        if given <= MAX_DISJOINT_OPERANDS { Ok(()) } else { Err(Self { given }) }
    }
}

impl<P: Position> Workspace<P> {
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
        // If no two operands overlap anywhere, every choice is disjoint, and the operator is the meet.
        if !self.any_overlap(operands, out) {
            return self.meet_all(operands, out);
        }
        out.clear();
        if !have_room(operands) {
            return;
        }
        let schedule = &mut self.schedule;
        schedule.prepare(count, operand);
        // Each round finds the earliest end from a start on, and the next begins just past that start. Where two rounds
        // end alike, `append_minimal` keeps the later start.
        let mut from = P::min_value().wide();
        while !self.interrupt.stops_before(schedule.moves.len())
            && let Some(span) = schedule.earliest_span(from, operand)
        {
            out.append_minimal(span);
            from = span.left().wide() + 1;
        }
    }

    /// Whether any two of `operands` overlap.
    fn any_overlap(&mut self, operands: &[DenseRef<'_, P>], scratch: &mut Dense<P>) -> bool {
        (0..operands.len()).flat_map(|a| (0..a).map(move |b| (a, b))).any(|(a, b)| {
            self.binary(Operator::Overlapping, &operands[a], &operands[b], scratch);
            !scratch.is_bottom()
        })
    }

    /// Roughly how many placements `disjoint` or `near` would try. A quick upper bound is returned if it is at most
    /// `few`.
    pub(crate) fn placements(&mut self, operands: Operands<'_, P>, few: u64, scratch: &mut Dense<P>) -> u64 {
        let all = operands.antichains();
        let intervals: u64 = all.iter().map(|operand| operand.size() as u64).sum();
        let most = intervals << operands.len();
        if most <= few || !operands.is_flat() {
            return most;
        }
        if !self.any_overlap(all, scratch) {
            return intervals;
        }
        let schedule = &mut self.schedule;
        schedule.prepare(all.len(), &|index| all[index]);
        let starts: u64 =
            schedule.groups.iter().map(|group| all[group.operand].size() as u64).max().unwrap_or(0);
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
        let mut placement = schedule.placements.len() - 1;
        while placement > 0 {
            let Placement { group, index, .. } = schedule.placements[placement];
            let group = schedule.groups[group];
            // Equal operands take their intervals in the order in which they are written.
            let mut copies = (0..operands.len()).filter(|&other| operand(other) == operand(group.operand));
            let copy = copies.nth(placement / group.stride % (group.copies + 1) - 1);
            copy.zip(operand(group.operand).get(index))
                .into_iter()
                .for_each(|(copy, interval)| part(copy, interval));
            placement -= group.stride;
        }
    }
}

/// Places one interval per operand as early as possible, by dynamic programming over the multisets of operands.
///
/// Once some operands are placed, all that matters to the others is the first free position, and earlier is better. So
/// each subset keeps one placement, and k operands take 2ᵏ states in place of k! orders. Equal operands are
/// interchangeable, so a state only counts how many of them are placed.
#[derive(Clone, Debug, Default)]
pub(super) struct Schedule {
    groups: Vec<EqualOperands>,
    /// Indexed in mixed radix by how many of each group are placed.
    placements: Vec<Placement>,
    /// Every way to reach a placement, sorted by that placement.
    moves: Vec<Move>,
}

/// A set of equal operands.
#[derive(Clone, Copy, Debug)]
struct EqualOperands {
    operand: usize,
    copies: usize,
    /// The value of this group's digit in the index of a placement.
    stride: usize,
}

/// The earliest way to place a multiset of operands.
#[derive(Clone, Copy, Debug)]
struct Placement {
    /// The first position after the intervals placed.
    free: i128,
    /// The group placed last, and which of its intervals.
    group: usize,
    index: usize,
}

/// Reaches the placement `to` by adding an interval of `group` to the placement that has one fewer of that group.
#[derive(Clone, Copy, Debug)]
struct Move {
    to: usize,
    group: usize,
    /// The interval last placed by this move. It only advances, which makes the whole sweep linear.
    cursor: usize,
}

impl Schedule {
    const UNREACHED: Placement = Placement { free: i128::MAX, group: 0, index: 0 };

    fn prepare<'a, P: Position>(&mut self, count: usize, operand: &impl Fn(usize) -> DenseRef<'a, P>) {
        self.groups.clear();
        for index in (0..count).filter(|&index| !operand(index).is_top()) {
            match self.groups.iter_mut().find(|group| operand(group.operand) == operand(index)) {
                Some(group) => group.copies += 1,
                None => self.groups.push(EqualOperands { operand: index, copies: 1, stride: 0 }),
            }
        }
        let mut placements = 1;
        for group in &mut self.groups {
            group.stride = placements;
            placements *= group.copies + 1;
        }
        self.placements.resize(placements, Self::UNREACHED);
        self.moves.clear();
        for to in 1..placements {
            let placed = self
                .groups
                .iter()
                .enumerate()
                .filter(|(_, group)| to / group.stride % (group.copies + 1) > 0);
            self.moves.extend(placed.map(|(group, _)| Move { to, group, cursor: 0 }));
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
        operands.iter_mut().zip(&self.groups).for_each(|(slot, group)| *slot = operand(group.operand));
        self.placements.fill(Self::UNREACHED);
        self.placements[0].free = from;
        let mut start = P::max_value();
        // A move's source has a lower index than its target, so it is final by the time that it is read.
        for Move { to, group, cursor } in &mut self.moves {
            let (intervals, source) = (operands[*group], *to - self.groups[*group].stride);
            let free = self.placements[source].free;
            while intervals.lefts.get(*cursor).is_some_and(|left| left.wide() < free) {
                *cursor += 1;
            }
            // The first interval that starts in free space also ends first, so it is the best one to place.
            let Some(placed) = intervals.get(*cursor) else { continue };
            start = start.min(placed.left());
            if placed.right().wide() + 1 < self.placements[*to].free {
                self.placements[*to] =
                    Placement { free: placed.right().wide() + 1, group: *group, index: *cursor };
            }
        }
        Interval::new(start, P::from_wide(self.placements.last()?.free - 1)?).ok()
    }
}
