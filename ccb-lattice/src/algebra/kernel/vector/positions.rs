//! Positions in a form that compares in one instruction.

use super::isa::{Cpu, Register};

const TOP_BIT: u32 = 1 << 31;

/// How positions are put in registers, where the instruction set compares only signed lanes.
///
/// It is a constant in every loop once inlined, so [`Coding::plain`] costs nothing.
#[derive(Clone, Copy)]
pub(super) struct Coding<C> {
    pub(super) cpu: C,
    flip: u32,
}

impl<C: Cpu> Coding<C> {
    /// As they are, which orders those that are [`is_plain`](Self::is_plain).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain(cpu: C) -> Self {
        Self { cpu, flip: 0 }
    }

    /// Orders all of `u32`, by flipping the top bit if need be.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn full(cpu: C) -> Self {
        Self { cpu, flip: if C::Lanes::SIGNED { TOP_BIT } else { 0 } }
    }

    /// Whether all of the positions whose bits are gathered here may be coded as they are.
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn lanes(self) -> C::Lanes {
        self.coding.code(self.coded).coded
    }

    /// The lanes where `self` is the greater.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn past(self, other: Self) -> C::Mask {
        self.coded.greater(other.coded)
    }

    /// The lanes that are equal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn at(self, other: Self) -> C::Mask {
        self.coded.equal(other.coded)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn later(self, other: Self) -> Self {
        self.coding.code(self.lanes().max(other.lanes()))
    }

    /// Wraps.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plus(self, distance: C::Lanes) -> Self {
        self.coding.coded(self.coded.add(distance))
    }

    /// Stops at 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn minus(self, distance: C::Lanes) -> Self {
        self.coding.code(self.lanes().max(distance).sub(distance))
    }

    /// How far `self` is past `other`. Wraps.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn distance_from(self, other: Self) -> C::Lanes {
        self.coded.sub(other.coded)
    }
}
