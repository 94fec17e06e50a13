//! The documents that may still reach the top, a window at a time, by Turtle and Flood's MaxScore.
//!
//! The terms are ordered by the most that they can add. Those that together cannot pass the threshold propose no
//! document: they only complete the bounds of the documents that the others propose.

use std::ops::Range;

use super::Scout;
use crate::query::TermId;
use crate::rank::Bm25Scorer;
use crate::search::Posting;

/// Windows double from the first size to the last: small ones while the threshold rises fast.
const FIRST_WINDOW: u32 = 128;
const LAST_WINDOW: u32 = 2048;

/// A seek costs about as much as reading so many postings in a row.
const SEEK_COST: u64 = 6;

/// A document, and bounds on what the terms seen so far add to its score.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Prospect {
    pub(crate) document: u32,
    pub(crate) length: u32,
    /// If it has further terms.
    with_others: f64,
    /// If it has none. Infinite once it has two.
    alone: f64,
}

impl Prospect {
    /// No less than its score, once all terms are seen.
    #[inline]
    pub(crate) fn bound(&self) -> f64 {
        self.with_others.min(self.alone)
    }

    #[inline]
    fn add(&mut self, scorer: &Bm25Scorer, term: TermId, posting: Posting) {
        let (alone, with_others) = scorer.bounds_from(term, self.length, posting.frequency, posting.first);
        self.alone = if self.with_others > 0.0 { f64::INFINITY } else { alone };
        self.with_others += with_others;
    }
}

#[derive(Clone, Copy)]
struct RankedTerm {
    id: TermId,
    lists: u64,
    /// No less than the documents that have it.
    frequency: u64,
    /// The most that it and the lesser terms add to a document.
    ceiling: f64,
    /// The most that a document scores with no other terms than these.
    ceiling_alone: f64,
}

pub(crate) struct Prospects<'a, S: Scout> {
    scout: S,
    scorer: &'a Bm25Scorer,
    /// From the least to the greatest.
    terms: Vec<RankedTerm>,
    /// Those that are left.
    matches: Option<&'a [u32]>,
    /// The last one.
    window: Range<u32>,
    size: u32,
    /// By the last `read`.
    found: Vec<Posting>,
    /// By document of the window, where several terms propose. All default between windows.
    cells: Vec<Prospect>,
    prospects: Vec<Prospect>,
}

impl<'a, S: Scout> Prospects<'a, S> {
    /// Without `matches`, every document that has one of the `scored` terms may match.
    pub(crate) fn new(
        scout: S,
        scorer: &'a Bm25Scorer,
        scored: &[TermId],
        matches: Option<&'a [u32]>,
    ) -> Self {
        let ranked = scored.iter().map(|&id| {
            let (lists, frequency) =
                (scout.frequencies(id).count() as u64, scout.frequencies(id).map(u64::from).sum());
            let (ceiling_alone, ceiling) = scorer.bounds_from(id, 0, u32::MAX, 0);
            RankedTerm { id, lists, frequency, ceiling, ceiling_alone }
        });
        let mut terms: Vec<_> = ranked.filter(|term| term.lists > 0).collect();
        terms.sort_by(|one, other| one.ceiling.total_cmp(&other.ceiling));
        for index in 1..terms.len() {
            terms[index].ceiling += terms[index - 1].ceiling;
            terms[index].ceiling_alone = terms[index].ceiling;
        }
        let (found, cells, prospects) = (Vec::new(), Vec::new(), Vec::new());
        Self { scout, scorer, terms, matches, window: 0..0, size: FIRST_WINDOW, found, cells, prospects }
    }

    /// Some further documents, in order. Those that are passed over score at most `threshold`.
    pub(crate) fn next_window(&mut self, threshold: f64) -> Result<Option<&[Prospect]>, S::Error> {
        let mut lesser = self.terms.partition_point(|term| term.ceiling_alone <= threshold);
        self.prospects.clear();
        if let Some(matches) = self.matches {
            let Some(&start) = matches.first() else { return Ok(None) };
            self.move_to(start);
            let (inside, rest) =
                matches.split_at(matches.partition_point(|&document| document < self.window.end));
            for &document in inside {
                self.prospects.push(Prospect {
                    document,
                    length: self.scout.length(document)?,
                    ..Prospect::default()
                });
            }
            (self.matches, lesser) = (Some(rest), self.terms.len());
        } else {
            let mut start = u32::MAX;
            for term in &self.terms[lesser..] {
                start = start.min(self.scout.first_from(term.id, self.window.end)?);
            }
            if start == u32::MAX {
                return Ok(None);
            }
            self.move_to(start);
            self.propose(lesser)?;
        }
        (0..lesser).rev().try_for_each(|index| self.complete(index, threshold))?;
        Ok(Some(&self.prospects))
    }

