use alloc::boxed::Box;
use alloc::vec::Vec;

use quickcheck::{Arbitrary, Gen};

use super::FinitePoset;
use crate::Poset;

/// Keeps a mistaken `Gen` size from exhausting memory.
const MOST_ELEMENTS: usize = 1 << 10;

/// A poset on `0..n`, for an n up to the size of the generator (and 1,024), of any density.
///
/// It shrinks by losing an element or a cover. Needs the feature `quickcheck`.
impl Arbitrary for FinitePoset<usize> {
    fn arbitrary(g: &mut Gen) -> Self {
        let most = g.size().min(MOST_ELEMENTS);
        let mut below = |bound: usize| g.choose(&Vec::from_iter(0..bound)).copied().unwrap_or(0);
        let len = below(most + 1);
        // Shuffled, so that a test cannot lean on the order of the numbers.
        let mut labels = Vec::new();
        for label in 0..len {
            labels.insert(below(label + 1), label);
        }
        let odds: Vec<usize> = (0..2 + below(len / 2 + 1)).collect();
        let pairs = (0..len).flat_map(|upper| (0..upper).map(move |lower| (lower, upper)));
        let edges = pairs
            .filter(|_| g.choose(&odds) == Some(&0))
            .map(|(lower, upper)| (labels[lower], labels[upper]));
        Self::from_dag(0..len, edges).expect("edges that follow one sequence form no cycle")
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let poset = self.clone();
        let without_element = self.as_slice().to_vec().into_iter().filter_map(move |gone| {
            // The numbers close up, to stay `0..n`.
            let old = |new: &usize| new + usize::from(*new >= gone);
            Self::from_relation(0..poset.len() - 1, |a, b| poset.leq(&old(a), &old(b))).ok()
        });
        let elements = self.as_slice().to_vec();
        let covers: Vec<_> = self.covers().map(|(&lower, &upper)| (lower, upper)).collect();
        let without_cover = (0..covers.len()).filter_map(move |gone| {
            let rest = covers[..gone].iter().chain(&covers[gone + 1..]);
            Self::from_dag(elements.iter().copied(), rest.copied()).ok()
        });
        Box::new(without_element.chain(without_cover))
    }
}
