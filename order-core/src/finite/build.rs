//! From edges or a relation to a checked poset.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::Hash;

use fixedbitset::FixedBitSet;

use super::{BuildError, Cones, FinitePoset, Table};
use crate::Finite;
use crate::laws::{Law, Violation};

impl<T: Hash + Eq + Clone> FinitePoset<T> {
    /// The order that the edges `(lower, upper)` generate on the elements that they name.
    ///
    /// Edges may repeat or follow from others. Takes O(n (n + edges) / 64) time.
    ///
    /// # Errors
    ///
    /// If the edges form a cycle (an edge from an element to itself is one), or name too many elements.
    ///
    /// ```
    /// use order_core::FinitePoset;
    ///
    /// let error = FinitePoset::from_edges([(1, 2), (2, 3), (3, 1)]).unwrap_err();
    /// assert_eq!(error.to_string(), "the edges form a cycle: 1 → 2 → 3 → 1");
    /// ```
    pub fn from_edges(edges: impl IntoIterator<Item = (T, T)>) -> Result<Self, BuildError<T>> {
        Self::from_graph(Table::new([])?, edges, Table::intern)
    }

    /// Like [`from_edges`](Self::from_edges), on the given `elements`, some of which may have no edge.
    ///
    /// If `elements` is a linear extension, [`as_slice`](Self::as_slice) keeps it.
    ///
    /// # Errors
    ///
    /// As for `from_edges`; also if an element is listed twice, or an edge names one that is not listed.
    pub fn from_dag(
        elements: impl IntoIterator<Item = T>,
        edges: impl IntoIterator<Item = (T, T)>,
    ) -> Result<Self, BuildError<T>> {
        let look_up = |table: &mut Table<T>, end| table.index_of(&end).ok_or(BuildError::UnknownElement(end));
        Self::from_graph(Table::new(elements)?, edges, look_up)
    }

    /// The order `leq` on `elements`. Calls `leq` once on each of the n² pairs.
    ///
    /// # Errors
    ///
    /// If `leq` is not a partial order, an element is listed twice, or there are too many.
    ///
    /// ```
    /// # use order_core::FinitePoset;
    /// let prefixes = FinitePoset::from_relation(["ab", "a", "ac"], |a, b| b.starts_with(a))?;
    /// assert!(prefixes.minima().eq(&["a"]));
    /// # Ok::<(), order_core::finite::BuildError<&str>>(())
    /// ```
    pub fn from_relation(
        elements: impl IntoIterator<Item = T>,
        mut leq: impl FnMut(&T, &T) -> bool,
    ) -> Result<Self, BuildError<T>> {
        let mut table = Table::new(elements)?;
        let elements = table.as_slice();
        let len = elements.len();
        let below: Vec<_> =
            elements.iter().map(|b| set(len, (0..len).filter(|&a| leq(&elements[a], b)))).collect();
        // In a partial order, a greater element has more below it.
        let mut sequence: Vec<usize> = (0..len).collect();
        sequence.sort_by_cached_key(|&index| below[index].count_ones(..));
        let renumbered = table.renumber(&sequence);
        let sorted =
            sequence.iter().map(|&old| set(len, below[old].ones().map(|old| renumbered[old]))).collect();
        drop(below);
        Self::from_matrix(table, sorted)
    }

    /// Tabulates a finite order, so that it can be analyzed.
    ///
    /// Takes n² comparisons, unless the order lists its [edges](Finite::edges).
    ///
    /// # Errors
    ///
    /// As for [`from_relation`](Self::from_relation) or, with edges, [`from_dag`](Self::from_dag).
    pub fn from_order(order: &impl Finite<Element = T>) -> Result<Self, BuildError<T>> {
        match order.edges() {
            Some(edges) => Self::from_dag(order.elements(), edges),
            None => Self::from_relation(order.elements(), |a, b| order.leq(a, b)),
        }
    }

