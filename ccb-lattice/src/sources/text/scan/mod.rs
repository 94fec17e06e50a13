//! From text to the positions of a plan's terms, in one pass.

mod ascii;
mod landmarks;
mod layout;
mod letters;
mod memo;
mod patterns;
mod postings;
mod regions;
mod supplied;
mod vocabulary;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Level, Simd, dispatch};
pub(super) use landmarks::Locator;
pub(super) use regions::{CONTEXT, TEXT_REGIONS, ends_line, is_blank, last_cut};

use self::ascii::{Blocks, Sieve, WIDTH};
use self::landmarks::Landmark;
use self::layout::Layout;
use self::memo::{Key, Memo};
use self::postings::TermLists;
use self::regions::Regions;
use self::vocabulary::Vocabulary;
use super::structure::TermRegion;
use super::words::{Attachment, ESCAPE, Hyphens};
use super::{QueryError, SearchError, Unit, WordOptions, Words};
use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Limits;
use crate::retrieval::plan::{Term, TermId};

/// The most ASCII that is taken at once. A landmark follows, so it is also about the most that finding a word again
/// has to read.
const STRIDE: usize = 2048;

/// Numbers the words of one document or of many short ones, and collects the positions of some terms.
#[derive(Clone, Debug)]
pub(super) struct Scanner {
    level: Level,
    sieve: Sieve,
    vocabulary: Arc<Vocabulary>,
    hyphens: Hyphens,
    /// How many line breaks may lie between letters that are attached.
    most_breaks: u64,
    memo: Memo,
    attachment: Attachment,
    regions: Regions,
    pub(super) layout: Layout,
    postings: TermLists,
    /// The positions of the [selected](Self::select) document, where the batch has several.
    extracted: TermLists,
    /// Past `u32::MAX` the positions are wrong, and the document is refused.
    words: u64,
    /// Places from which to find words again, in the text that was fed last.
    landmarks: Vec<Landmark>,
    /// The words of each region that markup supplies.
    region_words: Vec<Range<u32>>,
    pub(super) limits: Limits,
}

impl Scanner {
    pub(super) fn new(terms: &[Term], options: WordOptions) -> Result<Self, QueryError> {
        Ok(Self {
            level: Level::new(),
            sieve: Sieve::new(terms, options),
            vocabulary: Arc::new(Vocabulary::new(terms, options)?),
            hyphens: options.hyphens(),
            most_breaks: 1,
            memo: Memo::default(),
            attachment: Attachment::default(),
            regions: Regions::new(terms),
            layout: Layout::default(),
            postings: TermLists::new(terms.len()),
            extracted: TermLists::new(terms.len()),
            words: 0,
            landmarks: Vec::new(),
            region_words: Vec::new(),
            limits: Limits::default(),
        })
    }

    /// A scanner whose only term is `@sentence`.
    pub(super) fn of_sentences() -> Self {
        Self::new(&[Term::Region("sentence".into())], WordOptions::default())
            .expect("a region needs no compiling")
    }

    /// The sentences of a document with its own words. They are found by `helper`, which is made if there is none.
    pub(super) fn sentences(
        &self,
        text: &[u8],
        helper: &mut Option<Box<Self>>,
    ) -> Result<Vec<Interval<u32>>, SearchError> {
        let helper = helper.get_or_insert_with(|| Box::new(Self::of_sentences()));
        helper.start(Unit::File);
        (helper.hyphens, helper.limits) = (self.hyphens, self.limits.clone());
        helper.feed(text, 0..text.len())?;
        helper.finish(text)?;
        Ok(helper.layers(TermId(0)).flatten().collect())
    }

    pub(super) fn set_memory_limit(&mut self, bytes: usize) {
        self.postings.limit = bytes;
    }

    pub(super) fn set_limits(&mut self, limits: Limits) {
        // A word that the memo knows is never counted against an expansion limit.
        if limits.expansion.is_some() {
            self.memo = Memo::default();
        }
        self.limits = limits;
    }

