//! The minima of points in a plane, in nearly constant time per point.

use alloc::vec;
use alloc::vec::Vec;

use super::ordinals::Ordinal;

/// Points with distinct `x` from 1 up, linked by ascending `x` and so by descending `y`.
///
/// The list starts and ends at a permanent step with `x = 0`, whose `y` counts for nothing.
pub(super) struct Staircase<Y> {
    steps: Vec<Step<Y>>,
    /// A bit for each `x` in the list; then a bit for each nonzero word of the level before.
    levels: Vec<Vec<u64>>,
}

#[derive(Clone, Copy)]
struct Step<Y> {
    y: Y,
    next: Ordinal,
}

impl<Y: Copy> Staircase<Y> {
    /// An empty staircase for `x` up to `last`. Any `filler` will do.
    pub(super) fn new(last: usize, filler: Y) -> Self {
        let lengths =
            core::iter::successors(Some(last / 64 + 1), |&words| (words > 1).then(|| words.div_ceil(64)));
        let levels = lengths.map(|words| vec![0; words]).collect();
        let mut staircase = Self { steps: vec![Step { y: filler, next: 0 }; last + 1], levels };
        staircase.mark(0);
        staircase
    }

    /// Whether a step has a lesser `x`, and a `y` that is `at_most` this one. If not, the point may be
    /// kept as a step.
    #[inline]
    pub(super) fn probe(&mut self, x: Ordinal, y: Y, keep: bool, at_most: impl Fn(Y, Y) -> bool) -> bool {
        let left = self.last_up_to(x as usize);
        let Step { y: left_y, mut next } = self.steps[left];
        let is_beaten = (left != 0) & at_most(left_y, y);
        if keep && !is_beaten {
            while next != 0 && at_most(y, self.steps[next as usize].y) {
                next = self.unmark(next);
            }
            self.steps[left].next = x;
            self.steps[x as usize] = Step { y, next };
            self.mark(x as usize);
        }
        is_beaten
    }

    /// Takes time for the steps that there are, not for those that there could be.
    pub(super) fn clear(&mut self) {
        let mut next = core::mem::take(&mut self.steps[0].next);
        while next != 0 {
            next = self.unmark(next);
        }
    }

    #[inline]
    fn last_up_to(&self, mut x: usize) -> usize {
        let mut level = 0;
        // The step at 0 ends the climb.
        loop {
            let word = self.levels[level][x / 64] << (63 - x % 64);
            if word != 0 {
                x -= word.leading_zeros() as usize;
                break;
            }
            (x, level) = (x / 64 - 1, level + 1);
        }
        self.levels[..level].iter().rev().fold(x, |x, words| x * 64 + words[x].ilog2() as usize)
    }

    #[inline]
    fn mark(&mut self, mut x: usize) {
        for words in &mut self.levels {
            words[x / 64] |= 1 << (x % 64);
            x /= 64;
        }
    }

    /// Returns the next step.
    #[inline]
    fn unmark(&mut self, step: Ordinal) -> Ordinal {
        let (mut x, mut is_gone) = (step as usize, true);
        for words in &mut self.levels {
            words[x / 64] &= !(u64::from(is_gone) << (x % 64));
            (x, is_gone) = (x / 64, words[x / 64] == 0);
        }
        self.steps[step as usize].next
    }
}