    fn move_to(&mut self, start: u32) {
        self.window = start..start.saturating_add(self.size).min(self.scout.documents());
        self.size = LAST_WINDOW.min(2 * self.size);
    }

    /// Takes the documents of the terms from index `first` on.
    fn propose(&mut self, first: usize) -> Result<(), S::Error> {
        if let [term] = self.terms[first..] {
            self.read(term.id, self.window.clone())?;
            for &posting in &self.found {
                let (document, length) = (posting.document, self.scout.length(posting.document)?);
                let mut prospect = Prospect { document, length, ..Prospect::default() };
                prospect.add(self.scorer, term.id, posting);
                self.prospects.push(prospect);
            }
            return Ok(());
        }
        self.cells.resize(self.cells.len().max(self.window.len()), Prospect::default());
        let mut touched = [0u64; (LAST_WINDOW / u64::BITS) as usize];
        for index in first..self.terms.len() {
            let term = self.terms[index];
            self.read(term.id, self.window.clone())?;
            for &posting in &self.found {
                let index = (posting.document - self.window.start) as usize;
                let cell = &mut self.cells[index];
                (cell.document, cell.length) = (posting.document, self.scout.length(posting.document)?);
                cell.add(self.scorer, term.id, posting);
                touched[index / 64] |= 1 << (index % 64);
            }
        }
        for (cells, mut bits) in self.cells.chunks_mut(64).zip(touched) {
            while bits != 0 {
                self.prospects.push(std::mem::take(&mut cells[bits.trailing_zeros() as usize]));
                bits &= bits - 1;
            }
        }
        Ok(())
    }

    /// Drops the prospects that the terms up to `index` cannot lift past `threshold`, and adds that term to the rest.
    fn complete(&mut self, index: usize, threshold: f64) -> Result<(), S::Error> {
        let (term, mut prospects) = (self.terms[index], std::mem::take(&mut self.prospects));
        let mut kept = 0;
        for next in 0..prospects.len() {
            prospects[kept] = prospects[next];
            kept += usize::from(prospects[next].with_others + term.ceiling > threshold);
        }
        prospects.truncate(kept);

        let in_window = term.frequency * self.window.len() as u64 / u64::from(self.scout.documents());
        let group = if kept as u64 * term.lists * SEEK_COST < in_window { 1 } else { kept.max(1) };
        for prospects in prospects.chunks_mut(group) {
            self.read(term.id, prospects[0].document..prospects[prospects.len() - 1].document + 1)?;
            let mut found = &self.found[..];
            for prospect in prospects {
                found =
                    &found[found.iter().take_while(|posting| posting.document < prospect.document).count()..];
                if let Some(&posting) = found.first().filter(|posting| posting.document == prospect.document)
                {
                    prospect.add(self.scorer, term.id, posting);
                }
            }
        }
        self.prospects = prospects;
        Ok(())
    }

    /// Finds one posting of `term` for each of the `documents` that has it, in order.
    #[inline]
    fn read(&mut self, term: TermId, documents: Range<u32>) -> Result<(), S::Error> {
        self.found.clear();
        self.scout.read(term, documents, &mut self.found)?;
        // The words of an expansion are one term.
        if !self.found.is_sorted_by(|one, next| one.document < next.document) {
            self.found.sort_by_key(|posting| posting.document);
            self.found.dedup_by(|next, kept| {
                let is_same = next.document == kept.document;
                if is_same {
                    kept.frequency = kept.frequency.saturating_add(next.frequency);
                    kept.first = kept.first.min(next.first);
                }
                is_same
            });
        }
        Ok(())
    }
}
