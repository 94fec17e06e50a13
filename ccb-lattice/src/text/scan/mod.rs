//! From text to the positions of a plan's terms, in one pass.

mod block;
mod classes;
mod patterns;
mod postings;
mod regions;
mod vocabulary;

use std::sync::Arc;

use fearless_simd::{Level, Simd, dispatch};

pub use classes::MAX_UNICODE_CLASSES;
pub use patterns::{MAX_COMPILED_REGEX_BYTES, MAX_REGEX_BYTES};
pub(super) use regions::{is_blank, last_cut};

use self::block::{Block, Sieve};
use self::postings::Postings;
use self::regions::Regions;
use self::vocabulary::{Memo, Vocabulary};
use super::{QueryError, SearchError, Words};
use crate::dense::DenseRef;
use crate::interval::Interval;
use crate::query::{Term, TermId};
use crate::rank::Word;

/// The bytes between two landmarks, and so about the most that finding a word again has to read.
const LANDMARK_SPACING: usize = 2048;

/// Numbers the words of one document, and collects the positions of some terms.
#[derive(Clone, Debug)]
pub(super) struct Scanner {
    level: Level,
    sieve: Sieve,
    vocabulary: Arc<Vocabulary>,
    memo: Memo,
    regions: Regions,
    postings: Postings,
    words: u32,
    /// Of the text last fed.
    landmarks: Vec<Landmark>,
}

/// A place outside any word, and the position of the next word.
#[derive(Clone, Copy, Debug, Default)]
struct Landmark {
    offset: usize,
    position: u32,
}

impl Scanner {
    pub(super) fn new(terms: &[Term]) -> Result<Self, QueryError> {
        Ok(Self {
            level: Level::new(),
            sieve: Sieve::new(terms),
            vocabulary: Arc::new(Vocabulary::new(terms)?),
            memo: Memo::default(),
            regions: Regions::new(terms)?,
            postings: Postings::new(terms.len()),
            words: 0,
            landmarks: Vec::new(),
        })
    }

    pub(super) fn set_memory_limit(&mut self, bytes: usize) {
        self.postings.limit = bytes;
    }

    /// Starts a new document.
    pub(super) fn clear(&mut self) {
        self.postings.clear();
        self.regions.clear();
        self.words = 0;
    }

    /// Takes the document's next part. Parts must meet at a [`last_cut`].
    pub(super) fn feed(&mut self, text: &[u8]) -> Result<(), SearchError> {
        let first = self.words;
        let words = dispatch!(self.level, simd => self.scan(simd, text));
        self.words = u32::try_from(words).map_err(|_| SearchError::TooManyWords)?;
        self.regions.feed(text, first, &mut self.postings);
        self.postings.check()
    }

    /// Ends the document.
    pub(super) fn finish(&mut self) {
        self.regions.finish(self.words, &mut self.postings);
    }

    /// Returns the number of words so far. Past `u32::MAX` the positions are wrong, and the caller drops them.
    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, text: &[u8]) -> u64 {
        let (mut at, mut words, mut next_landmark) = (0, u64::from(self.words), LANDMARK_SPACING);
        self.landmarks.clear();
        while at < text.len() {
            if at >= next_landmark {
                self.landmarks.push(Landmark { offset: at, position: words as u32 });
                next_landmark = at + LANDMARK_SPACING;
            }
            if let Some(mut block) = Block::read(simd, &text[at..], &self.sieve) {
                while let Some(word) = block.next_candidate() {
                    self.record(&text[at..][word.bytes], words + u64::from(word.position));
                }
                words += u64::from(block.words());
                at += block.len();
            } else {
                let Some(word) = Words::from_offset(text, at).next() else { break };
                at = word.end;
                self.record(&text[word], words);
                words += 1;
            }
        }
        words
    }

    #[inline(never)]
    fn record(&mut self, word: &[u8], position: u64) {
        self.memo.for_each_term(&self.vocabulary, word, |term| self.postings.add(term, position as u32));
    }

    pub(super) fn words(&self) -> u32 {
        self.words
    }

    pub(super) fn found_nothing(&self) -> bool {
        self.postings.is_empty()
    }

    pub(super) fn positions(&self, term: TermId) -> DenseRef<'_, u32> {
        self.postings.get(term)
    }

    /// Fails if the terms occur too often in `witness` for them to be listed within the memory limit.
    pub(super) fn check_traceable(&self, witness: Interval<u32>) -> Result<(), SearchError> {
        self.postings.check_traceable(witness)
    }

    /// The words of a stretch, in a document that was fed whole as `text`.
    pub(super) fn locate(&self, text: &[u8], stretch: Interval<u32>) -> Vec<Word> {
        let passed = self.landmarks.partition_point(|landmark| landmark.position <= stretch.left());
        let from = self.landmarks[..passed].last().copied().unwrap_or_default();
        let words = (from.position..=stretch.right()).zip(Words::from_offset(text, from.offset));
        let wanted = words.skip_while(|(position, _)| *position < stretch.left());
        wanted.map(|(position, bytes)| Word { position, bytes }).collect()
    }
}
