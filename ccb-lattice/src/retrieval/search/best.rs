//! The best few documents.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::{Engine, Postings, SearchError};
use crate::retrieval::plan::Plan;
use crate::retrieval::score::{self, Scoring};

/// A document with its score.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// Its number.
    pub document: u32,
    /// Its score.
    pub score: f64,
}

/// The better hit is the less.
struct Ranked(Hit);

impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.score.total_cmp(&self.0.score).then(self.0.document.cmp(&other.0.document))
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ranked {}

/// The best hits so far.
pub(super) struct Best {
    hits: BinaryHeap<Ranked>,
    count: usize,
}

impl Best {
    pub(super) fn new(count: usize) -> Self {
        Self { hits: BinaryHeap::new(), count }
    }

    /// What a later document must score above.
    #[inline]
    pub(super) fn threshold(&self) -> f64 {
        if self.hits.len() < self.count {
            return f64::NEG_INFINITY;
        }
        self.hits.peek().map_or(f64::INFINITY, |worst| worst.0.score)
    }

    #[inline]
    pub(super) fn offer(&mut self, hit: Hit) {
        if self.hits.len() < self.count {
            self.hits.push(Ranked(hit));
        } else if let Some(mut worst) = self.hits.peek_mut().filter(|worst| Ranked(hit) < **worst) {
            *worst = Ranked(hit);
        }
    }

    pub(super) fn into_sorted(self) -> Vec<Hit> {
        self.hits.into_sorted_vec().into_iter().map(|ranked| ranked.0).collect()
    }
}

impl Engine {
    /// Up to `count` matching documents with the highest scores, the best first. Of equals, the earlier is better.
    ///
    /// ```
    /// use ccb_lattice::memory::MemoryIndex;
    /// use ccb_lattice::query::Plan;
    /// use ccb_lattice::relevance::InverseWidth;
    /// use ccb_lattice::search::Engine;
    ///
    /// let mut index = MemoryIndex::new();
    /// index.add_text("hot soup in a pot")?;
    /// index.add_text("a hot pot")?;
    /// let best = Engine::new().best(&index, &Plan::new(&"hot pot".parse()?)?, &InverseWidth, 1)?;
    /// assert_eq!((best[0].document, best[0].score), (1, 0.5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`count`](Self::count).
    pub fn best<P: Postings>(
        &mut self,
        postings: &P,
        plan: &Plan,
        scoring: &(impl Scoring + ?Sized),
        count: usize,
    ) -> Result<Vec<Hit>, SearchError<P::Error>> {
        let (mut best, mut matches) = (Best::new(count), self.search(postings, plan)?);
        while let Some(found) = matches.next_match()? {
            best.offer(Hit { document: found.document, score: score::score(scoring, found.witnesses) });
        }
        Ok(best.into_sorted())
    }
}
