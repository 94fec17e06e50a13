//! The minimal transversals of a hypergraph, by Murakami and Uno's MMCS.
//!
//! A set grows by one vertex of an edge that it misses. It can become a minimal transversal only while each
//! of its vertices has a *critical* edge, which no other vertex of the set hits. The branches of one edge
//! exclude the vertices of the later ones, so no set is reached twice.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::iter;

use order_core::ChainProduct;

use super::Cursor;
use super::listing::accept_all;
use crate::dominance::ones;

/// At least this many missed edges are looked at, for the one that gives the fewest branches.
const EDGES_TO_COMPARE: usize = 12;

/// The words of a set of edges or vertices. With an array, the loops over them vanish.
trait Words: Clone + AsRef<[u64]> + AsMut<[u64]> {
    fn empty(members: usize) -> Self;

    #[inline]
    fn insert(&mut self, member: usize) {
        self.as_mut()[member / 64] |= 1 << (member % 64);
    }

    fn full(members: usize) -> Self {
        let mut set = Self::empty(members);
        (0..members).for_each(|member| set.insert(member));
        set
    }

    #[inline]
    fn pop_first(&mut self) -> Option<usize> {
        let (index, word) = self.as_mut().iter_mut().enumerate().find(|(_, word)| **word != 0)?;
        let member = index * 64 + word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(member)
    }

    /// The words of the intersection.
    #[inline]
    fn common(&self, other: &Self) -> impl Iterator<Item = u64> {
        iter::zip(self.as_ref(), other.as_ref()).map(|(a, b)| a & b)
    }

    #[inline]
    fn meets(&self, other: &Self) -> bool {
        self.common(other).any(|word| word != 0)
    }

    #[inline]
    fn meets_all(&self, others: &[&Self]) -> bool {
        others.iter().all(|other| self.meets(other))
    }

    /// Becomes the `operation` of each three words.
    #[inline]
    fn assign(&mut self, [a, b, c]: [&Self; 3], operation: impl Fn(u64, u64, u64) -> u64) {
        for (((word, a), b), c) in self.as_mut().iter_mut().zip(a.as_ref()).zip(b.as_ref()).zip(c.as_ref()) {
            *word = operation(*a, *b, *c);
        }
    }
}

impl<const N: usize> Words for [u64; N] {
    fn empty(_: usize) -> Self {
        [0; N]
    }

    #[inline]
    fn meets(&self, other: &Self) -> bool {
        self.common(other).fold(0, |any, word| any | word) != 0
    }

    // To try all costs less than to mispredict which one fails.
    #[inline]
    fn meets_all(&self, others: &[&Self]) -> bool {
        others.iter().fold(true, |all, other| all & self.meets(other))
    }
}

impl Words for Vec<u64> {
    fn empty(members: usize) -> Self {
        vec![0; members.div_ceil(64)]
    }
}

/// The set at one depth of the search, and what is known of it.
#[derive(Clone)]
struct Frame<E, V> {
    set: V,
    /// The edges that it does not hit.
    missed: E,
    /// The edges that just one of its vertices hits.
    critical: E,
    /// The vertices that may still join it, apart from those of `branches`.
    candidates: V,
    /// The vertices of the chosen edge that are yet to be tried.
    branches: V,
}

/// Accepts each minimal transversal. `levels` writes, for an edge, 1 at each vertex that it has.
pub(super) fn search<P: ChainProduct<Element: Clone>>(
    edges: usize,
    levels: impl FnMut(usize, &mut [usize]),
    cursor: &mut Cursor<'_, P>,
) {
    match (edges, cursor.axes.len()) {
        (..=64, ..=64) => search_in::<[u64; 1], [u64; 1], _>(edges, levels, cursor),
        (..=256, ..=64) => search_in::<[u64; 4], [u64; 1], _>(edges, levels, cursor),
        (_, ..=64) => search_in::<Vec<u64>, [u64; 1], _>(edges, levels, cursor),
        (..=256, ..=256) => search_in::<[u64; 4], [u64; 4], _>(edges, levels, cursor),
        _ => search_in::<Vec<u64>, Vec<u64>, _>(edges, levels, cursor),
    }
}

