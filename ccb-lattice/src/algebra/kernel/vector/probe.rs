//! The interface between a sweep, which pairs each interval of A with one of B, and an operator, which judges the
//! pairs.

use super::isa::Cpu;
use super::positions::Positions;
use super::spans::Selection;
use crate::algebra::kernel::Shape;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Left,
    Right,
}

/// What a kernel seeks in B, and what it makes of the intervals found.
pub(super) trait Probe<C: Cpu> {
    type Selection: Selection<C>;

    /// The end of A's intervals from which the targets come.
    const TARGET: End = End::Left;
    /// The end of B's intervals that is searched.
    const KEY: End = End::Left;
    /// Whether B is always points, so that no loop for wide intervals is compiled.
    const NEEDS_POINTS: bool = false;

    /// Whether the right ends of the spans are written.
    #[inline(always)]
    fn shape(&self) -> Shape {
        Shape::Wide
    }

    /// The most that a target is past the right end of its interval. One for which the sum would wrap finds nothing.
    #[inline(always)]
    fn reach(&self) -> u32 {
        0
    }

    /// The targets for these ends. They must not decrease as the ends of A increase.
    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        ends
    }

    /// The spans that a register of intervals of A gives. The sweep drops those of lanes that found nothing.
    fn select(&self, pairs: &Pairs<C>) -> Self::Selection;
}

/// Intervals of A and the intervals of B that they found. What a probe does not read is never computed.
#[derive(Clone, Copy)]
pub(super) struct Pairs<C: Cpu> {
    /// The intervals of A.
    pub(super) own: Ends<C>,
    /// For each interval of A, the first of B whose key is at least its target.
    pub(super) other: Ends<C>,
    /// The next interval of A.
    pub(super) next: Neighbor<C>,
    /// The previous interval of A.
    pub(super) previous: Neighbor<C>,
    /// The interval of B before the one found.
    pub(super) preceding: Neighbor<C>,
}

#[derive(Clone, Copy)]
pub(super) struct Ends<C: Cpu> {
    pub(super) left: Positions<C>,
    pub(super) right: Positions<C>,
}

#[derive(Clone, Copy)]
pub(super) struct Neighbor<C: Cpu> {
    pub(super) left: Positions<C>,
    pub(super) right: Positions<C>,
    /// The lanes that have no such neighbor.
    pub(super) missing: C::Mask,
}
