//! A k-d tree with bounding boxes, for an order that has a few axes.
//!
//! An order can only compare coordinates, so a side of a box is a clone of the element that reaches
//! furthest on that axis. A branch spans several levels of cuts, and tests the boxes of all its children
//! without a jump: a binary tree spends most of its time on mispredicted ones.
//!
//! A subtree is rebuilt once it has had a few times as many changes as it had elements. That keeps the
//! tree shallow on any input, and shrinks the boxes that removals have left too large.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::{iter, mem};

use order_core::Poset;

use super::flags;
use crate::dominance::{ones, position};

/// A leaf is built with at most this many elements.
const NEW_LEAF: usize = 32;
/// A leaf of this many elements is split.
pub(super) const FULL_LEAF: usize = 128;
/// The most levels of cuts in one branch.
const LEVELS: u32 = 4;

#[derive(Clone)]
pub(crate) enum Node<T> {
    Leaf(Vec<T>),
    Branch(Box<Branch<T>>),
}

#[derive(Clone)]
pub(crate) struct Branch<T> {
    /// A power of two of them. The highest come first, as they are the likeliest to dominate.
    pub(super) children: Vec<Node<T>>,
    /// What lies between each child and the next. They only steer insertions.
    cuts: Vec<Cut<T>>,
    /// For each child, for each axis, an element that none in the child is above on that axis.
    highs: Vec<T>,
    /// The same, for below.
    lows: Vec<T>,
    changes_until_rebuild: usize,
}

#[derive(Clone)]
struct Cut<T> {
    axis: usize,
    median: T,
}

impl<T> Node<T> {
    pub(super) fn find_above<'a, P: Poset, B: Borrow<P::Element>>(
        &'a self,
        order: &P,
        key: &P::Element,
        key_of: impl Fn(&'a T) -> B + Copy,
    ) -> Option<&'a T> {
        match self {
            Self::Leaf(elements) => position(order, elements, |kept| order.leq(key, key_of(kept).borrow()))
                .map(|index| &elements[index]),
            Self::Branch(branch) => ones(passing(order, &branch.highs, |axis, high| {
                order.compare_axis(axis, key, key_of(high).borrow()).is_le()
            }))
            .find_map(|child| branch.children[child].find_above(order, key, key_of)),
        }
    }

    /// Returns how many were removed.
    pub(super) fn remove_below(
        &mut self,
        order: &impl Poset<Element = T>,
        element: &T,
        most: usize,
        removed: &mut impl FnMut(T),
    ) -> usize {
        let mut count = 0;
        match self {
            Self::Leaf(elements) => {
                let mut start = 0;
                while count < most
                    && let Some(offset) = position(order, &elements[start..], |kept| order.leq(kept, element))
                {
                    start += offset;
                    removed(elements.swap_remove(start));
                    count += 1;
                }
            }
            Self::Branch(branch) => {
                for child in ones(passing(order, &branch.lows, |axis, low| {
                    order.compare_axis(axis, low, element).is_le()
                })) {
                    count += branch.children[child].remove_below(order, element, most - count, removed);
                }
                branch.changes_until_rebuild = branch.changes_until_rebuild.saturating_sub(count);
            }
        }
        count
    }

    #[inline]
    pub(super) fn retain(&mut self, keep: &mut impl FnMut(&T) -> bool, removed: &mut usize) {
        match self {
            Self::Leaf(elements) => {
                // From the end, so that what fills a gap has been decided already.
                let mut end = elements.len();
                while end > 0 {
                    let start = end.saturating_sub(64);
                    let mut refused = flags(&elements[start..end], |element| !keep(element));
                    while let Some(last) = refused.checked_ilog2() {
                        refused ^= 1 << last;
                        *removed += 1;
                        elements.swap_remove(start + last as usize);
                    }
                    end = start;
                }
            }
            Self::Branch(branch) => branch.retain(keep, removed),
        }
    }

    pub(super) fn take_all(&mut self) -> Vec<T> {
        let mut all = Vec::new();
        self.drain_into(&mut all);
        all
    }

    fn drain_into(&mut self, all: &mut Vec<T>) {
        match self {
            Self::Leaf(elements) => all.extend(mem::take(elements)),
            Self::Branch(branch) => branch.children.iter_mut().rev().for_each(|child| child.drain_into(all)),
        }
    }
}

