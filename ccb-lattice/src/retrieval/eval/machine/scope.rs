//! Where the value of a step matters, given the operands around it.
//!
//! A step must be exact on every stretch of a document that is at most [`Scope::width`] wide and lies within reach
//! of each [`Vicinity`]. Elsewhere it may be anything, since some step above will find an operand missing there. Most
//! operators are local: their witnesses in a stretch depend only on the operands' intervals in it. So a scope passes
//! down to the terms, and these can be narrowed before anything sweeps them.

use super::estimate::Estimate;
use crate::algebra::dense::DenseRef;
use crate::algebra::operator::Operator;
use crate::retrieval::eval::batch::Batch;
use crate::retrieval::plan::Action;

/// A vicinity that covers more of the text than this is not worth passing on.
const USEFUL_SHARE: f32 = 0.6;

/// The text around the intervals of a required operand, the `anchors`. Another operand matters only where it has a gap
/// of at most `reach` to an anchor in the same document.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vicinity<'a> {
    pub(super) anchors: DenseRef<'a, u32>,
    pub(super) reach: u64,
    /// Roughly the fraction of the batch's text that this covers.
    share: f32,
}

impl<'a> Vicinity<'a> {
    /// `None` if it would cover so much of the text that narrowing to it is useless.
    #[inline]
    pub(super) fn new(anchors: DenseRef<'a, u32>, reach: u64, batch: &Batch<'_>) -> Option<Self> {
        // An anchor covers `reach` words on each side, and at most its document. The factor 2 serves both bounds, since
        // a document that has a given word is longer than most.
        let twice = 2.0 * anchors.size() as f32;
        let reach = reach.min(batch.longest() - 1);
        let share = twice * (reach as f32 / batch.words.max(1) as f32).min(1.0 / batch.documents as f32);
        (share < USEFUL_SHARE).then_some(Self { anchors, reach, share })
    }

    /// Whether narrowing `size` intervals pays, if the step then takes `cost` nanoseconds for a given size.
    #[inline]
    pub(super) fn pays(&self, size: usize, cost: impl Fn(f32) -> f32) -> bool {
        let size = size as f32;
        CALL_NANOS + binary_nanos(size, self.anchors.size() as f32) + cost(size * self.share) < cost(size)
    }
}

/// The nanoseconds that a kernel takes to start.
const CALL_NANOS: f32 = 25.0;
/// The nanoseconds for each interval of a linear merge.
const MERGE_NANOS: f32 = 0.15;
/// The nanoseconds for each search in a much longer operand.
const GALLOP_NANOS: f32 = 4.0;

/// The nanoseconds that an interval costs in a join, and in the step that takes the result.
pub(super) const JOIN_NANOS: f32 = 0.8;

/// Roughly the nanoseconds of a binary operator on operands of these sizes.
#[inline]
pub(super) fn binary_nanos(a: f32, b: f32) -> f32 {
    ((a + b) * MERGE_NANOS).min(a.min(b) * GALLOP_NANOS)
}

/// The part of a batch in which a step's value must be exact.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scope<'a> {
    /// No wider interval can be part of a witness.
    pub(super) width: u64,
    /// The two that cover the least text, the smaller first. Forgetting a vicinity only widens the scope, which is
    /// safe.
    vicinities: [Option<Vicinity<'a>>; 2],
}

impl<'a> Scope<'a> {
    pub(super) const EVERYTHING: Self = Self { width: u64::MAX, vicinities: [None; 2] };

    #[inline]
    pub(super) fn vicinities(&self) -> impl Iterator<Item = &Vicinity<'a>> {
        self.vicinities.iter().flatten()
    }

    /// This scope, limited to `vicinity` too if that is one of the two smallest.
    #[inline]
    pub(super) fn with(&self, vicinity: Option<Vicinity<'a>>) -> Self {
        let beats = |other: Option<Vicinity<'_>>| {
            vicinity.is_some_and(|vicinity| other.is_none_or(|other| vicinity.share < other.share))
        };
        let vicinities = match self.vicinities {
            [best, _] if beats(best) => [vicinity, best],
            [best, second] if beats(second) => [best, vicinity],
            vicinities => vicinities,
        };
        Self { vicinities, ..*self }
    }

    /// The scope for the operands of a step whose witnesses are at most `width` wide, and which looks `lookaround`
    /// positions beyond them.
    #[inline]
    pub(super) fn for_operands(&self, width: u64, lookaround: u64, batch: &Batch<'_>) -> Self {
        let width = self.width.min(width).saturating_add(lookaround.saturating_mul(2));
        if lookaround == 0 {
            return Self { width, ..*self };
        }
        self.vicinities().fold(Self { width, ..Self::EVERYTHING }, |scope, vicinity| {
            scope.with(Vicinity::new(vicinity.anchors, vicinity.reach.saturating_add(lookaround), batch))
        })
    }
}

/// How many positions beyond a witness the operands can decide it: 0 for a local action. Whether a word is
/// `contained_in` a sentence, for example, depends on text as far away as a sentence is wide.
#[inline]
pub(super) fn lookaround(action: &Action, operand: impl Fn(usize) -> Estimate) -> u64 {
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