    /// Starts a text in which each `unit` is a document. Lines and paragraphs must be fed at once.
    pub(super) fn start(&mut self, unit: Unit) {
        (self.hyphens, self.most_breaks) =
            if unit == Unit::Line { (Hyphens::None, 0) } else { (self.vocabulary.options.hyphens(), 1) };
        self.postings.clear();
        self.regions.start(unit);
        self.layout.start(unit);
        self.attachment = Attachment::default();
        self.words = 0;
    }

    /// Takes the text's next part. Parts must meet at a [`last_cut`], and `text` must have the [`CONTEXT`] of
    /// the part on each side, as far as the document goes.
    pub(super) fn feed(&mut self, text: &[u8], part: Range<usize>) -> Result<(), SearchError> {
        self.limits.check()?;
        self.landmarks.clear();
        self.regions.begin_part(text, part.start, self.words as u32);
        dispatch!(self.level, simd => self.scan(simd, text, part))?;
        self.postings.check()
    }

    /// Ends the scan of what was last fed as `text`. Documents that fit no one batch have too many words.
    pub(super) fn finish(&mut self, text: &[u8]) -> Result<(), SearchError> {
        self.regions.close_all(self.words as u32, &mut self.postings);
        self.postings.check()?;
        if !self.layout.finish(text, self.words as u32) {
            return Err(SearchError::TooManyWords);
        }
        self.layout.spread(&mut self.postings);
        Ok(())
    }

    /// Makes `regions` the only ones of these `terms` in `text`, which is one document and has been scanned.
    pub(super) fn supply(
        &mut self,
        text: &[u8],
        terms: &[TermId],
        regions: &[TermRegion],
    ) -> Result<(), SearchError> {
        self.postings.forget(terms);
        if regions.is_empty() {
            return Ok(());
        }
        let (hyphens, words, limits) = (self.hyphens, &mut self.region_words, &self.limits);
        dispatch!(self.level, simd => supplied::words_of_regions(simd, text, hyphens, regions, words, limits))?;
        let with_words = regions.iter().zip(&self.region_words).filter(|(_, words)| !words.is_empty());
        self.postings.add_nested(
            with_words.map(|(region, words)| (region.term, Interval::of(words.start, words.end - 1))),
        )
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, text: &[u8], part: Range<usize>) -> Result<(), SearchError> {
        let (mut at, mut next_landmark) = (part.start, part.start + STRIDE / 2);
        while at < part.end {
            if at >= next_landmark {
                self.postings.check()?;
                self.limits.check_at_step(self.landmarks.len())?;
                self.landmarks.try_reserve(1).map_err(|_| SearchError::OutOfMemory)?;
                self.landmarks.push(Landmark { offset: at, position: self.words as u32 });
                next_landmark = at + STRIDE / 2;
            }
            let rest = &text[at..part.end];
            // The fast path cannot tell whether a word is attached to an ideograph before it, and does not pay for a
            // single byte.
            let is_worth_trying = self.attachment.is_closed()
                && rest.iter().take(2).all(|&byte| byte.is_ascii() && byte != ESCAPE);
            at = match if is_worth_trying { ascii::run_length(simd, rest, STRIDE, self.hyphens) } else { 0 } {
                0 => self.scan_word(text, at..part.end)?,
                length => self.scan_run(simd, text, at..at + length)?,
            };
        }
        u32::try_from(self.words).map(drop).map_err(|_| SearchError::TooManyWords)
    }

