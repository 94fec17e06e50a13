//! Cursors and callers that break the contract get wrong answers at worst: no panic and no endless loop.

use std::convert::identity;

use ccb_lattice::cursor::{Cursor, CursorError, Miss};
use ccb_lattice::{Interval, Runs};
use quickcheck::{Arbitrary, Gen};

use crate::operands::Operands;
use crate::random::{below, check, pick};
use crate::trees::{LEAVES, Tree};

/// Answers near the position, or anywhere, with no regard for what it said before.
struct Erratic(Gen);

impl Erratic {
    fn near(&mut self, position: u8) -> u8 {
        let near = position.saturating_add(below(&mut self.0, 5) as u8);
        pick(&mut self.0, &[near, near, near, near, near, near, position.wrapping_sub(1), 0, u8::MAX])
    }
}

impl Cursor for Erratic {
    type Position = u8;

    fn seek(&mut self, position: u8) -> Option<Interval<u8>> {
        let left = self.near(position);
        Some(Interval::point(left).span(self.near(left).into()))
    }

    fn is_top(&mut self) -> bool {
        below(&mut self.0, 20) == 0
    }

    fn seek_within(&mut self, window: Interval<u8>) -> Result<Interval<u8>, Miss<u8>> {
        let miss = Miss::Later(self.near(window.right()));
        self.seek(window.left()).filter(|_| below(&mut self.0, 10) > 0).ok_or(miss)
    }

    fn skip_within(&mut self, window: Interval<u8>) -> Option<Interval<u8>> {
        self.seek(window.left()).filter(|_| bool::arbitrary(&mut self.0))
    }
}

/// Always finds the same interval.
struct Stuck;

impl Cursor for Stuck {
    type Position = u8;

    fn seek(&mut self, _: u8) -> Option<Interval<u8>> {
        Interval::new(3, 4).ok()
    }
}

#[test]
fn erratic_operands_still_move_right() {
    fn property(tree: Tree, seed: u64) {
        let leaf = |index: usize| Erratic(Gen::from_size_and_seed(1, seed ^ index as u64)).boxed();
        for tree in Tree::each_operator().chain([tree]) {
            let lefts: Vec<u8> = tree.cursor(&leaf, identity).intervals().map(Interval::left).collect();
            assert!(lefts.is_sorted_by(|a, b| a < b));
        }
    }
    check(300, property as fn(_, _));
}

#[test]
fn a_caller_that_goes_back_gets_intervals_of_the_window() {
    fn property(tree: Tree, operands: Operands<u8, LEAVES, 24>, windows: Vec<(u8, u8)>) {
        let runs: Vec<Runs<u8>> = operands.all.iter().map(Runs::from).collect();
        let leaf = |index: usize| {
            if index < 2 { runs[index].cursor().boxed() } else { operands.all[index].cursor().boxed() }
        };
        let mut cursor = tree.cursor(&leaf, identity);
        for (left, right) in windows {
            let window = Interval::point(left).span(right.into());
            let found =
                if left < right { cursor.seek_within(window).ok() } else { cursor.skip_within(window) };
            assert!(found.is_none_or(|found| window.contains(found)));
        }
    }
    check(300, property as fn(_, _, _));
}

#[test]
fn a_stuck_cursor_ends() {
    assert_eq!(Stuck.into_dense(), Err(CursorError::OutOfOrder { index: 1 }));
    assert_eq!(Stuck.intervals().count(), 1);
    assert_eq!(Stuck.skip_within(Interval::new(0, 255).unwrap()), Interval::new(3, 4).ok());
}
