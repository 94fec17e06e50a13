//! Where a kernel writes its intervals.

use super::probe::Pairs;
use super::registers::{Comparable, Packed, Register};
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
    /// Both have one count, and the counts of all calls together fit the room asked for.
    #[inline(always)]
    pub(super) unsafe fn push<R: Register>(&mut self, lefts: Packed<R>, rights: Packed<R>) {
        // SAFETY: both sinks have that room.
        unsafe {
            self.lefts.push([lefts.lanes], lefts.count);
            if let Some(sink) = &mut self.rights {
                sink.push([rights.lanes], lefts.count);
            }
        }
    }

    /// Keeps at most one span for each interval found, from its left end.
    ///
    /// # Safety
    /// It is called once for each `Pairs` of one sweep, and the room asked for is at least the size of A.
    #[inline(always)]
    pub(super) unsafe fn keep<V: Comparable>(&mut self, pairs: &Pairs<V>, rights: V, kept: u32) {
        let kept = kept & pairs.found;
        // SAFETY: each interval of A is found at most once.
        unsafe { self.push(pairs.own.left.lanes().pack(kept), rights.lanes().pack(kept)) }
    }
}
