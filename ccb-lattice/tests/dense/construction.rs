use std::hash::{BuildHasher, RandomState};

use ccb_lattice::{Dense, DenseError, DenseRef, Gap, Interval};

use crate::definitions::{completion, dense};
use crate::random::check;

fn interval(left: u32, right: u32) -> Interval<u32> {
    Interval::new(left, right).unwrap()
}

#[test]
fn minimizing_agrees_with_the_generic_completion() {
    fn property(ends: Vec<(u8, u8)>) -> bool {
        let intervals =
            ends.iter().map(|&(left, width)| Interval::new(left, left.saturating_add(width % 9)).unwrap());
        Dense::minimized(intervals.clone()) == dense(&completion().antichain(intervals.map(Some)))
    }
    check(300, property as fn(_) -> _);
}

#[test]
fn unsorted_nested_and_repeated_input_is_refused() {
    let at = |index| DenseError::OutOfOrder { index };
    assert_eq!(DenseRef::from_positions(&[1u32, 4, 4]).unwrap_err(), at(2));
    assert_eq!(DenseRef::from_positions(&[0, -1]).unwrap_err(), at(1));
    assert_eq!(DenseRef::from_ends(&[0u32, 1], &[5, 5]).unwrap_err(), at(1));
    assert_eq!(DenseRef::from_ends(&[1u32, 1], &[4, 5]).unwrap_err(), at(1));
    assert_eq!(DenseRef::from_ends(&[0u32, 6], &[1, 5]).unwrap_err(), DenseError::Reversed { index: 1 });
    assert_eq!(
        DenseRef::from_ends(&[0u32], &[]).unwrap_err(),
        DenseError::LengthMismatch { lefts: 1, rights: 0 }
    );
    assert_eq!(Dense::from_sorted([interval(0, 5), interval(1, 2)]).unwrap_err(), at(1));
    assert_eq!(Dense::from_sorted([interval(0, 1), interval(0, 2)]).unwrap_err(), at(1));
    assert_eq!(Dense::top().push(3u32).unwrap_err(), at(1));
    assert_eq!(Interval::new(2, -2).unwrap_err().to_string(), "the interval [2..-2] ends before it starts");
    assert_eq!(Gap::new(3, 2).unwrap_err().to_string(), "a gap cannot be at least 3 and at most 2 positions");
}

#[test]
fn positions_are_borrowed_and_not_copied() {
    let positions = [2u32, 17, 33];
    let term = DenseRef::from_positions(&positions).unwrap();
    assert!(std::ptr::eq(term.lefts(), &positions[..]) && std::ptr::eq(term.rights(), &positions[..]));
}

#[test]
fn equality_ignores_the_storage() {
    let (points, wide) = (Dense::minimized([1u32, 5]), DenseRef::from_ends(&[1u32, 5], &[1, 5]).unwrap());
    let hasher = RandomState::new();
    assert_eq!(points, wide);
    assert_eq!(hasher.hash_one(&points), hasher.hash_one(wide));
    assert_ne!(points, DenseRef::from_ends(&[1, 5], &[1, 6]).unwrap());
    assert_ne!(points, DenseRef::from_ends(&[0, 5], &[1, 5]).unwrap());
    assert_ne!(Dense::<u32>::top(), Dense::bottom());
}

#[test]
fn looking_intervals_up() {
    let all = Dense::minimized([interval(0, 2), interval(1, 3), interval(6, 6)]);
    assert!(all.contains(interval(1, 3)) && !all.contains(interval(1, 2)));
    assert_eq!([1, 2, 7].map(|at| all.first_from(at)), [Some(interval(1, 3)), Some(interval(6, 6)), None]);
    assert_eq!(all.within(interval(1, 6)), Dense::minimized([interval(1, 3), interval(6, 6)]));
    assert!(all.within(interval(2, 2)).is_bottom() && Dense::top().within(interval(2, 2)).is_top());
    assert_eq!(all.intervals().rev().map(Interval::width).collect::<Vec<_>>(), [1, 3, 3]);
}

#[test]
fn intervals_as_sets() {
    assert_eq!(Interval::new(i64::MIN, i64::MAX).unwrap().width(), 1 << 64);
    assert_eq!(interval(0, 4).intersection(interval(4, 9)), Some(interval(4, 4)));
    assert_eq!(interval(0, 3).intersection(interval(4, 9)), None);
    assert_eq!(
        [3, 4, 9, 10].map(|at| interval(4, 9).overlaps(Interval::point(at))),
        [false, true, true, false]
    );
}
