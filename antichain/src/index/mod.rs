//! A changing set of elements that finds those above or below a given one.

mod columns;
mod grid;
mod tree;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::{mem, slice};

pub(crate) use columns::{Columns, Encoding, Mask};
use grid::Grid;
use order_core::Poset;
use tree::Node;

/// From this many axes on, a grid is faster than a tree.
const MANY_AXES: usize = 5;

/// From this many sets on, columns are faster than a list however long the masks are.
const LONGEST_LIST: usize = 512;

/// It starts as one leaf of a tree, which is a plain list. For an order with neither axes nor masks, it
/// stays one. If the order has masks only within each [group](Poset::has_groups), the elements must all be of
/// one.
#[derive(Clone)]
pub(crate) enum Index<T> {
    Tree(Node<T>),
    Grid(Box<Grid<T>>),
    Sets(Box<Columns<T>>),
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
        self.find_above_key(order, element, |kept| kept)
    }

    /// Some element whose key is above or equal to `key`. The elements must be ordered as their keys are.
    #[inline]
    pub(crate) fn find_above_key<'a, P: Poset, B: Borrow<P::Element>>(
        &'a self,
        order: &P,
        key: &P::Element,
        key_of: impl Fn(&'a T) -> B + Copy,
    ) -> Option<&'a T> {
        match self {
            Self::Tree(root) => root.find_above(order, key, key_of),
            Self::Grid(grid) => grid.find_above(order, key, key_of),
            Self::Sets(columns) => columns.find_above(&Mask::of(order, key), |_| true),
        }
    }

    /// Hands over the elements that are below or equal to `element`, but no more than `most`.
    #[inline]
    pub(crate) fn remove_below(
        &mut self,
        order: &impl Poset<Element = T>,
        element: &T,
        most: usize,
        mut removed: impl FnMut(T),
    ) {
        match self {
            Self::Tree(root) => _ = root.remove_below(order, element, most, &mut removed),
            Self::Grid(grid) => grid.remove_below(order, element, most, removed),
            Self::Sets(columns) => columns.remove_below(&Mask::of(order, element), most, |_| true, removed),
        }
    }

    /// Drops what `keep` refuses, and counts each in `removed` as it goes. The structure stays as it is,
    /// until a later push finds it stale.
    #[inline]
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&T) -> bool, removed: &mut usize) {
        match self {
            Self::Tree(root) => root.retain(&mut keep, removed),
            Self::Grid(grid) => grid.columns.retain(keep, removed),
            Self::Sets(columns) => columns.retain(keep, removed),
        }
    }

    pub(crate) fn push(&mut self, order: &impl Poset<Element = T>, element: T)
    where
        T: Clone,
    {
        if let Self::Tree(Node::Leaf(list)) = self
            && list.len() >= tree::FULL_LEAF
        {
            match (order.axes(), order.group_mask_words()) {
                (Some(MANY_AXES..), _) if varying_axes(order, list) >= MANY_AXES => {
                    *self = Self::Grid(Box::new(Grid::new(order, mem::take(list))));
                }
                // An entry costs a write to each of its columns, which a short list of long masks does not repay.
                (None, Some(words)) if list.len() >= (64 * words).min(LONGEST_LIST) => {
                    let entries = list.drain(..).map(|element| (Mask::of(order, &element), element));
                    *self = Self::Sets(Box::new(Columns::new(words, Encoding::Any, entries.collect())));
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

    pub(crate) fn iter(&self) -> Iter<'_, T> {
        let mut iter = Iter::default();
        match self {
            Self::Tree(root) => iter.enter(root),
            Self::Grid(grid) => iter.slots = grid.columns.slots(),
            Self::Sets(columns) => iter.slots = columns.slots(),
        }
        iter
    }

    pub(crate) fn into_vec(self) -> Vec<T> {
        match self {
            Self::Tree(mut root) => root.take_all(),
            Self::Grid(mut grid) => grid.columns.take_all(),
            Self::Sets(mut columns) => columns.take_all(),
        }
    }
}

/// A bit for each of up to 64 `items`, set if `is_it` accepts it. To decide first and act after takes no
/// branch for each item.
#[inline]
fn flags<T>(items: &[T], mut is_it: impl FnMut(&T) -> bool) -> u64 {
    items.iter().enumerate().fold(0, |flags, (bit, item)| flags | u64::from(is_it(item)) << bit)
}

/// The number of axes, without those that only tell groups apart, as far as `elements` of one group show.
fn varying_axes<P: Poset>(order: &P, elements: &[P::Element]) -> usize {
    let varies = |&axis: &usize| {
        !order.has_groups()
            || elements.iter().any(|other| order.compare_axis(axis, &elements[0], other).is_ne())
    };
    (0..order.axes().unwrap_or(0)).filter(varies).count()
}

/// The elements of an [`Index`].
pub(crate) struct Iter<'a, T> {
    leaf: slice::Iter<'a, T>,
    unvisited: Vec<&'a Node<T>>,
    slots: slice::Iter<'a, Option<T>>,
}

impl<'a, T> Iter<'a, T> {
    fn enter(&mut self, node: &'a Node<T>) {
        match node {
            Node::Leaf(elements) => self.leaf = elements.iter(),
            Node::Branch(branch) => self.unvisited.extend(&branch.children),
        }
    }
}

impl<T> Default for Iter<'_, T> {
    fn default() -> Self {
        Self { leaf: [].iter(), unvisited: Vec::new(), slots: [].iter() }
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        loop {
            if let Some(element) = self.leaf.next() {
                return Some(element);
            }
            match self.unvisited.pop() {
                Some(node) => self.enter(node),
                None => return self.slots.find_map(Option::as_ref),
            }
        }
    }
}
