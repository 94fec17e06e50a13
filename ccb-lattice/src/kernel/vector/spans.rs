//! Where a kernel writes its intervals.

use super::isa::{Cpu, Mask, Register};
use super::positions::Positions;
use super::probe::Pairs;
use super::sink::Sink;
use crate::kernel::{Dense, Shape};

/// Sinks for both ends of the result.
pub(super) struct Spans<'a> {
    lefts: Sink<'a>,
    rights: Option<Sink<'a>>,
}

impl<'a> Spans<'a> {
    #[inline(always)]
    pub(super) fn new(out: &'a mut Dense<u32>, shape: Shape, room: usize) -> Self {
        out.reset(shape);
        let rights = if shape == Shape::Wide { Some(Sink::new(&mut out.rights, room)) } else { None };
        Self { lefts: Sink::new(&mut out.lefts, room), rights }
    }

    /// # Safety
    /// The lanes kept by all calls together fit the room asked for.
    #[inline(always)]
    pub(super) unsafe fn push<R: Register>(&mut self, lefts: R, rights: R, kept: R::Mask) {
        let (lefts, rights, count) = (lefts.pack(kept), rights.pack(kept), Mask::count(&[kept]));
        // SAFETY: both sinks have that room.
        unsafe {
            self.lefts.push([lefts], count);
            if let Some(sink) = &mut self.rights {
                sink.push([rights], count);
            }
        }
    }

    /// Keeps at most one span for each interval found, from its left end.
    ///
    /// # Safety
    /// It is called once for each `Pairs` of one sweep, and the room asked for is at least the size of A.
    #[inline(always)]
    pub(super) unsafe fn keep<C: Cpu>(&mut self, pairs: &Pairs<C>, rights: Positions<C>, kept: C::Mask) {
        // SAFETY: each interval of A is found at most once.
        unsafe { self.push(pairs.own.left.lanes(), rights.lanes(), kept & pairs.found) }
    }
}
