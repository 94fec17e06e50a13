//! The documents that may still reach the top, a window at a time, by Turtle and Flood's MaxScore.
//!
//! The terms are ordered by the most that they can add. Those that together cannot pass the threshold propose no
//! document: they only complete the bounds of the documents that the others propose.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::Summaries;
use crate::retrieval::plan::TermId;
use crate::retrieval::score::{Bm25Scorer, Ceiling, TermBounds};
use crate::retrieval::search::Posting;

/// Windows double from the first size to the last: small ones while the threshold rises fast.
const FIRST_WINDOW: u32 = 128;
const LAST_WINDOW: u32 = 4096;

/// A seek costs about as much as reading so many postings in a row.
const SEEK_COST: u64 = 12;

/// A document that may reach the top.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prospect {
    pub(crate) document: u32,
    pub(crate) length: u32,
    bound: f32,
}

impl Prospect {
    /// No less than its score.
    #[inline]
    pub(crate) fn bound(&self) -> f64 {
        self.bound.into()
    }
}

#[derive(Clone, Copy)]
struct RankedTerm {
    id: TermId,
    bounds: TermBounds,
    lists: u64,
    /// No less than the documents that have it.
    frequency: u64,
    /// Of it and the lesser terms, in any document.
    ceiling: Ceiling,
}

pub(crate) struct Prospects<'a, S: Summaries> {
    summaries: S,
    /// From the least to the greatest.
    terms: Vec<RankedTerm>,
    /// Those that are left.
    matches: Option<&'a [u32]>,
    /// The last one.
    window: Range<u32>,
    size: u32,
    /// By the last `read`.
    found: Vec<Posting>,
    /// The documents that are still in the running, counted from the start of the window.
    running: Vec<u32>,
    /// The same as a set.
    is_running: [u64; (LAST_WINDOW / u64::BITS) as usize],
    /// What the terms seen so far add to each of those. For any other document, the default.
    ceilings: Vec<Ceiling>,
    prospects: Vec<Prospect>,
}

impl<'a, S: Summaries> Prospects<'a, S> {
    /// Without `matches`, every document that has one of the `scored` terms may match.
    pub(crate) fn new(
        summaries: S,
        scorer: &Bm25Scorer,
        scored: &[TermId],
        matches: Option<&'a [u32]>,
    ) -> Self {
        let ranked = scored.iter().map(|&id| {
            let (lists, frequency) =
                (summaries.frequencies(id).count() as u64, summaries.frequencies(id).map(u64::from).sum());
            let bounds = scorer.term_bounds(id);
            RankedTerm { id, bounds, lists, frequency, ceiling: bounds.at(0, u32::MAX, 0) }
        });
        let mut terms: Vec<_> = ranked.filter(|term| term.lists > 0).collect();
        terms.sort_by(|one, other| one.ceiling.with_others.total_cmp(&other.ceiling.with_others));
        for index in 1..terms.len() {
            terms[index].ceiling = terms[index - 1].ceiling.plus(terms[index].ceiling);
        }
        Self {
            ceilings: vec![Ceiling::default(); LAST_WINDOW.min(summaries.documents()) as usize],
            summaries,
            terms,
            matches,
            window: 0..0,
            size: FIRST_WINDOW,
            found: Vec::new(),
            running: Vec::new(),
            is_running: [0; _],
            prospects: Vec::new(),
        }
    }

    /// Some further documents, in order. Those that are passed over score at most `threshold`.
    pub(crate) fn next_window(&mut self, threshold: f64) -> Result<Option<&[Prospect]>, S::Error> {
        let threshold = (threshold as f32).next_down();
        let lesser = match self.matches {
            Some(_) => self.terms.len(),
            None => self.terms.partition_point(|term| term.ceiling.alone <= threshold),
        };
        let mut start = self.matches.and_then(|matches| matches.first().copied()).unwrap_or(u32::MAX);
        for term in &self.terms[lesser..] {
            start = start.min(self.summaries.first_from(term.id, self.window.end)?);
        }
        if start == u32::MAX {
            return Ok(None);
        }
        self.window = start..start.saturating_add(self.size).min(self.summaries.documents());
        self.size = LAST_WINDOW.min(2 * self.size);

        self.propose(lesser)?;
        for index in (0..lesser).rev() {
            let term = self.terms[index];
            self.retain(|ceiling| ceiling.with_others + term.ceiling.with_others > threshold);
            self.complete(term)?;
        }
        self.retain(|ceiling| ceiling.alone > threshold);
        self.prospects.clear();
        for &index in &self.running {
            let (document, bound) = (start + index, std::mem::take(&mut self.ceilings[index as usize]).alone);
            self.prospects.push(Prospect { document, length: self.summaries.length(document)?, bound });
        }
        Ok(Some(&self.prospects))
    }

