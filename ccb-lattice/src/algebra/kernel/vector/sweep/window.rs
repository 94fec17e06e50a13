//! Reading the intervals of an operand into registers, without reading outside it.

use std::ops::Range;

use crate::algebra::kernel::DenseRef;
use crate::algebra::kernel::vector::isa::{Cpu, Register};
use crate::algebra::kernel::vector::positions::{Coding, Positions};
use crate::algebra::kernel::vector::probe::{End, Ends, Neighbor};

/// How a window avoids reading outside its operand, from the slowest way to the fastest. A const parameter cannot be an
/// enum.
pub(super) type Fit = u8;
/// The window may reach past the end, and holds `u32::MAX` there.
pub(super) const PADDED: Fit = 0;
/// Near the end, the window slides back over intervals that are done, so that it is always full.
pub(super) const SLIDING: Fit = 1;
/// The window has an interval before it and one after it, so that even its neighbors are plain loads.
pub(super) const INNER: Fit = 2;

/// Two registers of intervals, from `start` on.
#[derive(Clone, Copy)]
pub(super) struct Window<'a, C, const FIT: Fit> {
    pub(super) coding: Coding<C>,
    lefts: &'a [u32],
    /// As long as `lefts`.
    rights: &'a [u32],
    pub(super) start: usize,
}

/// Where an inner window may start.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn inner_starts<C: Cpu>(operand: &DenseRef<'_, u32>) -> Range<usize> {
    1..operand.size().saturating_sub(2 * C::Lanes::LANES)
}

impl<'a, C: Cpu> Window<'a, C, PADDED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn padded(cpu: C, operand: &DenseRef<'a, u32>, start: usize) -> Self {
        assert!(start < operand.size());
        Self::new(Coding::full(cpu), operand, start)
    }
}

impl<'a, C: Cpu> Window<'a, C, SLIDING> {
    /// For plain positions, of which there are enough to fill it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn sliding(cpu: C, operand: &DenseRef<'a, u32>, start: usize) -> Self {
        assert!(operand.size() >= 2 * C::Lanes::LANES);
        Self::new(Coding::plain(cpu), operand, start.min(operand.size() - 2 * C::Lanes::LANES))
    }
}

impl<'a, C: Cpu> Window<'a, C, INNER> {
    /// For plain positions.
    ///
    /// # Safety
    /// `start` is one of the [`inner_starts`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn inner(cpu: C, operand: &DenseRef<'a, u32>, start: usize) -> Self {
        debug_assert!(inner_starts::<C>(operand).contains(&start));
        Self::new(Coding::plain(cpu), operand, start)
    }
}

impl<'a, C: Cpu, const FIT: Fit> Window<'a, C, FIT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(coding: Coding<C>, operand: &DenseRef<'a, u32>, start: usize) -> Self {
        Self { coding, lefts: operand.lefts, rights: &operand.rights[..operand.size()], start }
    }

    /// The lanes of a register that hold an interval.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn present(&self, register: usize) -> C::Mask {
        self.present_from(Self::offset(register))
    }

    /// The lanes of a register that did not slide back to before `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn not_before(&self, start: usize, register: usize) -> C::Mask {
        let cpu = self.coding.cpu;
        if FIT == SLIDING {
            !cpu.present(start - self.start, Self::offset(register))
        } else {
            cpu.all_if(true)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load(&self, end: End, register: usize) -> Positions<C> {
        self.load_from(end, Self::offset(register))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn ends(&self, register: usize) -> Ends<C> {
        Ends { left: self.load(End::Left, register), right: self.load(End::Right, register) }
    }

    /// The intervals one place on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next(&self, register: usize) -> Neighbor<C> {
        let offset = Self::offset(register) + 1;
        let (left, right) = (self.load_from(End::Left, offset), self.load_from(End::Right, offset));
        Neighbor { left, right, missing: !self.present_from(offset) }
    }

    /// The intervals one place back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn previous(&self, register: usize) -> Neighbor<C> {
        Neighbor {
            left: self.load_previous(End::Left, register),
            right: self.load_previous(End::Right, register),
            missing: self.coding.cpu.first(usize::from(FIT != INNER && register == 0 && self.start == 0)),
        }
    }

    /// The lanes whose target is at most the operand's first key, so that the interval found has none before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn none_less(&self, key: End, targets: Positions<C>) -> C::Mask {
        // A sweep passes only keys that are less than every target still to come.
        if FIT == INNER { self.coding.cpu.all_if(false) } else { !targets.greater(self.splat_at(key, 0)) }
    }

    /// The end at `offset` in every lane, or the last one if the operand ends before that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn splat(&self, end: End, offset: usize) -> Positions<C> {
        assert!(offset < 2 * C::Lanes::LANES);
        let at = self.start + offset;
        self.splat_at(end, if FIT == PADDED { at.min(self.lefts.len() - 1) } else { at })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offset(register: usize) -> usize {
        assert!(register < 2);
        register * C::Lanes::LANES
    }

    /// Whether a register from `offset` on is sure to lie in the operand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_whole(offset: usize) -> bool {
        (FIT == SLIDING && offset <= C::Lanes::LANES) || (FIT == INNER && offset <= C::Lanes::LANES + 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn values(&self, end: End) -> &[u32] {
        if end == End::Left { self.lefts } else { self.rights }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn present_from(&self, offset: usize) -> C::Mask {
        let cpu = self.coding.cpu;
        if Self::is_whole(offset) {
            cpu.all_if(true)
        } else {
            cpu.present(self.lefts.len() - self.start, offset)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_previous(&self, end: End, register: usize) -> Positions<C> {
        if register > 0 {
            self.load_from(end, Self::offset(register) - 1)
        } else if FIT == INNER {
            // SAFETY: an inner window has an interval before it.
            self.coding.code(unsafe { self.coding.cpu.load(self.values(end), self.start - 1) })
        } else {
            let before = self.splat_at(end, self.start.saturating_sub(1));
            self.coding.coded(self.load(end, 0).coded.after(before.coded))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_from(&self, end: End, offset: usize) -> Positions<C> {
        let (cpu, values) = (self.coding.cpu, self.values(end));
        self.coding.code(if Self::is_whole(offset) {
            // SAFETY: as just checked.
            unsafe { cpu.load(values, self.start + offset) }
        } else {
            cpu.load_padded(values, self.start, offset)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn splat_at(&self, end: End, at: usize) -> Positions<C> {
        debug_assert!(at < self.values(end).len());
        // SAFETY: every caller passes an index in the operand.
        let value = unsafe { *self.values(end).get_unchecked(at) };
        self.coding.code(self.coding.cpu.splat(value))
    }
}
