//! Regions that markup supplies as bytes, turned into intervals of words.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use fearless_simd::Simd;

use super::STRIDE;
use super::ascii::{self, Blocks};
use crate::retrieval::eval::{Limits, RunError};
use crate::sources::text::Words;
use crate::sources::text::structure::TermRegion;
use crate::sources::text::words::Hyphens;

/// In a shorter stretch, words are counted faster one by one.
const LEAST_BULK: usize = 24;

/// Writes for each of the `regions` the numbers of the words that it overlaps. They must be in the order of their
/// starts. Takes one pass over the text up to the last of them.
#[inline(always)]
pub(super) fn words_of_regions<S: Simd>(
    simd: S,
    text: &[u8],
    hyphens: Hyphens,
    regions: &[TermRegion],
    words: &mut Vec<Range<u32>>,
    limits: &Limits,
) -> Result<(), RunError> {
    let mut counter = WordCounter { text, hyphens, at: 0, passed: 0, next: None };
    // The counter only moves forward, so starts and ends must be visited in one order. The starts are sorted, and this
    // heap sorts the ends of the regions that have started, each with its region's index.
    let mut ends = BinaryHeap::new();
    words.clear();
    for next in regions.iter().map(Some).chain([None]) {
        limits.check_at_step(words.len())?;
        let start = next.map_or(u32::MAX, |region| region.bytes.start);
        while let Some(&Reverse((end, index))) = ends.peek().filter(|&&Reverse((end, _))| end <= start) {
            ends.pop();
            let is_inside_word = counter.pass_to(simd, end as usize);
            let own: &mut Range<u32> = &mut words[index];
            own.end = counter.passed + u32::from(is_inside_word);
        }
        if let Some(region) = next {
            counter.pass_to(simd, start as usize);
            ends.push(Reverse((region.bytes.end, words.len())));
            words.push(counter.passed..counter.passed);
        }
    }
    Ok(())
}

/// Counts the words of a text from left to right.
struct WordCounter<'a> {
    text: &'a [u8],
    hyphens: Hyphens,
    /// A place outside any word, with `passed` words before it.
    at: usize,
    passed: u32,
    /// The first word after that place, once it has been found.
    next: Option<Range<usize>>,
}

impl WordCounter<'_> {
    /// Passes the words that end at `offset` or before it, and says whether the next starts before it.
    #[inline(always)]
    fn pass_to<S: Simd>(&mut self, simd: S, offset: usize) -> bool {
        loop {
            if self.next.is_none() && self.at + LEAST_BULK <= offset && self.text[self.at].is_ascii() {
                let length = ascii::run_length(
                    simd,
                    &self.text[self.at..],
                    STRIDE.min(offset - self.at),
                    self.hyphens,
                );
                let mut blocks = Blocks::new(simd, self.text, self.at..self.at + length);
                while let Some((_, block)) = blocks.next(simd, self.text) {
                    self.passed += block.words();
                }
                self.at += length;
            }
            let find =
                || Words::new(self.text, self.at, self.hyphens).next().unwrap_or(usize::MAX..usize::MAX);
            let word = self.next.get_or_insert_with(find);
            if word.end > offset {
                return word.start < offset;
            }
            (self.at, self.passed, self.next) = (word.end, self.passed + 1, None);
        }
    }
}
