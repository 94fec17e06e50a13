//! The steps of a schedule that are due.

use alloc::vec;
use alloc::vec::Vec;

use super::schedule::{Schedule, Step};

/// A set of places in a schedule, which hands out the earliest.
pub(super) struct Worklist<'a> {
    schedule: &'a Schedule,
    /// One bit for each place.
    due: Vec<u64>,
    /// All words before this one are zero.
    first_word: usize,
}

impl<'a> Worklist<'a> {
    /// One in which each equation is due once.
    pub(super) fn new(schedule: &'a Schedule) -> Self {
        let mut worklist = Self { schedule, due: vec![0; schedule.steps.len().div_ceil(64)], first_word: 0 };
        schedule.spans.iter().for_each(|span| worklist.wake(span.start));
        worklist
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Step> {
        while *self.due.get(self.first_word)? == 0 {
            self.first_word += 1;
        }
        let word = &mut self.due[self.first_word];
        let place = self.first_word * 64 + word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(self.schedule.steps[place])
    }

    /// Makes due the steps that read `unknown`.
    #[inline]
    pub(super) fn wake_readers(&mut self, unknown: usize) {
        self.schedule.readers.of(unknown).iter().for_each(|&place| self.wake(place));
    }

    /// Makes due the step that repeats the loop of `head`.
    #[inline]
    pub(super) fn wake_repeat(&mut self, head: usize) {
        self.wake(self.schedule.spans[head].end - 1);
    }

    #[inline]
    fn wake(&mut self, place: usize) {
        self.due[place / 64] |= 1 << (place % 64);
        self.first_word = self.first_word.min(place / 64);
    }
}
