//! The counts of many times, in a pairing heap that is generalized to a partial order.
//!
//! Each time with a positive count hangs under one that is at or before it, and the roots are the frontier.
//! When a root runs out, only its children can take its place, so no other time is looked at. They are first
//! paired up where they are comparable. On a total order that leaves one tree, and is just a pairing heap,
//! whose operations take O(log n) amortized time.
//!
//! A time whose count runs out deeper down stays until it becomes a root, or until such times are the majority.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::{fmt, mem};

use order_core::{Poset, by_key_ref};

use crate::dominance::break_even;
use crate::index::Index;
use crate::{Antichain, Antichains};

/// No node.
const NONE: usize = usize::MAX;

#[derive(Clone)]
struct Node<T> {
    time: T,
    count: i128,
    /// Whether it is a root, hangs under one, or is loose.
    is_placed: bool,
    first_child: usize,
    next_sibling: usize,
}

/// Its methods take the dual of the order of times, in which the frontier is the maxima.
#[derive(Clone)]
pub(super) struct Forest<T> {
    numbers: BTreeMap<T, usize>,
    nodes: Vec<Node<T>>,
    roots: Vec<usize>,
    /// Trees that are yet to be hung up or made roots.
    loose: Vec<usize>,
    /// The number of nodes whose count is zero.
    zeros: usize,
}

impl<T: fmt::Debug> fmt::Debug for Forest<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = self.numbers.iter().map(|(time, &number)| (time, self.nodes[number].count));
        f.debug_map().entries(counts.filter(|&(_, count)| count != 0)).finish()
    }
}

impl<T: Ord + Clone> Forest<T> {
    /// From sorted counts that are not zero, and the frontier that was last reported, which may be out of date.
    pub(super) fn new(counts: impl IntoIterator<Item = (T, i128)>, minima: &Antichain<T>) -> Self {
        let mut nodes = Vec::from_iter(counts.into_iter().map(|(time, count)| Node::new(time, count)));
        let numbers = BTreeMap::from_iter(nodes.iter().map(|node| node.time.clone()).zip(0..));
        let roots = Vec::from_iter(minima.iter().filter_map(|time| numbers.get(time).copied()));
        roots.iter().for_each(|&root| nodes[root].is_placed = true);
        let is_loose = |node: &mut Node<T>| node.count > 0 && !mem::replace(&mut node.is_placed, true);
        let loose =
            nodes.iter_mut().map(is_loose).zip(0..).filter_map(|(is, number)| is.then_some(number)).collect();
        Self { numbers, nodes, roots, loose, zeros: 0 }
    }

    /// Takes out the counts that are not zero, sorted.
    pub(super) fn drain(&mut self) -> impl Iterator<Item = (T, i128)> {
        let counts = mem::take(&mut self.numbers).into_iter().map(|(time, it)| (time, self.nodes[it].count));
        counts.filter(|&(_, count)| count != 0)
    }

    pub(super) fn count(&self, time: &T) -> i128 {
        self.numbers.get(time).map_or(0, |&number| self.nodes[number].count)
    }

    /// The number of counts that are not zero.
    pub(super) fn len(&self) -> usize {
        self.nodes.len() - self.zeros
    }

    /// Whether so many counts are zero that building it anew is paid for.
    pub(super) fn is_stale(&self) -> bool {
        self.zeros > self.len()
    }

    pub(super) fn minima(&self) -> impl Iterator<Item = &T> {
        self.roots.iter().map(|&root| &self.nodes[root].time)
    }

    pub(super) fn add(&mut self, time: T, change: i64) {
        let number = *self.numbers.entry(time).or_insert_with_key(|time| {
            self.nodes.push(Node::new(time.clone(), 0));
            self.zeros += 1;
            self.nodes.len() - 1
        });
        let node = &mut self.nodes[number];
        self.zeros -= usize::from(node.count == 0);
        node.count += i128::from(change);
        self.zeros += usize::from(node.count == 0);
        if node.count > 0 && !mem::replace(&mut node.is_placed, true) {
            self.loose.push(number);
        }
    }

    /// Makes the roots the frontier again, and says whether it touched them.
    pub(super) fn settle(&mut self, order: &impl Poset<Element = T>) -> bool {
        let mut is_touched = false;
        loop {
            // The new times go first, so that one which replaces a root is there to take its children.
            if !self.loose.is_empty() {
                self.pair_up(order);
                is_touched |= self.hang_up(order);
            }
            let before = self.roots.len();
            self.roots.retain(|&root| {
                let node = &mut self.nodes[root];
                if node.count > 0 {
                    return true;
                }
                node.is_placed = false;
                let mut child = mem::replace(&mut node.first_child, NONE);
                while child != NONE {
                    self.loose.push(child);
                    child = self.nodes[child].next_sibling;
                }
                false
            });
            is_touched |= self.roots.len() < before;
            if self.loose.is_empty() {
                return is_touched;
            }
        }
    }

