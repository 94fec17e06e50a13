//! Lines, sentences and paragraphs, from what lies between two words.
//!
//! No rule looks at letter case, so that the same text in capitals has the same sentences.

use super::Postings;
use crate::interval::Interval;
use crate::query::{Term, TermId};
use crate::rank::is_break;
use crate::text::words::{SOFT_HYPHEN, chars, starts_word};
use crate::text::{QueryError, words};

/// The period after one of these ends no sentence.
const ABBREVIATIONS: [&str; 9] = ["mr", "mrs", "ms", "dr", "prof", "vs", "cf", "e.g", "i.e"];

/// The regions that a plan names.
#[derive(Clone, Debug)]
pub(super) struct Regions(Vec<Region>);

#[derive(Clone, Copy, Debug)]
struct Region {
    term: TermId,
    /// Whether a region ends in a gap, given the text before that.
    ends_in: fn(&[u8], &[u8]) -> bool,
    /// The first word of the region that is open.
    start: u32,
}

impl Regions {
    pub(super) fn new(terms: &[Term]) -> Result<Self, QueryError> {
        let mut regions = Vec::new();
        for (index, term) in terms.iter().enumerate() {
            let Term::Region(name) = term else { continue };
            let ends_in: fn(&[u8], &[u8]) -> bool = match name.as_str() {
                "line" => |gap, _| gap.iter().any(is_break),
                "paragraph" => |gap, _| has_blank_line(gap),
                "sentence" => ends_sentence,
                _ => return Err(QueryError::UnknownRegion(name.clone())),
            };
            regions.push(Region { term: TermId(index), ends_in, start: 0 });
        }
        Ok(Self(regions))
    }

    pub(super) fn clear(&mut self) {
        self.0.iter_mut().for_each(|region| region.start = 0);
    }

    /// `first` is the position of the first word of `text`.
    pub(super) fn feed(&mut self, text: &[u8], first: u32, postings: &mut Postings) {
        if self.0.is_empty() {
            return;
        }
        let mut at = 0;
        for (next, word) in (first..=u32::MAX).zip(words(text).chain(Some(text.len()..text.len()))) {
            let (gap, before) = (&text[at..word.start], &text[..at]);
            if gap != b" " {
                let ended = self.0.iter_mut().filter(|region| (region.ends_in)(gap, before));
                ended.for_each(|region| region.close(next, postings));
            }
            at = word.end;
        }
    }

    pub(super) fn finish(&mut self, words: u32, postings: &mut Postings) {
        self.0.iter_mut().for_each(|region| region.close(words, postings));
    }
}

impl Region {
    fn close(&mut self, next: u32, postings: &mut Postings) {
        if self.start < next {
            postings.add_region(self.term, Interval::of(self.start, next - 1));
            self.start = next;
        }
    }
}

/// The last place after `from` where a text can be fed in two parts: between white space and a word. There it
/// splits no word, no gap and no abbreviation.
pub(in crate::text) fn last_cut(text: &[u8], from: usize) -> Option<usize> {
    (from.max(1)..text.len()).rfind(|&at| text[at - 1].is_ascii_whitespace() && starts_word(&text[at..]))
}

/// Whether a line has nothing to see.
pub(in crate::text) fn is_blank(line: &[u8]) -> bool {
    chars(line.trim_ascii_start()).all(|c| c.is_whitespace() || c == SOFT_HYPHEN)
}

fn has_blank_line(gap: &[u8]) -> bool {
    let mut line_start = None;
    for at in (0..gap.len()).filter(|&at| is_break(&gap[at])) {
        if line_start.is_some_and(|start| &gap[at - 1..=at] != b"\r\n" && is_blank(&gap[start..at])) {
            return true;
        }
        line_start = Some(at + 1);
    }
    false
}

fn ends_sentence(gap: &[u8], before: &[u8]) -> bool {
    let gap = gap.strip_prefix(b".").filter(|_| ends_with_abbreviation(before)).unwrap_or(gap);
    let mut stopped = false;
    chars(gap).any(|c| {
        stopped |= matches!(c, '.' | '!' | '?' | '…' | '‼' | '⁇'..='⁉');
        (stopped && c.is_whitespace())
            || matches!(c, '。' | '｡' | '！' | '？' | '।' | '॥' | '؟' | '۔' | '։' | '።')
    }) || has_blank_line(gap)
}

fn ends_with_abbreviation(text: &[u8]) -> bool {
    ABBREVIATIONS.iter().any(|abbreviation| {
        text.len().checked_sub(abbreviation.len()).is_some_and(|start| {
            // Enough to hold the character before, which tells "Ms." from "forms."
            let near = start.saturating_sub(16);
            text[start..].eq_ignore_ascii_case(abbreviation.as_bytes())
                && words(&text[near..]).any(|word| near + word.start == start)
        })
    })
}
