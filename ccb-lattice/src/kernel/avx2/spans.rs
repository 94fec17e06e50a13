//! Where a kernel writes its intervals.

use super::lanes::Lanes;
use super::positions::Positions;
use super::sink::{IN_ORDER, Packing, Sink};
use super::sweep::Pairs;
use crate::dense::{Dense, Shape};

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
    /// `kept` has at most eight bits, and the bits of all calls together fit the room asked for.
    #[inline(always)]
    pub(super) unsafe fn push(&mut self, packing: &Packing, lefts: Lanes, rights: Lanes, kept: u32) {
        let count = kept.count_ones() as usize;
        let packed = [packing.pack(lefts, kept), packing.pack(rights, kept)];
        // SAFETY: both sinks have that room.
        unsafe {
            self.lefts.push([packed[0]], count);
            if let Some(sink) = &mut self.rights {
                sink.push([packed[1]], count);
            }
        }
    }

    /// Keeps at most one span for each interval found, from its left end.
    ///
    /// # Safety
    /// It is called once for each `Pairs` of one sweep, and the room asked for is at least the size of A.
    #[inline(always)]
    pub(super) unsafe fn keep(&mut self, pairs: &Pairs, rights: Positions, kept: u32) {
        // SAFETY: each interval of A is found at most once.
        unsafe { self.push(&IN_ORDER, pairs.own.left.lanes(), rights.lanes(), kept & pairs.found) }
    }
}
