//! Random nests of operators, evaluated both ways.

use ccb_lattice::cursor::{self, BoxedCursor, Cursor};
use ccb_lattice::{Dense, Position};
use quickcheck::{Arbitrary, Gen};

use crate::random::{below, pick};

/// Gives the methods that cursors and dense antichains have in common one number each.
macro_rules! binary_operators {
    ($($index:literal $name:ident)*) => {
        pub(crate) const BINARY_OPERATORS: usize = [$($index),*].len();

        fn eager<P: Position>(operator: usize, a: &Dense<P>, b: &Dense<P>) -> Dense<P> {
            match operator {
                $($index => a.$name(b),)*
                _ => unreachable!(),
            }
        }

        fn lazy<'a, P: Position>(operator: usize, a: BoxedCursor<'a, P>, b: BoxedCursor<'a, P>) -> BoxedCursor<'a, P> {
            match operator {
                $($index => a.$name(b).boxed(),)*
                _ => unreachable!(),
            }
        }
    };
}

binary_operators!(
    0 join 1 meet 2 difference 3 symmetric_difference 4 intersection 5 containing 6 not_containing 7 contained_in
    8 not_contained_in 9 strictly_containing 10 not_strictly_containing 11 ordered 12 block
);

pub(crate) const LEAVES: usize = 4;

#[derive(Clone, Debug)]
pub(crate) enum Tree {
    Leaf(usize),
    Binary(usize, Box<[Tree; 2]>),
    JoinAll(Vec<Tree>),
    MeetAll(Vec<Tree>),
    MaxWidth(u64, Box<Tree>),
}

impl Tree {
    /// Every operator, once, on the first leaves.
    pub(crate) fn each_operator() -> impl Iterator<Item = Self> {
        let leaves = || (0..3).map(Self::Leaf).collect();
        (0..BINARY_OPERATORS)
            .map(|operator| Self::Binary(operator, Box::new([Self::Leaf(0), Self::Leaf(1)])))
            .chain([
                Self::JoinAll(leaves()),
                Self::MeetAll(leaves()),
                Self::MaxWidth(2, Box::new(Self::Leaf(0))),
            ])
    }

    pub(crate) fn dense<P: Position>(&self, leaves: &[Dense<P>]) -> Dense<P> {
        match self {
            Self::Leaf(index) => leaves[*index].clone(),
            Self::Binary(operator, pair) => eager(*operator, &pair[0].dense(leaves), &pair[1].dense(leaves)),
            Self::JoinAll(trees) => {
                trees.iter().fold(Dense::bottom(), |join, tree| join | tree.dense(leaves))
            }
            Self::MeetAll(trees) => trees.iter().fold(Dense::top(), |meet, tree| meet & tree.dense(leaves)),
            Self::MaxWidth(width, tree) => tree.dense(leaves).max_width(*width),
        }
    }

    /// `wrap` sees the cursor of every node, the root included.
    pub(crate) fn cursor<'a, P: Position>(
        &self,
        leaf: &impl Fn(usize) -> BoxedCursor<'a, P>,
        wrap: fn(BoxedCursor<'a, P>) -> BoxedCursor<'a, P>,
    ) -> BoxedCursor<'a, P> {
        let child = |tree: &Self| tree.cursor(leaf, wrap);
        wrap(match self {
            Self::Leaf(index) => leaf(*index),
            Self::Binary(operator, pair) => lazy(*operator, child(&pair[0]), child(&pair[1])),
            Self::JoinAll(trees) => cursor::join_all(trees.iter().map(child)).boxed(),
            Self::MeetAll(trees) => cursor::meet_all(trees.iter().map(child)).boxed(),
            Self::MaxWidth(width, tree) => child(tree).max_width(*width).boxed(),
        })
    }

    fn random(g: &mut Gen, depth: usize) -> Self {
        let child = |g: &mut Gen| Self::random(g, depth - 1);
        match if depth == 0 { 0 } else { below(g, 16) } {
            0..=2 => Self::Leaf(below(g, LEAVES)),
            3 | 4 => Self::JoinAll((0..below(g, 5)).map(|_| child(g)).collect()),
            5 => Self::MeetAll((0..below(g, 4)).map(|_| child(g)).collect()),
            6 => Self::MaxWidth(pick(g, &[0, 1, 2, 3, 5, 9, u64::MAX]), Box::new(child(g))),
            _ => Self::Binary(below(g, BINARY_OPERATORS), Box::new([child(g), child(g)])),
        }
    }
}

impl Arbitrary for Tree {
    fn arbitrary(g: &mut Gen) -> Self {
        let depth = pick(g, &[2, 2, 3, 4]);
        Self::random(g, depth)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let children = match self.clone() {
            Self::Leaf(_) => Vec::new(),
            Self::Binary(_, pair) => pair.to_vec(),
            Self::JoinAll(trees) | Self::MeetAll(trees) => trees,
            Self::MaxWidth(_, tree) => vec![*tree],
        };
        Box::new(children.into_iter())
    }
}