    fn from_graph(
        mut table: Table<T>,
        edges: impl IntoIterator<Item = (T, T)>,
        index: impl Fn(&mut Table<T>, T) -> Result<usize, BuildError<T>>,
    ) -> Result<Self, BuildError<T>> {
        let mut lowers = vec![Vec::new(); table.as_slice().len()];
        for (lower, upper) in edges {
            let (lower, upper) = (index(&mut table, lower)?, index(&mut table, upper)?);
            lowers.resize_with(table.as_slice().len(), Vec::new);
            lowers[upper].push(lower);
        }
        let sequence = topological_sort(&lowers).map_err(|cycle| {
            BuildError::Cycle(cycle.iter().map(|&i| table.as_slice()[i].clone()).collect())
        })?;
        let renumbered = table.renumber(&sequence);
        let mut below = Vec::with_capacity(sequence.len());
        for (new, &old) in sequence.iter().enumerate() {
            let mut row = set(sequence.len(), [new]);
            lowers[old].iter().for_each(|&lower| row.union_with(&below[renumbered[lower]]));
            below.push(row);
        }
        Self::from_matrix(table, below)
    }

    /// Finds the covers and checks the laws. If they hold, the numbering must be a linear extension.
    pub(super) fn from_matrix(table: Table<T>, below: Vec<FixedBitSet>) -> Result<Self, BuildError<T>> {
        let len = below.len();
        let broken = |law, witnesses: &[usize]| {
            let witnesses: Vec<&T> = witnesses.iter().map(|&index| &table.as_slice()[index]).collect();
            Err(BuildError::NotAnOrder(Violation::new(law, &witnesses)))
        };
        if let Some(a) = (0..len).find(|&a| !below[a].contains(a)) {
            return broken(Law::Reflexivity, &[a]);
        }
        let mut lower_covers = vec![Vec::new(); len];
        let mut upper_covers = vec![Vec::new(); len];
        let mut ranks = vec![0; len];
        for (c, row) in below.iter().enumerate() {
            // The last of what no cover accounts for is a cover. By induction on the size of a row,
            // the laws hold everywhere if they hold at the covers.
            let mut rest = row.clone();
            rest.remove(c);
            while let Some(b) = rest.maximum() {
                if below[b].contains(c) {
                    return broken(Law::Antisymmetry, &[b, c]);
                }
                if !below[b].is_subset(row)
                    && let Some(a) = below[b].difference(row).next()
                {
                    return broken(Law::Transitivity, &[a, b, c]);
                }
                rest.difference_with(&below[b]);
                lower_covers[c].push(b);
                upper_covers[b].push(c);
                ranks[c] = ranks[c].max(ranks[b] + 1);
            }
            lower_covers[c].reverse();
        }
        let mut above = vec![FixedBitSet::new(); len];
        for a in (0..len).rev() {
            let mut row = set(len, [a]);
            upper_covers[a].iter().for_each(|&b| row.union_with(&above[b]));
            above[a] = row;
        }
        let down = Cones { reach: below, covers: lower_covers };
        Ok(Self { table, down, up: Cones { reach: above, covers: upper_covers }, ranks })
    }
}

pub(super) fn set(len: usize, members: impl IntoIterator<Item = usize>) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(len);
    set.extend(members);
    set
}

/// The nodes, each after its `lowers`; or else the nodes of a cycle, in the cones of the edges.
fn topological_sort(lowers: &[Vec<usize>]) -> Result<Vec<usize>, Vec<usize>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        New,
        OnPath,
        Done,
    }
    let mut visits = vec![Visit::New; lowers.len()];
    let mut sequence = Vec::with_capacity(lowers.len());
    // An explicit stack, as a chain can be longer than the call stack is deep.
    let mut path = Vec::new();
    for root in 0..lowers.len() {
        if visits[root] == Visit::New {
            path.push((root, lowers[root].iter()));
        }
        while let Some(&mut (node, ref mut rest)) = path.last_mut() {
            visits[node] = Visit::OnPath;
            match rest.find(|&&lower| visits[lower] != Visit::Done) {
                Some(&lower) if visits[lower] == Visit::OnPath => {
                    let back = path.iter().rev().map(|&(node, _)| node).take_while(|&node| node != lower);
                    return Err([lower].into_iter().chain(back).collect());
                }
                Some(&lower) => path.push((lower, lowers[lower].iter())),
                None => {
                    visits[node] = Visit::Done;
                    sequence.push(node);
                    path.pop();
                }
            }
        }
    }
    Ok(sequence)
}