    /// Scans a run of ASCII in blocks, and returns its end.
    #[inline(always)]
    fn scan_run<S: Simd>(&mut self, simd: S, text: &[u8], run: Range<usize>) -> Result<usize, SearchError> {
        let (mut blocks, mut words) = (Blocks::new(simd, text, run.clone()), self.words);
        while let Some((at, block)) = blocks.next(simd, text) {
            let position = |mask| (words as u32).wrapping_add(block.words_before(mask));
            let mut candidates = block.candidates(&self.sieve);
            while candidates != 0 {
                let start = candidates.trailing_zeros() as usize % WIDTH;
                let key = Key::in_window(block.bytes, start, block.word_length(start));
                match key.and_then(|key| self.memo.recall_ascii(&self.vocabulary, key)) {
                    Some(terms) => {
                        terms.iter().for_each(|&term| self.postings.add(term, position(candidates)))
                    }
                    None => {
                        let word = &text[at + start..run.end];
                        let length = word.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
                        self.record(&word[..length], false, position(candidates))?;
                    }
                }
                // Clear the lowest set bit, which is the word just handled.
                candidates &= candidates - 1;
            }
            if self.layout.wants_lines() {
                let mut breaks = block.line_breaks();
                while breaks != 0 {
                    self.layout.pass_break(at + breaks.trailing_zeros() as usize, position(breaks));
                    breaks &= breaks - 1;
                }
            }
            if self.regions.are_wanted() {
                let mut signs =
                    block.line_breaks() | if self.regions.want_stops() { block.stops() } else { 0 };
                while signs != 0 {
                    let sign = at + signs.trailing_zeros() as usize;
                    self.regions.pass_sign(text, sign, position(signs), &mut self.postings);
                    signs &= signs - 1;
                }
            }
            words += u64::from(block.words());
        }
        self.words = words;
        Ok(run.end)
    }

    /// Takes the first word of `rest`, whatever its script, and returns its end.
    #[inline(never)]
    fn scan_word(&mut self, text: &[u8], rest: Range<usize>) -> Result<usize, SearchError> {
        let word = Words::new(&text[..rest.end], rest.start, self.hyphens).next();
        let gap = rest.start..word.as_ref().map_or(rest.end, |word| word.start);
        if self.layout.wants_lines() {
            for at in
                (gap.start..word.as_ref().map_or(gap.end, |word| word.end)).filter(|&at| ends_line(text, at))
            {
                self.layout.pass_break(at, (self.words as u32).wrapping_add((at >= gap.end).into()));
            }
        }
        self.attachment.pass_gap(&text[gap.clone()], self.most_breaks);
        self.regions.pass_gap(text, gap, self.words as u32, &mut self.postings);
        let Some(word) = word else { return Ok(rest.end) };
        let is_attached = self.vocabulary.has_attached && self.attachment.pass_word(&text[word.clone()]);
        self.record(&text[word.clone()], is_attached, self.words as u32)?;
        self.words += 1;
        self.regions.pass_word(&text[word.clone()], self.words as u32, &mut self.postings);
        Ok(word.end)
    }

    #[inline(never)]
    fn record(&mut self, word: &[u8], is_attached: bool, position: u32) -> Result<(), SearchError> {
        let terms = self.memo.terms(&self.vocabulary, word, is_attached, &self.limits)?;
        terms.iter().for_each(|&term| self.postings.add(term, position));
        Ok(())
    }

    /// The positions of a term in all documents, each in its slot of the layout's batch.
    #[inline]
    pub(super) fn layers(&self, term: TermId) -> impl Iterator<Item = DenseRef<'_, u32>> {
        self.postings.layers(term)
    }

    /// Adds to each term's count the stretches that have it. Each document is divided into stretches whose positions
    /// differ only in the bits of `mask`, so with all bits it is one.
    pub(super) fn count_stretches(&self, mask: u32, counts: &mut [u64]) {
        let batch = self.layout.batch(0);
        self.postings.count_stretches(if batch.is_one() { mask } else { mask & batch.word_mask() }, counts);
    }

    /// Makes one document's positions the [`selected`](Self::selected) ones.
    pub(super) fn select(&mut self, slot: u32) {
        if self.layout.slots() > 1 {
            self.extracted.extract(&self.postings, &self.layout.batch(0), slot);
        }
    }

    pub(super) fn selected(&self) -> &TermLists {
        if self.layout.slots() > 1 { &self.extracted } else { &self.postings }
    }

    /// Finds words again in the `text` of one document, which was not fed in parts.
    pub(super) fn locator<'a>(&'a self, slot: u32, text: &'a [u8]) -> Locator<'a> {
        Locator::new(text, &self.landmarks, self.layout.start_of(slot), self.hyphens)
    }
}
