//! The sequence in which to evaluate equations: a weak topological order.
//!
//! A *loop* is a strongly connected component, and its *head* is the unknown by which a depth-first search
//! enters it. The rest of the loop is split into components in the same way. The schedule lists a head, then
//! the rest of its loop, and then a step that repeats the head. A solver that always takes the earliest step
//! that is due thus finishes an inner loop before it goes on.
//!
//! Splitting level by level would take quadratic time on deep nests. So one search finds all the loops from
//! the inside out, and contracts each to its head.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// A list of numbers for each unknown, end to end in one array.
#[derive(Clone, Debug)]
pub(super) struct Adjacency {
    starts: Vec<usize>,
    items: Vec<usize>,
}

impl Adjacency {
    /// From pairs of an unknown and an item of its list. Keeps their sequence.
    pub(super) fn new(len: usize, pairs: impl DoubleEndedIterator<Item = (usize, usize)> + Clone) -> Self {
        let mut starts = vec![0; len.saturating_add(1)];
        pairs.clone().for_each(|(unknown, _)| starts[unknown] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        // Each list fills from its end, which leaves its entry of `starts` at its start.
        let mut items = vec![0; total];
        for (unknown, item) in pairs.rev() {
            starts[unknown] -= 1;
            items[starts[unknown]] = item;
        }
        Self { starts, items }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn of(&self, unknown: usize) -> &[usize] {
        &self.items[self.range(unknown)]
    }

    #[inline]
    fn range(&self, unknown: usize) -> Range<usize> {
        self.starts[unknown]..self.starts[unknown + 1]
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// Evaluates an unknown because something earlier in the schedule has changed.
    Evaluate(usize),
    /// Evaluates the head of a loop because something in the loop has changed.
    Repeat(usize),
}

impl Step {
    #[inline]
    pub(super) fn unknown(self) -> usize {
        let (Self::Evaluate(unknown) | Self::Repeat(unknown)) = self;
        unknown
    }
}

#[derive(Clone, Debug)]
pub(super) struct Schedule {
    pub(super) steps: Vec<Step>,
    /// For each unknown, its place in `steps`; for a head, the places of its whole loop.
    pub(super) spans: Vec<Range<usize>>,
    /// For each unknown, the places of the steps that read it.
    pub(super) readers: Adjacency,
}

impl Schedule {
    pub(super) fn new(successors: Adjacency, inputs: &Adjacency) -> Self {
        let len = successors.len();
        let mut search = Search::new(&successors);
        // Starting where nothing leads makes the entry of a loop its head.
        for root in (0..len).filter(|&unknown| inputs.of(unknown).is_empty()).chain(0..len) {
            search.explore(root);
        }
        let Search { nodes, postorder, .. } = search;

        // Reverse postorder is topological among the parts of one loop, and has a head before its parts.
        let mut steps = Vec::new();
        let mut spans = vec![0..0; len];
        for &unknown in postorder.iter().rev() {
            let Node { head, steps: size, .. } = nodes[unknown];
            // Until a loop is full, the end of its span is its next free place.
            let start = if head == NONE { steps.len() } else { spans[head].end - 1 };
            if head == NONE {
                steps.resize(start + size, Step::Evaluate(unknown));
            } else {
                spans[head].end += size;
            }
            steps[start + size - 1] = Step::Repeat(unknown);
            steps[start] = Step::Evaluate(unknown);
            spans[unknown] = start..start + size.min(2);
        }

        let mut readers = successors;
        for from in 0..len {
            let range = readers.range(from);
            for reader in &mut readers.items[range] {
                let span = &spans[*reader];
                *reader = if span.start <= spans[from].start { span.end - 1 } else { span.start };
            }
        }
        Self { steps, spans, readers }
    }
}

/// No unknown, or the end of a list of edges.
const NONE: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Node {
    /// How many unknowns the search reached before this one.
    preorder: usize,
    /// The head of the innermost loop that has it, apart from its own.
    head: usize,
    /// The head of some loop that has it, or else itself: a link of a union-find structure.
    contracted_to: usize,
    /// How many steps it takes in the schedule, with its loop.
    steps: usize,
    /// The list of the edges whose ends have this as their deepest common ancestor in the search.
    enclosed: usize,
    /// The list of the edges that enter it or its loop, of those whose common ancestor is finished.
    entering: usize,
}

#[derive(Clone, Copy)]
struct Edge {
    from: usize,
    to: usize,
    /// The next edge of the one list that this is in.
    next: usize,
}

/// A depth-first search that finds the loops. Its stack is explicit, as a path can be very long.
struct Search<'a> {
    successors: &'a Adjacency,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// The unknowns from the root to the current one, each with the successors that it has yet to try.
    path: Vec<(usize, &'a [usize])>,
    postorder: Vec<usize>,
    /// Unknowns that lead back to the head that is being finished.
    returning: Vec<usize>,
}

impl<'a> Search<'a> {
    fn new(successors: &'a Adjacency) -> Self {
        let node = |contracted_to| Node {
            preorder: NONE,
            head: NONE,
            contracted_to,
            steps: 1,
            enclosed: NONE,
            entering: NONE,
        };
        Self {
            successors,
            nodes: (0..successors.len()).map(node).collect(),
            edges: Vec::with_capacity(successors.items.len()),
            path: Vec::new(),
            postorder: Vec::with_capacity(successors.len()),
            returning: Vec::new(),
        }
    }

    #[inline]
    fn explore(&mut self, root: usize) {
        if self.nodes[root].preorder == NONE {
            self.enter(root);
        }
        while let Some(&mut (from, ref mut untried)) = self.path.last_mut() {
            let Some(&to) = untried.split_off_first() else {
                self.path.pop();
                self.finish(from);
                continue;
            };
            let preorder = self.nodes[to].preorder;
            if preorder == NONE {
                self.enclose(from, from, to);
                self.enter(to);
                continue;
            }
            // An edge into the tree of an earlier root has no common ancestor, and is in no loop.
            let ancestors = self.path.partition_point(|&(it, _)| self.nodes[it].preorder <= preorder);
            if let Some(deepest) = ancestors.checked_sub(1) {
                self.enclose(self.path[deepest].0, from, to);
            }
        }
    }

    #[inline]
    fn enter(&mut self, unknown: usize) {
        self.nodes[unknown].preorder = self.postorder.len() + self.path.len();
        self.path.push((unknown, self.successors.of(unknown)));
    }

    /// Sets an edge aside until `ancestor` is finished, since no loop with a deeper head has both its ends.
    #[inline]
    fn enclose(&mut self, ancestor: usize, from: usize, to: usize) {
        let list = &mut self.nodes[ancestor].enclosed;
        self.edges.push(Edge { from, to, next: *list });
        *list = self.edges.len() - 1;
    }

    /// Contracts the loop of `head`, if it has one: all its descendants that lead back to it.
    #[inline]
    fn finish(&mut self, head: usize) {
        self.postorder.push(head);
        let mut index = self.nodes[head].enclosed;
        while let Some(&Edge { from, to, next }) = self.edges.get(index) {
            if to == head {
                self.returning.push(from);
                self.nodes[head].steps = 2;
            } else {
                let part = self.outermost(to);
                self.edges[index].next = self.nodes[part].entering;
                self.nodes[part].entering = index;
            }
            index = next;
        }
        while let Some(unknown) = self.returning.pop() {
            let part = self.outermost(unknown);
            if part == head {
                continue;
            }
            (self.nodes[part].head, self.nodes[part].contracted_to) = (head, head);
            self.nodes[head].steps += self.nodes[part].steps;
            let mut index = self.nodes[part].entering;
            while let Some(edge) = self.edges.get(index) {
                self.returning.push(edge.from);
                index = edge.next;
            }
        }
    }

    /// The head of the outermost loop found so far that has `unknown`, or else itself.
    #[inline]
    fn outermost(&mut self, mut unknown: usize) -> usize {
        loop {
            let parent = self.nodes[unknown].contracted_to;
            if parent == unknown {
                return unknown;
            }
            let grandparent = self.nodes[parent].contracted_to;
            self.nodes[unknown].contracted_to = grandparent;
            unknown = grandparent;
        }
    }
}
