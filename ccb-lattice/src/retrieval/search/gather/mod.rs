//! From the lists of an index to batches for the evaluator.
//!
//! A *window* of candidates is found from the numbers of the documents alone. Their positions are then read list by
//! list, as far as the cache holds them, and packed into one position space.

mod candidates;
mod lists;
mod occurrences;

use std::ops::Range;

pub(crate) use lists::{Among, Detail, Lists, Reading, leapfrog};
pub(crate) use occurrences::Occurrences;

use self::candidates::Candidates;
use self::occurrences::BatchList;
use crate::algebra::dense::DenseRef;
use crate::retrieval::eval::{Batch, Evaluator, Trace};
use crate::retrieval::plan::{Plan, TermId};

/// Reading pauses when the lists together have about this many positions waiting.
const POSITIONS: usize = 1 << 16;

/// But each list may have this many, to pay for the visit.
const POSITIONS_PER_LIST: usize = 1 << 10;

/// Runs a plan over [`Lists`], a batch at a time.
#[derive(Debug)]
pub(crate) struct Gatherer {
    /// Where the lists of each term start, and then where the last end.
    starts: Vec<usize>,
    candidates: Candidates,
    queues: Vec<Queue>,
    needs_length: bool,
    /// The candidates that are packed, by their places in the window.
    packed: Range<usize>,
    /// The first candidate that is neither evaluated nor skipped.
    next: usize,
    shift: u32,
    words: u64,
    /// Those of the packed candidates, if the plan needs them.
    lengths: Vec<u32>,
    /// Those of the candidates after them.
    later_lengths: Vec<u32>,
}

/// What one list has in the window.
#[derive(Debug, Default)]
struct Queue {
    /// The first candidate that was not read.
    read: usize,
    waiting: Occurrences,
    packed: BatchList,
}

impl Gatherer {
    pub(crate) fn new(plan: &Plan, starts: Vec<usize>, lists: &impl Lists) -> Self {
        Self {
            candidates: Candidates::new(plan, &starts, lists),
            queues: (0..starts.last().copied().unwrap_or(0)).map(|_| Queue::default()).collect(),
            starts,
            needs_length: plan.needs_length(),
            packed: 0..0,
            next: 0,
            shift: 0,
            words: 0,
            lengths: Vec::new(),
            later_lengths: Vec::new(),
        }
    }

