//! Reading the intervals of an operand into registers, without reading outside it.

use crate::kernel::DenseRef;
use crate::kernel::vector::isa::{Cpu, Register};
use crate::kernel::vector::positions::{Coding, Positions};
use crate::kernel::vector::probe::{End, Ends, Neighbor};

/// Two registers of intervals, from `start` on.
///
/// At an `EDGE` it may reach past its operand, and then holds `u32::MAX`. An inner one needs no such care.
#[derive(Clone, Copy)]
pub(super) struct Window<'a, C, const EDGE: bool> {
    pub(super) coding: Coding<C>,
    lefts: &'a [u32],
    /// As long as `lefts`.
    rights: &'a [u32],
    start: usize,
}

/// Whether a window from `start` on has an interval of `operand` before it and one after it.
#[inline(always)]
pub(super) fn is_inner<C: Cpu>(operand: &DenseRef<'_, u32>, start: usize) -> bool {
    start > 0 && start + 2 * C::Lanes::LANES < operand.size()
}

impl<'a, C: Cpu> Window<'a, C, true> {
    #[inline(always)]
    pub(super) fn edge(cpu: C, operand: &DenseRef<'a, u32>, start: usize) -> Self {
        assert!(start < operand.size());
        let rights = &operand.rights[..operand.size()];
        Self { coding: Coding::full(cpu), lefts: operand.lefts, rights, start }
    }
}

impl<'a, C: Cpu> Window<'a, C, false> {
    /// # Safety
    /// [`is_inner`] holds.
    #[inline(always)]
    pub(super) unsafe fn inner(coding: Coding<C>, operand: &DenseRef<'a, u32>, start: usize) -> Self {
        debug_assert!(is_inner::<C>(operand, start));
        Self { coding, lefts: operand.lefts, rights: &operand.rights[..operand.size()], start }
    }
}

impl<C: Cpu, const EDGE: bool> Window<'_, C, EDGE> {
    /// The lanes of a register that hold an interval.
    #[inline(always)]
    pub(super) fn present(&self, register: usize) -> C::Mask {
        self.present_from(self.index(register))
    }

    #[inline(always)]
    pub(super) fn load(&self, end: End, register: usize) -> Positions<C> {
        self.load_from(end, self.index(register))
    }

    #[inline(always)]
    pub(super) fn ends(&self, register: usize) -> Ends<C> {
        Ends { left: self.load(End::Left, register), right: self.load(End::Right, register) }
    }

    /// The intervals one place on.
    #[inline(always)]
    pub(super) fn next(&self, register: usize) -> Neighbor<C> {
        let at = self.index(register) + 1;
        let (left, right) = (self.load_from(End::Left, at), self.load_from(End::Right, at));
        Neighbor { left, right, missing: !self.present_from(at) }
    }

    /// The intervals one place back.
    #[inline(always)]
    pub(super) fn previous(&self, register: usize) -> Neighbor<C> {
        Neighbor {
            left: self.load_previous(End::Left, register),
            right: self.load_previous(End::Right, register),
            missing: self.coding.cpu.first(usize::from(EDGE && self.index(register) == 0)),
        }
    }

    /// The lanes whose target no key of the whole operand is less than.
    #[inline(always)]
    pub(super) fn none_less(&self, key: End, targets: Positions<C>) -> C::Mask {
        // A sweep passes only keys that are less than every target still to come.
        if EDGE { !targets.past(self.splat_at(key, 0)) } else { self.coding.cpu.first(0) }
    }

    /// The end at `offset` in every lane, or the last one if the operand ends before that.
    #[inline(always)]
    pub(super) fn splat(&self, end: End, offset: usize) -> Positions<C> {
        assert!(offset < 2 * C::Lanes::LANES);
        let at = self.start + offset;
        self.splat_at(end, if EDGE { at.min(self.lefts.len() - 1) } else { at })
    }

    #[inline(always)]
    fn index(&self, register: usize) -> usize {
        assert!(register < 2);
        self.start + register * C::Lanes::LANES
    }

    #[inline(always)]
    fn values(&self, end: End) -> &[u32] {
        if end == End::Left { self.lefts } else { self.rights }
    }

    #[inline(always)]
    fn present_from(&self, at: usize) -> C::Mask {
        self.coding.cpu.first(if EDGE { self.lefts.len().saturating_sub(at) } else { C::Lanes::LANES })
    }

    #[inline(always)]
    fn load_previous(&self, end: End, register: usize) -> Positions<C> {
        if EDGE && register == 0 {
            let before = self.splat_at(end, self.start.saturating_sub(1));
            return self.coding.coded(self.load(end, 0).coded.after(before.coded));
        }
        self.load_from(end, self.index(register) - 1)
    }

    #[inline(always)]
    fn load_from(&self, end: End, at: usize) -> Positions<C> {
        let (cpu, values) = (self.coding.cpu, self.values(end));
        // SAFETY: every caller is within one place of a register of the window, and an inner one has that room.
        self.coding.code(if EDGE { cpu.load_padded(values, at) } else { unsafe { cpu.load(values, at) } })
    }

    #[inline(always)]
    fn splat_at(&self, end: End, at: usize) -> Positions<C> {
        debug_assert!(at < self.values(end).len());
        // SAFETY: every caller passes an index in the operand.
        let value = unsafe { *self.values(end).get_unchecked(at) };
        self.coding.code(self.coding.cpu.splat(value))
    }
}
