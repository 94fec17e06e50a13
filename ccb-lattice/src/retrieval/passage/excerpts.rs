//! The snippets of one document, chosen by the scores of passages.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::model::{DocumentMatch, atoms_in, positions_in};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Limits, RunError};
use crate::retrieval::score::{Examiner, Scorer};
use crate::retrieval::snippet::{Excerpt, SnippetOptions};

/// Up to `count` disjoint excerpts of the document that `examiner` has just found to match, best first.
///
/// Under the recommended ranking, a candidate starts at something that matches and ends at the last new term within
/// `options.max_words`. The candidates with the best scores are taken.
pub(crate) fn excerpts(
    examiner: &Examiner,
    scorer: &Scorer,
    count: usize,
    options: SnippetOptions,
    limits: &Limits,
) -> Result<Vec<Excerpt>, RunError> {
    if !scorer.is_recommended() {
        return Ok(examiner.excerpts(count, options, Some(scorer.weights())));
    }
    let matched = DocumentMatch::new(examiner, scorer);
    let atoms = &matched.atoms;
    let candidate = |first: usize, end: u32| {
        let left = atoms[first].left();
        let end = end.min(left.saturating_add(options.max_words));
        let new_terms = matched.first_occurrences(left).flat_map(|position| atoms_in(atoms, position.into()));
        let right = new_terms
            .map(|atom| atom.right())
            .filter(|&right| right < end)
            .fold(atoms[first].right(), u32::max);
        // Scores are not negative, so their bits are in their order.
        Candidate {
            score_bits: matched.score(Interval::of(left, right)).to_bits(),
            first: Reverse(first),
            right,
        }
    };
    let candidates =
        (0..atoms.len()).map(|first| limits.check_at_step(first).map(|()| candidate(first, u32::MAX)));
    let mut queue: BinaryHeap<_> = candidates.collect::<Result<_, _>>()?;
    let mut chosen = BTreeMap::<u32, Candidate>::new();
    while chosen.len() < count
        && let Some(best) = queue.pop()
    {
        limits.check_at_step(queue.len())?;
        let left = atoms[best.first.0].left();
        if chosen.range(..=left).next_back().is_some_and(|(_, earlier)| earlier.right >= left) {
            continue;
        }
        match chosen.range(left..=best.right).next() {
            Some((&taken, _)) => queue.push(candidate(best.first.0, taken)),
            None => chosen.extend([(left, best)]),
        }
    }
    let mut chosen = Vec::from_iter(chosen);
    chosen.sort_by_key(|&(_, candidate)| Reverse(candidate));
    let excerpt = |(left, Candidate { right, .. })| {
        let interval = Interval::of(left, right);
        let excerpt = Excerpt::new(interval, positions_in(&matched.highlights, interval).iter().copied());
        if options.whole_phrases { excerpt.with_phrases_in(examiner.witnesses()) } else { excerpt }
    };
    Ok(chosen.into_iter().map(excerpt).collect())
}

/// The greatest is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    score_bits: u64,
    /// The index of its first atom.
    first: Reverse<usize>,
    right: u32,
}
