//! The fast path: the words in a run of ASCII, 64 bytes at a time, as bit masks.
//!
//! A run starts outside a word and ends after a separator, so no word crosses its edge. Within it, where a block
//! starts never depends on the block before, which lets the CPU work on several at once.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use crate::retrieval::plan::Term;
use crate::sources::text::words::{ESCAPE, Hyphens, WordOptions};

pub(super) const WIDTH: usize = 64;

/// With more terms than this, looking up every word costs less than testing each term on each block.
const MAX_PROBES: usize = 48;

/// A prefilter: every ASCII word that matches a term passes it, and few others do.
#[derive(Clone, Debug)]
pub(super) struct Sieve {
    /// `None` lets every word through.
    probes: Option<Vec<WordEnds>>,
}

/// A word or a prefix, by its two ends in lower case.
#[derive(Clone, Copy, Debug)]
struct WordEnds {
    first: u8,
    last: u8,
    /// Less than [`WIDTH`].
    distance: u8,
    /// All ones for a prefix, whose last byte need not end the word.
    anywhere: u64,
}

impl Sieve {
    pub(super) fn new(terms: &[Term], options: WordOptions) -> Self {
        let mut probes = Vec::new();
        for term in terms {
            let (text, is_prefix) = match term {
                // A word need not start or end as its stem does.
                Term::Word(_) if options.has_stems() => return Self { probes: None },
                Term::Word(word) => (word.as_bytes(), word.len() >= WIDTH),
                Term::Prefix(prefix) => (prefix.as_bytes(), true),
                Term::Wildcard(pattern) if let Some(end @ 1..) = pattern.find(['*', '?', '\\']) => {
                    (&pattern.as_bytes()[..end], true)
                }
                Term::Region(_) => continue,
                _ => return Self { probes: None },
            };
            let start = &text[..text.len().min(WIDTH - 1)];
            if let (Some(first), Some(last), true) = (start.first(), start.last(), text.is_ascii()) {
                let (distance, anywhere) = (start.len() as u8 - 1, if is_prefix { u64::MAX } else { 0 });
                probes.push(WordEnds { first: first | 0x20, last: last | 0x20, distance, anywhere });
            }
        }
        Self { probes: (probes.len() <= MAX_PROBES).then_some(probes) }
    }
}

/// The length of the longest run at the start of `text`, up to `most`.
#[inline(always)]
pub(super) fn run_length<S: Simd>(simd: S, text: &[u8], most: usize, hyphens: Hyphens) -> usize {
    // The codes of a terminal, and a hyphen that may join two lines, are left to the slow path.
    let stop = if hyphens == Hyphens::All { b'-' } else { 0x80 };
    let (blocks, rest) = text[..text.len().min(most)].as_chunks::<WIDTH>();
    let length = 'plain: {
        for (index, block) in blocks.iter().enumerate() {
            let bytes = u8x64::from_slice(simd, block);
            let foreign = (bytes.simd_ge(0x80) | bytes.simd_eq(stop) | bytes.simd_eq(ESCAPE)).to_bitmask();
            if foreign != 0 {
                break 'plain index * WIDTH + foreign.trailing_zeros() as usize;
            }
        }
        blocks.len() * WIDTH
            + rest.iter().take_while(|&&byte| byte.is_ascii() && byte != stop && byte != ESCAPE).count()
    };
    if length == text.len() {
        return length;
    }
    text[..length].iter().rposition(|byte| !byte.is_ascii_alphanumeric()).map_or(0, |last| last + 1)
}

/// Bit i of a mask stands for byte i.
pub(super) struct ByteMasks<'a, S: Simd> {
    simd: S,
    /// The block and what follows it, which may be past the run.
    pub(super) bytes: &'a [u8; 2 * WIDTH],
    inside: u64,
    /// The letters and digits in both halves of `bytes`.
    letters: u128,
    starts: u64,
}

/// Where the next block of a run starts.
pub(super) struct Blocks {
    rest: Range<usize>,
    padded: [u8; 2 * WIDTH],
    letters: u64,
    /// 1 if the byte before is a letter.
    carry: u64,
}

impl Blocks {
    #[inline(always)]
    pub(super) fn new<S: Simd>(simd: S, text: &[u8], run: Range<usize>) -> Self {
        let mut padded = [0; 2 * WIDTH];
        let letters = letters(simd, &window(&text[run.start..], &mut padded)[..WIDTH]);
        Self { rest: run, padded, letters, carry: 0 }
    }

