//! The cursors over runs and iterators, and writing a cursor out.

use ccb_lattice::cursor::{self, Cursor, CursorError};
use ccb_lattice::{Dense, DenseRef, Interval, Runs};

#[test]
fn endless_runs_stop_at_the_ends_of_the_type() {
    let runs: Runs<i8> = "{...[0],[5..7]...}".parse().unwrap();
    let triples = (5..=125).map(|left| Interval::new(left, left + 2).unwrap());
    assert!(runs.cursor().intervals().eq((-128..=0).map(Interval::point).chain(triples)));
    assert_eq!(runs.cursor().skip_within(Interval::new(-128, 127).unwrap()), Interval::new(125, 127).ok());
}

#[test]
fn an_iterator_reports_the_first_item_out_of_order() {
    let span = |[left, right]: [u32; 2]| Interval::new(left, right).unwrap();
    // Repeated, unsorted, nested either way.
    for third in [[4, 8], [2, 3], [5, 8], [4, 9], [5, 6]] {
        let mut items = cursor::from_iter([[0, 1], [4, 8], third, [20, 20]].map(span));
        assert_eq!((items.seek(1), items.check()), (Some(span([4, 8])), Ok(())));
        assert_eq!((items.seek(10), items.seek(20)), (None, None));
        assert_eq!(items.check(), Err(CursorError::OutOfOrder { index: 2 }));
    }
}

#[test]
fn writing_out_stops_at_the_limit() {
    let mut out = Dense::top();
    assert_eq!(cursor::from_iter(0u64..).expand_into(3, &mut out), Err(CursorError::TooLarge { limit: 3 }));
    assert_eq!(cursor::from_iter(7u64..10).expand_into(3, &mut out), Ok(()));
    assert_eq!(out, Dense::minimized([7, 8, 9]));
}

#[test]
fn top_is_a_match_without_intervals() {
    let top = DenseRef::<u32>::TOP.into_cursor();
    assert!(top.clone().has_match());
    assert_eq!(top.clone().intervals().next(), None);
    assert_eq!(top.into_dense(), Ok(Dense::top()));
}

#[test]
fn unsorted_input_is_an_error_through_every_operator() {
    let bad = || cursor::from_iter([1u32, 5, 3, 8]).boxed();
    let good = || cursor::from_iter([2u32, 6, 9]).boxed();
    let cursors = [
        bad(),
        good().join(bad()).boxed(),
        bad().meet(good()).max_width(9).boxed(),
        good().not_contained_in(bad()).intervals().boxed(),
        cursor::join_all([good(), bad()]).boxed(),
        cursor::meet_all([good(), bad()]).boxed(),
    ];
    for cursor in cursors {
        assert_eq!(cursor.into_dense(), Err(CursorError::OutOfOrder { index: 2 }));
    }
}
