//! What a sweep and an operator say to each other.

use super::isa::Cpu;
use super::positions::{Coding, Positions};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Left,
    Right,
}

/// What a kernel seeks in B, and what it does with the intervals found.
pub(super) trait Probe<C: Cpu> {
    /// The end of A's intervals from which the targets come.
    const TARGET: End = End::Left;
    /// The end of B's intervals that is searched.
    const KEY: End = End::Left;

    /// The targets for these ends. They must not decrease as the ends of A increase.
    #[inline(always)]
    fn target(&self, ends: Positions<C>) -> Positions<C> {
        ends
    }

    /// Takes a register of intervals of A. Over a sweep, each is among the `found` lanes at most once.
    fn emit(&mut self, pairs: &Pairs<C>);
}

/// Intervals of A and the intervals of B that they found. What a probe does not read is never computed.
#[derive(Clone, Copy)]
pub(super) struct Pairs<C: Cpu> {
    /// The lanes that found their interval in this step. The others hold nothing of use.
    pub(super) found: C::Mask,
    pub(super) own: Ends<C>,
    pub(super) other: Ends<C>,
    /// The next interval of A.
    pub(super) next: Neighbor<C>,
    /// The previous interval of A.
    pub(super) previous: Neighbor<C>,
    /// The interval of B before the one found.
    pub(super) preceding: Neighbor<C>,
}

impl<C: Cpu> Pairs<C> {
    /// With nothing found.
    #[inline(always)]
    pub(super) fn none(coding: Coding<C>) -> Self {
        let (zero, none) = (coding.code(coding.cpu.splat(0)), coding.cpu.first(0));
        let (ends, neighbor) =
            (Ends { left: zero, right: zero }, Neighbor { left: zero, right: zero, missing: none });
        Self { found: none, own: ends, other: ends, next: neighbor, previous: neighbor, preceding: neighbor }
    }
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
