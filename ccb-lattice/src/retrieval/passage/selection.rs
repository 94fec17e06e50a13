//! Keeps the best segments of all documents that fill a budget of words, and joins them into passages.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Passage;
use super::model::{DocumentMatch, atoms_in, positions_in};
use super::segments::{are_neighbours, best_part, segments, without_cut_atoms};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Limits, RunError};
use crate::retrieval::snippet::{Excerpt, Quotation};

/// What a source keeps of a segment beside its positions.
pub(crate) trait Content: Default {
    /// Adds that of the segment right after it.
    fn append(&mut self, next: Self);
}

/// An index can be asked for its text later.
impl Content for () {
    fn append(&mut self, (): Self) {}
}

impl Content for Quotation {
    fn append(&mut self, next: Self) {
        self.extend(next);
    }
}

/// It holds the budget's words and one segment more. The result does not depend on the order of documents with
/// different names, nor on how they are shared among selections that are merged.
#[derive(Clone, Debug)]
pub(crate) struct PassageSelection<D, C = ()> {
    budget: usize,
    kept: BTreeMap<Rank<D>, Kept<C>>,
    /// Those of `kept` together.
    words: usize,
    /// How many documents have been added.
    documents: u64,
}

/// The least is the best.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rank<D> {
    /// Scores are not negative, so their bits are in their order.
    score_bits: Reverse<u64>,
    location: Location<D>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Location<D> {
    document: D,
    /// It tells apart documents of one name, such as the lines of a file.
    arrival: u64,
    left: u32,
}

#[derive(Clone, Debug)]
struct Kept<C> {
    interval: Interval<u32>,
    atoms: Vec<Interval<u32>>,
    highlights: Vec<u32>,
    content: C,
}

impl<C> Kept<C> {
    fn words(&self) -> usize {
        self.interval.width() as usize
    }
}

impl<D: Ord + Clone, C: Content> PassageSelection<D, C> {
    pub(crate) fn new(budget: usize) -> Self {
        Self { budget, kept: BTreeMap::new(), words: 0, documents: 0 }
    }

    /// The rank that a further segment must beat, once the budget is full.
    fn worst(&self) -> Option<&Rank<D>> {
        self.kept.last_key_value().filter(|_| self.words >= self.budget).map(|(rank, _)| rank)
    }

    /// Whether a part of the document may be kept. If not, its sentences need not be found.
    pub(crate) fn may_keep(&self, matched: &DocumentMatch) -> bool {
        self.budget > 0 && !matched.atoms.is_empty() && self.is_within_reach(matched.upper_bound())
    }

    fn is_within_reach(&self, score: f64) -> bool {
        self.worst().is_none_or(|worst| score >= f64::from_bits(worst.score_bits.0))
    }

    /// Offers the segments of a document of `length` words. `content` is asked from left to right, for those that are
    /// kept. `sentences` go from left to right, and may be none.
    pub(crate) fn add(
        &mut self,
        document: &D,
        matched: &DocumentMatch,
        sentences: &[Interval<u32>],
        length: u32,
        limits: &Limits,
        mut content: impl FnMut(Interval<u32>) -> C,
    ) -> Result<(), RunError> {
        let mut segments = segments(matched, sentences, length, self.budget, limits)?;
        segments.retain(|segment| self.is_within_reach(segment.score));
        segments.sort_by(|a, b| b.score.total_cmp(&a.score));
        self.documents += 1;
        let mut added = Vec::new();
        for segment in segments {
            let interval = segment.interval;
            let location =
                Location { document: document.clone(), arrival: self.documents, left: interval.left() };
            let rank = Rank { score_bits: Reverse(segment.score.to_bits()), location };
            if self.worst().is_some_and(|worst| *worst < rank) {
                break;
            }
            let (atoms, highlights) =
                (atoms_in(&matched.atoms, interval), positions_in(&matched.highlights, interval));
            self.insert(
                rank.clone(),
                Kept { interval, atoms: atoms.into(), highlights: highlights.into(), content: C::default() },
            );
            added.push(rank);
        }
        added.sort_by_key(|rank| rank.location.left);
        for rank in &added {
            self.kept.get_mut(rank).into_iter().for_each(|kept| kept.content = content(kept.interval));
        }
        Ok(())
    }

    fn insert(&mut self, rank: Rank<D>, segment: Kept<C>) {
        self.words += segment.words();
        self.kept.insert(rank, segment);
        while let Some(worst) =
            self.kept.last_entry().filter(|worst| self.words - worst.get().words() >= self.budget)
        {
            self.words -= worst.remove().words();
        }
    }

    /// Adds the documents of `other`, as if they came after its own.
    #[cfg(feature = "text")]
    pub(crate) fn merge(&mut self, other: Self) {
        for (mut rank, segment) in other.kept {
            rank.location.arrival += self.documents;
            self.insert(rank, segment);
        }
        self.documents += other.documents;
    }

    /// The passages with their content, best first. The content of the one that is cut to the budget is not cut.
    pub(crate) fn finish(mut self) -> impl Iterator<Item = (Passage<D>, C)> {
        self.cut_to_budget();
        let mut passages = Vec::from_iter(self.kept);
        passages.sort_by(|(a, _), (b, _)| a.location.cmp(&b.location));
        passages.dedup_by(|(next_rank, next), (rank, passage)| {
            let joins = rank.location.arrival == next_rank.location.arrival
                && are_neighbours(passage.interval, next.interval);
            if joins {
                rank.score_bits = rank.score_bits.min(next_rank.score_bits);
                passage.interval = passage.interval.span(next.interval);
                passage.atoms.append(&mut next.atoms);
                passage.highlights.append(&mut next.highlights);
                passage.content.append(std::mem::take(&mut next.content));
            }
            joins
        });
        passages.sort_by(|(a, _), (b, _)| a.cmp(b));
        passages.into_iter().map(
            |(Rank { score_bits, location }, Kept { interval, atoms, highlights, content })| {
                let excerpt = Excerpt::new(interval, positions_in(&highlights, interval).iter().copied());
                let (document, score) = (location.document, f64::from_bits(score_bits.0));
                (Passage { document, score, excerpt: excerpt.with_phrases_in(&atoms) }, content)
            },
        )
    }

    /// Shortens the worst segment, or drops it. If it lies beside a better one, it keeps the words on that side.
    fn cut_to_budget(&mut self) {
        let Some(excess @ 1..) = self.words.checked_sub(self.budget) else { return };
        let Some((rank, mut worst)) = self.kept.pop_last() else { return };
        let (left, right, excess) = (worst.interval.left(), worst.interval.right(), excess as u32);
        let neighbour = self.kept.iter().find(|(other, kept)| {
            other.location.arrival == rank.location.arrival && are_neighbours(kept.interval, worst.interval)
        });
        let part = match neighbour {
            Some((other, _)) if other.location.left < left => {
                without_cut_atoms(Interval::of(left, right - excess), &worst.atoms)
            }
            Some(_) => without_cut_atoms(Interval::of(left + excess, right), &worst.atoms),
            None => {
                best_part(worst.interval, worst.words() - excess as usize, &worst.atoms, &worst.highlights)
            }
        };
        if let Some(part) = part {
            worst.interval = part;
            self.kept.insert(rank, worst);
        }
    }
}
