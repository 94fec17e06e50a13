//! Where the documents of a scanned text lie: in its bytes, in its words, and in the positions of a batch.
//!
//! The scan numbers the words of all documents in a row, and only notes where lines start. So a short line costs
//! little more than its bytes.

use std::ops::Range;

use super::landmarks::Landmark;
use super::postings::TermLists;
use super::regions::is_blank;
use crate::retrieval::eval::Batch;
use crate::retrieval::passage::STRETCH_WORDS;
use crate::sources::text::Unit;

/// So many entries of `moves` are written for each line, however short: a write of a fixed length takes no branch.
const STAMP: usize = 16;

#[derive(Clone, Debug, Default)]
pub(in crate::sources::text) struct Layout {
    /// With [`Unit::File`] the text is one document, and its lines are not noted.
    unit: Unit,
    /// Where each document starts, and then where the last ends. During the scan it has every line.
    starts: Vec<Landmark>,
    /// How many lines come before each document, if the documents are paragraphs.
    lines_before: Vec<u32>,
    lengths: Vec<u32>,
    shift: u32,
    /// By word, what to add to its number to get its position in the batch.
    moves: Vec<u32>,
}

impl Layout {
    pub(super) fn start(&mut self, unit: Unit) {
        self.unit = unit;
        self.lines_before.clear();
        self.lengths.clear();
        self.starts.clear();
        self.starts.push(Landmark::default());
    }

    #[inline(always)]
    pub(super) fn wants_lines(&self) -> bool {
        self.unit != Unit::File
    }

    /// Passes the last byte of a line break. `next` is the number of the next word.
    #[inline(always)]
    pub(super) fn pass_break(&mut self, at: usize, next: u32) {
        self.starts.push(Landmark { offset: at + 1, position: next });
    }

    /// Ends the scan, and says whether the documents fit one batch. If there are several, `text` ends in a break.
    pub(super) fn finish(&mut self, text: &[u8], words: u32) -> bool {
        match self.unit {
            Unit::File => self.starts.push(Landmark { offset: text.len(), position: words }),
            Unit::Paragraph => self.keep_paragraphs(text),
            Unit::Line => {}
        }
        self.lengths.extend(self.starts.windows(2).map(|pair| pair[1].position - pair[0].position));
        let longest = self.lengths.iter().copied().max().unwrap_or(0);
        self.shift = if self.slots() == 1 { u32::BITS } else { Batch::shift_for(longest) };
        self.slots() <= Batch::capacity(self.shift)
    }

    /// The blank lines after a paragraph go with it.
    fn keep_paragraphs(&mut self, text: &[u8]) {
        let (lines, mut after_blank) = (self.starts.len() - 1, true);
        for (index, line) in self.starts.windows(2).enumerate() {
            let is_blank =
                line[0].position == line[1].position && is_blank(&text[line[0].offset..line[1].offset]);
            if std::mem::replace(&mut after_blank, is_blank) && !is_blank {
                self.lines_before.push(index as u32);
            }
        }
        self.lines_before.push(lines as u32);
        for (slot, &line) in self.lines_before.iter().enumerate() {
            self.starts[slot] = self.starts[line as usize];
        }
        self.starts.truncate(self.lines_before.len());
    }

    /// Moves each document's positions to its slot.
    pub(super) fn spread(&mut self, postings: &mut TermLists) {
        if self.slots() == 1 || postings.is_empty() {
            return;
        }
        // The documents are written from left to right, so what a short one stamps past its end is overwritten by the
        // next.
        self.moves.resize(self.moves.len().max(self.words() as usize + STAMP), 0);
        for ((slot, start), &length) in (0u32..).zip(&self.starts).zip(&self.lengths) {
            let (moves, by) =
                (&mut self.moves[start.position as usize..], (slot << self.shift) - start.position);
            moves[..STAMP].fill(by);
            if length as usize > STAMP {
                moves[..length as usize].fill(by);
            }
        }
        postings.relocate(|word| word + self.moves[word as usize]);
    }

    /// How many documents there are.
    #[inline]
    pub(in crate::sources::text) fn slots(&self) -> u32 {
        self.lengths.len() as u32
    }

    /// How many words all documents have together.
    pub(in crate::sources::text) fn words(&self) -> u32 {
        self.starts.last().map_or(0, |end| end.position)
    }

    /// How many stretches the documents have together, if each is divided on its own.
    pub(in crate::sources::text) fn stretches(&self) -> u32 {
        self.lengths.iter().map(|length| length.div_ceil(STRETCH_WORDS)).sum()
    }

    /// The documents from `slot` on.
    pub(in crate::sources::text) fn batch(&self, slot: u32) -> Batch<'_> {
        let words = self.words() - self.start_of(slot).position;
        Batch::new(self.shift, slot..self.slots(), &self.lengths, words.into())
    }

    #[inline]
    pub(in crate::sources::text) fn length(&self, slot: u32) -> u32 {
        self.lengths[slot as usize]
    }

    #[inline]
    pub(super) fn start_of(&self, slot: u32) -> Landmark {
        self.starts[slot as usize]
    }

    #[inline]
    pub(in crate::sources::text) fn bytes(&self, slot: u32) -> Range<usize> {
        self.start_of(slot).offset..self.start_of(slot + 1).offset
    }

    /// If lines were noted, the slot after the last tells how many there are.
    #[inline]
    pub(in crate::sources::text) fn lines_before(&self, slot: u32) -> u64 {
        self.lines_before.get(slot as usize).map_or(slot, |&lines| lines).into()
    }
}