    /// Evaluates batches until one has a match, which `evaluator` then holds. It looks at no document before
    /// `wanted`, starts on none after it, and never goes back.
    pub(crate) fn advance<L: Lists>(
        &mut self,
        plan: &Plan,
        lists: &mut L,
        evaluator: &mut Evaluator,
        wanted: Range<u32>,
    ) -> Result<bool, L::Error> {
        evaluator.forget_matches();
        while self.prepare(lists, evaluator, &wanted)? {
            let slots = (self.next - self.packed.start) as u32..self.packed.len() as u32;
            let batch = Batch::new(self.shift, 0..slots.end, &self.lengths, self.words).part(slots);
            let done = evaluator.run_batch(plan, batch, |term| self.of(term).flat_map(BatchList::layers))?;
            self.next = self.packed.start + done as usize;
            if evaluator.matches() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The document in a slot of the last batch.
    #[inline]
    pub(crate) fn document(&self, slot: u32) -> u32 {
        self.candidates.window[self.packed.start + slot as usize]
    }

    /// Reads `document` alone, for [`layers`](Self::layers), and returns its length if it is a candidate. That is
    /// `u32::MAX` if the plan needs none. Documents must increase, and the gatherer must not have advanced.
    pub(crate) fn load<L: Lists>(
        &mut self,
        lists: &mut L,
        evaluator: &mut Evaluator,
        document: u32,
    ) -> Result<Option<u32>, L::Error> {
        let is_candidate = self.prepare(lists, evaluator, &(document..document.saturating_add(1)))?;
        Ok(is_candidate.then(|| self.lengths.first().copied().unwrap_or(u32::MAX)))
    }

    /// What `term` has in the document that was loaded.
    pub(crate) fn layers(&self, term: TermId) -> impl Iterator<Item = DenseRef<'_, u32>> {
        self.of(term).flat_map(BatchList::layers).map(|layer| layer.intervals)
    }

    /// Loads `document`, and tells what made its witnesses if it matches.
    pub(crate) fn trace<'a, L: Lists>(
        &'a mut self,
        plan: &'a Plan,
        lists: &mut L,
        evaluator: &mut Evaluator,
        document: u32,
    ) -> Result<Option<Trace<'a>>, L::Error> {
        let Some(words) = self.load(lists, evaluator, document)? else { return Ok(None) };
        let this = &*self;
        let trace = evaluator.trace_nested(plan, words, |term| this.layers(term))?;
        Ok(Some(trace).filter(|trace| !trace.witnesses().is_bottom()))
    }

    /// No document before this one matches, but for those that were evaluated.
    #[cfg(feature = "with-tantivy-0_27")]
    pub(crate) fn frontier(&self) -> u32 {
        self.candidates.window.get(self.next).copied().unwrap_or(self.candidates.next)
    }

    /// No fewer than the documents that match, if the lists know their frequencies.
    #[cfg(feature = "with-tantivy-0_27")]
    pub(crate) fn most(&self) -> u32 {
        self.candidates.most
    }

    fn of(&self, term: TermId) -> impl Iterator<Item = &BatchList> {
        self.queues[self.starts[term.index()]..self.starts[term.index() + 1]]
            .iter()
            .map(|queue| &queue.packed)
    }

    /// Sees that `next` is a packed candidate. `false` if none is left in `wanted`.
    fn prepare<L: Lists>(
        &mut self,
        lists: &mut L,
        evaluator: &mut Evaluator,
        wanted: &Range<u32>,
    ) -> Result<bool, L::Error> {
        self.next += self.candidates.window[self.next..].partition_point(|&document| document < wanted.start);
        if self.next == self.candidates.window.len() {
            (self.packed, self.next) = (0..0, 0);
            self.later_lengths.clear();
            if !self.candidates.find(&self.starts, lists, evaluator, wanted.clone())? {
                return Ok(false);
            }
            for queue in &mut self.queues {
                queue.read = 0;
                queue.waiting.clear();
            }
        }
        if self.candidates.window[self.next] >= wanted.end {
            return Ok(false);
        }
        if self.next >= self.packed.end {
            let end = self.read(lists)?;
            self.pack(lists, end)?;
        }
        Ok(true)
    }

    /// Reads on from `next`, and returns the first candidate that some list has yet to read.
    fn read<L: Lists>(&mut self, lists: &mut L) -> Result<usize, L::Error> {
        let (window, next) = (&self.candidates.window, self.next);
        let enough = POSITIONS_PER_LIST.max(POSITIONS / self.queues.len().max(1));
        let mut end = window.len();
        for (list, queue) in self.queues.iter_mut().enumerate() {
            queue.waiting.drop_before(next as u32);
            queue.read = queue.read.max(next);
            if queue.read < end && queue.waiting.len() < enough {
                let reading =
                    Reading { documents: &window[queue.read..end], first_slot: queue.read as u32, enough };
                queue.read += lists.read(list, reading, &mut queue.waiting)?;
            }
            end = end.min(queue.read);
        }
        Ok(end)
    }

    /// Packs as many of the candidates from `next` to `end` as one position space holds.
    fn pack<L: Lists>(&mut self, lists: &mut L, end: usize) -> Result<(), L::Error> {
        let first = self.next as u32;
        let mut bound = self.queues.iter().fold(0, |bound, queue| bound | queue.waiting.bound());
        if self.needs_length {
            self.later_lengths.drain(..self.later_lengths.len().min(self.next - self.packed.end));
            let known = self.later_lengths.len();
            self.later_lengths.resize(known.max(end - self.next), 0);
            let fresh = &mut self.later_lengths[known..];
            self.queues.iter().for_each(|queue| queue.waiting.raise_lengths(first + known as u32, fresh));
            for (length, &document) in fresh.iter_mut().zip(&self.candidates.window[self.next + known..]) {
                *length = lists.length(document, *length)?;
            }
            bound = self.later_lengths.iter().fold(bound, |bound, length| bound | length);
        }
        let shift = Batch::shift_for(bound);
        let count = (end - self.next).min(Batch::capacity(shift) as usize);
        (self.packed, self.shift) =
            (self.next..self.next + count, if count == 1 { u32::BITS } else { shift });
        self.lengths.clear();
        self.lengths.extend(self.later_lengths.drain(..count.min(self.later_lengths.len())));
        let batch = Batch::new(self.shift, 0..count as u32, &[], 0);
        let sizes =
            self.queues.iter_mut().map(|queue| queue.waiting.pack(first, &batch, &mut queue.packed) as u64);
        // Most documents are much shorter than the longest.
        self.words = sizes.sum::<u64>().max(count as u64 * u64::from(bound / 8));
        Ok(())
    }
}