    /// The two passes of a pairing heap over the loose trees: by twos from the left, and then from the right.
    fn pair_up(&mut self, order: &impl Poset<Element = T>) {
        let mut trees = mem::take(&mut self.loose);
        let (mut read, mut len) = (0, 0);
        while let Some(&tree) = trees.get(read) {
            let pair = trees.get(read + 1).and_then(|&next| self.link(order, tree, next));
            trees[len] = pair.unwrap_or(tree);
            (read, len) = (read + 1 + usize::from(pair.is_some()), len + 1);
        }
        trees.truncate(len);
        // The trees from `start` on are the results so far.
        let mut start = len;
        for read in (0..len).rev() {
            let mut tree = trees[read];
            while let Some(pair) = trees.get(start).and_then(|&next| self.link(order, tree, next)) {
                (tree, start) = (pair, start + 1);
            }
            start -= 1;
            trees[start] = tree;
        }
        trees.drain(..start);
        self.loose = trees;
    }

    /// Hangs each loose tree under a root, or makes it one. Says whether there are new roots.
    fn hang_up(&mut self, order: &impl Poset<Element = T>) -> bool {
        let Self { nodes, roots, loose, .. } = self;
        hang_under(order, nodes, roots, loose);
        if loose.len() > 1 {
            // They may be a whole wide frontier, which the completion finds by sorting.
            let trees = loose.iter().map(|&tree| (tree, &nodes[tree].time));
            let earliest = Antichains::new(numbered(order)).antichain(trees);
            let mut earliest = Vec::from_iter(earliest.into_iter().map(|tree| tree.0));
            earliest.sort_unstable();
            loose.retain(|tree| earliest.binary_search(tree).is_err());
            hang_under(order, nodes, &earliest, loose);
            loose.append(&mut earliest);
        }
        let has_new = !loose.is_empty();
        if has_new {
            hang_under(order, nodes, loose, roots);
            roots.append(loose);
        }
        has_new
    }

    /// Hangs the later of two trees under the earlier and returns that, unless they are incomparable.
    #[inline]
    fn link(&mut self, order: &impl Poset<Element = T>, a: usize, b: usize) -> Option<usize> {
        let is_after = order.compare(&self.nodes[a].time, &self.nodes[b].time)?.is_lt();
        let (parent, child) = if is_after { (b, a) } else { (a, b) };
        hang(&mut self.nodes, parent, child);
        Some(parent)
    }
}

impl<T> Node<T> {
    fn new(time: T, count: i128) -> Self {
        Self { time, count, is_placed: false, first_child: NONE, next_sibling: NONE }
    }
}

#[inline]
fn hang<T>(nodes: &mut [Node<T>], parent: usize, child: usize) {
    nodes[child].next_sibling = mem::replace(&mut nodes[parent].first_child, child);
}

/// The order on pairs of a node's number and its time.
fn numbered<'a, T: 'a>(order: &impl Poset<Element = T>) -> impl Poset<Element = (usize, &'a T)> {
    by_key_ref(order, |node: &(usize, &T)| node.1)
}

/// Hangs each of `trees` under one of `parents` that is at or before it, and keeps those that have none.
#[inline]
fn hang_under<P: Poset>(
    order: &P,
    nodes: &mut [Node<P::Element>],
    parents: &[usize],
    trees: &mut Vec<usize>,
) {
    if parents.len().min(trees.len()) <= break_even(order) {
        return trees.retain(|&tree| {
            let parent = parents.iter().find(|&&parent| order.leq(&nodes[tree].time, &nodes[parent].time));
            parent.map(|&parent| hang(nodes, parent, tree)).is_none()
        });
    }
    let found = {
        let (order, mut index) = (numbered(order), Index::default());
        parents.iter().for_each(|&parent| index.push(&order, (parent, &nodes[parent].time)));
        let parent_of = |&tree: &usize| Some(index.find_above(&order, &(tree, &nodes[tree].time))?.0);
        Vec::from_iter(trees.iter().map(parent_of))
    };
    let mut found = found.into_iter();
    trees.retain(|&tree| found.next().flatten().map(|parent| hang(nodes, parent, tree)).is_none());
}
