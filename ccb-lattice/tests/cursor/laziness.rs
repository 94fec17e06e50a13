//! How much the operators read, and that they do not allocate.

use std::cell::Cell;
use std::convert::identity;

use ccb_lattice::cursor::{self, Cursor, Miss};
use ccb_lattice::{Dense, Interval, Runs};

use crate::trees::Tree;

/// `start`, `start + step`, ... without end, counting what is read.
fn stream(start: u64, step: usize, reads: &Cell<u64>) -> impl Cursor<Position = u64> {
    cursor::from_iter((start..).step_by(step).inspect(|_| reads.update(|reads| reads + 1)))
}

/// Counts every call that reaches a cursor.
struct Counted<'a, C>(C, &'a Cell<u64>);

impl<C: Cursor<Position = u64>> Cursor for Counted<'_, C> {
    type Position = u64;

    fn seek(&mut self, position: u64) -> Option<Interval<u64>> {
        self.1.update(|calls| calls + 1);
        self.0.seek(position)
    }

    fn skip_within(&mut self, window: Interval<u64>) -> Option<Interval<u64>> {
        self.1.update(|calls| calls + 1);
        self.0.skip_within(window)
    }
}

/// Three operands for which no operator gives bottom.
fn busy_leaves(size: u64) -> [Dense<u64>; 3] {
    let repeat = |pattern: &[[u64; 2]]| {
        let copy =
            |base| pattern.iter().map(move |[left, right]| Interval::new(base + left, base + right).unwrap());
        Dense::minimized((0..size).map(|index| 20 * index).flat_map(copy))
    };
    [
        repeat(&[[0, 0], [2, 4], [6, 6], [9, 9]]),
        repeat(&[[1, 1], [3, 3], [6, 6], [8, 10]]),
        repeat(&[[12, 12]]),
    ]
}

#[test]
fn building_reads_nothing() {
    let reads = Cell::new(0);
    Tree::each_operator().for_each(|tree| drop(tree.cursor(&|_| stream(0, 1, &reads).boxed(), identity)));
    assert_eq!(reads.get(), 0);
}

#[test]
fn has_match_stops_at_the_first() {
    let leaves = busy_leaves(1000);
    for tree in Tree::each_operator() {
        let reads = Cell::new(0);
        let read = |_: &Interval<u64>| reads.update(|reads| reads + 1);
        assert!(
            tree.cursor(
                &|index| cursor::from_iter(leaves[index].intervals().inspect(read)).boxed(),
                identity
            )
            .has_match()
        );
        assert!(reads.get() <= 12, "{tree:?} read {reads:?}");
    }
}

#[test]
fn nothing_is_allocated_after_building() {
    let leaves = busy_leaves(200);
    let runs = leaves.each_ref().map(Runs::from);
    let leaf = |index: usize| match index {
        0 => leaves[0].cursor().boxed(),
        1 => runs[1].cursor().boxed(),
        _ => cursor::from_iter(&leaves[2]).boxed(),
    };
    let nest = Tree::JoinAll(Tree::each_operator().collect());
    for tree in Tree::each_operator().chain([nest]) {
        let (mut intervals, mut count) = (tree.cursor(&leaf, identity).intervals(), 0);
        let allocations = allocation_counter::measure(|| {
            intervals.seek(2000);
            count = intervals.count();
        });
        assert!(count >= 100);
        assert_eq!(allocations.count_total, 0, "{tree:?}");
    }
}

#[test]
fn a_tree_of_known_type_never_allocates() {
    let ([a, b, c], mut out) = (busy_leaves(200), Dense::bottom());
    let mut run =
        || a.cursor().meet(b.cursor()).ordered(c.cursor()).max_width(9).expand_into(1000, &mut out).unwrap();
    run();
    assert_eq!(allocation_counter::measure(run).count_total, 0);
    assert_eq!((out.cardinality(), &out), (200, &a.meet(&b).ordered(&c).max_width(9)));
}

#[test]
fn a_window_bounds_a_search_that_would_not_end() {
    let reads = Cell::new(0);
    let mut never = stream(0, 2, &reads).block(stream(0, 2, &reads));
    for limit in [100, 200] {
        assert!(matches!(never.seek_within(Interval::new(0, limit).unwrap()), Err(Miss::Later(_))));
        assert!(reads.get() <= limit + 4);
    }
}

#[test]
fn an_operand_that_never_matches_holds_up_no_exclusion() {
    let reads = Cell::new(0);
    let never = || stream(0, 2, &reads).intersection(stream(1, 2, &reads));
    assert_eq!(stream(0, 5, &reads).not_containing(never()).intervals().nth(3), Some(Interval::point(15)));
    assert_eq!(stream(0, 5, &reads).join(never()).intervals().nth(3), Some(Interval::point(15)));
}

#[test]
fn a_rare_operand_jumps_over_a_frequent_one() {
    let frequent: Runs<u64> = "{[0..1]...}".parse().unwrap();
    let far = 1 << 60;
    let rare = Dense::minimized([far]);
    let span = |left, right| Interval::new(left, right).unwrap();
    let both = vec![span(far - 1, far), span(far, far + 1)];
    // Indices as in `Tree::each_operator`: meet, containing, ordered, block.
    let before = vec![span(far - 2, far)];
    for (operator, want) in [(1, &both), (5, &both), (11, &before), (12, &before)] {
        let calls = Cell::new(0);
        let leaf = |index| {
            if index == 0 { Counted(frequent.cursor(), &calls).boxed() } else { rare.cursor().boxed() }
        };
        let tree = Tree::each_operator().nth(operator).unwrap();
        assert_eq!(&tree.cursor(&leaf, identity).intervals().collect::<Vec<_>>(), want);
        assert!(calls.get() <= 10);
    }
    assert_eq!(rare.cursor().contained_in(frequent.cursor()).into_dense(), Ok(rare));
}

#[test]
fn a_wide_join_is_not_polled_for_each_candidate() {
    let terms: Vec<Dense<u64>> = (0..1000).map(|term| Dense::minimized([7 * term])).collect();
    let (candidates, calls) = (Dense::minimized(0..7000u64), Cell::new(0));
    let join = cursor::join_all(terms.iter().map(|term| Counted(term.cursor(), &calls)));
    assert_eq!(candidates.cursor().not_containing(join).intervals().count(), 6000);
    assert!(calls.get() <= 3 * 1000);
}

#[test]
fn calls_grow_linearly_with_depth() {
    let (leaves, depth) = (busy_leaves(20), 100);
    let calls = Cell::new(0);
    let leaf = |index: usize| Counted(leaves[index].cursor(), &calls);
    let nest = (0..depth).fold(leaf(0).boxed(), |nest, _| Counted(nest.meet(leaf(1)), &calls).boxed());
    assert_eq!(nest.into_dense(), Ok(&leaves[0] & &leaves[1]));
    assert!(calls.get() <= 4 * depth * 160, "{calls:?}");
}
