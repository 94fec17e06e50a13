//! A changing set of elements that finds those above or below a given one.

mod columns;
mod grid;
mod tree;

use alloc::vec::Vec;
use core::mem;

pub(crate) use columns::{Columns, Encoding, Mask};
use grid::Grid;
use order_core::Poset;
use tree::Node;

/// From this many axes on, a grid is faster than a tree.
const MANY_AXES: usize = 5;

/// It starts as one leaf of a tree, which is a plain list. For an order with neither axes nor masks, it
/// stays one.
#[derive(Clone)]
pub(crate) enum Index<T> {
    Tree(Node<T>),
    Grid(Grid<T>),
    Sets(Columns<T>),
}

impl<T> Default for Index<T> {
    fn default() -> Self {
        Self::Tree(Node::Leaf(Vec::new()))
    }
}

impl<T> Index<T> {
    /// Some element that is above or equal to `element`.
    #[inline]
    pub(crate) fn find_above(&self, order: &impl Poset<Element = T>, element: &T) -> Option<&T> {
        match self {
            Self::Tree(root) => root.find_above(order, element),
            Self::Grid(grid) => grid.find_above(order, element),
            Self::Sets(columns) => columns.find_above(&Mask::of(order, element), |_| true),
        }
    }

    /// Hands over every element that is below or equal to `element`.
    #[inline]
    pub(crate) fn remove_below(
        &mut self,
        order: &impl Poset<Element = T>,
        element: &T,
        mut removed: impl FnMut(T),
    ) {
        match self {
            Self::Tree(root) => _ = root.remove_below(order, element, &mut removed),
            Self::Grid(grid) => grid.remove_below(order, element, removed),
            Self::Sets(columns) => columns.remove_below(&Mask::of(order, element), |_| true, removed),
        }
    }

    pub(crate) fn push(&mut self, order: &impl Poset<Element = T>, element: T)
    where
        T: Clone,
    {
        if let Self::Tree(Node::Leaf(list)) = self
            && list.len() >= tree::FULL_LEAF
        {
            match (order.axes(), order.mask_words()) {
                (Some(MANY_AXES..), _) => *self = Self::Grid(Grid::new(order, mem::take(list))),
                (None, Some(words)) => {
                    let entries = list.drain(..).map(|element| (Mask::of(order, &element), element));
                    *self = Self::Sets(Columns::new(words, Encoding::Any, entries.collect()));
                }
                _ => {}
            }
        }
        match self {
            Self::Tree(root) => root.push(order, element, 0),
            Self::Grid(grid) => grid.push(order, element),
            Self::Sets(columns) => columns.push(Mask::of(order, &element), element),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &T> {
        let (root, columns) = match self {
            Self::Tree(root) => (Some(root), None),
            Self::Grid(Grid { columns, .. }) | Self::Sets(columns) => (None, Some(columns)),
        };
        root.into_iter().flat_map(Node::iter).chain(columns.into_iter().flat_map(Columns::iter))
    }

    pub(crate) fn into_vec(mut self) -> Vec<T> {
        match &mut self {
            Self::Tree(root) => root.take_all(),
            Self::Grid(Grid { columns, .. }) | Self::Sets(columns) => columns.take_all(),
        }
    }
}
