//! Where the value of a step matters, given the operands around it.
//!
//! A step must be exact on every stretch of a document that is at most [`Scope::width`] wide and lies within reach
//! of each [`Guard`]. Elsewhere it may be anything, since some step above will find an operand missing there. Most
//! operators are local: their witnesses in a stretch depend only on the operands' intervals in it. So a scope passes
//! down to the terms, and these can be narrowed before anything sweeps them.

use super::estimate::Estimate;
use crate::algebra::dense::DenseRef;
use crate::algebra::operator::Operator;
use crate::retrieval::eval::batch::Batch;
use crate::retrieval::plan::Action;

/// A guard that leaves more of the text than this is not worth passing on.
const USEFUL_SHARE: f32 = 0.6;

/// Only what has a gap of at most `reach` to an anchor, in the same document, matters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guard<'a> {
    pub(super) anchors: DenseRef<'a, u32>,
    pub(super) reach: u64,
    /// Roughly how much of the text that is.
    share: f32,
}

impl<'a> Guard<'a> {
    #[inline]
    pub(super) fn new(anchors: DenseRef<'a, u32>, reach: u64, batch: &Batch<'_>) -> Option<Self> {
        // Both sides count. And a document with a given word is longer than most.
        let twice = 2.0 * anchors.size() as f32;
        let reach = reach.min(batch.longest() - 1);
        let share = twice * (reach as f32 / batch.words.max(1) as f32).min(1.0 / batch.documents as f32);
        (share < USEFUL_SHARE).then_some(Self { anchors, reach, share })
    }

    /// Whether narrowing `size` intervals pays, if the step then takes `cost` nanoseconds for a given size.
    #[inline]
    pub(super) fn pays(&self, size: usize, cost: impl Fn(f32) -> f32) -> bool {
        let size = size as f32;
        CALL + sweep(size, self.anchors.size() as f32) + cost(size * self.share) < cost(size)
    }
}

/// The nanoseconds that a kernel takes to start, to sweep an interval, and to gallop to one.
const CALL: f32 = 25.0;
const SWEEP: f32 = 0.15;
const GALLOP: f32 = 4.0;

/// The nanoseconds that an interval costs in a join, and in the step that takes the result.
pub(super) const MERGE: f32 = 0.8;

/// Roughly the nanoseconds of a binary operator on operands of these sizes.
#[inline]
pub(super) fn sweep(a: f32, b: f32) -> f32 {
    ((a + b) * SWEEP).min(a.min(b) * GALLOP)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Scope<'a> {
    pub(super) width: u64,
    /// The two that leave the least, the better first. Forgetting a guard only widens the scope.
    guards: [Option<Guard<'a>>; 2],
}

impl<'a> Scope<'a> {
    pub(super) const EVERYTHING: Self = Self { width: u64::MAX, guards: [None; 2] };

    #[inline]
    pub(super) fn guards(&self) -> impl Iterator<Item = &Guard<'a>> {
        self.guards.iter().flatten()
    }

    #[inline]
    pub(super) fn with(&self, guard: Option<Guard<'a>>) -> Self {
        let beats = |other: Option<Guard<'_>>| {
            guard.is_some_and(|guard| other.is_none_or(|other| guard.share < other.share))
        };
        let guards = match self.guards {
            [best, _] if beats(best) => [guard, best],
            [best, second] if beats(second) => [best, guard],
            guards => guards,
        };
        Self { guards, ..*self }
    }

    /// The scope for the operands of a step whose witnesses are at most `width` wide, and which looks `context`
    /// positions beyond them.
    #[inline]
    pub(super) fn for_operands(&self, width: u64, context: u64, batch: &Batch<'_>) -> Self {
        let width = self.width.min(width).saturating_add(context.saturating_mul(2));
        if context == 0 {
            return Self { width, ..*self };
        }
        self.guards().fold(Self { width, ..Self::EVERYTHING }, |scope, guard| {
            scope.with(Guard::new(guard.anchors, guard.reach.saturating_add(context), batch))
        })
    }
}

/// How far beyond a witness the operands can decide it: 0 for a local action.
#[inline]
pub(super) fn context(action: &Action, operand: impl Fn(usize) -> Estimate) -> u64 {
    use Operator::*;
    match *action {
        // The empty interval lies in every interval of its document.
        Action::Binary(ContainedIn | NotContainedIn) if operand(0).may_be_top => u64::MAX,
        Action::Binary(ContainedIn | NotContainedIn | Overlapping | NotOverlapping) => operand(1).width,
        Action::Binary(CloseTo(gap) | NotCloseTo(gap)) => operand(1).width.saturating_add(gap),
        Action::Binary(Before | After) | Action::Not | Action::Implies | Action::Unless | Action::Merged => {
            u64::MAX
        }
        _ => 0,
    }
}

/// Whether operand `index` of `operands`, if it is all the windows of some width, matters only where they touch an
/// interval of another operand. A window further off could be slid closer.
pub(super) fn windows_slide(action: &Action, index: usize, operands: usize) -> bool {
    match action {
        Action::Meet | Action::Binary(Operator::Meet | Operator::Ordered | Operator::Near(_)) => true,
        Action::Disjoint => operands == 2,
        _ => action.is_filter() && index == 1,
    }
}
