//! The intervals that a kernel selects, and where it writes them.

use super::isa::{Compressed, Cpu, Register};
use super::positions::Positions;
use super::sink::Sink;
use crate::algebra::kernel::{Dense, Shape};

/// A register of intervals, some of which belong to the result.
#[derive(Clone, Copy)]
pub(super) struct Spans<C: Cpu> {
    pub(super) lefts: C::Lanes,
    pub(super) rights: C::Lanes,
    pub(super) kept: C::Mask,
}

impl<C: Cpu> Spans<C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(lefts: Positions<C>, rights: Positions<C>, kept: C::Mask) -> Self {
        Self { lefts: lefts.lanes(), rights: rights.lanes(), kept }
    }
}

/// What comes of a register of intervals: [`Spans`], or two of them, to be written a lane of each by turns.
pub(super) trait Selection<C: Cpu>: Copy {
    /// The most spans that one lane gives.
    const MOST: usize;

    fn none(cpu: C) -> Self;

    /// Drops the spans of all other lanes.
    fn only(self, lanes: C::Mask) -> Self;

    /// # Safety
    /// The spans kept by all calls together fit the room that `out` was given.
    unsafe fn write(self, out: &mut SpanSinks<'_>);
}

impl<C: Cpu> Selection<C> for Spans<C> {
    const MOST: usize = 1;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn none(cpu: C) -> Self {
        Self { lefts: cpu.splat(0), rights: cpu.splat(0), kept: cpu.first(0) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn only(self, lanes: C::Mask) -> Self {
        Self { kept: self.kept & lanes, ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn write(self, out: &mut SpanSinks<'_>) {
        // SAFETY: the caller vouches for the room.
        unsafe { out.push(Compressed::of(self.lefts, self.kept), self.rights.compress(self.kept)) }
    }
}

impl<C: Cpu> Selection<C> for [Spans<C>; 2] {
    const MOST: usize = 2;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn none(cpu: C) -> Self {
        [Spans::none(cpu); 2]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn only(self, lanes: C::Mask) -> Self {
        [self[0].only(lanes), self[1].only(lanes)]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn write(self, out: &mut SpanSinks<'_>) {
        let [a, b] = self;
        let lefts = Register::compress_interleaved([a.lefts, b.lefts], [a.kept, b.kept]);
        let rights = Register::compress_interleaved([a.rights, b.rights], [a.kept, b.kept]);
        // SAFETY: the caller vouches for the room.
        unsafe {
            out.push(lefts[0], rights[0].lanes);
            out.push(lefts[1], rights[1].lanes);
        }
    }
}

/// Sinks for both ends of the result.
pub(super) struct SpanSinks<'a> {
    lefts: Sink<'a>,
    rights: Option<Sink<'a>>,
}

impl<'a> SpanSinks<'a> {
    /// Empties `out`, and makes room to keep `room` spans. Points keep only their left ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(out: &'a mut Dense<u32>, shape: Shape, room: usize) -> Self {
        out.reset(shape);
        let rights = if shape == Shape::Wide { Some(Sink::new(&mut out.rights, room)) } else { None };
        Self { lefts: Sink::new(&mut out.lefts, room), rights }
    }

    /// # Safety
    /// There is room for `count` more spans.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn push<R: Register>(&mut self, Compressed { lanes: lefts, count }: Compressed<R>, rights: R) {
        // SAFETY: both sinks have that room.
        unsafe {
            self.lefts.push([lefts], count);
            if let Some(sink) = &mut self.rights {
                sink.push([rights], count);
            }
        }
    }
}
