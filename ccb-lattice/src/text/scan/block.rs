//! The fast path: the words in up to 64 bytes of ASCII, as bit masks.
//!
//! A block starts outside a word and ends after a separator, so no word crosses its edge and no state is carried.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use crate::query::Term;
use crate::rank::Word;

const WIDTH: usize = 64;

/// With more terms than this, looking up every word costs less than testing each term on each block.
const MAX_PROBES: usize = 48;

/// A quick test that every ASCII word passes if it matches a term, and few others do.
#[derive(Clone, Debug)]
pub(super) struct Sieve {
    /// `None` lets every word through.
    probes: Option<Vec<Probe>>,
}

/// A word or a prefix, by its two ends.
#[derive(Clone, Copy, Debug)]
struct Probe {
    first: u8,
    last: u8,
    distance: usize,
    /// All ones for a prefix, whose last byte need not end the word.
    anywhere: u64,
}

impl Sieve {
    pub(super) fn new(terms: &[Term]) -> Self {
        let mut probes = Vec::new();
        for term in terms {
            let (text, anywhere) = match term {
                Term::Word(word) => (word.as_bytes(), 0),
                Term::Prefix(prefix) => (prefix.as_bytes(), u64::MAX),
                Term::Region(_) => continue,
                _ => return Self { probes: None },
            };
            if let (Some(&first), Some(&last), true) = (text.first(), text.last(), text.len() < WIDTH) {
                probes.push(Probe { first, last, distance: text.len() - 1, anywhere });
            }
        }
        Self { probes: (probes.len() <= MAX_PROBES).then_some(probes) }
    }
}

/// Bit i of a mask stands for byte i.
pub(super) struct Block {
    length: usize,
    letters: u64,
    starts: u64,
    candidates: u64,
}

impl Block {
    /// The longest block at the start of `text`. `None` if no separator comes in time, or before a non-ASCII byte.
    #[inline(always)]
    pub(super) fn read<S: Simd>(simd: S, text: &[u8], sieve: &Sieve) -> Option<Self> {
        let bytes = match text.first_chunk::<WIDTH>() {
            Some(bytes) => u8x64::from_slice(simd, bytes),
            None => {
                let mut padded = [0; WIDTH];
                padded[..text.len()].copy_from_slice(text);
                u8x64::from_slice(simd, &padded)
            }
        };
        let lower = bytes | 0x20;
        let letters = ((lower - b'a').simd_le(25) | (bytes - b'0').simd_le(9)).to_bitmask();
        let foreign = bytes.simd_ge(0x80).to_bitmask();
        let separators = !letters & !foreign & foreign.wrapping_sub(1);
        let last = separators.checked_ilog2()?;
        let letters = letters & ((1 << last) - 1);
        let (starts, ends) = (letters & !(letters << 1), letters & !(letters >> 1));
        let mut candidates = u64::MAX;
        if let Some(probes) = &sieve.probes {
            candidates = 0;
            for probe in probes {
                let lasts = lower.simd_eq(probe.last).to_bitmask() & (ends | probe.anywhere);
                candidates |= lower.simd_eq(probe.first).to_bitmask() & (lasts >> probe.distance);
            }
        }
        Some(Self { length: last as usize + 1, letters, starts, candidates: candidates & starts })
    }

    /// In bytes. The last block of a text may reach past its end.
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub(super) fn words(&self) -> u32 {
        self.starts.count_ones()
    }

    /// The next word that passed the sieve, counted from the start of the block.
    #[inline(always)]
    pub(super) fn next_candidate(&mut self) -> Option<Word> {
        if self.candidates == 0 {
            return None;
        }
        let start = self.candidates.trailing_zeros() as usize;
        self.candidates &= self.candidates - 1;
        let position = (self.starts & ((1 << start) - 1)).count_ones();
        Some(Word { position, bytes: start..start + (self.letters >> start).trailing_ones() as usize })
    }
}
