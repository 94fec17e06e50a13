//! The operands of an operator, where each may have several alternatives.

use super::{Dense, DenseRef};
use crate::algebra::position::Position;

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

    /// The sum of the operands' widths, if all the intervals of each have one width and none is empty.
    pub(super) fn total_width(&self) -> Option<u128> {
        (0..self.len()).map(|operand| shared_width(self.get(operand))).sum()
    }

    /// Whether the empty interval is among the alternatives.
    pub(crate) fn is_optional(&self, operand: usize) -> bool {
        self.get(operand).iter().any(Dense::is_top)
    }
}

/// The width of all the intervals, if they agree and none is empty. It is 0 if there are none.
fn shared_width<P: Position>(alternatives: &[DenseRef<'_, P>]) -> Option<u128> {
    let mut widths = alternatives.iter().filter(|alternative| !alternative.is_bottom()).map(common_width);
    let first = widths.next().unwrap_or(Some(0))?;
    widths.all(|width| width == Some(first)).then_some(first)
}

/// The width of all its intervals, if it has any and they agree.
pub(super) fn common_width<P: Position>(antichain: &DenseRef<'_, P>) -> Option<u128> {
    let width = antichain.get(0)?.width();
    (antichain.is_points() || antichain.intervals().all(|interval| interval.width() == width))
        .then_some(width)
}