    /// The next block, and its offset in the text.
    #[inline(always)]
    pub(super) fn next<'a, S: Simd>(
        &'a mut self,
        simd: S,
        text: &'a [u8],
    ) -> Option<(usize, ByteMasks<'a, S>)> {
        let (at, left) = (self.rest.start, self.rest.len());
        if left == 0 {
            return None;
        }
        let bytes = window(&text[at..], &mut self.padded);
        let inside = if left < WIDTH { (1 << left) - 1 } else { u64::MAX };
        let (own, next) = (self.letters, letters(simd, &bytes[WIDTH..]));
        // A word starts at a letter that follows no letter. The carry is the last bit of the block before.
        let starts = own & !(own << 1 | self.carry) & inside;
        (self.rest.start, self.letters, self.carry) = (at + WIDTH, next, own >> (WIDTH - 1));
        Some((
            at,
            ByteMasks { simd, bytes, inside, letters: u128::from(next) << WIDTH | u128::from(own), starts },
        ))
    }
}

#[inline(always)]
fn window<'a>(text: &'a [u8], padded: &'a mut [u8; 2 * WIDTH]) -> &'a [u8; 2 * WIDTH] {
    if let Some(bytes) = text.first_chunk() {
        return bytes;
    }
    *padded = [0; 2 * WIDTH];
    padded[..text.len()].copy_from_slice(text);
    padded
}

#[inline(always)]
fn letters<S: Simd>(simd: S, bytes: &[u8]) -> u64 {
    let bytes = u8x64::from_slice(simd, bytes);
    // Setting bit 5 makes a letter lower case. A wrapping subtraction then tests a range with one comparison.
    (((bytes | 0x20) - b'a').simd_le(25) | (bytes - b'0').simd_le(9)).to_bitmask()
}

impl<S: Simd> ByteMasks<'_, S> {
    #[inline(always)]
    fn shifted(&self, by: usize) -> u8x64<S> {
        u8x64::from_slice(self.simd, &self.bytes[by..by + WIDTH])
    }

    /// How many words start in the block.
    #[inline(always)]
    pub(super) fn words(&self) -> u32 {
        self.starts.count_ones()
    }

    /// How many words start before the lowest byte of `mask`.
    #[inline(always)]
    pub(super) fn words_before(&self, mask: u64) -> u32 {
        // `!mask & (mask - 1)` has the bits below the lowest set bit of `mask`.
        (self.starts & !mask & mask.wrapping_sub(1)).count_ones()
    }

    /// The length of the word that starts at `start`, if that is less than [`WIDTH`].
    #[inline(always)]
    pub(super) fn word_length(&self, start: usize) -> usize {
        ((self.letters >> (start % WIDTH)) as u64).trailing_ones() as usize
    }

    /// The starts of the words that pass the sieve.
    #[inline(always)]
    pub(super) fn candidates(&self, sieve: &Sieve) -> u64 {
        let Some(probes) = &sieve.probes else { return self.starts };
        let (lower, mut candidates) = (self.shifted(0) | 0x20, 0);
        for probe in probes {
            let distance = usize::from(probe.distance) % WIDTH;
            // As in memchr's substring search, two bytes of the term are compared at all 64 offsets at once. A whole
            // word must also have no letter after its last byte.
            let fits = lower.simd_eq(probe.first) & (self.shifted(distance) | 0x20).simd_eq(probe.last);
            candidates |= fits.to_bitmask() & (!(self.letters >> 1 >> distance) as u64 | probe.anywhere);
        }
        candidates & self.starts
    }

    /// The last byte of each line break.
    #[inline(always)]
    pub(super) fn line_breaks(&self) -> u64 {
        let (bytes, before_lf) = (self.shifted(0), self.shifted(1).simd_eq(b'\n'));
        (bytes.simd_eq(b'\n') | (bytes.simd_eq(b'\r') & !before_lf)).to_bitmask() & self.inside
    }

    /// The signs that may end a sentence.
    #[inline(always)]
    pub(super) fn stops(&self) -> u64 {
        let bytes = self.shifted(0);
        (bytes.simd_eq(b'.') | bytes.simd_eq(b'!') | bytes.simd_eq(b'?')).to_bitmask() & self.inside
    }
}
