//! Any tree of cursors, read in any way, gives what the dense operators give.

use ccb_lattice::cursor::{self, BoxedCursor, Cursor, Miss};
use ccb_lattice::{Dense, DenseLattice, Domain, Interval, Position, Runs};
use quickcheck::{Arbitrary, Gen};

use crate::operands::Operands;
use crate::random::{below, check, pick};
use crate::trees::{BINARY_OPERATORS, LEAVES, Tree};

/// Passes calls on, and fails the test if its caller breaks the contract.
struct Watched<'a, P> {
    cursor: BoxedCursor<'a, P>,
    /// The least position that may be asked for, if any may.
    floor: Option<P>,
}

fn watched<P: Position>(cursor: BoxedCursor<'_, P>) -> BoxedCursor<'_, P> {
    Watched { cursor, floor: Some(P::min_value()) }.boxed()
}

impl<P: Position> Watched<'_, P> {
    fn asked(&mut self, position: P) {
        assert!(
            self.floor.is_some_and(|floor| floor <= position),
            "back to {position} from {:?}",
            self.floor
        );
        self.floor = Some(position);
    }
}

impl<P: Position> Cursor for Watched<'_, P> {
    type Position = P;

    fn seek(&mut self, position: P) -> Option<Interval<P>> {
        self.asked(position);
        self.cursor.seek(position)
    }

    fn is_top(&mut self) -> bool {
        self.cursor.is_top()
    }

    fn seek_within(&mut self, window: Interval<P>) -> Result<Interval<P>, Miss<P>> {
        self.asked(window.left());
        self.cursor.seek_within(window)
    }

    fn skip_within(&mut self, window: Interval<P>) -> Option<Interval<P>> {
        self.asked(window.left());
        self.cursor.skip_within(window).inspect(|last| self.floor = last.left().checked_add(&P::one()))
    }
}

/// A user's cursor with the one required method and no memory, so that it would show a step back.
struct Stateless<'a, P>(&'a Dense<P>);

impl<P: Position> Cursor for Stateless<'_, P> {
    type Position = P;

    fn seek(&mut self, position: P) -> Option<Interval<P>> {
        self.0.first_from(position)
    }
}

fn source<'a, P: Position>(kind: usize, dense: &'a Dense<P>, runs: &'a Runs<P>) -> BoxedCursor<'a, P> {
    match kind % 4 {
        0 => runs.cursor().boxed(),
        1 if !dense.is_top() => cursor::from_iter(dense).boxed(),
        2 if !dense.is_top() => Stateless(dense).boxed(),
        _ => dense.cursor().boxed(),
    }
}

#[derive(Clone, Copy, Debug)]
enum Call {
    Next,
    Seek,
    SeekWithin,
    SkipWithin,
    IsTop,
}

/// A call, how many marks to move before it (a stepper moves back for the least), and how many its window spans.
#[derive(Clone, Debug)]
struct Move {
    call: Call,
    stride: usize,
    reach: usize,
}

impl Arbitrary for Move {
    fn arbitrary(g: &mut Gen) -> Self {
        use Call::{IsTop, Next, Seek, SeekWithin, SkipWithin};
        let call = pick(g, &[Next, Next, Seek, Seek, SeekWithin, SeekWithin, SeekWithin, SkipWithin, IsTop]);
        let most = pick(g, &[2, 3, 12]);
        Self { call, stride: below(g, most), reach: below(g, 16) }
    }
}

/// The positions at and beside the end of some interval, and the ends of the type.
fn marks<P: Position>(leaves: &[Dense<P>]) -> Vec<P> {
    let ends = leaves.iter().flat_map(|leaf| leaf.lefts().iter().chain(leaf.rights()));
    let mut marks: Vec<P> =
        ends.flat_map(|&end| [end.saturating_sub(P::one()), end, end.saturating_add(P::one())]).collect();
    marks.extend([P::min_value(), P::max_value()]);
    marks.sort_unstable();
    marks.dedup();
    marks
}

/// `Iterator::next`, for a cursor that has it.
type Step<C, P> = fn(&mut C) -> Option<Interval<P>>;

