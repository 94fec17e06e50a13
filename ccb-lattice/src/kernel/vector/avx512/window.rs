//! Reading intervals of an operand into registers, without reading outside it.

use super::Avx512;
use super::lanes::{LANES, Lanes, first_lanes};
use crate::kernel::DenseRef;
use crate::kernel::vector::probe::{End, Neighbor};
use crate::kernel::vector::registers::Cpu;

/// The intervals `start..start + size` of an operand, for `N` registers. There is one at least.
pub(super) struct Window<'a, const N: usize> {
    cpu: Avx512,
    lefts: &'a [u32],
    /// As long as `lefts`.
    rights: &'a [u32],
    start: usize,
    size: usize,
}

impl<'a, const N: usize> Window<'a, N> {
    /// `None` if the operand ends before `start`.
    #[inline(always)]
    pub(super) fn new(cpu: Avx512, operand: &DenseRef<'a, u32>, start: usize) -> Option<Self> {
        let (lefts, rights) = (operand.lefts, &operand.rights[..operand.size()]);
        if start >= lefts.len() {
            return None;
        }
        Some(Self { cpu, lefts, rights, start, size: (lefts.len() - start).min(N * LANES) })
    }

    /// A bit for each lane that holds an interval.
    #[inline(always)]
    pub(super) fn present(&self) -> u64 {
        first_lanes(self.cpu, self.size)
    }

    #[inline(always)]
    pub(super) fn is_first(&self) -> bool {
        self.start == 0
    }

    /// The lanes past the end hold `u32::MAX`.
    #[inline(always)]
    pub(super) fn load(&self, end: End) -> [Lanes; N] {
        // SAFETY: the lanes that are present lie in the operand.
        unsafe { self.load_where(self.present(), self.values(end), self.start) }
    }

    /// The right ends one place on, for the first register.
    #[inline(always)]
    pub(super) fn load_next(&self) -> Neighbor<Lanes> {
        let present = first_lanes(self.cpu, self.rights.len() - self.start - 1);
        // SAFETY: these lanes lie in the operand.
        let ends = unsafe { self.load_where(present, self.rights, self.start + 1) };
        Neighbor { end: ends[0], missing: !present as u32 }
    }

    /// The left ends one place back. At the start of the operand, the first lane holds nothing of use.
    #[inline(always)]
    pub(super) fn load_previous(&self) -> [Lanes; N] {
        let present = self.present() & !u64::from(self.is_first());
        // SAFETY: each interval but the first has one before it.
        unsafe { self.load_where(present, self.lefts, self.start.wrapping_sub(1)) }
    }

    /// That end of the last interval, in every lane.
    #[inline(always)]
    pub(super) fn last(&self, end: End) -> Lanes {
        // SAFETY: the window is not empty, and lies in the operand.
        self.cpu.splat(unsafe { *self.values(end).get_unchecked(self.start + self.size - 1) })
    }

    /// # Safety
    /// The `chosen` lanes lie in `values`.
    #[inline(always)]
    unsafe fn load_where(&self, chosen: u64, values: &[u32], at: usize) -> [Lanes; N] {
        let mut registers = [self.cpu.splat(u32::MAX); N];
        for (register, lanes) in registers.iter_mut().enumerate() {
            let offset = register * LANES;
            // SAFETY: the caller vouches for the lanes.
            *lanes = unsafe { lanes.load_where((chosen >> offset) as u16, values, at.wrapping_add(offset)) };
        }
        registers
    }

    #[inline(always)]
    fn values(&self, end: End) -> &'a [u32] {
        match end {
            End::Left => self.lefts,
            End::Right => self.rights,
        }
    }
}
