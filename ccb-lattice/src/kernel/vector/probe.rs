//! What a sweep and an operator say to each other.
//!
//! One loop is behind the filters, meet, ordered and block. Each step takes some intervals of A and a window of B,
//! and searches the window, inside registers, for the first key that is at least each interval's target. Neither
//! side's advance depends on that search or on the output, so the steps overlap.

use super::registers::Cpu;
use crate::kernel::DenseRef;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::kernel) enum End {
    Left,
    Right,
}

/// What a kernel seeks in B, and what it does with the intervals found.
pub(in crate::kernel) trait Probe<C: Cpu> {
    /// The end of A's intervals from which the targets come.
    const TARGET: End = End::Left;
    /// The end of B's intervals that is searched.
    const KEY: End = End::Left;

    /// The targets for these ends. They must not decrease as the ends of A increase.
    #[inline(always)]
    fn target(&self, ends: C::Positions) -> C::Positions {
        ends
    }

    /// Takes a register of intervals of A. Over a sweep, each is among the `found` lanes at most once.
    fn emit(&mut self, pairs: &Pairs<C::Positions>);
}

/// Intervals of A and the intervals of B that they found. What a probe does not read is never computed.
pub(in crate::kernel) struct Pairs<V> {
    /// A bit for each lane that found its interval in this step. The other lanes hold nothing of use.
    pub(super) found: u32,
    pub(super) own: Ends<V>,
    pub(super) other: Ends<V>,
    /// The right end of the next interval of A.
    pub(super) next_right: Neighbor<V>,
    /// The left end of the previous interval of A.
    pub(super) previous_left: Neighbor<V>,
    /// The left end of the interval of B before the one found.
    pub(super) preceding_left: Neighbor<V>,
}

#[derive(Clone, Copy)]
pub(super) struct Ends<V> {
    pub(super) left: V,
    pub(super) right: V,
}

#[derive(Clone, Copy)]
pub(super) struct Neighbor<V> {
    pub(super) end: V,
    /// A bit for each lane that has no such neighbor.
    pub(super) missing: u32,
}

/// The intervals of A whose right end can take `reach` without wrapping. A sweep leaves out the rest.
#[inline(always)]
pub(super) fn within_reach<'a>(a: &DenseRef<'a, u32>, reach: u32) -> DenseRef<'a, u32> {
    a.slice(0..a.rights.partition_point(|&right| right <= u32::MAX - reach))
}
