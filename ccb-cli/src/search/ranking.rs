//! The best documents so far.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use ccb_lattice::relevance::Snippet;
use ccb_lattice::text::{CapturedText, Document, SearchError};
use ccb_lattice::{DenseRef, Interval};

/// A document's place in the ranking. The least is the best, and equal scores keep the order of the input.
#[derive(Clone, Copy, Debug)]
pub(super) struct Standing {
    pub(super) score: f64,
    pub(super) input: usize,
    pub(super) line: u64,
}

impl Ord for Standing {
    fn cmp(&self, other: &Self) -> Ordering {
        other.score.total_cmp(&self.score).then((self.input, self.line).cmp(&(other.input, other.line)))
    }
}

impl PartialOrd for Standing {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Standing {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Standing {}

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

#[derive(Debug)]
pub(super) struct Best {
    hits: BTreeMap<Standing, Hit>,
    kept: usize,
}

impl Best {
    pub(super) fn new(kept: usize) -> Self {
        Self { hits: BTreeMap::new(), kept }
    }

    /// Whether a document would be kept, and so is worth its snippets.
    pub(super) fn admits(&self, standing: Standing) -> bool {
        self.hits.len() < self.kept || self.hits.last_key_value().is_some_and(|(worst, _)| standing < *worst)
    }

    pub(super) fn insert(&mut self, hit: Hit) {
        self.hits.insert(hit.standing, hit);
        if self.hits.len() > self.kept {
            self.hits.pop_last();
        }
    }

    /// Best first.
    pub(super) fn into_sorted(self) -> Vec<Hit> {
        self.hits.into_values().collect()
    }
}