/// Makes the moves on `cursor`, and on a list of what is left of `want`. Only a stepper is ever asked to go back.
fn follow<P: Position, C: Cursor<Position = P>>(
    mut cursor: C,
    next: Option<Step<C, P>>,
    want: &Dense<P>,
    marks: &[P],
    moves: &[Move],
) {
    let (mut rest, mut at): (Vec<Interval<P>>, usize) = (want.intervals().collect(), 0);
    for &Move { call, stride, reach } in moves {
        at = if next.is_some() && stride == 0 { at.saturating_sub(3) } else { at + stride };
        let Some(&from) = marks.get(at) else { return };
        let window = Interval::new(from, marks[(at + reach).min(marks.len() - 1)]).unwrap();
        if !matches!(call, Call::Next | Call::IsTop) {
            rest.retain(|interval| interval.left() >= from);
        }
        let first = rest.first().copied();
        match (call, next) {
            (Call::Next, Some(next)) => {
                assert_eq!(next(&mut cursor), first);
                rest.retain(|&interval| Some(interval) != first);
            }
            (Call::Next | Call::IsTop, _) => assert_eq!(cursor.is_top(), want.is_top()),
            (Call::Seek, _) => assert_eq!(cursor.seek(from), first),
            (Call::SeekWithin, _) => match cursor.seek_within(window) {
                Ok(found) => assert!(Some(found) == first && window.contains(found)),
                Err(Miss::Later(end)) => {
                    assert!(end > window.right() && first.is_none_or(|it| it.right() >= end))
                }
                Err(Miss::End) => assert_eq!(first, None),
            },
            (Call::SkipWithin, _) => {
                let last = rest.extract_if(.., |interval| window.contains(*interval)).last();
                assert_eq!(cursor.skip_within(window), last);
                at = last.map_or(at, |last| marks.partition_point(|&mark| mark <= last.left()));
            }
        }
    }
}

fn agrees<P: Position>(tree: &Tree, leaves: &[Dense<P>], kinds: u8, moves: &[Move]) {
    let runs: Vec<Runs<P>> = leaves.iter().map(Runs::from).collect();
    let leaf = |index: usize| source(usize::from(kinds) >> (2 * index), &leaves[index], &runs[index]);
    let (want, marks) = (tree.dense(leaves), marks(leaves));
    let cursor = || tree.cursor(&leaf, watched);
    assert_eq!(cursor().into_dense().as_ref(), Ok(&want), "{tree:?} of {leaves:?}");
    assert!(cursor().intervals().eq(&want));
    assert_eq!(cursor().has_match(), !want.is_bottom());
    follow(cursor(), None, &want, &marks, moves);
    follow(cursor().intervals(), Some(Iterator::next), &want, &marks, moves);
}

/// Two bits of the result choose the source of each leaf.
fn kinds(seed: u64) -> u8 {
    (seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8
}

fn each_operator_agrees<P: Position>(operands: Operands<P, LEAVES, 24>, seed: u64, moves: Vec<Move>) {
    Tree::each_operator().for_each(|tree| agrees(&tree, &operands.all, kinds(seed), &moves));
}

fn nest_agrees<P: Position>(tree: Tree, operands: Operands<P, LEAVES, 24>, seed: u64, moves: Vec<Move>) {
    agrees(&tree, &operands.all, kinds(seed), &moves);
}

#[test]
fn single_operators() {
    check(150, each_operator_agrees::<u8> as fn(_, _, _));
    check(100, each_operator_agrees::<i64> as fn(_, _, _));
}

#[test]
fn nested_operators() {
    check(1500, nest_agrees::<i8> as fn(_, _, _, _));
    check(1000, nest_agrees::<u64> as fn(_, _, _, _));
}

#[test]
fn every_pair_of_e4_at_both_ends_of_the_type() {
    for domain in [Domain::with_len(4u8), Interval::new(252, 255).unwrap().into()] {
        let elements: Vec<Dense<u8>> =
            DenseLattice::new(domain).unwrap().enumerate().map(|it| it.to_dense()).collect();
        for tree in Tree::each_operator().take(BINARY_OPERATORS) {
            for pair in elements.iter().flat_map(|a| elements.iter().map(move |b| [a.clone(), b.clone()])) {
                let cursor = tree.cursor(&|index| pair[index].cursor().boxed(), watched);
                assert_eq!(cursor.into_dense(), Ok(tree.dense(&pair)), "{tree:?} of {pair:?}");
            }
        }
    }
}