    /// Takes the matches in the window, or the documents of the terms from index `first` on.
    fn propose(&mut self, first: usize) -> Result<(), S::Error> {
        let Range { start, end } = self.window;
        self.running.clear();
        if let Some(matches) = &mut self.matches {
            let inside;
            (inside, *matches) = matches.split_at(matches.partition_point(|&document| document < end));
            self.running.extend(inside.iter().map(|document| document - start));
            return Ok(());
        }
        if let [term] = self.terms[first..] {
            self.read(term.id, start..end)?;
            self.running.extend(self.found.iter().map(|posting| posting.document - start));
            return self.add_found(term.bounds);
        }
        self.is_running.fill(0);
        for index in first..self.terms.len() {
            self.read(self.terms[index].id, start..end)?;
            mark(&mut self.is_running, self.found.iter().map(|posting| posting.document - start));
            self.add_found(self.terms[index].bounds)?;
        }
        for (base, mut bits) in (0..).step_by(u64::BITS as usize).zip(self.is_running) {
            while bits != 0 {
                self.running.push(base + bits.trailing_zeros());
                bits &= bits - 1;
            }
        }
        Ok(())
    }

    /// Adds `term` to the documents that are in the running.
    fn complete(&mut self, term: RankedTerm) -> Result<(), S::Error> {
        let start = self.window.start;
        let in_window = term.frequency * self.window.len() as u64 / u64::from(self.summaries.documents());
        if self.running.len() as u64 * term.lists * SEEK_COST <= in_window {
            for index in 0..self.running.len() {
                let document = start + self.running[index];
                self.read(term.id, document..document + 1)?;
                self.add_found(term.bounds)?;
            }
            return Ok(());
        }
        self.read(term.id, self.window.clone())?;
        self.is_running.fill(0);
        mark(&mut self.is_running, self.running.iter().copied());
        retain_without_branches(&mut self.found, |posting| {
            let index = posting.document - start;
            self.is_running[(index / u64::BITS) as usize] >> (index % u64::BITS) & 1 == 1
        });
        self.add_found(term.bounds)
    }

    #[inline]
    fn add_found(&mut self, bounds: TermBounds) -> Result<(), S::Error> {
        let (ceilings, start) = (&mut self.ceilings[..], self.window.start);
        for &Posting { document, frequency, first } in &self.found {
            let ceiling = &mut ceilings[(document - start) as usize];
            *ceiling = ceiling.plus(bounds.at(self.summaries.length(document)?, frequency, first));
        }
        Ok(())
    }

    #[inline]
    fn retain(&mut self, stays: impl Fn(Ceiling) -> bool) {
        let ceilings = &mut self.ceilings[..];
        retain_without_branches(&mut self.running, |index| {
            let (ceiling, mut dropped) = (&mut ceilings[index as usize], Ceiling::default());
            let stays = stays(*ceiling);
            *select_unpredictable(stays, &mut dropped, ceiling) = Ceiling::default();
            stays
        });
    }

    /// Finds one posting of `term` for each of the `documents` that has it, in order.
    #[inline]
    fn read(&mut self, term: TermId, documents: Range<u32>) -> Result<(), S::Error> {
        self.found.clear();
        self.summaries.read(term, documents, &mut self.found)?;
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

#[inline]
fn mark(set: &mut [u64], members: impl Iterator<Item = u32>) {
    members.for_each(|member| set[(member / u64::BITS) as usize] |= 1 << (member % u64::BITS));
}

#[inline]
fn retain_without_branches<T: Copy>(items: &mut Vec<T>, mut stays: impl FnMut(T) -> bool) {
    let (all, mut kept) = (&mut items[..], 0);
    for next in 0..all.len() {
        let item = all[next];
        all[kept] = item;
        kept += usize::from(stays(item));
    }
    items.truncate(kept);
}
