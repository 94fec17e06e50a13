//! The postings of one term in a window of documents, and which candidates they belong to.

use std::ops::Range;

use crate::algebra::dense::gallop;
use crate::algebra::kernel::Backend;
use crate::algebra::kernel::postings::BATCH;
use crate::retrieval::eval::Limits;
use crate::retrieval::source::{BlockChecker, BlockCursor, PostingList, SearchError, Wanted};

/// Summarizing this many postings in a row costs as much as searching for one.
const PICK_COST: usize = 8;

/// What a term has in one document.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Summary {
    pub(super) frequency: u32,
    pub(super) first_position: u32,
}

/// One array for each field. The documents increase within each list, of which a pattern has several.
#[derive(Clone, Debug, Default)]
pub(super) struct TermPostings {
    pub(super) documents: Vec<u32>,
    frequencies: Vec<u32>,
    first_positions: Vec<u32>,
    /// Where the postings of each list end, if it has any.
    ends: Vec<usize>,
    /// For each candidate that was found, the index of its posting.
    found: Vec<u32>,
    /// By candidate, the sum over the lists so far.
    sums: Vec<Option<Summary>>,
}

impl TermPostings {
    /// Reads those of `lists` in the `wanted` documents, and maybe in some between them.
    pub(super) fn read<C: BlockCursor>(
        &mut self,
        lists: &mut [PostingList<C>],
        wanted: &Wanted<'_>,
        checker: &mut BlockChecker,
        limits: &Limits,
    ) -> Result<(), SearchError<C::Error>> {
        let Self { documents, frequencies, first_positions, ends, .. } = self;
        documents.clear();
        frequencies.clear();
        first_positions.clear();
        ends.clear();
        for (step, list) in lists.iter_mut().enumerate() {
            let start = documents.len();
            list.visit(
                checker,
                wanted,
                PICK_COST,
                #[inline(always)]
                |cursor, postings, run| {
                    cursor
                        .summarize(postings, frequencies, first_positions)
                        .map_err(SearchError::Postings)?;
                    documents.extend_from_slice(run);
                    let is_whole =
                        frequencies.len() == documents.len() && first_positions.len() == documents.len();
                    if is_whole { Ok(true) } else { Err(SearchError::InvalidBlock(run[0])) }
                },
            )?;
            ends.extend((documents.len() > start).then_some(documents.len()));
            limits.check_at_step(step)?;
        }
        Ok(())
    }

    /// The postings of each list.
    pub(super) fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        [0].into_iter().chain(self.ends.iter().copied()).zip(&self.ends).map(|(start, &end)| start..end)
    }

    /// Writes the `indices` of the `candidates` that have the term, and what it has in each.
    pub(super) fn find(
        &mut self,
        backend: Backend,
        candidates: &[u32],
        indices: &mut Vec<u32>,
        summaries: &mut Vec<Summary>,
    ) {
        let Self { documents, frequencies, first_positions, ends, found, sums } = self;
        let summary = |at: usize| Summary { frequency: frequencies[at], first_position: first_positions[at] };
        indices.clear();
        summaries.clear();
        if documents[..] == *candidates {
            indices.extend(0..candidates.len() as u32);
            let each = frequencies.iter().zip(&*first_positions);
            summaries.extend(each.map(|(&frequency, &first_position)| Summary { frequency, first_position }));
        } else if ends.len() <= 1 {
            intersect(backend, candidates, documents, indices, found);
            summaries.extend(found.iter().map(|&at| summary(at as usize)));
        } else {
            // The words of a pattern are one term, so their postings in one document become one.
            sums.clear();
            sums.resize(candidates.len(), None);
            let mut start = 0;
            for &end in &*ends {
                intersect(backend, candidates, &documents[start..end], indices, found);
                for (&index, &at) in indices.iter().zip(&*found) {
                    let (sum, more) = (&mut sums[index as usize], summary(start + at as usize));
                    *sum = Some(sum.map_or(more, |sum| Summary {
                        frequency: sum.frequency.saturating_add(more.frequency),
                        first_position: sum.first_position.min(more.first_position),
                    }));
                }
                start = end;
            }
            indices.clear();
            indices.extend((0..).zip(&*sums).filter_map(|(index, sum)| sum.map(|_| index)));
            summaries.extend(sums.iter().flatten());
        }
    }
}

/// For each number that two increasing lists share, writes its index in both.
fn intersect(backend: Backend, a: &[u32], b: &[u32], in_a: &mut Vec<u32>, in_b: &mut Vec<u32>) {
    let (few, many, in_few, in_many) =
        if a.len() <= b.len() { (a, b, in_a, in_b) } else { (b, a, in_b, in_a) };
    in_few.resize(few.len() + 1, 0);
    in_many.resize(few.len() + 1, 0);
    let (mut ranks, mut passed, mut count) = ([0; BATCH], 0, 0);
    for (base, targets) in (0..).step_by(BATCH).zip(few.chunks(BATCH)) {
        let end = gallop(many, passed, |&key| key <= targets[targets.len() - 1]);
        let keys = &many[passed..end];
        if !keys.is_empty() {
            backend.ranks(keys, targets, &mut ranks);
            for ((index, &target), &rank) in (base..).zip(targets).zip(&ranks) {
                // Each is written, and the count moves or not, so no branch depends on what was found.
                let rank = rank.min(keys.len() - 1);
                (in_few[count], in_many[count]) = (index, (passed + rank) as u32);
                count += usize::from(keys[rank] == target);
            }
        }
        passed = end;
    }
    in_few.truncate(count);
    in_many.truncate(count);
}