fn search_in<E: Words, V: Words, P: ChainProduct<Element: Clone>>(
    edges: usize,
    levels: impl FnMut(usize, &mut [usize]),
    cursor: &mut Cursor<'_, P>,
) {
    accept_all(Hypergraph::<E, V>::new(edges, cursor.axes.len(), levels).transversals(), cursor);
}

struct Hypergraph<E, V> {
    /// For each edge, its vertices.
    edges: Vec<V>,
    /// For each vertex, the edges that it hits.
    hits: Vec<E>,
}

impl<E: Words, V: Words> Hypergraph<E, V> {
    fn new(edges: usize, vertices: usize, mut write_levels: impl FnMut(usize, &mut [usize])) -> Self {
        let mut graph =
            Self { edges: vec![V::empty(vertices); edges], hits: vec![E::empty(edges); vertices] };
        let mut levels = vec![0; vertices];
        for edge in 0..edges {
            write_levels(edge, &mut levels);
            for vertex in (0..vertices).filter(|&vertex| levels[vertex] == 1) {
                graph.edges[edge].insert(vertex);
                graph.hits[vertex].insert(edge);
            }
        }
        graph
    }

    /// The stack is explicit, as a transversal can have more vertices than the call stack has room for.
    fn transversals(&self) -> Vec<V> {
        let (edges, vertices) = (self.edges.len(), self.hits.len());
        let mut root = Frame {
            set: V::empty(vertices),
            missed: E::full(edges),
            critical: E::empty(edges),
            candidates: V::empty(vertices),
            branches: V::empty(vertices),
        };
        self.branch(&mut root, &V::full(vertices));
        let (mut frames, mut found) = (vec![root; 2], Vec::new());
        // For each vertex of the current set, the edges that it hits.
        let mut chosen = Vec::<&E>::new();
        while let [frame, next, ..] = &mut frames[chosen.len()..] {
            let Some(vertex) = frame.branches.pop_first() else {
                match chosen.pop() {
                    Some(_) => continue,
                    None => break,
                }
            };
            let operands = [&frame.critical, &frame.missed, &self.hits[vertex]];
            next.critical.assign(operands, |critical, missed, hits| critical & !hits | missed & hits);
            // A vertex that takes another's last critical edge does so in any larger set too, so it does not
            // become a candidate again.
            if !next.critical.meets_all(&chosen) {
                continue;
            }
            next.missed.assign(operands, |_, missed, hits| missed & !hits);
            next.set.clone_from(&frame.set);
            next.set.insert(vertex);
            if !next.missed.meets(&next.missed) {
                // Nor does this one: a larger set that has it is not minimal.
                found.push(next.set.clone());
                continue;
            }
            self.branch(next, &frame.candidates);
            frame.candidates.insert(vertex);
            chosen.push(&self.hits[vertex]);
            if frames.len() == chosen.len() + 1 {
                frames.extend_from_within(..1);
            }
        }
        found
    }

    /// Picks a missed edge with few of the `candidates`, and splits those into its branches and the rest.
    #[inline]
    fn branch(&self, frame: &mut Frame<E, V>, candidates: &V) {
        let words = frame.missed.as_ref();
        let missed =
            words.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |bit| index * 64 + bit));
        let (mut fewest, mut best) = (u32::MAX, 0);
        // With many edges a step costs more anyway, and a good choice saves more.
        for edge in missed.take(EDGES_TO_COMPARE + 4 * words.len()) {
            let count = self.edges[edge].common(candidates).map(u64::count_ones).sum();
            (fewest, best) = select_unpredictable(count < fewest, (count, edge), (fewest, best));
            if count == 0 {
                break;
            }
        }
        let operands = [candidates, &self.edges[best], candidates];
        frame.branches.assign(operands, |candidates, edge, _| candidates & edge);
        frame.candidates.assign(operands, |candidates, edge, _| candidates & !edge);
    }
}
