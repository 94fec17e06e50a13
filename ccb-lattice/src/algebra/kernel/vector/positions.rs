//! Positions in a form that compares in one instruction.

use super::isa::{Cpu, Register};

const TOP_BIT: u32 = 1 << 31;

/// How positions are put in registers. SSE and AVX2 compare only signed lanes. Flipping the top bit maps the order of
/// `u32` onto that of `i32`, and is needless while all positions are below 2³¹.
///
/// `flip` is a constant in every loop once inlined, so [`Coding::plain`] costs nothing.
#[derive(Clone, Copy)]
pub(super) struct Coding<C> {
    pub(super) cpu: C,
    flip: u32,
}

impl<C: Cpu> Coding<C> {
    /// Leaves positions as they are, which orders those for which [`is_plain`](Self::is_plain) holds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain(cpu: C) -> Self {
        Self { cpu, flip: 0 }
    }

    /// Orders all of `u32`, by flipping the top bit if need be.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn full(cpu: C) -> Self {
        Self { cpu, flip: if C::Lanes::SIGNED { TOP_BIT } else { 0 } }
    }

    /// Whether the plain coding orders some positions, given their bitwise OR.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_plain(positions: u32) -> bool {
        !C::Lanes::SIGNED || positions & TOP_BIT == 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn code(self, lanes: C::Lanes) -> Positions<C> {
        self.coded(lanes.xor(self.cpu.splat(self.flip)))
    }

    /// For lanes that are in this coding already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn coded(self, coded: C::Lanes) -> Positions<C> {
        Positions { coded, coding: self }
    }
}

/// A register of coded positions. Those that meet in one operation have the same coding.
#[derive(Clone, Copy)]
pub(super) struct Positions<C: Cpu> {
    pub(super) coded: C::Lanes,
    coding: Coding<C>,
}

impl<C: Cpu> Positions<C> {
    /// The positions themselves. Flipping twice undoes the coding.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn lanes(self) -> C::Lanes {
        self.coding.code(self.coded).coded
    }

    /// The lanes where `self` is the greater.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn greater(self, other: Self) -> C::Mask {
        self.coded.greater(other.coded)
    }

    /// The lanes that are equal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn equal(self, other: Self) -> C::Mask {
        self.coded.equal(other.coded)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn max(self, other: Self) -> Self {
        self.coding.code(self.lanes().max(other.lanes()))
    }

    /// Flipping the top bit is adding 2³¹, so a wrapping sum needs no decoding.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn wrapping_add(self, distance: C::Lanes) -> Self {
        self.coding.coded(self.coded.add(distance))
    }

    /// Subtracts, and stops at 0. x86 has no such instruction for 32-bit lanes, but `max(x, d) - d` is the same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn saturating_sub(self, distance: C::Lanes) -> Self {
        self.coding.code(self.lanes().max(distance).sub(distance))
    }

    /// How far `self` is past `other`, wrapping. The two flips cancel.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn distance_from(self, other: Self) -> C::Lanes {
        self.coded.sub(other.coded)
    }
}
