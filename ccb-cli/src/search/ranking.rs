//! The best documents so far.

use ccb_lattice::relevance::Snippet;
use ccb_lattice::search::TopK;
use ccb_lattice::text::{CapturedText, Document, SearchError};
use ccb_lattice::{DenseRef, Interval};

/// A document's score, and its place in the input, which decides between equal scores.
#[derive(Clone, Copy, Debug)]
pub(super) struct Standing {
    pub(super) score: f64,
    pub(super) input: usize,
    pub(super) line: u64,
}

/// A matching document, with all that is printed of it.
#[derive(Debug)]
pub(super) struct Hit {
    pub(super) standing: Standing,
    pub(super) path: String,
    /// The number of witnesses.
    pub(super) count: usize,
    /// Kept for JSON only. The empty witness is counted, and not listed.
    pub(super) witnesses: Vec<Interval<u32>>,
    pub(super) snippets: Vec<Snippet>,
    /// Those of each witness. Kept for JSON only.
    pub(super) captures: Option<Vec<Vec<CapturedText>>>,
}

/// A copy for a [`Hit`]. It may be as large as the document.
pub(super) fn copy(witnesses: DenseRef<'_, u32>) -> Result<Vec<Interval<u32>>, SearchError> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(witnesses.lefts().len()).map_err(|_| SearchError::OutOfMemory)?;
    copy.extend(witnesses.intervals());
    Ok(copy)
}

/// The captures for a [`Hit`], unless they take more than `limit` bytes. Each witness may capture the whole document.
pub(super) fn captures(
    document: &mut Document<'_>,
    limit: usize,
) -> Result<Vec<Vec<CapturedText>>, SearchError> {
    let mut bytes = 0;
    let within_limit = |own: Vec<CapturedText>| {
        bytes += own.iter().map(|capture| size_of_val(capture) + capture.text.len()).sum::<usize>();
        if bytes <= limit { Ok(own) } else { Err(SearchError::TooManyOccurrences(limit)) }
    };
    document.captures()?.map(within_limit).collect()
}

/// The best `kept` of the `hits` that the workers have kept, best first.
pub(super) fn best_of(mut hits: Vec<Hit>, kept: usize) -> Vec<Hit> {
    hits.sort_by_key(|hit| hit.standing.input);
    let mut best = TopK::new(kept);
    hits.into_iter().for_each(|hit| best.offer(hit.standing.score, hit));
    best.into_sorted().map(|(_, hit)| hit).collect()
}