impl<T: Clone> Node<T> {
    /// `depth` counts the cuts above this node.
    pub(super) fn push(&mut self, order: &impl Poset<Element = T>, element: T, mut depth: usize) {
        let axes = order.axes().unwrap_or(0);
        match self {
            Self::Leaf(elements) if elements.len() < FULL_LEAF || axes == 0 => elements.push(element),
            Self::Branch(branch) if branch.changes_until_rebuild > 0 => {
                branch.changes_until_rebuild -= 1;
                let mut child = 0;
                for level in (0..branch.children.len().ilog2()).rev() {
                    let cut = &branch.cuts[child + (1 << level) - 1];
                    child += usize::from(compare_at(order, cut.axis, &element, &cut.median).is_lt()) << level;
                    depth += 1;
                }
                stretch(order, &mut branch.highs[child * axes..], &mut branch.lows[child * axes..], &element);
                branch.children[child].push(order, element, depth);
            }
            _ => {
                let mut elements = self.take_all();
                let axes = axes_to_cut(order, &elements, &element);
                elements.push(element);
                let len = elements.len();
                *self = Builder { order, elements, axes }.node(len, depth);
            }
        }
    }
}

/// Makes the box whose sides start `highs` and `lows` hold `element`.
#[inline]
pub(super) fn stretch<T: Clone>(
    order: &impl Poset<Element = T>,
    highs: &mut [T],
    lows: &mut [T],
    element: &T,
) {
    for (axis, (high, low)) in (0..order.axes().unwrap_or(0)).zip(iter::zip(highs, lows)) {
        if order.compare_axis(axis, high, element).is_lt() {
            high.clone_from(element);
        }
        if order.compare_axis(axis, element, low).is_lt() {
            low.clone_from(element);
        }
    }
}

/// The axes on which the `newest` element is not beyond all the `others`.
///
/// Input that is sorted on an axis would all go to one side of a cut there, and force one rebuild after
/// another. An axis on which all elements tie is left out too.
fn axes_to_cut<P: Poset>(order: &P, others: &[P::Element], newest: &P::Element) -> Vec<usize> {
    let all = 0..order.axes().unwrap_or(0);
    let has = |axis, side| others.iter().any(|other| order.compare_axis(axis, other, newest) == side);
    let steady: Vec<_> =
        all.clone().filter(|&axis| has(axis, Ordering::Less) && has(axis, Ordering::Greater)).collect();
    match all.len() {
        // In a plane, the one axis orders an antichain as the other does.
        2 => vec![0],
        _ if steady.is_empty() => all.collect(),
        _ => steady,
    }
}

/// Builds a balanced tree. Each method takes the last `len` of the elements, below `depth` cuts.
struct Builder<'a, P: Poset> {
    order: &'a P,
    elements: Vec<P::Element>,
    /// Those to cut, in turn.
    axes: Vec<usize>,
}

