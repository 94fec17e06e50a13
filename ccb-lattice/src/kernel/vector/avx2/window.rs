//! Reading sixteen intervals of an operand into registers, without reading outside it.

use super::lanes::LANES;
use super::positions::{Coding, Positions, Prefix};
use crate::kernel::DenseRef;
use crate::kernel::vector::probe::End;
use crate::kernel::vector::registers::Cpu;

pub(super) const WINDOW: usize = 2 * LANES;

/// What is known of the room around a window. A number, since an enum cannot be a const parameter.
pub(super) type Fit = u8;

/// The side has a whole window from its cursor, and an interval before it; A has one after it too.
pub(super) const INNER: Fit = 0;

/// The side has a window's worth of intervals. Near the end, the window slides back and does not shrink.
pub(super) const SLIDING: Fit = 1;

/// The same, but the side may be shorter than a window.
pub(super) const MASKED: Fit = 2;

/// An operand, and how much of it is done.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    coding: Coding,
    lefts: &'a [u32],
    /// As long as `lefts`.
    rights: &'a [u32],
    pub(super) at: usize,
}

impl<'a> Side<'a> {
    #[inline(always)]
    pub(super) fn new(coding: Coding, antichain: &DenseRef<'a, u32>) -> Self {
        Self { coding, lefts: antichain.lefts, rights: &antichain.rights[..antichain.size()], at: 0 }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.lefts.len()
    }
}

/// The intervals `start..start + size` of a side. There is one at least.
pub(super) struct Window<'a, const FIT: Fit> {
    side: Side<'a>,
    pub(super) start: usize,
    pub(super) size: usize,
}

impl<'a, const FIT: Fit> Window<'a, FIT> {
    /// # Safety
    /// The cursor is in range, and the side is as `FIT` says.
    #[inline(always)]
    pub(super) unsafe fn new(side: &Side<'a>) -> Self {
        let size = if FIT == MASKED { side.len().min(WINDOW) } else { WINDOW };
        Self { side: *side, start: if FIT == INNER { side.at } else { side.at.min(side.len() - size) }, size }
    }

    #[inline(always)]
    pub(super) fn load(&self, end: End) -> [Positions; 2] {
        self.load_from(self.values(end), self.start)
    }

    /// The right ends one place on, of A alone. At the end of the side, the last lane holds nothing of use.
    #[inline(always)]
    pub(super) fn load_next(&self) -> [Positions; 2] {
        if FIT == INNER {
            return self.load_from(self.side.rights, self.start + 1);
        }
        let [first, second] = self.load(End::Right);
        let beyond = self.splat_at(End::Right, (self.start + WINDOW).min(self.side.len() - 1));
        [first.before(second), second.before(beyond)]
    }

    /// The left ends one place back. At the start of the side, the first lane holds nothing of use.
    #[inline(always)]
    pub(super) fn load_previous(&self) -> [Positions; 2] {
        if FIT == INNER {
            return self.load_from(self.side.lefts, self.start - 1);
        }
        let [first, second] = self.load(End::Left);
        [first.after(self.splat_at(End::Left, self.start.saturating_sub(1))), second.after(first)]
    }

    /// The end at `offset` in every lane, or the last one if the window is shorter.
    #[inline(always)]
    pub(super) fn splat(&self, end: End, offset: usize) -> Positions {
        self.splat_at(end, self.start + offset.min(self.size - 1))
    }

    #[inline(always)]
    fn values(&self, end: End) -> &'a [u32] {
        match end {
            End::Left => self.side.lefts,
            End::Right => self.side.rights,
        }
    }

    #[inline(always)]
    fn load_from(&self, values: &[u32], at: usize) -> [Positions; 2] {
        let coding @ Coding { cpu, .. } = self.side.coding;
        // SAFETY: `at` is the window's start, and the masks stop at its size; only `INNER` reads from one before
        // or after the start, and it has that room.
        unsafe {
            if FIT == MASKED {
                [
                    coding.load_prefix(values, at, Prefix::of(cpu, self.size, 0)),
                    coding.load_prefix(values, at + LANES, Prefix::of(cpu, self.size, 1)),
                ]
            } else {
                [coding.code(cpu.load(values, at)), coding.code(cpu.load(values, at + LANES))]
            }
        }
    }

    #[inline(always)]
    fn splat_at(&self, end: End, at: usize) -> Positions {
        debug_assert!(at < self.values(end).len());
        // SAFETY: every caller passes an index in the side. The read is volatile so that it stays a broadcast
        // from memory; the compiler would otherwise take the value from a register, which is slower.
        let value = unsafe { self.values(end).as_ptr().add(at).read_volatile() };
        self.side.coding.code(self.side.coding.cpu.splat(value))
    }
}