impl<P: Poset<Element: Clone>> Builder<'_, P> {
    fn node(&mut self, len: usize, depth: usize) -> Node<P::Element> {
        if len <= NEW_LEAF {
            let mut leaf = Vec::with_capacity(2 * NEW_LEAF);
            leaf.extend(self.elements.drain(self.elements.len() - len..));
            return Node::Leaf(leaf);
        }
        // The top branch takes the odd levels, so that the many below it are full.
        let levels = (len.div_ceil(NEW_LEAF).next_power_of_two().ilog2() - 1) % LEVELS + 1;
        let sides = self.order.axes().unwrap_or(0) << levels;
        let mut branch = Branch {
            children: Vec::with_capacity(1 << levels),
            cuts: Vec::with_capacity(1 << levels),
            highs: Vec::with_capacity(sides),
            lows: Vec::with_capacity(sides),
            // If the growth is even, the root is rebuilt before any other is due.
            changes_until_rebuild: if depth == 0 { 2 * len } else { 4 * len },
        };
        self.fill(&mut branch, len, depth, levels);
        Node::Branch(Box::new(branch))
    }

    /// Halves the elements `levels` times over, and adds the parts to `branch`, the highest first.
    fn fill(&mut self, branch: &mut Branch<P::Element>, len: usize, depth: usize, levels: u32) {
        let order = self.order;
        if levels == 0 {
            return branch.adopt(order, self.node(len, depth));
        }
        let (axis, half) = (self.axes[depth % self.axes.len()], len / 2);
        let start = self.elements.len() - len;
        let part = &mut self.elements[start..];
        let ties = |a: usize, b: usize| order.compare_axis(axis, &part[a], &part[b]).is_eq();
        // Breaking ties makes the selection much slower, and matters only where they are common.
        if ties(0, half) || ties(0, len - 1) || ties(half, len - 1) {
            part.select_nth_unstable_by(half, |a, b| compare_at(order, axis, a, b));
        } else if !part.is_sorted_by(|a, b| order.compare_axis(axis, a, b).is_le()) {
            part.select_nth_unstable_by(half, |a, b| order.compare_axis(axis, a, b));
        }
        let median = part[half].clone();
        self.fill(branch, len - half, depth + 1, levels - 1);
        branch.cuts.push(Cut { axis, median });
        self.fill(branch, half, depth + 1, levels - 1);
    }
}

impl<T> Branch<T> {
    fn retain(&mut self, keep: &mut impl FnMut(&T) -> bool, removed: &mut usize) {
        let before = *removed;
        self.children.iter_mut().for_each(|child| child.retain(keep, removed));
        self.changes_until_rebuild = self.changes_until_rebuild.saturating_sub(*removed - before);
    }
}

impl<T: Clone> Branch<T> {
    fn adopt(&mut self, order: &impl Poset<Element = T>, child: Node<T>) {
        let (highs, lows) = match &child {
            Node::Leaf(elements) => (elements, elements),
            Node::Branch(branch) => (&branch.highs, &branch.lows),
        };
        for axis in 0..order.axes().unwrap_or(0) {
            let (mut high, mut low) = (&highs[0], &lows[0]);
            for (a, b) in iter::zip(highs, lows) {
                high = select_unpredictable(order.compare_axis(axis, high, a).is_lt(), a, high);
                low = select_unpredictable(order.compare_axis(axis, b, low).is_lt(), b, low);
            }
            self.highs.push(high.clone());
            self.lows.push(low.clone());
        }
        self.children.push(child);
    }
}

/// Compares on `axis`, and breaks ties on the next ones, so that a cut halves any set.
#[inline]
fn compare_at<P: Poset>(order: &P, axis: usize, a: &P::Element, b: &P::Element) -> Ordering {
    order.compare_axis(axis, a, b).then_with(|| {
        let others = (axis + 1..order.axes().unwrap_or(0)).chain(0..axis);
        others.map(|axis| order.compare_axis(axis, a, b)).find(|it| it.is_ne()).unwrap_or(Ordering::Equal)
    })
}

/// The children whose `sides` all `pass`, as bits.
#[inline]
fn passing<'a, T>(order: &impl Poset, sides: &'a [T], pass: impl Fn(usize, &'a T) -> bool) -> u64 {
    let axes = order.axes().unwrap_or(0).max(1);
    sides.chunks_exact(axes).enumerate().fold(0, |children, (child, sides)| {
        children | u64::from((0..axes).fold(true, |all, axis| all & pass(axis, &sides[axis]))) << child
    })
}
